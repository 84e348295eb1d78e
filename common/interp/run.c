// The main loop. chip_run deals with all that can happen between two instructions: events, sleep,
// breakpoints, the limit and interrupts. Then it sets a deadline, before which none of that can
// happen again, and translated instructions follow one another until then. One that changes the
// outlook pulls the deadline in. Breakpoints are addresses whose Op is never kept, and an observer
// just makes every instruction be decoded anew, so neither costs anything when it is not there.
#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"
#include "common/interp/memory.h"
#include "common/interp/notice.h"
#include "common/interp/schedule.h"

enum { BREAKPOINT_NONE, BREAKPOINT_ARMED, BREAKPOINT_REPORTED };

void chip_set_breakpoint(Chip *chip, uint16_t address) {
    if (chip->breakpoints[address] == BREAKPOINT_NONE) {
        chip->breakpoints[address] = BREAKPOINT_ARMED;
        chip->pages[address >> 8] |= PAGE_BREAKPOINT;
        chip->ops[address].run = NULL;
    }
}

// ---- One instruction

typedef enum { OPCODE_ILLEGAL, OPCODE_DOCUMENTED, OPCODE_UNDOCUMENTED } Opcode;

static Opcode decode(Chip *chip, IsaInstruction *instruction) {
    uint8_t bytes[ISA_MAX_SIZE];
    for (unsigned i = 0; i < ISA_MAX_SIZE; i++) {
        bytes[i] = chip->memory[(uint16_t)(chip->pc + i)];
    }
    memory_check_ram_on(chip, chip->pc);
    *instruction = (IsaInstruction){0};
    if (isa_decode(chip->decoder, bytes, chip->pc, instruction)) {
        return OPCODE_DOCUMENTED;
    }
    bool runs = chip->setup.part->core == CORE_8085 &&
                cpu8085_decode_undocumented(chip, bytes, instruction);
    return runs ? OPCODE_UNDOCUMENTED : OPCODE_ILLEGAL;
}

static Op translate(Chip *chip, const IsaInstruction *instruction) {
    Op op;
    chip->model->translate(chip, instruction, &op);
    op.address = chip->pc;
    op.next = (uint16_t)(chip->pc + instruction->size);
    op.following = &chip->ops[op.next];
    op.states = instruction->states;
    if (chip->breakpoints[chip->pc] == BREAKPOINT_NONE) {
        chip->ops[chip->pc] = op;
        chip->pages[chip->pc >> 8] |= PAGE_CODE;
        chip->pages[(uint16_t)(op.next - 1) >> 8] |= PAGE_CODE;
    }
    return op;
}

static void report_step(Chip *chip, ChipStep *step) {
    step->next = chip->pc;
    step->states = chip->states - step->start;
    chip->setup.host.step(chip->setup.host.context, step);
}

// A step that is no instruction.
static void report_pause(Chip *chip, ChipStepKind kind, uint16_t address, uint64_t start) {
    if (chip->setup.host.step) {
        report_step(chip, &(ChipStep){.kind = kind, .address = address, .start = start});
    }
}

// Returns false if the run must stop. An instruction that is translated is not looked at again, but
// one that stops the run is never translated.
static bool check_written(Chip *chip, unsigned size) {
    uint16_t gap = chip_next_gap(chip, chip->pc);
    if ((uint16_t)(gap - chip->pc) >= size) {
        return true;
    }
    if (!chip->setup.stops_at_gap) {
        notice_give_at(chip, CAUTION_GAP, gap);
    }
    return !chip->setup.stops_at_gap;
}

