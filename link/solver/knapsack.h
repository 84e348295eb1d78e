// The state of a choice of calls while it is made, for choose.c and exact.c.
#ifndef LINK_SOLVER_KNAPSACK_H
#define LINK_SOLVER_KNAPSACK_H

#include "common/base/vec.h"
#include "link/solver/call_problem.h"

// Prices, an item's gain and bounds count in this many parts of a byte.
enum { SCALE = 65536 };

// A group that may go into the CALF area.
typedef struct {
    Group *group;
    uint32_t weight; // the room that it takes
    uint32_t count;  // of the routines that are then near
    int64_t gain;    // at the current price of an entry
    int64_t doubt;   // how far that is from the price of its room
    bool is_chosen;
    bool is_best; // chosen in the best choice so far
} Item;

typedef struct {
    int64_t entry;
    int64_t byte;
    int64_t bound;
} Prices;

typedef struct {
    Arena *arena;
    Choice *choice;
    VEC(Item) items;
    Item **candidates;  // for the greedy choice to sort
    int64_t step;       // each routine pays this much more for an entry than the one before it
    int64_t most_saved; // by the best choice so far, in bytes
} Solver;

// The largest gains from an entry, falling, and whose they are.
typedef struct {
    int64_t gains[MOST_ENTRIES];
    Routine *routines[MOST_ENTRIES];
    uint32_t count;
} Ranking;

static inline int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int64_t entry_gain(const Choice *choice, const Routine *routine, bool is_near) {
    return (is_near ? 1 : 2) * (int64_t)routine->calls - choice->entry_cost;
}

// What an item gains beyond the price of its room.
static inline int64_t surplus(const Item *item, int64_t byte_price) {
    return item->gain - byte_price * item->weight;
}

static inline void set_chosen(const Solver *solver, Item *item, bool is_chosen) {
    item->is_chosen = is_chosen;
    for (uint32_t i = 0; i < item->count; i++) {
        solver->choice->routines[item->group->first + i].is_near = is_chosen;
    }
}

// Enters a gain, if it is among the largest `places`.
static inline void rank(Ranking *ranking, uint32_t places, Routine *routine, int64_t gain) {
    if (gain <= 0 ||
        (ranking->count == places && (places == 0 || gain <= ranking->gains[places - 1]))) {
        return;
    }
    ranking->count += ranking->count < places;
    uint32_t at = ranking->count - 1;
    for (; at > 0 && ranking->gains[at - 1] < gain; at--) {
        ranking->gains[at] = ranking->gains[at - 1];
        ranking->routines[at] = ranking->routines[at - 1];
    }
    ranking->gains[at] = gain;
    ranking->routines[at] = routine;
}

#endif
