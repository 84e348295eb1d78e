// Runs the chip in slices. Between two of them the serial output is flushed, live input is looked
// for and Ctrl-C is noticed; the program cannot tell where they end. While it waits for a key at a
// terminal, each slice is stretched to its real time, so that timeouts hold and the host rests.
#include "link/sim/run/session.h"

#include <assert.h>

#include "common/base/os/console.h"
#include "link/sim/run/explain.h"

// In states. A slice takes milliseconds. Slices in which the chip slept throughout grow to
// LONGEST_SLICE.
enum { SLICE = 1 << 20, LONGEST_SLICE = 1 << 28, TERMINAL_SLICE_MILLISECONDS = 10 };

// ---- What the chip calls

static void on_send(void *context, uint8_t byte) {
    Session *session = context;
    if (!session->settings->test) {
        buffer_char(&session->out->buffer, (char)byte);
    } else if (session->sent.length <= EXPR_MAX_TEXT) {
        buffer_char(&session->sent, (char)byte);
    }
}

static int on_receive(void *context) {
    Session *session = context;
    if (serial_input_is_empty(&session->serial) && !session->serial.starved) {
        stream_flush(session->out); // the other side may be waiting for a prompt
    }
    return serial_input_take(&session->serial);
}

static void on_notice(void *context, const ChipNotice *notice) {
    Session *session = context;
    stream_flush(session->out);
    explain_notice(session, notice);
    diag_flush(session->command->diag);
}

static void on_step(void *context, const ChipStep *step) {
    Session *session = context;
    session->last_step = *step;
    if (session->observer.step != NULL) {
        session->observer.step(session->observer.context, session->chip, step);
    }
}

static void on_signal(void *context, uint64_t state, size_t index, uint8_t value) {
    Session *session = context;
    session->observer.signal(session->observer.context, state, index, value);
}

// ---- Opening and closing

static bool read_pin_files(Session *session) {
    Command *command = session->command;
    const Strings *paths = &session->settings->inputs;
    bool good = true;
    for (uint32_t i = 0; i < paths->count; i++) {
        Text contents;
        if (!files_read(command->files, paths->items[i], NOWHERE, &contents) ||
            !pin_file_read(command->arena, session->program->part, contents,
                           files_name(paths->items[i]), command->diag, &session->pins)) {
            good = false;
        }
    }
    return good;
}

bool session_open(Session *session, Command *command, const SimSettings *settings,
                  Program *program) {
    *session = (Session){.command = command,
                         .settings = settings,
                         .program = program,
                         .clock = clock_of(program->part, settings->hertz),
                         .sent = {.arena = command->arena}};
    if (!read_pin_files(session)) {
        return false;
    }
    // Each test gets the same bytes from the start, so tests need even a pipe whole.
    if (settings->serial_in != NULL &&
        !serial_input_open(&session->serial, command->files, settings->serial_in, settings->test)) {
        return false;
    }
    session->out = stream_open(command->files, "-");
    return session->out != NULL;
}

void session_make_chip(Session *session, SessionObserver observer, bool keeps_last_step) {
    const SimSettings *settings = session->settings;
    ChipSetup setup = {.part = session->program->part,
                       .image = session->program->image->bytes,
                       .is_gap = session->program->is_gap,
                       .stops_at_gap = settings->test,
                       .rom = session->program->rom,
                       .hertz = session->clock.hertz,
                       .inputs = session->pins.items,
                       .input_count = session->pins.count,
                       .has_console = settings->console.given,
                       .console_port = (uint8_t)settings->console.value,
                       .has_handshake = settings->handshake,
                       .host = {.context = session,
                                .send = on_send,
                                .receive = settings->serial_in ? on_receive : NULL,
                                .notice = on_notice,
                                .step = observer.step || keeps_last_step ? on_step : NULL,
                                .signal = observer.signal ? on_signal : NULL}};
    session->observer = observer;
    session->chip = chip_new(session->command->arena, &setup);
    console_catch_interrupt();
    session->serial.is_terminal =
        session->serial.is_live && console_take_keys(session->serial.file);
}

void session_close(Session *session) {
    stream_close(session->out);
    console_restore();
}

