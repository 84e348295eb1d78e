// Messages as text for people, in the layout of gcc and clang, which editors can read too.
#ifndef COMMON_BASE_MESSAGES_RENDER_H
#define COMMON_BASE_MESSAGES_RENDER_H

#include "common/base/messages/message.h"

typedef struct {
    const char *program; // stands in for the file of a message that has none
    bool colour;
} RenderStyle;

// Appends the headline, the notes and the chain, in that order. Nothing in them can act on a
// terminal: control characters are spelt out.
void render_message(Buffer *out, const Message *message, RenderStyle style);

#endif
