// The timers of the older cores, which STM restarts. The 7801's counts down from a 12-bit value;
// the 78C05's counts up to an 8-bit one. For either, a value of n gives a period of n + 1 counts.
#include "common/interp/interrupts.h"
#include "common/interp/notice.h"
#include "common/interp/schedule.h"

enum { FAST_SHIFT = 3, SLOW_SHIFT = 7, TMM_OUTPUT = 3, TMM_SLOW = 4 };

static Flags may_raise(const Chip *chip) {
    return chip->timer.running ? FLAG_T0 : 0;
}

// Once the flag is set, further time-outs need no event unless TO is being drawn.
static bool is_awaited(const Chip *chip) {
    return chip->timer.running &&
           (!(chip->interrupts.latched & FLAG_T0) || chip->setup.host.signal);
}

// ---- The 7801

static uint16_t reload_value(const Chip *chip) {
    return (uint16_t)((chip->special[REG_TM1] & 0x0F) << 8 | chip->special[REG_TM0]);
}

static void count_down(Chip *chip, uint64_t states) {
    SingleTimer *timer = &chip->timer;
    uint64_t counts = timer->running ? prescale(&timer->phase, FAST_SHIFT, states) : 0;
    if (counts <= timer->count) {
        timer->count = (uint16_t)(timer->count - counts);
        return;
    }
    uint16_t reload = reload_value(chip);
    timer->count = (uint16_t)(reload - (counts - timer->count - 1) % (reload + 1U));
    chip->lines[LINE_TO] = 0;
    interrupts_raise(chip, FLAG_T0);
}

static uint64_t until_borrow(const Chip *chip) {
    return is_awaited(chip) ? ((chip->timer.count + 1U) << FAST_SHIFT) - chip->timer.phase : NEVER;
}

const Device down_timer_device = {count_down, until_borrow, may_raise};

// ---- The 78C05

static unsigned prescaler_shift(const Chip *chip) {
    return chip->special[REG_TMM] & TMM_SLOW ? SLOW_SHIFT : FAST_SHIFT;
}

static unsigned counts_to_match(const Chip *chip) {
    return (uint8_t)(chip->special[REG_TM] - chip->timer.count) + 1U;
}

static void count_up(Chip *chip, uint64_t states) {
    SingleTimer *timer = &chip->timer;
    uint64_t counts = prescale(&timer->phase, prescaler_shift(chip), states);
    if (counts < counts_to_match(chip)) {
        timer->count = (uint8_t)(timer->count + counts);
        return;
    }
    uint64_t rest = counts - counts_to_match(chip);
    unsigned period = chip->special[REG_TM] + 1U;
    timer->count = (uint16_t)(rest % period);
    if (!(chip->special[REG_TMM] & TMM_OUTPUT)) {
        chip->lines[LINE_TO] = (uint8_t)((chip->lines[LINE_TO] + 1U + rest / period) & 1);
    }
    interrupts_raise(chip, FLAG_T0);
}

static uint64_t until_match(const Chip *chip) {
    return is_awaited(chip) ? (counts_to_match(chip) << prescaler_shift(chip)) - chip->timer.phase
                            : NEVER;
}

const Device up_timer_device = {count_up, until_match, may_raise};

void single_timer_set_mode(Chip *chip, uint8_t mode) {
    unsigned output = mode & TMM_OUTPUT;
    chip->special[REG_TMM] = mode;
    chip->timer.phase &= (uint8_t)((1U << prescaler_shift(chip)) - 1);
    if (output != 0) {
        chip->lines[LINE_TO] = 0;
    }
    if (output != 0 && output != TMM_OUTPUT) {
        notice_give(chip, CAUTION_TMM_OUTPUT);
    }
}

void single_timer_start(Chip *chip) {
    chip->timer = (SingleTimer){.running = true};
    if (chip->setup.part->core == CORE_7801) {
        chip->timer.count = reload_value(chip);
        chip->lines[LINE_TO] = 1;
    }
}
