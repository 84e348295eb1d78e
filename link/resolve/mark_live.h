// Finding what takes part: following references binds externals, pulls library members, and gives
// each piece that is reached its role.
#ifndef LINK_RESOLVE_MARK_LIVE_H
#define LINK_RESOLVE_MARK_LIVE_H

#include "link/model/linker.h"

// Fills in the firmware's pieces, and its vectors, entries and SLOTs, as if there were no tests.
void mark_live_firmware(Linker *linker);

// Fills in the pieces of the tests, and of whatever only they reach.
void mark_live_tests(Linker *linker);

#endif
