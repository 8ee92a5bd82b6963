/* The reading that checks a listing lets its counter follow the printed addresses. So when only
 * the source is to be trusted, the bytes come from a second reading that is left to itself. */
#include "asm/job.h"

#include "asm/core/placement.h"
#include "asm/listing/audit.h"
#include "asm/listing/printed/check.h"
#include "asm/listing/printed/source_column.h"
#include "asm/listing/printed/trust.h"
#include "asm/parse/detect.h"
#include "lib/base/input.h"

#include <stdlib.h>
#include <string.h>

enum { SUSPICIOUS_REFUSALS = 3, MANY_ERRORS = 10 };

static bool print_messages(Context *context)
{
    messages_print(&context->messages);
    if (context->has_doubted_rule && context->messages.error_count == 0)
        report_note("if the source is meant just as it stands, --dialect %s reads it by %s's rules",
                    context->dialect->option, context->dialect->title);
    if (!context->settings->dialect && !context->clues.has_marks &&
        context->clues.refusal_count >= SUSPICIOUS_REFUSALS)
        report_note("this was read as %s source; if it is not, give --dialect",
                    context->dialect->title);
    return !messages_have_errors(&context->messages);
}

static bool trust_source(Job *job, const AsmSettings *settings, Sources *sources)
{
    messages_forgive(&job->assembly->context.messages, true);
    trust_check_source(job->assembly);
    if (!print_messages(&job->assembly->context))
        return false;
    const Dialect *dialect = job->assembly->context.dialect;
    job->unchecked = (Source){job->printed->source.path, .is_text = true, .is_readable = true};
    source_column_write(job->printed, job->assembly, true, &job->unchecked.content);
    assembly_free(job->assembly);
    job->assembly = assemble(&(Task){settings, sources, &job->unchecked, NULL}, dialect, false);
    return !messages_have_errors(&job->assembly->context.messages) ||
           print_messages(&job->assembly->context);
}

/* With the dialect that its layout shows, and the names that were supplied. */
static void check_listing(Job *job, const AsmSettings *settings, Sources *sources)
{
    const Printed *printed = job->printed;
    Task task = {&job->settings, sources, &printed->source, &listing_checker};
    assembly_free(job->assembly);
    free(job->settings.predefinitions.items);
    job->settings = *settings;
    job->settings.dialect = settings->dialect ? settings->dialect : printed->dialect;
    memset(&job->settings.predefinitions, 0, sizeof job->settings.predefinitions);
    for (size_t i = 0; i < settings->predefinitions.count; i++)
        LIST_ADD(job->settings.predefinitions, settings->predefinitions.items[i]);
    for (size_t i = 0; i < printed->supplied.count; i++)
        LIST_ADD(job->settings.predefinitions, printed->supplied.items[i]);
    job->assembly = assemble_any_dialect(&task);
    job->source_column.size = 0;
    source_column_write(printed, job->assembly, false, &job->source_column);
}

static bool settle_listing(Job *job, const AsmSettings *settings, Sources *sources)
{
    Context *context = &job->assembly->context;
    Messages *messages = &context->messages;
    if (context->is_stopped || !messages_have_errors(messages))
        return print_messages(context);
    if (settings->trust == TRUST_SOURCE)
        return trust_source(job, settings, sources);
    if (settings->trust == TRUST_BYTES) {
        messages_forgive(messages, false);
        trust_printed_bytes(job->assembly);
        placement_check_overlaps(job->assembly);
    }
    bool is_fit = print_messages(context);
    if (settings->trust == TRUST_NEITHER)
        report_note("mend the listing, or say which column is right: --trust %s",
                    messages->error_count > messages->disagreement_count
                        ? "bytes"
                        : "source or --trust bytes");
    return is_fit;
}

bool job_run(Job *job, const AsmSettings *settings, Sources *sources, const Source *file)
{
    if (strspn((const char *)file->content.bytes, " \t\n") == file->content.size) {
        report_at(SEVERITY_ERROR, input_name(file->path), 0, 0, "this file is empty");
        return false;
    }
    if (settings->read_as != READ_AS_SOURCE)
        job->printed = printed_read(file, settings->read_as == READ_AS_LISTING);
    if (job->printed)
        check_listing(job, settings, sources);
    else
        job->assembly = assemble_any_dialect(&(Task){settings, sources, file, NULL});
    Context *context = &job->assembly->context;
    bool has_many_errors = context->messages.error_count >= MANY_ERRORS || context->is_stopped;
    bool may_be_manual = has_many_errors && settings->read_as != READ_AS_SOURCE;
    bool may_be_forgiven = job->printed && settings->trust != TRUST_NEITHER;
    if (may_be_manual && !may_be_forgiven && audit_is_manual(file, settings->cpu))
        return false;
    if (!job->printed)
        return print_messages(context);

    if (audit_supply_names(job->printed, job->assembly))
        check_listing(job, settings, sources);
    bool is_whole = job->assembly->context.is_stopped || audit_rows(job->printed, job->assembly);
    bool is_fit = settle_listing(job, settings, sources);
    if (!is_fit && may_be_manual && may_be_forgiven && audit_is_manual(file, settings->cpu))
        return false;
    if (!is_whole || (!is_fit && has_many_errors))
        report_note("--best-guess IMAGE recovers what it can from a damaged scan");
    return is_fit && is_whole;
}

void job_free(Job *job)
{
    assembly_free(job->assembly);
    printed_free(job->printed);
    free(job->settings.predefinitions.items);
    buffer_free(&job->source_column);
    buffer_free(&job->unchecked.content);
}
