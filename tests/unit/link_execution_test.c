// Every instruction on an abstract state, against the interpreter. The state knows a random part of
// a random machine, and what it then claims of the registers, the flags, SP and the way on must
// hold for the chip.
#include <string.h>

#include "common/interp/chip.h"
#include "link/analysis/graph/moves.h"
#include "tests/support/random.h"
#include "tests/support/sandbox.h"

enum { CODE = 0x2000, STACK = 0x6000, TRIES = 12 };

typedef struct {
    Random random;
    const Part *part;
    CodeView *view;
    ByteSets sets;
    Chip *chip;
    uint8_t *image;
} Bench;

static bool is_intel(const Bench *bench) {
    return !part_core(bench->part)->has_skips;
}

// The registers and flags by their locations. Those that the core lacks are left at -1.
static void list_values(const Bench *bench, int values[AT_ENABLED]) {
    static const int intel_bits[CPU_FLAG_COUNT] = {6, 0, 7, 2};
    ChipRegisters r = chip_registers(bench->chip);
    int own[] = {r.v, r.a, r.b, r.c, r.d, r.e, r.h, r.l, r.ea >> 8, r.ea & UINT8_MAX};
    for (int i = 0; i < AT_ENABLED; i++) {
        values[i] = i < AT_ALTERNATES ? own[i] : -1;
    }
    for (int flag = 0; flag < (is_intel(bench) ? CPU_FLAG_COUNT : CPU_SIGN); flag++) {
        values[AT_FLAGS + flag] = r.psw >> intel_bits[flag] & 1;
    }
}

// Values at the edges are what makes a carry or a skip.
static uint8_t random_byte(Bench *bench) {
    static const uint8_t edges[] = {0, 1, 0x7F, 0x80, 0xFE, 0xFF};
    return random_chance(&bench->random, 50) ? RANDOM_PICK(&bench->random, edges)
                                             : (uint8_t)random_next(&bench->random);
}

static void start_chip(Bench *bench) {
    chip_reset(bench->chip);
    chip_assume_start_up(bench->chip);
    ChipRegisters r = {.sp = STACK, .pc = CODE};
    uint8_t *bytes[] = {&r.v, &r.a, &r.b, &r.c, &r.d, &r.e, &r.h, &r.l};
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        *bytes[i] = random_byte(bench);
    }
    r.ea = (uint16_t)(random_byte(bench) << 8);
    r.ea |= random_byte(bench);
    r.psw = (uint8_t)(random_next(&bench->random) & (is_intel(bench) ? 0xC5 : 0x41));
    chip_set_registers(bench->chip, &r);
}

// Each value is known, or one of two, or unknown.
static Machine describe_chip(Bench *bench, const int values[AT_ENABLED]) {
    Machine machine;
    machine_start(&machine, part_core(bench->part));
    for (int i = 0; i < AT_ENABLED; i++) {
        uint32_t kind = random_below(&bench->random, 5);
        if (values[i] >= 0 && kind < 3) {
            machine.at[i].set = set_of((unsigned)values[i]);
        } else if (values[i] >= 0 && kind == 3 && i < AT_FLAGS) {
            machine.at[i].set =
                set_union(&bench->sets, set_of((unsigned)values[i]), set_of(random_byte(bench)));
        }
    }
    return machine;
}

static bool origin_holds(Known known, const int before[AT_ENABLED], int value) {
    if (known.origin != ORIGIN_INPUT || known.source >= AT_ENABLED || before[known.source] < 0) {
        return true;
    }
    int word = before[known.source] << 8 | (known.is_high ? before[known.low_source] : 0);
    int sum = known.is_high ? (word + known.addend) >> 8 : before[known.source] + known.addend;
    return (sum & UINT8_MAX) == value;
}

