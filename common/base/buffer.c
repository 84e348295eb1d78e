// The Buffer of text.h. It always has room for one more byte, so that it can be terminated.
#include <stdio.h>
#include <string.h>

#include "common/base/text.h"

enum { FIRST_CAPACITY = 64 };

void buffer_grow(Buffer *buffer, size_t more) {
    // Below this size, neither the sum nor the doubling can overflow.
    if (more > SIZE_MAX / 4 - buffer->length) {
        arena_fail(buffer->arena);
    }
    size_t needed = buffer->length + more + 1;
    if (needed <= buffer->capacity) {
        return;
    }
    size_t wanted = buffer->capacity == 0 ? FIRST_CAPACITY : buffer->capacity * 2;
    wanted = wanted < needed ? needed : wanted;
    buffer->chars = arena_grow(buffer->arena, buffer->chars, buffer->capacity, wanted);
    buffer->capacity = wanted;
}

void buffer_bytes(Buffer *buffer, const void *bytes, size_t size) {
    if (size > 0) {
        memcpy(buffer_extend(buffer, size), bytes, size);
    }
}

void buffer_add(Buffer *buffer, Text text) {
    buffer_bytes(buffer, text.chars, text.length);
}

void buffer_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, text_of(string));
}

void buffer_repeat(Buffer *buffer, char c, size_t count) {
    memset(buffer_extend(buffer, count), c, count);
}

void buffer_hex(Buffer *buffer, uint64_t value, unsigned digits) {
    char *out = buffer_extend(buffer, digits);
    for (; digits > 0; value >>= 4) {
        out[--digits] = "0123456789ABCDEF"[value & 0xF];
    }
}

static bool is_control(Text character) {
    uint8_t lead = (uint8_t)character.chars[0];
    if (character.length == 2) {
        return lead == 0xC2 && (uint8_t)character.chars[1] < 0xA0; // U+0080 to U+009F
    }
    return lead < ' ' || lead == 0x7F;
}

void buffer_printable(Buffer *buffer, Text text) {
    for (size_t at = 0; at < text.length;) {
        Text character = {text.chars + at, text.length - at};
        character.length = text_utf8_length(character);
        if (character.length == 0 || is_control(character)) {
            buffer_string(buffer, "\\x");
            buffer_hex(buffer, (uint8_t)text.chars[at++], 2);
        } else {
            buffer_add(buffer, character);
            at += character.length;
        }
    }
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    buffer_grow(buffer, 0);
    size_t room = buffer->capacity - buffer->length;
    int length = vsnprintf(buffer->chars + buffer->length, room, format, arguments);
    if (length > 0 && (size_t)length >= room) {
        buffer_grow(buffer, (size_t)length);
        length = vsnprintf(buffer->chars + buffer->length, (size_t)length + 1, format, again);
    }
    va_end(again);
    buffer->length += length > 0 ? (size_t)length : 0;
}

const char *buffer_terminate(Buffer *buffer) {
    *buffer_extend(buffer, 0) = '\0';
    return buffer->chars;
}
