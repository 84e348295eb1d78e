// Choosing between `LDAX H+0` and the shorter `LDAX H`, which does the same.
#ifndef ASM_ENCODE_DISPLACEMENTS_H
#define ASM_ENCODE_DISPLACEMENTS_H

#include "asm/state/assembler.h"

// Whether a displacement is 0, or is guessed to be. It turns text into a number.
bool displacements_want_short_form(Assembler *as, OperandValue *displacement);

// At the end of the source, when all values are known: corrects the guesses that were wrong.
void displacements_check(Assembler *as);

#endif
