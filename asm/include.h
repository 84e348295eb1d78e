// Finding and reading the files that INCLUDE and BINCLUDE name. Each is read once in a run.
#ifndef ASM_INCLUDE_H
#define ASM_INCLUDE_H

#include "asm/syntax.h"

typedef struct Assembler Assembler;

typedef struct {
    const char *path;
    const char *name; // in messages and objects
    Text bytes;
    Text lines; // as reader_prepare gives them; made when first included
} IncludedFile;

typedef VEC(IncludedFile *) IncludedFiles;

// Takes a name with or without quotes. Looks beside the current line's file, then in the -I
// folders, the current folder and the folder of the installed include files. Returns NULL after
// reporting a failure.
IncludedFile *include_find(Assembler *as, Text operand);

#endif
