// Forward references: working out the symbols that are defined in terms of later ones.
#ifndef ASM_VALUES_FORWARD_H
#define ASM_VALUES_FORWARD_H

#include "asm/state/assembler.h"

// Works out a pending symbol, unless one that it depends on is still undefined.
void forward_resolve(Assembler *as, uint32_t symbol);

// At the end of the source, after undefined_finish: works out every symbol.
void forward_finish(Assembler *as);

#endif
