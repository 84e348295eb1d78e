// TRUE, FALSE and MOMCPU, which have a value unless the source defines them.
#ifndef ASM_VALUES_PREDEFINED_H
#define ASM_VALUES_PREDEFINED_H

#include "asm/state/assembler.h"

bool predefined_exists(const Name *name);

// Whether a name that is not defined so far is to have its predefined value.
bool predefined_applies(const Assembler *as, const Name *name);

// That value, or a fault that has been reported.
Value predefined_use(Assembler *as, const Name *name, Span span);

// Notes that the source defines a name, which may be one whose predefined value it has used.
void predefined_note_definition(Assembler *as, const Name *name, Span span);

#endif
