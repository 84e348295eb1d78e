// Draws instructions as random bytes that the decoder accepts. One that uses memory or jumps gets a
// few instructions before it that point it somewhere safe; a NOP before those takes any skip or
// overlay that is left over, and a random test between them and it skips it now and then.
#include "tests/crosscheck/random_rom.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/random.h"

// The ROM's layout, and the RAM's. Nothing but the loop writes to PASSES_LEFT.
enum { MAIN = 0x0100, MAIN_END = 0x0DC0, ROUTINES = 0x0E00, ROUTINE_SIZE = 24, ROUTINE_COUNT = 16 };
enum { DATA = 0xFF80, DATA_SIZE = 0x50, PASSES_LEFT = 0xFFE8, CALL_STACK = 0xFFFC };

typedef struct {
    const Part *part;
    const IsaDecoder *decoder;
    Random random;
    uint8_t *rom;
    uint16_t at;
} RomWriter;

typedef struct {
    uint8_t bytes[ISA_MAX_SIZE];
    IsaInstruction decoded;
} DrawnInstruction;

// An operand: a register or, for REG_NONE, a value.
typedef struct {
    Register name;
    int64_t value;
} RomOperand;

#define REGISTER(name) ((RomOperand){name, 0})
#define VALUE(value) ((RomOperand){REG_NONE, value})
#define EMIT(writer, mnemonic, ...)                                                                \
    emit(writer, mnemonic, (RomOperand[]){__VA_ARGS__}, COUNT_OF(((RomOperand[]){__VA_ARGS__})))

static void emit(RomWriter *writer, Mnemonic mnemonic, const RomOperand *operands, size_t count) {
    IsaOperand written[ISA_MAX_OPERANDS] = {0};
    for (size_t i = 0; i < count; i++) {
        written[i] = (IsaOperand){.name = operands[i].name, .is_value = !operands[i].name};
    }
    IsaEncoding encoding;
    if (!isa_encode(writer->part, mnemonic, written, count, &encoding)) {
        abort();
    }
    for (size_t i = 0; i < count; i++) {
        IsaSlot slot = encoding.slots[i];
        if (slot.field != FIELD_NONE) {
            field_put(slot.field, operands[i].value, writer->at + slot.offset,
                      encoding.bytes + slot.offset);
        }
    }
    memcpy(writer->rom + writer->at, encoding.bytes, encoding.size);
    writer->at += encoding.size;
}

static void emit_bare(RomWriter *writer, Mnemonic mnemonic) {
    emit(writer, mnemonic, NULL, 0);
}

static void emit_drawn(RomWriter *writer, const DrawnInstruction *drawn) {
    memcpy(writer->rom + writer->at, drawn->bytes, drawn->decoded.size);
    writer->at += drawn->decoded.size;
}

// ---- Drawing

// Flags go wrong at the edges, so those come up often.
static uint8_t random_byte(RomWriter *writer) {
    static const uint8_t edges[] = {0x00, 0x01, 0x0F, 0x10, 0x7F, 0x80, 0x99, 0xF0, 0xFE, 0xFF};
    Random *random = &writer->random;
    return random_chance(random, 30) ? RANDOM_PICK(random, edges) : (uint8_t)random_next(random);
}

static uint16_t random_data_address(RomWriter *writer) {
    return (uint16_t)(DATA + random_below(&writer->random, DATA_SIZE));
}

static uint16_t random_routine(RomWriter *writer) {
    return (uint16_t)(ROUTINES + ROUTINE_SIZE * random_below(&writer->random, ROUTINE_COUNT));
}

// Most instructions hide behind a prefix, so half of the draws start with one.
static DrawnInstruction draw(RomWriter *writer) {
    static const uint8_t prefixes[] = {0x48, 0x48, 0x4C, 0x4D, 0x60, 0x64, 0x70, 0x74};
    Random *random = &writer->random;
    DrawnInstruction drawn;
    do {
        drawn.bytes[0] = random_chance(random, 70) ? RANDOM_PICK(random, prefixes)
                                                   : (uint8_t)random_next(random);
        for (size_t i = 1; i < ISA_MAX_SIZE; i++) {
            drawn.bytes[i] = random_byte(writer);
        }
    } while (!isa_decode(writer->decoder, drawn.bytes, writer->at, &drawn.decoded));
    return drawn;
}

