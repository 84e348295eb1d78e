// The method is open addressing with linear probing. The entries lie in a row, and a table of
// slots, at most half full, leads to them. A slot is one word, so that the table stays in the
// cache: the bits of the mask number its entry, from 1, and the others are those of the hash. With
// 16 slots, the third entry and the hash 1234567AH give the slot 12345673H, which is put at index
// 0AH or the next free one.
//
// Keys are read in words, with the case of all their letters folded at once; the last word overlaps
// the one before, so that no loop runs over single bytes. The hash of a key of up to four bytes,
// such as most mnemonics, loses nothing, so that key needs no comparison.
#include "common/base/map.h"

#include <assert.h>
#include <string.h>

enum { FEWEST_SLOTS = 16, SHORT_KEY = 4, WORD = 8 };

// Folds eight bytes at once. Adding 80H - 'A' to a byte's low seven bits sets its top bit from 'A'
// up, and adding 7FH - 'Z' sets it beyond 'Z'. Where only the first does, and the byte is ASCII,
// that bit is shifted down to 20H, which is what sets a small letter apart from its capital.
static inline uint64_t lower_case(uint64_t word) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t low = word & ones * 0x7F;
    uint64_t is_upper =
        (low + ones * (0x80 - 'A')) & ~(low + ones * (0x7F - 'Z')) & ~word & ones * 0x80;
    return word | is_upper >> 2;
}

static inline uint64_t word_at(const char *chars) {
    uint64_t word;
    memcpy(&word, chars, sizeof word);
    return lower_case(word);
}

// The last WORD bytes of a key that is longer than SHORT_KEY, or all of them if it has fewer.
static inline uint64_t last_word(const char *chars, size_t length) {
    if (length >= WORD) {
        return word_at(chars + length - WORD);
    }
    uint32_t halves[2];
    memcpy(&halves[0], chars, sizeof halves[0]);
    memcpy(&halves[1], chars + length - sizeof halves[1], sizeof halves[1]);
    return lower_case((uint64_t)halves[0] << 32 | halves[1]);
}

// The multipliers here and below are 2^64 and 2^32 over the golden ratio, as in Fibonacci hashing.
static inline uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

// The four positions cover every byte of a key of one to four. An odd multiplier and a rotation can
// both be undone, so two such keys of one length never share a hash.
static inline uint32_t hash_of_short(Text key) {
    const uint8_t *bytes = (const uint8_t *)key.chars;
    size_t last = key.length - 1;
    uint32_t all = bytes[0] | (uint32_t)bytes[last / 2] << 8 |
                   (uint32_t)bytes[key.length / 2] << 16 | (uint32_t)bytes[last] << 24;
    uint32_t hash = (uint32_t)lower_case(all) * UINT32_C(0x9E3779B1);
    return hash >> 20 | hash << 12;
}

static inline uint32_t hash_of_long(Text key) {
    uint64_t hash = key.length;
    for (size_t at = 0; at + WORD < key.length; at += WORD) {
        hash = mix(hash, word_at(key.chars + at));
    }
    return (uint32_t)(mix(mix(hash, last_word(key.chars, key.length)), 0) >> 16);
}

static uint32_t hash_of(Text key) {
    if (key.length == 0) {
        return 0;
    }
    return key.length > SHORT_KEY ? hash_of_long(key) : hash_of_short(key);
}

// The entry has the key's hash.
static inline bool is_key(const MapEntry *entry, Text key) {
    if (entry->length != key.length || key.length <= SHORT_KEY) {
        return entry->length == key.length;
    }
    for (size_t at = 0; at + WORD < key.length; at += WORD) {
        if (memcmp(entry->key + at, key.chars + at, WORD) != 0 &&
            word_at(entry->key + at) != word_at(key.chars + at)) {
            return false;
        }
    }
    return last_word(entry->key, key.length) == last_word(key.chars, key.length);
}

static ALWAYS_INLINED MapEntry *find(const Map *map, Text key, uint32_t hash) {
    for (uint32_t i = hash, slot; (slot = map->slots[i & map->mask]) != 0; i++) {
        MapEntry *entry = &map->entries.items[(slot & map->mask) - 1];
        bool high_bits_match = (slot ^ hash) <= map->mask; // known without reading the entry
        if (high_bits_match && entry->hash == hash && is_key(entry, key)) {
            return entry;
        }
    }
    return NULL;
}

static inline void *value_of(const MapEntry *entry) {
    return entry != NULL ? entry->value : NULL;
}

static void *get_other(const Map *map, Text key) {
    return value_of(find(map, key, hash_of(key)));
}

// Short keys have a copy of the search to themselves, from which the comparison drops out.
void *map_get(const Map *map, Text key) {
    if (map->slots == NULL) {
        return NULL;
    }
    if (key.length > 0 && key.length <= SHORT_KEY) {
        return value_of(find(map, key, hash_of_short(key)));
    }
    return get_other(map, key);
}

static void add_slot(const Map *map, uint32_t index) {
    assert(index <= map->mask / 2); // so a free slot is found, and the number fits the mask
    uint32_t hash = map->entries.items[index].hash;
    uint32_t i = hash;
    while (map->slots[i & map->mask] != 0) {
        i++;
    }
    map->slots[i & map->mask] = (hash & ~map->mask) | (index + 1);
}

void map_reserve(Map *map, uint32_t count) {
    if (count > UINT32_MAX / 4) {
        arena_fail(map->arena);
    }
    uint32_t slot_count = FEWEST_SLOTS;
    while (count > slot_count / 2) {
        slot_count *= 2;
    }
    if (map->slots != NULL && slot_count - 1 <= map->mask) {
        return;
    }
    VEC_RESERVE(map->arena, &map->entries, slot_count / 2 - map->entries.count);
    map->slots = ARENA_ARRAY(map->arena, uint32_t, slot_count);
    map->mask = slot_count - 1;
    for (uint32_t i = 0; i < map->entries.count; i++) {
        add_slot(map, i);
    }
}

MapEntry *map_enter(Map *map, Text key) {
    if (map->entries.count > map->mask / 2 || map->slots == NULL) {
        map_reserve(map, map->entries.count + 1);
    }
    uint32_t hash = hash_of(key);
    MapEntry *entry = find(map, key, hash);
    if (entry == NULL) {
        entry = &map->entries.items[map->entries.count];
        *entry = (MapEntry){key.chars, (uint32_t)key.length, hash, NULL};
        add_slot(map, map->entries.count++);
    }
    return entry;
}
