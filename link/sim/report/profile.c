// An exact profile, not a sampled one, in callgrind's format. Each step's states go to its address,
// which gives the time of a function itself. Each call's states, from call_stack.h, go to the arc
// from its instruction to its target, which gives the time with all that it calls.
//
// Assembly has no functions, so they are found by running. One starts where a run, a call or an
// interrupt went, where a vector's jump led, at each public label and chunk, and at code that was
// first reached by a jump from another function. It lasts to the next start.
#include "link/sim/report/profile.h"

#include <inttypes.h>

#include "link/sim/report/call_stack.h"

// The calls from one instruction to one target.
typedef struct CallArc {
    struct CallArc *next;
    uint16_t target;
    uint64_t count;
    uint64_t states;
} CallArc;

typedef struct {
    uint64_t states;
    CallArc *arcs;
    const FirmwareTest *test; // that starts here
    bool is_entry;            // a run, a call, an interrupt or the jump at a vector went here
    bool has_origin;          // it was first reached by the jump at `origin`
    uint16_t origin;
} AddressCost;

struct Profile {
    Program *program;
    AddressCost *costs; // by address
    CallStack calls;
    bool at_vector; // the next step is the first after reset or an interrupt
};

Profile *profile_new(Program *program) {
    Profile *profile = ARENA_NEW(program->arena, Profile);
    *profile = (Profile){.program = program,
                         .costs = ARENA_ARRAY(program->arena, AddressCost, ADDRESS_SPACE),
                         .calls = {.arena = program->arena}};
    return profile;
}

void profile_start(Profile *profile, const Chip *chip, const FirmwareTest *test) {
    AddressCost *cost = &profile->costs[chip_registers(chip).pc];
    cost->is_entry = true;
    cost->test = test;
    profile->at_vector = test == NULL;
}

void profile_end(Profile *profile) {
    call_stack_end(&profile->calls);
}

// `total` is NULL for an interrupt.
static void enter(Profile *profile, const Chip *chip, uint16_t target, uint64_t *total) {
    call_stack_enter(&profile->calls, chip_registers(chip).sp, total);
    profile->costs[target].is_entry = true;
}

static CallArc *count_call(Profile *profile, const ChipStep *step) {
    CallArc **link = &profile->costs[step->address].arcs;
    while (*link != NULL && (*link)->target != step->next) {
        link = &(*link)->next;
    }
    if (*link == NULL) {
        *link = ARENA_NEW(profile->program->arena, CallArc);
        (*link)->target = step->next;
    }
    (*link)->count++;
    return *link;
}

static void note_jump(Profile *profile, const ChipStep *step) {
    AddressCost *target = &profile->costs[step->next];
    if (profile->at_vector) {
        target->is_entry = true;
    }
    if (target->states == 0) {
        target->has_origin = true;
        target->origin = step->address;
    }
}

static void follow(Profile *profile, const Chip *chip, const ChipStep *step) {
    switch (step->instruction.effect.flow) {
    case FLOW_CALL:
    case FLOW_CALL_TABLE:
    case FLOW_COMPUTED_CALL:
        enter(profile, chip, step->next, &count_call(profile, step)->states);
        break;
    case FLOW_RETURN:
    case FLOW_RETURN_SKIP:
    case FLOW_RETURN_INTERRUPT:
        call_stack_unwind(&profile->calls, chip_registers(chip).sp);
        break;
    case FLOW_JUMP:
        note_jump(profile, step);
        break;
    case FLOW_COMPUTED_JUMP: // a return, if the return address has been popped
        if (!call_stack_unwind(&profile->calls, chip_registers(chip).sp)) {
            note_jump(profile, step);
        }
        break;
    default:
        break;
    }
}

void profile_step(Profile *profile, const Chip *chip, const ChipStep *step) {
    bool is_interrupt = step->kind == STEP_INTERRUPT;
    if (is_interrupt) {
        enter(profile, chip, step->next, NULL);
    }
    // An entry's states count for the handler, at its vector.
    profile->costs[is_interrupt ? step->next : step->address].states += step->states;
    profile->calls.now += step->states;
    if (chip_step_took_effect(step)) {
        follow(profile, chip, step);
    }
    profile->at_vector = is_interrupt;
}

