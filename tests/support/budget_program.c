// A program has this frame. Its handlers and routines follow it, and its vectors come last.
//
//     main:   LXI     SP,TOP
//             ...                     the interrupts that have handlers are unmasked
//     from:   ...                     the part whose time is bounded
//     to:     ...                     a part that may halt, or start again
//     done:   JMP     done
#include "tests/support/budget_program.h"

#include "tests/support/budget_writer.h"

enum {
    SOURCES = 3,
    MOST_SPARE = 12,
    COUNTED_ROUNDS = 65536,
    OTHER_ROUNDS = 24,
    HANDLER_ROUNDS = 3
};

typedef struct {
    const char *name;
    unsigned mask_bit;
} BudgetSource;

typedef struct {
    const char *parts[2];
    // None of these comes by itself, as the timer's does on the earlier cores.
    BudgetSource sources[SOURCES];
    const char *nmi;
    unsigned all_masked;
    const char *set_up;
    const char *set_masks;
} BudgetCore;

// clang-format off
static const BudgetCore cores[CORE_COUNT] = {
    [CORE_78C05] = {{"78C05", "78C06"}, {{"INT0", 1}, {"INT1", 4}}, NULL,
                    0xFF, "NOP", "MVI A,MASKS|MOV MK,A"},
    [CORE_7801] = {{"7800", "7801"}, {{"INT0", 1}, {"INT1", 4}, {"INT2", 8}}, NULL,
                   0xFF, "MVI V,0FFH", "MVI A,MASKS|MOV MK,A"},
    [CORE_7810] = {{"7810", "78C14"}, {{"INTT0", 2}, {"INT1", 8}, {"INTE1", 64}}, "NMI",
                   0xFF, "MVI V,0FFH|MVI A,0EH|MOV MM,A", "MVI MKL,MASKS"},
    [CORE_8085] = {{"8085", "8080"}, {{"RST55", 1}, {"RST65", 2}, {"RST75", 4}}, "TRAP",
                   7, "NOP", "MVI A,8+MASKS|SIM"},
};
// clang-format on

static const BudgetIdioms *const subjects[] = {[PROGRAMS_COUNTED] = &budget_counted_idioms,
                                               [PROGRAMS_USEFUL] = &budget_useful_idioms,
                                               [PROGRAMS_TRICKY] = &budget_tricky_idioms};

// ---- Seeds

// A slot is an idiom with a core, which need not have it.
static bool is_usable(const BudgetIdioms *idioms, uint32_t slot) {
    return idioms->items[slot / CORE_COUNT].cores & 1U << slot % CORE_COUNT;
}

uint32_t budget_seeds_in_turn(BudgetProgramKind kind) {
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < subjects[kind]->count * CORE_COUNT; slot++) {
        count += is_usable(subjects[kind], slot) ? 1 : 0;
    }
    return count;
}

// Returns the slot of a seed, and gives its turn.
static uint32_t find_slot(const BudgetIdioms *idioms, uint32_t seed, uint32_t *turn) {
    for (*turn = 0;; ++*turn) {
        for (uint32_t slot = 0; slot < idioms->count * CORE_COUNT; slot++) {
            if (is_usable(idioms, slot) && seed-- == 0) {
                return slot;
            }
        }
    }
}

// ---- Handlers

static void write_handler(BudgetWriter *writer, const char *label, unsigned place,
                          unsigned mask_bits) {
    budget_write(writer, "%s:", label);
    budget_write_handler(writer, (BudgetScope){place, BUDGET_ALL_REGISTERS, HANDLER_ROUNDS,
                                               .depth = 1, .mask_bits = mask_bits});
}

// Returns the mask bits of the interrupts that have got handlers.
static unsigned write_maskables(BudgetWriter *writer, BudgetProgram *program, bool needs_one) {
    Arena *arena = writer->code.arena;
    const BudgetSource *sources = cores[writer->part->core].sources;
    unsigned all_bits = 0;
    unsigned bits = 0;
    uint32_t handlers = 0;
    for (size_t i = 0; i < SOURCES && sources[i].name != NULL; i++) {
        const char *label = text_format(arena, "handler_%u", handlers);
        if (random_chance(&writer->random, 50) || (i == 0 && needs_one)) {
            VEC_PUSH(arena, &program->maskables, sources[i].name);
            budget_write_vector(writer, sources[i].name, label);
            bits |= sources[i].mask_bit;
        }
        bool is_last = i + 1 == SOURCES || sources[i + 1].name == NULL;
        bool may_be_shared = !is_last && random_chance(&writer->random, 25);
        if (bits != 0 && !may_be_shared) {
            write_handler(writer, label, AS_MASKABLE, bits);
            handlers++;
            all_bits |= bits;
            bits = 0;
        }
    }
    return all_bits;
}