static bool is_among(unsigned item, const unsigned *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (items[i] == item) {
            return true;
        }
    }
    return false;
}

#define IS_AMONG(item, ...)                                                                        \
    is_among(item, (unsigned[]){__VA_ARGS__}, COUNT_OF(((unsigned[]){__VA_ARGS__})))

// The boards differ in what is on their pins. Masks and compare registers are the chip's own.
static bool depends_on_board(const IsaInstruction *instruction) {
    for (size_t i = 0; i < instruction->argument_count; i++) {
        Register name = instruction->arguments[i].name;
        if (name >= REG_PA && !IS_AMONG(name, REG_MK, REG_MKL, REG_MKH, REG_TM, REG_TM0, REG_TM1,
                                        REG_ETM0, REG_ETM1, REG_ER, REG_OV)) {
            return true;
        }
    }
    return IS_AMONG(instruction->mnemonic, MN_HLT, MN_STOP, MN_IN, MN_OUT, MN_SIO, MN_STM, MN_PEX,
                    MN_PEN, MN_PER);
}

static bool takes_pointer(const IsaInstruction *instruction) {
    const char *name = isa_mnemonic_name(instruction->mnemonic);
    return instruction->argument_count > 0 && name[strlen(name) - 1] == 'X' &&
           !IS_AMONG(instruction->mnemonic, MN_INX, MN_DCX);
}

// The operand that is an address in memory, or NULL.
static const IsaArgument *address_operand(const IsaInstruction *instruction) {
    for (size_t i = 0; i < instruction->argument_count; i++) {
        Field field = instruction->arguments[i].slot.field;
        if (field == FIELD_WORK || (field == FIELD_WORD && instruction->mnemonic != MN_LXI)) {
            return &instruction->arguments[i];
        }
    }
    return NULL;
}

static bool is_harmless(const IsaInstruction *instruction) {
    return instruction->effect.flow == FLOW_NEXT && !depends_on_board(instruction) &&
           !takes_pointer(instruction) && !address_operand(instruction) &&
           !IS_AMONG(instruction->mnemonic, MN_PUSH, MN_POP, MN_RLD, MN_RRD, MN_EI);
}

static void emit_harmless(RomWriter *writer, bool may_move_stack) {
    DrawnInstruction drawn;
    do {
        drawn = draw(writer);
    } while (!is_harmless(&drawn.decoded) ||
             (!may_move_stack && drawn.decoded.arguments[0].name == REG_SP));
    emit_drawn(writer, &drawn);
}

static void maybe_skip(RomWriter *writer) {
    if (random_chance(&writer->random, 30)) {
        EMIT(writer, MN_GTI, REGISTER(REG_A), VALUE(random_byte(writer)));
    }
}

// ---- Making an instruction safe

static void aim_pointer(RomWriter *writer, const IsaArgument *pointer) {
    unsigned index = pointer->step == STEP_PLUS_BYTE ? (unsigned)pointer->value : 0;
    if (pointer->step == STEP_PLUS_EA) {
        index = (uint16_t)random_next(&writer->random);
        EMIT(writer, MN_LXI, REGISTER(REG_EA), VALUE(index));
    } else if (pointer->step == STEP_PLUS_A || pointer->step == STEP_PLUS_B) {
        index = random_byte(writer);
        EMIT(writer, MN_MVI, REGISTER(pointer->step == STEP_PLUS_A ? REG_A : REG_B), VALUE(index));
    }
    EMIT(writer, MN_LXI, REGISTER(pointer->name),
         VALUE((uint16_t)(random_data_address(writer) - index)));
}

static void aim_address(RomWriter *writer, DrawnInstruction *drawn, IsaSlot slot) {
    memset(drawn->bytes + slot.offset, 0, field_size(slot.field));
    field_put(slot.field, random_data_address(writer), 0, drawn->bytes + slot.offset);
    if (slot.field == FIELD_WORK && writer->part->core != CORE_78C05) {
        EMIT(writer, MN_MVI, REGISTER(REG_V), VALUE(DATA >> 8));
    }
}

static void push_value(RomWriter *writer, unsigned value) {
    EMIT(writer, MN_LXI, REGISTER(REG_B), VALUE(value));
    EMIT(writer, MN_PUSH, REGISTER(REG_B));
}

