// The schedule. Each device says how long it can be left alone; the soonest of those times and of
// the inputs is the next event. Time moves from event to event for all devices together, so that
// what one does to another, and every signal, comes in its true order.
#include "common/interp/schedule.h"

#include "common/interp/interrupts.h"

static bool oscillator_runs(const Chip *chip) {
    return chip->sleep != SLEEP_STOPPED;
}

void devices_plan(Chip *chip) {
    uint64_t wait = NEVER;
    for (const Device *const *device = chip->model->devices; *device; device++) {
        wait = sooner(wait, (*device)->until_event(chip));
    }
    bool has_event = wait != NEVER && oscillator_runs(chip);
    chip->next_event = sooner(has_event ? chip->device_time + wait : NEVER, pins_next_input(chip));
    chip->deadline = interrupts_pending(chip) ? 0 : sooner(chip->deadline, chip->next_event);
}

void devices_changed(Chip *chip) {
    devices_plan(chip);
    if (chip->setup.host.signal) {
        pins_report(chip, false);
    }
}

static void advance_to(Chip *chip, uint64_t time) {
    uint64_t states = time - chip->device_time;
    chip->device_time = time;
    if (states && oscillator_runs(chip)) {
        for (const Device *const *device = chip->model->devices; *device; device++) {
            (*device)->advance(chip, states);
        }
    }
}

static void sync_to(Chip *chip, uint64_t time) {
    while (chip->next_event <= time) {
        advance_to(chip, chip->next_event);
        pins_apply_inputs(chip);
        devices_changed(chip);
    }
    advance_to(chip, time);
}

void devices_sync(Chip *chip) {
    sync_to(chip, chip->states);
}

Flags devices_may_raise(const Chip *chip) {
    Flags flags = pins_may_raise(chip);
    for (const Device *const *device = chip->model->devices; *device; device++) {
        flags |= oscillator_runs(chip) ? (*device)->may_raise(chip) : 0;
    }
    return flags;
}

uint16_t devices_read(Chip *chip, Register name) {
    devices_sync(chip);
    if (name == REG_RXB) {
        chip->receiver.unread = false;
    } else if (name == REG_S) {
        shifter_acknowledge(chip);
        devices_changed(chip);
    }
    return chip->model->read(chip, name);
}

// A comparator misses a match in the very state in which its register is written.
void devices_write(Chip *chip, Register name, uint16_t value) {
    if (chip->device_time < chip->states &&
        (name == REG_TM0 || name == REG_TM1 || name == REG_ETM0 || name == REG_ETM1)) {
        sync_to(chip, chip->states - 1);
        chip->being_written = name;
    }
    devices_sync(chip);
    chip->being_written = REG_NONE;
    chip->model->write(chip, name, value);
    devices_changed(chip);
}

void devices_send(Chip *chip, uint8_t byte) {
    if (chip->setup.host.send) {
        chip->setup.host.send(chip->setup.host.context, byte);
    }
}

int devices_receive(Chip *chip) {
    const ChipHost *host = &chip->setup.host;
    int byte = chip->input_ended ? CHIP_NO_MORE_BYTES : host->receive(host->context);
    chip->starved = byte == CHIP_NO_BYTE_YET;
    chip->input_ended = byte == CHIP_NO_MORE_BYTES;
    return byte;
}
