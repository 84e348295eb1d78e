// An arrival sums up all the paths that have got to one place: their time, and what is known there.
#ifndef LINK_ANALYSIS_TIME_ARRIVAL_H
#define LINK_ANALYSIS_TIME_ARRIVAL_H

#include "link/analysis/time/trail.h"
#include "link/analysis/values/machine.h"

// Calls that nest can double the time at each level. Sums stop here, so that they cannot overflow.
#define TOO_MANY_STATES (INT64_C(1) << 60)

typedef struct {
    int64_t least;
    int64_t most;
} MinMax;

#define ONCE ((MinMax){1, 1})

// Ways out of a routine that are no edge of its graph. WAY_LOST is a path that cannot be followed,
// and so may lead to any end.
#define WAY_END (NO_INDEX - 1)
#define WAY_LOST NO_INDEX

typedef struct Arrival {
    struct Arrival *next;
    uint32_t way; // in a list: the edge that it takes, WAY_END or WAY_LOST
    MinMax states;
    const CallTrail *trail;
    // Why some of the paths have no bound. That matters only if they get to the end, so a loop that
    // never does, such as an error trap, is no obstacle.
    Obstacle obstacle;
    bool has_values; // never together with an obstacle
    Machine machine;
} Arrival;

typedef struct {
    Arena *arena;
    ByteSets *sets;
    Arrival *unused;
} ArrivalPool;

static inline bool arrival_is_bounded(const Arrival *arrival) {
    return arrival->obstacle.kind == OBSTACLE_NONE;
}

// At time 0. `machine` is NULL for one without values.
Arrival *arrival_new(ArrivalPool *pool, const Machine *machine);

// One with the time, trail and obstacle of another.
Arrival *arrival_after(ArrivalPool *pool, const Arrival *earlier, const Machine *machine);

void arrivals_free(ArrivalPool *pool, Arrival *list);

// Keeps an earlier obstacle.
void arrival_spoil(Arrival *arrival, Obstacle obstacle);

// Adds a stretch that takes `each`, from `times.least` to `times.most` times.
void arrival_add_time(Arrival *arrival, MinMax each, MinMax times);

// Returns one for the paths of both, and uses them up. Either may be NULL.
Arrival *arrival_merge(ArrivalPool *pool, Arrival *a, Arrival *b);

// Moves arrivals into a list, which has one for each way.
void arrivals_add(ArrivalPool *pool, Arrival **list, Arrival *more);

#endif
