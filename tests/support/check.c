// Assertions that show the whole text when they fail.
#include "tests/support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void check_fail(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

const char *check_find(Text text, const char *part) {
    size_t length = strlen(part);
    for (size_t i = 0; i < text.length && length <= text.length - i; i++) {
        if (memcmp(text.chars + i, part, length) == 0) {
            return text.chars + i;
        }
    }
    return NULL;
}

void check_text_equal(Text text, const char *expected, const char *file, int line) {
    if (!text_equal(text, text_of(expected))) {
        check_fail(file, line, "got \"%.*s\"\nnot \"%s\"", TEXT_ARG(text), expected);
    }
}

void check_contains(Text text, const char *part, bool wanted, const char *file, int line) {
    if ((check_find(text, part) != NULL) != wanted) {
        check_fail(file, line, "\"%s\" is %s:\n%.*s", part, wanted ? "not in" : "in",
                   TEXT_ARG(text));
    }
}
