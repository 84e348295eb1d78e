// A hash map from names, whose letter case does not count, to pointers. Keys are not copied.
#ifndef COMMON_BASE_MAP_H
#define COMMON_BASE_MAP_H

#include "common/base/text.h"
#include "common/base/vec.h"

typedef struct {
    const char *key;
    uint32_t length;
    uint32_t hash;
    void *value;
} MapEntry;

// Start one as (Map){.arena = arena}.
typedef struct {
    Arena *arena;
    VEC(MapEntry) entries; // in the order in which they were entered
    uint32_t *slots;
    uint32_t mask; // one less than the number of slots
} Map;

// Returns the key's value, or NULL.
void *map_get(const Map *map, Text key);

// Returns the key's entry, with a NULL value if it is new. It is valid until the next call.
MapEntry *map_enter(Map *map, Text key);

// Makes room for `count` keys in all.
void map_reserve(Map *map, uint32_t count);

#endif
