// The choice that makes calls shortest, as a problem of numbers alone: which routines get an entry
// of the CALT table, and which groups of routines go into the CALF area.
//
// Against a plain CALL, a routine with n calls saves 2n bytes with an entry, less the entry's own
// cost, and otherwise n bytes if it is near: in the CALF area.
#ifndef LINK_SOLVER_CALL_PROBLEM_H
#define LINK_SOLVER_CALL_PROBLEM_H

#include "common/base/text.h"

enum { MOST_ENTRIES = 64 };

typedef enum {
    FAVOUR_NONE,
    FAVOUR_INSIDE, // all of the group lies in the area
    FAVOUR_LAST    // it lies after those, and runs on past the area's end
} Favour;

typedef struct {
    uint32_t calls;
    uint32_t offset; // in its group, below the group's size
    bool is_near;    // given for a routine in no group, and chosen for the others
    bool has_entry;  // chosen
} Routine;

// Routines that move as one. They are `count` from `first` on, by rising offset.
typedef struct {
    uint32_t size;
    uint32_t first;
    uint32_t count;
    Favour favour; // chosen
} Group;

typedef struct {
    Routine *routines;
    uint32_t routine_count;
    Group *groups;
    uint32_t group_count;
    uint32_t entries;    // to give out: at most MOST_ENTRIES
    uint32_t entry_cost; // in bytes
    uint32_t room;       // in the area
    uint32_t overhang;   // free bytes right after it
} Choice;

// Makes the choice, and returns the bytes that it saves.
int64_t choose_calls(Arena *scratch, Choice *choice);

#endif
