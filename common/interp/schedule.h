// The peripherals, and the schedule that keeps them in step with the CPU.
//
// Whoever changes a device from outside does so between devices_sync and devices_changed. The
// functions of the single devices expect that, and are listed in the order in which time reaches
// them: the timers clock the event counter and the serial interface.
#ifndef COMMON_INTERP_SCHEDULE_H
#define COMMON_INTERP_SCHEDULE_H

#include "common/interp/chip_state.h"

// Bits of the 7810's registers that concern more than one device.
enum { MM_BUS = 0x07, MM_RAE = 0x08, MCC_TXD = 0x01, MCC_RXD = 0x02, MCC_SCK = 0x04 };

// ---- devices.c

// Brings every device and input up to the CPU's state count, event by event.
void devices_sync(Chip *chip);

// Enough for a look at flags and pins, which change only at events.
static inline void devices_run_due(Chip *chip) {
    if (chip->states >= chip->next_event) {
        devices_sync(chip);
    }
}

// Finds the next event. devices_changed also reports the signals.
void devices_plan(Chip *chip);
void devices_changed(Chip *chip);

// The flags that a device or an input may yet set while the CPU sleeps.
Flags devices_may_raise(const Chip *chip);

// An instruction's access to a special register.
uint16_t devices_read(Chip *chip, Register name);
void devices_write(Chip *chip, Register name, uint16_t value);

// The host's serial functions.
void devices_send(Chip *chip, uint8_t byte);
int devices_receive(Chip *chip);

// Lets time pass for a prescaler that divides by 2^shift, and returns the pulses that it gave.
static inline uint64_t prescale(uint8_t *phase, unsigned shift, uint64_t states) {
    uint64_t total = *phase + states;
    *phase = (uint8_t)(total & ((1U << shift) - 1));
    return total >> shift;
}

// ---- pins.c

void pins_init(Chip *chip);
void pins_reset(Chip *chip);
uint64_t pins_next_input(const Chip *chip);
void pins_apply_inputs(Chip *chip); // those that are due
void pins_drive(Chip *chip, Line line, uint8_t level);
void pins_report(Chip *chip, bool all);
Flags pins_may_raise(const Chip *chip);

// The flag for chip_raise, or 0.
Flags pins_request_named(const Part *part, Text name);

// ---- ports.c

uint8_t ports_read(const Chip *chip, Register port);

// The levels on its pins, which the program cannot always read.
uint8_t ports_pins(const Chip *chip, Register port);

// On the 7810, a line of port C and its control function are one pin under two names. These keep
// the two alike when MCC is written, and when an input has set `bits` of a line.
void ports_select_controls(Chip *chip, uint8_t selected);
void ports_input_applied(Chip *chip, Line line, uint8_t bits);

// Whether an input sets a line, by its own name or as a bit of port C, and if so to what level.
bool ports_input_drives(const Chip *chip, const ChipInput *input, Line line, uint8_t *level);

// Whether any input drives the serial clock's pin.
bool ports_have_serial_clock(const Chip *chip);

// ---- timers.c: the 7810's two interval timers and their flip-flop

extern const Device timers_device;
void timers_set_mode(Chip *chip, uint8_t mode);
bool timers_watch_ti(const Chip *chip);
void timers_count_ti(Chip *chip);
void timers_clear(Chip *chip);
void timers_release_stop(Chip *chip);

// The states until the flip-flop has changed so many times, or NEVER.
uint64_t timers_until_toggles(const Chip *chip, uint64_t count);

// ---- counter.c: the 7810's timer/event counter

extern const Device counter_device;
void counter_set_mode(Chip *chip, uint8_t mode);
void counter_set_outputs(Chip *chip, uint8_t mode);
void counter_ci_fell(Chip *chip);
void counter_to_fell(Chip *chip);
bool counter_watches_to(const Chip *chip);
bool counter_measures_pulse(const Chip *chip);

// ---- serial.c: the 7810's serial interface

extern const Device serial_device;
void serial_set_high_mode(Chip *chip, uint8_t mode);
void serial_set_low_mode(Chip *chip, uint8_t mode);
void serial_write_buffer(Chip *chip, uint8_t byte);
void serial_timer_toggled(Chip *chip, uint64_t count);
void serial_line_changed(Chip *chip, Line line);
bool serial_clock_is_input(const Chip *chip);
uint8_t serial_clock_pin(const Chip *chip);

// Whether it has nothing to send or sample, and will have nothing until the host has a byte.
bool serial_is_starved(const Chip *chip);

// ---- converter.c: the 7810's A/D converter

extern const Device converter_device;
void converter_set_mode(Chip *chip, uint8_t mode);

// ---- single_timer.c: the timers of the 7801 and the 78C05

extern const Device down_timer_device, up_timer_device;
void single_timer_start(Chip *chip);
void single_timer_set_mode(Chip *chip, uint8_t mode);

// ---- shifter.c: their serial port

extern const Device shifter_device;
void shifter_start(Chip *chip);
void shifter_acknowledge(Chip *chip); // the program has read or written S
void shifter_clock_changed(Chip *chip);

#endif