// Decodes and runs one instruction. Returns false, and says why, if it cannot be run.
static bool run_untranslated(Chip *chip, ChipStop *stop) {
    ChipStep step = {.kind = STEP_EXECUTED, .address = chip->pc, .start = chip->states};
    Opcode opcode = decode(chip, &step.instruction);
    if (!check_written(chip, opcode == OPCODE_ILLEGAL ? 1 : step.instruction.size)) {
        *stop = CHIP_GAP;
        return false;
    }
    if (opcode == OPCODE_ILLEGAL) {
        *stop = CHIP_ILLEGAL;
        return false;
    }
    const IsaEffect *effect = &step.instruction.effect;
    Op op = translate(chip, &step.instruction);
    if (chip->psw & op.cancelled_by) {
        step.kind = chip->psw & PSW_SK ? STEP_SKIPPED : STEP_OVERLAID;
    }
    bool holds = effect->conditional && cpu8085_condition_holds(chip, &op);
    need_attention(chip); // or the handler would go on to the next instruction
    step_execute(chip, &op);
    if (chip->stalled) {
        return true;
    }
    if (opcode == OPCODE_UNDOCUMENTED) {
        notice_give(chip, CAUTION_UNDOCUMENTED);
    }
    bool repeats = effect->flow == FLOW_REPEAT && chip->pc == step.address;
    if (chip->breakpoints[step.address] && !repeats) {
        chip->breakpoints[step.address] = BREAKPOINT_ARMED;
    }
    if (chip->setup.host.step) {
        step.taken = holds || (effect->may_skip && chip->psw & PSW_SK);
        report_step(chip, &step);
    }
    return true;
}

// Runs at least one instruction, unless it cannot be run. A request that is pending here is being
// held back by EI, for just one.
static bool run_instructions(Chip *chip, uint64_t limit, ChipStop *stop) {
    if (chip->setup.host.step || !chip->ops[chip->pc].run) {
        return run_untranslated(chip, stop);
    }
    limit = sooner(limit, chip->states + STEP_LONGEST_RUN);
    chip->deadline = interrupts_pending(chip) ? 0 : sooner(limit, chip->next_event);
    step_execute(chip, &chip->ops[chip->pc]);
    return true;
}

// ---- Between instructions

static bool take_interrupt(Chip *chip) {
    uint16_t address = chip->pc;
    uint64_t start = chip->states;
    if (!interrupts_pending(chip) || !interrupts_accept(chip)) {
        return false;
    }
    report_pause(chip, STEP_INTERRUPT, address, start);
    return true;
}

static bool should_wake(const Chip *chip) {
    return chip->sleep == SLEEP_HALTED && interrupts_requests(chip) & interrupts_waking(chip);
}

// Jumps from event to event until the CPU is to wake. Otherwise it says why it gave up.
static bool sleep_until_woken(Chip *chip, uint64_t limit, ChipStop *stop) {
    while (!should_wake(chip)) {
        Flags hopes = devices_may_raise(chip) & interrupts_waking(chip);
        if (!hopes && chip->sleep != SLEEP_STARTING) {
            *stop = CHIP_HALTED;
            return false;
        }
        if (chip->states >= limit) {
            *stop = CHIP_LIMIT;
            return false;
        }
        if (hopes == FLAG_SR && serial_is_starved(chip) && pins_next_input(chip) == NEVER) {
            chip->starved = false;
            *stop = CHIP_WAITING;
            return false;
        }
        chip->states = sooner(limit, chip->next_event);
        devices_sync(chip);
    }
    return true;
}

static bool wake(Chip *chip, uint64_t limit, ChipStop *stop) {
    uint64_t start = chip->states;
    bool woken = sleep_until_woken(chip, limit, stop);
    if (chip->states > start) {
        report_pause(chip, STEP_ASLEEP, current_instruction(chip), start);
    }
    if (woken) {
        chip->sleep = AWAKE;
    }
    return woken;
}

static void run_events(Chip *chip) {
    if (chip->setup.host.signal) {
        devices_sync(chip);
        devices_changed(chip);
    } else {
        devices_run_due(chip);
    }
}

ChipStop chip_run(Chip *chip, uint64_t limit) {
    for (;;) {
        run_events(chip);
        ChipStop stop;
        if (chip->sleep != AWAKE) {
            if (!wake(chip, limit, &stop)) {
                return stop;
            }
            take_interrupt(chip);
        } else if (chip->breakpoints[chip->pc] == BREAKPOINT_ARMED) {
            chip->breakpoints[chip->pc] = BREAKPOINT_REPORTED;
            return CHIP_BREAKPOINT;
        } else if (chip->states >= limit) {
            return CHIP_LIMIT;
        } else if (!take_interrupt(chip) && !run_instructions(chip, limit, &stop)) {
            return stop;
        } else if (chip->stalled) {
            chip->stalled = false;
            return CHIP_WAITING;
        }
    }
}
