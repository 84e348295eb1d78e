// Whether a loop could still go round again.
#ifndef LINK_SIM_RUN_LOOP_SEARCH_H
#define LINK_SIM_RUN_LOOP_SEARCH_H

#include "common/interp/chip.h"
#include "link/sim/run/fact_table.h"
#include "link/sim/run/flow_paths.h"

typedef struct {
    Program *program;
    Chip *chip;
    const FactTable *table;
    const FlowPaths *paths;
    uint32_t before; // how many of its entries came before the head
    uint32_t end;    // the address at which the test ends, or NO_INDEX
} LoopSearch;

// Whether `head` can be reached from any of the `count` nodes without passing one that came before.
bool loop_search_reaches(const LoopSearch *search, Arena *scratch, const VisitedNode *starts,
                         size_t count, VisitedNode head);

// Likewise from the head itself.
bool loop_search_goes_round(const LoopSearch *search, Arena *scratch, VisitedNode head);

#endif
