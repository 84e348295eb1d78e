// The main loop. chip_run deals with all that can happen between two instructions: events, sleep,
// breakpoints, the limit and interrupts. Then it sets a deadline, before which none of that can
// happen again, and runs translated instructions in a tight loop until then. An instruction that
// changes the outlook pulls the deadline in. Breakpoints are addresses whose Op is never kept, and
// an observer just makes the tight loop go unused, so neither costs anything when it is not there.
#include "common/interp/cpu.h"
#include "common/interp/devices.h"
#include "common/interp/interrupts.h"
#include "common/interp/memory.h"
#include "common/interp/notice.h"

enum { BREAKPOINT_NONE, BREAKPOINT_ARMED, BREAKPOINT_REPORTED };

void chip_set_breakpoint(Chip *chip, uint16_t address) {
    if (chip->breakpoints[address] == BREAKPOINT_NONE) {
        chip->breakpoints[address] = BREAKPOINT_ARMED;
        chip->pages[address >> 8] |= PAGE_BREAKPOINT;
        chip->ops[address].run = NULL;
    }
}

// ---- One instruction

// Spends SK, L0 and L1, and returns whether they cancel this instruction. SOFTI, which nothing
// cancels, finds SK still there, to push it.
static bool is_cancelled(Chip *chip, const Op *op) {
    unsigned reasons = chip->psw & op->cancelled_by;
    if (reasons & PSW_SK) {
        chip->psw &= (uint8_t)~PSW_FOR_NEXT;
        chip->states = chip->states - op->states + op->other_states;
    } else {
        chip->psw = (uint8_t)((chip->psw & ~(unsigned)(PSW_L0 | PSW_L1)) | reasons);
    }
    return reasons != 0;
}

static inline void execute(Chip *chip, const Op *op) {
    chip->history[chip->instructions++ % HISTORY_RING] = chip->pc;
    chip->pc = op->next;
    chip->states += op->states;
    if (!(chip->psw & PSW_FOR_NEXT) || !is_cancelled(chip, op)) {
        op->run(chip, op);
    }
}

// Either way of finding the next Op gives the same one. The first does not depend on what the
// instruction stored, so the host's CPU need not wait for it.
static void run_translated(Chip *chip) {
    const Op *op = &chip->ops[chip->pc];
    do {
        execute(chip, op);
        op = chip->pc == op->next ? op->following : &chip->ops[chip->pc];
    } while (chip->states < chip->deadline && op->run);
}

typedef enum { OPCODE_ILLEGAL, OPCODE_DOCUMENTED, OPCODE_UNDOCUMENTED } Opcode;

static Opcode decode(Chip *chip, IsaInstruction *instruction) {
    uint8_t bytes[ISA_MAX_SIZE];
    for (unsigned i = 0; i < ISA_MAX_SIZE; i++) {
        bytes[i] = chip->memory[(uint16_t)(chip->pc + i)];
    }
    if (chip->pc >= chip->ram_off_from) {
        memory_notice_ram_off(chip, chip->pc);
    }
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

static ChipStep begin_step(const Chip *chip, ChipStepKind kind, uint16_t address) {
    return (ChipStep){.kind = kind, .address = address, .start = chip->states};
}

static void end_step(Chip *chip, ChipStep *step) {
    if (chip->setup.host.step) {
        step->next = chip->pc;
        step->states = chip->states - step->start;
        chip->setup.host.step(chip->setup.host.context, step);
    }
}

// Decodes and runs one instruction. Returns false if it is illegal.
static bool run_untranslated(Chip *chip) {
    ChipStep step = begin_step(chip, STEP_EXECUTED, chip->pc);
    Opcode opcode = decode(chip, &step.instruction);
    if (opcode == OPCODE_ILLEGAL) {
        return false;
    }
    const IsaEffect *effect = &step.instruction.effect;
    Op op = translate(chip, &step.instruction);
    if (chip->psw & op.cancelled_by) {
        step.kind = chip->psw & PSW_SK ? STEP_SKIPPED : STEP_OVERLAID;
    }
    bool holds = effect->conditional && cpu8085_condition_holds(chip, &op);
    execute(chip, &op);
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
    step.taken = holds || (effect->may_skip && chip->psw & PSW_SK);
    end_step(chip, &step);
    return true;
}

// Runs at least one instruction, unless it is illegal. A request that is pending here is being held
// back by EI, for just one.
static bool run_instructions(Chip *chip, uint64_t limit) {
    chip->deadline = interrupts_pending(chip) ? 0 : sooner(limit, chip->next_event);
    if (chip->setup.host.step || !chip->ops[chip->pc].run) {
        return run_untranslated(chip);
    }
    run_translated(chip);
    return true;
}

// ---- Between instructions

static bool take_interrupt(Chip *chip) {
    if (!interrupts_pending(chip)) {
        return false;
    }
    ChipStep step = begin_step(chip, STEP_INTERRUPT, chip->pc);
    if (!interrupts_accept(chip)) {
        return false;
    }
    end_step(chip, &step);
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
    ChipStep step = begin_step(chip, STEP_ASLEEP, current_instruction(chip));
    bool woken = sleep_until_woken(chip, limit, stop);
    if (chip->states > step.start) {
        end_step(chip, &step);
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
        } else if (!take_interrupt(chip) && !run_instructions(chip, limit)) {
            return CHIP_ILLEGAL;
        } else if (chip->stalled) {
            chip->stalled = false;
            return CHIP_WAITING;
        }
    }
}
