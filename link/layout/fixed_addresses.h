// The addresses that placing cannot choose: fixed code, vectors, the CALT table and checksums.
#ifndef LINK_LAYOUT_FIXED_ADDRESSES_H
#define LINK_LAYOUT_FIXED_ADDRESSES_H

#include "link/model/linker.h"

// Places the fixed pieces, unplaces the others, and leaves what is then free in the linker's gaps.
void fixed_place(Linker *linker, Batch *batch);

#endif
