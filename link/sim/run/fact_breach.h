// The messages about a run that has broken an annotation.
#ifndef LINK_SIM_RUN_FACT_BREACH_H
#define LINK_SIM_RUN_FACT_BREACH_H

#include "link/sim/run/program.h"

typedef enum {
    BREACH_TOO_MANY_ROUNDS,
    BREACH_TOO_FEW_ROUNDS,
    BREACH_LOST_COUNT, // the fact may hold, but the simulator could not tell
    BREACH_OTHER_TARGET,
    BREACH_TOO_DEEP
} BreachKind;

typedef struct {
    BreachKind kind;
    const ExecutableFact *fact;
    uint64_t count;    // of rounds, or of runs that are under way
    FarAddress target; // for BREACH_OTHER_TARGET
    uint64_t state;
} FactBreach;

// Reports it as a warning, or as the error that fails a test.
void fact_breach_report(Program *program, const FactBreach *breach, bool is_error, Diag *diag);

#endif
