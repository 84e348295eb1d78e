// What ALIGN needs of segments.
#ifndef ASM_DIRECTIVES_SEGMENTS_H
#define ASM_DIRECTIVES_SEGMENTS_H

#include "asm/state/assembler.h"

// Has the linker place a section at a multiple of `alignment`, as well as of the one that it has.
void segments_raise_alignment(Assembler *as, Section *section, uint32_t alignment, Span span);

#endif
