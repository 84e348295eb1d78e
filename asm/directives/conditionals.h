// What the assembler needs of conditional assembly, beside its handlers.
#ifndef ASM_DIRECTIVES_CONDITIONALS_H
#define ASM_DIRECTIVES_CONDITIONALS_H

#include "asm/state/directive.h"

// Follows the conditions in a line that is skipped.
void conditionals_skip_line(Assembler *as, NestingRole role, ParsedLine *line);

// Opens a condition none of whose branches is assembled, after an error in it.
void conditionals_open_failed(Assembler *as, const ParsedLine *line);

#endif
