// The warning `precedence`: an expression to which C would give another value.
#ifndef ASM_VALUES_PRECEDENCE_H
#define ASM_VALUES_PRECEDENCE_H

#include "asm/state/assembler.h"

// Compares the operand's value with C's: now, or at the end of the source if it is not yet known.
void precedence_check(Assembler *as, const Node *node, OperandValue operand);
void precedence_finish(Assembler *as);

// Gives a new FUNCTION its `as_in_c`, if C would group its body otherwise.
void precedence_add_c_variant(Assembler *as, const Name *name, UserFunction *function);

#endif
