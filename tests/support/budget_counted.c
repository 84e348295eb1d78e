// The idioms whose time does not depend on any input. Each loop runs n@ rounds.
#include "tests/support/budget_idioms.h"

// clang-format off
static const BudgetIdiom plain[] = {
    {"nothing", ON_ALL, IN_ANY, "", 0, "NOP", NULL},
    {"a register is loaded", ON_ALL, IN_ANY, "~BCDEHL", 0, "MVI ~,n@|NOP", NULL},
    {"a pair is stepped", ON_ALL, IN_ANY, "DE", 0, "INX D", NULL},
    {"a push", ON_ALL, IN_ANY, "", 0, "PUSH B|POP B", NULL},
    {"a pair is copied", ON_ALL, IN_ANY, "BC", 0, "PUSH D|POP B", NULL},
    {"an overlay", ON_NEC, IN_ANY, "", 0, "MVI A,1|MVI A,2|MOV BUFFER,A", NULL},
    {"a store", ON_8085, IN_ANY, "", 0, "STA BUFFER", NULL},
    {"a store through a pointer", ON_NEC, IN_ANY, "HL", 0, "LHLD POINTER|STAX H", NULL},
    {"a store through a pointer", ON_8085, IN_ANY, "HL", 0, "LHLD POINTER|MOV M,A", NULL},
};

