// The time of one node: its instruction, and the routines that it calls.
#ifndef LINK_ANALYSIS_TIME_STEP_H
#define LINK_ANALYSIS_TIME_STEP_H

#include "link/analysis/time/pass.h"

// A count that may have more values than this has not been set by the program.
enum { MOST_VALUES_OF_COUNT = 128 };

// An arrival at an exit stays there until the pass is over.
static inline bool step_is_needed(const TimePass *pass, uint32_t node) {
    RoutineNodeKind kind = pass->routine->graph->nodes.items[node].kind;
    return kind == GRAPH_INSTRUCTION || kind == GRAPH_OBSTACLE || kind == GRAPH_END;
}

// Uses up the arrival at a node, and returns a list of those along its edges.
Arrival *step_time_node(TimePass *pass, uint32_t node, Arrival *arrival);

#endif
