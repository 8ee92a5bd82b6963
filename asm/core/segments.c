/* ca65 leaves it to ld65 to say where bytes go, and .ORG only sets the counter. We put the bytes
 * where the counter says, which is what owners pad their sources to achieve, and warn where ld65's
 * file would differ. */
#include "asm/core/sections.h"

static const struct {
    const char *name;
    SectionKind kind;
} segments[] = {
    {"STARTUP", SECTION_CODE}, {"CODE", SECTION_CODE},         {"RODATA", SECTION_DATA},
    {"DATA", SECTION_DATA},    {"BSS", SECTION_UNINITIALISED}, {"ZEROPAGE", SECTION_ZERO_PAGE},
};

static void enter_segment_area(Sections *sections, Span span)
{
    size_t row = sections->segment - SEGMENT_STARTUP;
    Word name = word_of(segments[row].name);
    Area *area = sections_find_area(sections, name);
    sections_enter_area(sections,
                        area ? area : sections_add_area(sections, name, span, segments[row].kind));
}

/* Until its first origin, ca65 source is relocatable. */
void segments_settle_place(Sections *sections)
{
    Context *context = sections->context;
    if (!context->dialect->has_segments)
        return;
    if (sections->unplaced.frame) {
        Location here = context->line.location;
        context->line.location = sections->unplaced;
        line_lacks(context, sections->unplaced.span, "the placing of segment", NULL);
        context->line.location = here;
    } else if (!sections->area && !sections->has_origin) {
        enter_segment_area(sections, context->line.operation);
    }
}

void segments_check_place(Sections *sections)
{
    Context *context = sections->context;
    if (!context->dialect->has_segments || sections->area)
        return;
    Location location = line_location(context, context->line.operation);
    if (sections_only_reserve(sections))
        warn_at(&context->messages, WARNING_PLACEMENT, location,
                "ld65 would leave out this segment's bytes, but they are kept");
    else if (sections->laid_end > 0 && (sections->counter != sections->laid_end ||
                                        sections->segment < sections->laid_segment))
        warn_at(&context->messages, WARNING_PLACEMENT, location,
                "these bytes go at %04X, where their labels are; ld65 would lay its segments end "
                "to end instead",
                (unsigned)sections->counter);
    sections->laid_segment = sections->segment;
}

void segments_check_alignment(Sections *sections, Value boundary)
{
    if (sections->context->dialect->has_segments && !sections->area &&
        (sections->segment != SEGMENT_CODE ||
         (sections->counter - sections->bytes.size) % boundary.number != 0))
        warn_at(&sections->context->messages, WARNING_PLACEMENT,
                line_location(sections->context, span_in(boundary)),
                "this aligns the address; ca65 would count from the start of the segment");
}

/* After an origin the counter runs on from one segment into the next, as it does in ca65. Where any
 * other segment goes is written in ld65's configuration, so it needs an origin of its own. */
void segments_enter(Sections *sections, Span string, Span size)
{
    Context *context = sections->context;
    Span name = string.length > 0 ? string : context->line.operation;
    name = (Span){name.offset + 1, name.length - 1 - (string.length > 0)};
    SourceSegment segment = SEGMENT_STARTUP;
    while (segment < SEGMENT_OTHER &&
           !word_is(line_word(context, name), segments[segment - SEGMENT_STARTUP].name))
        segment++;
    sections->unplaced = segment == SEGMENT_OTHER ? line_location(context, name) : (Location){0};
    bool is_zero_page =
        word_is(line_word(context, size), "ZEROPAGE") || word_is(line_word(context, size), "ZP");
    SegmentEnd *ends = sections->segment_ends - SEGMENT_STARTUP;
    SegmentEnd end = ends[sections->segment] =
        (SegmentEnd){sections->has_origin, sections->counter};
    sections->segment = is_zero_page ? SEGMENT_ZEROPAGE : segment;
    if (context->has_origin_per_segment)
        end = ends[sections->segment];
    sections->has_origin = end.has_origin;
    sections->area = NULL;
    sections_move(sections, end.counter);
    if (!sections->has_origin)
        sections_enter_area(sections, sections_find_area(sections, line_word(context, name)));
}
