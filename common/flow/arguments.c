// The method is pattern matching over a linear sweep of the routine's start. A routine with inline
// arguments first takes its return address into a register pair, and in the end gives the pair back
// as the place to return to. What lies between tells how far the pair has moved:
//
//             CALL    out2            CALL    print
//             DB      1,2             DB      "Hi",0
//             ...                     ...
//     out2:   POP     D       print:  POP     H           takes the return address
//             LDAX    D+      next:   LDAX    H+
//             MOV     PA,A            MOV     PA,A
//             LDAX    D+              EQI     A,0
//             MOV     PB,A            JR      next
//             PUSH    D               PUSH    H           gives it back
//             RET                     RET
//
// On the left the code is straight, so the steps of the pair are counted: two bytes. On the right
// it loops, so they cannot be. If text follows the call, the routine is taken to read that text
// with the byte that ends it: three bytes.
#include "common/flow/arguments.h"

enum {
    MAX_PROLOGUE = 3, // instructions, within which the return address must be taken
    MAX_BODY = 32,    // and after that, given back
    SHORTEST_TEXT = 2,
    LONGEST_TEXT = 1024,
    ESCAPE = 0x1B
};

// What has been seen of a routine since it took its return address.
typedef struct {
    Register pair; // B, D or H: where that address is
    uint32_t steps;
    bool has_branched;
    bool has_called;
    bool seeks_dollar; // which ends text in CP/M
} BodyScan;

static bool is_pointer_pair(Register name) {
    return name == REG_B || name == REG_D || name == REG_H;
}

static Register low_half(Register pair) {
    switch (pair) {
    case REG_B:
        return REG_C;
    case REG_D:
        return REG_E;
    default:
        assert(pair == REG_H);
        return REG_L;
    }
}

// Whether the return address is still on top of the stack after it, and it has only one way on.
static bool is_harmless(const IsaInstruction *instruction) {
    const IsaEffect *effect = &instruction->effect;
    return (effect->flow == FLOW_NEXT || flow_is_plain_jump(instruction)) && !effect->may_skip &&
           effect->pushed == 0 && !effect->writes_sp;
}

// Moves `*address` past the instruction that takes the return address, and returns its pair, or
// REG_NONE. Jumps are followed, since an RST's vector has room for little else.
static Register scan_prologue(const CodeBytes *code, uint32_t *address) {
    IsaInstruction instruction;
    for (int i = 0; i < MAX_PROLOGUE && code_bytes_decode(code, *address, &instruction); i++) {
        *address =
            flow_is_plain_jump(&instruction) ? instruction.target : *address + instruction.size;
        if (instruction.mnemonic == MN_XTHL) {
            return REG_H;
        }
        if (instruction.mnemonic == MN_POP && is_pointer_pair(instruction.arguments[0].name)) {
            return instruction.arguments[0].name;
        }
        if (!is_harmless(&instruction)) {
            break;
        }
    }
    return REG_NONE;
}

// Whether the instruction puts the pair on the stack, or jumps to it.
static bool gives_back(const IsaInstruction *instruction, Register pair) {
    Mnemonic mnemonic = instruction->mnemonic;
    return (mnemonic == MN_PUSH && instruction->arguments[0].name == pair) ||
           ((mnemonic == MN_XTHL || mnemonic == MN_PCHL) && pair == REG_H) ||
           (mnemonic == MN_JB && pair == REG_B);
}

// By how many bytes the instruction moves the pair forward: INX H, LDAX H+, LDEAX H++.
static uint32_t steps_of(const IsaInstruction *instruction, Register pair) {
    const IsaArgument *first = &instruction->arguments[0];
    if (first->name != pair) {
        return 0;
    }
    if (first->step == STEP_UP_TWICE) {
        return 2;
    }
    return first->step == STEP_UP || instruction->mnemonic == MN_INX ? 1 : 0;
}

// Whether the instruction may change the pair by anything but a step forward.
static bool clobbers(const IsaInstruction *instruction, Register pair) {
    const IsaArgument *first = &instruction->arguments[0];
    switch (instruction->mnemonic) {
    case MN_LDAX:
        return first->name == pair && first->step == STEP_DOWN;
    case MN_LBCD:
    case MN_TABLE:
        return pair == REG_B;
    case MN_LDED:
    case MN_LDHI:
    case MN_LDSI:
        return pair == REG_D;
    case MN_LHLD:
    case MN_LHLX:
    case MN_DAD:
    case MN_EXH:
        return pair == REG_H;
    case MN_EXX:
    case MN_BLOCK:
        return true;
    default:
        // A first operand is taken to be written. A pair has the name of its high half.
        return (first->name == pair || first->name == low_half(pair)) &&
               steps_of(instruction, pair) == 0;
    }
}

static void observe(BodyScan *scan, const IsaInstruction *instruction) {
    const IsaEffect *effect = &instruction->effect;
    scan->steps += steps_of(instruction, scan->pair);
    scan->has_branched |= effect->flow != FLOW_NEXT || effect->may_skip;
    scan->has_called |= effect->flow == FLOW_CALL || effect->flow == FLOW_CALL_TABLE;
    for (size_t i = 0; i < instruction->argument_count; i++) {
        scan->seeks_dollar |= instruction->arguments[i].value == '$';
    }
    if (instruction->mnemonic == MN_XCHG && scan->pair != REG_B) {
        scan->pair = scan->pair == REG_H ? REG_D : REG_H;
    }
}

// Reads on in the order of the addresses. Returns whether the return address is given back.
static bool scan_body(const CodeBytes *code, uint32_t address, BodyScan *scan) {
    IsaInstruction instruction;
    for (int i = 0; i < MAX_BODY && code_bytes_decode(code, address, &instruction); i++) {
        if (gives_back(&instruction, scan->pair)) {
            return true;
        }
        if (clobbers(&instruction, scan->pair) ||
            (instruction.effect.flow == FLOW_RETURN && !instruction.effect.conditional)) {
            break;
        }
        observe(scan, &instruction);
        address += instruction.size;
    }
    return false;
}

// Text may hold what a terminal acts on: the controls from BEL to CR, and ESC.
static bool is_text(uint8_t byte, const BodyScan *scan) {
    return (text_is_printable(byte) || (byte >= '\a' && byte <= '\r') || byte == ESCAPE) &&
           !(byte == '$' && scan->seeks_dollar);
}

// The size includes the byte that ends the text: a 0, say, or a last letter with bit 7 set.
static uint32_t text_size(const CodeBytes *code, uint32_t start, const BodyScan *scan) {
    uint32_t end = start;
    while (end - start < LONGEST_TEXT && code_bytes_has(code, end) &&
           is_text(code->bytes[end], scan)) {
        end++;
    }
    bool is_ended = code_bytes_has(code, end) && !is_text(code->bytes[end], scan);
    return is_ended && end - start >= SHORTEST_TEXT ? end + 1 - start : 0;
}

InlineArguments flow_inline_arguments(const CodeBytes *code, uint16_t routine,
                                      uint32_t return_address) {
    uint32_t address = routine;
    BodyScan scan = {.pair = scan_prologue(code, &address)};
    if (scan.pair == REG_NONE || !scan_body(code, address, &scan)) {
        return (InlineArguments){0};
    }
    if (!scan.has_branched) {
        return (InlineArguments){.size = scan.steps};
    }
    // The pair may be stepped by a routine that this one calls.
    if (scan.steps == 0 && !scan.has_called) {
        return (InlineArguments){0};
    }
    return (InlineArguments){.size = text_size(code, return_address, &scan), .is_text = true};
}
