// The listing: each line's address, bytes and states beside its source, then the symbols with the
// lines that define and use them. It needs the modules' `uses`.
#ifndef LINK_REPORT_LISTING_H
#define LINK_REPORT_LISTING_H

#include "common/object/module.h"

// The listing of a module that is not linked: what only the linker knows is marked.
Text listing_of_module(Arena *arena, const Module *module);

// The listing of a linked program, with final addresses and bytes.
struct Linker;
Text listing_of_program(struct Linker *linker);

#endif
