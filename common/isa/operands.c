// The operand classes of every core. A member's code is added to the last byte of the opcode.
#include "common/isa/operands.h"

// clang-format off
#define NAME(id, bits) {.name = REG_##id, .code = bits}
#define CMOS(id, bits) {.name = REG_##id, .code = bits, .needs = FEATURE_CMOS}
#define EITHER(id, other, bits) {.name = REG_##id, .code = bits, .also = REG_##other}
#define POINTER(id, pair, how, bits) \
    {.name = REG_##id, .code = bits, .also = REG_##pair, .step = STEP_##how}
// Adding an index to a pointer takes six states.
#define INDEXED(id, pair, how, bits) \
    {.name = REG_##id, .code = bits, .also = REG_##pair, .step = STEP_##how, .more_states = 6}

#define VALUE(text, id) {.name = text, .kind = CLASS_VALUE, .field = FIELD_##id}
#define CLASS(text, id, ...) \
    {.name = text, .kind = CLASS_##id, .members = (const ClassMember[]){__VA_ARGS__}, \
     .member_count = sizeof((const ClassMember[]){__VA_ARGS__}) / sizeof(ClassMember)}

static const ClassMember registers_8085[] = {
    NAME(B, 0x00), NAME(C, 0x01), NAME(D, 0x02), NAME(E, 0x03), NAME(H, 0x04), NAME(L, 0x05),
    NAME(A, 0x07),
};

const OperandClass operand_classes[OP_COUNT] = {
    [OP_BYTE] = VALUE("byte", BYTE),
    [OP_WORD] = VALUE("word", WORD),
    [OP_WA] = VALUE("wa", WORK),
    [OP_BIT] = VALUE("bit", BIT),
    [OP_PORT] = VALUE("port", PORT),
    [OP_JR] = VALUE("target", JR),
    [OP_JRE] = VALUE("target", JRE),
    [OP_FA] = VALUE("fa", CALF),
    [OP_TA] = VALUE("ta", CALT),
    [OP_RESTART] = VALUE("n", RESTART),

    [OP_A] = CLASS("A", REGISTER, NAME(A, 0x00)),
    [OP_C] = CLASS("C", REGISTER, NAME(C, 0x00)),
    [OP_EA] = CLASS("EA", REGISTER, NAME(EA, 0x00)),
    [OP_CY] = CLASS("CY", OTHER, NAME(CY, 0x00)),
    [OP_Z] = CLASS("Z", OTHER, NAME(Z, 0x00)),
    [OP_M] = CLASS("M", OTHER, NAME(M, 0x00)),
    [OP_BC] = CLASS("B", OTHER, EITHER(B, BC, 0x00)),
    [OP_DE] = CLASS("D", OTHER, EITHER(D, DE, 0x00)),
    [OP_AT_HL] = CLASS("H", POINTER, POINTER(H, HL, NONE, 0x00)),

    [OP_R] = CLASS("r", REGISTER,
        NAME(V, 0x00), NAME(A, 0x01), NAME(B, 0x02), NAME(C, 0x03), NAME(D, 0x04), NAME(E, 0x05),
        NAME(H, 0x06), NAME(L, 0x07)),
    [OP_R1] = CLASS("r1", REGISTER,
        NAME(B, 0x02), NAME(C, 0x03), NAME(D, 0x04), NAME(E, 0x05), NAME(H, 0x06), NAME(L, 0x07)),
    [OP_R2] = CLASS("r2", REGISTER, NAME(A, 0x01), NAME(B, 0x02), NAME(C, 0x03)),
    [OP_RP] = CLASS("rp", OTHER,
        NAME(SP, 0x00), EITHER(B, BC, 0x10), EITHER(D, DE, 0x20), EITHER(H, HL, 0x30)),
    [OP_RP1] = CLASS("rp1", OTHER,
        EITHER(V, VA, 0x00), EITHER(B, BC, 0x10), EITHER(D, DE, 0x20), EITHER(H, HL, 0x30)),
    [OP_RPA] = CLASS("rpa", POINTER,
        POINTER(B, BC, NONE, 0x01), POINTER(D, DE, NONE, 0x02), POINTER(H, HL, NONE, 0x03),
        POINTER(D, DE, UP, 0x04), POINTER(H, HL, UP, 0x05), POINTER(D, DE, DOWN, 0x06),
        POINTER(H, HL, DOWN, 0x07)),
    [OP_RPA1] = CLASS("rpa1", POINTER,
        POINTER(B, BC, NONE, 0x01), POINTER(D, DE, NONE, 0x02), POINTER(H, HL, NONE, 0x03)),

    [OP_R_78C05] = CLASS("r", REGISTER,
        NAME(A, 0x01), NAME(B, 0x02), NAME(C, 0x03), NAME(D, 0x04), NAME(E, 0x05), NAME(H, 0x06),
        NAME(L, 0x07)),
    [OP_SR_78C05] = CLASS("sr", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(MK, 0x03), NAME(MB, 0x04), EITHER(TM, TM0, 0x06),
        NAME(S, 0x08), NAME(TMM, 0x09), NAME(SM, 0x0A), NAME(SC, 0x0B)),
    [OP_SR1_78C05] = CLASS("sr1", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(MK, 0x03), NAME(S, 0x08),
        NAME(TMM, 0x09), NAME(SC, 0x0B)),
    [OP_IRF_78C05] = CLASS("irf", OTHER,
        EITHER(F0, INTF0, 0x00), EITHER(FT, INTFT, 0x01), EITHER(F1, INTF1, 0x02),
        EITHER(FS, INTFS, 0x04)),

    [OP_SR_7801] = CLASS("sr", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(MK, 0x03), NAME(MB, 0x04),
        NAME(MC, 0x05), NAME(TM0, 0x06), NAME(TM1, 0x07), NAME(S, 0x08)),
    [OP_SR1_7801] = CLASS("sr1", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(MK, 0x03), NAME(S, 0x08)),
    [OP_SR2_7801] = CLASS("sr2", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(MK, 0x03)),
    [OP_IRF_7801] = CLASS("irf", OTHER,
        EITHER(F0, INTF0, 0x00), EITHER(FT, INTFT, 0x01), EITHER(F1, INTF1, 0x02),
        EITHER(F2, INTF2, 0x03), EITHER(FS, INTFS, 0x04)),

    [OP_R1_7810] = CLASS("r1", REGISTER,
        NAME(EAH, 0x00), NAME(EAL, 0x01), NAME(B, 0x02), NAME(C, 0x03), NAME(D, 0x04),
        NAME(E, 0x05), NAME(H, 0x06), NAME(L, 0x07)),
    [OP_SR_7810] = CLASS("sr", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(PD, 0x03), NAME(PF, 0x05),
        NAME(MKH, 0x06), NAME(MKL, 0x07), NAME(ANM, 0x08), NAME(SMH, 0x09), NAME(SML, 0x0A),
        NAME(EOM, 0x0B), NAME(ETMM, 0x0C), NAME(TMM, 0x0D), NAME(MM, 0x10), NAME(MCC, 0x11),
        NAME(MA, 0x12), NAME(MB, 0x13), NAME(MC, 0x14), NAME(MF, 0x17), NAME(TXB, 0x18),
        NAME(TM0, 0x1A), NAME(TM1, 0x1B), CMOS(ZCM, 0x28)),
    [OP_SR1_7810] = CLASS("sr1", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(PD, 0x03), NAME(PF, 0x05),
        NAME(MKH, 0x06), NAME(MKL, 0x07), NAME(ANM, 0x08), NAME(SMH, 0x09), NAME(EOM, 0x0B),
        NAME(TMM, 0x0D), NAME(RXB, 0x19), NAME(CR0, 0x20), NAME(CR1, 0x21), NAME(CR2, 0x22),
        NAME(CR3, 0x23)),
    [OP_SR2_7810] = CLASS("sr2", REGISTER,
        NAME(PA, 0x00), NAME(PB, 0x01), NAME(PC, 0x02), NAME(PD, 0x03), NAME(PF, 0x05),
        NAME(MKH, 0x06), NAME(MKL, 0x07), NAME(ANM, 0x80), NAME(SMH, 0x81), NAME(EOM, 0x83),
        NAME(TMM, 0x85)),
    [OP_SR3] = CLASS("sr3", REGISTER, NAME(ETM0, 0x00), NAME(ETM1, 0x01)),
    [OP_SR4] = CLASS("sr4", REGISTER, NAME(ECNT, 0x00), NAME(ECPT, 0x01)),
    [OP_IRF_7810] = CLASS("irf", OTHER,
        EITHER(NMI, INTFNMI, 0x00), EITHER(FT0, INTFT0, 0x01), EITHER(FT1, INTFT1, 0x02),
        EITHER(F1, INTF1, 0x03), EITHER(F2, INTF2, 0x04), EITHER(FE0, INTFE0, 0x05),
        EITHER(FE1, INTFE1, 0x06), EITHER(FEIN, INTFEIN, 0x07), EITHER(FAD, INTFAD, 0x08),
        EITHER(FSR, INTFSR, 0x09), EITHER(FST, INTFST, 0x0A), NAME(ER, 0x0B), NAME(OV, 0x0C),
        NAME(AN4, 0x10), NAME(AN5, 0x11), NAME(AN6, 0x12), NAME(AN7, 0x13), NAME(SB, 0x14)),
    [OP_F] = CLASS("f", OTHER, NAME(CY, 0x02), NAME(HC, 0x03), NAME(Z, 0x04)),
    [OP_RP1_7810] = CLASS("rp1", OTHER,
        EITHER(V, VA, 0x00), EITHER(B, BC, 0x01), EITHER(D, DE, 0x02), EITHER(H, HL, 0x03),
        NAME(EA, 0x04)),
    [OP_RP2] = CLASS("rp2", OTHER,
        NAME(SP, 0x00), EITHER(B, BC, 0x10), EITHER(D, DE, 0x20), EITHER(H, HL, 0x30),
        NAME(EA, 0x40)),
    [OP_RP3] = CLASS("rp3", OTHER, EITHER(B, BC, 0x01), EITHER(D, DE, 0x02), EITHER(H, HL, 0x03)),
    [OP_RPA2] = CLASS("rpa2", POINTER,
        POINTER(B, BC, NONE, 0x01), POINTER(D, DE, NONE, 0x02), POINTER(H, HL, NONE, 0x03),
        POINTER(D, DE, UP, 0x04), POINTER(H, HL, UP, 0x05), POINTER(D, DE, DOWN, 0x06),
        POINTER(H, HL, DOWN, 0x07), INDEXED(D, DE, PLUS_BYTE, 0x83), INDEXED(H, HL, PLUS_A, 0x84),
        INDEXED(H, HL, PLUS_B, 0x85), INDEXED(H, HL, PLUS_EA, 0x86),
        INDEXED(H, HL, PLUS_BYTE, 0x87)),
    [OP_RPA3] = CLASS("rpa3", POINTER,
        POINTER(D, DE, NONE, 0x02), POINTER(H, HL, NONE, 0x03), POINTER(D, DE, UP_TWICE, 0x04),
        POINTER(H, HL, UP_TWICE, 0x05), INDEXED(D, DE, PLUS_BYTE, 0x0B),
        INDEXED(H, HL, PLUS_A, 0x0C), INDEXED(H, HL, PLUS_B, 0x0D), INDEXED(H, HL, PLUS_EA, 0x0E),
        INDEXED(H, HL, PLUS_BYTE, 0x0F)),

    [OP_SOURCE] = {"r", registers_8085, CLASS_REGISTER, FIELD_NONE, COUNT_OF(registers_8085), 0},
    [OP_DESTINATION] =
        {"r", registers_8085, CLASS_REGISTER, FIELD_NONE, COUNT_OF(registers_8085), 3},
    [OP_RP_8085] = CLASS("rp", OTHER,
        EITHER(B, BC, 0x00), EITHER(D, DE, 0x10), EITHER(H, HL, 0x20), NAME(SP, 0x30)),
    [OP_RP1_8085] = CLASS("rp1", OTHER,
        EITHER(B, BC, 0x00), EITHER(D, DE, 0x10), EITHER(H, HL, 0x20), NAME(PSW, 0x30)),
    [OP_RPA_8085] = CLASS("rpa", POINTER, POINTER(B, BC, NONE, 0x00), POINTER(D, DE, NONE, 0x10)),
};
// clang-format on

void operand_print(Buffer *out, Register name, Step step) {
    static const char steps[][4] = {
        [STEP_UP] = "+",      [STEP_DOWN] = "-",      [STEP_UP_TWICE] = "++", [STEP_PLUS_A] = "+A",
        [STEP_PLUS_B] = "+B", [STEP_PLUS_EA] = "+EA", [STEP_PLUS_BYTE] = "+",
    };
    buffer_string(out, isa_register_name(name));
    if (step != STEP_NONE) {
        buffer_string(out, steps[step]);
    }
}

void operand_print_members(Buffer *out, const OperandClass *operand, const Part *part) {
    for (size_t i = 0; i < operand->member_count; i++) {
        const ClassMember *member = &operand->members[i];
        if (operand_on_part(member, part)) {
            buffer_string(out, i > 0 ? ", " : "");
            operand_print(out, member->name, member->step);
            buffer_string(out, member->step == STEP_PLUS_BYTE ? "byte" : "");
        }
    }
}
