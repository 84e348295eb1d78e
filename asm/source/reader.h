// The source stack: frames of files, macros and repeats, which yield whole lines. Each line read is
// added to the module's Source and becomes the assembler's current line.
#ifndef ASM_SOURCE_READER_H
#define ASM_SOURCE_READER_H

#include "asm/source/macro_body.h"

typedef struct {
    uint32_t source_frame;
    uint32_t conditions;   // how many were open when it began
    const MacroBody *body; // NULL for a file
    // A file.
    Text file;
    const char *cursor;
    uint32_t number; // of the last line read
    // An expansion.
    uint32_t next;       // line of the body
    uint32_t first_slot; // in the reader's `slots`
    uint64_t iterations; // still to come after this one
    const Text *items;   // IRP's values for those passes, or NULL
} ReaderFrame;

typedef struct {
    VEC(ReaderFrame) frames;
    VEC(Text) slots; // the values of each open expansion's parameters and LOCAL names
    uint32_t open_files;
    uint32_t locals_made;
} ReaderStack;

// How a body is to be expanded.
typedef struct {
    FrameKind kind;
    const char *name;
    const MacroBody *body;
    Span called;
    uint64_t iterations;
    const Text *arguments; // one for each parameter; with several passes, one for each pass
} Expansion;

// Decodes a file's bytes to lines that each end in LF or CRLF.
Text reader_prepare(Arena *arena, Text contents);

// Starts on a prepared file. `named` is where it was asked for, if anywhere.
void reader_push_file(Assembler *as, const char *path, Text text, Span named);

void reader_push_expansion(Assembler *as, const Expansion *expansion);

// Moves to the next line. Returns false at the end of the source.
bool reader_next(Assembler *as);

// Likewise, but returns false at the end of the current file or pass.
bool reader_next_in_frame(Assembler *as);

const ReaderFrame *reader_frame(const Assembler *as);

// Drops the rest of the current expansion.
void reader_exit_expansion(Assembler *as);

bool reader_in_binary_file(const Assembler *as);

#endif
