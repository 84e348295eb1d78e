// Running the last few instructions before a computed jump again, from a state that is narrower
// than the draft's, to see where the jump then goes.
#ifndef LINK_ANALYSIS_GRAPH_REPLAY_H
#define LINK_ANALYSIS_GRAPH_REPLAY_H

#include "link/analysis/graph/builder.h"

enum { REPLAY_MOST_NODES = 48, REPLAY_MOST_RESULTS = 1024 };

// Nodes of the top draft. Every path to the first, which is the jump, comes through the instruction
// of `start`, and from there on stays among them.
typedef struct {
    uint32_t nodes[REPLAY_MOST_NODES];
    uint32_t count;
    uint32_t start;
} ReplayRegion;

typedef struct {
    bool has_target;
    // A bit for each register at the start of which a half of the target is a copy. The last bit
    // stands for all other places.
    uint32_t copied;
    FarAddress target;
    uint64_t path; // a hash of the instructions that have run
    int64_t entry; // the address of the word or byte that was read last, or NO_ACCESS
} ReplayResult;

typedef struct {
    ReplayResult items[REPLAY_MOST_RESULTS];
    uint32_t count;
} ReplayResults;

// Adds a result for each path that gets to the jump. Returns false if there are too many paths.
bool replay_run(GraphBuilder *builder, const ReplayRegion *region, const Machine *machine,
                ReplayResults *results);

#endif
