// What the assembler needs of STRUCT, beside its handlers.
#ifndef ASM_DIRECTIVES_STRUCTURES_H
#define ASM_DIRECTIVES_STRUCTURES_H

#include "asm/state/assembler.h"

// Assembles a line whose operation is the name of a STRUCT.
void structures_reserve(Assembler *as, const Structure *structure, const ParsedLine *line);

// At the end of the source: reports a STRUCT that is left open.
void structures_finish(Assembler *as);

#endif
