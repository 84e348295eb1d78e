// Runs the chip in slices. Between two of them the serial output is flushed, live input is looked
// for and Ctrl-C is noticed; the program cannot tell where they end. While it waits for a key at a
// terminal, each slice is stretched to its real time, so that timeouts hold and the host rests.
#include "link/sim/run/session.h"

#include "common/base/console.h"
#include "link/sim/run/pin_file.h"

// A slice takes milliseconds. Slices in which the chip slept throughout grow to LONGEST_SLICE.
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
    if (serial_is_empty(&session->serial) && !session->serial.starved) {
        stream_flush(session->out); // the other side may be waiting for a prompt
    }
    return serial_take(&session->serial);
}

static void on_notice(void *context, const ChipNotice *notice) {
    Session *session = context;
    stream_flush(session->out);
    session_warn(session, notice);
    diag_flush(session->command->diag);
}

static void on_step(void *context, const ChipStep *step) {
    Session *session = context;
    session->last_step = *step;
    if (session->trace != NULL) {
        trace_step(session->trace, session->chip, step);
    }
    if (session->coverage != NULL) {
        coverage_step(session->coverage, step);
    }
    if (session->profile != NULL) {
        profile_step(session->profile, session->chip, step);
    }
}

static void on_signal(void *context, uint64_t state, size_t index, uint8_t value) {
    waveform_change(((Session *)context)->waveform, state, index, value);
}

// ---- Opening and closing

static bool read_inputs(Session *session, PinChanges *pins) {
    const SimSettings *settings = session->settings;
    Command *command = session->command;
    bool good = true;
    for (uint32_t i = 0; i < settings->inputs.count; i++) {
        const char *path = settings->inputs.items[i];
        Text contents;
        good &= files_read(command->files, path, NOWHERE, &contents) &&
                pins_read(command->arena, session->program->part, contents, files_name(path),
                          command->diag, pins);
    }
    return good &&
           (settings->serial_in == NULL ||
            serial_open(&session->serial, command->files, settings->serial_in, settings->test));
}

static bool open_stream(Session *session, const char *path, Stream **stream) {
    return path == NULL || (*stream = stream_open(session->command->files, path)) != NULL;
}

static bool open_reports(Session *session) {
    const SimSettings *settings = session->settings;
    Program *program = session->program;
    if (!open_stream(session, "-", &session->out) ||
        !open_stream(session, settings->trace, &session->trace_stream) ||
        !open_stream(session, settings->vcd, &session->waveform_stream)) {
        return false;
    }
    session->trace = settings->trace ? trace_new(program, session->trace_stream) : NULL;
    session->waveform = settings->vcd ? waveform_new(program, session->clock, settings->vcd_wires,
                                                     session->waveform_stream)
                                      : NULL;
    session->coverage = settings->coverage ? coverage_new(program) : NULL;
    session->profile = settings->profile ? profile_new(program) : NULL;
    return true;
}

static void make_chip(Session *session, const PinChanges *pins, bool keeps_last_step) {
    const SimSettings *settings = session->settings;
    bool watches = keeps_last_step || session->trace || session->coverage || session->profile;
    ChipSetup *setup = ARENA_NEW(session->command->arena, ChipSetup);
    *setup = (ChipSetup){.part = session->program->part,
                         .image = session->program->image->bytes,
                         .is_gap = session->program->is_gap,
                         .stops_at_gap = settings->test,
                         .rom = session->program->rom,
                         .hertz = session->clock.hertz,
                         .inputs = pins->items,
                         .input_count = pins->count,
                         .has_console = settings->console.given,
                         .console_port = (uint8_t)settings->console.value,
                         .has_handshake = settings->handshake,
                         .host = {.context = session,
                                  .send = on_send,
                                  .receive = settings->serial_in ? on_receive : NULL,
                                  .notice = on_notice,
                                  .step = watches ? on_step : NULL,
                                  .signal = session->waveform ? on_signal : NULL}};
    session->chip = chip_new(session->command->arena, setup);
}

bool session_open(Session *session, Command *command, const SimSettings *settings, Program *program,
                  bool keeps_last_step) {
    *session = (Session){.command = command,
                         .settings = settings,
                         .program = program,
                         .clock = clock_of(program->part, settings->hertz),
                         .sent = {.arena = command->arena}};
    PinChanges pins = {0};
    if (!read_inputs(session, &pins) || !open_reports(session)) {
        return false;
    }
    make_chip(session, &pins, keeps_last_step);
    console_catch_interrupt();
    session->serial.is_terminal =
        session->serial.is_live && console_take_keys(session->serial.file);
    return true;
}

static Buffer *start_report(Session *session, Buffer *buffer) {
    *buffer = (Buffer){.arena = session->command->arena};
    return buffer;
}