// ---- Runs

static ChipRegisters reset(Session *session) {
    assert(session->chip != NULL);
    // A new chip has just been reset, and a second reset would repeat its signals.
    if (session->outcomes.count > 0) {
        chip_reset(session->chip);
    }
    session->serial.next = 0;
    session->sent.length = 0;
    session->last_step = (ChipStep){0};
    return chip_registers(session->chip);
}

static void start(Session *session, const ChipRegisters *registers, const FirmwareTest *test) {
    chip_set_registers(session->chip, registers);
    session->observer.start(session->observer.context, session->chip, test);
}

void session_start(Session *session, uint16_t start_address) {
    ChipRegisters registers = reset(session);
    registers.pc = start_address;
    start(session, &registers, NULL);
}

void session_start_test(Session *session, const Executable *executable, const FirmwareTest *test) {
    ChipRegisters registers = reset(session);
    registers.pc = test->start;
    registers.sp = executable->stack_top;
    registers.v = part_core(session->program->part)->has_work_page ? executable->work_page : 0;
    chip_enable_ram(session->chip);
    start(session, &registers, test);
}

static bool must_stop(const Session *session) {
    return console_interrupted() || session->serial.failed || session->out->failed ||
           session->observer.has_failed(session->observer.context);
}

// The states in the slice after one of `last` states.
static uint64_t next_slice(const Session *session, uint64_t last, bool slept_throughout) {
    if (session->serial.is_terminal && session->serial.starved) {
        uint64_t per_second = session->clock.hertz / session->clock.periods_per_state;
        return per_second * TERMINAL_SLICE_MILLISECONDS / 1000 + 1;
    }
    if (!slept_throughout) {
        return SLICE;
    }
    return last < LONGEST_SLICE ? last * 2 : last;
}

static void between_slices(Session *session, ChipStop stop) {
    stream_flush(session->out);
    if (stop == CHIP_WAITING) {
        session->observer.flush(session->observer.context);
        serial_input_block(&session->serial);
    } else if (session->serial.starved) {
        serial_input_wait(&session->serial,
                          session->serial.is_terminal ? TERMINAL_SLICE_MILLISECONDS : 0);
    }
}

static RunStop run_slices(Session *session, uint64_t limit) {
    static const RunStop stops[] = {[CHIP_BREAKPOINT] = STOP_BREAKPOINT,
                                    [CHIP_HALTED] = STOP_HALT,
                                    [CHIP_ILLEGAL] = STOP_ILLEGAL,
                                    [CHIP_GAP] = STOP_GAP};
    Chip *chip = session->chip;
    uint64_t slice = next_slice(session, SLICE, false);
    while (!must_stop(session)) {
        uint64_t instructions = chip_instructions(chip);
        uint64_t end = chip_states(chip) + slice;
        ChipStop stop = chip_run(chip, end < limit ? end : limit);
        if (stop != CHIP_LIMIT && stop != CHIP_WAITING) {
            return stops[stop];
        }
        if (chip_states(chip) >= limit) {
            return STOP_LIMIT;
        }
        between_slices(session, stop);
        slice = next_slice(session, slice, chip_instructions(chip) == instructions);
    }
    return STOP_INTERRUPTED;
}

RunStop session_run(Session *session, uint64_t limit) {
    session->stop = run_slices(session, limit);
    return session->stop;
}

Text session_sent(Session *session, Arena *arena) {
    Buffer sent = {.arena = arena};
    int unsent = chip_unsent_byte(session->chip);
    buffer_add(&sent, buffer_text(&session->sent));
    if (unsent >= 0) {
        buffer_char(&sent, (char)unsent);
    }
    return buffer_text(&sent);
}

void session_end(Session *session, RunOutcome outcome) {
    Arena *arena = session->command->arena;
    outcome.states = chip_states(session->chip);
    if (!session->settings->test) {
        buffer_add(&session->out->buffer, session_sent(session, arena));
    } else if (session->settings->junit != NULL) {
        outcome.serial = session_sent(session, arena);
    }
    VEC_PUSH(arena, &session->outcomes, outcome);
    session->observer.end(session->observer.context, session->chip);
}
