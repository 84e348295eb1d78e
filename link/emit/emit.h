// From a batch that is placed to its bytes.
#ifndef LINK_EMIT_EMIT_H
#define LINK_EMIT_EMIT_H

#include "link/model/linker.h"

// Finishes every field, with its range checked, adds the batch's extents to the linker's, and
// judges the assertions. Returns false if the layout itself is unsound, so that there are no bytes.
bool emit_batch(Linker *linker, Batch *batch);

#endif
