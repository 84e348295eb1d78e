// Names are made as they are first met, and last for the pass.
#include "asm/syntax/names.h"

#include <string.h>

enum { EXPECTED_NAMES = 1024 };

// A directive may be written with a leading dot.
static const struct Directive *dotted_directive(const Map *names, Text text) {
    if (text.length < 2 || text.chars[0] != '.' || text.chars[1] == '.') {
        return NULL;
    }
    const Name *plain = map_get(names, (Text){text.chars + 1, text.length - 1});
    return plain != NULL ? plain->directive : NULL;
}

// The spelling is copied to lie beside the name, so a lookup touches no line of the source.
Name *names_add(Map *names, Text text) {
    MapEntry *entry = map_enter(names, text);
    Name *name = arena_take(names->arena, sizeof *name + entry->length);
    entry->key = memcpy(name + 1, text.chars, entry->length);
    *name = (Name){.text = {entry->key, text.length},
                   .directive = dotted_directive(names, text),
                   .mnemonic = MN_COUNT};
    return entry->value = name;
}

Name *names_compose(Map *names, Arena *scratch, Text prefix, Text suffix) {
    Buffer joined = {.arena = scratch};
    buffer_add(&joined, prefix);
    buffer_add(&joined, suffix);
    Name *name = names_intern(names, buffer_text(&joined));
    const char *mark = memchr(name->text.chars, '#', name->text.length);
    if (mark != NULL) {
        name->hidden_prefix = (uint16_t)(mark + 1 - name->text.chars);
        name->text = text_between(mark + 1, name->text.chars + name->text.length);
    }
    return name;
}

void names_start(Map *names) {
    map_reserve(names, EXPECTED_NAMES);
    for (Mnemonic mnemonic = 0; mnemonic < MN_COUNT; mnemonic++) {
        names_intern(names, text_of(isa_mnemonic_name(mnemonic)))->mnemonic = (uint16_t)mnemonic;
    }
    for (Register name = REG_NONE + 1; name < REG_COUNT; name++) {
        names_intern(names, text_of(isa_register_name(name)))->register_name = (uint8_t)name;
    }
}
