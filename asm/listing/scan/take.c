/* Turns lines into rows. One line may hold several rows, one row may be spread over several lines,
 * and a table may lie on its side. The layout is that which best fits the lines round about, since
 * a manual may hold several. */
#include "asm/listing/scan/take.h"

#include "asm/listing/scan/columns.h"
#include "asm/listing/scan/passes.h"

#include <string.h>

enum { LAYOUT_REACH = 20, SPREAD_REACH = 3 };

typedef struct {
    Take *take;
    bool *is_loose; /* by line: it has neither object code nor an operation */
    size_t line;
    int32_t near; /* the last address read */
    size_t
        first_lone; /* the first of the statements that are only an address, and wait for bytes */
} Cutter;

/* How many lines print one of the processor's opcodes, and its mnemonic further on. */
static size_t count_instructions(const Take *take, const Repertoire *repertoire)
{
    enum { WORDS = 7 };
    size_t count = 0;
    for (size_t i = 0; i < take->transcript.lines.count; i++) {
        Tokens line = take->transcript.lines.items[i];
        for (int at = 1; at < line.count && at < WORDS; at++) {
            const Opcode *named = repertoire_find(repertoire, line.items[at].word);
            for (int before = 0; named && before < at; before++) {
                Word pair = {line.items[before].word.text, 2};
                int32_t code = channel_read_hex(&take->reading.channel, pair);
                count += code >= 0 && repertoire->opcodes[code].name == named->name;
            }
        }
    }
    return count;
}

static void find_processor(Take *take, Cpu cpu)
{
    Repertoire *ours = &take->reading.repertoire, other;
    repertoire_of_6502(ours, cpu);
    repertoire_of_8080(&other);
    if (count_instructions(take, &other) > count_instructions(take, ours)) {
        repertoire_free(ours);
        repertoire_of_8080(ours);
    }
    repertoire_free(&other);
}

static int *find_layouts(const Take *take)
{
    size_t count = take->lines.count;
    uint32_t last_line = count > 0 ? LIST_END(take->transcript.tokens)[-1].line : 0;
    int *forms = alloc_zeroed(last_line + 1, sizeof *forms);
    Cost(*gains)[SCANNED_FORMS] = alloc_zeroed(count + 1, sizeof *gains);
    Cost sums[SCANNED_FORMS] = {0};
    for (size_t i = 0; i < count + LAYOUT_REACH; i++) {
        if (i < count)
            split_try_layouts(&take->reading, take->lines.items[i].tokens, gains[i]);
        int best = 0;
        for (int layout = 0; layout < SCANNED_FORMS; layout++) {
            sums[layout] += i < count ? gains[i][layout] : 0;
            if (i > (size_t)2 * LAYOUT_REACH)
                sums[layout] -= gains[i - (size_t)2 * LAYOUT_REACH - 1][layout];
            best = sums[layout] > sums[best] ? layout : best;
        }
        if (i >= LAYOUT_REACH)
            forms[take->lines.items[i - LAYOUT_REACH].tokens.items->line] = best;
    }
    free(gains);
    return forms;
}

static int layout_at(const Cutter *cutter)
{
    return cutter->take->forms[cutter->take->lines.items[cutter->line].tokens.items->line];
}

static bool is_lone_address(const ScanStatement *statement)
{
    return statement->saying == SAYS_NOTHING && statement->address.length > 0;
}

/* Addresses on lines of their own go, in order, to the bytes that follow without any. */
static void take_lone_address(Cutter *cutter, ObjectText *object)
{
    const Take *take = cutter->take;
    const ScanStatement *lone = take->statements.items + cutter->first_lone;
    const ScanStatement *end = LIST_END(take->statements);
    if (lone == end || !is_lone_address(lone))
        return;
    Word address = lone->address;
    memcpy(object->address, address.text, address.length);
    for (; lone < end && is_lone_address(lone) && word_equals(lone->address, address); lone++)
        cutter->first_lone++;
}

