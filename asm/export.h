// The last step of a round without errors: from the assembler's symbols to the module's.
#ifndef ASM_EXPORT_H
#define ASM_EXPORT_H

#include "asm/assembler.h"

void export_module(Assembler *as);

#endif
