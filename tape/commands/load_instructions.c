/* A loader stops after one record, so each record has its keys and the time at which it begins.
 * Keys are named as they are printed on the machine, in brackets. The records are sorted by what
 * loads them, a monitor, a BASIC or an editor, and each of those gets its own sheet. */
#include "tape/commands/load_instructions.h"

#include "lib/cassette/model/describe.h"
#include "tape/content/basic_record.h"
#include "tape/content/content.h"
#include "tape/content/editor_record.h"

#include <math.h>
#include <string.h>

/* RAE's text may reach this far at first. Its label file follows, and then a buffer. */
enum { RAE_TEXT_LIMIT = 0x0BFC, RAE_SLACK = 4, RAE_LABEL_PAGES = 3, PAGE = 0x100 };

/* What goes before and after the address of a program, to start it. */
static const struct {
    const char *panel[2], *terminal[2];
} RUN_KEYS[MONITOR_NONE] = {
    [MONITOR_KIM] = {{"[AD] ", " [GO]"}, {"", " [SPACE] G"}},
    [MONITOR_SYM] = {{"[GO] ", " [CR]"}, {"G", " [RETURN]"}},
    [MONITOR_AIM] = {{"* ", " [RETURN] G [RETURN]"}, {"* ", " [RETURN] G [RETURN]"}},
};

ShortText terminal_run_keys(const Description *machine, const char *address)
{
    const char *const *keys = RUN_KEYS[monitor_of(machine)].terminal;
    return short_text("%s%s%s", keys[0], address, keys[1]);
}

static void print_run_keys(const KeySheet *sheet, const char *address)
{
    const char *const *keys = RUN_KEYS[monitor_of(sheet->machine)].panel;
    fprintf(sheet->stream, "  To run a program that starts at %s: %s%s%s\n", address, keys[0],
            address, keys[1]);
    if (monitor_of(sheet->machine) == MONITOR_SYM)
        fprintf(sheet->stream, "      (at a terminal: %s)\n",
                terminal_run_keys(sheet->machine, address).text);
}

/* Many programs start neither at 0200 nor at their first byte, so no address is offered. */
static void print_starts(const KeySheet *sheet)
{
    for (size_t i = 0; i < sheet->entries->count; i++)
        print_run_keys(sheet, short_text("%04X", (unsigned)sheet->entries->items[i]).text);
    if (sheet->entries->count > 0)
        return;
    print_run_keys(sheet, "xxxx");
    fputs("  Its file does not say what xxxx is: see the program's instructions.\n"
          "  To have it filled in, give --entry, or end the source with .END START.\n",
          sheet->stream);
}

/* The time is rounded down, into the silence before the record. */
static void print_cue(const KeySheet *sheet, const Record *record)
{
    if (sheet->is_one_load)
        fputs("  Press these keys, then play the sound:\n", sheet->stream);
    else
        fprintf(sheet->stream,
                "  Press these keys, play from %s, and pause when that part has loaded:\n",
                clock_label(floor(record->start_time), 0).text);
}

/* Asked for ID FF, the KIM-1 and SYM-1 want an address too. Asked for 00, they take the next. */
static unsigned id_to_ask_for(const Record *record)
{
    return record->id == 0xFF ? 0 : record->id;
}

static void print_kim(const KeySheet *sheet)
{
    fputs("  Press [RS]. Connect the player to AUDIO IN.\n", sheet->stream);
    for (size_t i = 0; i < sheet->records->count; i++) {
        print_cue(sheet, &sheet->records->items[i]);
        fprintf(
            sheet->stream, "    [AD] %04X [DA] 00  [AD] %04X [DA] %02X  [AD] %04X [GO]\n",
            monitor_address(sheet->machine, "flags"), monitor_address(sheet->machine, "tape_id"),
            id_to_ask_for(&sheet->records->items[i]), monitor_address(sheet->machine, "tape_load"));
    }
    fputs("  The display stays dark, then shows 0000 when loaded, or FFFF for an error.\n",
          sheet->stream);
    print_starts(sheet);
}

static void print_sym(const KeySheet *sheet)
{
    bool high_speed = sheet->records->items[0].format == FORMAT_SYM;
    unsigned cell = monitor_address(sheet->machine, "hsbdry");
    fputs("  Press [RST] [CR]. Connect the player to AUDIO IN.\n", sheet->stream);
    if (sheet->hsbdry != SYM_DEFAULT_HSBDRY)
        fprintf(sheet->stream,
                "  Set HSBDRY, again after any reset: [MEM] %04X [CR] %02X [CR]\n"
                "      (at a terminal: M%04X [RETURN] %02X [RETURN])\n",
                cell, (unsigned)sheet->hsbdry, cell, (unsigned)sheet->hsbdry);
    /* The monitor prints the blank after a command, and takes one that is typed for an error. */
    for (size_t i = 0; i < sheet->records->count; i++) {
        print_cue(sheet, &sheet->records->items[i]);
        unsigned id = id_to_ask_for(&sheet->records->items[i]);
        fprintf(sheet->stream, "    %s %02X [CR]      (at a terminal: L%d%02X [RETURN])\n",
                high_speed ? "[LD 2]" : "[SHIFT] [LD 1]", id, high_speed ? 2 : 1, id);
    }
    fputs("  The display shows S until it hears the leader, then a dot when loaded,\n"
          "  or Er and a code for an error.\n",
          sheet->stream);
    print_starts(sheet);
}

