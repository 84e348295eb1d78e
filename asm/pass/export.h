// The last step of a round without errors: from the assembler's symbols to the module's.
#ifndef ASM_PASS_EXPORT_H
#define ASM_PASS_EXPORT_H

#include "asm/state/assembler.h"

void export_module(Assembler *as);

#endif
