// Where the files of INCLUDE and BINCLUDE come from. The assembler decides which paths to try
// (source/include.c), and asks its caller about each. as7800 answers from the disk
// (asm/disk_files.c); an editor can answer with text that is not yet saved.
#ifndef ASM_STATE_FILE_SOURCE_H
#define ASM_STATE_FILE_SOURCE_H

#include "common/base/source.h"

typedef enum {
    PATH_MISSING,
    PATH_FILE,
    PATH_FOLDER,
    PATH_DEVICE // or a pipe: it may have no end, so it is refused
} PathKind;

// Each function is given `context` first.
typedef struct {
    void *context;

    PathKind (*kind_of)(void *context, const char *path);

    // The names in a folder, whose path is "." or ends in a slash; none if there is no such folder.
    // It is asked only for a name that is not found as it is written.
    Strings (*list)(void *context, Arena *arena, const char *folder);

    // Gives the bytes of a file, which must last as long as the module. Once it has succeeded, it
    // is not asked for that path again in this assembly. It reports a failure itself, at `named`.
    bool (*read)(void *context, const char *path, Place named, Text *contents);

    // The folder of the include files that come with the assembler, with its last slash, or NULL.
    const char *stock_folder;
} FileSource;

#endif
