// What the assembler needs of macros, beside the handlers of their directives.
#ifndef ASM_DIRECTIVES_MACROS_H
#define ASM_DIRECTIVES_MACROS_H

#include "asm/state/assembler.h"

// Assembles a line that calls a macro: starts its expansion, whose lines are read next.
void macros_call(Assembler *as, const Macro *macro, const ParsedLine *line);

// Whether a name may become a macro or a STRUCT. Reports one that may not.
bool macros_can_define_operation(Assembler *as, const Name *name, Span span);

#endif
