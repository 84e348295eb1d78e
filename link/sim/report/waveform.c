// Writes the chip's signals as a Value Change Dump (IEEE 1364), in nanoseconds. A port is one
// vector, or else eight wires, for readers such as sigrok that know nothing else. Each variable's
// identifier is one character, counted from '!'.
#include "link/sim/report/waveform.h"

#include <assert.h>
#include <inttypes.h>

typedef struct {
    uint8_t bits;
    char identifier; // of its variable, or of the wire of its bit 0
    bool has_value;
    uint8_t value; // the last one written
} WaveformSignal;

struct Waveform {
    Clock clock;
    Stream *stream;
    bool as_wires;
    VEC(WaveformSignal) signals; // in the chip's order
    uint64_t earlier_states;     // of the runs before this one
    bool has_time;
    RealTime time; // the last one written
};

// `suffix` follows the name.
static void declare(Buffer *out, unsigned bits, char identifier, const char *name,
                    const char *suffix) {
    buffer_format(out, "$var wire %u %c ", bits, identifier);
    // Viewers take a dot for a step into a scope.
    for (const char *c = name; *c != '\0'; c++) {
        buffer_char(out, (char)(*c == '.' ? '_' : *c));
    }
    buffer_format(out, "%s $end\n", suffix);
}

static void declare_signals(Waveform *waveform, const Program *program) {
    Buffer *out = &waveform->stream->buffer;
    char next = '!';
    for (size_t i = 0; chip_signal(program->part, i).name != NULL; i++) {
        ChipSignal signal = chip_signal(program->part, i);
        VEC_PUSH(program->arena, &waveform->signals,
                 (WaveformSignal){.bits = signal.bits, .identifier = next});
        if (signal.bits == 1) {
            declare(out, 1, next++, signal.name, "");
        } else if (!waveform->as_wires) {
            declare(out, signal.bits, next++, signal.name,
                    text_format(program->arena, " [%d:0]", signal.bits - 1));
        } else {
            for (unsigned bit = 0; bit < signal.bits; bit++) {
                declare(out, 1, next++, signal.name, text_format(program->arena, "%u", bit));
            }
        }
    }
    assert(next > '!' && next <= '~'); // no part has more wires than there are printable characters
}

Waveform *waveform_new(const Program *program, Clock clock, bool as_wires, Stream *stream) {
    Waveform *waveform = ARENA_NEW(program->arena, Waveform);
    *waveform = (Waveform){.clock = clock, .stream = stream, .as_wires = as_wires};
    buffer_format(&stream->buffer,
                  "$version sim7800 " COMMAND_VERSION " $end\n"
                  "$comment clock %" PRIu32 " Hz $end\n"
                  "$timescale 1ns $end\n"
                  "$scope module uPD%s $end\n",
                  clock.hertz, program->part->name);
    declare_signals(waveform, program);
    buffer_string(&stream->buffer, "$upscope $end\n$enddefinitions $end\n");
    return waveform;
}

static bool is_later(RealTime a, RealTime b) {
    return a.seconds != b.seconds ? a.seconds > b.seconds : a.nanoseconds > b.nanoseconds;
}

// Writes the time of a state, as "#1250", unless that time has been written.
static void move_to(Waveform *waveform, uint64_t state) {
    Buffer *out = &waveform->stream->buffer;
    RealTime time = clock_time(waveform->clock, waveform->earlier_states + state);
    if (waveform->has_time && !is_later(time, waveform->time)) {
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

static void write_vector(const WaveformSignal *signal, uint8_t value, Buffer *out) {
    buffer_char(out, 'b');
    for (unsigned bit = signal->bits; bit-- > 0;) {
        buffer_char(out, (char)('0' + (value >> bit & 1)));
    }
    buffer_format(out, " %c\n", signal->identifier);
}

static void write_wires(const WaveformSignal *signal, uint8_t value, Buffer *out) {
    for (int bit = 0; bit < signal->bits; bit++) {
        if (!signal->has_value || (signal->value ^ value) >> bit & 1) {
            buffer_char(out, (char)('0' + (value >> bit & 1)));
            buffer_char(out, (char)(signal->identifier + bit));
            buffer_char(out, '\n');
        }
    }
}

void waveform_change(Waveform *waveform, uint64_t state, size_t index, uint8_t value) {
    assert(index < waveform->signals.count);
    WaveformSignal *signal = &waveform->signals.items[index];
    move_to(waveform, state);
    if (signal->bits > 1 && !waveform->as_wires) {
        write_vector(signal, value, &waveform->stream->buffer);
    } else {
        write_wires(signal, value, &waveform->stream->buffer);
    }
    signal->has_value = true;
    signal->value = value;
    stream_flush_if_full(waveform->stream);
}

void waveform_end(Waveform *waveform, uint64_t states) {
    move_to(waveform, states);
    waveform->earlier_states += states;
    // The next run starts with every value, as the first did.
    for (uint32_t i = 0; i < waveform->signals.count; i++) {
        waveform->signals.items[i].has_value = false;
    }
}
