/* Reads description files: a statement to a line, each a keyword and words. The text is cut up in
 * place, and the descriptions point into it. */
#include "lib/hardware/description.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/suggest.h"
#include "lib/formats/image.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SIGNATURE "ksa65-boards"
#define VERSION_READ "1"

enum { MOST_STATEMENTS = 512, MOST_WORDS = 64, MOST_DESCRIPTIONS = 256, LONGEST_NAME = 64 };

typedef struct {
    Catalogue *catalogue;
    const char *path, *file_text;
    unsigned line;
    char *rest;          /* of the line */
    Description current; /* its name is NULL before the first */
    Fact fact;           /* gathers the line's conditions */
    bool has_size, has_usual_base;
} DescriptionParser;

static PRINTF_LIKE(2, 3) bool fail(const DescriptionParser *parser, const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(SEVERITY_ERROR, parser->path, parser->line, 0, format, arguments));
    return false;
}

static char *next_word(DescriptionParser *parser)
{
    return split_word(&parser->rest);
}

static bool check_name(const DescriptionParser *parser, const char *name)
{
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_')
        length++;
    return (length > 0 && length <= LONGEST_NAME && !name[length]) ||
           fail(parser, "a name is 1 to %d letters, digits and underscores, not '%s'", LONGEST_NAME,
                name);
}

static bool get_address(const DescriptionParser *parser, const char *word, uint32_t *address)
{
    return number_parse_hex(word, ADDRESS_SPACE - 1, address) ||
           fail(parser, "expected a hex number up to FFFF, not '%s'", word);
}

static bool check_option_is_numeric(const DescriptionParser *parser, const BoardOption *option)
{
    uint32_t number;
    for (size_t i = 0; i < option->values.count; i++)
        if (!parse_size(option->values.items[i], &number))
            return fail(parser, "option %s is used as a number, but may be '%s'", option->name,
                        option->values.items[i]);
    return true;
}

static bool get_amount(const DescriptionParser *parser, char *word, bool allows_base,
                       Amount *amount)
{
    *amount = (Amount){.option = NO_OPTION};
    for (char *term = word, *rest; term; term = rest) {
        rest = split_at(term, '+');
        int option = description_find_option(&parser->current, term);
        uint32_t number;
        if (option != NO_OPTION && amount->option == NO_OPTION) {
            amount->option = option;
            if (!check_option_is_numeric(parser, &parser->current.options.items[option]))
                return false;
        } else if (allows_base && !amount->adds_base && strcasecmp(term, "base") == 0) {
            amount->adds_base = true;
        } else if (parse_size(term, &number) && amount->number + number <= ADDRESS_SPACE) {
            amount->number += number;
        } else {
            return fail(parser, "expected a number up to 64k%s or one option, not '%s'",
                        allows_base ? ", base" : "", term);
        }
    }
    return true;
}

static bool finish_description(DescriptionParser *parser)
{
    Description *current = &parser->current;
    if (!current->name)
        return true;
    const char *fault = NULL;
    if (!current->is_machine && (!parser->has_size || current->bases.count == 0))
        fault = "needs a size and bases";
    else if (parser->has_usual_base && !description_allows_base(current, current->usual_base))
        fault = "has a usual base that is not among its bases";
    else if (parser->catalogue->descriptions.count >= MOST_DESCRIPTIONS)
        fault = "is one description too many";
    if (fault) {
        parser->line = current->line;
        return fail(parser, "%s %s", current->name, fault);
    }
    if (!current->is_machine && !parser->has_usual_base)
        current->usual_base = current->bases.items[0].first;
    catalogue_add(parser->catalogue, current);
    *current = (Description){0};
    return true;
}

static bool parse_board(DescriptionParser *parser)
{
    const char *name = next_word(parser);
    if (!finish_description(parser) || !check_name(parser, name))
        return false;
    parser->current = (Description){.name = name,
                                    .title = name,
                                    .model = name,
                                    .monitor = name,
                                    .path = parser->path,
                                    .file_text = parser->file_text,
                                    .line = parser->line,
                                    .size = {.number = ADDRESS_SPACE, .option = NO_OPTION}};
    parser->has_size = parser->has_usual_base = false;
    return true;
}

