// The idioms that mislead an analysis which takes code at face value. Some have no bound at all.
// Most lead to code that is slower or deeper than the path which they seem to take.
#include "tests/support/budget_idioms.h"

// The code at s@ runs only if the routine does not return to its call.
#define CALL_AND_DETOUR "CALL r@|JMP x@|s@:|PUSH B|PUSH B|!free|POP B|POP B|x@:"

// The rest of q@ does not run if r@ drops its return address.
#define OUTER_ROUTINE "q@:|CALL r@|!free|RET|"

#define DEEP_ROUTINE "r@:|PUSH B|PUSH D|!block|POP D|POP B|RET"
#define NEC_LOOP "l@:|!block|DCR C|J l@"
#define INTEL_LOOP "l@:|!block|DCR C|JNZ l@"

// clang-format off
static const BudgetIdiom tricky[] = {
    // ---- Return addresses that are changed
    {"a stepped return address", ON_ALL, IN_TIMED, "HL", 0,
     CALL_AND_DETOUR, "r@:|POP H|INX H|INX H|INX H|PUSH H|RET"},
    {"a return address that is stepped on one path", ON_ALL, IN_TIMED, "DE", 0,
     CALL_AND_DETOUR, "r@:|POP D|!maybe b@|INX D|INX D|INX D|b@:|PUSH D|RET"},
    {"a return address that is stepped by XTHL", ON_8085, IN_TIMED, "", 0,
     CALL_AND_DETOUR, "r@:|XTHL|INX H|INX H|INX H|XTHL|RET"},
    {"a return address that is exchanged by XTHL", ON_8085, IN_TIMED, "HL", 0,
     CALL_AND_DETOUR, "r@:|!test|RZ|LXI H,s@|XTHL|RET"},
    {"a replaced return address", ON_ALL, IN_TIMED, "HL", 0,
     CALL_AND_DETOUR, "r@:|POP H|LXI H,s@|PUSH H|RET"},
    {"a return address that is overwritten through DAD SP", ON_8085, IN_TIMED, "DEHL", 0,
     CALL_AND_DETOUR, "r@:|LXI D,s@|LXI H,0|DAD SP|MOV M,E|INX H|MOV M,D|RET"},
    {"a return address that the routine's own routine steps", ON_ALL, IN_TIMED, "DEHL", 0,
     CALL_AND_DETOUR, "r@:|CALL q@|RET|q@:|POP D|POP H|INX H|INX H|INX H|PUSH H|PUSH D|RET"},
    {"a return address that waits in memory", ON_ALL, IN_TIMED, "HL", 0,
     "CALL r@", "r@:|POP H|SHLD v@|!free|LHLD v@|PUSH H|RET"},
    {"text after a call", ON_NEC, IN_TIMED, "HL", 0,
     "CALL r@|DB 'Ready',0|!free|CALL r@|DB 8,0B8H,'Go on',0|!free",
     "r@:|POP H|l@:|LDAX H+|EQI A,0|JR l@|PUSH H|RET"},
    {"text after a call", ON_8085, IN_TIMED, "HL", 0,
     "CALL r@|DB 'Ready',0|!free|CALL r@|DB 0C9H,'Go on',0|!free",
     "r@:|POP H|l@:|MOV A,M|INX H|ORA A|JNZ l@|PCHL"},

    // ---- Return addresses that are dropped
    {"a return address that is dropped by POP", ON_ALL, IN_TIMED, "HL", 0,
     "CALL q@", OUTER_ROUTINE "r@:|!maybe b@|RET|b@:|POP H|!free|RET"},
    {"a return address that is dropped by INX SP", ON_ALL, IN_TIMED, "", 0,
     "CALL q@", OUTER_ROUTINE "r@:|!maybe b@|RET|b@:|INX SP|INX SP|!free|RET"},
    {"a return address that is dropped by SPHL", ON_8085, IN_TIMED, "HL", 0,
     "CALL q@", OUTER_ROUTINE "r@:|!test|RZ|LXI H,2|DAD SP|SPHL|!free|RET"},
    {"a jump back into the caller", ON_ALL, IN_TIMED, "HL", 0,
     CALL_AND_DETOUR, "r@:|!maybe b@|RET|b@:|POP H|JMP s@"},
    {"SP is put back by SPHL", ON_8085, IN_TIMED, "HL", 0,
     "LXI H,0|DAD SP|SHLD v@|" CALL_AND_DETOUR, "r@:|!test|RZ|PUSH B|LHLD v@|SPHL|JMP s@"},
    {"SP is put back by LSPD", ON_NEC, IN_TIMED, "", 0,
     "SSPD v@|" CALL_AND_DETOUR, "r@:|!test|RET|PUSH B|LSPD v@|JMP s@"},

    // ---- Return addresses that are made
    {"PUSH and RET on one path", ON_ALL, IN_TIMED, "HL", 0,
     "!maybe x@|LXI H,s@|PUSH H|RET|s@:|PUSH B|PUSH B|!free|POP B|POP B|x@:", NULL},
    {"PUSH and RETS", ON_NEC, IN_TIMED, "HL", 0,
     "LXI H,s@|PUSH H|RETS|s@:|JMP x@|!free|x@:", NULL},
    {"a call that is made of PUSH and JMP", ON_ALL, IN_TIMED, "HL", 0,
     "LXI H,s@|PUSH H|JMP r@|s@:|!free", DEEP_ROUTINE},
    {"a routine that pushes a second return address", ON_ALL, IN_TIMED, "HL", 0,
     "CALL q@", "q@:|!maybe b@|LXI H,r@|PUSH H|b@:|RET|" DEEP_ROUTINE},
    {"a jump through a variable", ON_ALL, IN_TIMED, "HL", 0,
     "LXI H,x@|SHLD v@|!maybe b@|LXI H,s@|SHLD v@|b@:|LHLD v@|PUSH H|RET|s@:|!free|x@:", NULL},

    // ---- Room on the stack
    {"room by DCX SP", ON_ALL, IN_TIMED, "", 0,
     "DCX SP|DCX SP|DCX SP|!block|INX SP|INX SP|INX SP", NULL},
    {"room by SPHL", ON_8085, IN_TIMED, "HL", 0,
     "LXI H,-9*n@|DAD SP|SPHL|!free|LXI H,9*n@|DAD SP|SPHL", NULL},
    {"a loop that pushes", ON_NEC, IN_TIMED, "C", 20,
     "MVI C,n@|l@:|PUSH D|DCR C|JR l@|!free|MVI C,n@|k@:|POP D|DCR C|JR k@", NULL},
    {"a loop that pushes", ON_8085, IN_TIMED, "C", 20,
     "MVI C,n@+1|l@:|PUSH D|DCR C|JNZ l@|!free|MVI C,n@+1|k@:|POP D|DCR C|JNZ k@", NULL},
    {"recursion", ON_NEC, IN_TIMED, "C", 20, "MVI C,n@|CALL r@", "r@:|!block|DCR C|CALL r@|RET"},
    {"recursion", ON_8085, IN_TIMED, "C", 20, "MVI C,n@+1|CALL r@", "r@:|!block|DCR C|CNZ r@|RET"},

    // ---- SOFTI is never skipped, and on the 7801 it pushes its own address
    {"SOFTI after RETS", ON_7810, IN_TIMED, "", 0, "CALL q@|SOFTI|JMP x@|!block|x@:",
     "q@:|RETS|!vector SOFTI|r@:|PUSH B|!block|POP B|RETI"},
    {"SOFTI after a skip", ON_7810, IN_TIMED, "", 0, "!test|SOFTI|JMP x@|!block|x@:",
     "!vector SOFTI|r@:|PUSH B|!block|POP B|RETI"},
    {"SOFTI that steps past itself", ON_7801, IN_TIMED, "HL", 0, "SOFTI|!free",
     "!vector SOFTI|r@:|POP H|INX H|PUSH H|!free|RETI"},
    {"SOFTI after RETS", ON_7801, IN_TIMED, "HL", 0, "CALL q@|SOFTI|JMP x@|!free|x@:",
     "q@:|RETS|!vector SOFTI|r@:|POP H|INX H|PUSH H|PUSH B|!free|POP B|RETI"},

    // ---- Code after a halt
    {"ALIGN after HLT", ON_LARGE | ON_8085, IN_UNTIMED, "", 0,
     "EI|HLT|ALIGN 16,0|CALL r@", DEEP_ROUTINE},
    {"DB after HLT", ON_LARGE | ON_8085, IN_UNTIMED, "", 0, "EI|HLT|DB 0,0|CALL r@", DEEP_ROUTINE},

    // ---- Counts that are not what they seem
    {"a count from an input", ON_NEC, IN_TIMED, "C", 8, "!input|ANI A,7|MOV C,A|" NEC_LOOP, NULL},
    {"a count from an input, where 0 means 256", ON_8085, IN_TIMED, "C", 256,
     "!input|ANI 7|MOV C,A|" INTEL_LOOP, NULL},
    {"one of two counts", ON_NEC, IN_TIMED, "C", 20,
     "MVI C,n@|!maybe l@|MVI C,m@+2|" NEC_LOOP, NULL},
    {"one of two counts", ON_8085, IN_TIMED, "C", 20,
     "MVI C,n@|!maybe l@|MVI C,m@+2|" INTEL_LOOP, NULL},
    {"a count that an overlay keeps", ON_NEC, IN_TIMED, "C", 20,
     "MVI A,n@|MVI A,0|MOV C,A|" NEC_LOOP, NULL},
    {"a count that EXX hides", ON_LARGE, IN_TIMED, "C", 20,
     "MVI C,n@|EXX|MVI C,0|EXX|" NEC_LOOP, NULL},
    {"a count that a routine may change", ON_NEC, IN_TIMED, "C", 20,
     "MVI C,0|CALL r@|" NEC_LOOP, "r@:|!test|RET|MVI C,n@|RET"},
    {"a count that is exchanged on the stack", ON_8085, IN_TIMED, "BCHL", 20,
     "MVI C,1|PUSH B|LXI H,n@+1|XTHL|POP B|" INTEL_LOOP, NULL},
    {"a counter that a round may cut short", ON_NEC, IN_TIMED, "C", 20,
     "MVI C,n@|l@:|CALL r@|DCR C|J l@", "r@:|!block|!test|MVI C,0|RET"},
    {"a counter that is set back once", ON_8085, IN_TIMED, "BC", 20,
     "MVI B,n@|MVI C,2|l@:|!block|MOV A,C|ADD B|MOV C,A|MVI B,0|DCR C|JNZ l@", NULL},
    {"a counter that is stepped in every other round", ON_NEC, IN_TIMED, "BC", 20,
     "MVI B,0|MVI C,n@|l@:|!block|MOV A,B|XRI A,1|MOV B,A|EQI A,0|J l@|DCR C|J l@", NULL},
    {"a counter that wraps before it meets its end", ON_8085, IN_TIMED, "C", 200,
     "MVI C,0|l@:|!block|MOV A,C|ADI 3|MOV C,A|CPI 4|JNZ l@", NULL},
    {"a counter that is set through a pointer", ON_NEC, IN_TIMED, "HL", 20,
     "MVI A,0|STAW v@|LXI H,v@|MVI A,n@|STAX H|l@:|!free|DCRW v@|J l@", NULL},
    {"a counter that is set as half of a word", ON_8085, IN_TIMED, "HL", 20,
     "MVI A,1|STA v@+1|LXI H,256*(n@+1)|SHLD v@|l@:|!free|LXI H,v@+1|DCR M|JNZ l@", NULL},
    {"a loop with two entries", ON_NEC, IN_TIMED, "C", 20,
     "MVI C,n@|!maybe b@|l@:|!block|b@:|DCR C|J l@", NULL},
    {"a loop with two entries", ON_8085, IN_TIMED, "C", 20,
     "MVI C,n@|!maybe b@|l@:|!block|b@:|DCR C|JNZ l@", NULL},
    {"an inner count from the outer counter", ON_NEC, IN_TIMED, "BC", 12,
     "MVI B,n@|k@:|MOV A,B|MOV C,A|" NEC_LOOP "|DCR B|J k@", NULL},
    {"an inner counter that is not loaded again", ON_8085, IN_TIMED, "BC", 256,
     "MVI B,2|MVI C,3|k@:|NOP|" INTEL_LOOP "|DCR B|JNZ k@", NULL},

    // ---- Handlers. NEVER holds 0, and nothing in the code says so.
    {"NMI ends in EI", ON_7810, AS_NMI, "", 0, "PUSH V|!block|POP V|EI|RETI", NULL},
    {"TRAP ends in EI", ON_8085, AS_NMI, "", 0, "PUSH PSW|!block|POP PSW|EI|RET", NULL},
    {"TRAP restores what RIM shows", ON_8085, AS_NMI, "", 0,
     "PUSH PSW|RIM|ANI 8|JZ b@|!block|POP PSW|EI|RET|b@:|POP PSW|RET", NULL},
    {"NMI enables interrupts for a while", ON_7810, AS_NMI, "", 0,
     "PUSH V|EI|!block|DI|POP V|RETI", NULL},
    {"a handler with a path to RET", ON_NEC, AS_MASKABLE, "", 0,
     "PUSH V|MOV A,NEVER|EQI A,0|RET|!block|POP V|EI|RETI", NULL},
    {"a handler that enables itself", ON_NEC, AS_MASKABLE, "", 0,
     "PUSH V|!block|EI|POP V|RETI", NULL},
    {"a handler that enables itself", ON_8085, AS_MASKABLE, "", 0,
     "PUSH PSW|!block|EI|POP PSW|RET", NULL},
    {"a handler whose routine enables it", ON_NEC, AS_MASKABLE, "", 0,
     "PUSH V|CALL r@|POP V|EI|RETI", "r@:|DI|!block|EI|RET"},
    {"a handler that masks itself on one path", ON_7810, AS_MASKABLE, "", 0,
     "PUSH V|!test|ORI MKL,bits@|EI|!block|DI|ANI MKL,255-bits@|POP V|EI|RETI", NULL},
    {"a handler that unmasks itself too soon", ON_EARLY, AS_MASKABLE, "", 0,
     "PUSH V|ORI MK,bits@|EI|!block|ANI MK,255-bits@|POP V|RETI", NULL},
    {"a handler that masks itself, and unmasks the others", ON_8085, AS_MASKABLE, "", 0,
     "PUSH PSW|MVI A,8+(bits@ OR MASKS)|SIM|EI|!block|DI|MVI A,8+MASKS|SIM|POP PSW|EI|RET", NULL},
    {"a handler that keeps the masks on the stack", ON_7810, AS_MASKABLE, "", 0,
     "PUSH V|MOV A,MKL|PUSH V|ORI MKL,bits@|EI|!block|DI|POP V|MOV MKL,A|POP V|EI|RETI", NULL},
};
// clang-format on

const BudgetIdioms budget_tricky_idioms = {tricky, COUNT_OF(tricky)};
