// A hash table from runs of bytes to pointers, in which the analyses keep what they have worked
// out. A key must have no padding.
#ifndef LINK_ANALYSIS_KEY_TABLE_H
#define LINK_ANALYSIS_KEY_TABLE_H

#include "common/base/vec.h"

// Start one as (KeyTable){.arena = arena}.
typedef struct {
    Arena *arena;
    struct KeyEntry **buckets;
    uint32_t bucket_count;
    uint32_t count;
} KeyTable;

// Returns the place of the key's value, which is NULL if the key is new. The place never moves.
void **key_table_enter(KeyTable *table, const void *key, size_t size);

// For a table that serves as a set. Returns whether the key is new.
bool key_table_add(KeyTable *table, const void *key, size_t size);

#endif
