// Sets of byte values: what a register may hold. Each set is stored once and named by a number, so
// that two are equal if their numbers are.
#ifndef LINK_ANALYSIS_VALUES_BYTE_SET_H
#define LINK_ANALYSIS_VALUES_BYTE_SET_H

#include <assert.h>

#include "common/base/vec.h"

enum { BYTE_VALUES = 256, BITS_WORD = 64 };

// A set, spelt out.
typedef struct {
    uint64_t words[BYTE_VALUES / BITS_WORD];
} ByteBits;

#define ALL_BYTES ((ByteBits){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}})

static inline void bits_add(ByteBits *bits, uint8_t value) {
    bits->words[value / BITS_WORD] |= UINT64_C(1) << value % BITS_WORD;
}

static inline bool bits_have(const ByteBits *bits, uint8_t value) {
    return bits->words[value / BITS_WORD] >> value % BITS_WORD & 1;
}

static inline void bits_add_all(ByteBits *bits, const ByteBits *more) {
    for (size_t i = 0; i < COUNT_OF(bits->words); i++) {
        bits->words[i] |= more->words[i];
    }
}

static inline bool bits_meet(const ByteBits *a, const ByteBits *b) {
    uint64_t common = 0;
    for (size_t i = 0; i < COUNT_OF(a->words); i++) {
        common |= a->words[i] & b->words[i];
    }
    return common != 0;
}

// A set's number. Whatever is zeroed may hold any value.
typedef uint16_t ByteSet;

enum { SET_ANY, SET_EMPTY, SET_FIRST_CONSTANT, SET_FIRST_OTHER = SET_FIRST_CONSTANT + BYTE_VALUES };

typedef struct {
    Arena *arena;
    VEC(ByteBits) bits; // by number
    ByteSet *slots;     // a hash table of the numbers from SET_FIRST_OTHER on
    uint32_t slot_count;
    struct ByteMemo *memo; // see byte_operation.c
} ByteSets;

ByteSets byte_sets_start(Arena *arena);

static inline ByteSet set_of(unsigned value) {
    return (ByteSet)(SET_FIRST_CONSTANT + (value & UINT8_MAX));
}

static inline bool set_is_constant(ByteSet set) {
    return set >= SET_FIRST_CONSTANT && set < SET_FIRST_OTHER;
}

static inline uint8_t set_constant(ByteSet set) {
    assert(set_is_constant(set));
    return (uint8_t)(set - SET_FIRST_CONSTANT);
}

static inline bool set_has(const ByteSets *sets, ByteSet set, unsigned value) {
    return bits_have(&sets->bits.items[set], (uint8_t)value);
}

// When the numbers have run out, a new set becomes SET_ANY, which is never wrong.
ByteSet set_of_bits(ByteSets *sets, const ByteBits *bits);

ByteSet set_union(ByteSets *sets, ByteSet a, ByteSet b);
ByteSet set_intersection(ByteSets *sets, ByteSet a, ByteSet b);

// The `count` values `first`, `first` + `step` and so on, which wrap around.
ByteSet set_of_steps(ByteSets *sets, unsigned first, unsigned step, uint64_t count);

// All values that have the bits of `ones` set, and those of `zeros` clear.
ByteSet set_of_pattern(ByteSets *sets, unsigned ones, unsigned zeros);

// The values that one bit of the members has, as a flag: 0, 1 or SET_ANY.
ByteSet set_bit(const ByteSets *sets, ByteSet set, unsigned bit);

// Writes the members in rising order, and returns how many there are.
uint32_t set_members(const ByteSets *sets, ByteSet set, uint8_t members[BYTE_VALUES]);
uint32_t set_count(const ByteSets *sets, ByteSet set);

// A step of the hash functions of the analyses.
static inline uint64_t hash_with(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

#endif
