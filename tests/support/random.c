// SplitMix64 (Steele, Lea and Flood): a counter, passed through a mixing function.
#include "tests/support/random.h"

uint64_t random_next(Random *random) {
    random->state += 0x9E3779B97F4A7C15U;
    uint64_t mixed = random->state;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31);
}

uint32_t random_below(Random *random, uint32_t count) {
    return (uint32_t)(((random_next(random) >> 32) * count) >> 32);
}

int32_t random_between(Random *random, int32_t low, int32_t high) {
    uint64_t count = (uint64_t)((int64_t)high - low) + 1;
    return (int32_t)(low + (int64_t)(random_next(random) % count));
}

bool random_chance(Random *random, uint32_t percent) {
    return random_below(random, 100) < percent;
}
