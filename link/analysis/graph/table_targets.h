// Which of the places that a replay has got to are the targets of a computed jump.
#ifndef LINK_ANALYSIS_GRAPH_TABLE_TARGETS_H
#define LINK_ANALYSIS_GRAPH_TABLE_TARGETS_H

#include "link/analysis/graph/replay.h"
#include "link/analysis/graph/table_extent.h"

typedef struct {
    FarAddress items[REPLAY_MOST_RESULTS];
    uint32_t count;
    // Where the whole table leads, if the index is taken to stay within it. Otherwise none.
    FarAddress entries[TABLE_MOST_ENTRIES];
    uint32_t entry_count;
} TableTargets;

// Returns false if the results do not show them.
bool table_targets_find(const GraphBuilder *builder, const ReplayRegion *region,
                        const ReplayResults *results, TableTargets *targets);

#endif
