// Making the executable of a finished link.
#ifndef LINK_EXECUTABLE_H
#define LINK_EXECUTABLE_H

#include "link/linker.h"

// Adds all but the tests and their source, which are for probes.h.
void executable_fill(Linker *linker, Executable *executable);

#endif
