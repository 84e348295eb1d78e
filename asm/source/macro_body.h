// The bodies of macros and repeats: collecting one, and expanding its lines.
#ifndef ASM_SOURCE_MACRO_BODY_H
#define ASM_SOURCE_MACRO_BODY_H

#include "asm/state/assembler.h"

// Reads lines up to the ENDM that matches the current line, and returns them as a body with these
// parameters. Returns NULL after reporting that there is no such ENDM.
const MacroBody *macro_body_capture(Assembler *as, Span opened, Texts parameters);

// The length that a line with chunks has when its slots are filled, and the line itself. They are
// two steps so that a line that would be too long is never made.
size_t macro_body_line_length(const MacroBody *body, const BodyLine *line, const Text *slots);
Text macro_body_expand_line(Arena *arena, const MacroBody *body, const BodyLine *line,
                            const Text *slots, size_t length);

#endif
