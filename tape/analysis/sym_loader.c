/* The monitor polls the tape input. On each change it reads and restarts a timer that counts down
 * from FF every 8 microseconds, adds HSBDRY to the reading, and calls the interval short if that
 * carries. In the search for sync a 1 bit needs two short intervals; within a byte only the first
 * is judged.
 *
 * The model keeps the processor's time as well as its logic, because polling blurs each edge by up
 * to 12 microseconds, which is a step and a half of HSBDRY, and because a glitch that comes while
 * the monitor is busy goes unseen. Times are cycles of the 1 MHz clock. */
#include "tape/analysis/sym_loader.h"

#include <math.h>

enum { HSBDRY_VALUES = 256, SYNS_TO_CONFIRM = 10 };

enum {
    FIRST_POLL = 507, /* after the command is given */
    POLL_LOOP = 12,
    TIMER_SPAN = 0xFF * SYM_HSBDRY_UNIT,
    TIMER_RESTART = 4, /* after it is read */

    /* From seeing a change to the next poll. */
    BUSY_AFTER_SEARCH_HALF = 38,
    BUSY_AFTER_SEARCH_ONE = 77,
    BUSY_AFTER_SEARCH_ZERO = 85,
    BUSY_AFTER_HALF = 43,
    BUSY_AFTER_ONE = 53,
    BUSY_AFTER_ZERO = 54,
    SAVED_BY_FIRST_SYN = 5,
    BUSY_AFTER_BAD_START = 50,

    /* And more after a byte, by the path that it takes through the monitor. */
    WORK_CONFIRMING = 38,
    WORK_CONFIRMED = 53,
    WORK_UNCONFIRMED = 40,
    WORK_LEADER = 40,
    WORK_LOST_LEADER = 96,
    WORK_START_MARK = 46,
    WORK_DATA = 84,
    WORK_SUM_CARRY = 5,
    WORK_END_LOW_BYTE = 8,
    WORK_NEW_PAGE = 7,
    WORK_END_MARK = 58,
    WORK_SUM = 37,
};

enum { HEADER_SIZE = 5, START_BIT = -1 };

static const int WORK_HEADER[HEADER_SIZE] = {56, 63, 68, 64, 51};

typedef enum {
    STAGE_SEARCH,
    STAGE_CONFIRM,
    STAGE_LEADER,
    STAGE_HEADER, /* the ID and four address bytes */
    STAGE_DATA,
    STAGE_SUM,
    STAGE_STOPPED,
} Stage;

typedef struct {
    int hsbdry;
    Stage stage;
    LoadResult result;

    bool level; /* as last seen */
    int64_t next_poll, last_change;

    int bit; /* the next in its byte, or START_BIT */
    bool in_one;
    uint8_t character;

    int count; /* of bytes in this stage */
    uint8_t header[HEADER_SIZE];
    uint16_t address, end, sum;
    size_t matches; /* data bytes that are the record's */
} Loader;

struct SymTrial {
    Image *expected; /* NULL where the record's bytes are not known */
    size_t expected_size;
    double deadline;

    bool level;
    int64_t level_since;
    Loader loaders[HSBDRY_VALUES];
};

SymTrial *sym_trial_new(const Record *record, double deadline)
{
    SymTrial *trial = alloc_zeroed(1, sizeof *trial);
    if (record_is_sound(record)) {
        trial->expected = image_new();
        record_to_image(record, trial->expected);
        trial->expected_size = record_size(record);
    }
    trial->deadline = deadline;
    for (int value = 0; value < HSBDRY_VALUES; value++)
        trial->loaders[value] =
            (Loader){.hsbdry = value, .result = LOAD_NO_SYNC, .next_poll = FIRST_POLL};
    return trial;
}

void sym_trial_free(SymTrial *trial)
{
    free(trial->expected);
    free(trial);
}

static void enter(Loader *loader, Stage stage)
{
    loader->stage = stage;
    loader->count = 0;
    loader->bit = START_BIT;
}

static void stop(Loader *loader, LoadResult result)
{
    loader->stage = STAGE_STOPPED;
    loader->result = result;
}

/* Each take_ function returns the cycles that the monitor spends. */
static int take_confirming_byte(Loader *loader, uint8_t byte)
{
    if (byte != MARK_SYN) {
        enter(loader, STAGE_SEARCH);
        return WORK_UNCONFIRMED;
    }
    if (++loader->count < SYNS_TO_CONFIRM)
        return WORK_CONFIRMING;
    enter(loader, STAGE_LEADER);
    return WORK_CONFIRMED;
}

