// What has been read for INCLUDE and BINCLUDE. It is kept for all the passes.
#ifndef ASM_STATE_INCLUDE_CACHE_H
#define ASM_STATE_INCLUDE_CACHE_H

#include "common/base/map.h"

typedef struct {
    const char *path;
    const char *name; // in messages and objects
    Text bytes;
    Text lines; // as reader_prepare gives them; made when it is first included as source
} IncludedFile;

// A folder that was read in search of a name in another letter case.
typedef struct {
    const char *path;
    Map entries; // from a name to its Namesakes; see source/include.c
} ListedFolder;

typedef struct {
    Arena *arena;
    VEC(IncludedFile *) files;
    VEC(ListedFolder *) folders;
} IncludeCache;

#endif
