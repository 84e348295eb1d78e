// Telling the records of Intel HEX and S-records from what stands round them. A dump is often a
// capture of a serial line, with prompts and echoes in it, and people add comments.
//
//     ; monitor 1.2                   a comment
//     READY                           chatter
//     > :050000003E41D3017632         a record, after a prompt
//     02000200D30128                  a record that has lost its colon
#ifndef COMMON_IMAGE_LINES_H
#define COMMON_IMAGE_LINES_H

#include "common/image/image.h"

// The bytes of a record that its length leaves out.
enum { HEX_UNCOUNTED = 5, SREC_UNCOUNTED = 1 };

typedef enum {
    LINE_COMMENT, // or a blank line
    LINE_CHATTER,
    LINE_RECORD, // it has its mark; its digits may yet be wrong
    LINE_UNMARKED_RECORD
} RecordLineKind;

typedef struct {
    RecordLineKind kind;
    Text text;          // without the blanks round it, and for a record without the prompt
    Text prompt;        // what stands before a record in its line
    Text rest;          // what follows a record in its line, to be read in its turn
    ImageFormat format; // of a LINE_RECORD
    bool is_whole;      // it has just the digits that its length asks for
    bool has_data;      // it is whole, and of a type and a length that give bytes
} RecordLine;

// A file of records, as it is gone through both to detect its format and to read it.
typedef struct {
    PlainFile file;
    Text rest; // of the current line
} RecordLines;

// Takes the file's contents as text, without the NULs that pad records on paper tape.
RecordLines lines_open(Arena *arena, const char *path, Text contents);

// Classifies the next line, or what is left of one after a record. Returns false at the end.
bool lines_next(RecordLines *lines, RecordLine *line);

// The first record in a line, even if that is a comment. It is chatter if there is none.
RecordLine lines_find_record(Text line);

// Whether chatter might be what is left of a record, so that between two it cannot be passed over.
bool lines_may_be_remnant(Text chatter);

// Counts the bytes that neither text nor a terminal's controls have.
size_t lines_count_binary(Text text);

#endif
