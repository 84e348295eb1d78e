// Each step puts one bit on TxD. The step after the last bit ends the frame, and begins the next at
// once if a byte is waiting.
#include "common/interp/peripherals/serial_transmitter.h"

#include "common/interp/chip_state.h"
#include "common/interp/notice.h"

bool serial_transmitter_has_byte(const Chip *chip) {
    return chip->serial.transmitter.buffer_is_full && chip->special[REG_SMH] & SMH_TXE;
}

static bool has_frame_to_send(const Chip *chip) {
    return serial_transmitter_has_byte(chip) || chip->serial.transmitter.clocks_wanted;
}

static uint8_t buffered_byte(const Chip *chip) {
    return (uint8_t)(chip->special[REG_TXB] & ((1U << serial_format(chip).data_bits) - 1));
}

int chip_unsent_byte(const Chip *chip) {
    bool will_go_out = serial_transmitter_has_byte(chip) && serial_clock_runs(chip);
    return will_go_out ? buffered_byte(chip) : CHIP_NO_BYTE_YET;
}

// Fills an idle shift register. The eight clocks that TSK asks for are a frame of ones.
static void load(Chip *chip) {
    SerialTransmitter *transmitter = &chip->serial.transmitter;
    if (transmitter->countdown > 0 || !has_frame_to_send(chip)) {
        return;
    }
    uint8_t byte = 0xFF;
    if (serial_transmitter_has_byte(chip)) {
        byte = buffered_byte(chip);
        transmitter->buffer_is_full = false;
        interrupts_raise(&chip->interrupts, FLAG_ST);
        if (!(chip->special[REG_MCC] & MCC_TXD)) {
            notice_give(chip, TOPIC_MCC_TXD);
        }
        host_serial_send(chip, byte);
    }
    transmitter->clocks_wanted = false;
    transmitter->frame = serial_frame(serial_format(chip), byte);
    transmitter->countdown = serial_clock_edges_to_fall(chip);
}

void serial_transmitter_start(Chip *chip) {
    if (serial_clock_runs(chip)) {
        load(chip);
    }
}

void serial_transmitter_write(Chip *chip, uint8_t byte) {
    chip->special[REG_TXB] = byte;
    chip->serial.transmitter.buffer_is_full = true;
    serial_transmitter_start(chip);
}

static void end_frame(Chip *chip) {
    chip->serial.transmitter.is_shifting = false;
    if (!chip->serial.transmitter.clocks_wanted) {
        chip->special[REG_SMH] &= (uint8_t)~SMH_TSK;
    }
    load(chip);
}

static void send_bit(Chip *chip) {
    SerialTransmitter *transmitter = &chip->serial.transmitter;
    SerialFormat format = serial_format(chip);
    chip->pins.lines[LINE_SERIAL_OUT] = serial_frame_shift(&transmitter->frame);
    transmitter->is_shifting = true;
    // A frame in I/O interface mode ends with its eighth rising edge, as no falling one need
    // follow.
    bool ends_at_rise = format.mode == SERIAL_IO_INTERFACE && transmitter->frame.length == 0;
    transmitter->countdown = ends_at_rise ? 1 : format.edges_per_bit;
}

static void step(Chip *chip) {
    SerialTransmitter *transmitter = &chip->serial.transmitter;
    bool clock_fell = !chip->pins.lines[LINE_SCK];
    if (transmitter->frame.length == 0) {
        end_frame(chip);
    }
    if (transmitter->frame.length > 0 && clock_fell) {
        send_bit(chip);
    } else if (transmitter->frame.length > 0) {
        transmitter->countdown = 1; // the next edge falls
    } else if (clock_fell) {
        chip->pins.lines[LINE_SERIAL_OUT] = 1; // an idle line is high
    }
}

void serial_transmitter_clock(Chip *chip, uint64_t edges) {
    if (serial_countdown_ends(&chip->serial.transmitter.countdown, edges)) {
        step(chip);
    }
    load(chip); // a byte that was written while the clock stood still
}

uint64_t serial_transmitter_until_step(const Chip *chip) {
    uint8_t countdown = chip->serial.transmitter.countdown;
    return countdown == 0 && has_frame_to_send(chip) ? 1 : serial_countdown_edges(countdown);
}
