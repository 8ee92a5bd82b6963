/* Number in columns 1-5, address in 7-10, four bytes in 12-19, source from 22. Lines are numbered
 * through included files; those of an expansion have a + instead, so that a reader can skip them.
 */
#include "asm/listing/write.h"

#include "asm/listing/printed/read.h"
#include "lib/base/escape.h"
#include "lib/base/input.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { PAGE_LINES = 58, ROW_BYTES = 4, CYCLES_WIDTH = 7, NUMBER_MODULUS = 100000 };
enum { USES_IN_A_ROW = 8, NAME_WIDTH = 16 };

typedef struct {
    const Assembly *assembly;
    ListingOptions options;
    FILE *stream;
    Word title;
    unsigned page, lines_on_page;
    bool *is_for_linker; /* by offset in the code */
    uint32_t *numbers;   /* by line */
} ListingWriter;

static void put_text(const ListingWriter *listing, Word text)
{
    escape_for_terminal(listing->stream, text.text, text.length);
}

static void start_row(ListingWriter *listing)
{
    if (listing->lines_on_page++ % PAGE_LINES != 0)
        return;
    fputs(listing->page++ > 0 ? "\fksa-as  " : "ksa-as  ", listing->stream);
    put_text(listing, word_of(input_name(listing->assembly->context.first_frame->source->path)));
    fputs(listing->title.length > 0 ? "  " : "", listing->stream);
    put_text(listing, listing->title);
    fprintf(listing->stream, "  PAGE %u\n\n", listing->page);
}

static void start_page(ListingWriter *listing, Word title)
{
    if (title.length > 0)
        listing->title = title;
    listing->lines_on_page = 0;
}

static Word title_of(const Line *line)
{
    const char *quote =
        skip_blanks(word_end(location_word(location_narrowed(line->location, line->operation))));
    return *quote == '\'' ? (Word){quote + 1, (int)strcspn(quote + 1, "'\n")} : (Word){quote, 0};
}

/* A tab after a quote may be data. */
static void put_source(const ListingWriter *listing, Word source)
{
    int column = 0;
    for (int start = 0, length; start < source.length; start += length + 1) {
        length = (int)strcspn(source.text + start, "\t\n");
        if (memchr(source.text + start, '\'', length) || memchr(source.text + start, '"', length))
            length = source.length - start;
        put_text(listing, (Word){source.text + start, length});
        int after = column_after(column += length, '\t');
        if (start + length < source.length)
            fprintf(listing->stream, "%*s", after - column, "");
        column = after;
    }
}

static void format_cycles(const ListingWriter *listing, const Line *line, char *text, size_t size)
{
    const Assembly *assembly = listing->assembly;
    Cycles cycles = instruction_cycles(line->instruction, line->cpu);
    Mode mode = line->instruction.mode;
    uint32_t last = line->first_byte + line->size - 1;
    bool is_certain = !listing->is_for_linker[last];
    if (cycles.page_penalty && (mode == MODE_RELATIVE || mode == MODE_BIT_RELATIVE)) {
        uint16_t next = line->shown.number + line->size;
        uint16_t target = next + (int8_t)assembly->sections.bytes.bytes[last];
        is_certain &= !line->shown.term;
        int taken = cycles.least + cycles.branch_penalty + (is_certain && next >> 8 != target >> 8);
        if (cycles.branch_penalty)
            snprintf(text, size, "[%d/%d%s]", cycles.least, taken, is_certain ? "" : "+");
        else
            snprintf(text, size, "[%d%s]", taken, is_certain ? "" : "+");
        return;
    }
    bool starts_page =
        line->size == 3 && is_certain && assembly->sections.bytes.bytes[last - 1] == 0;
    snprintf(text, size, "[%d%s]", cycles.least, cycles.page_penalty && !starts_page ? "+" : "");
}

/* Columns 6 to 19. */
static int format_object(const ListingWriter *listing, const Line *line, uint32_t from, char *text,
                         size_t size)
{
    Value shown = line->shown;
    bool has_address = line->size > 0 || line->label_symbol || line->kind == LINE_ORIGIN ||
                       line->kind == LINE_RESERVATION || line->kind == LINE_CALL;
    if (line->kind == LINE_EQUATE && line->label_symbol &&
        line->label_symbol->kind == SYMBOL_EQUATE)
        shown = line->label_symbol->value;
    if (!has_address || (shown.term && shown.term->kind != TERM_SECTION))
        return 0;
    int length = snprintf(text, size, " %04X ", (shown.number + from) & 0xFFFF);
    for (uint32_t i = from; i < line->size && i < from + ROW_BYTES; i++)
        length += snprintf(text + length, size - length,
                           listing->is_for_linker[line->first_byte + i] ? "--" : "%02X",
                           listing->assembly->sections.bytes.bytes[line->first_byte + i]);
    return length;
}

/* The source may itself be from a listing, in which an address stood for an origin. */
static void put_implied_origin(ListingWriter *listing, const Line *line)
{
    const PrintedLine *printed = line->location.frame->source->printed;
    if (!printed || line->location.frame->from.frame ||
        !printed[line->location.line - 1].starts_run)
        return;
    unsigned address = (unsigned)printed[line->location.line - 1].address;
    start_row(listing);
    fprintf(listing->stream, "%5u %04X %*s%s$%04X\n",
            listing->numbers[line->location.order] % NUMBER_MODULUS, address,
            2 * ROW_BYTES + 2 + (listing->options.has_cycles ? CYCLES_WIDTH : 0), "",
            source_column_origin(listing->assembly->context.dialect), address);
}

