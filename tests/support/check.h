// cmocka, with the headers that it needs before it, and assertions on Text.
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "common/base/text.h"

// Fails the running test. Unlike cmocka's fail_msg, it is known not to return.
PRINTF_LIKE(3, 4) _Noreturn void check_fail(const char *file, int line, const char *format, ...);

#define FAIL(...) check_fail(__FILE__, __LINE__, __VA_ARGS__)

// Fails with a formatted message, such as a seed, unless the condition holds.
#define assert_that(condition, ...) ((condition) ? (void)0 : FAIL(__VA_ARGS__))

// Written with FAIL, so that the static analyser sees that NULL goes no further.
#undef assert_non_null
#define assert_non_null(pointer) assert_that((pointer) != NULL, "%s is NULL", #pointer)

// Where `part` first stands in `text`, or NULL.
const char *check_find(Text text, const char *part);

void check_text_equal(Text text, const char *expected, const char *file, int line);
void check_contains(Text text, const char *part, bool wanted, const char *file, int line);

// Each takes a Text and a string.
#define assert_text_equal(text, expected) check_text_equal(text, expected, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)

#endif
