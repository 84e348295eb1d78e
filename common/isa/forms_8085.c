// The instructions of the 8085 and 8080. The states are the 8085's, unless ON_8080 gives them.
// The columns are mnemonic, two operand classes, opcode, states and effect.
#include "common/isa/forms.h"

// clang-format off
#define TAKEN(count) .timing.taken = count
#define ON_8080(count) .variant.states = count
#define TAKEN_8080(count) .variant.taken = count
#define UNDOCUMENTED .needs = FEATURE_UNDOCUMENTED

static const Form forms[] = {
    // Transfers
    FORM(MOV,    DESTINATION, SOURCE,    0x40,    4, PLAIN, ON_8080(5)),
    FORM(MOV,    DESTINATION, M,         0x46,    7, PLAIN),
    FORM(MOV,    M,           SOURCE,    0x70,    7, PLAIN),
    FORM(MVI,    DESTINATION, BYTE,      0x06,    7, PLAIN),
    FORM(MVI,    M,           BYTE,      0x36,   10, PLAIN),
    FORM(LXI,    RP_8085,     WORD,      0x01,   10, LOAD_PAIR),
    FORM(STAX,   RPA_8085,    NONE,      0x02,    7, PLAIN),
    FORM(LDAX,   RPA_8085,    NONE,      0x0A,    7, PLAIN),
    FORM(STA,    WORD,        NONE,      0x32,   13, PLAIN),
    FORM(LDA,    WORD,        NONE,      0x3A,   13, PLAIN),
    FORM(SHLD,   WORD,        NONE,      0x22,   16, PLAIN),
    FORM(LHLD,   WORD,        NONE,      0x2A,   16, PLAIN),
    FORM(XCHG,   NONE,        NONE,      0xEB,    4, PLAIN),

    // The stack
    FORM(PUSH,   RP1_8085,    NONE,      0xC5,   12, PUSH, ON_8080(11)),
    FORM(POP,    RP1_8085,    NONE,      0xC1,   10, POP),
    FORM(XTHL,   NONE,        NONE,      0xE3,   16, PLAIN, ON_8080(18)),
    FORM(SPHL,   NONE,        NONE,      0xF9,    6, SET_SP, ON_8080(5)),

    // Arithmetic and logic
    FORM(ADD,    SOURCE,      NONE,      0x80,    4, PLAIN),
    FORM(ADD,    M,           NONE,      0x86,    7, PLAIN),
    FORM(ADI,    BYTE,        NONE,      0xC6,    7, PLAIN),
    FORM(ADC,    SOURCE,      NONE,      0x88,    4, PLAIN),
    FORM(ADC,    M,           NONE,      0x8E,    7, PLAIN),
    FORM(ACI,    BYTE,        NONE,      0xCE,    7, PLAIN),
    FORM(SUB,    SOURCE,      NONE,      0x90,    4, PLAIN),
    FORM(SUB,    M,           NONE,      0x96,    7, PLAIN),
    FORM(SUI,    BYTE,        NONE,      0xD6,    7, PLAIN),
    FORM(SBB,    SOURCE,      NONE,      0x98,    4, PLAIN),
    FORM(SBB,    M,           NONE,      0x9E,    7, PLAIN),
    FORM(SBI,    BYTE,        NONE,      0xDE,    7, PLAIN),
    FORM(ANA,    SOURCE,      NONE,      0xA0,    4, PLAIN),
    FORM(ANA,    M,           NONE,      0xA6,    7, PLAIN),
    FORM(ANI,    BYTE,        NONE,      0xE6,    7, PLAIN),
    FORM(XRA,    SOURCE,      NONE,      0xA8,    4, PLAIN),
    FORM(XRA,    M,           NONE,      0xAE,    7, PLAIN),
    FORM(XRI,    BYTE,        NONE,      0xEE,    7, PLAIN),
    FORM(ORA,    SOURCE,      NONE,      0xB0,    4, PLAIN),
    FORM(ORA,    M,           NONE,      0xB6,    7, PLAIN),
    FORM(ORI,    BYTE,        NONE,      0xF6,    7, PLAIN),
    FORM(CMP,    SOURCE,      NONE,      0xB8,    4, PLAIN),
    FORM(CMP,    M,           NONE,      0xBE,    7, PLAIN),
    FORM(CPI,    BYTE,        NONE,      0xFE,    7, PLAIN),
    FORM(INR,    DESTINATION, NONE,      0x04,    4, PLAIN, ON_8080(5)),
    FORM(INR,    M,           NONE,      0x34,   10, PLAIN),
    FORM(DCR,    DESTINATION, NONE,      0x05,    4, PLAIN, ON_8080(5)),
    FORM(DCR,    M,           NONE,      0x35,   10, PLAIN),
    FORM(INX,    RP_8085,     NONE,      0x03,    6, INCREMENT, ON_8080(5)),
    FORM(DCX,    RP_8085,     NONE,      0x0B,    6, DECREMENT, ON_8080(5)),
    FORM(DAD,    RP_8085,     NONE,      0x09,   10, PLAIN),
    FORM(RLC,    NONE,        NONE,      0x07,    4, PLAIN),
    FORM(RRC,    NONE,        NONE,      0x0F,    4, PLAIN),
    FORM(RAL,    NONE,        NONE,      0x17,    4, PLAIN),
    FORM(RAR,    NONE,        NONE,      0x1F,    4, PLAIN),
    FORM(DAA,    NONE,        NONE,      0x27,    4, PLAIN),
    FORM(CMA,    NONE,        NONE,      0x2F,    4, PLAIN),
    FORM(STC,    NONE,        NONE,      0x37,    4, PLAIN),
    FORM(CMC,    NONE,        NONE,      0x3F,    4, PLAIN),

    // Jumps, calls and returns
    FORM(JMP,    WORD,        NONE,      0xC3,   10, JUMP),
    FORM(JNZ,  WORD, NONE, 0xC2, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JZ,   WORD, NONE, 0xCA, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JNC,  WORD, NONE, 0xD2, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JC,   WORD, NONE, 0xDA, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JPO,  WORD, NONE, 0xE2, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JPE,  WORD, NONE, 0xEA, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JP,   WORD, NONE, 0xF2, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(JM,   WORD, NONE, 0xFA, 7, JUMP_IF, TAKEN(10), ON_8080(10), TAKEN_8080(10)),
    FORM(PCHL,   NONE,        NONE,      0xE9,    6, COMPUTED_JUMP, ON_8080(5)),
    FORM(CALL,   WORD,        NONE,      0xCD,   18, CALL, ON_8080(17)),
    FORM(CNZ,  WORD, NONE, 0xC4, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CZ,   WORD, NONE, 0xCC, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CNC,  WORD, NONE, 0xD4, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CC,   WORD, NONE, 0xDC, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CPO,  WORD, NONE, 0xE4, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CPE,  WORD, NONE, 0xEC, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CP,   WORD, NONE, 0xF4, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(CM,   WORD, NONE, 0xFC, 9, CALL_IF, TAKEN(18), ON_8080(11), TAKEN_8080(17)),
    FORM(RST,    RESTART,     NONE,      0xC7,   12, CALL, ON_8080(11)),
    FORM(RET,    NONE,        NONE,      0xC9,   10, RETURN),
    FORM(RNZ,  NONE, NONE, 0xC0, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RZ,   NONE, NONE, 0xC8, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RNC,  NONE, NONE, 0xD0, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RC,   NONE, NONE, 0xD8, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RPO,  NONE, NONE, 0xE0, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RPE,  NONE, NONE, 0xE8, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RP,   NONE, NONE, 0xF0, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),
    FORM(RM,   NONE, NONE, 0xF8, 6, RETURN_IF, TAKEN(12), ON_8080(5), TAKEN_8080(11)),

    // Control, input and output
    FORM(IN,     BYTE,        NONE,      0xDB,   10, PLAIN),
    FORM(OUT,    BYTE,        NONE,      0xD3,   10, PLAIN),
    FORM(EI,     NONE,        NONE,      0xFB,    4, PLAIN),
    FORM(DI,     NONE,        NONE,      0xF3,    4, PLAIN),
    FORM(NOP,    NONE,        NONE,      0x00,    4, PLAIN),
    FORM(HLT,    NONE,        NONE,      0x76,    5, HALT, ON_8080(7)),
    FORM(RIM,    NONE,        NONE,      0x20,    4, PLAIN, .needs = FEATURE_8085),
    FORM(SIM,    NONE,        NONE,      0x30,    4, PLAIN, .needs = FEATURE_8085),

    // Undocumented
    FORM(DSUB,   NONE,        NONE,      0x08,   10, PLAIN, UNDOCUMENTED),
    FORM(ARHL,   NONE,        NONE,      0x10,    7, PLAIN, UNDOCUMENTED),
    FORM(RDEL,   NONE,        NONE,      0x18,   10, PLAIN, UNDOCUMENTED),
    FORM(LDHI,   BYTE,        NONE,      0x28,   10, PLAIN, UNDOCUMENTED),
    FORM(LDSI,   BYTE,        NONE,      0x38,   10, PLAIN, UNDOCUMENTED),
    FORM(SHLX,   NONE,        NONE,      0xD9,   10, PLAIN, UNDOCUMENTED),
    FORM(LHLX,   NONE,        NONE,      0xED,   10, PLAIN, UNDOCUMENTED),
    FORM(RSTV,   NONE,        NONE,      0xCB,    6, RSTV, TAKEN(12), UNDOCUMENTED),
    FORM(JNX5, WORD, NONE, 0xDD, 7, JUMP_IF, TAKEN(10), UNDOCUMENTED),
    FORM(JX5,  WORD, NONE, 0xFD, 7, JUMP_IF, TAKEN(10), UNDOCUMENTED),

    // Other spellings
    FORM(LDAX,   AT_HL,       NONE,      0x7E,    7, PLAIN, ALIAS),
    FORM(STAX,   AT_HL,       NONE,      0x77,    7, PLAIN, ALIAS),
    FORM(DSUB,   BC,          NONE,      0x08,   10, PLAIN, ALIAS, UNDOCUMENTED),
    FORM(SHLX,   DE,          NONE,      0xD9,   10, PLAIN, ALIAS, UNDOCUMENTED),
    FORM(LHLX,   DE,          NONE,      0xED,   10, PLAIN, ALIAS, UNDOCUMENTED),
    FORM(JNK,  WORD, NONE, 0xDD, 7, JUMP_IF, TAKEN(10), ALIAS, UNDOCUMENTED),
    FORM(JK,   WORD, NONE, 0xFD, 7, JUMP_IF, TAKEN(10), ALIAS, UNDOCUMENTED),
};
// clang-format on

const FormTable forms_8085 = {.forms = forms,
                              .count = COUNT_OF(forms),
                              .own_fields = FIELD_MASK(RESTART),
                              .variant = FEATURE_8080};
