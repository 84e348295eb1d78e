// Making the executable of a finished link.
#ifndef LINK_EMIT_EXECUTABLE_H
#define LINK_EMIT_EXECUTABLE_H

#include "common/object/executable.h"
#include "link/model/linker.h"

// Adds all but the tests and their source, which are for firmware_tests.h.
void executable_fill(Linker *linker, Executable *executable);

#endif
