// The elastic sites: J, GCALL and ALIGN. A site starts at its shortest form and only grows, so the
// rounds of placing and growing end. Padding is worked out anew each time.
#ifndef LINK_LAYOUT_RELAX_H
#define LINK_LAYOUT_RELAX_H

#include "link/model/linker.h"

// Makes the sites of a batch's pieces.
void sites_create(Linker *linker, const Batch *batch);

// Finds their targets and alignments, once the batch has its blocks.
void sites_aim(Linker *linker, const Batch *batch);

// Gives each call its planned size, each jump out of its piece `outward` bytes, and the other
// jumps the sizes that they then need.
void sites_restart(Linker *linker, const Batch *batch, unsigned outward);

// Grows the sites that do not reach from where their pieces are. Returns whether any grew.
bool sites_grow(Linker *linker, const Batch *batch);

// Gives up on short forms for all that depends on the placing.
void sites_grow_fully(Linker *linker, const Batch *batch);

#endif
