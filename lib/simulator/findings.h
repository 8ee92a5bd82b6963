/* Puts into words what a run came upon: its mistakes, and its end. */
#ifndef LIB_SIMULATOR_FINDINGS_H
#define LIB_SIMULATOR_FINDINGS_H

#include "lib/objects/labels.h"
#include "lib/simulator/machine/computer.h"

enum { MOST_MISTAKES_SHOWN = 20 };

/* Empty when zeroed. */
typedef struct {
    uint16_t kinds_at[ADDRESS_SPACE]; /* a bit for each MistakeKind that the instruction has made */
    unsigned count;
} Findings;

/* Returns whether it is worth reporting: each instruction's mistake of a kind is, once. */
bool findings_add(Findings *findings, Mistake mistake);

void report_mistake(const Computer *computer, const Labels *labels, Mistake mistake);

/* `reason` is for a computer that is still running. */
void report_ending(const Computer *computer, const Labels *labels, const Findings *findings,
                   const char *reason, uint64_t cycles);

#endif
