// Code that runs off its bytes, into addresses that nothing writes. A PROM holds 0FFH there, which
// is JR $ on the 7800 family and RST 7 on the 8080.
#ifndef LINK_EMIT_GAP_WARNING_H
#define LINK_EMIT_GAP_WARNING_H

#include "link/model/linker.h"

// Gives warning `gap` for a batch that is emitted. The linker's image holds the firmware's bytes,
// and not yet the filling of any checksum's range. For the firmware it also fills `open_ends`.
void gap_warning_check(Linker *linker, const Batch *batch);

#endif
