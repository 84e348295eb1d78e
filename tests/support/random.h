// A seeded generator for property tests: the same seed gives the same numbers on every system.
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

// Start one as (Random){seed}. Any seed is good, 0 and neighbouring ones included.
typedef struct {
    uint64_t state;
} Random;

uint64_t random_next(Random *random);

// From 0 to `count` - 1.
uint32_t random_below(Random *random, uint32_t count);

// From `low` to `high`, both included.
int32_t random_between(Random *random, int32_t low, int32_t high);

bool random_chance(Random *random, uint32_t percent);

#define RANDOM_PICK(random, array)                                                                 \
    ((array)[random_below(random, (uint32_t)(sizeof(array) / sizeof((array)[0])))])

#endif
