/* Undoes what converters add to a page: Markdown's escapes, fences and rules, HTML's tags, and the
 * letters of other alphabets that look like ours. */
#include "asm/listing/scan/tokens.h"

#include <string.h>

/* What any other character beyond ASCII becomes. It looks like nothing. */
enum { BLOT = '^' };

static const struct {
    const char *seen;
    char meant;
} TWINS[] = {
    {"\u0410", 'A'}, {"\u0412", 'B'},  {"\u0421", 'C'}, {"\u0415", 'E'}, {"\u041E", 'O'},
    {"\u0420", 'P'}, {"\u0422", 'T'},  {"\u0425", 'X'}, {"\u0417", '3'}, {"\u0391", 'A'},
    {"\u0392", 'B'}, {"\u0395", 'E'},  {"\u039F", 'O'}, {"\u00D8", '0'}, {"\u00F8", '0'},
    {"\u00E9", '&'}, {"\u00A3", 'E'},  {"\u20AC", 'C'}, {"\u00A2", 'C'}, {"\u00A7", 'S'},
    {"\u00A5", 'Y'}, {"\u00B0", '\''}, {"\u00BB", ','}, {"\u00A9", 'O'}, {"\u00AE", '@'},
};

static const char *append_foreign(Buffer *text, const char *at)
{
    size_t length = 1;
    while ((at[length] & 0xC0) == 0x80)
        length++;
    char meant = BLOT;
    for (size_t i = 0; i < COUNT_OF(TWINS); i++)
        if (strlen(TWINS[i].seen) == length && memcmp(TWINS[i].seen, at, length) == 0)
            meant = TWINS[i].meant;
    buffer_append_byte(text, meant);
    return at + length;
}

static size_t tag_length(const char *at)
{
    size_t length = *at == '<' ? 1 + strspn(at + 1, "/abcdefghijklmnopqrstuvwxyz") : 0;
    return length > 2 && at[length] == '>' ? length + 1 : 0;
}

/* ca65 prints six digits, a mark and the depth of the include. Returns how much that is. */
static size_t append_long_address(Buffer *text, const char *line)
{
    if (strncmp(line, "00", 2) != 0 || strspn(line, "0123456789ABCDEF") != 6 ||
        (line[6] != ' ' && line[6] != 'r') || line[7] != ' ' || !is_digit(line[8]) ||
        !strchr(" +\n", line[9]))
        return 0;
    buffer_printf(text, "  %.4s   ", line[6] == 'r' && line[10] && line[11] == ' ' ? "" : line + 2);
    return strlen("000000r 1");
}

static void append_line(Buffer *text, const char *line)
{
    Word whole = word_to_line_end(line);
    bool is_ruled = whole.length > 1 && line[0] == '|' && word_end(whole)[-1] == '|';
    const char *at = strncmp(line, "```", 3) == 0 ? word_end(whole) : line;
    for (at += append_long_address(text, at); *at != '\n';) {
        size_t tag = tag_length(at);
        if (*at & 0x80) {
            at = append_foreign(text, at);
        } else if (tag > 0 || (*at == '|' && is_ruled)) {
            buffer_append_byte(text, '\t');
            at += tag > 0 ? tag : 1;
        } else {
            at += *at == '\\' && at[1] && strchr("$#*_[]()+-.", at[1]);
            buffer_append_byte(text, *at < ' ' && *at != '\t' ? BLOT : *at);
            at++;
        }
    }
    buffer_append_byte(text, '\n');
}

/* A semicolon starts a word, as it may start a comment, unless it is quoted. */
static int word_length(const char *word)
{
    const char *end = word;
    do
        end += 1 + strcspn(end + 1, " \t\n;");
    while (*end == ';' && end - word > 1 && end[-1] == '\'' && !is_name_character(end[-2]));
    return (int)(end - word);
}

static void split_line(Transcript *transcript, const char *at, uint32_t line)
{
    Token token = {.line = line};
    while (*at != '\n') {
        token.word = (Word){at, is_blank(*at) ? 0 : word_length(at)};
        if (token.word.length > 0)
            LIST_ADD(transcript->tokens, token);
        token.cell += *at == '\t';
        token.column =
            is_blank(*at) ? column_after(token.column, *at) : token.column + token.word.length;
        at += token.word.length > 0 ? token.word.length : 1;
    }
}

void transcript_read(Transcript *transcript, const Buffer *text)
{
    const char *line = (const char *)text->bytes, *end = line + text->size;
    buffer_append(&transcript->text, "", 0);
    for (; line < end; line = next_line(line))
        append_line(&transcript->text, line);
    line = (const char *)transcript->text.bytes;
    for (uint32_t number = 1; *line; line = next_line(line))
        split_line(transcript, line, number++);
    for (size_t i = 0; i < transcript->tokens.count; i++) {
        const Token *token = &transcript->tokens.items[i];
        if (i == 0 || token[-1].line != token->line)
            LIST_ADD(transcript->lines, (Tokens){token, 0});
        LIST_END(transcript->lines)[-1].count++;
    }
}

void transcript_free(Transcript *transcript)
{
    buffer_free(&transcript->text);
    free(transcript->tokens.items);
    free(transcript->lines.items);
}

Word tokens_text(Tokens tokens)
{
    const char *start = tokens.items[0].word.text;
    return (Word){start, (int)(word_end(tokens.items[tokens.count - 1].word) - start)};
}

static bool is_speck(int character)
{
    return character && strchr(".,'\"`~^-_:;=<>*+\\", character);
}

Word word_core(Word word)
{
    while (word.length > 0 && is_speck(*word.text))
        word = (Word){word.text + 1, word.length - 1};
    while (word.length > 0 && is_speck(word_end(word)[-1]))
        word.length--;
    return word;
}
