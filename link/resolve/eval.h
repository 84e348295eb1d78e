// The values of expressions at link time. What they can know depends on the linker's stage:
// before placing, an address is relative to a site; until the bytes are written, MINSTATES,
// MAXSTATES and STACK_NEEDED are unknown; and whatever lies in an unused piece always is.
#ifndef LINK_RESOLVE_EVAL_H
#define LINK_RESOLVE_EVAL_H

#include "link/model/linker.h"

// Moves to a stage, and forgets the values of symbols, since addresses may have changed.
void value_enter(Linker *linker, Stage stage, Reporting reporting);

// A fault is reported as the linker's `reporting` says.
Value value_of(Linker *linker, Reference reference);
Value value_number_of(Linker *linker, Reference reference);

// Of a symbol that is not external.
Value value_of_symbol(Linker *linker, Unit *unit, uint32_t symbol);

// Of one of the linker's own; a fault is not reported.
Value value_of_own(Linker *linker, LinkerSymbol symbol);

// The value as a distance from a site, in the symbolic stage.
Anchor value_anchor(Linker *linker, Reference reference);

// The address that an anchor or, failing that, its expression stands for; -1 if there is none.
int64_t value_address(Linker *linker, Anchor anchor, Reference reference);

// A number that the flow of control depends on, so that it cannot wait for the analyses. Reports a
// fault or an unknown value, with `what` naming its use.
bool value_require(Linker *linker, Reference reference, const char *what, int64_t *number);

// Reports the assertion if it is false. Returns false if it cannot be judged yet.
bool value_judge(Linker *linker, Claim claim);

#endif
