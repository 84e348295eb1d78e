// The table of dialects. A row states every fact, so that two rows can be compared line by line.
#include "asm/syntax/dialect.h"

#include "common/base/vec.h"

// The first is the default.
static const Dialect dialects[] = {
    {
        // Macroassembler AS.
        .name = "as",
        .extension = NULL,
        .backslash_continues_line = true,
        .lone_operation_is_label = true,
        .dotted_foreign_is_known = false,
        .errors_suggest_intel = true,
        .quoting = QUOTING_ESCAPES,
        .plus_joins_text = true,
        .divides_16_bits = false,
        .prefix_words_take_signs = false,
        .ifdef_sees_predefined = true,
        .parameter_matching = PARAMETERS_AS_WORDS,
        .labels_are_local = true,
        .macros_can_be_redefined = false,
        .has_allargs = true,
        .negative_rept_is_empty = true,
        .irpc_evaluates_text = true,
        .arguments_by_name = true,
        .arguments_in_capitals = true,
        .angle_brackets_group = false,
        .percent_gives_value = false,
    },
    {
        // Intel's assemblers, and M80.
        .name = "intel",
        .extension = ".mac",
        .backslash_continues_line = false,
        .lone_operation_is_label = false,
        .dotted_foreign_is_known = true,
        .errors_suggest_intel = false,
        .quoting = QUOTING_PLAIN,
        .plus_joins_text = false,
        .divides_16_bits = true,
        .prefix_words_take_signs = true,
        .ifdef_sees_predefined = false,
        .parameter_matching = PARAMETERS_WITH_AMPERSAND,
        .labels_are_local = false,
        .macros_can_be_redefined = true,
        .has_allargs = false,
        .negative_rept_is_empty = false,
        .irpc_evaluates_text = false,
        .arguments_by_name = false,
        .arguments_in_capitals = false,
        .angle_brackets_group = true,
        .percent_gives_value = true,
    },
};

const Dialect *dialect_find(Text name) {
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        if (text_equal_nocase(name, text_of(dialects[i].name))) {
            return &dialects[i];
        }
    }
    return NULL;
}

const Dialect *dialect_for_file(const char *path) {
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        const char *extension = dialects[i].extension;
        if (extension != NULL && text_ends_with_nocase(text_of(path), extension)) {
            return &dialects[i];
        }
    }
    return &dialects[0];
}

const char *dialect_list(Arena *arena, bool in_capitals) {
    Buffer list = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        if (i > 0) {
            buffer_string(&list, i + 1 < COUNT_OF(dialects) ? ", " : " or ");
        }
        for (const char *c = dialects[i].name; *c != '\0'; c++) {
            buffer_char(&list, (char)(in_capitals ? text_upper(*c) : *c));
        }
    }
    return buffer_terminate(&list);
}
