// Random programs for the 7800 family that run alike on any board: a 4K ROM that uses no memory
// but itself and the top 128 bytes, reads no pin and takes no interrupt.
#ifndef TESTS_CROSSCHECK_RANDOM_ROM_H
#define TESTS_CROSSCHECK_RANDOM_ROM_H

#include "common/isa/isa.h"

enum { ROM_SIZE = 0x1000, ROM_END = 0x0FF0 };

// Fills ROM_SIZE bytes with a program that runs its code `passes` times and then jumps to ROM_END.
void random_rom(Arena *arena, const Part *part, uint64_t seed, uint8_t passes, uint8_t *rom);

#endif
