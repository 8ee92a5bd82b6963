/* An AIM file holds a whole program under one name. In the other formats each unbroken range is a
 * record, and IDs count up from one record to the next. BASIC programs and RAE's sources get the
 * records and IDs that their own SAVE or PUT would write. */
#include "tape/commands/compose.h"

#include "lib/base/file_type.h"
#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "lib/platform/paths.h"
#include "tape/commands/program_file.h"
#include "tape/commands/selection.h"
#include "tape/content/aim_text.h"
#include "tape/content/basic_record.h"
#include "tape/content/content.h"
#include "tape/content/editor_record.h"

#include <ctype.h>
#include <string.h>

/* Asked for 00 or FF, a monitor takes any record. */
enum { FIRST_PLAIN_ID = 0x01, LAST_PLAIN_ID = 0xFE };

typedef struct {
    const TapeSettings *settings;
    const Target *target;
    RecordList *records;
    size_t input, addresses_used;
    int last_id, last_basic_id, last_rae_file; /* from which each kind counts on */
} Composer;

bool compose_names_text(const TapeSettings *settings, const char *path)
{
    return settings->text || (content_extension(path) && settings->input_format == IMAGE_UNKNOWN &&
                              settings->addresses.count == 0);
}

bool tape_needs_assembly(const TapeSettings *settings, const InputFile *file, bool is_for_cassette)
{
    return !settings->text && settings->input_format == IMAGE_UNKNOWN &&
           !(is_for_cassette && content_extension(file->path)) &&
           file_is_source(file->path, &file->content);
}

static bool texts_match(const Buffer *tape, const Buffer *text)
{
    size_t same = 0, line = 1;
    while (same < tape->size && same < text->size && tape->bytes[same] == text->bytes[same])
        line += text->bytes[same++] == '\r';
    bool match = same == tape->size && same == text->size;
    return match || report_error("the tape and the text differ from line %zu", line);
}

static bool matches_editor_text(const Record *record, ProgramFile *input)
{
    Buffer text = {0};
    bool match =
        aim_text_parse(input->name, &input->content, &text) && texts_match(&record->text, &text);
    if (match)
        print_result("The tape matches: %zu bytes, text.\n", text.size);
    buffer_free(&text);
    return match;
}

static bool listings_match(const Listing *tape, const Listing *file, const char *name)
{
    size_t same = listing_common_lines(tape, file);
    if (same < file->lines.count)
        report_error_in(name, file->lines.items[same].from,
                        "the tape and the text differ from this line");
    else if (same < tape->lines.count)
        report_error("the tape goes on past the text, with line %u",
                     tape->lines.items[same].number);
    else if (tape->strays)
        report_error("the tape holds more than the text's lines");
    return same == file->lines.count && same == tape->lines.count && tape->strays == 0;
}

static bool matches_listing(const RecordList *records, ProgramFile *input)
{
    Listing tape = {0}, file = {0};
    bool match = content_find_only(records, &tape) &&
                 program_file_parse_listing(tape.kind, input, &file) &&
                 listings_match(&tape, &file, input->name);
    if (match)
        print_result("The tape matches: %s, %zu line%s.\n", language_of(tape.kind)->title,
                     tape.lines.count, plural(tape.lines.count));
    listing_free(&tape);
    listing_free(&file);
    return match;
}

/* The tape says whether the text is BASIC's or the editor's, whatever the file looks like. */
bool compose_matches_text(const TapeSettings *settings, const RecordList *records)
{
    const Record *text = NULL;
    if (!selection_find_text(records, &text))
        return false;
    if (settings->text && !text)
        return report_error("the tape holds no undamaged text file");
    Listing listing = text ? content_find(text) : (Listing){0};
    bool is_for_editor = text && listing.kind == LISTING_NONE;
    listing_free(&listing);
    ProgramFile input = {settings->programs.items->name,
                         .content = settings->programs.items->content};
    settings->programs.items->content = (Buffer){0};
    bool match =
        is_for_editor ? matches_editor_text(text, &input) : matches_listing(records, &input);
    buffer_free(&input.content);
    return match;
}

bool compose_check_addresses(const TapeSettings *settings, size_t addresses_used)
{
    if (addresses_used < settings->addresses.count)
        report_error("no input can take --address %04X: one that has its own addresses loads at "
                     "those, so leave it out",
                     (unsigned)settings->addresses.items[addresses_used]);
    return addresses_used == settings->addresses.count;
}

static void name_after_file(Record *file, const char *path)
{
    size_t length = 0;
    for (path = path_file_name(path); *path && *path != '.'; path++)
        if (isalnum((unsigned char)*path) && length < AIM_NAME_LENGTH)
            file->name[length++] = toupper((unsigned char)*path);
    if (length == 0)
        memcpy(file->name, "PROG", sizeof "PROG");
}

static void add_record(Composer *composer, Record *record)
{
    record->format = composer->target->format;
    LIST_ADD(*composer->records, *record);
    *record = (Record){0};
}

