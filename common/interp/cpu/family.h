// What sets the two instruction sets apart, for the rest of the interpreter.
#ifndef COMMON_INTERP_CPU_FAMILY_H
#define COMMON_INTERP_CPU_FAMILY_H

#include "common/interp/cpu/op.h"

typedef struct {
    // Gives a zeroed Op its handler, and its operands other than `byte`, `word` and `wa`.
    void (*translate)(const Chip *chip, const IsaInstruction *instruction, Op *op);
    // Decodes an opcode that the part's manual leaves out, as its silicon does, and may change
    // `bytes` for that. NULL if such opcodes are illegal.
    bool (*decode_undocumented)(const Chip *chip, uint8_t *bytes, IsaInstruction *instruction);
    // Pushes what an interrupt pushes, and jumps.
    void (*enter_interrupt)(Chip *chip, uint16_t vector);
    // The flags, as in ChipRegisters.
    uint8_t (*get_psw)(const Chip *chip);
    void (*set_psw)(Chip *chip, uint8_t psw);
    // Any unmasked request ends HLT, even with interrupts disabled.
    bool wakes_while_disabled;
} CpuFamily;

extern const CpuFamily cpu7800_family, cpu8085_family;

#endif