static void put_line(ListingWriter *listing, const Line *line)
{
    bool is_generated = line->location.frame->is_generated;
    char number[8] = "+", object[20] = "", cycles[16] = "";
    if (!is_generated)
        snprintf(number, sizeof number, "%u",
                 listing->numbers[line->location.order] % NUMBER_MODULUS);
    if (line->kind == LINE_PAGE) {
        start_page(listing, title_of(line));
        if (!is_generated &&
            line->operation.offset == skip_blanks(line->location.text) - line->location.text &&
            line->operation.length > 3)
            *number = '\0';
    }
    put_implied_origin(listing, line);
    int object_length = format_object(listing, line, 0, object, sizeof object);
    if (listing->options.has_cycles && line->kind == LINE_INSTRUCTION && line->size > 0)
        format_cycles(listing, line, cycles, sizeof cycles);

    Word source = word_to_line_end(line->location.text);
    start_row(listing);
    fprintf(listing->stream, "%5s", number);
    if (source.length > 0 || object_length > 0)
        fprintf(listing->stream, "%-16s%-*s", object,
                listing->options.has_cycles ? CYCLES_WIDTH : 0, cycles);
    put_source(listing, source);
    fputc('\n', listing->stream);

    for (uint32_t from = ROW_BYTES; from < line->size && (line->kind != LINE_BULK || is_generated);
         from += ROW_BYTES) {
        format_object(listing, line, from, object, sizeof object);
        start_row(listing);
        fprintf(listing->stream, "%5s%s\n", is_generated ? "+" : "", object);
    }
}

static bool is_listed(const Line *line)
{
    const SourceFrame *frame = line->location.frame;
    if (frame->is_generated)
        return line->kind != LINE_UNREAD && (line->size > 0 || line->label_symbol);
    return !frame->source->printed || frame->source->printed[line->location.line - 1].is_kept;
}

static int compare_names(const Symbol *one, const Symbol *other)
{
    int shorter = one->word.length < other->word.length ? one->word.length : other->word.length;
    int order = strncasecmp(one->word.text, other->word.text, shorter);
    if (order == 0)
        order = one->word.length - other->word.length;
    if (order == 0)
        order = memcmp(one->word.text, other->word.text, shorter);
    return order;
}

static int compare_uses(const void *left, const void *right)
{
    const Use *one = left, *other = right;
    int order = compare_names(one->name, other->name);
    return order ? order : (one->order > other->order) - (one->order < other->order);
}

static void put_name(ListingWriter *listing, const Symbol *name)
{
    Value value = name->value;
    start_row(listing);
    fprintf(listing->stream, "%-*.*s ", NAME_WIDTH, WORD_TEXT(name->word));
    if (value.term && value.term->kind != TERM_SECTION)
        fputs("---- ", listing->stream);
    else
        fprintf(listing->stream, "%04X%c", value.number, value.term ? '\'' : ' ');
    fprintf(listing->stream, " %5u",
            name->location.frame ? listing->numbers[name->location.order] : 0);
}

/* Each name's own entry sorts before its uses, whose orders are counted from 1. */
static void put_names(ListingWriter *listing)
{
    const Assembly *assembly = listing->assembly;
    LIST_OF(Use) entries = {0};
    for (size_t i = 0; i < assembly->symbols.list.count; i++)
        LIST_ADD(entries, (Use){assembly->symbols.list.items[i], 0});
    for (size_t i = 0; listing->options.has_cross_reference && i < assembly->symbols.uses.count;
         i++)
        LIST_ADD(entries, (Use){assembly->symbols.uses.items[i].name,
                                assembly->symbols.uses.items[i].order + 1});
    LIST_SORT(entries, compare_uses);

    start_page(listing, word_of("SYMBOLS"));
    start_row(listing);
    fprintf(listing->stream, "%-*s VALUE  LINE%s", NAME_WIDTH, "SYMBOL TABLE",
            listing->options.has_cross_reference ? "  USED IN" : "");
    for (size_t i = 0, in_row = 0, last = 0; i < entries.count; i++) {
        Use use = entries.items[i];
        if (use.name->kind == SYMBOL_UNDEFINED || use.name->kind == SYMBOL_MACRO ||
            use.name->is_local)
            continue;
        if (use.order == 0) {
            fputc('\n', listing->stream);
            put_name(listing, use.name);
            in_row = last = 0;
        } else if (listing->numbers[use.order - 1] != last) {
            if (in_row++ == USES_IN_A_ROW) {
                fputc('\n', listing->stream);
                start_row(listing);
                fprintf(listing->stream, "%*s", NAME_WIDTH + 12, "");
                in_row = 1;
            }
            fprintf(listing->stream, " %6zu", last = listing->numbers[use.order - 1]);
        }
    }
    fputc('\n', listing->stream);
    free(entries.items);
}

void listing_write(const Assembly *assembly, ListingOptions options, FILE *stream)
{
    ListingWriter listing = {assembly, options, stream, .title = word_of("")};
    listing.is_for_linker = alloc_zeroed(assembly->sections.bytes.size + 1, sizeof(bool));
    listing.numbers = alloc_zeroed(assembly->context.lines.count + 1, sizeof(uint32_t));
    for (size_t i = 0; i < assembly->fixups.fields.count; i++) {
        const PendingFixup *field = &assembly->fixups.fields.items[i];
        memset(listing.is_for_linker + field->offset, true, fixup_width(field->kind));
    }
    for (size_t i = 0, number = 0; i < assembly->context.lines.count; i++) {
        const Line *line = &assembly->context.lines.items[i];
        number += !line->location.frame->is_generated && is_listed(line);
        listing.numbers[i] = (uint32_t)number;
        if (is_listed(line))
            put_line(&listing, line);
    }
    start_row(&listing);
    fputs("NO ERROR LINES\n", stream);
    if (options.has_symbols || options.has_cross_reference)
        put_names(&listing);
    free(listing.is_for_linker);
    free(listing.numbers);
}
