// What is left to do for ASSERT and TEST at the end of the source.
#ifndef ASM_DIRECTIVES_CHECKS_H
#define ASM_DIRECTIVES_CHECKS_H

#include "asm/state/assembler.h"

// Reports a TEST that is left open.
void checks_finish_test(Assembler *as);

// When all values are known: judges the assertions, and looks at the conditions of the checks.
void checks_finish_assertions(Assembler *as);

#endif
