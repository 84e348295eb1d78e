// Holds the messages of a build against the `error:` and `warning:` keys of its case.
#ifndef TESTS_CASES_MESSAGES_H
#define TESTS_CASES_MESSAGES_H

#include "tests/cases/case_file.h"

// Fails the test unless the keys and the errors and warnings in `printed` pair off, one to one.
void messages_check(Arena *arena, const Case *test, Text printed);

#endif