// ---- Writing

static bool is_entry(const Profile *profile, uint32_t address) {
    return profile->costs[address].is_entry ||
           program_marks_routine(profile->program, (uint16_t)address);
}

// For each address, whether a function starts there.
static const bool *find_starts(const Profile *profile) {
    // For each address, the nearest entry at or before it.
    uint16_t *entries = ARENA_ARRAY(profile->program->arena, uint16_t, ADDRESS_SPACE);
    bool *starts = ARENA_ARRAY(profile->program->arena, bool, ADDRESS_SPACE);
    for (uint32_t address = 1; address < ADDRESS_SPACE; address++) {
        entries[address] = is_entry(profile, address) ? (uint16_t)address : entries[address - 1];
    }
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        const AddressCost *cost = &profile->costs[address];
        starts[address] = entries[address] == address ||
                          (cost->has_origin && entries[cost->origin] != entries[address]);
    }
    return starts;
}

// In this format "(1) name" gives a name a number, and "(1)" stands for it. So a name that starts
// with a parenthesis needs a number of its own before it, and its address gives one.
static void write_name(const char *key, uint16_t address, Text name, Buffer *out) {
    buffer_string(out, key);
    if (text_starts_with_nocase(name, "(")) {
        buffer_format(out, "(%u) ", address + 1U);
    }
    buffer_printable(out, name);
    buffer_char(out, '\n');
}

static void write_file(const Profile *profile, const char *key, uint16_t address, Buffer *out) {
    const char *file = program_facts(profile->program)[address].file;
    write_name(key, address, text_of(file != NULL ? file : "???"), out);
}

static void write_function(const Profile *profile, const char *key, uint16_t address, Buffer *out) {
    const FirmwareTest *test = profile->costs[address].test;
    Buffer name = {.arena = profile->program->arena};
    if (test != NULL) {
        buffer_string(&name, "test ");
        buffer_add(&name, test->name);
    } else {
        program_print_routine(profile->program, address, &name);
    }
    write_name(key, address, buffer_text(&name), out);
}

static void write_position(const Profile *profile, uint16_t address, Buffer *out) {
    buffer_format(out, "0x%04X %" PRIu32, address, program_facts(profile->program)[address].line);
}

static void write_cost(const Profile *profile, uint16_t address, uint64_t states, Buffer *out) {
    write_position(profile, address, out);
    buffer_format(out, " %" PRIu64 "\n", states);
}

static void write_address(const Profile *profile, uint16_t address, Buffer *out) {
    write_cost(profile, address, profile->costs[address].states, out);
    for (const CallArc *arc = profile->costs[address].arcs; arc != NULL; arc = arc->next) {
        write_file(profile, "cfi=", arc->target, out);
        write_function(profile, "cfn=", arc->target, out);
        buffer_format(out, "calls=%" PRIu64 " ", arc->count);
        write_position(profile, arc->target, out);
        buffer_char(out, '\n');
        write_cost(profile, address, arc->states, out);
    }
}

static void write_header(const Profile *profile, const char *image, Buffer *out) {
    uint64_t total = 0;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        total += profile->costs[address].states;
    }
    buffer_string(out, "# callgrind format\nversion: 1\ncreator: sim7800\ncmd: ");
    buffer_printable(out, text_of(image));
    buffer_format(out, "\npositions: instr line\nevents: States\nsummary: %" PRIu64 "\n", total);
}

void profile_write(const Profile *profile, const char *image, Buffer *out) {
    const AddressFacts *facts = program_facts(profile->program);
    const bool *starts = find_starts(profile);
    uint16_t function = 0;
    bool named = false;
    const char *file = NULL;
    write_header(profile, image, out);
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        if (starts[address]) {
            function = (uint16_t)address;
            named = false;
        }
        if (profile->costs[address].states == 0) {
            continue;
        }
        if (!named) {
            write_file(profile, "\nfl=", function, out);
            write_function(profile, "fn=", function, out);
            file = facts[function].file;
            named = true;
        }
        if (facts[address].file != file) {
            write_file(profile, "fi=", (uint16_t)address, out);
            file = facts[address].file;
        }
        write_address(profile, (uint16_t)address, out);
    }
}
