// Timing one routine, in one pass over its graph. The files of this folder share these types.
#ifndef LINK_ANALYSIS_TIME_PASS_H
#define LINK_ANALYSIS_TIME_PASS_H

#include "link/analysis/key_table.h"
#include "link/analysis/time/arrival.h"
#include "link/analysis/time/loops.h"

// The time from a routine's entry to each way out of it.
typedef struct {
    Arrival **exits; // by index; NULL where no path gets
    Arrival *end;    // the question's end address, if that lies within the routine
    Arrival *lost;
    bool is_bounded; // none of them has an obstacle
    bool is_exact;   // nor more than one time
    SideEffects effects;
} RoutineTime;

typedef enum { WITHOUT_VALUES, WITH_VALUES, TIME_MODE_COUNT } TimeMode;

typedef struct {
    const RoutineGraph *graph;
    LoopForest forest;
    Arrival **waiting; // by node, during a pass
    // For any caller. The second pair holds while `question` is the current one.
    const RoutineTime *times[TIME_MODE_COUNT];
    const RoutineTime *times_to_end[TIME_MODE_COUNT];
    uint32_t question;
} TimedRoutine;

typedef struct {
    const CodeView *view;
    TimedRoutine *const *routines; // by number
    ArrivalPool pool;
    KeyTable known;    // the times of routines with their callers' values
    FarAddress end;    // or NO_INDEX
    uint32_t question; // counts those with an end, from 1
    uint32_t steps_left;
    uint32_t depth;        // of the loops and calls that are being timed
    uint32_t vague_counts; // how often a loop has been found to end in more than one round
} TimeSearch;

typedef struct {
    TimeSearch *search;
    TimedRoutine *routine;
    TimeMode mode;
    SideEffects effects;
} TimePass;

// The loops and calls within one another are timed by recursion, which this limits.
enum { TIME_MOST_DEPTH = 96 };

// The routines that it calls must have their times in this mode.
RoutineTime *pass_time_routine(TimeSearch *search, TimedRoutine *routine, TimeMode mode,
                               const Machine *input);

// Takes the arrivals that wait within a loop through it once. Returns those that leave it, or get
// back to its head.
Arrival *pass_through(TimePass *pass, uint32_t loop);

#endif
