// How deep each routine takes the stack, and where in it an interrupt can come.
#ifndef LINK_ANALYSIS_INTERRUPTS_DEPTHS_H
#define LINK_ANALYSIS_INTERRUPTS_DEPTHS_H

#include "link/analysis/graph/builder.h"

// One bit for each of the core's vectors, by its index.
typedef uint32_t VectorSet;

// A point within a routine, or within one that it calls.
typedef struct DepthPoint {
    FarAddress entry;
    int32_t depth;                  // `pushed` + `call_bytes` + the depth of `inner`
    int32_t pushed;                 // by this routine
    uint8_t call_bytes;             // by the call
    const struct DepthPoint *inner; // or NULL
} DepthPoint;

// The deepest point at which interrupts may be enabled while these sources may be unmasked.
typedef struct {
    VectorSet unmasked;
    DepthPoint point;
} Opening;

typedef struct {
    Obstacle obstacle; // if there is one, the rest means nothing
    DepthPoint deepest;
    VEC(Opening) openings;
    VectorSet unmasked;        // may be so at any point
    VectorSet surely_unmasked; // is so at some point
} RoutineDepths;

typedef struct {
    GraphBuilder *builder;
    VEC(const RoutineDepths *) routines; // by number
} DepthTable;

// The sources that may be unmasked at a node. One that has no mask always is.
VectorSet depths_unmasked_at(const GraphBuilder *builder, const RoutineNode *node);

// A state in which interrupts are disabled, and no other sources are unmasked.
Machine depths_input(const GraphBuilder *builder, VectorSet unmasked);

const RoutineDepths *depths_of_root(DepthTable *table, const RoutineGraph *root);

#endif