static bool parse_machine(DescriptionParser *parser)
{
    if (!parse_board(parser))
        return false;
    parser->current.is_machine = true;
    return true;
}

static bool take_text(DescriptionParser *parser, const char **text)
{
    *text = parser->rest;
    parser->rest += strlen(parser->rest);
    return **text || fail(parser, "the statement needs some words after it");
}

static bool parse_title(DescriptionParser *parser)
{
    return take_text(parser, &parser->current.title);
}

static bool parse_model(DescriptionParser *parser)
{
    return take_text(parser, &parser->current.model);
}

static bool parse_tapes(DescriptionParser *parser)
{
    return take_text(parser, &parser->current.tapes);
}

static bool parse_cassette(DescriptionParser *parser)
{
    return take_text(parser, &parser->current.cassette);
}

static bool parse_yields(DescriptionParser *parser)
{
    parser->current.yields = true;
    return true;
}

static bool parse_window_size(DescriptionParser *parser)
{
    parser->has_size = true;
    return get_amount(parser, next_word(parser), false, &parser->current.size);
}

static bool parse_bases(DescriptionParser *parser)
{
    do {
        char *first = next_word(parser);
        char *step = split_at(first, '/'), *last = split_at(first, '-');
        BaseRange range;
        if (!get_address(parser, first, &range.first) ||
            !get_address(parser, last ? last : first, &range.last) ||
            !get_address(parser, step ? step : "1", &range.step))
            return false;
        if (!last != !step || range.step == 0 || range.last < range.first ||
            (range.last - range.first) % range.step != 0)
            return fail(parser, "a range of bases is FIRST-LAST/STEP, as in 2000-C000/2000");
        if (parser->current.bases.count == MOST_WORDS)
            return fail(parser, "a board lists at most %d bases or ranges", MOST_WORDS);
        LIST_ADD(parser->current.bases, range);
    } while (*parser->rest);
    return true;
}

static bool parse_usual(DescriptionParser *parser)
{
    parser->has_usual_base = true;
    return get_address(parser, next_word(parser), &parser->current.usual_base);
}

static bool get_decimal(const DescriptionParser *parser, const char *word, uint32_t *number)
{
    size_t digits = strspn(word, "0123456789");
    *number = digits <= 4 && !word[digits] ? (uint32_t)strtoul(word, NULL, 10) : 0;
    return *number > 0 || fail(parser, "expected a decimal number from 1 to 9999, not '%s'", word);
}

static bool parse_most(DescriptionParser *parser)
{
    return get_decimal(parser, next_word(parser), &parser->current.most);
}

static bool parse_bitmap(DescriptionParser *parser)
{
    Bitmap *bitmap = &parser->current.bitmap;
    if (!get_address(parser, next_word(parser), &bitmap->offset))
        return false;
    char *width = next_word(parser);
    char *height = split_at(width, strchr(width, 'X') ? 'X' : 'x');
    if (!get_decimal(parser, width, &bitmap->width) ||
        !get_decimal(parser, height ? height : "", &bitmap->height))
        return false;
    return bitmap->width % 8 == 0 || fail(parser, "a bitmap's width is a multiple of 8");
}

static bool parse_option(DescriptionParser *parser)
{
    Description *current = &parser->current;
    const char *name = next_word(parser);
    if (!check_name(parser, name))
        return false;
    if (strcasecmp(name, "base") == 0 || strcasecmp(name, "machine") == 0 ||
        description_find_option(current, name) != NO_OPTION)
        return fail(parser, "the name %s is taken", name);
    if (current->options.count == MOST_OPTIONS)
        return fail(parser, "a description has at most %d options", MOST_OPTIONS);
    LIST_ADD(current->options, (BoardOption){.name = name});
    BoardOption *option = &current->options.items[current->options.count - 1];
    do {
        const char *value = next_word(parser);
        if (!check_name(parser, value))
            return false;
        if (option->values.count == MOST_WORDS)
            return fail(parser, "an option has at most %d values", MOST_WORDS);
        if (option->values.count > 0 && strcasecmp(value, "any") == 0)
            option->takes_any_number = true;
        else
            LIST_ADD(option->values, value);
    } while (*parser->rest);
    return true;
}

