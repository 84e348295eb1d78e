// The table has Unicode's spaces beyond ASCII, and its code points that are ignorable by default.
#include "common/base/messages/invisible.h"

#include "common/base/vec.h"

static const struct {
    uint32_t first;
    uint32_t last;
    const char *name;
} invisibles[] = {
    {0x0080, 0x009F, "control character"},
    {0x00A0, 0x00A0, "no-break space"},
    {0x00AD, 0x00AD, "soft hyphen"},
    {0x034F, 0x034F, "joiner"},
    {0x061C, 0x061C, "direction mark"},
    {0x115F, 0x1160, "filler"},
    {0x1680, 0x1680, "space"},
    {0x17B4, 0x17B5, "inherent vowel"},
    {0x180B, 0x180F, "format character"},
    {0x2000, 0x200A, "space"},
    {0x200B, 0x200B, "zero-width space"},
    {0x200C, 0x200D, "joiner"},
    {0x200E, 0x200F, "direction mark"},
    {0x2028, 0x2029, "line or paragraph separator"},
    {0x202A, 0x202E, "direction mark"},
    {0x202F, 0x202F, "narrow no-break space"},
    {0x205F, 0x205F, "space"},
    {0x2060, 0x206F, "format character"},
    {0x3000, 0x3000, "ideographic space"},
    {0x3164, 0x3164, "filler"},
    {0xFE00, 0xFE0F, "variation selector"},
    {0xFEFF, 0xFEFF, "byte-order mark"},
    {0xFFA0, 0xFFA0, "filler"},
    {0xE0000, 0xE0FFF, "tag or variation selector"},
};

Invisible invisible_at(Text text) {
    uint32_t code_point = 0;
    size_t length = text_utf8_decode(text, &code_point);
    for (size_t i = 0; length > 1 && i < COUNT_OF(invisibles); i++) {
        if (code_point >= invisibles[i].first && code_point <= invisibles[i].last) {
            return (Invisible){{text.chars, length}, code_point, invisibles[i].name};
        }
    }
    return (Invisible){0};
}

Invisible invisible_find(Text text) {
    Invisible found = {0};
    for (size_t at = 0; at < text.length && found.bytes.length == 0; at++) {
        found = invisible_at(text_drop(text, at));
    }
    return found;
}

void invisible_print(Buffer *out, Text text) {
    for (Invisible found; (found = invisible_find(text)).bytes.length > 0;) {
        buffer_printable(out, text_between(text.chars, found.bytes.chars));
        buffer_format(out, "<U+%04X>", (unsigned)found.code_point);
        text = text_between(found.bytes.chars + found.bytes.length, text.chars + text.length);
    }
    buffer_printable(out, text);
}
