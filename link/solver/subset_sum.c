// The method is dynamic programming for subset sum, on a bit set. Bit n says that some of the sizes
// so far add up to n, and a further size shifts the set and adds the result to it. Each sum keeps
// the size that first made it, which is enough to take it apart again.
//
// The sizes 5, 4 and 3 make {0, 5}, then {0, 4, 5, 9}, then {0, 3, 4, 5, 7, 8, 9, 12}. For a room
// of 7, that sum was made by the 3, and the remaining 4 by the 4.
#include "link/solver/subset_sum.h"

enum { WORD_BITS = 64 };

static bool has(const uint64_t *sums, uint32_t sum) {
    return sums[sum / WORD_BITS] >> sum % WORD_BITS & 1;
}

static void add_size(uint64_t *sums, uint32_t *makers, uint32_t words, uint32_t size,
                     uint32_t index) {
    uint32_t whole = size / WORD_BITS;
    uint32_t bits = size % WORD_BITS;
    // From the top down, so that the words which are read do not hold this size yet.
    for (uint32_t i = words; i-- > whole;) {
        uint64_t carried = bits > 0 && i > whole ? sums[i - whole - 1] >> (WORD_BITS - bits) : 0;
        uint64_t fresh = (sums[i - whole] << bits | carried) & ~sums[i];
        sums[i] |= fresh;
        for (uint32_t sum = i * WORD_BITS; fresh != 0; fresh >>= 1, sum++) {
            if (fresh & 1) {
                makers[sum] = index;
            }
        }
    }
}

Indexes subset_fill(Arena *arena, const Indexes *sizes, uint32_t room) {
    uint32_t words = room / WORD_BITS + 1;
    uint64_t *sums = ARENA_ARRAY(arena, uint64_t, words);
    uint32_t *makers = ARENA_ARRAY(arena, uint32_t, (size_t)words * WORD_BITS);
    sums[0] = 1;
    for (uint32_t i = 0; i < sizes->count && !has(sums, room); i++) {
        add_size(sums, makers, words, sizes->items[i], i);
    }
    uint32_t sum = room;
    while (!has(sums, sum)) {
        sum--;
    }
    Indexes taken = {0};
    for (; sum > 0; sum -= sizes->items[makers[sum]]) {
        VEC_PUSH(arena, &taken, makers[sum]);
    }
    return taken;
}
