#include "asm/core/context.h"

void line_error(Context *context, Span span, const char *format, ...)
{
    WITH_ARGUMENTS(error_vat(&context->messages, line_location(context, span), format, arguments));
    context->line.has_failed = true;
}

void line_reads_differently(Context *context, Span span, const char *reason)
{
    if (context->clues.reason)
        return;
    context->clues.difference = line_location(context, span);
    context->clues.reason = reason;
}

void doubt_rule(Context *context, Warning warning, Location location, const char *format, ...)
{
    bool is_settled = context->settings->dialect || location.frame->source->printed;
    size_t errors = context->messages.promoted_count;
    WITH_ARGUMENTS(warn_vat(&context->messages, warning, !is_settled, location, format, arguments));
    context->has_doubted_rule |= !is_settled && context->messages.promoted_count > errors;
}

void line_lacks(Context *context, Span span, const char *what, const ForeignAssembler *assembler)
{
    if (!context->lack.assembler)
        context->lack = (Lack){assembler ? assembler : foreign_of_dialect(context->dialect), what,
                               line_location(context, span)};
    context->messages.error_count++;
    context->line.has_failed = context->is_stopped = true;
}

void context_report_lack(Context *context)
{
    const Lack *lack = &context->lack;
    messages_clear(&context->messages);
    context->clues.refusal_count = 0;
    char *advice = foreign_advice(lack->assembler);
    error_at(&context->messages, lack->location, "%s %.*s belongs to %s, and ksa-as lacks it; %s",
             lack->what, WORD_TEXT(location_word(lack->location)), lack->assembler->title, advice);
    free(advice);
}

void exceed_limit(Context *context, int limit, const char *what)
{
    if (!context->is_stopped)
        line_error(context, context->line.operation, "this passes the limit of %d %s", limit, what);
    context->is_stopped = true;
}

void context_free(Context *context)
{
    free(context->lines.items);
    messages_free(&context->messages);
    arena_free(&context->arena);
}
