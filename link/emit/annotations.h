// From the annotations LOOPS, TARGETS and NESTS to the facts that the analyses believe.
#ifndef LINK_EMIT_ANNOTATIONS_H
#define LINK_EMIT_ANNOTATIONS_H

#include "link/model/linker.h"

// Works out `output.facts` for a batch that has its bytes, with those of the firmware again if it
// is the tests'. Returns the operands that have no value at this stage.
References annotations_evaluate(Linker *linker, Role role);

// Once the analyses can run: reports those of these operands that have waited for one.
void annotations_check_unknown(Linker *linker, const References *unknown);

// Gives the executable the facts, and those that the analyses have assumed.
void annotations_export(const Linker *linker, Executable *executable);

#endif
