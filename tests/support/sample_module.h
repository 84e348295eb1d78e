// Seeded modules and executables that use every part of their structs and keep every rule, for
// tests of the files that hold them.
#ifndef TESTS_SUPPORT_SAMPLE_MODULE_H
#define TESTS_SUPPORT_SAMPLE_MODULE_H

#include "common/object/executable.h"

Module *sample_module(Arena *arena, uint64_t seed);
Executable *sample_executable(Arena *arena, uint64_t seed);

// Every member as text, so that two can be compared. Every index is followed on the way.
Text describe_module(Arena *arena, const Module *module);
Text describe_executable(Arena *arena, const Executable *executable);

#endif
