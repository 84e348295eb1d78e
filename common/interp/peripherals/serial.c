// The 7810's serial interface: its modes, its clock and its transmitter.
//
// The clock's edges are counted in bulk, and only the edge at which a bit changes or is sampled is
// an event. A byte goes to the host when it moves from the buffer into the shift register.
#include "common/interp/peripherals/serial.h"

#include "common/interp/interrupts.h"
#include "common/interp/notice.h"

typedef enum { SCK_TIMER, SCK_PHI384, SCK_PHI24, SCK_EXTERNAL } SerialClock;

enum {
    SML_FACTOR = 0x03,
    SML_EIGHT_BITS = 0x04,
    SML_LENGTH_VALID = 0x08,
    SML_PARITY = 0x10,
    SML_EVEN = 0x20,
    SML_STOP_VALID = 0x40,
    SML_TWO_STOP_BITS = 0x80
};

// The states between two edges, as a power of two.
static const unsigned edge_shifts[] = {[SCK_PHI384] = 6, [SCK_PHI24] = 2};

// ---- Formats

SerialFormat serial_format(const Chip *chip) {
    static const uint8_t factors[] = {1, 1, 16, 64};
    uint8_t mode = chip->special[REG_SML];
    if (!(mode & SML_FACTOR)) {
        bool is_io = chip->special[REG_SMH] & SMH_IOE;
        return (SerialFormat){.mode = is_io ? SERIAL_IO_INTERFACE : SERIAL_SYNCHRONOUS,
                              .edges_per_bit = 2,
                              .data_bits = 8};
    }
    return (SerialFormat){.mode = SERIAL_ASYNCHRONOUS,
                          .edges_per_bit = (uint8_t)(2 * factors[mode & SML_FACTOR]),
                          .data_bits = mode & SML_EIGHT_BITS ? 8 : 7,
                          .has_parity = mode & SML_PARITY,
                          .even_parity = mode & SML_EVEN,
                          .stop_bits = mode & SML_TWO_STOP_BITS ? 2 : 1};
}

static void append_bit(Frame *frame, unsigned bit) {
    frame->bits |= (uint16_t)(bit << frame->left++);
}

Frame serial_frame(SerialFormat format, uint8_t byte) {
    Frame frame = {0};
    unsigned parity = !format.even_parity;
    if (format.mode == SERIAL_ASYNCHRONOUS) {
        append_bit(&frame, 0);
    }
    for (unsigned i = 0; i < format.data_bits; i++) {
        unsigned bit = byte >> (format.mode == SERIAL_IO_INTERFACE ? 7 - i : i) & 1;
        append_bit(&frame, bit);
        parity ^= bit;
    }
    if (format.has_parity) {
        append_bit(&frame, parity);
    }
    for (unsigned i = 0; i < format.stop_bits; i++) {
        append_bit(&frame, 1);
    }
    return frame;
}

// ---- The clock

bool serial_clock_is_input(const Chip *chip) {
    return (chip->special[REG_SMH] & SMH_CLOCK) == SCK_EXTERNAL;
}

static bool lacks_its_clock(const Chip *chip) {
    return serial_clock_is_input(chip) && !ports_have_serial_clock(chip);
}

static SerialClock clock_source(const Chip *chip) {
    return lacks_its_clock(chip) ? SCK_PHI24 : (SerialClock)(chip->special[REG_SMH] & SMH_CLOCK);
}

static uint64_t until_edges(const Chip *chip, uint64_t edges) {
    SerialClock source = clock_source(chip);
    if (edges == NEVER || source == SCK_EXTERNAL) {
        return NEVER;
    }
    return source == SCK_TIMER ? timers_until_toggles(chip, edges)
                               : (edges << edge_shifts[source]) - chip->transmitter.phase;
}

static bool clock_runs(const Chip *chip) {
    return clock_source(chip) == SCK_EXTERNAL || until_edges(chip, 1) != NEVER;
}

static bool clock_is_gated(const Chip *chip) {
    return serial_format(chip).mode == SERIAL_IO_INTERFACE && clock_source(chip) != SCK_EXTERNAL;
}

bool serial_clock_is_held(const Chip *chip) {
    return clock_is_gated(chip) && !chip->transmitter.shifting;
}

uint8_t serial_clock_pin(const Chip *chip) {
    return !(chip->special[REG_MCC] & MCC_SCK) || serial_clock_is_held(chip) ||
           chip->lines[LINE_SCK];
}

// ---- The transmitter

static bool has_byte_to_send(const Chip *chip) {
    return chip->transmitter.buffer_full && chip->special[REG_SMH] & SMH_TXE;
}

static bool has_frame_to_send(const Chip *chip) {
    return has_byte_to_send(chip) || chip->transmitter.clocks_wanted;
}

static uint8_t buffered_byte(const Chip *chip) {
    return (uint8_t)(chip->special[REG_TXB] & ((1U << serial_format(chip).data_bits) - 1));
}

int chip_unsent_byte(const Chip *chip) {
    return has_byte_to_send(chip) && clock_runs(chip) ? buffered_byte(chip) : CHIP_NO_BYTE_YET;
}

// Fills an idle shift register. The eight clocks that TSK asks for are a frame of ones.
static void load(Chip *chip) {
    Transmitter *transmitter = &chip->transmitter;
    if (transmitter->frame.wait || !has_frame_to_send(chip)) {
        return;
    }
    uint8_t byte = 0xFF;
    if (has_byte_to_send(chip)) {
        byte = buffered_byte(chip);
        transmitter->buffer_full = false;
        interrupts_raise(chip, FLAG_ST);
        if (!(chip->special[REG_MCC] & MCC_TXD)) {
            notice_give(chip, CAUTION_MCC_TXD);
        }
        devices_send(chip, byte);
    }
    transmitter->clocks_wanted = false;
    transmitter->frame = serial_frame(serial_format(chip), byte);
    transmitter->frame.wait = serial_edges_to_fall(chip);
}

