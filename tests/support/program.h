// Assembling and linking text in the test's own process, without files.
#ifndef TESTS_SUPPORT_PROGRAM_H
#define TESTS_SUPPORT_PROGRAM_H

#include "link/link.h"

// Assembles a source for the part `cpu`, unless that is NULL. Returns NULL after reporting errors.
Module *program_assemble(Command *command, const char *cpu, Text source);

// Assembles each source and links them all, for the settings' `cpu`. The result has an image and
// an executable, or neither if there were errors, which are in the command's Diag.
LinkResult program_build(Command *command, const LinkSettings *settings, const Text *sources,
                         size_t count);

#endif
