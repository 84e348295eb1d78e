// What the caller chooses about an assembly.
#ifndef ASM_STATE_OPTIONS_H
#define ASM_STATE_OPTIONS_H

#include "asm/syntax/dialect.h"
#include "common/base/vec.h"
#include "common/isa/part.h"

typedef struct {
    const Part *part;       // to start with; may be NULL
    const Dialect *dialect; // to start with; NULL for the one that the source's path implies
    Strings defines;        // NAME or NAME=VALUE
    Strings include_folders;
    bool keep_uses; // fill the module's `uses`
    bool no_files;  // refuse INCLUDE and BINCLUDE, so that only the text given is read
} AssembleOptions;

#endif
