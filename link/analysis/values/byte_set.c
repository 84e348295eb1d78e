// The sets are kept in a hash table with linear probing.
#include "link/analysis/values/byte_set.h"

#include <string.h>

enum { FIRST_SLOT_COUNT = 256 };

ByteSets byte_sets_start(Arena *arena) {
    ByteSets sets = {.arena = arena,
                     .slots = ARENA_ARRAY(arena, ByteSet, FIRST_SLOT_COUNT),
                     .slot_count = FIRST_SLOT_COUNT};
    VEC_RESERVE(arena, &sets.bits, 2 * (size_t)SET_FIRST_OTHER);
    VEC_PUSH(arena, &sets.bits, ALL_BYTES);
    VEC_PUSH(arena, &sets.bits, (ByteBits){{0}});
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        ByteBits bits = {{0}};
        bits_add(&bits, (uint8_t)value);
        VEC_PUSH(arena, &sets.bits, bits);
    }
    return sets;
}

// Adds the bits up in pairs, then in fours, then in bytes, and the bytes with one multiplication.
static uint32_t count_ones(uint64_t word) {
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    word = (word + (word >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (uint32_t)(word * UINT64_C(0x0101010101010101) >> 56);
}

static uint32_t count_bits(const ByteBits *bits) {
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(bits->words); i++) {
        count += count_ones(bits->words[i]);
    }
    return count;
}

static uint32_t list_bits(const ByteBits *bits, uint8_t members[BYTE_VALUES]) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < COUNT_OF(bits->words); i++) {
        for (uint64_t rest = bits->words[i]; rest != 0; rest &= rest - 1) {
            uint64_t below_lowest = ~rest & (rest - 1);
            members[count++] = (uint8_t)(i * BITS_WORD + count_ones(below_lowest));
        }
    }
    return count;
}

// The slot that has the set, or the empty one where it belongs.
static ByteSet *find_slot(const ByteSets *sets, const ByteBits *bits) {
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(bits->words); i++) {
        hash = hash_with(hash, bits->words[i]);
    }
    for (hash = hash_with(hash, 0);; hash++) {
        ByteSet *slot = &sets->slots[hash & (sets->slot_count - 1)];
        if (*slot == 0 || memcmp(&sets->bits.items[*slot], bits, sizeof *bits) == 0) {
            return slot;
        }
    }
}

static void grow_slots(ByteSets *sets) {
    sets->slot_count *= 2;
    sets->slots = ARENA_ARRAY(sets->arena, ByteSet, sets->slot_count);
    for (uint32_t i = SET_FIRST_OTHER; i < sets->bits.count; i++) {
        *find_slot(sets, &sets->bits.items[i]) = (ByteSet)i;
    }
}

ByteSet set_of_bits(ByteSets *sets, const ByteBits *bits) {
    uint32_t count = count_bits(bits);
    if (count == 0 || count == BYTE_VALUES) {
        return count == 0 ? SET_EMPTY : SET_ANY;
    }
    if (count == 1) {
        uint8_t members[BYTE_VALUES] = {0};
        list_bits(bits, members);
        return set_of(members[0]);
    }
    if (2 * (sets->bits.count - SET_FIRST_OTHER) >= sets->slot_count) {
        grow_slots(sets);
    }
    ByteSet *slot = find_slot(sets, bits);
    if (*slot == 0 && sets->bits.count <= UINT16_MAX) {
        *slot = (ByteSet)sets->bits.count;
        VEC_PUSH(sets->arena, &sets->bits, *bits);
    }
    return *slot;
}

ByteSet set_union(ByteSets *sets, ByteSet a, ByteSet b) {
    if (a == b || a == SET_ANY || b == SET_ANY) {
        return a == b ? a : SET_ANY;
    }
    ByteBits bits = sets->bits.items[a];
    bits_add_all(&bits, &sets->bits.items[b]);
    return set_of_bits(sets, &bits);
}

ByteSet set_intersection(ByteSets *sets, ByteSet a, ByteSet b) {
    if (a == b || a == SET_ANY || b == SET_ANY) {
        return a == SET_ANY ? b : a;
    }
    ByteBits bits = sets->bits.items[a];
    for (size_t i = 0; i < COUNT_OF(bits.words); i++) {
        bits.words[i] &= sets->bits.items[b].words[i];
    }
    return set_of_bits(sets, &bits);
}

ByteSet set_of_steps(ByteSets *sets, unsigned first, unsigned step, uint64_t count) {
    ByteBits bits = {{0}};
    for (unsigned i = 0; i < count && i < BYTE_VALUES; i++) {
        bits_add(&bits, (uint8_t)(first + i * step));
    }
    return set_of_bits(sets, &bits);
}

ByteSet set_of_pattern(ByteSets *sets, unsigned ones, unsigned zeros) {
    ByteBits bits = {{0}};
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        bits_add(&bits, (uint8_t)((value | ones) & ~zeros));
    }
    return set_of_bits(sets, &bits);
}

// Bits 0 to 5 of a value give its place within a word, and bits 6 and 7 the word.
ByteSet set_bit(const ByteSets *sets, ByteSet set, unsigned bit) {
    static const uint64_t places_with_bit[] = {
        UINT64_C(0xAAAAAAAAAAAAAAAA), UINT64_C(0xCCCCCCCCCCCCCCCC), UINT64_C(0xF0F0F0F0F0F0F0F0),
        UINT64_C(0xFF00FF00FF00FF00), UINT64_C(0xFFFF0000FFFF0000), UINT64_C(0xFFFFFFFF00000000)};
    const ByteBits *bits = &sets->bits.items[set];
    bool has_zero = false;
    bool has_one = false;
    for (unsigned i = 0; i < COUNT_OF(bits->words); i++) {
        uint64_t whole_word = i * BITS_WORD >> bit & 1 ? UINT64_MAX : 0;
        uint64_t ones = bit < COUNT_OF(places_with_bit) ? places_with_bit[bit] : whole_word;
        has_one |= (bits->words[i] & ones) != 0;
        has_zero |= (bits->words[i] & ~ones) != 0;
    }
    return has_one == has_zero ? SET_ANY : set_of(has_one);
}

uint32_t set_members(const ByteSets *sets, ByteSet set, uint8_t members[BYTE_VALUES]) {
    return list_bits(&sets->bits.items[set], members);
}

uint32_t set_count(const ByteSets *sets, ByteSet set) {
    return count_bits(&sets->bits.items[set]);
}
