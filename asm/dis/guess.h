// Guesses at where the flow goes on when an instruction does not say.
#ifndef ASM_DIS_GUESS_H
#define ASM_DIS_GUESS_H

#include "asm/dis/traverse.h"

// Deals with every computed jump, computed call and halt that the tracer has met or meets now.
void guess_onward(Tracer *tracer);

// Takes words from `start` on as addresses of code for as long as they look like that. `from` is
// the instruction that goes through the table, or NO_INDEX if that is not known.
void guess_jump_table(Tracer *tracer, uint32_t from, uint32_t start, Use use);

// Follows the entries of the CALT table that nothing in the image calls.
void guess_spare_calt_entries(Tracer *tracer);

#endif
