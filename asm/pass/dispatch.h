// Handing a line to whoever assembles it.
#ifndef ASM_PASS_DISPATCH_H
#define ASM_PASS_DISPATCH_H

#include "asm/state/assembler.h"

// Assembles or skips the current line.
void dispatch_line(Assembler *as);

#endif
