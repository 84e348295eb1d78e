// The tests of a finished link, with their CHECKs and RAISEs, as the executable holds them.
#ifndef LINK_EMIT_FIRMWARE_TESTS_H
#define LINK_EMIT_FIRMWARE_TESTS_H

#include "common/object/executable.h"
#include "link/model/linker.h"

// Fills in the executable's tests and source. Reports a CHECK with a value that cannot be known.
void firmware_tests_add(Linker *linker, Executable *executable);

#endif