static void add_split(Cutter *cutter, Split *split)
{
    Take *take = cutter->take;
    ScanStatement *statement = &split->statement;
    ObjectText *object = &split->object;
    size_t count = take->statements.count;
    bool has_address = *object->address;
    if (*object->digits && !has_address && cutter->first_lone < count)
        take_lone_address(cutter, object);
    int32_t address = channel_read_hex(&take->reading.channel, word_of(object->address));
    if (address >= 0 && strlen(object->address) == ADDRESS_DIGITS)
        cutter->near = address;

    ScanStatement *last = count > 0 ? LIST_END(take->statements) - 1 : NULL;
    if (statement->saying == SAYS_EQUATE && statement->label.length == 0 && !has_address && last &&
        last->saying == SAYS_NOTHING && last->line + 1 == statement->line) {
        statement->label = last->label;
        last->label.length = 0;
    }
    statement->home = take->rows.count;
    statement->is_beside =
        *object->digits || split->is_hidden || (has_address && statement_has_bytes(statement));
    if (statement->is_beside)
        LIST_ADD(take->rows, (ScanRow){take, *object, statement->line, statement->number,
                                       .weight = split->weight,
                                       .is_aside = take->lines.items[cutter->line].is_aside,
                                       .is_hidden = split->is_hidden});
    else if (has_address)
        statement->address =
            word_of(arena_string(&take->texts, object->address, strlen(object->address)));
    bool is_note = statement->rest.length > 0 && *statement->rest.text == ';';
    if (statement->saying != SAYS_NOTHING || statement->address.length > 0 ||
        (!statement->is_beside && (is_note || statement->number > 0)) ||
        (statement->label.length > 0 && word_end(statement->label)[0] == ':'))
        LIST_ADD(take->statements, *statement);
    if ((has_address && !is_lone_address(statement)) || statement->saying == SAYS_EQUATE ||
        statement->saying == SAYS_ORIGIN || statement->saying == SAYS_RESERVE ||
        (cutter->first_lone == count && !is_lone_address(statement)))
        cutter->first_lone = take->statements.count;
}

/* Whether another row starts at this word: an address close to one before it, and then bytes. */
static bool starts_row(const Cutter *cutter, Tokens line, int first, int at)
{
    const ScanReading *reading = &cutter->take->reading;
    int32_t address = token_address(&reading->channel, &line.items[at]);
    if (address < 0 || takes_operand(reading, &line.items[at - 1]) ||
        word_end(line.items[at + 1].word)[-1] == ':' ||
        !looks_like_bytes(&reading->channel, word_core(line.items[at + 1].word)))
        return false;
    /* After a line number and an address, these are bytes. */
    if (at == first + 2 && layouts[layout_at(cutter)].has_first_number &&
        address_follows(cutter->near, token_address(&reading->channel, &line.items[at - 1])))
        return false;
    bool follows = address_follows(cutter->near, address);
    if (first == 0 && at + 3 < line.count && !is_digit(*line.items[0].word.text))
        follows |= address_follows(address, token_address(&reading->channel, &line.items[at + 2]));
    for (int i = first; i < first + 2 && i < at - 1; i++)
        follows |= address_follows(token_address(&reading->channel, &line.items[i]), address);
    return follows;
}

static Word word_of_loose_line(const Cutter *cutter, size_t line, int from, int to)
{
    Tokens tokens = cutter->take->lines.items[line].tokens;
    bool fits = tokens.items[0].column >= from && tokens.items[0].column < to;
    return fits ? tokens.items[0].word : (Word){0};
}

/* Where each field has a line of its own, the columns still show which is which. */
static void gather_from_above(const Cutter *cutter, ScanStatement *statement)
{
    enum { FIELD_WIDTH = 10 };
    for (size_t line = cutter->line;
         line-- > 0 && cutter->is_loose[line] && cutter->line - line <= SPREAD_REACH;) {
        Tokens tokens = cutter->take->lines.items[line].tokens;
        int column = statement->column;
        if (statement_lacks_operand(statement) &&
            word_of_loose_line(cutter, line, column + 2, column + FIELD_WIDTH).length > 0)
            statement_take_operand(statement, tokens);
        else if (statement->label.length == 0 && tokens.count == 1)
            statement->label = word_core(word_of_loose_line(cutter, line, 0, column - 1));
    }
}

static void label_statement_above(const Cutter *cutter)
{
    const Take *take = cutter->take;
    ScanStatement *last = take->statements.count > 0 ? LIST_END(take->statements) - 1 : NULL;
    if (last && last->home == take->rows.count && statement_has_bytes(last))
        gather_from_above(cutter, last);
}

static bool has_object(const Split *split)
{
    return *split->object.address || *split->object.digits;
}

/* Takes in the next line as long as that makes one better row of the two. */
static Split split_with_rest(Cutter *cutter, Tokens tokens, Split split)
{
    const Take *take = cutter->take;
    const Channel *channel = &take->reading.channel;
    int layout = layout_at(cutter);
    for (int i = 0; i < SPREAD_REACH && cutter->line + 1 < take->lines.count; i++) {
        const Opcode *opcode = opcode_read(&take->reading, word_of(split.object.digits));
        bool lacks_bytes = split.statement.saying == SAYS_NOTHING && !split.statement.rest.length &&
                           opcode && (int)strlen(split.object.digits) < 2 * opcode->size;
        bool lacks_operand = statement_lacks_operand(&split.statement) && has_object(&split);
        if (!lacks_bytes && !lacks_operand)
            break;
        Tokens next = take->lines.items[cutter->line + 1].tokens;
        if (next.items != tokens.items + tokens.count)
            break;
        Split alone = split_row(&take->reading, next, layout, cutter->near);
        Tokens both = {tokens.items, tokens.count + next.count};
        Split joined = split_row(&take->reading, both, layout, cutter->near);
        bool is_new_row = address_follows(cutter->near, token_address(channel, next.items)) ||
                          (*alone.object.address && *alone.object.digits);
        if (is_new_row ||
            (lacks_bytes ? joined.gain <= split.gain + alone.gain
                         : alone.statement.saying != SAYS_NOTHING || alone.statement.has_number))
            break;
        tokens = both;
        split = joined;
        cutter->line++;
    }
    return split;
}