// A halt needs an interrupt to end it, and a handler for NMI is worth most on top of another.
static void write_handlers(BudgetWriter *writer, BudgetProgram *program, unsigned subject_places) {
    const BudgetCore *core = &cores[writer->part->core];
    unsigned bits = write_maskables(writer, program, !(subject_places & IN_TIMED));
    buffer_format(&writer->code, "MASKS EQU %u\n", core->all_masked & ~bits);
    if (core->nmi != NULL && (random_chance(&writer->random, 40) || subject_places & AS_NMI)) {
        program->nmi = core->nmi;
        budget_write_vector(writer, core->nmi, "urgent");
        write_handler(writer, "urgent", AS_NMI, 0);
    }
}

// ---- Frames

// The same code is timed as a stretch, as a routine, or as one round of a loop.
static void write_counted(BudgetWriter *writer, BudgetProgram *program) {
    static const struct {
        const char *span;
        const char *before;
        const char *after;
    } frames[] = {
        {"from,to", "from:|NOP", "to:|NOP|done:|JMP done"},
        {"from", "CALL from|to:|NOP|done:|JMP done|from:|NOP", "RET"},
        {"from,from", "from:|to:|done:|NOP", "JMP from"},
    };
    uint32_t choice = random_below(&writer->random, COUNT_OF(frames));
    program->span = frames[choice].span;
    budget_write(writer, "%s", frames[choice].before);
    budget_write_part(writer, (BudgetScope){.place = IN_TIMED, .rounds = COUNTED_ROUNDS});
    budget_write(writer, "%s", frames[choice].after);
}

static void write_with_inputs(BudgetWriter *writer, BudgetProgram *program) {
    unsigned subject_places = writer->subject->places;
    uint32_t spare = writer->spare;
    program->span = "from,to";
    budget_write(writer, "%s|EI|from:|NOP", cores[writer->part->core].set_masks);
    budget_write_part(writer, (BudgetScope){.place = IN_TIMED, .rounds = OTHER_ROUNDS});
    budget_write(writer, "to:|EI");
    writer->spare = spare / 4;
    budget_write_part(writer, (BudgetScope){.place = IN_UNTIMED, .rounds = OTHER_ROUNDS});
    budget_write(writer, "done:|JMP done");
    writer->spare = spare / 2;
    write_handlers(writer, program, subject_places);
}

static Text join_source(const BudgetWriter *writer, const char *origin) {
    Buffer out = {.arena = writer->code.arena};
    buffer_format(&out,
                  "        CPU %s\nINPUTS EQU %d\nINDEX EQU %d\nNEVER EQU %d\nPOINTER EQU %d\n"
                  "BUFFER EQU %d\nTOP EQU %d\n        %s\n",
                  writer->part->name, BUDGET_INPUTS, BUDGET_INDEX, BUDGET_NEVER, BUDGET_POINTER,
                  BUDGET_BUFFER, BUDGET_TOP, origin);
    buffer_add(&out, buffer_text(&writer->code));
    buffer_add(&out, buffer_text(&writer->routines));
    buffer_string(&out, "        ASEG\n");
    buffer_add(&out, buffer_text(&writer->vectors));
    return buffer_text(&out);
}

BudgetProgram budget_program(Arena *arena, BudgetProgramKind kind, uint32_t seed) {
    uint32_t turn = 0;
    uint32_t slot = find_slot(subjects[kind], seed, &turn);
    const BudgetCore *core = &cores[slot % CORE_COUNT];
    BudgetWriter writer = {.random = {seed},
                           .is_exact = kind == PROGRAMS_COUNTED,
                           .subject = &subjects[kind]->items[slot / CORE_COUNT],
                           .spare = 2 * turn % (MOST_SPARE + 1),
                           .code = {.arena = arena},
                           .routines = {.arena = arena},
                           .vectors = {.arena = arena}};
    // The 8080 has no masks, and so serves only where there are no handlers.
    bool has_choice = writer.is_exact || core != &cores[CORE_8085];
    writer.part = part_find(text_of(core->parts[has_choice ? turn % 2 : 0]));
    BudgetProgram program = {.part = writer.part, .subject = writer.subject->name};
    budget_write_vector(&writer, "RESET", "main");
    budget_write(&writer, "main:|LXI SP,TOP|%s", core->set_up);
    if (writer.is_exact) {
        write_counted(&writer, &program);
    } else {
        write_with_inputs(&writer, &program);
    }
    program.source = join_source(&writer, random_chance(&writer.random, 50) ? "CSEG" : "ORG 100H");
    return program;
}
