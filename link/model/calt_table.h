// Looking things up in the CALT table. link/layout gives its entries out.
#ifndef LINK_MODEL_CALT_TABLE_H
#define LINK_MODEL_CALT_TABLE_H

#include "link/model/linker.h"

static inline uint32_t calt_entry_count(const Linker *linker) {
    return part_core(linker->part)->calt_entries;
}

static inline Range calt_entry_range(uint32_t index) {
    return (Range){CALT_TABLE + CALT_ENTRY_BYTES * index,
                   CALT_TABLE + CALT_ENTRY_BYTES * (index + 1)};
}

// The address of an entry that leads to a routine, or 0.
static inline uint32_t calt_entry_for(const Linker *linker, uint16_t routine) {
    for (uint32_t i = 0; i < calt_entry_count(linker); i++) {
        if (linker->table[i].kind != ENTRY_FREE && linker->table[i].target == routine) {
            return calt_entry_range(i).start;
        }
    }
    return 0;
}

#endif
