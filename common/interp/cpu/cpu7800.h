// What the files of the 7800 family's instructions share. The three cores have the same handlers:
// the decoder has already refused what a core lacks, and given its states.
//
//     cpu7800.c      jumps, calls, skips and control; and the CpuFamily
//     transfer7800.c moves between registers, memory and special registers
//     alu7800.c      the fifteen operations on two operands
//     unary7800.c    increments, shifts, DAA and the rest of the arithmetic
#ifndef COMMON_INTERP_CPU_CPU7800_H
#define COMMON_INTERP_CPU_CPU7800_H

#include "common/interp/cpu/shared.h"

// Each translates the instructions of its file, and returns false for any other.
bool transfer7800_translate(const Chip *chip, const IsaInstruction *instruction, Op *op);
bool unary7800_translate(const IsaInstruction *instruction, Op *op);

// Translates the instructions that are left over.
void alu7800_translate(const IsaInstruction *instruction, Op *op);

// Sets `rp` and `pointer` from an operand of the class rpa, rpa2 or rpa3.
void transfer7800_translate_pointer(const IsaArgument *argument, Op *op);

// The bit of PSW that makes the instruction part of an overlay, or 0.
static inline uint8_t cpu7800_overlay_bit(const IsaInstruction *instruction) {
    static const uint8_t bits[] = {
        [OVERLAY_NONE] = 0, [OVERLAY_L0] = PSW_L0, [OVERLAY_L1] = PSW_L1};
    return bits[instruction->effect.overlay];
}

// (V).(wa)
static inline unsigned cpu7800_work_address(const Chip *chip, const Op *op) {
    return (unsigned)chip->r[R_V] << 8 | op->wa;
}

// (rpa): the address in B, D, H, D+, H+, D- or H-. The pair then moves on, if it has a sign.
static inline unsigned cpu7800_use_pointer(Chip *chip, const Op *op) {
    unsigned address = pair_get(chip, op->rp);
    pair_set(chip, op->rp, address + (unsigned)op->pointer.increment);
    return address;
}

static inline void cpu7800_skip_if(Chip *chip, bool condition) {
    chip->psw |= condition ? PSW_SK : 0;
}

// PSW_Z if the lowest `bits` of a result are 0.
static inline unsigned cpu7800_zero_flag(unsigned result, unsigned bits) {
    return result & ((1U << bits) - 1) ? 0 : PSW_Z;
}

// PSW_HC if a + b or a - b, which gave `result`, carried or borrowed between bits 3 and 4. Each bit
// of a result is the XOR of the operands' bits and the carry, so a ^ b ^ result is the carries; and
// HC is bit 4 of PSW.
static inline unsigned cpu7800_half_carry_flag(unsigned a, unsigned b, unsigned result) {
    return (a ^ b ^ result) & PSW_HC;
}

#endif
