// The words of the instruction sets: every mnemonic and every operand name of every core, in each
// spelling. Which of them a part has is for its instruction table to say.
#ifndef COMMON_ISA_WORDS_H
#define COMMON_ISA_WORDS_H

#include "common/base/text.h"

// clang-format off
#define ISA_MNEMONICS(X)                                                                           \
    X(ACI) X(ADC) X(ADCW) X(ADCX) X(ADD) X(ADDNC) X(ADDNCW) X(ADDNCX) X(ADDW) X(ADDX) X(ADI)       \
    X(ADINC) X(ANA) X(ANAW) X(ANAX) X(ANI) X(ANIW) X(ARHL) X(BIT) X(BLOCK) X(CALB) X(CALF)         \
    X(CALL) X(CALT) X(CC) X(CLC) X(CM) X(CMA) X(CMC) X(CMP) X(CNC) X(CNZ) X(CP) X(CPE) X(CPI)      \
    X(CPO) X(CZ) X(DAA) X(DAD) X(DADC) X(DADD) X(DADDNC) X(DAN) X(DCR) X(DCRW) X(DCX) X(DEQ)       \
    X(DGT) X(DI) X(DIV) X(DLT) X(DMOV) X(DNE) X(DOFF) X(DON) X(DOR) X(DRLL) X(DRLR) X(DSBB)        \
    X(DSLL) X(DSLR) X(DSUB) X(DSUBNB) X(DXR) X(EADD) X(EI) X(EQA) X(EQAW) X(EQAX) X(EQI) X(EQIW)   \
    X(ESUB) X(EX) X(EXA) X(EXH) X(EXX) X(GTA) X(GTAW) X(GTAX) X(GTI) X(GTIW) X(HLT) X(IN) X(INR)   \
    X(INRW) X(INX) X(JB) X(JC) X(JEA) X(JK) X(JM) X(JMP) X(JNC) X(JNK) X(JNX5) X(JNZ) X(JP)        \
    X(JPE) X(JPO) X(JR) X(JRE) X(JX5) X(JZ) X(LBCD) X(LDA) X(LDAW) X(LDAX) X(LDEAX) X(LDED)        \
    X(LDHI) X(LDSI) X(LHLD) X(LHLX) X(LSPD) X(LTA) X(LTAW) X(LTAX) X(LTI) X(LTIW) X(LXI) X(MOV)    \
    X(MUL) X(MVI) X(MVIW) X(MVIX) X(NEA) X(NEAW) X(NEAX) X(NEGA) X(NEI) X(NEIW) X(NOP) X(OFFA)     \
    X(OFFAW) X(OFFAX) X(OFFI) X(OFFIW) X(ONA) X(ONAW) X(ONAX) X(ONI) X(ONIW) X(ORA) X(ORAW)        \
    X(ORAX) X(ORI) X(ORIW) X(OUT) X(PCHL) X(PEN) X(PER) X(PEX) X(POP) X(PUSH) X(RAL) X(RAR) X(RC)  \
    X(RCL) X(RCR) X(RDEL) X(RET) X(RETI) X(RETS) X(RIM) X(RLC) X(RLD) X(RLL) X(RLR) X(RM) X(RNC)   \
    X(RNZ) X(RP) X(RPE) X(RPO) X(RRC) X(RRD) X(RST) X(RSTV) X(RZ) X(SBB) X(SBBW) X(SBBX) X(SBCD)   \
    X(SBI) X(SDED) X(SHAL) X(SHAR) X(SHCL) X(SHCR) X(SHLD) X(SHLX) X(SIM) X(SIO) X(SK) X(SKC)      \
    X(SKIT) X(SKN) X(SKNC) X(SKNIT) X(SKNZ) X(SKZ) X(SLL) X(SLLC) X(SLR) X(SLRC) X(SOFTI) X(SPHL)  \
    X(SSPD) X(STA) X(STAW) X(STAX) X(STC) X(STEAX) X(STM) X(STOP) X(SUB) X(SUBNB) X(SUBNBW)        \
    X(SUBNBX) X(SUBW) X(SUBX) X(SUI) X(SUINB) X(TABLE) X(XCHG) X(XRA) X(XRAW) X(XRAX) X(XRI)       \
    X(XTHL)

#define ISA_REGISTERS(X)                                                                           \
    /* Registers */                                                                                \
    X(V) X(A) X(B) X(C) X(D) X(E) X(H) X(L) X(M) X(EAH) X(EAL)                                     \
    /* Pairs */                                                                                    \
    X(VA) X(BC) X(DE) X(HL) X(EA) X(SP) X(PSW)                                                     \
    /* Flags */                                                                                    \
    X(CY) X(HC) X(Z)                                                                               \
    /* Special registers of the 7810 */                                                            \
    X(PA) X(PB) X(PC) X(PD) X(PF) X(MKH) X(MKL) X(ANM) X(SMH) X(SML) X(EOM) X(ETMM) X(TMM) X(MM)   \
    X(MCC) X(MA) X(MB) X(MC) X(MF) X(TXB) X(RXB) X(TM0) X(TM1) X(CR0) X(CR1) X(CR2) X(CR3) X(ZCM)  \
    X(ETM0) X(ETM1) X(ECNT) X(ECPT)                                                                \
    /* Those that only the older cores have */                                                     \
    X(MK) X(S) X(TM) X(SM) X(SC)                                                                   \
    /* Interrupt and test flags */                                                                 \
    X(NMI) X(FT0) X(FT1) X(F1) X(F2) X(FE0) X(FE1) X(FEIN) X(FAD) X(FSR) X(FST) X(ER) X(OV)        \
    X(AN4) X(AN5) X(AN6) X(AN7) X(SB) X(F0) X(FT) X(FS)                                            \
    /* Their long names */                                                                         \
    X(INTFNMI) X(INTFT0) X(INTFT1) X(INTF1) X(INTF2) X(INTFE0) X(INTFE1) X(INTFEIN) X(INTFAD)      \
    X(INTFSR) X(INTFST) X(INTF0) X(INTFT) X(INTFS)
// clang-format on

#define ISA_MNEMONIC_ENUM(name) MN_##name,
typedef enum { ISA_MNEMONICS(ISA_MNEMONIC_ENUM) MN_COUNT } Mnemonic;

// REG_PC is port C: no instruction names the program counter.
#define ISA_REGISTER_ENUM(name) REG_##name,
typedef enum { REG_NONE, ISA_REGISTERS(ISA_REGISTER_ENUM) REG_COUNT } Register;

// In upper case; empty for REG_NONE.
const char *isa_mnemonic_name(Mnemonic mnemonic);
const char *isa_register_name(Register name);

// Ports, mode registers and the like, which the list has between the flags and the test flags.
static inline bool isa_is_special_register(Register name) {
    return name >= REG_PA && name < REG_NMI;
}

// The largest value of a register, pair or flag: 1, 0FFH or 0FFFFH.
uint16_t isa_register_limit(Register name);

// Whatever the case. REG_NONE if there is no such name.
Register isa_register_find(Text text);

#endif
