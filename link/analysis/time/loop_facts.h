// What a LOOPS says of a loop in a graph. The two need not match one to one: an instruction may
// have several nodes, and a question may start or end within a loop.
#ifndef LINK_ANALYSIS_TIME_LOOP_FACTS_H
#define LINK_ANALYSIS_TIME_LOOP_FACTS_H

#include "link/analysis/time/pass.h"

// Gives how often the head can run each time the loop is entered. `most` is 0 if nothing says so.
// Returns an obstacle if it is not clear which loop is meant.
Obstacle loop_facts_rounds(const TimePass *pass, uint32_t loop, MinMax *rounds);

#endif
