// Reads and writes of memory, on an abstract state.
//
// A handler or a device can change RAM at any time. So what a program has stored there is believed
// only if it is the counter of a loop, or a saved SP or return address.
#ifndef LINK_ANALYSIS_VALUES_STORAGE_H
#define LINK_ANALYSIS_VALUES_STORAGE_H

#include "link/analysis/values/execution.h"

// `is_table`: the instruction takes the address from a pointer, as it would for a table.
Known storage_read(Execution *execution, KnownWord address, bool is_table);
void storage_write(Execution *execution, KnownWord address, Known value);

KnownWord storage_read_word(Execution *execution, KnownWord address, bool is_table);
void storage_write_word(Execution *execution, KnownWord address, KnownWord word);

// Working registers, by the low byte of their address.
Known storage_read_work(Execution *execution, Known offset);
void storage_write_work(Execution *execution, Known offset, Known value);

// Takes unknown bytes to be written from `address` on: one more than `last` at most.
void storage_fill(Execution *execution, KnownWord address, uint8_t last);

// Forgets the cells that code with these effects may have written.
void storage_forget(const CodeView *view, Machine *machine, const SideEffects *effects);

// Whether such code may write to a cell or to the stack, if need be through a pointer that this
// state knows and that code did not. The second forgets all that is at risk.
bool storage_is_at_risk(const CodeView *view, const Machine *machine, const SideEffects *effects);
void storage_forget_all(Machine *machine);

// Keeps a value in a cell, in place of any that may have the same address.
void storage_keep(const CodeView *view, Machine *machine, MachineCell cell, Known value);

#endif
