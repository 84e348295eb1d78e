// Some routines take their arguments from the bytes after the call, and return behind them.
#ifndef ASM_DIS_ARGUMENTS_H
#define ASM_DIS_ARGUMENTS_H

#include "asm/dis/code_map.h"

typedef struct {
    uint32_t size; // 0 if the routine returns to the next byte, as far as can be told
    CellKind kind;
} Arguments;

// What `routine` takes when it is called with this return address.
Arguments arguments_find(const Survey *survey, uint16_t routine, uint32_t return_address);

#endif
