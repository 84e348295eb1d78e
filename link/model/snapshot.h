// The link's side of the analyses. A snapshot is the bytes as they stand, with all that has been
// worked out from them. Whoever changes the bytes takes a new one, so nothing is ever out of date.
#ifndef LINK_MODEL_SNAPSHOT_H
#define LINK_MODEL_SNAPSHOT_H

#include "link/analysis/stack.h"
#include "link/analysis/timing.h"
#include "link/model/labels.h"

// Takes the linker's extents as they are now, with the fields that still wait for an analysis.
// This costs nothing until somebody asks a question.
void snapshot_take(Linker *linker, Ranges unfinished);

const Labels *snapshot_labels(Linker *linker);

TimingAnalysis *snapshot_timing(Linker *linker);

// Answers a MINSTATES or MAXSTATES of the program, and notes it for the map.
StateBounds snapshot_budget(Linker *linker, TimeQuestion question);

// Has the simulator check what a figure that the program uses rests on.
void snapshot_rely_on(Linker *linker, const FlowFacts *assumed);

typedef struct StackNeeded {
    StackBound bound;
    const char *refusal; // its obstacle in words, or NULL
} StackNeeded;

// STACK_NEEDED. The first answer holds for the whole attempt, since the image may contain it.
const StackNeeded *snapshot_stack(Linker *linker);

#endif