static bool add_fact(DescriptionParser *parser)
{
    if (parser->current.facts.count == MOST_STATEMENTS)
        return fail(parser, "a description has at most %d regions, symbols and settings",
                    MOST_STATEMENTS);
    LIST_ADD(parser->current.facts, parser->fact);
    return true;
}

static bool get_region_kind(const DescriptionParser *parser, const char *word, RegionKind *kind)
{
    Buffer kinds = {0};
    for (*kind = 0; *kind < REGION_KIND_COUNT; ++*kind)
        if (strcasecmp(region_traits[*kind].keyword, word) == 0)
            return true;
    for (size_t i = 0; i < REGION_KIND_COUNT; i++)
        buffer_printf(&kinds, " %s", region_traits[i].keyword);
    fail(parser, "'%s' is not a kind of region; the kinds are%s", word, (char *)kinds.bytes);
    buffer_free(&kinds);
    return false;
}

static bool get_extent(const DescriptionParser *parser, char *first, Fact *fact)
{
    char *size = split_at(first, '+');
    if (size)
        return get_address(parser, first, &fact->offset) &&
               get_amount(parser, size, false, &fact->amount);
    char *last = split_at(first, '-');
    uint32_t end;
    if (!last)
        return fail(parser, "a region's extent is FIRST-LAST or FIRST+SIZE, not '%s'", first);
    if (!get_address(parser, first, &fact->offset) || !get_address(parser, last, &end))
        return false;
    fact->amount = (Amount){.number = end + 1 - fact->offset, .option = NO_OPTION};
    return end >= fact->offset || fail(parser, "the region ends before it starts");
}

static bool parse_region(DescriptionParser *parser)
{
    Fact *fact = &parser->fact;
    fact->kind = FACT_REGION;
    fact->text = next_word(parser);
    return check_name(parser, fact->text) &&
           get_region_kind(parser, next_word(parser), &fact->region_kind) &&
           get_extent(parser, next_word(parser), fact) && add_fact(parser);
}

static bool parse_symbol(DescriptionParser *parser)
{
    Fact *fact = &parser->fact;
    fact->kind = FACT_SYMBOL;
    fact->text = next_word(parser);
    return check_name(parser, fact->text) &&
           get_amount(parser, next_word(parser), true, &fact->amount) && add_fact(parser);
}

static bool parse_setting(DescriptionParser *parser)
{
    parser->fact.kind = FACT_SETTING;
    return take_text(parser, &parser->fact.text) && add_fact(parser);
}

/* One address, or an extent. */
static bool get_cells(DescriptionParser *parser)
{
    char *word = next_word(parser);
    if (strpbrk(word, "+-"))
        return get_extent(parser, word, &parser->fact);
    parser->fact.amount = (Amount){.number = 1, .option = NO_OPTION};
    return get_address(parser, word, &parser->fact.offset);
}

static bool parse_cells(DescriptionParser *parser)
{
    Fact *fact = &parser->fact;
    fact->kind = FACT_CELLS;
    fact->text = next_word(parser);
    return check_name(parser, fact->text) && get_cells(parser) && add_fact(parser);
}

static bool parse_hazard(DescriptionParser *parser)
{
    Fact *fact = &parser->fact;
    fact->kind = FACT_HAZARD;
    fact->medium = next_word(parser);
    if (!check_name(parser, fact->medium) || !get_cells(parser))
        return false;
    const char *effect = next_word(parser);
    fact->breaks_load = strcasecmp(effect, "fails") == 0;
    if (!fact->breaks_load && strcasecmp(effect, "changes") != 0)
        return fail(parser, "a hazard either fails or changes, not '%s'", effect);
    return take_text(parser, &fact->text) && add_fact(parser);
}