static void cut_line(Cutter *cutter)
{
    const ScanReading *reading = &cutter->take->reading;
    Tokens line = cutter->take->lines.items[cutter->line].tokens;
    int layout = layout_at(cutter), first = 0;
    for (int at = 2, start = 0; at + 1 < line.count; at++) {
        if (at < start + 2 || !starts_row(cutter, line, start, at))
            continue;
        int end = at - (layouts[layout].has_first_number && at > start + 2 &&
                        is_digit(*line.items[at - 1].word.text));
        Split split =
            split_row(reading, (Tokens){line.items + first, end - first}, layout, cutter->near);
        add_split(cutter, &split);
        first = end;
        start = at;
    }
    line = tokens_from(line, first);
    Split split = split_row(reading, line, layout, cutter->near);
    if (!*split.object.digits)
        split_hidden_row(reading, line, layout, &split);
    cutter->is_loose[cutter->line] = first == 0 && !has_object(&split) &&
                                     !split.statement.has_number &&
                                     split.statement.saying == SAYS_NOTHING;
    if (split.statement.saying != SAYS_NOTHING && !has_object(&split))
        gather_from_above(cutter, &split.statement);
    else if (split.statement.saying == SAYS_NOTHING && *split.object.digits)
        label_statement_above(cutter);
    if (!split.is_hidden)
        split = split_with_rest(cutter, line, split);
    add_split(cutter, &split);
}

/* In Micro-ADE, which its suffixes give away, = makes a byte. */
static void settle_equals_signs(Take *take)
{
    size_t suffixes = 0;
    for (size_t i = 0; i < take->statements.count; i++)
        suffixes += take->statements.items[i].suffix > SHAPE_ACCUMULATOR;
    for (size_t i = 0; i < take->statements.count; i++) {
        ScanStatement *statement = &take->statements.items[i];
        if (statement->saying == SAYS_EQUATE && word_is(statement->operation, "=") &&
            (statement->is_beside || (suffixes > 1 && statement->label.length > 0)))
            statement->saying = SAYS_BYTES;
    }
}

Take *take_read(const char *name, const Buffer *text, Cpu cpu)
{
    Take *take = alloc_zeroed(1, sizeof *take);
    take->name = name;
    transcript_read(&take->transcript, text);
    channel_start(&take->reading.channel);
    find_processor(take, cpu);
    return take;
}

/* A monitor's disassembler prints only the opcode as a byte, and the operand in hex. */
static void settle_radix(Take *take)
{
    size_t cut_short = 0, whole = 0;
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        const Opcode *opcode = opcode_read(&take->reading, row_digits(row));
        if (opcode && opcode->size > 1)
            *(row_digits(row).length == 2 ? &cut_short : &whole) += 1;
    }
    take->reading.has_bare_hex = cut_short > 2 * whole;
}

void take_cut(Take *take)
{
    take->rows.count = take->statements.count = 0;
    take_unfold(take);
    size_t count = take->lines.count;
    take->forms = take->forms ? take->forms : find_layouts(take);
    Cutter cutter = {take, alloc_zeroed(count + 1, sizeof(bool)), .near = -1};
    LIST_OF(SideTable) tables = {0};
    for (SideTable table = {0}; columns_find_next(take, &table);)
        LIST_ADD(tables, table);
    for (size_t next = 0; cutter.line < count; cutter.line++) {
        if (next < tables.count && cutter.line >= tables.items[next].first) {
            columns_read(take, &tables.items[next]);
            cutter.line = tables.items[next++].last;
            cutter.first_lone = take->statements.count;
        } else {
            cut_line(&cutter);
        }
    }
    settle_equals_signs(take);
    settle_radix(take);
    free(tables.items);
    free(cutter.is_loose);
}

/* A label with no address beside it is that of the next row, unless the counter moves first. */
ScanRow *statement_labelled_row(const Take *take, const ScanStatement *statement)
{
    ScanRow *row = statement->home < take->rows.count ? &take->rows.items[statement->home] : NULL;
    if (!row || row->address == UNPLACED)
        return NULL;
    bool is_next = statement->saying == SAYS_NOTHING && row->origin == NO_ORIGIN &&
                   row->skip == 0 && !row->may_jump;
    return row->statement == statement || is_next ? row : NULL;
}

void take_free(Take *take)
{
    transcript_free(&take->transcript);
    repertoire_free(&take->reading.repertoire);
    arena_free(&take->texts);
    free(take->lines.items);
    free(take->forms);
    free(take->rows.items);
    free(take->statements.items);
    free(take);
}
