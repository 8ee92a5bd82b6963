/* Lines keep the order that the file gives them, since that is the order in which they assemble.
 * RAE takes a label only where it touches the number, but prints a blank between the two; so
 * source in the printed form has that blank taken out.
 *
 * The end of a wrapped line may start with a number. Where a file's numbers are written as the
 * editors print them, any other form gives it away; elsewhere only its text can. */
#include "tape/content/editor_text.h"

#include "lib/base/word.h"
#include "lib/cpu/opcodes.h"
#include "lib/formats/editor_image.h"

#include <string.h>

enum { NUMBER_DIGITS = 4, USUAL_STEP = 10, DIRECTIVE_LENGTH = 3 };

/* Characters after the number. The KIM-5's is not known, so that is a limit of our own. */
static const size_t WIDTHS[LISTING_KIND_COUNT] = {
    [LISTING_RAE] = 76, [LISTING_MICRO_ADE] = 64, [LISTING_KIM5] = 250};

static bool is_operation(Word word)
{
    return mnemonic_find(word, CPU_6502) ||
           (word.length == DIRECTIVE_LENGTH && *word.text == '.' && is_letter(word.text[1]));
}

bool rae_starts_statement(const char *text)
{
    Word first = word_at(text);
    return *first.text == ';' || is_operation(first) || is_operation(word_after(first));
}

static bool has_loose_label(const char *text, bool in_columns)
{
    Word first = word_at(text);
    return *text == ' ' && first.text == text + 1 && first.length > 0 && !is_digit(*first.text) &&
           !is_operation(first) && (in_columns || is_operation(word_after(first)));
}

typedef struct {
    const char *loose_label; /* the blank before the first, if the file is in the printed form */
    bool in_columns;         /* so that a label alone can be told from a macro's call */
} EditorLayout;

static EditorLayout layout_of(TextLines file)
{
    EditorLayout layout = {0};
    while (text_lines_next_filled(&file)) {
        unsigned number = 0;
        const char *text = line_number_at(file.text, &number);
        if (!text || !(is_blank(*text) || ends_statement(*text)))
            return (EditorLayout){0};
        layout.in_columns |= strspn(text, " ") > NUMBER_DIGITS;
        if (!layout.loose_label && has_loose_label(text, false))
            layout.loose_label = text;
    }
    return layout;
}

typedef struct {
    TextLines *file;
    Listing *listing;
    EditorLayout layout;
    unsigned step; /* between the numbers that are given out; 0 where the file has its own */
    bool is_padded, has_colons; /* as the first line's number is */
    LineTally out_of_order, moved, tabbed;
} EditorParser;

static unsigned step_for(TextLines file)
{
    unsigned count = 0, number = 0;
    for (; text_lines_next_filled(&file); count++)
        if (count == 0 && line_number_at(file.text, &number))
            return 0;
    return count * USUAL_STEP <= EDITOR_HIGHEST_NUMBER ? USUAL_STEP : 1;
}

/* Returns the text that follows the number, or NULL after an error. */
static const char *parse_number(EditorParser *parser, unsigned *number)
{
    TextLines *file = parser->file;
    const char *text = line_number_at(file->text, number);
    if (!text == !parser->step) {
        text_lines_error(file, NULL,
                         "either every line starts with a number, or none does; if this is the end "
                         "of the line before, join them");
        return NULL;
    }
    if (parser->step)
        *number = (parser->listing->lines.count + 1) * parser->step;
    if (*number > EDITOR_HIGHEST_NUMBER ||
        (text && text - skip_blanks(file->text) > NUMBER_DIGITS)) {
        text_lines_error(file, NULL, "the editor's line numbers have at most %d digits",
                         NUMBER_DIGITS);
        return NULL;
    }
    if (!text)
        return file->text;
    bool is_ade = parser->listing->kind == LISTING_MICRO_ADE;
    bool is_padded = text - skip_blanks(file->text) == NUMBER_DIGITS,
         has_colon = is_ade && *text == ':';
    if (parser->listing->lines.count == 0) {
        parser->is_padded = is_padded;
        parser->has_colons = has_colon;
    }
    if ((parser->is_padded && !is_padded) || (parser->has_colons && !has_colon)) {
        text_lines_error(file, NULL,
                         "this number is not written like the others; if it is the end of the line "
                         "before, join them, or else write it as %04u%s",
                         *number, parser->has_colons ? ":" : "");
        return NULL;
    }
    if (is_ade) {
        text += has_colon;
        return text + (*text == ' ');
    }
    if (!parser->layout.loose_label || !has_loose_label(text, parser->layout.in_columns))
        return text;
    tally_line(&parser->moved, file->line);
    return text + 1;
}

static bool check_unwrapped(TextLines *file, const char *text)
{
    Word operation = word_at(text);
    if (is_digit(*operation.text) || strchr("#$,)", *operation.text))
        return text_lines_error(file, operation.text,
                                "no statement begins like this; if it is the end of the line "
                                "before, join them");
    if (!is_operation(operation))
        operation = word_after(operation);
    Word operand = word_after(operation);
    bool stops_short =
        is_operation(operation) && operand.length > 0 && *skip_blanks(word_end(operand)) == '\n' &&
        strchr("#$,(", word_end(operand)[-1]) && !memchr(operand.text, '\'', operand.length);
    return !stops_short ||
           text_lines_error(file, word_end(operand),
                            "this line stops in the middle of its operand; if the next is its end, "
                            "join them");
}

