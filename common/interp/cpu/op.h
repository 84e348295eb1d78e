// An Op: one instruction, translated into a handler and the operands that it needs.
//
// Above each handler stand the instructions that it serves and what they do, in the notation of
// NEC's tables: (r) is what a register holds, (word) and ((rpa)) are bytes of memory, and
// ((V).(wa)) is a working register. A handler changes only the flags that its comment names, and
// skips only if it names a condition. PC is already past the instruction, and step.c has cleared
// SK, L0 and L1.
#ifndef COMMON_INTERP_CPU_OP_H
#define COMMON_INTERP_CPU_OP_H

#include <assert.h>

#include "common/interp/chip.h"

typedef struct Op Op;

// Runs an instruction and goes on to the next; see step.h. The two counts are the chip's own,
// passed along so that they need not be read back from memory.
typedef void OpHandler(Chip *chip, const Op *op, uint64_t states, uint64_t instructions);

struct Op {
    OpHandler *run;      // NULL: not translated yet, or at a breakpoint
    const Op *following; // the one at `next`
    uint16_t address;
    uint16_t next; // the address after it
    uint8_t states;
    uint8_t states_skipped;
    uint8_t cancelled_by; // the bits of PSW_FOR_NEXT that keep it from running

    // ---- The operands, by NEC's names for them
    uint8_t byte;  // an immediate byte, a port or a displacement
    uint16_t word; // an immediate word, an address in memory, or where a jump or call leads
    uint8_t wa;    // the low byte of a working register's address
    uint8_t r;     // a register's place; of two, the first
    uint8_t rp;    // a pair's place, likewise; or that of the pair which points to memory

    // No instruction needs more than one member of this.
    union {
        uint8_t second;  // the place of a second register or pair
        uint8_t overlay; // PSW_L0 or PSW_L1, which it sets
        uint8_t bit;     // the number of the bit that BIT tests
        uint8_t f;       // the bit of PSW that SK tests
        uint8_t irf;     // the Register that names the flag which SKIT tests
        struct {
            uint8_t sr;        // the Register that names a special register
            uint8_t operation; // the row of alu7800.c's table, where a handler serves them all
        };
        struct {
            uint8_t step;     // the Step that follows the pair's name
            int8_t increment; // what the access adds to the pair: 1 for H+, -1 for H-, 2 for H++
        } pointer;
        struct {
            uint8_t flag;         // a bit of the 8085's flags
            uint8_t wanted;       // that bit, or 0
            uint8_t extra_states; // if the condition holds
        } condition;
    };
};

static_assert(sizeof(Op) <= 32, "two Ops fit a cache line, and a shift finds one by its address");

#endif
