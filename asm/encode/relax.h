// Relaxation in absolute code: finding the smallest size of each J whose target comes later.
#ifndef ASM_ENCODE_RELAX_H
#define ASM_ENCODE_RELAX_H

#include "asm/state/assembler.h"

// The size of the shortest jump at `address` that reaches `target`.
uint8_t relax_size_to_reach(const Assembler *as, int64_t target, uint32_t address);

// For the next J whose target is not known where it stands: its index in the hints' jump_sizes.
uint32_t relax_next_guess(Assembler *as);

// At the end of the source: corrects the guesses for the next pass, if any was wrong.
void relax_check_guesses(Assembler *as);

#endif
