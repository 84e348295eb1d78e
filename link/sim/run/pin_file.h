// The file of --input: lines of `STATE PIN VALUE`, with comments after ';' or '#'.
#ifndef LINK_SIM_RUN_PIN_FILE_H
#define LINK_SIM_RUN_PIN_FILE_H

#include "common/interp/chip.h"

typedef VEC(ChipInput) PinChanges;

// Appends the changes by rising state, those of one state in the file's order. Returns false
// after reporting the bad lines.
bool pin_file_read(Arena *arena, const Part *part, Text contents, const char *path, Diag *diag,
                   PinChanges *changes);

#endif