static void print_aim_start(const KeySheet *sheet)
{
    bool own_format = sheet->records->items[0].format == FORMAT_AIM;
    fputs("  Press [RESET]. Connect the player to AUDIO IN.\n", sheet->stream);
    fprintf(sheet->stream, "  %s: M %04X [RETURN] / %s [RETURN]\n",
            own_format ? "If TSPEED was changed for KIM tapes, set it back"
                       : "Set TSPEED for KIM tapes",
            monitor_address(sheet->machine, "tspeed"), own_format ? "C7" : "5A");
}

static void print_aim_commands(const KeySheet *sheet, const char *command)
{
    for (const Record *file = sheet->records->items; file < LIST_END(*sheet->records); file++) {
        print_cue(sheet, file);
        /* The monitor moves on by itself after a name's fifth character. */
        bool full = strlen(file->name) == AIM_NAME_LENGTH;
        fprintf(sheet->stream, "    %s  (IN=) %c  (F=) %s%s  (T=) 1 [RETURN]\n", command,
                file->format == FORMAT_AIM ? 'T' : 'K', record_id_label(file).text,
                full ? "" : " [RETURN]");
    }
    fputs("  The AIM shows what is in round brackets; type the rest, without blanks.\n",
          sheet->stream);
}

static void print_aim(const KeySheet *sheet)
{
    print_aim_start(sheet);
    print_aim_commands(sheet, "L");
    fputs("  The prompt < comes back when loaded; ERROR shows a failure.\n", sheet->stream);
    print_starts(sheet);
}

static void print_aim_editor(const KeySheet *sheet)
{
    print_aim_start(sheet);
    print_aim_commands(sheet, "E  (FROM=) [RETURN]  (TO=) [RETURN]");
    fputs("  The editor shows END when it has the text.\n", sheet->stream);
}

static void print_memory_needed(const KeySheet *sheet)
{
    size_t most = 0;
    for (size_t i = 0; i < sheet->records->count; i++) {
        Listing listing = content_find(&sheet->records->items[i]);
        Buffer memory = {0};
        basic_store(&listing, listing.origin, &memory);
        most = memory.size > most ? memory.size : most;
        buffer_free(&memory);
        listing_free(&listing);
    }
    fprintf(sheet->stream, "  BASIC must show %zu BYTES FREE, and more for the variables.\n", most);
}

static void print_kim_basic(const KeySheet *sheet)
{
    fputs("  Start BASIC. Connect the player to AUDIO IN.\n", sheet->stream);
    print_memory_needed(sheet);
    fputs("  LOAD takes whichever record it hears first.\n", sheet->stream);
    for (const Record *each = sheet->records->items; each < LIST_END(*sheet->records); each++) {
        print_cue(sheet, each);
        fputs("    LOAD [RETURN]\n", sheet->stream);
    }
    fputs("  The monitor shows KIM and 0000 when loaded, or FFFF for an error.\n"
          "  To go back to BASIC, which answers LOADED: 0000 [SPACE] G\n",
          sheet->stream);
}

static void print_sym_terminal_start(const KeySheet *sheet)
{
    fputs("  Connect the player to AUDIO IN. Type these at a terminal, without blanks.\n",
          sheet->stream);
    if (sheet->hsbdry != SYM_DEFAULT_HSBDRY)
        fprintf(sheet->stream,
                "  Set HSBDRY, again after any reset: M%04X [RETURN] %02X [RETURN]\n",
                monitor_address(sheet->machine, "hsbdry"), (unsigned)sheet->hsbdry);
}

static void print_sym_basic(const KeySheet *sheet)
{
    print_sym_terminal_start(sheet);
    fputs("  Start BASIC: J0 [RETURN]  (MEMORY SIZE?) [RETURN]  (WIDTH?) [RETURN]\n",
          sheet->stream);
    print_memory_needed(sheet);
    for (const Record *each = sheet->records->items; each < LIST_END(*sheet->records); each++) {
        print_cue(sheet, each);
        fprintf(sheet->stream, "    LOAD %c [RETURN]\n", each->id);
    }
    fputs("  BASIC answers LOADED, or BAD LOAD for an error.\n", sheet->stream);
}

static void print_aim_basic(const KeySheet *sheet)
{
    print_aim_start(sheet);
    fputs("  Start BASIC: 5  (MEMORY SIZE?) [RETURN]  (WIDTH?) [RETURN]\n", sheet->stream);
    print_memory_needed(sheet);
    fputs("  The tape does not wait: turn the printer off, and run any terminal at 1200 baud.\n"
          "  LOAD adds to the program in memory, which NEW clears.\n",
          sheet->stream);
    print_aim_commands(sheet, "LOAD [RETURN]");
    fputs("  BASIC shows each line as it comes; ERROR shows a failure.\n", sheet->stream);
}

