// The assembler as a function: source text in, a module out.
#ifndef ASM_PASS_ASSEMBLE_H
#define ASM_PASS_ASSEMBLE_H

#include "asm/state/options.h"
#include "common/base/command.h"
#include "common/object/module.h"

// Assembles `contents`, the bytes of the file `path`. The module lives in the command's arena and
// may point into the contents. Returns NULL after reporting errors.
Module *assemble(Command *command, const AssembleOptions *options, const char *path, Text contents);

#endif
