// Characters that show as a blank or as nothing. They come with text that is copied from a web
// page or a PDF, or typed with an input method, and a message that only quotes one is a riddle.
#ifndef COMMON_BASE_MESSAGES_INVISIBLE_H
#define COMMON_BASE_MESSAGES_INVISIBLE_H

#include "common/base/text.h"

typedef struct {
    Text bytes; // in UTF-8; empty if there is no such character
    uint32_t code_point;
    const char *name; // "no-break space"
} Invisible;

// The one that the text starts with.
Invisible invisible_at(Text text);

// The first one anywhere in the text.
Invisible invisible_find(Text text);

// Appends text as buffer_printable does, but with each of these as <U+00A0>.
void invisible_print(Buffer *out, Text text);

#endif
