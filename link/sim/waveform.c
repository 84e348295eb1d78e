// Writes the chip's signals as a Value Change Dump (IEEE 1364), in nanoseconds. Each signal's
// identifier is one character, counted from '!'.
#include <inttypes.h>

#include "link/sim/reports.h"

struct Waveform {
    const Part *part;
    Clock clock;
    Stream *stream;
    uint64_t earlier_states; // of the runs before this one
    bool has_time;
    Duration time; // the last one written
};

static char identifier(size_t index) {
    return (char)('!' + index);
}

static void declare(Buffer *out, ChipSignal signal, size_t index) {
    buffer_format(out, "$var wire %d %c ", signal.bits, identifier(index));
    // Viewers take a dot for a step into a scope.
    for (const char *c = signal.name; *c != '\0'; c++) {
        buffer_char(out, (char)(*c == '.' ? '_' : *c));
    }
    if (signal.bits > 1) {
        buffer_format(out, " [%d:0]", signal.bits - 1);
    }
    buffer_string(out, " $end\n");
}

Waveform *waveform_new(const Program *program, Clock clock, Stream *stream) {
    Waveform *waveform = ARENA_NEW(program->arena, Waveform);
    *waveform = (Waveform){.part = program->part, .clock = clock, .stream = stream};
    buffer_format(&stream->buffer,
                  "$version sim7800 " COMMAND_VERSION " $end\n"
                  "$comment clock %" PRIu32 " Hz $end\n"
                  "$timescale 1ns $end\n"
                  "$scope module uPD%s $end\n",
                  clock.hertz, program->part->name);
    for (size_t i = 0; chip_signal(program->part, i).name != NULL; i++) {
        declare(&stream->buffer, chip_signal(program->part, i), i);
    }
    buffer_string(&stream->buffer, "$upscope $end\n$enddefinitions $end\n");
    return waveform;
}

static void move_to(Waveform *waveform, uint64_t state) {
    Buffer *out = &waveform->stream->buffer;
    Duration time = clock_time(waveform->clock, waveform->earlier_states + state);
    Duration last = waveform->time;
    if (waveform->has_time &&
        (time.seconds != last.seconds ? time.seconds < last.seconds
                                      : time.nanoseconds <= last.nanoseconds)) {
        return;
    }
    if (time.seconds > 0) {
        buffer_format(out, "#%" PRIu64 "%09" PRIu32 "\n", time.seconds, time.nanoseconds);
    } else {
        buffer_format(out, "#%" PRIu32 "\n", time.nanoseconds);
    }
    waveform->has_time = true;
    waveform->time = time;
}

void waveform_change(Waveform *waveform, uint64_t state, size_t index, uint8_t value) {
    Buffer *out = &waveform->stream->buffer;
    unsigned bits = chip_signal(waveform->part, index).bits;
    move_to(waveform, state);
    buffer_string(out, bits > 1 ? "b" : "");
    for (unsigned bit = bits; bit-- > 0;) {
        buffer_char(out, (char)('0' + (value >> bit & 1)));
    }
    buffer_string(out, bits > 1 ? " " : "");
    buffer_char(out, identifier(index));
    buffer_char(out, '\n');
    stream_flush_if_full(waveform->stream);
}

void waveform_end(Waveform *waveform, uint64_t states) {
    move_to(waveform, states);
    waveform->earlier_states += states;
}
