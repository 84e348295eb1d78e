// The tests of a finished link, with their CHECKs and RAISEs, as the executable holds them.
#ifndef LINK_PROBES_H
#define LINK_PROBES_H

#include "link/linker.h"

// Fills in the executable's tests and source. Reports a CHECK with a value that cannot be known.
void probes_add_tests(Linker *linker, Executable *executable);

#endif
