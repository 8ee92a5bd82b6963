/* The debugger's parts: running to a goal, going back, conditions, and what it shows. */
#ifndef LIB_SIMULATOR_DEBUGGER_DEBUGGER_H
#define LIB_SIMULATOR_DEBUGGER_DEBUGGER_H

#include "lib/simulator/debugger/history.h"
#include "lib/simulator/parts.h"

typedef enum { QUANTITY_NUMBER, QUANTITY_MEMORY, QUANTITY_REGISTER, QUANTITY_FLAG } QuantityKind;

/* Its value is a number, an address, a register's number or a flag's bit. */
typedef struct {
    QuantityKind kind;
    uint16_t value;
} Quantity;

enum { IS_LESS = 1, IS_EQUAL = 2, IS_GREATER = 4, MOST_COMPARISONS = 8 };

typedef struct {
    Quantity left, right;
    unsigned outcomes; /* for which it holds */
    bool follows_or;
} Comparison;

/* With none, it always holds. */
typedef struct {
    Comparison comparisons[MOST_COMPARISONS];
    int count;
} Criterion;

/* Or reports its fault. */
bool criterion_parse(Criterion *criterion, const Labels *labels, const char *text);
bool criterion_holds(const Criterion *criterion, const Computer *computer);

/* Returns false if the name is neither a register's nor a flag's. */
bool quantity_named(Word name, Quantity *quantity);
uint16_t quantity_limit(Quantity quantity);
void quantity_set(Quantity quantity, Processor *cpu, uint16_t value);

typedef enum { POINT_READ = 1, POINT_WRITE = 2, POINT_ACCESS = 3, POINT_BREAK = 4 } PointKind;

/* A breakpoint or a watch. */
typedef struct {
    PointKind kind;
    Range range;
    Criterion criterion;
    ShortText words;      /* of the criterion */
    uint64_t count, hits; /* it stops when the second has reached the first */
    unsigned number;
    PointKind touched; /* in this stride, and where */
    uint16_t touched_at;
} Point;

typedef enum { GOAL_NONE, GOAL_POINT, GOAL_STEP, GOAL_DEPTH } Goal;

struct Debugger {
    History history;
    LIST_OF(Point) points;
    unsigned last_number;
    bool is_open, has_begun, has_quit;
    Goal goal;
    uint64_t steps; /* still to go */
    unsigned depth; /* of calls, at or above which they count */
    InputFiles sources;
};

Debugger *debugger_new(Simulation *simulation);
void debugger_free(Debugger *debugger);

void debugger_add_point(Simulation *simulation, Point point);
void debugger_touch(Debugger *debugger, uint16_t address, bool is_write);

/* Towards the goal, for no longer than `until`. */
void debugger_run(Simulation *simulation, uint64_t until);

/* Goes back by so many steps; to the last stop of any point; or to before the last write there. */
void debugger_step_back(Simulation *simulation, uint64_t steps);
void debugger_reverse(Simulation *simulation);
void debugger_find_write(Simulation *simulation, Range range);

/* A line among the results. */
void answer(Simulation *simulation, const char *format, ...) PRINTF_LIKE(2, 3);

void inspect_registers(Simulation *simulation);
void inspect_calls(Simulation *simulation);

/* The instruction that is next, with its source. */
void inspect_place(Simulation *simulation);

/* The source about an address, or else the instructions from there on. */
void inspect_code(Simulation *simulation, uint16_t address);

#endif