static void end_frame(Chip *chip) {
    chip->transmitter.shifting = false;
    if (!chip->transmitter.clocks_wanted) {
        chip->special[REG_SMH] &= (uint8_t)~SMH_TSK;
    }
    load(chip);
}

// A frame in I/O interface mode ends with its eighth rising edge, as no falling one need follow.
static void step_transmitter(Chip *chip) {
    Frame *frame = &chip->transmitter.frame;
    if (frame->left == 0) {
        end_frame(chip);
    }
    if (frame->left && !chip->lines[LINE_SCK]) {
        SerialFormat format = serial_format(chip);
        serial_shift_out(chip, frame, LINE_SERIAL_OUT);
        chip->transmitter.shifting = true;
        frame->wait = format.mode == SERIAL_IO_INTERFACE && !frame->left ? 1 : format.edges_per_bit;
    } else if (frame->left) {
        frame->wait = 1;
    } else if (!chip->lines[LINE_SCK]) {
        chip->lines[LINE_SERIAL_OUT] = 1;
    }
}

static void take_edges(Chip *chip, uint64_t edges) {
    chip->lines[LINE_SCK] ^= edges & 1;
    if (serial_wait_ends(&chip->transmitter.frame.wait, edges)) {
        step_transmitter(chip);
    }
    load(chip);
    receiver_clock(chip, edges);
}

void serial_timer_toggled(Chip *chip, uint64_t count) {
    if (clock_source(chip) == SCK_TIMER) {
        take_edges(chip, count);
    }
}

void serial_line_changed(Chip *chip, Line line) {
    if (line == LINE_SERIAL_IN && !chip->lines[line]) {
        receiver_line_fell(chip);
    } else if (line == LINE_SCK_IN && clock_source(chip) == SCK_EXTERNAL &&
               chip->lines[LINE_SCK] != chip->lines[line]) {
        take_edges(chip, 1);
    }
}

bool serial_is_starved(const Chip *chip) {
    return chip->starved && chip->receiver.peer.wait && !chip->receiver.wait &&
           !chip->transmitter.frame.wait;
}

// ---- Registers

static void start_if_clocked(Chip *chip) {
    if (clock_runs(chip)) {
        load(chip);
    }
}

void serial_write_buffer(Chip *chip, uint8_t byte) {
    chip->special[REG_TXB] = byte;
    chip->transmitter.buffer_full = true;
    start_if_clocked(chip);
}

static void switch_clock(Chip *chip) {
    SerialClock source = clock_source(chip);
    chip->transmitter.phase = 0;
    if (source == SCK_TIMER || source == SCK_EXTERNAL) {
        chip->lines[LINE_SCK] = chip->lines[source == SCK_TIMER ? LINE_TO : LINE_SCK_IN];
    }
}

void serial_set_high_mode(Chip *chip, uint8_t mode) {
    unsigned changed = chip->special[REG_SMH] ^ mode;
    chip->special[REG_SMH] = mode;
    if (changed & SMH_CLOCK) {
        switch_clock(chip);
    }
    if (lacks_its_clock(chip) && mode & (SMH_TXE | SMH_RXE)) {
        notice_give(chip, CAUTION_SMH_NO_CLOCK);
    }
    if (changed & mode & SMH_TXE && !chip->transmitter.buffer_full) {
        interrupts_raise(chip, FLAG_ST);
    }
    if (!clock_is_gated(chip)) {
        chip->special[REG_SMH] &= (uint8_t)~SMH_TSK;
    } else if (changed & mode & SMH_TSK) {
        chip->transmitter.clocks_wanted = true;
    }
    if (changed & (SMH_RXE | SMH_IOE)) {
        receiver_restart(chip);
    }
    start_if_clocked(chip);
}

void serial_set_low_mode(Chip *chip, uint8_t mode) {
    bool changed = chip->special[REG_SML] != mode;
    chip->special[REG_SML] = mode;
    if (!(mode & SML_LENGTH_VALID)) {
        notice_give(chip, CAUTION_SML_LENGTH);
    } else if (mode & SML_FACTOR && !(mode & SML_STOP_VALID)) {
        notice_give(chip, CAUTION_SML_STOP_BITS);
    }
    if (changed) {
        receiver_restart(chip);
    }
}

// ---- As a device

static void advance(Chip *chip, uint64_t states) {
    SerialClock source = clock_source(chip);
    if (source == SCK_PHI384 || source == SCK_PHI24) {
        uint64_t edges = prescale(&chip->transmitter.phase, edge_shifts[source], states);
        if (edges) {
            take_edges(chip, edges);
        }
    }
}

static uint64_t until_event(const Chip *chip) {
    uint8_t wait = chip->transmitter.frame.wait;
    bool clock_is_drawn = chip->setup.host.signal && chip->special[REG_MCC] & MCC_SCK;
    if (clock_is_drawn || (!wait && has_frame_to_send(chip))) {
        return until_edges(chip, 1);
    }
    return until_edges(chip, sooner(wait ? wait : NEVER, receiver_until_step(chip)));
}

static Flags may_raise(const Chip *chip) {
    if (until_edges(chip, 1) == NEVER) {
        return 0;
    }
    bool is_clocked =
        !clock_is_gated(chip) || chip->transmitter.frame.wait || has_frame_to_send(chip);
    return (has_byte_to_send(chip) ? FLAG_ST : 0U) |
           (is_clocked && receiver_expects_data(chip) ? FLAG_SR : 0U);
}

const Device serial_device = {advance, until_event, may_raise};
