// Inputs change only at events. So however many conversions fall between two events, the last four
// give all the results, and the others need not be made.
#include "common/interp/peripherals/ad_converter.h"
#include "common/interp/interrupts.h"

#include "common/interp/chip_state.h"

enum { ANM_SELECT = 0x01, ANM_CHANNEL = 0x0E, ANM_FAST = 0x10 };
enum { RESULTS = 4, FAST_STATES = 144, SLOW_STATES = 192 };

static unsigned conversion_states(const Chip *chip) {
    return chip->special[REG_ANM] & ANM_FAST ? FAST_STATES : SLOW_STATES;
}

static unsigned channel_for(const Chip *chip, unsigned slot) {
    unsigned selected = (chip->special[REG_ANM] & ANM_CHANNEL) >> 1;
    unsigned first_of_scan = selected < RESULTS ? 0 : RESULTS;
    return chip->special[REG_ANM] & ANM_SELECT ? selected : first_of_scan + slot;
}

void ad_converter_set_mode(Chip *chip, uint8_t mode) {
    chip->special[REG_ANM] = mode;
    chip->ad_converter = (AdConverter){0};
}

static void advance(Chip *chip, uint64_t states) {
    static const Register results[RESULTS] = {REG_CR0, REG_CR1, REG_CR2, REG_CR3};
    AdConverter *converter = &chip->ad_converter;
    uint64_t total = converter->phase + states;
    if (total < conversion_states(chip)) {
        converter->phase = (uint8_t)total;
        return;
    }
    uint64_t done = total / conversion_states(chip);
    for (unsigned i = 0; i < sooner(done, RESULTS); i++) {
        unsigned slot = (converter->slot + i) % RESULTS;
        chip->special[results[slot]] = chip->pins.lines[LINE_AN0 + channel_for(chip, slot)];
    }
    if (converter->slot + done >= RESULTS) {
        interrupts_raise(&chip->interrupts, FLAG_AD);
    }
    converter->slot = (uint8_t)((converter->slot + done) % RESULTS);
    converter->phase = (uint8_t)(total % conversion_states(chip));
}

static uint64_t until_event(const Chip *chip) {
    if (chip->interrupts.latched & FLAG_AD) {
        return NEVER;
    }
    unsigned left = RESULTS - (unsigned)chip->ad_converter.slot;
    return left * conversion_states(chip) - chip->ad_converter.phase;
}

static RequestFlags may_raise(const Chip *chip) {
    (void)chip;
    return FLAG_AD;
}

const Peripheral ad_converter_peripheral = {advance, until_event, may_raise};
