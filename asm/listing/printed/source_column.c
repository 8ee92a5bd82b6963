/* What is added is spelt as the listing's own dialect would have it. */
#include "asm/listing/printed/read.h"

static const struct {
    const char *origin, *equals;
} SPELLINGS[DIALECT_COUNT] = {
    [DIALECT_MOS] = {"        *=", "="},        [DIALECT_MTU] = {"        .=", "="},
    [DIALECT_ADE] = {"        ORG ", "*"},      [DIALECT_RAE] = {"0000    .BA ", ".DE"},
    [DIALECT_CA65] = {"        .org ", "="},    [DIALECT_TASS] = {"        *=", "="},
    [DIALECT_TASM] = {"        .ORG ", ".EQU"},
};

const char *source_column_origin(const Dialect *dialect)
{
    return SPELLINGS[dialect->id].origin;
}

/* The line, from 1, whose printed address is the first origin; or 0 if the source gives one. */
static uint32_t find_first_run(const Printed *printed, const Assembly *assembly)
{
    const Context *context = &assembly->context;
    for (const Line *line = context->lines.items; line < LIST_END(context->lines); line++) {
        if (line->kind == LINE_ORIGIN)
            break;
        const PrintedLine *own = line->location.frame->from.frame
                                     ? NULL
                                     : &printed->lines.items[line->location.line - 1];
        if (own && printed_may_be_first_origin(&printed->source, own))
            return line->shown.term || own->address == context->dialect->first_address
                       ? 0
                       : line->location.line;
    }
    return 0;
}

void source_column_write(const Printed *printed, const Assembly *assembly, bool keeps_lines,
                         Buffer *text)
{
    DialectId dialect = assembly->context.dialect->id;
    const char *line = (const char *)printed->source.content.bytes;
    uint32_t first_run = find_first_run(printed, assembly);
    buffer_append(text, "", 0);
    for (const Predefinition *each = printed->supplied.items; each < LIST_END(printed->supplied);
         each++)
        buffer_printf(text, "%-7.*s %s $%04X\n", WORD_TEXT(each->word), SPELLINGS[dialect].equals,
                      each->number);
    for (size_t i = 0; i < printed->lines.count; i++, line = next_line(line)) {
        const PrintedLine *each = &printed->lines.items[i];
        if (each->starts_run || i + 1 == first_run)
            buffer_printf(text, "%s$%04X\n", SPELLINGS[dialect].origin, (unsigned)each->address);
        if (each->is_kept || keeps_lines)
            buffer_append(text, line, next_line(line) - line);
    }
}
