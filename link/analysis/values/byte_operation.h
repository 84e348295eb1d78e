// Arithmetic and logic on sets of bytes.
#ifndef LINK_ANALYSIS_VALUES_BYTE_OPERATION_H
#define LINK_ANALYSIS_VALUES_BYTE_OPERATION_H

#include "link/analysis/values/byte_set.h"

typedef enum {
    BYTE_ADD,      // a + b + carry
    BYTE_SUBTRACT, // a - b - carry
    BYTE_AND,      // these three give a carry of 0
    BYTE_OR,
    BYTE_XOR,
    BYTE_LEFT, // these two shift a, and fill the gap with the carry
    BYTE_RIGHT
} ByteOperator;

// The flags that the analyses follow. A flag's set is 0, 1 or SET_ANY.
typedef enum { CPU_ZERO, CPU_CARRY, CPU_SIGN, CPU_PARITY, CPU_FLAG_COUNT } CpuFlag;

// What a value is, if a flag turns out to be 0 or 1.
typedef struct {
    ByteSet when[CPU_FLAG_COUNT][2];
} FlagCases;

typedef struct {
    ByteOperator kind;
    ByteSet a;
    ByteSet b;
    ByteSet carry;
    bool b_is_a; // as in XRA A, which gives 0 whatever A is
} ByteOperation;

typedef struct {
    ByteSet result;
    ByteSet flags[CPU_FLAG_COUNT];
    FlagCases of_a;
    FlagCases of_result;
} ByteOutcome;

ByteOutcome byte_operate(ByteSets *sets, ByteOperation operation);

#endif
