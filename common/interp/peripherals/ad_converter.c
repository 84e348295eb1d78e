// The 7810's A/D converter. It never stops: it fills CR0-CR3 in turn, and requests INTAD after each
// round. Inputs change only at events, so of any number of conversions between two, the last four
// give all the results.
#include "common/interp/interrupts.h"
#include "common/interp/schedule.h"

enum { ANM_SELECT = 0x01, ANM_FAST = 0x10, RESULTS = 4 };

static unsigned conversion_states(const Chip *chip) {
    return chip->special[REG_ANM] & ANM_FAST ? 144 : 192;
}

static unsigned channel_for(const Chip *chip, unsigned slot) {
    unsigned selected = chip->special[REG_ANM] >> 1 & 7;
    return chip->special[REG_ANM] & ANM_SELECT ? selected : (selected & 4) + slot;
}

void converter_set_mode(Chip *chip, uint8_t mode) {
    chip->special[REG_ANM] = mode;
    chip->converter = (Converter){0};
}

static void advance(Chip *chip, uint64_t states) {
    static const Register results[RESULTS] = {REG_CR0, REG_CR1, REG_CR2, REG_CR3};
    Converter *converter = &chip->converter;
    uint64_t total = converter->phase + states;
    if (total < conversion_states(chip)) {
        converter->phase = (uint8_t)total;
        return;
    }
    uint64_t done = total / conversion_states(chip);
    for (unsigned i = 0; i < sooner(done, RESULTS); i++) {
        unsigned slot = (converter->slot + i) % RESULTS;
        chip->special[results[slot]] = chip->lines[LINE_AN0 + channel_for(chip, slot)];
    }
    if (converter->slot + done >= RESULTS) {
        interrupts_raise(chip, FLAG_AD);
    }
    converter->slot = (uint8_t)((converter->slot + done) % RESULTS);
    converter->phase = (uint8_t)(total % conversion_states(chip));
}

static uint64_t until_event(const Chip *chip) {
    if (chip->interrupts.latched & FLAG_AD) {
        return NEVER;
    }
    unsigned left = RESULTS - (unsigned)chip->converter.slot;
    return left * conversion_states(chip) - chip->converter.phase;
}

static Flags may_raise(const Chip *chip) {
    (void)chip;
    return FLAG_AD;
}

const Device converter_device = {advance, until_event, may_raise};
