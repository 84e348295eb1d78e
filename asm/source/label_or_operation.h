// Deciding which word of the current line is its label, and which its operation.
#ifndef ASM_SOURCE_LABEL_OR_OPERATION_H
#define ASM_SOURCE_LABEL_OR_OPERATION_H

#include "asm/state/directive.h"

// Fills in all of `line` but its operands.
void label_or_operation_read(Assembler *as, ParsedLine *line);

// Likewise for a line that is skipped or collected as a body, where only its role matters.
NestingRole label_or_operation_role(Assembler *as, ParsedLine *line);

#endif
