// The hints: all that one pass tells the next. Each corrects a kind of guess that a pass makes
// about what comes later in the source. pass/assemble.c explains the passes.
#ifndef ASM_STATE_HINTS_H
#define ASM_STATE_HINTS_H

#include "common/base/map.h"

// Of `H+n`, where n is defined later. If it is 0, the shorter form for plain `H` will do.
typedef enum {
    DISPLACEMENT_LONG, // the first guess
    DISPLACEMENT_SHORT,
    DISPLACEMENT_LONG_FOR_GOOD // the short form was tried, and then n was no longer 0
} DisplacementForm;

// A label that an expansion defines after it has used the name, which has a meaning outside too.
typedef struct {
    uint32_t serial; // of the expansion's scope
    Text name;
} LateLabel;

typedef struct {
    Arena *arena; // outlasts the passes
    // These two have an item for each guess, in the order of the source.
    VEC(uint8_t) jump_sizes;                  // encode/relax.c
    VEC(DisplacementForm) displacement_forms; // encode/displacements.c
    VEC(LateLabel) late_labels;               // values/scopes.c
    Map texts;          // values/forward.c: from a name used before its definition to its KnownText
    unsigned redefined; // values/predefined.c: a bit for each name that the source defines too
} Hints;

#endif
