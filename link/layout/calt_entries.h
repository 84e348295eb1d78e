// Giving out the entries of the CALT table. Absolute code has first claim, then SLOT, and GCALL
// gets what is left.
#ifndef LINK_LAYOUT_CALT_ENTRIES_H
#define LINK_LAYOUT_CALT_ENTRIES_H

#include "link/model/linker.h"

// Marks the entries that are taken, and gives each SLOT one. Reports a table that is full.
void calt_reserve(Linker *linker);

// How many entries the plan for the calls may give out.
uint32_t calt_spare_entries(const Linker *linker);

// Gives them to the callees whose calls are planned as one byte.
void calt_follow_plan(Linker *linker);

// Notes where each entry leads, after placing.
void calt_update_targets(Linker *linker);

#endif
