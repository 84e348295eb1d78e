// Separate chaining, with a copy of the key in each entry.
#include "link/analysis/key_table.h"

#include <string.h>

#include "link/analysis/values/byte_set.h"

enum { FIRST_BUCKET_COUNT = 16 };

typedef struct KeyEntry {
    struct KeyEntry *next;
    void *value;
    uint64_t hash;
    size_t size;
    unsigned char key[];
} KeyEntry;

static uint64_t hash_bytes(const unsigned char *bytes, size_t size) {
    uint64_t hash = size;
    for (size_t i = 0; i < size; i += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes + i, size - i < sizeof word ? size - i : sizeof word);
        hash = hash_with(hash, word);
    }
    return hash_with(hash, 0);
}

static void insert(KeyTable *table, KeyEntry *entry) {
    KeyEntry **bucket = &table->buckets[entry->hash & (table->bucket_count - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(KeyTable *table) {
    KeyTable old = *table;
    table->bucket_count = old.bucket_count == 0 ? FIRST_BUCKET_COUNT : 2 * old.bucket_count;
    table->buckets = ARENA_ARRAY(table->arena, KeyEntry *, table->bucket_count);
    for (uint32_t i = 0; i < old.bucket_count; i++) {
        for (KeyEntry *entry = old.buckets[i], *next = NULL; entry != NULL; entry = next) {
            next = entry->next;
            insert(table, entry);
        }
    }
}

void **key_table_enter(KeyTable *table, const void *key, size_t size) {
    if (table->count == table->bucket_count) {
        grow(table);
    }
    uint64_t hash = hash_bytes(key, size);
    KeyEntry *entry = table->buckets[hash & (table->bucket_count - 1)];
    while (entry != NULL &&
           (entry->hash != hash || entry->size != size || memcmp(entry->key, key, size) != 0)) {
        entry = entry->next;
    }
    if (entry == NULL) {
        entry = arena_take(table->arena, sizeof *entry + size);
        *entry = (KeyEntry){.hash = hash, .size = size};
        memcpy(entry->key, key, size);
        insert(table, entry);
        table->count++;
    }
    return &entry->value;
}

bool key_table_add(KeyTable *table, const void *key, size_t size) {
    uint32_t count = table->count;
    key_table_enter(table, key, size);
    return table->count > count;
}