static bool move_holds(Bench *bench, const Moves *moves, const Move *move,
                       const int before[AT_ENABLED]) {
    ChipRegisters r = chip_registers(bench->chip);
    FarAddress target = move->to.address;
    bool knows_target = !move->is_computed || move_target(bench->view, CODE, move, &target);
    if (!move->is_possible || (knows_target && target != r.pc) ||
        move->to.is_skipped != chip_will_skip(bench->chip) ||
        (!moves->has_loaded_sp && STACK - r.sp != move->machine.depth)) {
        return false;
    }
    int after[AT_ENABLED];
    list_values(bench, after);
    for (int i = 0; i < AT_ENABLED; i++) {
        Known known = move->machine.at[i];
        if (after[i] >= 0 && (!set_has(&bench->sets, known.set, (unsigned)after[i]) ||
                              !origin_holds(known, before, after[i]))) {
            return false;
        }
    }
    return true;
}

static void try_instruction(Bench *bench, const IsaInstruction *instruction) {
    start_chip(bench);
    int before[AT_ENABLED];
    list_values(bench, before);
    Machine machine = describe_chip(bench, before);
    SideEffects effects = {0};
    MoveContext context = {bench->view, &bench->sets, {.keeps_variables = true}, &effects};
    Moves moves;
    moves_make(&context, (ProgramPoint){.address = CODE}, instruction, &machine, &moves);
    // A BLOCK may overwrite itself, and is then another instruction.
    uint8_t opcode = chip_peek(bench->chip, CODE);
    do {
        chip_run(bench->chip, chip_states(bench->chip) + 1);
    } while (instruction->effect.flow == FLOW_REPEAT && chip_is_at(bench->chip, CODE) &&
             chip_peek(bench->chip, CODE) == opcode);
    bool holds = instruction->effect.flow == FLOW_REPEAT && chip_peek(bench->chip, CODE) != opcode;
    for (uint8_t i = 0; i < moves.count; i++) {
        holds |= move_holds(bench, &moves, &moves.items[i], before);
    }
    assert_that(holds, "%s: %s, bytes %02X %02X", bench->part->name,
                isa_mnemonic_name(instruction->mnemonic), bench->image[CODE],
                bench->image[CODE + 1]);
}

// Returns how many different instructions start with this byte.
static uint32_t try_first_byte(Bench *bench, Arena *arena, uint8_t first) {
    uint32_t count = 0;
    for (unsigned second = 0; second < BYTE_VALUES; second++) {
        uint8_t bytes[] = {first, (uint8_t)second, random_byte(bench), random_byte(bench)};
        memcpy(bench->image + CODE, bytes, sizeof bytes);
        memcpy(bench->view->bytes + CODE, bytes, sizeof bytes);
        IsaInstruction instruction;
        if (code_view_fetch(bench->view, CODE, &instruction).kind != OBSTACLE_NONE) {
            continue;
        }
        // Where the second byte is an operand or the next instruction, a few values will do.
        bool is_prefix = !is_intel(bench) && strchr("\x48\x4C\x4D\x60\x64\x70\x74", first) != NULL;
        if (!is_prefix && second % 85 != 0) {
            continue;
        }
        Arena *own = arena_child(arena);
        bench->chip = chip_new(own, &(ChipSetup){.part = bench->part, .image = bench->image});
        for (int i = 0; i < TRIES; i++) {
            try_instruction(bench, &instruction);
        }
        arena_free(own);
        count++;
    }
    return count;
}

static void what_a_state_claims_holds_for_the_chip(void **state) {
    static const char *const names[] = {"78C05", "7800", "78C10", "8085"};
    Sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const Part *part = part_find(text_of(names[i]));
        Bench bench = {.random = {i},
                       .part = part,
                       .view = code_view_new(box->arena, part, isa_decoder(box->arena, part),
                                             (BankWindows){0}),
                       .sets = byte_sets_start(box->arena),
                       .image = ARENA_ARRAY(box->arena, uint8_t, ADDRESS_SPACE)};
        for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
            bench.image[address] = (uint8_t)random_next(&bench.random);
        }
        for (unsigned k = 0; k < ISA_MAX_SIZE; k++) {
            bench.view->marks[CODE + k] = CODE_PRESENT;
        }
        uint32_t count = 0;
        for (unsigned first = 0; first < BYTE_VALUES; first++) {
            count += try_first_byte(&bench, box->arena, (uint8_t)first);
        }
        assert_true(count > 2 * BYTE_VALUES);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {SANDBOX_TEST(what_a_state_claims_holds_for_the_chip)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
