// From the names that the decoder gives to places in the register file and in PSW.
#include "common/interp/cpu/registers.h"

uint8_t registers_single(Register name) {
    switch (name) {
    case REG_V:
        return R_V;
    case REG_A:
        return R_A;
    case REG_B:
        return R_B;
    case REG_C:
        return R_C;
    case REG_D:
        return R_D;
    case REG_E:
        return R_E;
    case REG_H:
        return R_H;
    case REG_L:
        return R_L;
    case REG_EAH:
        return R_EAH;
    case REG_EAL:
        return R_EAL;
    default:
        return R_NONE;
    }
}

uint8_t registers_pair(Register name) {
    switch (name) {
    case REG_V:
    case REG_VA:
        return R_VA;
    case REG_B:
    case REG_BC:
        return R_BC;
    case REG_D:
    case REG_DE:
        return R_DE;
    case REG_H:
    case REG_HL:
        return R_HL;
    case REG_EA:
        return R_EA;
    case REG_SP:
        return R_SP;
    default:
        return R_NONE;
    }
}

uint8_t registers_flag(Register name) {
    switch (name) {
    case REG_CY:
        return PSW_CY;
    case REG_HC:
        return PSW_HC;
    case REG_Z:
        return PSW_Z;
    default:
        return 0;
    }
}