static const BudgetIdiom counted[] = {
    // ---- Calls
    {"a call", ON_ALL, IN_ANY, "", 0, "CALL r@", "r@:|!block|RET"},
    {"a call whose size is chosen", ON_NEC, IN_ANY, "", 0, "GCALL r@", "r@:|!block|RET"},
    {"a call through the CALT table", ON_NEC, IN_ANY, "", 0, "CALT SLOT(r@)", "r@:|!block|RET"},
    {"a call whose caller saves", ON_ALL, IN_ANY, "BCDEHL", 0, "CALL r@", "r@:|!free|RET"},
    {"two calls at different depths", ON_ALL, IN_ANY, "", 0,
     "CALL r@|PUSH D|CALL r@|POP D", "r@:|!block|RET"},
    {"a call that ends in a jump", ON_ALL, IN_ANY, "", 0,
     "CALL q@", "r@:|!block|RET|q@:|!block|JMP r@"},

    // ---- The 7800 family: registers
    {"down to a skip", ON_NEC, IN_ANY, "~BC", 256,
     "MVI ~,n@-1|l@:|!round|DCR ~|J l@|x@:", NULL},
    {"up to a skip", ON_NEC, IN_ANY, "~BC", 256,
     "MVI ~,256-n@|l@:|!round|INR ~|J l@|x@:", NULL},
    {"A down to a skip", ON_NEC, IN_ANY, "", 256, "MVI A,n@-1|l@:|DCR A|JR l@", NULL},
    {"the test at the top", ON_NEC, IN_ANY, "~BC", 255,
     "MVI ~,n@|l@:|DCR ~|JR b@|J x@|b@:|!round|J l@|x@:", NULL},
    {"up to a compare", ON_NEC, IN_ANY, "~BC", 255,
     "MVI ~,0|l@:|!round|INR ~|MOV A,~|EQI A,n@|J l@|x@:", NULL},
    {"down through A to a zero", ON_NEC, IN_ANY, "~BCDE", 256,
     "MVI ~,n@ AND 255|l@:|!round|MOV A,~|SUI A,1|MOV ~,A|SKN Z|JR x@|J l@|x@:", NULL},
    {"up by threes past a limit", ON_NEC, IN_ANY, "~BCDE", 85,
     "MVI ~,0|l@:|!round|MOV A,~|ADI A,3|MOV ~,A|GTI A,3*n@-2|J l@|x@:", NULL},
    {"down to a borrow", ON_LARGE, IN_ANY, "~BCDE", 256,
     "MVI ~,n@-1|l@:|!round|SUINB ~,1|JR x@|J l@|x@:", NULL},
    {"up to a compare in place", ON_LARGE, IN_ANY, "~BCDE", 250,
     "MVI ~,5|l@:|!round|ADI ~,1|EQI ~,5+n@|J l@|x@:", NULL},
    {"a counter that is pushed round a call", ON_NEC, IN_ANY, "BC", 256,
     "MVI B,n@-1|l@:|PUSH B|CALL r@|POP B|DCR B|JR l@", "r@:|LXI B,0|!free|RET"},
    {"a counter that the routine pushes", ON_NEC, IN_ANY, "BC", 256,
     "MVI C,n@-1|l@:|CALL r@|DCR C|JR l@", "r@:|PUSH B|LXI B,0|!free|POP B|RET"},

    // ---- The 7800 family: pairs
    {"a pair down to a compare", ON_NEC, IN_ANY, "BC", 65536,
     "LXI B,n@ AND 0FFFFH|l@:|!round|DCX B|MOV A,B|ORA A,C|EQI A,0|J l@|x@:", NULL},
    {"a pair down to a zero", ON_LARGE, IN_ANY, "DE", 65536,
     "LXI D,n@ AND 0FFFFH|l@:|!round|DCX D|MOV A,E|ORA A,D|SK Z|J l@|x@:", NULL},
    {"a pair in two halves", ON_NEC, IN_ANY, "BC", 65536,
     "LXI B,n@-1|l@:|!round|DCR C|J l@|DCR B|J l@|x@:", NULL},
    {"a pointer up to an end", ON_NEC, IN_ANY, "HL", 256,
     "LXI H,BUFFER|l@:|!round|STAX H+|MOV A,L|EQI A,n@ AND 255|J l@|x@:", NULL},
    {"EA down to a compare", ON_7810, IN_ANY, "XBC", 65536,
     "LXI EA,n@ AND 0FFFFH|l@:|!round|DCX EA|LXI B,0|DEQ EA,B|J l@|x@:", NULL},
    {"EA up to a compare", ON_7810, IN_ANY, "XDE", 65535,
     "LXI EA,0|LXI D,n@|l@:|!round|INX EA|DEQ EA,D|J l@|x@:", NULL},

    // ---- The 7800 family: memory
    {"a working register down to a skip", ON_NEC, IN_MAIN, "", 256,
     "MVI A,n@-1|STAW v@|l@:|!round|DCRW v@|J l@|x@:", NULL},
    {"a working register up to a skip", ON_LARGE, IN_MAIN, "", 256,
     "MVIW v@,256-n@|l@:|!round|INRW v@|J l@|x@:", NULL},
    {"a working register up to a compare", ON_NEC, IN_MAIN, "", 255,
     "MVI A,0|STAW v@|l@:|!round|INRW v@|EQIW v@,n@|J l@|x@:", NULL},
    {"a byte of memory down to a compare", ON_NEC, IN_MAIN, "", 255,
     "MVI A,n@|MOV v@,A|l@:|!round|MOV A,v@|SUI A,1|MOV v@,A|EQI A,0|J l@|x@:", NULL},

    // ---- The 7800 family: the caller's count, and BLOCK
    {"two callers' counts", ON_NEC, IN_ANY, "~BC", 256,
     "MVI ~,n@-1|CALL r@|MVI ~,m@-1|CALL r@", "r@:|!round|DCR ~|J r@|x@:|RET"},
    {"a count that is handed on", ON_NEC, IN_ANY, "~BC", 256,
     "MVI A,n@-1|CALL q@|MVI A,m@-1|CALL q@",
     "q@:|MOV ~,A|CALL r@|RET|r@:|!round|DCR ~|J r@|x@:|RET"},
    {"the caller's count in a pair", ON_NEC, IN_ANY, "BC", 65536,
     "LXI B,n@-1|CALL r@|LXI B,m@-1|CALL r@", "r@:|DCR C|JR r@|DCR B|JR r@|RET"},
    {"the caller's count in a working register", ON_NEC, IN_MAIN, "", 256,
     "MVI A,n@-1|STAW v@|CALL r@", "r@:|!round|DCRW v@|J r@|x@:|RET"},
    {"BLOCK", ON_LARGE, IN_ANY, "CDEHL", 256,
     "LXI H,INPUTS|LXI D,BUFFER|MVI C,n@-1|BLOCK", NULL},
    {"BLOCK with the caller's count", ON_LARGE, IN_ANY, "CDEHL", 256,
     "MVI C,n@-1|CALL r@|MVI C,m@-1|CALL r@", "r@:|LXI H,INPUTS|LXI D,BUFFER|BLOCK|RET"},

    // ---- The 8085: registers
    {"down to a zero", ON_8085, IN_ANY, "~BCDEHL", 256,
     "MVI ~,n@ AND 255|l@:|!round|DCR ~|JNZ l@|x@:", NULL},
    {"up to a zero", ON_8085, IN_ANY, "~BCDEHL", 256,
     "MVI ~,256-n@|l@:|!round|INR ~|JNZ l@|x@:", NULL},
    {"A down to a zero", ON_8085, IN_ANY, "", 256, "MVI A,n@ AND 255|l@:|DCR A|JNZ l@", NULL},
    {"down to a sign", ON_8085, IN_ANY, "~BCDEHL", 128,
     "MVI ~,n@-1|l@:|!round|DCR ~|JP l@|x@:", NULL},
    {"the test at the top", ON_8085, IN_ANY, "~BCDEHL", 254,
     "MVI ~,n@+1|l@:|DCR ~|JZ x@|!round|JMP l@|x@:", NULL},
    {"up to a compare", ON_8085, IN_ANY, "~BCDEHL", 255,
     "MVI ~,0|l@:|!round|INR ~|MOV A,~|CPI n@|JNZ l@|x@:", NULL},
    {"up by threes past a limit", ON_8085, IN_ANY, "~BCDEHL", 85,
     "MVI ~,0|l@:|!round|MOV A,~|ADI 3|MOV ~,A|CPI 3*n@-1|JC l@|x@:", NULL},
    {"a counter that is pushed round a call", ON_8085, IN_ANY, "BC", 255,
     "MVI B,n@|l@:|PUSH B|CALL r@|POP B|DCR B|JNZ l@", "r@:|LXI B,0|!free|RET"},
    {"a counter that the routine pushes", ON_8085, IN_ANY, "DE", 255,
     "MVI E,n@|l@:|CALL r@|DCR E|JNZ l@", "r@:|PUSH D|LXI D,0|!free|POP D|RET"},

    // ---- The 8085: pairs
    {"a pair down to a zero", ON_8085, IN_ANY, "BC", 65536,
     "LXI B,n@ AND 0FFFFH|l@:|!round|DCX B|MOV A,B|ORA C|JNZ l@|x@:", NULL},
    {"a pair up to a zero", ON_8085, IN_ANY, "DE", 65536,
     "LXI D,-n@ AND 0FFFFH|l@:|!round|INX D|MOV A,E|ORA D|JNZ l@|x@:", NULL},
    {"a pair in two halves", ON_8085, IN_ANY, "BC", 65000,
     "MVI C,n@ AND 255|MVI B,(n@+255)/256|l@:|!round|DCR C|JNZ l@|DCR B|JNZ l@|x@:", NULL},
    {"a pointer up to an end", ON_8085, IN_ANY, "HL", 256,
     "LXI H,BUFFER|l@:|!round|MOV M,A|INX H|MOV A,L|CPI n@ AND 255|JNZ l@|x@:", NULL},

    // ---- The 8085: memory
    {"a byte of memory through HL", ON_8085, IN_MAIN, "HL", 255,
     "LXI H,v@|MVI M,n@|l@:|!free|LXI H,v@|DCR M|JNZ l@", NULL},
    {"a byte of memory through A", ON_8085, IN_MAIN, "", 255,
     "MVI A,n@|STA v@|l@:|!round|LDA v@|DCR A|STA v@|JNZ l@|x@:", NULL},
    {"a word of memory", ON_8085, IN_MAIN, "HL", 65535,
     "LXI H,n@|SHLD v@|l@:|!free|LHLD v@|DCX H|SHLD v@|MOV A,H|ORA L|JNZ l@", NULL},

    // ---- The 8085: the caller's count
    {"two callers' counts", ON_8085, IN_ANY, "~BCDEHL", 255,
     "MVI ~,n@|CALL r@|MVI ~,m@|CALL r@", "r@:|!round|DCR ~|JNZ r@|x@:|RET"},
    {"a count that is handed on, and ends in RZ", ON_8085, IN_ANY, "~BCDEHL", 255,
     "MVI A,n@|CALL q@|MVI A,m@|CALL q@",
     "q@:|MOV ~,A|CALL r@|RET|r@:|!block|DCR ~|RZ|JMP r@"},
    {"the caller's count in a pair", ON_8085, IN_ANY, "BC", 65535,
     "LXI B,n@|CALL r@|LXI B,m@|CALL r@", "r@:|DCX B|MOV A,B|ORA C|JNZ r@|RET"},
};
// clang-format on

const BudgetIdioms budget_plain_idioms = {plain, COUNT_OF(plain)};
const BudgetIdioms budget_counted_idioms = {counted, COUNT_OF(counted)};
