// The messages about names that are not defined, or not in time.
#ifndef ASM_VALUES_UNDEFINED_H
#define ASM_VALUES_UNDEFINED_H

#include "asm/state/assembler.h"

// Notes an operand of MESSAGE or its like that has no value, and so is shown as it is written.
void undefined_note_valueless(Assembler *as, OperandValue operand);

// At the end of the source: reports them all.
void undefined_finish(Assembler *as);

#endif
