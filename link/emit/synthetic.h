// What the linker writes that no module holds: the jumps at the vectors, the CALT entries, the
// entry point, and the places for checksums.
#ifndef LINK_EMIT_SYNTHETIC_H
#define LINK_EMIT_SYNTHETIC_H

#include "link/emit/relocate.h"

// Adds their extents to the firmware's.
void synthetic_emit(Relocator *relocator);

#endif
