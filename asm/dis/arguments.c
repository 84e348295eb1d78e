// A routine with arguments after its call first takes the return address into a pair, and in the
// end gives that pair back. If the code between is straight, the steps of the pair are counted. If
// it loops or calls, and text follows the call, the routine is taken to read that text to its end.
#include "asm/dis/arguments.h"

enum { PROLOGUE = 3, BODY = 32, SHORTEST_TEXT = 2, LONGEST_TEXT = 1024, ESCAPE = 0x1B };

// What has been seen of a routine, from where it took its return address.
typedef struct {
    Register pair; // B, D or H: where that address is
    uint32_t steps;
    bool has_branched;
    bool has_called;
    bool seeks_dollar; // which ends text in CP/M
} Reader;

static bool is_pointer_pair(Register name) {
    return name == REG_B || name == REG_D || name == REG_H;
}

// Moves `*address` past the instruction that takes the return address, and returns its pair.
static Register find_taker(const Survey *survey, uint32_t *address) {
    IsaInstruction instruction;
    for (int i = 0; i < PROLOGUE && survey_decode(survey, *address, &instruction); i++) {
        const IsaEffect *effect = &instruction.effect;
        *address = is_plain_jump(&instruction) ? instruction.target : *address + instruction.size;
        if (instruction.mnemonic == MN_XTHL) {
            return REG_H;
        }
        if (instruction.mnemonic == MN_POP && is_pointer_pair(instruction.arguments[0].name)) {
            return instruction.arguments[0].name;
        }
        if ((effect->flow != FLOW_NEXT && !is_plain_jump(&instruction)) || effect->may_skip ||
            effect->pushed != 0 || effect->writes_sp) {
            break;
        }
    }
    return REG_NONE;
}

static bool gives_back(const IsaInstruction *instruction, Register pair) {
    Mnemonic mnemonic = instruction->mnemonic;
    return (mnemonic == MN_PUSH && instruction->arguments[0].name == pair) ||
           ((mnemonic == MN_XTHL || mnemonic == MN_PCHL) && pair == REG_H) ||
           (mnemonic == MN_JB && pair == REG_B);
}

static uint32_t steps_of(const IsaInstruction *instruction, Register pair) {
    const IsaArgument *first = &instruction->arguments[0];
    if (first->name != pair) {
        return 0;
    }
    return first->step == STEP_UP_TWICE ? 2
                                        : first->step == STEP_UP || instruction->mnemonic == MN_INX;
}

// Whether the instruction may change the pair by anything but a step forward.
static bool spoils(const IsaInstruction *instruction, Register pair) {
    const IsaArgument *first = &instruction->arguments[0];
    Register low = pair == REG_B ? REG_C : pair == REG_D ? REG_E : REG_L;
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
        return (first->name == pair || first->name == low) && steps_of(instruction, pair) == 0;
    }
}

static void observe(Reader *reader, const IsaInstruction *instruction) {
    const IsaEffect *effect = &instruction->effect;
    reader->steps += steps_of(instruction, reader->pair);
    reader->has_branched |= effect->flow != FLOW_NEXT || effect->may_skip;
    reader->has_called |= effect->flow == FLOW_CALL || effect->flow == FLOW_CALL_TABLE;
    for (size_t i = 0; i < instruction->argument_count; i++) {
        reader->seeks_dollar |= instruction->arguments[i].value == '$';
    }
    if (instruction->mnemonic == MN_XCHG && reader->pair != REG_B) {
        reader->pair = reader->pair == REG_H ? REG_D : REG_H;
    }
}

// Reads on in the order of the addresses. Returns whether the return address is given back.
static bool read_body(const Survey *survey, uint32_t address, Reader *reader) {
    IsaInstruction instruction;
    for (int i = 0; i < BODY && survey_decode(survey, address, &instruction); i++) {
        if (gives_back(&instruction, reader->pair)) {
            return true;
        }
        if (spoils(&instruction, reader->pair) ||
            (instruction.effect.flow == FLOW_RETURN && !instruction.effect.conditional)) {
            break;
        }
        observe(reader, &instruction);
        address += instruction.size;
    }
    return false;
}

static bool is_text(uint8_t byte, const Reader *reader) {
    return (is_printable(byte) || (byte >= '\a' && byte <= '\r') || byte == ESCAPE) &&
           !(byte == '$' && reader->seeks_dollar);
}

// The size includes the byte that ends the text: a 0, say, or a last letter with bit 7 set.
static uint32_t text_size(const Survey *survey, uint32_t start, const Reader *reader) {
    uint32_t end = start;
    while (end - start < LONGEST_TEXT && survey_has(survey, end) &&
           is_text(survey->image->bytes[end], reader)) {
        end++;
    }
    bool is_ended = survey_has(survey, end) && !is_text(survey->image->bytes[end], reader);
    return is_ended && end - start >= SHORTEST_TEXT ? end + 1 - start : 0;
}

Arguments arguments_find(const Survey *survey, uint16_t routine, uint32_t return_address) {
    uint32_t address = routine;
    Reader reader = {.pair = find_taker(survey, &address)};
    if (reader.pair == REG_NONE || !read_body(survey, address, &reader)) {
        return (Arguments){0};
    }
    if (!reader.has_branched) {
        return (Arguments){reader.steps, CELL_BYTE};
    }
    bool reads_on = reader.steps > 0 || reader.has_called;
    return (Arguments){reads_on ? text_size(survey, return_address, &reader) : 0, CELL_TEXT};
}
