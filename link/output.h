// From a link's result to the files that the command line names.
#ifndef LINK_OUTPUT_H
#define LINK_OUTPUT_H

#include "link/link.h"

// By the path's extension, else by --format. A device has no extension, and gets Intel HEX by
// default.
ImageFormat output_format(const LinkSettings *settings, const char *path);

// Refuses outputs of no known format, and an unknown PROM.
Status output_check(Command *command, const LinkSettings *settings);

// Adds every -o to the command's files, with --range, --fill and --prom applied to the images.
void output_add_all(Command *command, const LinkSettings *settings, const LinkResult *result);

#endif