static void mask_interrupts(RomWriter *writer) {
    bool has_two = writer->part->core == CORE_7810;
    EMIT(writer, MN_ORI, REGISTER(has_two ? REG_MKL : REG_MK), VALUE(0xFF));
    EMIT(writer, MN_ORI, REGISTER(has_two ? REG_MKH : REG_MK), VALUE(0xFF));
}

static void emit_data_instruction(RomWriter *writer, DrawnInstruction *drawn) {
    const IsaInstruction *instruction = &drawn->decoded;
    const IsaArgument *address = address_operand(instruction);
    if (takes_pointer(instruction)) {
        aim_pointer(writer, &instruction->arguments[0]);
    } else if (address) {
        aim_address(writer, drawn, address->slot);
    } else if (instruction->mnemonic == MN_EI) {
        mask_interrupts(writer);
    } else {
        bool uses_stack = instruction->effect.pushed != 0;
        EMIT(writer, MN_LXI, REGISTER(uses_stack ? REG_SP : REG_H),
             VALUE(random_data_address(writer) + 2));
    }
    if (instruction->mnemonic == MN_POP && writer->part->core == CORE_78C05) {
        // MAME lets POP V move the 78C06's working page, and nothing could move it back.
        bool pops_v = instruction->arguments[0].name == REG_V;
        push_value(writer,
                   (unsigned)(pops_v ? DATA >> 8 : random_byte(writer)) << 8 | random_byte(writer));
    }
    if (instruction->mnemonic == MN_BLOCK) {
        EMIT(writer, MN_LXI, REGISTER(REG_D), VALUE(random_data_address(writer)));
        EMIT(writer, MN_MVI, REGISTER(REG_C), VALUE(random_below(&writer->random, 8)));
    }
    maybe_skip(writer);
    emit_drawn(writer, drawn);
    if (instruction->mnemonic == MN_EI) {
        emit_bare(writer, MN_DI);
    }
}

static void emit_call(RomWriter *writer, const DrawnInstruction *drawn) {
    Mnemonic mnemonic = drawn->decoded.mnemonic;
    EMIT(writer, MN_LXI, REGISTER(REG_SP), VALUE(CALL_STACK));
    if (mnemonic == MN_CALB) {
        EMIT(writer, MN_LXI, REGISTER(REG_B), VALUE(random_routine(writer)));
    }
    maybe_skip(writer);
    if (mnemonic == MN_CALL || mnemonic == MN_CALF) {
        EMIT(writer, mnemonic, VALUE(random_routine(writer)));
    } else {
        emit_drawn(writer, drawn);
    }
    if (mnemonic == MN_CALB) {
        // MAME skips the 7801's CALB as if it had two bytes.
        emit_bare(writer, MN_NOP);
    }
}

// Sends a jump or a return to `target`.
static void emit_transfer(RomWriter *writer, Mnemonic mnemonic, uint16_t target) {
    if (IS_AMONG(mnemonic, MN_RET, MN_RETS, MN_RETI)) {
        EMIT(writer, MN_LXI, REGISTER(REG_SP), VALUE(CALL_STACK));
        push_value(writer, random_below(&writer->random, 256) & 0x7D);
        push_value(writer, target);
    } else if (mnemonic == MN_JB || mnemonic == MN_JEA) {
        EMIT(writer, MN_LXI, REGISTER(mnemonic == MN_JB ? REG_B : REG_EA), VALUE(target));
    }
    maybe_skip(writer);
    if (IS_AMONG(mnemonic, MN_JMP, MN_JR, MN_JRE)) {
        EMIT(writer, mnemonic, VALUE(target));
    } else {
        emit_bare(writer, mnemonic);
    }
}

// Jumps over a few instructions, or over a landing that a second jump comes back to. Sizes do not
// depend on targets, so the same draws are written twice, the second time with the right ones.
static void emit_jump(RomWriter *writer, Mnemonic mnemonic) {
    RomWriter before = *writer;
    uint16_t over = writer->at;
    uint16_t after = writer->at;
    for (int round = 0; round < 2; round++) {
        *writer = before;
        emit_transfer(writer, mnemonic, over);
        uint16_t landing = writer->at;
        emit_harmless(writer, true);
        emit_bare(writer, MN_NOP);
        EMIT(writer, MN_JR, VALUE(after));
        over = writer->at;
        emit_harmless(writer, true);
        if (mnemonic == MN_JR || mnemonic == MN_JRE) {
            EMIT(writer, mnemonic, VALUE(landing));
        }
        after = writer->at;
    }
}

