// Chooses the graph that a call leads to.
#ifndef LINK_ANALYSIS_GRAPH_CALLEES_H
#define LINK_ANALYSIS_GRAPH_CALLEES_H

#include "link/analysis/graph/builder.h"

typedef enum {
    CALLEE_READY,
    CALLEE_UNBUILT,   // the caller must wait until it is built
    CALLEE_RECURSIVE, // it is open
    CALLEE_NEVER      // a NESTS says that this call is not made
} CalleeState;

typedef struct {
    CalleeState state;
    const RoutineGraph *graph; // if it is ready
    OpenRoutine unbuilt;
} CalleeChoice;

// For a call by the top routine. `caller` has just pushed the return address. If the callee is
// unbuilt, `unbuilt` must be handed to graph_open.
CalleeChoice callees_choose(GraphBuilder *builder, FarAddress entry, const Machine *caller);

const struct Nesting *callees_nesting_of_root(GraphBuilder *builder, FarAddress entry);

#endif
