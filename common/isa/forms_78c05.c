// The instructions of the 78C05 and 78C06. The states are those without waits.
// The columns are mnemonic, two operand classes, opcode, states and effect.
#include "common/isa/forms.h"

// clang-format off
static const Form forms[] = {
    // 8-bit transfers
    FORM(MOV,    R1,          A,         0x18,    4, PLAIN),
    FORM(MOV,    A,           R1,        0x08,    4, PLAIN),
    FORM(MOV,    SR_78C05,    A,         0x4DC0, 10, PLAIN),
    FORM(MOV,    A,           SR1_78C05, 0x4CC0, 10, PLAIN),
    FORM(MOV,    R_78C05,     WORD,      0x7068, 17, PLAIN, READS(BYTE)),
    FORM(MOV,    WORD,        R_78C05,   0x7078, 17, PLAIN),
    FORM(MVI,    R_78C05,     BYTE,      0x68,    7, LOAD),
    FORM(STAW,   WA,          NONE,      0x38,   10, PLAIN),
    FORM(LDAW,   WA,          NONE,      0x28,   10, PLAIN),
    FORM(STAX,   RPA,         NONE,      0x38,    7, PLAIN),
    FORM(LDAX,   RPA,         NONE,      0x28,    7, PLAIN, READS(POINTER)),

    // 16-bit transfers
    FORM(SSPD,   WORD,        NONE,      0x700E, 20, PLAIN),
    FORM(LSPD,   WORD,        NONE,      0x700F, 20, SET_SP, READS(WORD)),
    FORM(SBCD,   WORD,        NONE,      0x701E, 20, PLAIN),
    FORM(LBCD,   WORD,        NONE,      0x701F, 20, PLAIN, READS(WORD)),
    FORM(SDED,   WORD,        NONE,      0x702E, 20, PLAIN),
    FORM(LDED,   WORD,        NONE,      0x702F, 20, PLAIN, READS(WORD)),
    FORM(SHLD,   WORD,        NONE,      0x703E, 20, PLAIN),
    FORM(LHLD,   WORD,        NONE,      0x703F, 20, PLAIN, READS(WORD)),
    FORM(PUSH,   RP1,         NONE,      0x480E, 17, PUSH),
    FORM(POP,    RP1,         NONE,      0x480F, 14, POP),
    FORM(LXI,    RP,          WORD,      0x04,   10, LOAD),

    // Arithmetic and logic on registers
    FORM(ANA,    A,           R_78C05,   0x6088,  8, PLAIN),
    FORM(XRA,    A,           R_78C05,   0x6090,  8, PLAIN),
    FORM(ORA,    A,           R_78C05,   0x6098,  8, PLAIN),
    FORM(ADDNC,  A,           R_78C05,   0x60A0,  8, SKIP),
    FORM(GTA,    A,           R_78C05,   0x60A8,  8, SKIP),
    FORM(SUBNB,  A,           R_78C05,   0x60B0,  8, SKIP),
    FORM(LTA,    A,           R_78C05,   0x60B8,  8, SKIP),
    FORM(ADD,    A,           R_78C05,   0x60C0,  8, PLAIN),
    FORM(ADC,    A,           R_78C05,   0x60D0,  8, PLAIN),
    FORM(SUB,    A,           R_78C05,   0x60E0,  8, PLAIN),
    FORM(NEA,    A,           R_78C05,   0x60E8,  8, SKIP),
    FORM(SBB,    A,           R_78C05,   0x60F0,  8, PLAIN),
    FORM(EQA,    A,           R_78C05,   0x60F8,  8, SKIP),

    // On memory
    FORM(ANAX,   RPA,         NONE,      0x7088, 11, PLAIN, READS(POINTER)),
    FORM(XRAX,   RPA,         NONE,      0x7090, 11, PLAIN, READS(POINTER)),
    FORM(ORAX,   RPA,         NONE,      0x7098, 11, PLAIN, READS(POINTER)),
    FORM(ADDNCX, RPA,         NONE,      0x70A0, 11, SKIP, READS(POINTER)),
    FORM(GTAX,   RPA,         NONE,      0x70A8, 11, SKIP, READS(POINTER)),
    FORM(SUBNBX, RPA,         NONE,      0x70B0, 11, SKIP, READS(POINTER)),
    FORM(LTAX,   RPA,         NONE,      0x70B8, 11, SKIP, READS(POINTER)),
    FORM(ADDX,   RPA,         NONE,      0x70C0, 11, PLAIN, READS(POINTER)),
    FORM(ONAX,   RPA,         NONE,      0x70C8, 11, SKIP, READS(POINTER)),
    FORM(ADCX,   RPA,         NONE,      0x70D0, 11, PLAIN, READS(POINTER)),
    FORM(OFFAX,  RPA,         NONE,      0x70D8, 11, SKIP, READS(POINTER)),
    FORM(SUBX,   RPA,         NONE,      0x70E0, 11, PLAIN, READS(POINTER)),
    FORM(NEAX,   RPA,         NONE,      0x70E8, 11, SKIP, READS(POINTER)),
    FORM(SBBX,   RPA,         NONE,      0x70F0, 11, PLAIN, READS(POINTER)),
    FORM(EQAX,   RPA,         NONE,      0x70F8, 11, SKIP, READS(POINTER)),

    // With immediate data
    FORM(ANI,    A,           BYTE,      0x07,    7, PLAIN),
    FORM(ANI,    SR2_7801,    BYTE,      0x6488, 17, PLAIN),
    FORM(XRI,    A,           BYTE,      0x16,    7, PLAIN),
    FORM(ORI,    A,           BYTE,      0x17,    7, PLAIN),
    FORM(ORI,    SR2_7801,    BYTE,      0x6498, 17, PLAIN),
    FORM(ADINC,  A,           BYTE,      0x26,    7, SKIP),
    FORM(GTI,    A,           BYTE,      0x27,    7, SKIP),
    FORM(SUINB,  A,           BYTE,      0x36,    7, SKIP),
    FORM(LTI,    A,           BYTE,      0x37,    7, SKIP),
    FORM(ADI,    A,           BYTE,      0x46,    7, PLAIN),
    FORM(ONI,    A,           BYTE,      0x47,    7, SKIP),
    FORM(ONI,    SR2_7801,    BYTE,      0x64C8, 14, SKIP),
    FORM(ACI,    A,           BYTE,      0x56,    7, PLAIN),
    FORM(OFFI,   A,           BYTE,      0x57,    7, SKIP),
    FORM(OFFI,   SR2_7801,    BYTE,      0x64D8, 14, SKIP),
    FORM(SUI,    A,           BYTE,      0x66,    7, PLAIN),
    FORM(NEI,    A,           BYTE,      0x67,    7, SKIP),
    FORM(SBI,    A,           BYTE,      0x76,    7, PLAIN),
    FORM(EQI,    A,           BYTE,      0x77,    7, SKIP),

    // On working registers
    FORM(ANIW,   WA,          BYTE,      0x05,   16, PLAIN),
    FORM(ORIW,   WA,          BYTE,      0x15,   16, PLAIN),
    FORM(GTIW,   WA,          BYTE,      0x25,   13, SKIP),
    FORM(LTIW,   WA,          BYTE,      0x35,   13, SKIP),
    FORM(ONIW,   WA,          BYTE,      0x45,   13, SKIP),
    FORM(OFFIW,  WA,          BYTE,      0x55,   13, SKIP),
    FORM(NEIW,   WA,          BYTE,      0x65,   13, SKIP),
    FORM(EQIW,   WA,          BYTE,      0x75,   13, SKIP),

    // Increment, decrement and other operations
    FORM(INR,    R2,          NONE,      0x40,    4, SKIP),
    FORM(INRW,   WA,          NONE,      0x20,   13, SKIP),
    FORM(INX,    RP,          NONE,      0x02,    7, INCREMENT),
    FORM(DCR,    R2,          NONE,      0x50,    4, SKIP),
    FORM(DCRW,   WA,          NONE,      0x30,   13, SKIP),
    FORM(DCX,    RP,          NONE,      0x03,    7, DECREMENT),
    FORM(DAA,    NONE,        NONE,      0x61,    4, PLAIN),
    FORM(STC,    NONE,        NONE,      0x482B,  8, PLAIN),
    FORM(CLC,    NONE,        NONE,      0x482A,  8, PLAIN),

    // Rotations and shifts
    FORM(RLD,    NONE,        NONE,      0x4838, 17, PLAIN),
    FORM(RRD,    NONE,        NONE,      0x4839, 17, PLAIN),
    FORM(RAL,    NONE,        NONE,      0x4830,  8, PLAIN),
    FORM(RAR,    NONE,        NONE,      0x4831,  8, PLAIN),

    // Jumps, calls and returns
    FORM(JMP,    WORD,        NONE,      0x54,   10, JUMP),
    FORM(JB,     NONE,        NONE,      0x73,    4, COMPUTED_JUMP),
    FORM(JR,     JR,          NONE,      0xC0,   10, JUMP),
    FORM(JRE,    JRE,         NONE,      0x4E,   13, JUMP),
    FORM(CALL,   WORD,        NONE,      0x44,   16, CALL),
    FORM(CALF,   FA,          NONE,      0x78,   13, CALL),
    FORM(CALT,   TA,          NONE,      0x80,   19, CALL_TABLE),
    FORM(RET,    NONE,        NONE,      0x08,   10, RETURN),
    FORM(RETS,   NONE,        NONE,      0x18,   10, RETURN_SKIP),
    FORM(RETI,   NONE,        NONE,      0x62,   13, RETURN_INTERRUPT),

    // Skips
    FORM(SKNC,   NONE,        NONE,      0x481A,  8, SKIP),
    FORM(SKNZ,   NONE,        NONE,      0x481C,  8, SKIP),
    FORM(SKNIT,  IRF_78C05,   NONE,      0x4810,  8, SKIP),

    // Control, input and output
    FORM(NOP,    NONE,        NONE,      0x00,    4, PLAIN),
    FORM(EI,     NONE,        NONE,      0x4820,  8, PLAIN),
    FORM(DI,     NONE,        NONE,      0x4824,  8, PLAIN),
    FORM(SIO,    NONE,        NONE,      0x09,    4, PLAIN),
    FORM(STM,    NONE,        NONE,      0x19,    4, PLAIN),
    FORM(PEX,    NONE,        NONE,      0x482D, 11, PLAIN),
    FORM(PER,    NONE,        NONE,      0x483C,  8, PLAIN),

    // Other spellings
    FORM(RLL,    A,           NONE,      0x4830,  8, PLAIN, ALIAS),
    FORM(RLR,    A,           NONE,      0x4831,  8, PLAIN, ALIAS),
    FORM(SKN,    CY,          NONE,      0x481A,  8, SKIP, ALIAS),
    FORM(SKN,    Z,           NONE,      0x481C,  8, SKIP, ALIAS),
};
// clang-format on

#define TM0_IS_NOT_READ "the data sheet lists TM0 here, but no opcode that reads it is known"

static const OperandErratum errata[] = {
    {MN_MOV,
     {REG_TM1, REG_TM1},
     "the data sheet lists TM1, but the part has one timer register; it seems to mean the timer's "
     "mode register, so write TMM"},
    {MN_MOV,
     {REG_PC, REG_NONE},
     "the data sheet lists PC here, but port C of this part has only inputs, so there is nothing "
     "to write"},
    {MN_MOV, {REG_NONE, REG_TM0}, TM0_IS_NOT_READ},
    {MN_MOV, {REG_NONE, REG_TM}, TM0_IS_NOT_READ},
};

const FormTable forms_78c05 = {.forms = forms,
                               .count = COUNT_OF(forms),
                               .own_fields = FIELDS_OF_7800_FAMILY,
                               .skipping = SKIPPING_IN_FULL,
                               .errata = errata,
                               .erratum_count = COUNT_OF(errata)};
