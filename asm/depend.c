// Writing a rule for make. Most of the work is to spell a name so that make reads it back.
#include "asm/depend.h"

#include <string.h>

// Whether make takes a backslash before this character of a name, and needs it.
static bool needs_backslash(const char *name, const char *at, bool is_target) {
    bool is_drive = *at == ':' && at == name + 1 && (at[1] == '/' || at[1] == '\\');
    return !is_drive && strchr(is_target ? " \t#:*?[%" : " \t#:*?[|", *at) != NULL;
}

// Backslashes are doubled only where make would take them as an escape. It looks for '=' and ';'
// before it expands a line, so those come out of a function.
static void add_name(Buffer *out, Diag *diag, const char *name, bool is_target) {
    size_t backslashes = 0;
    if (strpbrk(name, "\r\n") != NULL) {
        diag_error(diag, NOWHERE,
                   "a dependency file cannot name '%s': make has no way to write a line's end",
                   name);
    }
    for (const char *at = name; *at != '\0'; at++) {
        if (needs_backslash(name, at, is_target)) {
            buffer_repeat(out, '\\', backslashes + 1);
        }
        if (*at == '=') {
            buffer_string(out, "$(strip =)");
        } else if (*at == ';') {
            buffer_string(out, "$(strip \\;)");
        } else {
            buffer_repeat(out, *at, *at == '$' ? 2 : 1);
        }
        backslashes = *at == '\\' ? backslashes + 1 : 0;
    }
}

// Standard input is left out too, as make could not look at it.
static bool is_first_mention(const Files *files, uint32_t index) {
    const char *path = files->inputs.items[index].path;
    for (uint32_t i = 0; i < index; i++) {
        if (strcmp(files->inputs.items[i].path, path) == 0) {
            return false;
        }
    }
    return strcmp(path, files_name("-")) != 0;
}

Text depend_rule(const Files *files, Strings targets, bool phony) {
    Buffer rule = {.arena = files->arena};
    Buffer empty_rules = {.arena = files->arena};
    for (uint32_t i = 0; i < targets.count; i++) {
        buffer_string(&rule, i == 0 ? "" : " ");
        add_name(&rule, files->diag, targets.items[i], true);
    }
    buffer_char(&rule, ':');
    for (uint32_t i = 0; i < files->inputs.count; i++) {
        if (!is_first_mention(files, i)) {
            continue;
        }
        buffer_char(&rule, ' ');
        add_name(&rule, files->diag, files->inputs.items[i].path, false);
        if (phony && i > 0) {
            add_name(&empty_rules, files->diag, files->inputs.items[i].path, true);
            buffer_string(&empty_rules, ":\n");
        }
    }
    buffer_char(&rule, '\n');
    buffer_add(&rule, buffer_text(&empty_rules));
    return buffer_text(&rule);
}

const char *depend_path(Arena *arena, const char *output) {
    const char *dot = strrchr(output, '.');
    bool has_extension = dot != NULL && strpbrk(dot, "/\\") == NULL;
    Text stem = has_extension ? text_between(output, dot) : text_of(output);
    return text_format(arena, "%.*s.d", TEXT_ARG(stem));
}