static bool parse_keys(DescriptionParser *parser)
{
    enum { LAST_ROW = 0x0F, MOST_IN_ROW = 8 };
    Fact *fact = &parser->fact;
    fact->kind = FACT_KEYS;
    if (!number_parse_hex(next_word(parser), LAST_ROW, &fact->offset))
        return fail(parser, "keys begins with the number of a row, from 0 to F");
    if (!take_text(parser, &fact->text))
        return false;
    for (const char *name = fact->text; *name; name = skip_blanks(name + strcspn(name, " \t")))
        fact->amount.number++;
    return fact->amount.number <= MOST_IN_ROW
               ? add_fact(parser)
               : fail(parser, "a row has at most %d keys", MOST_IN_ROW);
}

static bool parse_chip(DescriptionParser *parser)
{
    Fact *fact = &parser->fact;
    fact->kind = FACT_CHIP;
    fact->text = next_word(parser);
    return check_name(parser, fact->text) && get_extent(parser, next_word(parser), fact) &&
           add_fact(parser);
}

static bool parse_pin(DescriptionParser *parser)
{
    Fact *fact = &parser->fact;
    fact->kind = FACT_PIN;
    fact->text = next_word(parser);
    if (!check_name(parser, fact->text) || !get_address(parser, next_word(parser), &fact->offset))
        return false;
    const char *bit = next_word(parser), *sense = next_word(parser);
    fact->inverted = strcasecmp(sense, "inverted") == 0;
    if (bit[0] < '0' || bit[0] > '7' || bit[1] || (*sense && !fact->inverted))
        return fail(parser, "a pin's address is followed by a bit from 0 to 7, then 'inverted' or "
                            "nothing");
    fact->pin_mask = 1 << (bit[0] - '0');
    fact->amount = (Amount){.number = 1, .option = NO_OPTION};
    return add_fact(parser);
}

/* What hangs on the other machine's options belongs to its hardware, not to its monitor. */
static bool is_of_the_monitor(const Fact *fact)
{
    return fact->kind != FACT_REGION && fact->kind != FACT_SETTING && fact->kind != FACT_CHIP &&
           fact->condition_count == 0 && fact->amount.option == NO_OPTION;
}

static bool parse_monitor(DescriptionParser *parser)
{
    const char *name = next_word(parser);
    const Description *original = catalogue_find(parser->catalogue, name);
    if (!original || !original->is_machine)
        return fail(parser, "no machine '%s' is described before this one", name);
    parser->current.monitor = original->monitor;
    parser->current.tapes = original->tapes;
    for (const Fact *fact = original->facts.items; fact < LIST_END(original->facts); fact++) {
        parser->fact = *fact;
        if (is_of_the_monitor(fact) && !add_fact(parser))
            return false;
    }
    return true;
}

static bool parse_condition(DescriptionParser *parser)
{
    if (parser->fact.condition_count == MOST_CONDITIONS)
        return fail(parser, "a statement has at most %d conditions", MOST_CONDITIONS);
    Condition *condition = &parser->fact.conditions[parser->fact.condition_count++];
    char *name = next_word(parser);
    char *value = split_at(name, '='), *mask = split_at(name, '&');
    bool tests_base = strcasecmp(name, "base") == 0;
    if (!value || (mask && !tests_base))
        return fail(parser, "a condition is NAME=VALUE or base&MASK=VALUE, without blanks");
    if (tests_base) {
        condition->subject = TEST_BASE;
        return get_address(parser, mask ? mask : "FFFF", &condition->mask) &&
               get_address(parser, value, &condition->bits);
    }
    condition->value = value;
    condition->subject = strcasecmp(name, "machine") == 0 ? TEST_MACHINE : TEST_OPTION;
    if (condition->subject == TEST_MACHINE)
        return check_name(parser, value);
    condition->option = description_find_option(&parser->current, name);
    if (condition->option == NO_OPTION)
        return fail(parser, "no option %s is declared above", name);
    return option_match(&parser->current.options.items[condition->option], value) ||
           fail(parser, "option %s cannot be '%s'", name, value);
}

enum { AT_START = 1, IN_MACHINE = 2, IN_BOARD = 4, AFTER_IF = 8 };

