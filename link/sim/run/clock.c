// Turns states into real time, in whole numbers so that every system gives the same digits.
#include "link/sim/run/clock.h"

#include <inttypes.h>

enum { KILO = 1000, MEGA = 1000000, NANOSECONDS = 1000000000 };

static bool cut_suffix(Text *text, const char *suffix) {
    bool found = text_ends_with_nocase(*text, suffix);
    text->length -= found ? text_of(suffix).length : 0;
    return found;
}

// Takes "MHz", "M", "kHz", "k" or "Hz" off the end, and returns the hertz that it stands for.
static int64_t cut_unit(Text *text) {
    cut_suffix(text, "Hz");
    if (cut_suffix(text, "M")) {
        return MEGA;
    }
    return cut_suffix(text, "k") ? KILO : 1;
}

// Reads decimal digits with at most one point, times `unit`. After the point, `unit` is what the
// last digit was worth. Once that is one hertz, only zeros may follow.
static bool parse_scaled(Text text, int64_t unit, int64_t *value) {
    bool in_fraction = false;
    *value = 0;
    for (size_t i = 0; i < text.length; i++) {
        unsigned digit = number_digit(text.chars[i]);
        if (text.chars[i] == '.' && !in_fraction) {
            in_fraction = true;
        } else if (digit >= 10 || *value > CLOCK_MAX_HERTZ ||
                   (in_fraction && unit == 1 && digit != 0)) {
            return false;
        } else if (in_fraction) {
            unit = unit > 1 ? unit / 10 : 1;
            *value += digit * unit;
        } else {
            *value = *value * 10 + digit * unit;
        }
    }
    return *value <= CLOCK_MAX_HERTZ;
}

bool clock_parse(Text text, uint32_t *hertz) {
    int64_t value = 0;
    if (!number_parse_up_to(text, CLOCK_MAX_HERTZ, &value)) {
        int64_t unit = cut_unit(&text);
        if (!parse_scaled(text_trim(text), unit, &value)) {
            return false;
        }
    }
    *hertz = (uint32_t)value;
    return value > 0;
}

Clock clock_of(const Part *part, uint32_t hertz) {
    const CoreFacts *core = part_core(part);
    return (Clock){hertz != 0 ? hertz : core->usual_hertz, core->clocks_per_state};
}

RealTime clock_time(Clock clock, uint64_t states) {
    uint64_t periods = states * clock.periods_per_state;
    return (RealTime){periods / clock.hertz,
                      (uint32_t)(periods % clock.hertz * NANOSECONDS / clock.hertz)};
}

void clock_print(Clock clock, uint64_t states, Buffer *out) {
    RealTime time = clock_time(clock, states);
    buffer_format(out, "%" PRIu64 ".%09" PRIu32, time.seconds, time.nanoseconds);
}
