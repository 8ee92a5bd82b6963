/* The evidence is the assembler itself: the source is tried in each dialect, and a wrong one soon
 * gives up. A reading without errors wins if every other such reading gives the same bytes, or if
 * it alone met forms that are its dialect's own. If all fail, the errors shown are those of the
 * reading that got on best.
 *
 * The period dialects come first. A modern one takes over from a reading that is strained; where it
 * only gives other bytes, the user is asked. */
#include "asm/parse/assemble.h"

#include "asm/core/assembly.h"

#include <string.h>

enum { NONE = -1 };

typedef struct {
    Assembly *clean; /* kept only if it had no errors */
    Clues clues;
    Syntax syntax;
    bool is_plausible, met_lack;
    uint64_t faults; /* estimated for the whole file */
} Trial;

/* Micro-ADE can take any line for a comment, and RAE any word for a label. */
static bool is_plausible(const Context *context)
{
    if (context->clues.has_marks)
        return true;
    if (context->dialect->id == DIALECT_ADE)
        return context->clues.stray_count == 0 && context->messages.error_count == 0;
    return context->dialect->id != DIALECT_RAE || context->first_frame->indentation.is_numbered;
}

static Trial try_dialect(const Task *task, DialectId id, Reading reading)
{
    Assembly *assembly = assemble_as(task, dialects[id], reading);
    const Context *context = &assembly->context;
    Trial trial = {.clues = context->clues,
                   .syntax = context->dialect->syntax,
                   .is_plausible = is_plausible(context),
                   .met_lack = context->lack.assembler,
                   .faults = context->messages.error_count + context->clues.stray_count};
    /* These take nearly any lone word for a label, so a misspelt opcode must count. */
    if (trial.syntax == SYNTAX_MODERN)
        trial.faults += context->messages.promoted_count;
    if (assembly->given_up_at) {
        const char *text = (const char *)task->source->content.bytes;
        trial.faults = trial.faults * task->source->content.size / (assembly->given_up_at - text);
    }
    if (trial.is_plausible && context->messages.error_count == 0 && !context->is_stopped)
        trial.clean = assembly;
    else
        assembly_free(assembly);
    return trial;
}

static Assembly *take(Trial *trial)
{
    Assembly *assembly = trial->clean;
    trial->clean = NULL;
    return assembly;
}

static bool give_same_object(const Assembly *one, const Assembly *other)
{
    Buffer first = {0}, second = {0};
    append_object_file(one, false, &first);
    append_object_file(other, false, &second);
    bool is_same = first.size == second.size && memcmp(first.bytes, second.bytes, first.size) == 0;
    buffer_free(&first);
    buffer_free(&second);
    return is_same;
}

static void report_doubt(Context *context, Location location, const char *reason,
                         const Dialect *other)
{
    const Dialect *one = context->dialect;
    messages_clear(&context->messages);
    context->is_stopped = true;
    error_at(&context->messages, location,
             "this could be %s or %s source, and the bytes differ%s%s; give --dialect %s or "
             "--dialect %s",
             one->title, other->title, reason ? ": " : "", reason ? reason : "", one->option,
             other->option);
}

/* The first line of another size, since that moves all that follows; or else of other bytes. */
static Location first_difference(const Assembly *one, const Assembly *other)
{
    Location found = {.frame = one->context.first_frame};
    for (size_t i = 0; i < one->context.lines.count && i < other->context.lines.count; i++) {
        const Line *line = &one->context.lines.items[i], *twin = &other->context.lines.items[i];
        if (line->location.line != twin->location.line)
            break;
        if (line->size == 0 || twin->size == 0)
            continue;
        if (line->size != twin->size)
            return location_narrowed(line->location, line->operation);
        if (!found.text && memcmp(one->sections.bytes.bytes + line->first_byte,
                                  other->sections.bytes.bytes + twin->first_byte, line->size) != 0)
            found = location_narrowed(line->location, line->operation);
    }
    return found;
}

/* Reads the source again in two dialects, keeping their lines, to show where they part. */
static Assembly *ask_between(const Task *task, int id, int other_id)
{
    Assembly *assembly = assemble_as(task, dialects[id], READING_TRACED);
    Assembly *other = assemble_as(task, dialects[other_id], READING_TRACED);
    report_doubt(&assembly->context, first_difference(assembly, other), NULL, dialects[other_id]);
    assembly_free(other);
    return assembly;
}

/* A source that ca65 or 64tass would take as it stands is theirs. TASM's forms prove nothing, since
 * assemblers with other rules have them too. Returns the first clean reading. */
static int try_modern_dialects(const Task *task, Trial *trials)
{
    trials[DIALECT_CA65] = try_dialect(task, DIALECT_CA65, READING_STRICT);
    trials[DIALECT_TASS] = try_dialect(task, DIALECT_TASS, READING_STRICT);
    bool is_claimed = trials[DIALECT_CA65].clean || trials[DIALECT_TASS].clean;
    int first = NONE;
    for (int id = FIRST_MODERN_DIALECT; id < DIALECT_COUNT; id++) {
        if (!is_claimed && (first == NONE || trials[first].clues.may_differ))
            trials[id] = try_dialect(task, id, READING_QUICK);
        if (first == NONE && trials[id].clean)
            first = id;
    }
    return first;
}

