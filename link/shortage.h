// Saying what did not fit, by how much, and what could help.
#ifndef LINK_SHORTAGE_H
#define LINK_SHORTAGE_H

#include "link/linker.h"

// The bytes of the blocks that placing left out.
uint64_t shortage_bytes(const Batch *batch);

// One message for each place that is short of room.
void shortage_report(Linker *linker, const Batch *batch);

#endif