static const struct {
    const char *keyword;
    int places;
    bool (*parse)(DescriptionParser *parser);
} statements[] = {
    {"region", IN_MACHINE | IN_BOARD | AFTER_IF, parse_region},
    {"symbol", IN_MACHINE | IN_BOARD | AFTER_IF, parse_symbol},
    {"setting", IN_MACHINE | IN_BOARD | AFTER_IF, parse_setting},
    {"chip", IN_MACHINE | IN_BOARD | AFTER_IF, parse_chip},
    {"pin", IN_MACHINE | IN_BOARD | AFTER_IF, parse_pin},
    {"machine", AT_START | IN_MACHINE | IN_BOARD, parse_machine},
    {"board", AT_START | IN_MACHINE | IN_BOARD, parse_board},
    {"title", IN_MACHINE | IN_BOARD, parse_title},
    {"option", IN_MACHINE | IN_BOARD, parse_option},
    {"bitmap", IN_MACHINE | IN_BOARD, parse_bitmap},
    {"yields", IN_MACHINE, parse_yields},
    {"model", IN_MACHINE, parse_model},
    {"monitor", IN_MACHINE, parse_monitor},
    {"cassette", IN_MACHINE, parse_cassette},
    {"tapes", IN_MACHINE, parse_tapes},
    {"cells", IN_MACHINE, parse_cells},
    {"keys", IN_MACHINE, parse_keys},
    {"hazard", IN_MACHINE, parse_hazard},
    {"size", IN_BOARD, parse_window_size},
    {"bases", IN_BOARD, parse_bases},
    {"usual", IN_BOARD, parse_usual},
    {"most", IN_BOARD, parse_most},
};

static bool parse_statement(DescriptionParser *parser)
{
    parser->fact = (Fact){.line = parser->line};
    const char *keyword;
    while (strcasecmp(keyword = next_word(parser), "if") == 0)
        if (!parse_condition(parser))
            return false;
    int place = !parser->current.name        ? AT_START
                : parser->current.is_machine ? IN_MACHINE
                                             : IN_BOARD;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (strcasecmp(statements[i].keyword, keyword) != 0)
            continue;
        if (!(statements[i].places & place))
            return fail(parser, "'%s' has no place %s", keyword,
                        place == AT_START     ? "before a machine or board is named"
                        : place == IN_MACHINE ? "in a machine"
                                              : "in a board");
        if (parser->fact.condition_count > 0 && !(statements[i].places & AFTER_IF))
            return fail(parser, "'%s' cannot have a condition", keyword);
        return statements[i].parse(parser) &&
               (!*parser->rest || fail(parser, "'%s' follows a whole statement", parser->rest));
    }
    Suggestion suggestion = {.word = keyword};
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        suggestion_consider(&suggestion, statements[i].keyword);
    if (suggestion.best)
        return fail(parser, "unknown statement '%s'; did you mean %s?", keyword, suggestion.best);
    return fail(parser, "expected a statement, not '%s'", keyword);
}

static bool parse_signature(DescriptionParser *parser)
{
    if (strcasecmp(next_word(parser), SIGNATURE) != 0)
        return fail(parser, "a description file begins with '" SIGNATURE " " VERSION_READ "'");
    return strcmp(parser->rest, VERSION_READ) == 0 ||
           fail(parser, "the file is of version '%s', and this release reads version " VERSION_READ,
                parser->rest);
}

static char *trim(char *line)
{
    char *end = line + strcspn(line, "#");
    while (end > line && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    *end = 0;
    return line + strspn(line, " \t");
}

bool catalogue_parse(Catalogue *catalogue, const char *path, const char *text)
{
    char *whole = alloc_string(text), *words = alloc_string(text);
    LIST_ADD(catalogue->texts, whole);
    LIST_ADD(catalogue->texts, words);
    DescriptionParser parser = {.catalogue = catalogue, .path = path, .file_text = whole};
    bool sound = true, has_signature = false;
    for (char *line = words, *next; sound && line; line = next) {
        next = split_at(line, '\n');
        parser.line++;
        parser.rest = trim(line);
        if (*parser.rest) {
            sound = has_signature ? parse_statement(&parser) : parse_signature(&parser);
            has_signature = true;
        }
    }
    parser.line = 0;
    sound = sound && (parser.current.name || fail(&parser, "describes no machine or board")) &&
            finish_description(&parser);
    description_free(&parser.current);
    return sound;
}
