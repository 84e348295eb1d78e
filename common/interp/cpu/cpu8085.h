// What the files of the 8080's and 8085's instructions share.
//
//     cpu8085.c   those that set no flags, and the CpuFamily
//     alu8085.c   those that do
#ifndef COMMON_INTERP_CPU_CPU8085_H
#define COMMON_INTERP_CPU_CPU8085_H

#include "common/interp/cpu/shared.h"

// Translates the instructions of alu8085.c, and returns false for any other.
bool alu8085_translate(const Chip *chip, const IsaInstruction *instruction, Op *op);

// Whether a conditional jump, call or return will be taken.
static inline bool cpu8085_condition_holds(const Chip *chip, const Op *op) {
    return (chip->flags_8085 & op->condition.flag) == op->condition.wanted;
}

#endif
