// STACK_NEEDED: how deep the firmware's stack can get.
#ifndef LINK_ANALYSIS_STACK_H
#define LINK_ANALYSIS_STACK_H

#include "link/analysis/code_view.h"

// One routine of a chain of calls.
typedef struct {
    FarAddress entry;
    int32_t bytes; // its return address, and what it has pushed at the deepest point
} StackFrame;

typedef struct {
    const Vector *vector; // NULL if it starts at END's entry
    uint32_t bytes;
    VEC(StackFrame) frames;
} CallChain;

typedef struct {
    Obstacle obstacle;      // if there is one, the rest means nothing
    uint32_t needed;        // the sum of the chains
    VEC(CallChain) chains;  // the main program's, and then each handler that comes on top
    uint32_t top_loaded_at; // the address of an LXI SP,STACK_TOP that reset reaches, or NO_INDEX
    bool is_plain;     // the source has just plain calls and pushes, and no handler lets another in
    FlowFacts assumed; // the tables that an index is taken to stay within
} StackBound;

// The result lies in `arena`. Nothing that lies in `scratch` is needed afterwards.
StackBound stack_analyse(Arena *arena, Arena *scratch, const CodeView *view);

#endif
