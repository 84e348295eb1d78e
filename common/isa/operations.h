// The 7800 family's arithmetic, logic and comparisons on two operands. NEC has fifteen operations,
// each in several forms that differ only in where the operands are. The interpreter and the
// linker's analyses both work from this table.
#ifndef COMMON_ISA_OPERATIONS_H
#define COMMON_ISA_OPERATIONS_H

#include "common/isa/words.h"

typedef enum {
    // Flags: Z, HC, CY
    CALC_PLUS,     // a + b
    CALC_PLUS_CY,  // a + b + (CY)
    CALC_MINUS,    // a - b
    CALC_MINUS_CY, // a - b - (CY)
    CALC_MINUS_1,  // a - b - 1
    // Flags: Z
    CALC_AND,
    CALC_OR,
    CALC_XOR
} AluCalculation;

// Whether the first operand takes the result, or only the flags are kept.
typedef enum { RESULT_STORE, RESULT_TEST } AluResult;

typedef enum {
    SKIP_NONE,
    SKIP_NO_CARRY,
    SKIP_BORROW,
    SKIP_NO_BORROW,
    SKIP_ZERO,
    SKIP_NO_ZERO
} AluSkip;

typedef struct {
    AluCalculation calculation;
    AluResult result;
    AluSkip skip;
} AluOperation;

typedef enum {
    ALU_REGISTERS,      // A,r and r,A
    ALU_IMMEDIATE,      // r,byte and sr2,byte
    ALU_POINTER,        // rpa
    ALU_WORK,           // wa
    ALU_WORK_IMMEDIATE, // wa,byte
    ALU_EA_PAIR,        // EA,rp3
    ALU_FORM_COUNT
} AluForm;

// Each line has an operation's mnemonics, in the order of AluForm, and then its AluOperation.
// clang-format off
//    A,r    r,byte rpa     wa      wa,byte EA,rp3 a with b  result skip
#define ALU_OPERATIONS(X) \
    X(ADD,   ADI,   ADDX,   ADDW,   NONE,  DADD,   PLUS,     STORE, NONE) \
    X(ADC,   ACI,   ADCX,   ADCW,   NONE,  DADC,   PLUS_CY,  STORE, NONE) \
    X(ADDNC, ADINC, ADDNCX, ADDNCW, NONE,  DADDNC, PLUS,     STORE, NO_CARRY) \
    X(SUB,   SUI,   SUBX,   SUBW,   NONE,  DSUB,   MINUS,    STORE, NONE) \
    X(SBB,   SBI,   SBBX,   SBBW,   NONE,  DSBB,   MINUS_CY, STORE, NONE) \
    X(SUBNB, SUINB, SUBNBX, SUBNBW, NONE,  DSUBNB, MINUS,    STORE, NO_BORROW) \
    X(ANA,   ANI,   ANAX,   ANAW,   ANIW,  DAN,    AND,      STORE, NONE) \
    X(ORA,   ORI,   ORAX,   ORAW,   ORIW,  DOR,    OR,       STORE, NONE) \
    X(XRA,   XRI,   XRAX,   XRAW,   NONE,  DXR,    XOR,      STORE, NONE) \
    X(GTA,   GTI,   GTAX,   GTAW,   GTIW,  DGT,    MINUS_1,  TEST,  NO_BORROW) \
    X(LTA,   LTI,   LTAX,   LTAW,   LTIW,  DLT,    MINUS,    TEST,  BORROW) \
    X(NEA,   NEI,   NEAX,   NEAW,   NEIW,  DNE,    MINUS,    TEST,  NO_ZERO) \
    X(EQA,   EQI,   EQAX,   EQAW,   EQIW,  DEQ,    MINUS,    TEST,  ZERO) \
    X(ONA,   ONI,   ONAX,   ONAW,   ONIW,  DON,    AND,      TEST,  NO_ZERO) \
    X(OFFA,  OFFI,  OFFAX,  OFFAW,  OFFIW, DOFF,   AND,      TEST,  ZERO)
// clang-format on

#define ALU_OPERATION(calculation, result, skip)                                                   \
    { CALC_##calculation, RESULT_##result, SKIP_##skip }

// For an operation that lacks a form.
#define MN_NONE MN_COUNT

#endif