static void add_report(Session *session, const char *path, const Buffer *buffer) {
    files_add_output(session->command->files, path, OUTPUT_REPORT, buffer_text(buffer));
}

static void add_reports(Session *session) {
    static const char *const stops[] = {
        [STOP_BREAKPOINT] = "until", [STOP_LIMIT] = "limit", [STOP_HALT] = "halt",
        [STOP_ILLEGAL] = "illegal",  [STOP_GAP] = "gap",     [STOP_INTERRUPTED] = "interrupted"};
    const SimSettings *settings = session->settings;
    const char *image = files_name(settings->images.items[0]);
    Buffer out;
    if (settings->json != NULL) {
        state_write_json(session->chip, stops[session->stop], &settings->dumps,
                         start_report(session, &out));
        add_report(session, settings->json, &out);
    }
    if (settings->junit != NULL) {
        junit_write(&session->outcomes, image, session->clock, start_report(session, &out));
        add_report(session, settings->junit, &out);
    }
    if (settings->coverage != NULL) {
        coverage_write(session->coverage, start_report(session, &out));
        add_report(session, settings->coverage, &out);
    }
    if (settings->profile != NULL) {
        profile_write(session->profile, image, start_report(session, &out));
        add_report(session, settings->profile, &out);
    }
}

void session_close(Session *session) {
    Stream *streams[] = {session->trace_stream, session->waveform_stream, session->out};
    if (session->settings->json == NULL) {
        state_write_dumps(session->chip, &session->settings->dumps, &session->out->buffer);
    }
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        if (streams[i] != NULL) {
            stream_close(streams[i]);
        }
    }
    add_reports(session);
    console_restore();
}

// ---- Runs

static ChipRegisters reset(Session *session) {
    if (session->runs++ > 0) {
        chip_reset(session->chip);
    }
    session->serial.next = 0;
    session->sent.length = 0;
    session->last_step = (ChipStep){0};
    return chip_registers(session->chip);
}

static void start(Session *session, const ChipRegisters *registers, const Test *test) {
    chip_set_registers(session->chip, registers);
    if (session->trace != NULL) {
        trace_start(session->trace, session->chip, test);
    }
    if (session->profile != NULL) {
        profile_start(session->profile, session->chip, test);
    }
}

void session_start(Session *session, uint16_t start_address) {
    ChipRegisters registers = reset(session);
    registers.pc = start_address;
    start(session, &registers, NULL);
}

void session_start_test(Session *session, const Executable *executable, const Test *test) {
    ChipRegisters registers = reset(session);
    registers.pc = test->start;
    registers.sp = executable->stack_top;
    registers.v = part_core(session->program->part)->has_work_page ? executable->work_page : 0;
    chip_enable_ram(session->chip);
    start(session, &registers, test);
}

static bool has_failed(const Stream *stream) {
    return stream != NULL && stream->failed;
}

static bool must_stop(const Session *session) {
    return console_interrupted() || session->serial.failed || has_failed(session->out) ||
           has_failed(session->trace_stream) || has_failed(session->waveform_stream);
}

static uint64_t next_slice(const Session *session, uint64_t last, bool slept) {
    if (session->serial.is_terminal && session->serial.starved) {
        uint64_t per_second = session->clock.hertz / session->clock.periods_per_state;
        return per_second * TERMINAL_SLICE_MILLISECONDS / 1000 + 1;
    }
    return !slept ? SLICE : last < LONGEST_SLICE ? last * 2 : last;
}

static void rest(Session *session, ChipStop stop) {
    stream_flush(session->out);
    if (stop == CHIP_WAITING) {
        if (session->trace_stream != NULL) {
            stream_flush(session->trace_stream);
        }
        serial_block(&session->serial);
    } else if (session->serial.starved) {
        serial_wait(&session->serial,
                    session->serial.is_terminal ? TERMINAL_SLICE_MILLISECONDS : 0);
    }
}

static Stop run_slices(Session *session, uint64_t limit) {
    static const Stop stops[] = {[CHIP_BREAKPOINT] = STOP_BREAKPOINT,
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
        rest(session, stop);
        slice = next_slice(session, slice, chip_instructions(chip) == instructions);
    }
    return STOP_INTERRUPTED;
}

Stop session_run(Session *session, uint64_t limit) {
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

void session_end(Session *session, Outcome outcome) {
    Arena *arena = session->command->arena;
    outcome.states = chip_states(session->chip);
    if (!session->settings->test) {
        buffer_add(&session->out->buffer, session_sent(session, arena));
    } else if (session->settings->junit != NULL) {
        outcome.serial = session_sent(session, arena);
    }
    VEC_PUSH(arena, &session->outcomes, outcome);
    if (session->trace != NULL) {
        trace_end(session->trace);
    }
    if (session->profile != NULL) {
        profile_end(session->profile);
    }
    if (session->waveform != NULL) {
        waveform_end(session->waveform, outcome.states);
    }
}
