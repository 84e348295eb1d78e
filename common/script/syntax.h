// What the script's lexer and parser make of one line: its words, not yet checked.
#ifndef COMMON_SCRIPT_SYNTAX_H
#define COMMON_SCRIPT_SYNTAX_H

#include "common/base/text.h"
#include "common/base/vec.h"

typedef enum { COMMAND_NONE, COMMAND_MEMORY, COMMAND_PLACE, COMMAND_CHECKSUM } ScriptCommand;

typedef struct {
    Arena *arena;
    const unsigned char *cursor; // the lexer's; a NUL stands at `end`
    const unsigned char *end;
    Text token; // the last one read

    ScriptCommand command;
    VEC(Text) patterns;
    Text area;
    Text load;
    Text kind; // of an area or a checksum
    Text first;
    Text last;
    Text at;

    const char *expected; // after a syntax error: what could have stood in place of `token`
} ScriptLine;

// Returns the next token's kind, and its text in `value`.
int script_lex(Text *value, ScriptLine *line);

#endif
