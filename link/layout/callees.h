// The routines that GCALL and SLOT name.
#ifndef LINK_LAYOUT_CALLEES_H
#define LINK_LAYOUT_CALLEES_H

#include "link/model/linker.h"

// The index of the callee at an anchor, which is entered if it is new.
uint32_t callees_enter(Linker *linker, Anchor anchor, Reference reference);

#endif
