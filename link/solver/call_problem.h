// The choice that makes calls shortest, as a problem of numbers alone: which routines get an entry
// of the CALT table, and which groups of routines move into the CALF area.
//
// A CALL has three bytes. A routine that lies in the CALF area is "near", and a call of it has two.
// A routine with an entry is called with one byte, wherever it lies, but the entry costs bytes too.
// So a routine with n calls saves n bytes if it is near, or 2n less that cost if it has an entry.
#ifndef LINK_SOLVER_CALL_PROBLEM_H
#define LINK_SOLVER_CALL_PROBLEM_H

#include "common/base/text.h"

enum { MOST_ENTRIES = 64 };

// Where a group is to lie.
typedef enum {
    CALF_NOT_MOVED,
    CALF_INSIDE,    // all of it lies in the area
    CALF_STRADDLING // it lies after those, and runs on past the area's end
} CalfPlan;

typedef struct {
    uint32_t calls;
    uint32_t offset; // in its group, below the group's size
    bool is_near;    // given for a routine in no group, and chosen for the others
    bool has_entry;  // chosen
} CalledRoutine;

// Routines that move as one. They are `count` from `first` on, by rising offset.
typedef struct {
    uint32_t size;
    uint32_t first;
    uint32_t count;
    CalfPlan calf_plan; // chosen
} RoutineGroup;

typedef struct {
    CalledRoutine *routines;
    uint32_t routine_count;
    RoutineGroup *groups;
    uint32_t group_count;
    uint32_t entries;    // to give out: at most MOST_ENTRIES
    uint32_t entry_cost; // in bytes
    uint32_t room;       // in the area
    uint32_t overhang;   // free bytes right after it
} CallProblem;

// Fills in what is marked "chosen", and returns the bytes that this saves against plain calls.
int64_t call_problem_solve(Arena *scratch, CallProblem *problem);

#endif
