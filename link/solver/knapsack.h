// The call problem as a knapsack with two limits, the entries and the room in the CALF area. This
// is the state that lagrangian.c and dynamic.c share while they solve it.
#ifndef LINK_SOLVER_KNAPSACK_H
#define LINK_SOLVER_KNAPSACK_H

#include <assert.h>

#include "common/base/vec.h"
#include "link/solver/call_problem.h"

// Prices, an item's gain and bounds are fixed-point numbers, in this many parts of a byte. Floating
// point could round differently on another machine, and so give another ROM.
enum { SCALE = 65536 };

// A group that may go into the CALF area.
typedef struct {
    RoutineGroup *group;
    uint32_t weight; // the room that it takes
    uint32_t count;  // of the routines that are then near
    int64_t gain;    // at the current price of an entry
    int64_t margin;  // how far that is from the price of its room, either way
    bool is_chosen;
    bool is_best; // chosen in the best choice so far
} KnapsackItem;

// The Lagrange multipliers.
typedef struct {
    int64_t entry; // for one entry of the table
    int64_t byte;  // for one byte of the area
    int64_t bound; // no choice saves more than this
} Prices;

typedef struct {
    Arena *arena;
    CallProblem *problem;
    VEC(KnapsackItem) items;
    KnapsackItem **candidates; // for the greedy choice to sort
    int64_t tie_step;   // each routine pays this much more for an entry than the one before it
    int64_t most_saved; // by the best choice so far, in bytes
} Solver;

// The largest gains from an entry, falling, and whose they are.
typedef struct {
    int64_t gains[MOST_ENTRIES];
    CalledRoutine *routines[MOST_ENTRIES];
    uint32_t count;
} Ranking;

static inline int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

// The bytes that an entry saves beyond what the routine saves where it lies.
static inline int64_t entry_gain(const CallProblem *problem, const CalledRoutine *routine,
                                 bool is_near) {
    return (is_near ? 1 : 2) * (int64_t)routine->calls - problem->entry_cost;
}

// What an item gains beyond the price of its room.
static inline int64_t surplus(const KnapsackItem *item, int64_t byte_price) {
    return item->gain - byte_price * item->weight;
}

static inline void set_chosen(const Solver *solver, KnapsackItem *item, bool is_chosen) {
    item->is_chosen = is_chosen;
    for (uint32_t i = 0; i < item->count; i++) {
        solver->problem->routines[item->group->first + i].is_near = is_chosen;
    }
}

// Enters a gain, if it is among the largest `places`. Of equal gains, the earlier stays ahead.
static inline void ranking_offer(Ranking *ranking, uint32_t places, CalledRoutine *routine,
                                 int64_t gain) {
    assert(places <= MOST_ENTRIES);
    bool is_full = ranking->count == places;
    if (gain <= 0 || places == 0 || (is_full && gain <= ranking->gains[places - 1])) {
        return;
    }
    if (!is_full) {
        ranking->count++;
    }
    uint32_t at = ranking->count - 1;
    for (; at > 0 && ranking->gains[at - 1] < gain; at--) {
        ranking->gains[at] = ranking->gains[at - 1];
        ranking->routines[at] = ranking->routines[at - 1];
    }
    ranking->gains[at] = gain;
    ranking->routines[at] = routine;
}

#endif
