// The receiver of the 7810's serial interface, and the far end of its line.
//
// The receiver only ever samples RxD, so wrong parity and broken frames from a file of inputs are
// found as on the chip. The host's bytes reach it the same way: the peer sends them bit by bit, in
// the receiver's format and without a pause, but only while the receiver is enabled. A byte that is
// cut off by disabling it is sent again later.
#include "common/interp/interrupts.h"
#include "common/interp/notice.h"
#include "common/interp/peripherals/serial.h"

static bool is_enabled(const Chip *chip) {
    return chip->special[REG_SMH] & SMH_RXE;
}

static void deliver(Chip *chip, uint8_t byte, bool is_faulty) {
    if (chip->receiver.peer_drives && !(chip->special[REG_MCC] & MCC_RXD)) {
        notice_give(chip, CAUTION_MCC_INPUT);
    }
    chip->special[REG_RXB] = byte;
    chip->receiver.unread = true;
    interrupts_raise(chip, FLAG_SR | (is_faulty ? FLAG_ER : 0U));
}

// The clocked modes receive whether the peer sends or not, so waiting would not help there.
static bool is_held_back(const Chip *chip) {
    return chip->setup.has_handshake && chip->receiver.unread &&
           serial_format(chip).mode == SERIAL_ASYNCHRONOUS;
}

// Gives the peer its next frame, if the host has a byte for it.
static void load_peer(Chip *chip, SerialFormat format) {
    Receiver *receiver = &chip->receiver;
    if (is_held_back(chip)) {
        return;
    }
    int byte = receiver->peer_has_byte ? receiver->peer_byte : devices_receive(chip);
    if (byte >= 0) {
        receiver->peer_has_byte = true;
        receiver->peer_byte = (uint8_t)byte;
        receiver->peer = serial_frame(format, receiver->peer_byte);
    }
}

void receiver_restart(Chip *chip) {
    Receiver *receiver = &chip->receiver;
    if (receiver->peer_drives) {
        chip->lines[LINE_SERIAL_IN] = 1;
    }
    receiver->peer_drives = false;
    receiver->peer = (Frame){0};
    receiver->bits = receiver->count = receiver->wait = 0;
    if (is_enabled(chip) && serial_format(chip).mode == SERIAL_ASYNCHRONOUS) {
        receiver->peer.wait = serial_edges_to_fall(chip);
    }
}

// ---- Asynchronous mode

// The start bit is looked at again in its middle, and every other bit a whole bit later.
void receiver_line_fell(Chip *chip) {
    Receiver *receiver = &chip->receiver;
    SerialFormat format = serial_format(chip);
    if (is_enabled(chip) && format.mode == SERIAL_ASYNCHRONOUS && !receiver->wait) {
        receiver->bits = receiver->count = 0;
        receiver->wait = format.edges_per_bit / 2;
    }
}

// Only the first stop bit is checked.
static void sample_frame(Chip *chip, SerialFormat format) {
    Receiver *receiver = &chip->receiver;
    receiver->bits |= (uint16_t)(chip->lines[LINE_SERIAL_IN] << receiver->count++);
    if (receiver->bits & 1) {
        return;
    }
    format.stop_bits = 1;
    uint8_t byte = (uint8_t)(receiver->bits >> 1 & ((1 << format.data_bits) - 1));
    Frame sound = serial_frame(format, byte);
    if (receiver->count < sound.left) {
        receiver->wait = format.edges_per_bit;
    } else {
        if (receiver->peer_has_byte && receiver->unread) {
            notice_give(chip, CAUTION_OVERRUN);
        }
        receiver->peer_has_byte = false;
        deliver(chip, byte, receiver->bits != sound.bits || receiver->unread);
    }
}

// A host that has nothing yet is asked again after an even number of edges, so at a falling one.
static void step_peer(Chip *chip, SerialFormat format) {
    enum { POLL_EDGES = 254 };
    Receiver *receiver = &chip->receiver;
    if (receiver->peer.left == 0) {
        load_peer(chip, format);
    }
    receiver->peer_drives = receiver->peer.left > 0;
    if (!receiver->peer_drives) {
        receiver->peer.wait = chip->input_ended ? 0 : POLL_EDGES;
        return;
    }
    serial_shift_out(chip, &receiver->peer, LINE_SERIAL_IN);
    receiver->peer.wait = format.edges_per_bit;
    if (!chip->lines[LINE_SERIAL_IN]) {
        receiver_line_fell(chip);
    }
}

// ---- The clocked modes: the peer changes RxD on a falling edge, and the next rising one samples
// it.

static bool is_searching(const Chip *chip, SerialFormat format) {
    return format.mode == SERIAL_SYNCHRONOUS && chip->special[REG_SMH] & SMH_SE;
}

static void offer_bit(Chip *chip, SerialFormat format) {
    Receiver *receiver = &chip->receiver;
    if (receiver->peer.left == 0 && receiver->count == 0) {
        load_peer(chip, format);
    }
    if (receiver->peer.left) {
        serial_shift_out(chip, &receiver->peer, LINE_SERIAL_IN);
        receiver->peer_drives = true;
        receiver->peer_has_byte = receiver->peer.left > 0;
    } else if (receiver->peer_drives) {
        chip->lines[LINE_SERIAL_IN] = 1;
        receiver->peer_drives = false;
    }
    receiver->wait = 1;
}

static void sample_bit(Chip *chip, SerialFormat format) {
    Receiver *receiver = &chip->receiver;
    unsigned bit = chip->lines[LINE_SERIAL_IN];
    unsigned old = receiver->bits;
    receiver->bits =
        (uint8_t)(format.mode == SERIAL_IO_INTERFACE ? old << 1 | bit : old >> 1 | bit << 7);
    bool searching = is_searching(chip, format);
    if (searching || ++receiver->count == format.data_bits) {
        receiver->count = 0;
        deliver(chip, (uint8_t)receiver->bits, receiver->unread && !searching);
    }
}

// ---- Either

void receiver_clock(Chip *chip, uint64_t edges) {
    if (!is_enabled(chip)) {
        return;
    }
    SerialFormat format = serial_format(chip);
    bool samples = serial_wait_ends(&chip->receiver.wait, edges);
    if (format.mode == SERIAL_ASYNCHRONOUS) {
        if (samples) {
            sample_frame(chip, format);
        }
        if (serial_wait_ends(&chip->receiver.peer.wait, edges)) {
            step_peer(chip, format);
        }
    } else if (samples) {
        sample_bit(chip, format);
    } else if (!chip->lines[LINE_SCK] && !serial_clock_is_held(chip)) {
        offer_bit(chip, format);
    }
}

uint64_t receiver_until_step(const Chip *chip) {
    const Receiver *receiver = &chip->receiver;
    if (is_enabled(chip) && serial_format(chip).mode != SERIAL_ASYNCHRONOUS &&
        !serial_clock_is_held(chip)) {
        return 1;
    }
    return sooner(receiver->wait ? receiver->wait : NEVER,
                  receiver->peer.wait ? receiver->peer.wait : NEVER);
}

bool receiver_expects_data(const Chip *chip) {
    const Receiver *receiver = &chip->receiver;
    return is_enabled(chip) &&
           (serial_format(chip).mode != SERIAL_ASYNCHRONOUS || receiver->wait ||
            (!is_held_back(chip) && (receiver->peer_has_byte || !chip->input_ended)));
}