static void print_rae_limits(const KeySheet *sheet)
{
    uint32_t end = 0;
    RaeHeader header;
    for (size_t i = 0; i < sheet->records->count; i++)
        if (rae_header_find(&sheet->records->items[i], &header) &&
            RAE_TEXT_START + header.text.size > end)
            end = RAE_TEXT_START + header.text.size;
    if (end < RAE_TEXT_LIMIT)
        return;
    unsigned labels = (end + RAE_SLACK + PAGE) / PAGE * PAGE;
    unsigned buffer = labels + PAGE * (RAE_LABEL_PAGES + labels / PAGE / 8);
    fprintf(sheet->stream,
            "  Make room, given RAM up to %04X:"
            " SET [SPACE] $%04X [SPACE] $%04X [SPACE] $%04X [SPACE] $%04X [SPACE] $%04X [RETURN]\n",
            buffer + PAGE - 1, (unsigned)RAE_TEXT_START, labels - RAE_SLACK, labels,
            buffer - RAE_SLACK, buffer);
}

static void print_rae(const KeySheet *sheet)
{
    print_sym_terminal_start(sheet);
    fputs("  Start RAE: GB000 [RETURN]\n", sheet->stream);
    print_rae_limits(sheet);
    RaeHeader header;
    for (const Record *each = sheet->records->items; each < LIST_END(*sheet->records); each++)
        if (rae_header_find(each, &header)) {
            print_cue(sheet, each);
            fprintf(sheet->stream, "    GET [SPACE] F%02X [RETURN]\n", header.file);
        }
    fputs("  RAE shows the file's number, size and addresses, and then its prompt >.\n",
          sheet->stream);
}

typedef struct {
    const char *place; /* for the heading */
    void (*print)(const KeySheet *sheet);
} LoadKeys;

static const LoadKeys MONITORS[MONITOR_NONE] = {
    [MONITOR_KIM] = {"", print_kim},
    [MONITOR_SYM] = {"", print_sym},
    [MONITOR_AIM] = {"", print_aim},
};
static const LoadKeys BASICS[MONITOR_NONE] = {
    [MONITOR_KIM] = {" into BASIC", print_kim_basic},
    [MONITOR_SYM] = {" into BASIC", print_sym_basic},
    [MONITOR_AIM] = {" into BASIC", print_aim_basic},
};
static const LoadKeys AIM_EDITOR = {" into the editor", print_aim_editor};
static const LoadKeys RAE = {" into RAE", print_rae};

/* An image of a program loads like its text, if it is as that BASIC would have saved it. */
static bool basic_loads(Monitor monitor, const Record *record)
{
    Listing listing = content_find(record);
    bool loads = listing.kind == content_kind(".bas", monitor) && listing.strays == 0;
    if (loads && monitor == MONITOR_AIM)
        loads = record->is_text;
    else if (loads)
        loads = listing.lines.items[0].place.start == record_extent(record).start;
    if (monitor == MONITOR_SYM)
        loads &= record->format == FORMAT_SYM && record_extent(record).start == SYM_BASIC_START &&
                 sym_basic_takes_id(record->id);
    listing_free(&listing);
    return loads;
}

static const LoadKeys *loader_of(const KeySheet *sheet, size_t index)
{
    const Record *record = &sheet->records->items[index];
    Monitor monitor = monitor_of(sheet->machine);
    RaeHeader header;
    if (rae_header_find(record, &header) || (index > 0 && rae_header_find(record - 1, &header)))
        return &RAE;
    if (basic_loads(monitor, record))
        return &BASICS[monitor];
    return record->is_text ? &AIM_EDITOR : &MONITORS[monitor];
}

void load_instructions_print(const KeySheet *sheet)
{
    size_t count = sheet->records->count;
    const LoadKeys **loaders = alloc_zeroed(count, sizeof(const LoadKeys *));
    /* RAE loads a header and its text in one go. */
    size_t loads = count;
    for (size_t i = 0; i < count; i++) {
        loaders[i] = loader_of(sheet, i);
        loads -= i + 1 < count && rae_header_find(&sheet->records->items[i], &(RaeHeader){0});
    }
    for (size_t first = 0; first < count; first++) {
        const LoadKeys *loader = loaders[first];
        if (!loader)
            continue;
        RecordList borrowed = {0};
        for (size_t i = first; i < count; i++) {
            if (loaders[i] == loader) {
                LIST_ADD(borrowed, sheet->records->items[i]);
                loaders[i] = NULL;
            }
        }
        KeySheet part = *sheet;
        part.records = &borrowed;
        part.is_one_load = loads == 1;
        fprintf(sheet->stream, "To load %s%s on the %s:\n",
                borrowed.count == count ? "it" : "part of it", loader->place,
                sheet->machine->model);
        loader->print(&part);
        free(borrowed.items);
    }
    free(loaders);
}