static void add_aim_file(Composer *composer, Record *file)
{
    const TapeSettings *settings = composer->settings;
    if (composer->input < settings->names.count)
        for (size_t i = 0; settings->names.items[composer->input][i]; i++)
            file->name[i] = toupper((unsigned char)settings->names.items[composer->input][i]);
    else
        name_after_file(file, settings->programs.items[composer->input].path);
    add_record(composer, file);
}

static int id_or(const Composer *composer, int otherwise)
{
    const TapeSettings *settings = composer->settings;
    return composer->input < settings->ids.count ? settings->ids.items[composer->input] : otherwise;
}

static bool add_numbered_records(Composer *composer, const ProgramFile *input, Record *program)
{
    int given = id_or(composer, input->id), id = given == NO_ID ? composer->last_id + 1 : given;
    size_t count = program->segments.count;
    if (id + count - 1 > LAST_PLAIN_ID && !(given != NO_ID && count == 1))
        return report_error(
            "%s needs an ID for each of its %zu ranges, but from %02X they run past FE; "
            "give a lower --id, or join the ranges with --fill",
            input->name, count, (unsigned)id);
    for (size_t i = 0; i < count; i++) {
        const Segment *segment = &program->segments.items[i];
        Record record = {.id = composer->last_id = id++};
        record_add_segment(&record, segment->address, segment->data.bytes, segment->data.size);
        add_record(composer, &record);
    }
    return true;
}

static bool add_sym_basic(Composer *composer, const ProgramFile *input, Record *program)
{
    program->id = composer->last_basic_id = id_or(composer, composer->last_basic_id + 1);
    if (!sym_basic_takes_id(program->id))
        return report_error(
            "SYM BASIC cannot load %s by ID %02X; give --id the code of a capital or a "
            "digit, such as 41 for LOAD A",
            input->name, (unsigned)program->id);
    add_record(composer, program);
    return true;
}

static bool add_rae_file(Composer *composer, const ProgramFile *input, Record *text)
{
    int last = composer->last_rae_file;
    int file = composer->last_rae_file = id_or(composer, last % 16 == 9 ? last + 7 : last + 1);
    if (file / 16 > 9 || file % 16 > 9)
        return report_error("for %s, --id is RAE's file number, from 00 to 99, not %02X",
                            input->name, (unsigned)file);
    Segment segment = {.address = RAE_HEADER_ADDRESS};
    rae_header_store((RaeHeader){file, record_extent(text)}, &segment.data);
    Record header = {.id = text->id = RAE_ID};
    LIST_ADD(header.segments, segment);
    add_record(composer, &header);
    add_record(composer, text);
    return true;
}

static ListingKind choose_kind(const Target *target, const ProgramFile *input)
{
    Monitor monitor = monitor_of(target->machine), needed = monitor;
    ListingKind kind = content_kind(input->extension, monitor);
    for (Monitor other = 0; other < MONITOR_NONE && kind == LISTING_NONE; other++)
        kind = content_kind(input->extension, needed = other);
    if (needed != monitor)
        report_error("%s is %s, which needs --machine %s%s", input->name, language_of(kind)->title,
                     monitor_machine(needed)->name,
                     monitor == MONITOR_AIM ? ", or --text for the AIM 65's editor" : "");
    else if (monitor != MONITOR_KIM && target->format != machine_own_format(target->machine))
        report_error("%s is %s, which loads only from --format %s", input->name,
                     language_of(kind)->title, format_name(machine_own_format(target->machine)));
    else
        return kind;
    return LISTING_NONE;
}

static bool add_listing(Composer *composer, ProgramFile *input, Record *program)
{
    ListingKind kind = choose_kind(composer->target, input);
    if (kind == LISTING_NONE)
        return false;
    const Language *language = language_of(kind);
    int32_t address = language->address ? (int32_t)language->address : NO_ADDRESS;
    if (language->is_movable)
        address = next_address_or(composer->settings, &composer->addresses_used, address);
    if (address == NO_ADDRESS)
        return report_error("%s needs --address: the start of the editor's source buffer",
                            input->name);
    if (!program_file_store_listing(composer->settings, kind, address, input, program))
        return false;
    switch (kind) {
    case LISTING_KIM_BASIC:
        program->id = id_or(composer, KIM_BASIC_ID);
        add_record(composer, program);
        return true;
    case LISTING_SYM_BASIC: return add_sym_basic(composer, input, program);
    case LISTING_AIM_BASIC: add_aim_file(composer, program); return true;
    case LISTING_RAE: return add_rae_file(composer, input, program);
    default: return add_numbered_records(composer, input, program);
    }
}

static bool skip_reserved(const Target *target, const char *name, Record *program)
{
    Image *image = image_new();
    record_to_image(program, image);
    monitor_skip_reserved(target->machine, format_name(target->format), image);
    record_free(program);
    *program = (Record){.id = NO_ID};
    record_add_image(program, image);
    free(image);
    return program->segments.count > 0 || report_error("%s holds no other bytes", name);
}

