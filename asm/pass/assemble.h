// The assembler as a function: source text in, a module out.
#ifndef ASM_PASS_ASSEMBLE_H
#define ASM_PASS_ASSEMBLE_H

#include "asm/syntax/dialect.h"
#include "common/base/command.h"
#include "common/object/module.h"

typedef struct {
    const Part *part;       // to start with; may be NULL
    const Dialect *dialect; // to start with; NULL for the one that the path implies
    Strings defines;        // NAME or NAME=VALUE
    Strings include_folders;
    bool keep_uses; // fill the module's `uses`
    bool no_files;  // refuse INCLUDE and BINCLUDE, so that only the text given is read
} AssembleOptions;

// Assembles `contents`, the bytes of the file `path`. The module lives in the command's arena and
// may point into the contents. Returns NULL after reporting errors.
Module *assemble(Command *command, const AssembleOptions *options, const char *path, Text contents);

#endif