static int take_leader_byte(Loader *loader, uint8_t byte)
{
    if (byte == MARK_SYN)
        return WORK_LEADER;
    if (byte != MARK_START) {
        enter(loader, STAGE_SEARCH);
        return WORK_LOST_LEADER;
    }
    enter(loader, STAGE_HEADER);
    loader->result = LOAD_UNFINISHED;
    return WORK_START_MARK;
}

static int add_to_sum(Loader *loader, uint8_t byte)
{
    bool carries = (loader->sum & 0xFF) + byte > 0xFF;
    loader->sum += byte;
    return carries ? WORK_SUM_CARRY : 0;
}

static int take_header_byte(Loader *loader, uint8_t byte)
{
    const uint8_t *header = loader->header;
    int work = WORK_HEADER[loader->count] + (loader->count ? add_to_sum(loader, byte) : 0);
    loader->header[loader->count++] = byte;
    if (loader->count == HEADER_SIZE) {
        loader->address = header[1] | header[2] << 8;
        loader->end = header[3] | header[4] << 8;
        enter(loader, STAGE_DATA);
    }
    return work;
}

static int take_data_byte(const SymTrial *trial, Loader *loader, uint8_t byte)
{
    const Image *expected = trial->expected;
    uint16_t address = loader->address++;
    if (address == loader->end) {
        if (byte == MARK_END)
            enter(loader, STAGE_SUM);
        else
            stop(loader, LOAD_NO_END_MARK);
        return WORK_END_MARK;
    }
    loader->matches += expected && expected->defined[address] && expected->bytes[address] == byte;
    return WORK_DATA + add_to_sum(loader, byte) +
           ((address & 0xFF) == (loader->end & 0xFF) ? WORK_END_LOW_BYTE : 0) +
           ((address & 0xFF) == 0xFF ? WORK_NEW_PAGE : 0);
}

static int take_sum_byte(const SymTrial *trial, Loader *loader, uint8_t byte)
{
    if (byte != (loader->sum >> 8 * loader->count & 0xFF))
        stop(loader, LOAD_BAD_SUM);
    else if (++loader->count == 2)
        stop(loader, loader->matches == trial->expected_size ? LOAD_DONE : LOAD_OTHER_BYTES);
    return WORK_SUM;
}

static int take_byte(const SymTrial *trial, Loader *loader, uint8_t byte)
{
    loader->bit = START_BIT;
    switch (loader->stage) {
    case STAGE_CONFIRM: return take_confirming_byte(loader, byte);
    case STAGE_LEADER: return take_leader_byte(loader, byte);
    case STAGE_HEADER: return take_header_byte(loader, byte);
    case STAGE_DATA: return take_data_byte(trial, loader, byte);
    default: return take_sum_byte(trial, loader, byte);
    }
}

static void shift_in(Loader *loader, bool bit)
{
    loader->character = loader->character >> 1 | bit << 7;
    loader->in_one = false;
}

static int take_search_interval(Loader *loader, bool is_short)
{
    bool was_one = loader->in_one;
    if (is_short && !was_one) {
        loader->in_one = true;
        return BUSY_AFTER_SEARCH_HALF;
    }
    shift_in(loader, is_short);
    int busy = was_one ? BUSY_AFTER_SEARCH_ONE : BUSY_AFTER_SEARCH_ZERO;
    if (loader->character != MARK_SYN)
        return busy;
    enter(loader, STAGE_CONFIRM);
    return busy - SAVED_BY_FIRST_SYN;
}

static int take_interval(const SymTrial *trial, Loader *loader, int64_t interval)
{
    /* Once it has run out, the timer counts every microsecond. */
    int64_t left = TIMER_SPAN - (interval - TIMER_RESTART);
    unsigned judged = (uint8_t)(left < 0 ? left : left / SYM_HSBDRY_UNIT) + loader->hsbdry;
    bool is_short = judged > 0xFF;

    if (loader->stage == STAGE_SEARCH)
        return take_search_interval(loader, is_short);
    if (loader->bit == START_BIT && !is_short) {
        loader->bit = 0;
        return BUSY_AFTER_HALF;
    }
    /* Before the start mark, a short start bit is no error: the sum is taken for the byte. */
    if (loader->bit == START_BIT && loader->stage < STAGE_HEADER)
        return BUSY_AFTER_BAD_START + take_byte(trial, loader, judged & 0xFF);
    if (loader->bit == START_BIT) {
        stop(loader, LOAD_FRAMING_ERROR);
        return 0;
    }
    if (is_short && !loader->in_one) {
        loader->in_one = true;
        return BUSY_AFTER_HALF;
    }
    int busy = loader->in_one ? BUSY_AFTER_ONE : BUSY_AFTER_ZERO;
    shift_in(loader, loader->in_one);
    return busy + (++loader->bit == 8 ? take_byte(trial, loader, loader->character) : 0);
}

