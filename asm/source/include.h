// Finding and reading the files that INCLUDE and BINCLUDE name. Each is read once in a run.
#ifndef ASM_SOURCE_INCLUDE_H
#define ASM_SOURCE_INCLUDE_H

#include "asm/syntax/tree.h"

typedef struct Assembler Assembler;

typedef struct {
    const char *path;
    const char *name; // in messages and objects
    Text bytes;
    Text lines; // as reader_prepare gives them; made when first included
} IncludedFile;

// What the includes of a source have cost to find out, kept for all its rounds.
typedef struct {
    VEC(IncludedFile *) files;
    VEC(struct ListedFolder *) folders; // that were read in search of a name in another case
    const char *stock_folder;           // NULL until it is first needed
} IncludeCache;

// Takes a name with or without quotes. Looks beside the current line's file, then in the -I
// folders, the current folder and the folder of the installed include files. Returns NULL after
// reporting a failure.
IncludedFile *include_find(Assembler *as, Text operand);

#endif
