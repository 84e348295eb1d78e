// The loops of a routine's graph, and an order in which its nodes can be timed.
#ifndef LINK_ANALYSIS_TIME_LOOPS_H
#define LINK_ANALYSIS_TIME_LOOPS_H

#include "link/analysis/graph/routine.h"
#include "link/analysis/time/arrival.h"

enum { LOOP_MOST_LEVELS = 4, LOOP_HINTS = 8 };

typedef struct {
    uint32_t head; // a node; NO_INDEX for the first loop, which stands for the whole routine
    uint32_t parent;
    // Its own nodes, and the heads of the loops directly within it. An edge leads only to a later
    // one, or else to the head or out of the loop.
    Indexes members;
    Indexes back_edges;   // to the head, by the address that they come from
    bool has_side_entry;  // an edge from outside leads to another node than the head
    bool is_entered_late; // a path has come in by such an edge, and waits there

    // What rounds.c has learnt of it, which only saves time.
    bool has_read_facts; // the next two are as loop_facts.h gives them
    MinMax allowed;
    Obstacle doubt;
    uint32_t hints[LOOP_MOST_LEVELS][LOOP_HINTS];
    bool is_best_whole;
} RoutineLoop;

typedef struct {
    VEC(RoutineLoop) loops; // each comes after its parent
    uint32_t *loop_of;      // by node: the innermost
    uint32_t *source_of;    // by edge
} LoopForest;

// Nothing that lies in `scratch` is needed afterwards.
LoopForest loops_find(Arena *arena, Arena *scratch, const RoutineGraph *graph);

static inline bool loop_holds(const LoopForest *forest, uint32_t loop, uint32_t node) {
    uint32_t own = forest->loop_of[node];
    while (own > loop) {
        own = forest->loops.items[own].parent;
    }
    return own == loop;
}

#endif
