// The values of expressions at link time. What they can know depends on the linker's stage:
// before placing, an address is relative to a site; until the bytes are written, MINSTATES,
// MAXSTATES and STACK_NEEDED are unknown; and whatever lies in an unused piece always is.
#ifndef LINK_RESOLVE_EVAL_H
#define LINK_RESOLVE_EVAL_H

#include "link/model/linker.h"

// Moves to a stage, and forgets the values of symbols, since addresses may have changed.
void eval_set_stage(Linker *linker, LinkStage stage, FaultReporting reporting);

// A fault is reported as the linker's `reporting` says.
Value eval_value(Linker *linker, Reference reference);
Value eval_number(Linker *linker, Reference reference);

// Of a symbol that is not external.
Value eval_symbol(Linker *linker, Unit *unit, uint32_t symbol);

// Of a symbol that the linker defines; a fault is not reported.
Value eval_builtin(Linker *linker, LinkerSymbol symbol);

// The value as a distance from a site, in the symbolic stage.
Anchor eval_anchor(Linker *linker, Reference reference);

// The address that an anchor or, failing that, its expression stands for; else NO_ADDRESS.
int64_t eval_address(Linker *linker, Anchor anchor, Reference reference);

// A number that the flow of control depends on, so that it cannot wait for the analyses. Reports a
// fault or an unknown value, with `what` naming its use.
bool eval_require(Linker *linker, Reference reference, const char *what, int64_t *number);

// Reports the assertion if it is false. Returns false if it cannot be judged yet.
bool eval_assertion(Linker *linker, UnitAssertion check);

#endif
