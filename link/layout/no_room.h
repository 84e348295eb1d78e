// Saying what did not fit, by how much, and what could help.
#ifndef LINK_LAYOUT_NO_ROOM_H
#define LINK_LAYOUT_NO_ROOM_H

#include "link/model/linker.h"

// The bytes of the blocks that placing left out.
uint64_t no_room_bytes(const Batch *batch);

// One message for each place that is short of room.
void no_room_report(Linker *linker, const Batch *batch);

#endif