static bool parse_text(EditorParser *parser, const char *text, Buffer *bytes)
{
    ListingKind kind = parser->listing->kind;
    bool is_ade = kind == LISTING_MICRO_ADE, is_printed = parser->is_padded || parser->has_colons;
    /* Micro-ADE takes any line without an opcode for a comment. */
    if (!is_printed && !(is_ade && parser->step) && !check_unwrapped(parser->file, text))
        return false;
    while (*text != '\n') {
        int coded = byte_code_at(text), byte = coded >= 0 ? coded : is_blank(*text) ? ' ' : *text;
        if (byte > 0x7F || (kind != LISTING_RAE && byte == '\r') ||
            (kind == LISTING_KIM5 && byte == KIM5_END))
            return text_lines_error(parser->file, text, "the byte %02X would end the line", byte);
        if (is_ade && byte == MICRO_ADE_END && bytes->size == 0)
            return text_lines_error(parser->file, text, "to Micro-ADE this @ would end the file");
        buffer_append_byte(bytes, byte);
        text += coded < 0 ? 1 : BYTE_CODE_LENGTH;
    }
    if (memchr(parser->file->text, '\t', text - parser->file->text))
        tally_line(&parser->tabbed, parser->file->line);
    if (bytes->size > WIDTHS[kind])
        return text_lines_error(parser->file, NULL,
                                "a line holds at most %zu characters, and this has %zu; shorten it",
                                WIDTHS[kind], bytes->size);
    /* An empty line of a printout had one blank, which the file has lost. */
    if (bytes->size == 0 && is_printed && !is_ade)
        buffer_append_byte(bytes, ' ');
    return bytes->size > 0 || is_printed || text_lines_refuse_bare_number(parser->file);
}

static void parse_line(EditorParser *parser)
{
    Listing *listing = parser->listing;
    ListingLine line = {.from = parser->file->line};
    const char *text =
        text_lines_check_ascii(parser->file) ? parse_number(parser, &line.number) : NULL;
    if (!text || !parse_text(parser, text, &line.bytes)) {
        buffer_free(&line.bytes);
        return;
    }
    unsigned last = listing->lines.count ? LIST_END(listing->lines)[-1].number : 0;
    /* RAE assembles its lines as they lie, and a number of four digits has lost none. */
    if (listing->kind != LISTING_RAE || !parser->is_padded)
        text_lines_check_order(parser->file, last, line.number);
    else if (line.number < last)
        tally_line(&parser->out_of_order, line.from);
    listing_add(listing, line);
}

void editor_parse(TextLines *file, Listing *listing)
{
    EditorParser parser = {file, listing, .step = step_for(*file)};
    if (listing->kind == LISTING_RAE)
        parser.layout = layout_of(*file);
    while (text_lines_next_filled(file))
        parse_line(&parser);
    if (parser.step && listing->lines.count)
        report_at(SEVERITY_NOTE, file->path, 0, 0,
                  "the lines are numbered in steps of %u, and empty ones left out", parser.step);
    tally_report(parser.tabbed, SEVERITY_NOTE, file->path,
                 "the editor parts its fields with blanks, so each tab becomes one");
    tally_report(parser.moved, SEVERITY_WARNING, file->path,
                 "RAE takes a label only if it touches the number, so the blank is left out");
    tally_report(parser.out_of_order, SEVERITY_WARNING, file->path,
                 "this number is lower than the last; the line keeps its place, but the editor "
                 "may not find it");
}

/* The KIM-5's source is that of MOS's other assemblers, which has no numbers. So they are left out
 * where they are just those that the file would be given. */
static bool needs_numbers(const Listing *listing)
{
    bool is_needed = listing->kind != LISTING_KIM5;
    for (size_t i = 0; i < listing->lines.count && !is_needed; i++) {
        const ListingLine *line = &listing->lines.items[i];
        char first = *skip_blanks((const char *)line->bytes.bytes);
        is_needed = line->number != (i + 1) * USUAL_STEP || !first || is_digit(first);
    }
    return is_needed;
}

static bool print_line(ListingKind kind, const ListingLine *line, bool is_numbered, Buffer *text)
{
    bool has_code = false;
    if (is_numbered)
        buffer_printf(text, kind == LISTING_MICRO_ADE ? "%04u: " : "%04u", line->number);
    for (size_t i = 0; i < line->bytes.size; i++) {
        const char *at = (const char *)line->bytes.bytes + i;
        bool is_plain = *at >= ' ' && *at <= '~' && byte_code_at(at) < 0 &&
                        !(kind != LISTING_MICRO_ADE && i == 0 && is_digit(*at));
        if (is_plain)
            buffer_append_byte(text, *at);
        else
            byte_code_append(text, *at);
        has_code |= !is_plain;
    }
    buffer_append_byte(text, '\n');
    return has_code;
}

size_t editor_print(const Listing *listing, Buffer *text)
{
    size_t coded = 0;
    bool is_numbered = needs_numbers(listing);
    for (const ListingLine *line = listing->lines.items; line < LIST_END(listing->lines); line++)
        coded += print_line(listing->kind, line, is_numbered, text);
    /* Text that only looks like the printed form must keep its blanks when it is read again. */
    const char *blank = layout_of(text_lines_of("", text)).loose_label;
    if (!blank || listing->kind != LISTING_RAE)
        return coded;
    Buffer marked = {0};
    buffer_append(&marked, text->bytes, blank - (const char *)text->bytes);
    byte_code_append(&marked, ' ');
    buffer_printf(&marked, "%s", blank + 1);
    buffer_free(text);
    *text = marked;
    return coded + 1;
}
