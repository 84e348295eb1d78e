// Interning names.
#include "asm/names.h"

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

Name *names_intern(Map *names, Text text) {
    MapEntry *entry = map_enter(names, text);
    if (entry->value == NULL) {
        Name *name = arena_take(names->arena, sizeof *name);
        *name =
            (Name){.text = text, .directive = dotted_directive(names, text), .mnemonic = MN_COUNT};
        entry->value = name;
    }
    return entry->value;
}

Name *names_compose(Map *names, Arena *scratch, Text prefix, Text suffix) {
    Buffer joined = {.arena = scratch};
    buffer_add(&joined, prefix);
    buffer_add(&joined, suffix);
    Name *name = map_get(names, buffer_text(&joined));
    if (name == NULL) {
        const char *key = arena_copy(names->arena, joined.chars, joined.length);
        const char *mark = memchr(key, '#', joined.length);
        name = names_intern(names, (Text){key, joined.length});
        name->unshown = (uint16_t)(mark != NULL ? mark + 1 - key : 0);
        name->text = text_between(key + name->unshown, key + joined.length);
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
