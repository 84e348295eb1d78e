// Operand classes, as NEC's manuals define them: `r`, `sr2`, `rpa`, `byte` ... A class is either
// a set of names, each with the code that it adds to the opcode, or a kind of value.
#ifndef COMMON_ISA_OPERANDS_H
#define COMMON_ISA_OPERANDS_H

#include "common/isa/isa.h"

// A class that differs between cores ends in the core's name.
// clang-format off
typedef enum {
    OP_NONE,
    // Operands that the opcode implies
    OP_A, OP_C, OP_EA, OP_CY, OP_Z, OP_M, OP_BC, OP_DE, OP_AT_HL,
    // Values
    OP_BYTE, OP_WORD, OP_WA, OP_BIT, OP_PORT, OP_JR, OP_JRE, OP_FA, OP_TA, OP_RESTART,
    // The 7800 family
    OP_R, OP_R1, OP_R2, OP_RP, OP_RP1, OP_RPA, OP_RPA1,
    OP_R_78C05, OP_SR_78C05, OP_SR1_78C05, OP_IRF_78C05,
    OP_SR_7801, OP_SR1_7801, OP_SR2_7801, OP_IRF_7801,
    OP_R1_7810, OP_SR_7810, OP_SR1_7810, OP_SR2_7810, OP_SR3, OP_SR4, OP_IRF_7810, OP_F,
    OP_RP1_7810, OP_RP2, OP_RP3, OP_RPA2, OP_RPA3,
    // The 8085
    OP_SOURCE, OP_DESTINATION, OP_RP_8085, OP_RP1_8085, OP_RPA_8085,
    OP_COUNT
} ClassId;
// clang-format on

typedef enum {
    CLASS_VALUE,
    CLASS_REGISTER, // names that each stand for one register
    CLASS_POINTER,  // names that may be written in brackets
    CLASS_OTHER     // pairs, flags and M
} ClassKind;

typedef struct {
    uint8_t name; // a Register
    uint8_t code;
    uint8_t also; // another spelling, or REG_NONE
    uint8_t step; // a Step
    uint8_t more_states;
    uint8_t needs; // Features
} ClassMember;

typedef struct {
    const char *name; // NEC's
    const ClassMember *members;
    ClassKind kind;
    Field field; // of a CLASS_VALUE
    uint8_t member_count;
    uint8_t shift; // of the members' codes
} OperandClass;

extern const OperandClass operand_classes[OP_COUNT];

static inline bool operand_on_part(const ClassMember *member, const Part *part) {
    return (member->needs & ~part->features) == 0;
}

// Appends a name with its step. The displacement of STEP_PLUS_BYTE is left to the caller.
void operand_print(Buffer *out, Register name, Step step);

// Appends the members that the part has, with commas between them.
void operand_print_members(Buffer *out, const OperandClass *operand, const Part *part);

#endif
