// The facts of all the program's ELF files that hold in this session, by address.
#ifndef LINK_SIM_RUN_FACT_TABLE_H
#define LINK_SIM_RUN_FACT_TABLE_H

#include "link/sim/run/program.h"

typedef struct {
    const Program *program;
    // By rising address. An address has one fact of TARGETS at most, with sorted targets.
    ExecutableFacts facts;
    uint32_t *first; // by program_index: 1 + the position of its first fact, or 0
} FactTable;

// Returns NULL if there are no facts.
const FactTable *fact_table_new(const Program *program);

// The positions of the facts about an address, which may be none.
Range fact_table_at(const FactTable *table, uint32_t index);

// The position of its fact of TARGETS, or NO_INDEX.
uint32_t fact_table_targets_at(const FactTable *table, uint32_t index);

bool fact_has_target(const ExecutableFact *fact, FarAddress address);

#endif
