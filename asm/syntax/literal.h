// Text in quotes.
#ifndef ASM_SYNTAX_LITERAL_H
#define ASM_SYNTAX_LITERAL_H

#include "asm/syntax/operand_parser.h"

// Gives the characters that a text in quotes stands for. Returns false after parser_fail.
bool literal_read(OperandParser *parser, Text quoted, Text *characters);

#endif
