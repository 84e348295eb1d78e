// Carrying a state into a routine, and out of it again. Within a routine, depths count from its
// return address, and origins refer to its own inputs.
#ifndef LINK_ANALYSIS_VALUES_CALLS_H
#define LINK_ANALYSIS_VALUES_CALLS_H

#include "link/analysis/values/execution.h"

// The state in which a routine begins. `caller` has just pushed the return address.
void call_enter(const CoreFacts *core, const Machine *caller, Machine *callee);

// Adds what a routine does to the effects of its caller.
void call_add_effects(SideEffects *effects, const Machine *caller, const SideEffects *callee);

// Changes that state of the caller into the one after the routine, which has ended in `exit`.
void call_leave(const CodeView *view, ByteSets *sets, Machine *caller, const SideEffects *effects,
                const Machine *exit);

#endif