/* A source with no origin is relocatable to ca65 alone, which is not worth a word. */
static int find_modern_rival(const Trial *trials, int leader)
{
    const Assembly *assembly = trials[leader].clean;
    for (int id = FIRST_MODERN_DIALECT; id < DIALECT_COUNT; id++) {
        const Assembly *other = trials[id].clean;
        if (other && id != leader &&
            !other->sections.areas.count == !assembly->sections.areas.count &&
            !assemblies_give_same_bytes(assembly, other))
            return id;
    }
    return NONE;
}

/* A listing's printed bytes vouch for its reading, and line numbers are a period editor's. TASM
 * computes as the period assemblers did. */
static Assembly *check_against_modern(const Task *task, Trial *trials, int leader)
{
    const Clues *clues = &trials[leader].clues;
    bool is_vouched_for =
        task->checker || trials[leader].clean->context.first_frame->indentation.is_numbered;
    if (is_vouched_for || !(clues->may_differ || clues->reason || clues->has_prose))
        return take(&trials[leader]);
    try_modern_dialects(task, trials);
    int rival = find_modern_rival(trials, leader);
    if (rival == NONE || rival == DIALECT_TASM)
        return take(&trials[leader]);
    return ask_between(task, leader, rival);
}

/* MTU is tried only if it could differ from MOS, which spares most sources a second reading. */
static void try_period_dialects(const Task *task, Trial *trials)
{
    const Trial *mos = &trials[DIALECT_MOS];
    for (int id = 0; id < FIRST_MODERN_DIALECT; id++) {
        if (id != DIALECT_MTU || !mos->clean)
            trials[id] = try_dialect(task, id, READING_QUICK);
        else if (mos->clues.reason || mos->clues.has_prose)
            trials[id] = try_dialect(task, id, READING_PATIENT);
    }
}

/* Without marks of their own, Micro-ADE and RAE can only cast doubt on another reading. */
static int find_leader(const Trial *trials)
{
    for (int id = 0; id < FIRST_MODERN_DIALECT; id++)
        if (trials[id].clean && trials[id].clues.has_marks)
            return id;
    return trials[DIALECT_MOS].clean ? DIALECT_MOS : trials[DIALECT_MTU].clean ? DIALECT_MTU : NONE;
}

/* MOS takes "LDA TABLE + TYPO" without complaint, where MTU finds the error. */
static bool hides_mtu_errors(const Trial *trials, int leader)
{
    const Trial *mos = &trials[DIALECT_MOS], *mtu = &trials[DIALECT_MTU];
    return leader == DIALECT_MOS && mos->clues.reason && !mos->clues.has_prose && !mtu->clean &&
           mtu->clues.has_marks;
}

static int find_period_rival(const Trial *trials, int leader)
{
    if (hides_mtu_errors(trials, leader))
        return DIALECT_MTU;
    for (int id = 0; id < FIRST_MODERN_DIALECT; id++) {
        bool is_outweighed = trials[leader].clues.has_marks && !trials[id].clues.has_marks;
        if (id != leader && trials[id].clean && !is_outweighed &&
            !give_same_object(trials[leader].clean, trials[id].clean))
            return id;
    }
    return NONE;
}

static Assembly *ask_between_period(Trial *trials, int leader, int rival)
{
    Assembly *assembly = take(&trials[leader]);
    Context *context = &assembly->context;
    Clues clues = context->clues;
    if (!clues.reason && trials[rival].clean && trials[rival].clues.reason &&
        !trials[rival].clues.difference.frame->from.frame) {
        /* The rival's frames are about to go, but the file's text stays. */
        clues = trials[rival].clues;
        clues.difference.frame = context->first_frame;
    }
    report_doubt(context,
                 clues.reason ? clues.difference : (Location){.frame = context->first_frame},
                 clues.reason, dialects[rival]);
    return assembly;
}

static bool has_taken_code_for_comments(const Trial *trial)
{
    return trial->clean && trial->clues.stray_count > 0 &&
           messages_have_errors(&trial->clean->context.messages);
}

/* What settles a tie, from the weightiest. */
static bool is_likelier(const Trial *trial, const Trial *best)
{
    if (trial->met_lack != best->met_lack)
        return trial->met_lack;
    if (trial->syntax == SYNTAX_MODERN && best->syntax == SYNTAX_MOS)
        return true;
    return trial->clues.borrowed_count < best->clues.borrowed_count;
}

static bool got_on_better(const Trial *trial, const Trial *best)
{
    bool is_better_marked = trial->clues.has_marks && !best->clues.has_marks && !best->met_lack;
    return trial->faults < best->faults ||
           (trial->faults == best->faults && is_likelier(trial, best)) ||
           (trial->faults <= best->faults + 1 && is_better_marked);
}

