// Open addressing with linear probing, at most half full. The hash reads eight bytes at a time and
// sets bit 5 of each, which folds letter case; the comparison that follows is exact.
#include "common/base/map.h"

#include <string.h>

enum { FIRST_CAPACITY = 16 };

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ (word | UINT64_C(0x2020202020202020))) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

static uint32_t hash_of(Text key) {
    uint64_t hash = key.length;
    uint64_t word = 0;
    if (key.length < sizeof word) {
        for (size_t i = 0; i < key.length; i++) {
            word = word << 8 | (uint8_t)key.chars[i];
        }
    } else {
        for (size_t at = 0; at + sizeof word < key.length; at += sizeof word) {
            memcpy(&word, key.chars + at, sizeof word);
            hash = mix(hash, word);
        }
        memcpy(&word, key.chars + key.length - sizeof word, sizeof word);
    }
    return (uint32_t)(mix(mix(hash, word), 0) >> 16);
}

static bool is_key(const MapEntry *entry, Text key) {
    if (entry->length != key.length) {
        return false;
    }
    for (size_t i = 0; i < key.length; i++) {
        if (entry->key[i] != key.chars[i] &&
            text_upper(entry->key[i]) != text_upper(key.chars[i])) {
            return false;
        }
    }
    return true;
}

// The key's entry, or the free one where it belongs.
static MapEntry *probe(const Map *map, Text key, uint32_t hash) {
    for (uint32_t i = hash;; i++) {
        MapEntry *entry = &map->entries[i & (map->capacity - 1)];
        if (entry->key == NULL || (entry->hash == hash && is_key(entry, key))) {
            return entry;
        }
    }
}

void *map_get(const Map *map, Text key) {
    return map->count == 0 ? NULL : probe(map, key, hash_of(key))->value;
}

void map_reserve(Map *map, uint32_t count) {
    if (count <= map->capacity / 2) {
        return;
    }
    if (count > UINT32_MAX / 4) {
        arena_fail(map->arena);
    }
    Map old = *map;
    map->capacity = FIRST_CAPACITY;
    while (count > map->capacity / 2) {
        map->capacity *= 2;
    }
    map->entries = ARENA_ARRAY(map->arena, MapEntry, map->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        const MapEntry *entry = &old.entries[i];
        if (entry->key != NULL) {
            *probe(map, (Text){entry->key, entry->length}, entry->hash) = *entry;
        }
    }
}

MapEntry *map_enter(Map *map, Text key) {
    if (map->count >= map->capacity / 2) {
        map_reserve(map, map->count + 1);
    }
    uint32_t hash = hash_of(key);
    MapEntry *entry = probe(map, key, hash);
    if (entry->key == NULL) {
        *entry = (MapEntry){key.length == 0 ? "" : key.chars, (uint32_t)key.length, hash, NULL};
        map->count++;
    }
    return entry;
}
