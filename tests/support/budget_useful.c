// The idioms of ordinary firmware that depend on inputs, and its handlers.
#include "tests/support/budget_idioms.h"

#define TWO_CASES "a@:|!free|JMP x@|b@:|!free|x@:"
#define THREE_CASES "c@:|!free|JMP x@|" TWO_CASES

// Each adds A to the address of the table.
#define NEC_ENTRY_IN_HL "LXI H,t@|ADD A,L|MOV L,A|MOV A,H|ACI A,0|MOV H,A|"
#define NEC_ENTRY_IN_BC "LXI B,t@|ADD A,C|MOV C,A|MOV A,B|ACI A,0|MOV B,A|"
#define INTEL_ENTRY_IN_HL "MOV E,A|MVI D,0|LXI H,t@|DAD D|"

#define INTEL_JUMP_BY_WORD INTEL_ENTRY_IN_HL "MOV E,M|INX H|MOV D,M|XCHG|PCHL|"

// clang-format off
static const BudgetIdiom useful[] = {
    // ---- Branches
    {"a branch", ON_ALL, IN_ANY, "", 0, "!maybe x@|!block|x@:", NULL},
    {"a branch with two arms", ON_ALL, IN_ANY, "", 0, "!maybe b@|" TWO_CASES, NULL},
    {"a call that may be skipped", ON_NEC, IN_ANY, "", 0, "!test|CALL r@", "r@:|!block|RET"},
    {"a conditional call", ON_8085, IN_ANY, "", 0, "!test|CNZ r@", "r@:|!block|RET"},
    {"an early return", ON_NEC, IN_ANY, "", 0, "CALL r@", "r@:|!test|RET|!block|RET"},
    {"an early return", ON_8085, IN_ANY, "", 0, "CALL r@", "r@:|!test|RZ|!block|RET"},
    {"RETS on one path", ON_NEC, IN_ANY, "", 0,
     "CALL r@|JMP b@|" TWO_CASES, "r@:|!test|RETS|!block|RET"},
    {"a loop that is left by RET", ON_NEC, IN_ANY, "~BC", 256,
     "CALL r@", "r@:|MVI ~,n@-1|l@:|!test|RET|!block|DCR ~|J l@|RET"},
    {"a loop that is left by RET", ON_8085, IN_ANY, "~BCDE", 255,
     "CALL r@", "r@:|MVI ~,n@|l@:|!test|RNZ|!block|DCR ~|JNZ l@|RET"},
    {"interrupts are held off", ON_ALL, IN_MAIN, "", 0, "DI|!block|EI", NULL},
    {"SOFTI", ON_7810, IN_MAIN | ONLY_ONCE, "", 0, "SOFTI", "!vector SOFTI|r@:|!block|RETI"},
    {"RST", ON_8085, IN_MAIN | ONLY_ONCE, "", 0, "RST 1", "!vector RST1|r@:|!block|RET"},

    // ---- Jump tables. INDEX holds 0, 1 or 2, and nothing in the code says so.
    {"TABLE with a masked index", ON_LARGE, IN_ANY, "BC", 0,
     "!input|ANI A,6|TABLE|JB|DW c@,a@,b@,a@|" THREE_CASES, NULL},
    {"TABLE with a compared index", ON_LARGE, IN_ANY, "BC", 0,
     "!input|LTI A,3|JMP x@|ADD A,A|TABLE|JB|DW a@,b@,c@|" THREE_CASES, NULL},
    {"TABLE with an unchecked index", ON_LARGE, IN_ANY, "BC", 0,
     "MOV A,INDEX|ADD A,A|TABLE|JB|DW c@,a@,b@|" THREE_CASES, NULL},
    {"a table of words for JB", ON_NEC, IN_ANY, "BCHL", 0,
     "!input|ANI A,2|" NEC_ENTRY_IN_HL "LDAX H+|MOV C,A|LDAX H|MOV B,A|JB|" TWO_CASES,
     "t@:|DW a@,b@"},
    {"a table of words for JEA", ON_7810, IN_ANY, "XHL", 0,
     "!input|ANI A,6|LXI H,t@|LDEAX H+A|JEA|" THREE_CASES, "t@:|DW a@,b@,c@,b@"},
    {"a table of words for CALB", ON_7810, IN_ANY, "XBCHL", 0,
     "!input|ANI A,2|LXI H,t@|LDEAX H+A|DMOV B,EA|CALB",
     "t@:|DW a@,b@|a@:|!free|RET|b@:|!free|RET"},
    {"a row of jumps for JB", ON_NEC, IN_ANY, "BC", 0,
     "!input|ANI A,1|MOV B,A|ADD A,A|ADD A,B|" NEC_ENTRY_IN_BC "JB|t@:|JMP a@|JMP b@|" TWO_CASES,
     NULL},
    {"a row of jumps for JEA", ON_7810, IN_ANY, "X", 0,
     "!input|ANI A,4|LXI EA,t@|EADD EA,A|JEA|t@:|JMP a@|NOP|JMP b@|" TWO_CASES, NULL},
    {"CALB to a constant", ON_LARGE, IN_ANY, "BC", 0, "LXI B,r@|CALB", "r@:|!free|RET"},
    {"PCHL with a masked index", ON_8085, IN_ANY, "DEHL", 0,
     "!input|ANI 3|ADD A|" INTEL_JUMP_BY_WORD THREE_CASES, "t@:|DW a@,b@,c@,a@"},
    {"PCHL with a compared index", ON_8085, IN_ANY, "DEHL", 0,
     "!input|CPI 3|JNC x@|RLC|" INTEL_JUMP_BY_WORD THREE_CASES, "t@:|DW a@,b@,c@"},
    {"PCHL with an unchecked index", ON_8085, IN_ANY, "DEHL", 0,
     "LDA INDEX|ADD A|" INTEL_JUMP_BY_WORD "t@:|DW c@,a@,b@|" THREE_CASES, NULL},
    {"PCHL with a pushed return address", ON_8085, IN_ANY, "DEHL", 0,
     "LXI H,x@|PUSH H|!input|ANI 2|" INTEL_JUMP_BY_WORD "x@:",
     "t@:|DW a@,b@|a@:|!free|RET|b@:|!free|RET"},
    {"a row of jumps for PCHL", ON_8085, IN_ANY, "DEHL", 0,
     "LDA INDEX|MOV E,A|ADD A|ADD E|" INTEL_ENTRY_IN_HL "PCHL|t@:|JMP a@|JMP b@|JMP c@|"
     THREE_CASES, NULL},

    // ---- Arguments after a call. Those of a fixed size would be returns if they were run.
    {"two bytes after a call", ON_NEC, IN_ANY, "DE", 0,
     "CALL r@|DB 8,0B8H|!free|CALL r@|DB 0B8H,8", "r@:|POP D|LDAX D+|LDAX D+|PUSH D|!free|RET"},
    {"a byte after a call that ends in JB", ON_NEC, IN_ANY, "BC", 0,
     "CALL r@|DB 8|!free", "r@:|POP B|LDAX B|INX B|JB"},
    {"a byte after a call, by XTHL", ON_8085, IN_ANY, "", 0,
     "CALL r@|DB 0C9H|!block|CALL r@|DB 0C9H", "r@:|XTHL|MOV A,M|INX H|XTHL|!block|RET"},
    {"a word after a call that ends in PCHL", ON_8085, IN_ANY, "DEHL", 0,
     "CALL r@|DW 0C9C9H|!free", "r@:|POP H|MOV E,M|INX H|MOV D,M|INX H|PCHL"},
    {"text after a call", ON_NEC, IN_UNTIMED, "HL", 0,
     "CALL r@|DB 'Ready',0|!free|CALL r@|DB 'Go on',13,10,0",
     "r@:|POP H|l@:|LDAX H+|EQI A,0|JR l@|PUSH H|RET"},
    {"text after a call", ON_8085, IN_UNTIMED, "", 0,
     "CALL r@|DB 'Ready',0|!block|CALL r@|DB 'Go on',13,10,0",
     "r@:|XTHL|l@:|MOV A,M|INX H|ORA A|JZ x@|CALL q@|JMP l@|x@:|XTHL|RET|q@:|OUT 1|RET"},

    // ---- Fresh starts. Those that go back to `main` do so only once in a run.
    {"a fresh start from a routine", ON_ALL, IN_TIMED, "", 0,
     "CALL r@", "r@:|!block|!maybe f@|RET|f@:|LXI SP,TOP|PUSH B|PUSH D|POP D|POP B|JMP to"},
    {"a return address is dropped before a fresh start", ON_ALL, IN_TIMED, "", 0,
     "CALL r@", "r@:|!maybe f@|!block|RET|f@:|POP H|JMP g@|g@:|LXI SP,TOP|JMP to"},
    {"a restart", ON_NEC, IN_UNTIMED, "", 0,
     "CALL r@", "r@:|!block|EQIW v@,0|RET|ORIW v@,1|POP H|JMP main"},
    {"a restart", ON_8085, IN_UNTIMED, "", 0,
     "CALL r@", "r@:|!block|LDA v@|ORA A|RNZ|INR A|STA v@|POP H|JMP main"},

    // ---- Handlers
    {"a handler", ON_NEC, AS_MASKABLE, "", 0, "PUSH V|!block|POP V|EI|RETI", NULL},
    {"a handler", ON_8085, AS_MASKABLE, "", 0, "PUSH PSW|!block|POP PSW|EI|RET", NULL},
    {"a handler that masks itself", ON_EARLY, AS_MASKABLE, "", 0,
     "PUSH V|ORI MK,bits@|EI|!block|DI|ANI MK,255-bits@|POP V|EI|RETI", NULL},
    {"a handler that masks itself", ON_7810, AS_MASKABLE, "", 0,
     "ORI MKL,bits@|EI|PUSH V|!block|POP V|DI|ANI MKL,255-bits@|EI|RETI", NULL},
    {"a handler that masks itself", ON_8085, AS_MASKABLE, "", 0,
     "PUSH PSW|RIM|ANI 7|ORI 8+bits@|SIM|EI|!block|DI|RIM|ANI 7-bits@|ORI 8|SIM|POP PSW|EI|RET",
     NULL},
    {"a handler that restarts", ON_NEC, AS_MASKABLE | ONLY_ONCE, "", 0,
     "PUSH V|!block|NEIW v@,0|JR f@|POP V|EI|RETI|f@:|ORIW v@,1|JMP main", NULL},
    {"a handler that restarts", ON_8085, AS_MASKABLE | ONLY_ONCE, "", 0,
     "PUSH PSW|!block|LDA v@|ORA A|JZ f@|POP PSW|EI|RET|f@:|INR A|STA v@|JMP main", NULL},
    {"a handler for NMI", ON_7810, AS_NMI, "", 0, "PUSH V|!block|POP V|RETI", NULL},
    {"a handler for TRAP", ON_8085, AS_NMI, "", 0, "PUSH PSW|!block|POP PSW|RET", NULL},
};
// clang-format on

const BudgetIdioms budget_useful_idioms = {useful, COUNT_OF(useful)};