/* The input holds `level` from one time until another. */
static void watch(const SymTrial *trial, Loader *loader, bool level, int64_t from, int64_t until)
{
    if (level == loader->level)
        return;
    if (loader->next_poll < from)
        loader->next_poll += (from - loader->next_poll + POLL_LOOP - 1) / POLL_LOOP * POLL_LOOP;
    if (loader->next_poll >= until)
        return;
    int64_t interval = loader->next_poll - loader->last_change;
    loader->last_change = loader->next_poll;
    loader->level = level;
    int busy = take_interval(trial, loader, interval);
    loader->next_poll += busy;
}

void sym_trial_feed(SymTrial *trial, const double *edges, size_t count)
{
    if (count == 0)
        return;
    for (Loader *loader = trial->loaders; loader < trial->loaders + HSBDRY_VALUES; loader++) {
        if (loader->stage < STAGE_HEADER && edges[0] > trial->deadline)
            stop(loader, LOAD_NO_SYNC);
        int64_t from = trial->level_since;
        for (size_t i = 0; i < count && loader->stage != STAGE_STOPPED; i++) {
            int64_t until = (int64_t)edges[i] + 1;
            watch(trial, loader, trial->level ^ (i & 1), from, until);
            from = until;
        }
    }
    trial->level ^= count & 1;
    trial->level_since = (int64_t)edges[count - 1] + 1;
}

LoadResult sym_trial_result(const SymTrial *trial, int hsbdry)
{
    return trial->loaders[hsbdry].result;
}

HsbdryRange sym_trial_range(const SymTrial *trial)
{
    HsbdryRange range = {0};
    int run = 0, longest_run = 0;
    for (int value = 0; value < HSBDRY_VALUES; value++) {
        run = sym_trial_result(trial, value) == LOAD_DONE ? run + 1 : 0;
        if (run == 0)
            continue;
        if (!range.exists)
            range = (HsbdryRange){.exists = true, .minimum = value};
        range.maximum = value;
        if (run > longest_run) {
            longest_run = run;
            range.best = value - (run - 1) / 2;
        }
    }
    return range;
}

HsbdryRange sym_ideal_range(Timing timing)
{
    Segment every_value = {0};
    for (int byte = 0; byte <= 0xFF; byte++)
        buffer_append_byte(&every_value.data, byte);
    Record record = {.format = FORMAT_SYM, .id = 1, .segments = {&every_value, 1, 1}};
    HalfCycles halves = {0};
    modulate_record(&record, timing, half_cycles_collector(&halves));

    double *edges = alloc_zeroed(halves.count, sizeof *edges), time = 0;
    for (size_t i = 0; i < halves.count; i++)
        edges[i] = time += halves.items[i];
    SymTrial *trial = sym_trial_new(&record, INFINITY);
    sym_trial_feed(trial, edges, halves.count);
    HsbdryRange range = sym_trial_range(trial);

    sym_trial_free(trial);
    free(edges);
    free(halves.items);
    buffer_free(&every_value.data);
    return range;
}

const char *load_result_text(LoadResult result)
{
    static const char *const texts[] = {
        [LOAD_DONE] = "the monitor loads it",
        [LOAD_OTHER_BYTES] = "the monitor loads wrong bytes and reports no error",
        [LOAD_NO_SYNC] = "the monitor never gets in sync",
        [LOAD_UNFINISHED] = "the monitor is still waiting when the record ends",
        [LOAD_FRAMING_ERROR] = "the monitor stops with Er FF (framing)",
        [LOAD_NO_END_MARK] = "the monitor stops with Er 2F (no end mark)",
        [LOAD_BAD_SUM] = "the monitor stops with Er CC (bad sum)",
    };
    return texts[result];
}
