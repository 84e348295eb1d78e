// Counts the states spent at each address and in each call, and writes them in callgrind's format.
//
// Assembly has no functions, so they are found by running. One starts where a run, a call or an
// interrupt went, where a vector's jump led, at each public label and chunk, and at code that was
// first reached by a jump from another function. It lasts to the next start.
//
// Calls are followed on a stack of frames; a frame ends when SP rises past its return address,
// however that happens. Time in a handler does not count for the calls that it interrupts.
#include <inttypes.h>

#include "link/sim/report/reports.h"

// The calls from one instruction to one target.
typedef struct Arc {
    struct Arc *next;
    uint16_t target;
    uint64_t count;
    uint64_t states;
} Arc;

typedef struct {
    uint64_t states;
    Arc *arcs;
    const Test *test; // that starts here
    bool is_entry;
    bool has_origin; // it was first reached by the jump at `origin`
    uint16_t origin;
} Cost;

typedef struct {
    Arc *arc; // NULL for an interrupt
    uint64_t start;
    uint16_t sp;
} Frame;

enum { MAX_FRAMES = ADDRESS_SPACE / 2 };

struct Profile {
    Program *program;
    Cost *costs; // by address
    VEC(Frame) frames;
    uint64_t now;
    bool at_vector; // the next step is the first after reset or an interrupt
};

Profile *profile_new(Program *program) {
    Profile *profile = ARENA_NEW(program->arena, Profile);
    *profile =
        (Profile){.program = program, .costs = ARENA_ARRAY(program->arena, Cost, ADDRESS_SPACE)};
    return profile;
}

void profile_start(Profile *profile, const Chip *chip, const Test *test) {
    Cost *cost = &profile->costs[chip_registers(chip).pc];
    cost->is_entry = true;
    cost->test = test;
    profile->at_vector = test == NULL;
}

static void leave_frame(Profile *profile) {
    Frame frame = profile->frames.items[--profile->frames.count];
    if (frame.arc != NULL) {
        frame.arc->states += profile->now - frame.start;
    } else {
        profile->now = frame.start;
    }
}

void profile_end(Profile *profile) {
    while (profile->frames.count > 0) {
        leave_frame(profile);
    }
}

// Ends the frames whose return addresses lie below `sp`, and returns whether there were any.
static bool unwind(Profile *profile, uint16_t sp) {
    uint32_t count = profile->frames.count;
    while (profile->frames.count > 0 && (int16_t)(sp - VEC_LAST(&profile->frames)->sp) > 0) {
        leave_frame(profile);
    }
    return profile->frames.count < count;
}

static void enter(Profile *profile, Arc *arc, uint16_t target, uint16_t sp) {
    unwind(profile, (uint16_t)(sp + 2));
    if (profile->frames.count == MAX_FRAMES) {
        profile_end(profile); // the stack has gone all round memory
    }
    VEC_PUSH(profile->program->arena, &profile->frames, (Frame){arc, profile->now, sp});
    profile->costs[target].is_entry = true;
}

static Arc *count_call(Profile *profile, const ChipStep *step) {
    Arc **link = &profile->costs[step->address].arcs;
    while (*link != NULL && (*link)->target != step->next) {
        link = &(*link)->next;
    }
    if (*link == NULL) {
        *link = ARENA_NEW(profile->program->arena, Arc);
        (*link)->target = step->next;
    }
    (*link)->count++;
    return *link;
}

static void note_jump(Profile *profile, const ChipStep *step) {
    Cost *target = &profile->costs[step->next];
    target->is_entry |= profile->at_vector;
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
        enter(profile, count_call(profile, step), step->next, chip_registers(chip).sp);
        break;
    case FLOW_RETURN:
    case FLOW_RETURN_SKIP:
    case FLOW_RETURN_INTERRUPT:
        unwind(profile, chip_registers(chip).sp);
        break;
    case FLOW_JUMP:
        note_jump(profile, step);
        break;
    case FLOW_COMPUTED_JUMP: // a return, if the return address has been popped
        if (!unwind(profile, chip_registers(chip).sp)) {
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
        enter(profile, NULL, step->next, chip_registers(chip).sp);
    }
    profile->costs[is_interrupt ? step->next : step->address].states += step->states;
    profile->now += step->states;
    if (step->kind == STEP_EXECUTED && (step->taken || !step->instruction.effect.conditional)) {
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
    uint16_t *entries = ARENA_ARRAY(profile->program->arena, uint16_t, ADDRESS_SPACE);
    bool *starts = ARENA_ARRAY(profile->program->arena, bool, ADDRESS_SPACE);
    for (uint32_t address = 1; address < ADDRESS_SPACE; address++) {
        entries[address] = is_entry(profile, address) ? (uint16_t)address : entries[address - 1];
    }
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        const Cost *cost = &profile->costs[address];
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
    const char *file = program_spots(profile->program)[address].file;
    write_name(key, address, text_of(file != NULL ? file : "???"), out);
}

static void write_function(const Profile *profile, const char *key, uint16_t address, Buffer *out) {
    const Test *test = profile->costs[address].test;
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
    buffer_format(out, "0x%04X %" PRIu32, address, program_spots(profile->program)[address].line);
}

static void write_cost(const Profile *profile, uint16_t address, uint64_t states, Buffer *out) {
    write_position(profile, address, out);
    buffer_format(out, " %" PRIu64 "\n", states);
}

static void write_address(const Profile *profile, uint16_t address, Buffer *out) {
    write_cost(profile, address, profile->costs[address].states, out);
    for (const Arc *arc = profile->costs[address].arcs; arc != NULL; arc = arc->next) {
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
    const Spot *spots = program_spots(profile->program);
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
            file = spots[function].file;
            named = true;
        }
        if (spots[address].file != file) {
            write_file(profile, "fi=", (uint16_t)address, out);
            file = spots[address].file;
        }
        write_address(profile, (uint16_t)address, out);
    }
}
