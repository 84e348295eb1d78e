// Where things come from: the lines that the assembler read, and places in them.
//
// A Source holds every line in the order it was read, macro expansions included. Each line
// belongs to a frame (a file, or one expansion), and each frame but the first was opened by an
// earlier line, so following `caller` gives the chain of macros and includes.
#ifndef COMMON_BASE_SOURCE_H
#define COMMON_BASE_SOURCE_H

#include "common/base/text.h"
#include "common/base/vec.h"

typedef enum { FRAME_FILE, FRAME_MACRO, FRAME_REPEAT } FrameKind;

typedef struct {
    const char *file; // that holds the frame's text; for a macro, its definition
    const char *name; // of the macro, or REPT, IRP or IRPC; NULL for a file
    uint32_t caller;  // the line that opened it, or NO_INDEX
    FrameKind kind;
} SourceFrame;

typedef struct {
    const char *text; // with parameters replaced, and without the line's end
    uint32_t length;
    uint32_t number; // in the frame's file, from 1
    uint32_t frame;
} SourceLine;

typedef struct {
    VEC(SourceFrame) frames;
    VEC(SourceLine) lines;
} Source;

// A stretch of one of a Source's lines: the small form of a place, for keeping.
typedef struct {
    uint32_t line;   // an index into `lines`, or NO_INDEX
    uint16_t column; // in bytes, from 0
    uint16_t length; // 0: the whole line
} Span;

// All that a message shows of where something stands. Any part may be missing. It owns nothing, so
// it is good only as long as the source is; a message makes its own copy.
typedef struct {
    const char *file;
    uint32_t line; // from 1; 0: the file as a whole
    uint32_t column;
    uint32_t length;      // 0: the whole line
    Text text;            // of the whole line
    const Source *source; // for the chain
    uint32_t index;       // of the line in `source`
} Place;

#define NOWHERE ((Place){0})

// The frame to which a line belongs.
static inline const SourceFrame *source_frame(const Source *source, uint32_t line) {
    return &source->frames.items[source->lines.items[line].frame];
}

// NOWHERE if the span has no line.
Place source_place(const Source *source, Span span);

// A whole line of a Source.
Place source_line_place(const Source *source, uint32_t line);

// A file as a whole.
Place place_of_file(const char *file);

// A plain text file, such as a link script, as it is read line by line.
typedef struct {
    const char *path;
    Text rest;
    Text text; // of the current line
    uint32_t number;
} PlainFile;

// Takes the file's contents as an editor saved them.
PlainFile plain_open(Arena *arena, const char *path, Text contents);

// Returns false at the end.
bool plain_next_line(PlainFile *file);

// `part`, which lies within the current line or is empty.
Place plain_place(const PlainFile *file, Text part);

// The line of a file from which a line was expanded; the line itself outside expansions.
uint32_t source_outer_line(const Source *source, uint32_t line);

#endif
