// The source of files that as7800 gives the assembler.
#ifndef ASM_DISK_FILES_H
#define ASM_DISK_FILES_H

#include "asm/state/file_source.h"
#include "common/base/command.h"

// It reads through the command's Files, so each file is named in a dependency file, and no output
// can replace it.
FileSource disk_files_source(Command *command);

#endif
