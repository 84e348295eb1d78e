// Counting the rounds of one loop, many at a time.
#ifndef LINK_ANALYSIS_TIME_SWEEPS_H
#define LINK_ANALYSIS_TIME_SWEEPS_H

#include "link/analysis/time/pass.h"

// A loop, seen as `levels` loops within one another that share their head. Each level has one more
// of the back edges, and the last has all.
typedef struct {
    TimePass *pass;
    uint32_t loop;
    uint32_t levels;
    MinMax allowed; // the rounds of the first level, by LOOPS; `most` is 0 if there is no such word
    Obstacle uncounted;
} LoopCounting;

// Returns the arrivals that leave the loop if it is entered as `entry`, which has values and is
// left alone. If the loop cannot be counted, this returns the reason in `failure`.
Arrival *sweeps_count(const LoopCounting *counting, const Arrival *entry, Obstacle *failure);

// Takes those arrivals off a list that go back to the head, by one of the first `count` back edges.
Arrival *sweeps_take_back(TimePass *pass, uint32_t loop, uint32_t count, Arrival **list);

#endif