/* The modern dialects forgive more, so they are not chosen without a mark. */
static int least_faulty(const Task *task)
{
    Trial best = {0};
    int best_id = DIALECT_MOS;
    for (int id = 0; id < DIALECT_COUNT; id++) {
        Trial trial = try_dialect(task, id, READING_PATIENT);
        bool has_failed = !trial.clean || has_taken_code_for_comments(&trial);
        bool is_candidate = trial.syntax == SYNTAX_MODERN ? trial.clues.has_marks || trial.met_lack
                                                          : trial.is_plausible && has_failed;
        assembly_free(take(&trial));
        if (id == DIALECT_MOS || (is_candidate && got_on_better(&trial, &best))) {
            best = trial;
            best_id = id;
        }
    }
    return best_id;
}

/* What the trials show, taken together. The leader is the period reading that stands best. */
enum {
    NO_LEADER = 1 << 0,
    STRAINED = 1 << 1,         /* it took a line in a way that hardly any writer means */
    HIDES_ERRORS = 1 << 2,     /* that MTU finds */
    UNMARKED = 1 << 3,         /* it met no form that is its dialect's own */
    MODERN_FITS = 1 << 4,      /* known only where one of the first three holds */
    ADE_LOSES_CODE = 1 << 5,   /* the leader is Micro-ADE, and its comments may be another's code */
    MTU_FITS_AS_WELL = 1 << 6, /* the leader is MOS */
    PERIOD_RIVAL = 1 << 7,     /* gives other bytes */
};

typedef enum {
    TAKE_MODERN,
    SHOW_FEWEST_ERRORS,
    TAKE_MTU,
    SHOW_MTU_ERRORS,
    ASK,
    TAKE_LEADER,
    TAKE_UNLESS_MODERN_DIFFERS
} Ruling;

/* The first row whose signs all hold decides. */
static const struct {
    unsigned signs;
    Ruling ruling;
} ranking[] = {
    {MODERN_FITS, TAKE_MODERN},
    {NO_LEADER, SHOW_FEWEST_ERRORS},
    {STRAINED | ADE_LOSES_CODE, SHOW_FEWEST_ERRORS},
    {STRAINED | MTU_FITS_AS_WELL, TAKE_MTU},
    {HIDES_ERRORS | UNMARKED, SHOW_MTU_ERRORS},
    {PERIOD_RIVAL, ASK},
    {STRAINED, TAKE_LEADER},
    {0, TAKE_UNLESS_MODERN_DIFFERS},
};

static unsigned signs_of(const Trial *trials, int leader, int rival)
{
    const Clues *clues = &trials[leader].clues;
    bool loses_code = trials[DIALECT_TASS].met_lack || has_taken_code_for_comments(&trials[leader]);
    return (clues->is_strained && !clues->is_unmistakable) * STRAINED |
           hides_mtu_errors(trials, leader) * HIDES_ERRORS | !clues->has_marks * UNMARKED |
           (leader == DIALECT_ADE && loses_code) * ADE_LOSES_CODE |
           (leader == DIALECT_MOS && trials[DIALECT_MTU].clean) * MTU_FITS_AS_WELL |
           (rival != NONE) * PERIOD_RIVAL;
}

static Assembly *choose_reading(const Task *task, Trial *trials)
{
    try_period_dialects(task, trials);
    int leader = find_leader(trials), modern = NONE, row = 0;
    int rival = leader == NONE ? NONE : find_period_rival(trials, leader);
    if (leader == NONE || signs_of(trials, leader, rival) & (STRAINED | HIDES_ERRORS))
        modern = try_modern_dialects(task, trials);
    unsigned signs = modern != NONE   ? MODERN_FITS
                     : leader == NONE ? NO_LEADER
                                      : signs_of(trials, leader, rival);
    while (ranking[row].signs & ~signs)
        row++;
    switch (ranking[row].ruling) {
    case TAKE_MODERN:
        rival = find_modern_rival(trials, modern);
        return rival == NONE ? take(&trials[modern]) : ask_between(task, modern, rival);
    case SHOW_FEWEST_ERRORS: return assemble(task, dialects[least_faulty(task)], false);
    case TAKE_MTU: return take(&trials[DIALECT_MTU]);
    case SHOW_MTU_ERRORS: return assemble(task, dialects[DIALECT_MTU], false);
    case ASK: return ask_between_period(trials, leader, rival);
    case TAKE_LEADER: return take(&trials[leader]);
    default: return check_against_modern(task, trials, leader);
    }
}

Assembly *assemble_any_dialect(const Task *task)
{
    if (task->settings->dialect)
        return assemble(task, task->settings->dialect, false);
    Trial trials[DIALECT_COUNT] = {0};
    Assembly *assembly = choose_reading(task, trials);
    for (int id = 0; id < DIALECT_COUNT; id++)
        assembly_free(trials[id].clean);
    return assembly;
}
