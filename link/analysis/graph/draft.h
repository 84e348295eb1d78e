// Graphs while they are being built, when each node still has its state. The drafts form a stack:
// a callee's lies on top of its caller's, and is finished first. All functions work on the top one.
#ifndef LINK_ANALYSIS_GRAPH_DRAFT_H
#define LINK_ANALYSIS_GRAPH_DRAFT_H

#include "common/flow/facts.h"
#include "link/analysis/graph/routine.h"

// What is known of a computed jump whose state does not give its target.
typedef enum { TABLE_UNWANTED, TABLE_WANTED, TABLE_FOUND, TABLE_NOT_FOUND } TableState;

typedef struct {
    RoutineNode node;
    Obstacle obstacle;
    FarAddress source; // the last instruction on the first path here that was not made of data
    uint64_t hash;     // of the key, but for the depth
    uint32_t next_in_bucket;
    uint32_t rounds; // the fewest of the routine's pushing loop on any path to here
    uint8_t expansions;
    bool is_queued;
    TableState table;
    FarAddresses targets;
    Machine machine; // covers every way in which the node is reached
} DraftNode;

// Where a draft starts in each of the vectors.
typedef struct {
    uint32_t first_node;
    uint32_t first_edge;
    uint32_t first_work;
} DraftStart;

typedef struct {
    Arena *arena;
    ByteSets *sets;
    VEC(DraftNode) nodes;
    VEC(RoutineEdge) edges;
    Indexes work; // a heap of the nodes to expand, with the lowest address on top
    uint32_t *buckets;
    DraftStart top;
} Drafts;

Drafts drafts_new(Arena *arena, ByteSets *sets);

// Starts a draft, and returns what drafts_drop needs to get back to the one below.
DraftStart drafts_open(Drafts *drafts);
void drafts_drop(Drafts *drafts, DraftStart below);

// Returns the node for an arrival from `source`, after adding the state to it. Returns NO_INDEX
// if the instruction has been reached at `most_depths` other depths already.
uint32_t drafts_arrive(Drafts *drafts, FarAddress source, RoutineNodeKind kind, ProgramPoint point,
                       const Machine *machine, uint32_t most_depths);

void drafts_queue(Drafts *drafts, uint32_t node);

// Takes the next node to expand, or returns NO_INDEX.
uint32_t drafts_next(Drafts *drafts);

// Copies the nodes that the entry reaches into a graph.
void drafts_finish(Drafts *drafts, Arena *arena, RoutineGraph *graph);

#endif
