// The CPU's registers and flags. One register file serves every core.
#ifndef COMMON_INTERP_CPU_REGISTERS_H
#define COMMON_INTERP_CPU_REGISTERS_H

#include "common/isa/words.h"

// Places in the register file. A pair starts at its low byte.
enum {
    R_A,
    R_V,
    R_C,
    R_B,
    R_E,
    R_D,
    R_L,
    R_H,
    R_EAL,
    R_EAH,
    R_SPL,
    R_SPH,
    R_COUNT,
    R_NONE = R_COUNT,
    R_ALTERNATES = R_SPL, // those before SP have an alternate
    R_VA = R_A,
    R_BC = R_C,
    R_DE = R_E,
    R_HL = R_L,
    R_EA = R_EAL,
    R_SP = R_SPL
};

// The 7800 family's program status word.
enum {
    PSW_CY = 0x01,
    PSW_L0 = 0x04,
    PSW_L1 = 0x08,
    PSW_HC = 0x10,
    PSW_SK = 0x20,
    PSW_Z = 0x40,
    PSW_FOR_NEXT = PSW_SK | PSW_L1 | PSW_L0, // these concern only the next instruction; see step.c
    PSW_ALL = PSW_Z | PSW_HC | PSW_CY | PSW_FOR_NEXT
};

// The flags of the 8080 and 8085. Intel does not document V and K, which only the 8085 has.
enum {
    F85_CY = 0x01,
    F85_V = 0x02, // signed overflow
    F85_P = 0x04,
    F85_AC = 0x10,
    F85_K = 0x20, // V xor S, which after a comparison is the signed "less than"
    F85_Z = 0x40,
    F85_S = 0x80,
    F85_ALL = 0xF7
};

// The place of a single register or of a pair, or R_NONE for any other name. As pairs, B, D, H and
// V stand for BC, DE, HL and VA.
uint8_t registers_single(Register name);
uint8_t registers_pair(Register name);

// The bit of CY, HC or Z, which is the same on every core; 0 for any other name.
uint8_t registers_flag(Register name);

#endif
