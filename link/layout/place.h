// Giving addresses to the blocks of a batch, round the code whose address is fixed.
#ifndef LINK_LAYOUT_PLACE_H
#define LINK_LAYOUT_PLACE_H

#include "link/model/linker.h"

// Places the blocks and grows the sites in turn until all reach. Returns false if a block has no
// room; the linker's gaps are then what the others left.
bool place_batch(Linker *linker, Batch *batch);

#endif