static bool add_input(Composer *composer, ProgramFile *input, Record *program)
{
    const TapeSettings *settings = composer->settings;
    bool is_aim = composer->target->format == FORMAT_AIM;
    if (input->extension)
        return add_listing(composer, input, program);
    if (!program_file_parse(settings, input, &composer->addresses_used, program)) {
        if (is_aim && !settings->text)
            report_note("if this is text for the AIM 65's editor, give --text");
        return false;
    }
    if (settings->skip_reserved && !program->is_text &&
        !skip_reserved(composer->target, input->name, program))
        return false;
    if (is_aim)
        add_aim_file(composer, program);
    return is_aim || add_numbered_records(composer, input, program);
}

/* RAE asks for a file by the number in its header, and the KIM's BASIC asks for nothing. */
static ShortText asked_as(const RecordList *records, const Record *record)
{
    RaeHeader header;
    ShortText label = {""};
    Listing listing = content_find(record);
    if (rae_header_find(record, &header))
        label = short_text("RAE's file %02X", header.file);
    else if (listing.kind != LISTING_KIM_BASIC &&
             !(record > records->items && rae_header_find(record - 1, &header)))
        label = record_id_label(record);
    listing_free(&listing);
    return label;
}

/* A machine takes the first record that answers, so a later one can only be a spare copy. Of RAE's
 * files, the record after the header is compared too. */
static bool is_spare_copy(const RecordList *records, size_t first, size_t later)
{
    const Record *one = &records->items[first], *other = &records->items[later];
    RaeHeader header;
    return record_digest(one) == record_digest(other) &&
           !(rae_header_find(one, &header) && later + 1 < records->count &&
             record_digest(one + 1) != record_digest(other + 1));
}

static bool can_ask_for(const Target *target, const RecordList *records, const ShortText *labels,
                        size_t index)
{
    const char *label = labels[index].text;
    bool takes_any = monitor_of(target->machine) != MONITOR_AIM &&
                     (strcmp(label, "00") == 0 || strcmp(label, "FF") == 0);
    if (takes_any && !is_spare_copy(records, 0, index))
        return report_error(
            "the %s cannot be asked for ID %s, and would load the first record on the "
            "tape; give an --id from 01 to FE",
            target->machine->model, label);
    for (size_t first = 0; first < index && *label; first++) {
        if (strcmp(labels[first].text, label) == 0 && !is_spare_copy(records, first, index))
            return report_error(
                "%s is on the tape twice, and a machine loads the first that it hears; "
                "repeat %s to give each input its own",
                label, target->format == FORMAT_AIM ? "--name" : "--id");
    }
    return true;
}

static bool can_ask_for_all(const Target *target, const RecordList *records)
{
    ShortText *labels = alloc_zeroed(records->count, sizeof *labels);
    bool can_ask = true;
    for (size_t i = 0; i < records->count && can_ask; i++) {
        labels[i] = asked_as(records, &records->items[i]);
        can_ask = can_ask_for(target, records, labels, i);
    }
    free(labels);
    return can_ask;
}

/* `first` is the input's first record. */
static bool input_loads(const Composer *composer, const ProgramFile *input, size_t first)
{
    const TapeSettings *settings = composer->settings;
    bool loads = true;
    for (size_t i = first; i < composer->records->count; i++)
        loads &= machine_check_record(composer->target->machine, &composer->records->items[i]);
    if (loads)
        return true;
    if (input->extension)
        report_note("%s does not fit there; shorten it, or give it another --address", input->name);
    else if (settings->fill != NOT_GIVEN)
        report_note("--fill joins the ranges of %s; without it, or with --skip-reserved, those "
                    "addresses are left alone",
                    input->name);
    else
        report_note("if %s does not need those bytes, --skip-reserved leaves them out%s",
                    input->name, settings->board ? "" : "; for another machine, give --machine");
    return false;
}

static bool add_entry(const Composer *composer, const ProgramFile *input, AddressList *entries)
{
    const TapeSettings *settings = composer->settings;
    bool is_given = composer->input < settings->entries.count;
    if (is_given && (input->extension || settings->text))
        return report_misuse("--entry is for machine code, and %s is text", input->name);
    int entry = is_given ? settings->entries.items[composer->input] : input->entry;
    for (size_t i = 0; i < entries->count; i++)
        if (entries->items[i] == entry)
            return true;
    if (entry != NO_ADDRESS)
        LIST_ADD(*entries, entry);
    return true;
}

bool compose_tape(const TapeSettings *settings, const Target *target, Tape *tape)
{
    Composer composer = {settings, target, &tape->records, .last_id = FIRST_PLAIN_ID - 1,
                         .last_basic_id = SYM_BASIC_FIRST_ID - 1};
    for (; composer.input < settings->programs.count; composer.input++) {
        Record program = {.id = NO_ID, .is_text = settings->text};
        ProgramFile input = program_file_take(settings, composer.input, composer.addresses_used);
        size_t first = tape->records.count;
        bool added = add_input(&composer, &input, &program) &&
                     input_loads(&composer, &input, first) &&
                     add_entry(&composer, &input, &tape->entries);
        buffer_free(&input.content);
        record_free(&program);
        if (!added)
            return false;
    }
    return compose_check_addresses(settings, composer.addresses_used) &&
           can_ask_for_all(target, &tape->records);
}
