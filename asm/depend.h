// Dependency files, as gcc writes them for make.
#ifndef ASM_DEPEND_H
#define ASM_DEPEND_H

#include "common/base/files.h"

// The rule by which `targets` depend on every file that the run has read. With `phony`, each file
// but the first gets an empty rule, so that make does not stop when one is deleted. Reports a name
// that make could not read.
Text depend_rule(const Files *files, Strings targets, bool phony);

// The default name of the file: the output's, with ".d" for its extension.
const char *depend_path(Arena *arena, const char *output);

#endif
