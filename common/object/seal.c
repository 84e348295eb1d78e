// The sum takes a 32-bit word at a time, as it runs over every object of every link. Each step can
// be undone, so damage within one word always changes the sum.
#include "common/object/seal.h"

#include <assert.h>

#include "common/object/elf_format.h"

enum { ROTATION = 13 };

static uint32_t sum_of(const uint8_t *bytes, size_t length) {
    const uint32_t multiplier = 0x9E3779B1; // odd, so that the product loses no bit
    uint32_t sum = (uint32_t)length;
    for (size_t at = 0; at + sizeof sum <= length; at += sizeof sum) {
        sum = (sum ^ elf_get32(bytes + at)) * multiplier;
        sum = sum << ROTATION | sum >> (32 - ROTATION);
    }
    return sum;
}

void seal_write(uint8_t *file, size_t length) {
    assert(length >= SEAL_SIZE);
    size_t covered = length - SEAL_SIZE;
    elf_store(file + covered, sum_of(file, covered), SEAL_SIZE);
}

bool seal_holds(const uint8_t *file, size_t length) {
    assert(length >= SEAL_SIZE);
    size_t covered = length - SEAL_SIZE;
    return elf_get32(file + covered) == sum_of(file, covered);
}
