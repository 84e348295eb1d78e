// MINSTATES and MAXSTATES: the fewest and the most states on any path through the linked bytes.
#ifndef LINK_ANALYSIS_TIMING_H
#define LINK_ANALYSIS_TIMING_H

#include "link/analysis/code_view.h"

// Keeps what it has worked out, so that many budgets on one program share their routines.
typedef struct TimingAnalysis TimingAnalysis;

// In place of an end address: the paths go through the return of the routine that they start in.
#define TO_RETURN NO_INDEX

typedef struct {
    FarAddress from;
    FarAddress to;  // which is not included; or TO_RETURN
    uint32_t skips; // 1 if the instruction at `from` is skipped
} TimeQuestion;

typedef struct {
    Obstacle obstacle; // if there is one, the figures mean nothing
    int64_t fewest;
    int64_t most;
} StateBounds;

// What one routine adds to a path, without the routines that it calls.
typedef struct {
    FarAddress entry;
    int64_t calls;
    int64_t states;
} RoutineShare;

typedef VEC(RoutineShare) RoutineShares;

TimingAnalysis *timing_new(Arena *arena, const CodeView *view);

StateBounds timing_answer(TimingAnalysis *analysis, TimeQuestion question);

// The routines on the longest path, with the greatest share first. None if there is no bound.
RoutineShares timing_longest_path(TimingAnalysis *analysis, Arena *arena, TimeQuestion question);

// The tables that the answers so far take an index to stay within.
const FlowFacts *timing_assumptions(const TimingAnalysis *analysis);

#endif
