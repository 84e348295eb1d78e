// The last step of an assembly: from the assembler's symbols to the module's.
#ifndef ASM_PASS_EXPORT_H
#define ASM_PASS_EXPORT_H

#include "asm/state/assembler.h"

void export_module(Assembler *as);

// After an error. assemble.h says what the module then holds.
void export_failed_module(Assembler *as);

#endif
