// J and GCALL. The linker sizes them, except for a J whose own address and target the assembler
// knows: that one it sizes itself, so that $ and the labels after it stay known.
#ifndef ASM_ENCODE_JUMPS_H
#define ASM_ENCODE_JUMPS_H

#include "asm/state/assembler.h"

void jumps_emit_jump(Assembler *as, OperandValue target);
void jumps_emit_call(Assembler *as, OperandValue target);

// At the end of the source: relaxes the J sites, and holds each to the rules that the linker holds
// its own to.
void jumps_check(Assembler *as);

#endif
