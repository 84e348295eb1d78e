// The CALT table, and the callees that may get its entries. Absolute code has first claim, then
// SLOT, and GCALL gets what is left.
#ifndef LINK_TABLE_H
#define LINK_TABLE_H

#include "link/linker.h"

// The index of the callee at an anchor, which is entered if it is new.
uint32_t table_callee(Linker *linker, Anchor anchor, Reference reference);

// Marks the entries that are taken, and gives each SLOT one. Reports a table that is full.
void table_reserve(Linker *linker);

// How many entries the plan for the calls may give out.
uint32_t table_spare_entries(const Linker *linker);

// Gives them to the callees whose calls are planned as one byte.
void table_follow_plan(Linker *linker);

// Notes where each entry leads, after placing.
void table_update(Linker *linker);

// The address of an entry that leads to a routine, or 0.
uint32_t table_entry_for(const Linker *linker, uint16_t routine);

static inline Range table_entry_range(uint32_t index) {
    return (Range){CALT_TABLE + ENTRY_BYTES * index, CALT_TABLE + ENTRY_BYTES * (index + 1)};
}

#endif
