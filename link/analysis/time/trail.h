// The calls on a longest path. Paths share their beginnings and their callees, so a trail is a
// graph without cycles, and stays small however many calls the path makes.
#ifndef LINK_ANALYSIS_TIME_TRAIL_H
#define LINK_ANALYSIS_TIME_TRAIL_H

#include "link/analysis/timing.h"

// `before`, and then `inner` so many times. NULL is a path without calls.
typedef struct CallTrail {
    const struct CallTrail *before;
    const struct CallTrail *inner;
    int64_t times;
    uint32_t height; // more than that of both parts
    bool is_call;    // `inner` is the path within `routine`, which takes `states`
    FarAddress routine;
    FarAddress caller;
    int64_t states;
} CallTrail;

// Fills in the height. A repeat of no calls is just `before`.
const CallTrail *trail_add(Arena *arena, CallTrail trail);

// Shares the states of a path from `start` among its routines.
RoutineShares trail_shares(Arena *arena, const CallTrail *trail, FarAddress start, int64_t states);

#endif
