// The bodies of macros and repeats. A body is split once, when it is defined, into pieces of plain
// text and the slots between them, so expanding a line is only copying.
#ifndef ASM_SOURCE_MACRO_BODY_H
#define ASM_SOURCE_MACRO_BODY_H

#include "asm/syntax/tree.h"

typedef struct Assembler Assembler;

typedef VEC(Text) Texts;

// Text, then the value of a slot unless that is NO_INDEX.
typedef struct {
    const char *chars;
    uint32_t length;
    uint32_t slot;
} BodyChunk;

typedef struct {
    Text text;
    uint32_t number;
    uint32_t first_chunk;
    uint32_t chunk_count; // 0: there is nothing to replace
    bool nested;          // in a macro or repeat within the body
} BodyLine;

typedef struct {
    const char *file;
    const Dialect *dialect;
    VEC(BodyLine) lines;
    VEC(BodyChunk) chunks;
    uint32_t parameter_count;
    uint32_t slot_count; // the parameters, then the LOCAL names
} MacroBody;

typedef struct {
    Text name;
    uint32_t offset;
} StructMember;

// What MACRO or STRUCT makes of a name: an operation.
typedef struct Macro {
    const char *name;
    Span defined;
    const MacroBody *body; // NULL for a STRUCT
    Texts parameters;      // in AS syntax the body has two more: ALLARGS and ARGCOUNT
    Texts defaults;
    bool uses_extras; // the body names one of those two
    VEC(StructMember) members;
    uint32_t size;
} Macro;

// Reads lines up to the ENDM that matches the current line, and returns them as a body with these
// parameters. Returns NULL after reporting that there is no such ENDM.
const MacroBody *macro_body_capture(Assembler *as, Span opened, Texts parameters);

size_t macro_body_line_length(const MacroBody *body, const BodyLine *line, const Text *slots);
Text macro_body_expand_line(Arena *arena, const MacroBody *body, const BodyLine *line,
                            const Text *slots, size_t length);

#endif
