// Splits what a command printed into messages, each an error or a warning with the notes under it.
// A key then takes the first message of its kind that stands at its line and has all its words.
#include "tests/cases/messages.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/check.h"

typedef struct {
    CaseKey kind; // KEY_ERROR or KEY_WARNING
    Text file;
    unsigned long line; // 0 if it has none
    Buffer words;       // in upper case, without its own place and the source that it quotes
    bool is_taken;
} Printed;

typedef VEC(Printed) PrintedList;

static const char *add_upper_case(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        buffer_char(out, text_upper(text.chars[i]));
    }
    return buffer_terminate(out);
}

static bool is_quoted_source(const char *line) {
    return line[strspn(line, " 0123456789")] == '|';
}

// Reads `PLACE: error: TEXT` or `PLACE: warning: TEXT`. Returns the text, or NULL for other lines.
static const char *read_heading(const char *line, Printed *message) {
    const char *after_place = strstr(line, ": ");
    Text rest = text_of(after_place != NULL ? after_place + 2 : "");
    bool is_error = text_starts_with_nocase(rest, "error: ");
    if (!is_error && !text_starts_with_nocase(rest, "warning: ")) {
        return NULL;
    }
    message->kind = is_error ? KEY_ERROR : KEY_WARNING;
    message->file = (Text){line, strcspn(line, ":")};
    message->line = strtoul(strchr(line, ':') + 1, NULL, 10);
    return strchr(rest.chars, ' ');
}

static PrintedList split(Arena *arena, Text printed) {
    PrintedList messages = {0};
    for (Text text; text_next_line(&printed, &text);) {
        const char *line = text_string(arena, text);
        Printed message = {.words = {.arena = arena}};
        if (is_quoted_source(line)) {
            continue;
        }
        const char *heading = read_heading(line, &message);
        if (heading != NULL) {
            VEC_PUSH(arena, &messages, message);
        }
        assert_that(messages.count > 0, "this belongs to no error or warning: %s", line);
        add_upper_case(&VEC_LAST(&messages)->words, text_of(heading != NULL ? heading : line));
        buffer_char(&VEC_LAST(&messages)->words, '\n');
    }
    return messages;
}

// `place` is LINE, FILE:LINE, or "-" for anywhere.
static bool stands_at(const Printed *message, Text place) {
    const char *colon = memchr(place.chars, ':', place.length);
    if (colon != NULL && !text_equal(message->file, text_between(place.chars, colon))) {
        return false;
    }
    return text_equal(place, TEXT("-")) ||
           message->line == strtoul(colon != NULL ? colon + 1 : place.chars, NULL, 10);
}

// `key` is a place and then words.
static bool fits(Arena *arena, const Printed *message, const char *key) {
    Text words = text_of(key);
    bool all = stands_at(message, text_next_word(&words));
    for (Text word; all && (word = text_next_word(&words)).length > 0;) {
        Buffer upper = {.arena = arena};
        all = check_find(buffer_text(&message->words), add_upper_case(&upper, word)) != NULL;
    }
    return all;
}

static bool take(Arena *arena, const PrintedList *messages, CaseKey kind, const char *key) {
    for (uint32_t i = 0; i < messages->count; i++) {
        Printed *message = &messages->items[i];
        if (!message->is_taken && message->kind == kind && fits(arena, message, key)) {
            message->is_taken = true;
            return true;
        }
    }
    return false;
}

void messages_check(Arena *arena, const Case *test, Text printed) {
    static const CaseKey kinds[] = {KEY_ERROR, KEY_WARNING};
    PrintedList messages = split(arena, printed);
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        const Strings *keys = &test->values[kinds[k]];
        for (uint32_t i = 0; i < keys->count; i++) {
            assert_that(take(arena, &messages, kinds[k], keys->items[i]),
                        "no %s fits \"%s\":\n%.*s", kinds[k] == KEY_ERROR ? "error" : "warning",
                        keys->items[i], TEXT_ARG(printed));
        }
    }
    for (uint32_t i = 0; i < messages.count; i++) {
        assert_that(messages.items[i].is_taken, "no key expects the message at line %lu:\n%.*s",
                    messages.items[i].line, TEXT_ARG(printed));
    }
}
