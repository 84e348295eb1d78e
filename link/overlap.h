// Two things at one address.
#ifndef LINK_OVERLAP_H
#define LINK_OVERLAP_H

#include "link/linker.h"

// Reports bytes that overlap as errors, and reservations as warnings, if one of the two has the
// role.
void overlap_check(Arena *scratch, const Extents *extents, Role role, Diag *diag);

#endif
