/* Watches a run one step at a time, for a trace and a profile. */
#ifndef LIB_SIMULATOR_DEBUG_OBSERVER_H
#define LIB_SIMULATOR_DEBUG_OBSERVER_H

#include "lib/objects/labels.h"
#include "lib/simulator/machine/computer.h"

typedef struct {
    uint64_t cycles, visits;
} Usage;

typedef struct {
    const Labels *labels;
    uint64_t start; /* the cycle that is called 0 */
    FILE *trace;    /* or NULL */
    Usage *usage;   /* for each address, or NULL */
} Observer;

/* As computer_run. */
void observer_run(Observer *observer, Computer *computer, uint64_t until);

/* The cycles under each label, the most first. */
void observer_print_profile(const Observer *observer, const Computer *computer, FILE *stream);

/* "A=00 X=00 Y=00 S=FF nv-bdIzc" */
ShortText registers_label(const Processor *cpu);

#endif
