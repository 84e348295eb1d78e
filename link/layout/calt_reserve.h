// The CALT table, and the callees that may get its entries. Absolute code has first claim, then
// SLOT, and GCALL gets what is left.
#ifndef LINK_LAYOUT_CALT_RESERVE_H
#define LINK_LAYOUT_CALT_RESERVE_H

#include "link/model/linker.h"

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

#endif