static void emit_item(RomWriter *writer) {
    DrawnInstruction drawn = draw(writer);
    Flow flow = drawn.decoded.effect.flow;
    bool is_common = IS_AMONG(drawn.decoded.mnemonic, MN_JR, MN_CALT);
    if (depends_on_board(&drawn.decoded) || (is_common && random_chance(&writer->random, 80))) {
        return;
    }
    if (is_harmless(&drawn.decoded)) {
        emit_drawn(writer, &drawn);
        return;
    }
    emit_bare(writer, MN_NOP);
    if (flow == FLOW_NEXT || flow == FLOW_REPEAT) {
        emit_data_instruction(writer, &drawn);
    } else if (IS_AMONG(flow, FLOW_CALL, FLOW_CALL_TABLE, FLOW_COMPUTED_CALL)) {
        emit_call(writer, &drawn);
    } else {
        emit_jump(writer, drawn.decoded.mnemonic);
    }
}

static void emit_overlay(RomWriter *writer) {
    static const Register targets[] = {REG_A, REG_A, REG_L, REG_H};
    for (int i = 0; i < 3; i++) {
        Register name = RANDOM_PICK(&writer->random, targets);
        EMIT(writer, name == REG_H ? MN_LXI : MN_MVI, REGISTER(name), VALUE(random_byte(writer)));
    }
}

// ---- The whole ROM

// If the first return is skipped, the second is not.
static void emit_routine(RomWriter *writer, uint16_t address, Mnemonic leave) {
    writer->at = address;
    for (int i = 0; i < 4; i++) {
        emit_harmless(writer, false);
    }
    emit_bare(writer, leave);
    emit_bare(writer, leave);
}

static void emit_main(RomWriter *writer, uint8_t passes) {
    writer->at = MAIN;
    if (writer->part->core == CORE_7810) {
        EMIT(writer, MN_MVI, REGISTER(REG_A), VALUE(0x08));
        EMIT(writer, MN_MOV, REGISTER(REG_MM), REGISTER(REG_A));
    }
    EMIT(writer, MN_MVI, REGISTER(REG_A), VALUE(passes - 1));
    EMIT(writer, MN_MOV, VALUE(PASSES_LEFT), REGISTER(REG_A));
    uint16_t loop = writer->at;
    while (writer->at < MAIN_END) {
        if (random_chance(&writer->random, 2)) {
            emit_overlay(writer);
        }
        emit_item(writer);
    }
    emit_bare(writer, MN_NOP);
    if (writer->part->core != CORE_78C05) {
        EMIT(writer, MN_MVI, REGISTER(REG_V), VALUE(PASSES_LEFT >> 8));
    }
    EMIT(writer, MN_DCRW, VALUE(PASSES_LEFT));
    EMIT(writer, MN_JMP, VALUE(loop));
    EMIT(writer, MN_JMP, VALUE(ROM_END));
}

void random_rom(Arena *arena, const Part *part, uint64_t seed, uint8_t passes, uint8_t *rom) {
    RomWriter writer = {part, isa_decoder(arena, part), {seed}, rom, 0};
    for (size_t i = 0; i < ROM_SIZE; i++) {
        rom[i] = random_byte(&writer);
    }
    EMIT(&writer, MN_JMP, VALUE(MAIN));
    for (size_t entry = CALT_TABLE; entry < MAIN; entry += 2) {
        uint16_t routine = random_routine(&writer);
        rom[entry] = (uint8_t)routine;
        rom[entry + 1] = (uint8_t)(routine >> 8);
    }
    emit_routine(&writer, SOFTI_VECTOR, MN_RETI);
    for (unsigned i = 0; i < ROUTINE_COUNT; i++) {
        emit_routine(&writer, (uint16_t)(ROUTINES + i * ROUTINE_SIZE), i % 2 ? MN_RETS : MN_RET);
    }
    emit_main(&writer, passes);
    writer.at = ROM_END;
    EMIT(&writer, MN_JR, VALUE(ROM_END));
}
