// The table of directives. Each has a handler in the file of its group; see handlers.h.
#ifndef ASM_DIRECTIVES_TABLE_H
#define ASM_DIRECTIVES_TABLE_H

#include "asm/state/directive.h"

// Enters the directives among the names.
void directives_start(Assembler *as);

// Checks a line against the directive's row, and if it fits calls the handler.
void directives_run(Assembler *as, const Directive *directive, ParsedLine *line);

#endif
