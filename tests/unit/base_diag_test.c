// Messages: their data, their layout, their chains, their limits and the -W flags.
#include <string.h>

#include "common/base/command.h"
#include "tests/support/sandbox.h"

static Diag *new_diag(void **state) {
    return command_new(((Sandbox *)*state)->arena, "tool")->diag;
}

static Place place_at(const char *line, size_t column, size_t length) {
    return plain_place(&(PlainFile){.path = "a.asm", .text = text_of(line), .number = 14},
                       (Text){line + column, length});
}

static void the_caret_stands_under_the_fault(void **state) {
    Diag *diag = new_diag(state);
    diag_error(diag, place_at("\u00B5\tJR\tloop", 6, 4), "%d away", 47);
    diag_note(diag, "use JRE");
    diag_note_at(diag, place_of_file("b.asm"), "defined here");
    diag_suggest(diag, &(Suggestion){.best = TEXT("look")});
    diag_suggest(diag, &(Suggestion){.distance = 0});
    diag_inform(diag, NOWHERE, "done");
    assert_text_equal(diag_text(diag), "a.asm:14:7: error: 47 away\n"
                                       "   14 | \u00B5       JR      loop\n"
                                       "      |                 ^~~~\n"
                                       "note: use JRE\n"
                                       "b.asm: note: defined here\n"
                                       "note: did you mean 'look'?\n"
                                       "tool: note: done\n");
    assert_int_equal(diag->errors, 1);
}

static void only_our_own_escapes_reach_the_terminal(void **state) {
    Diag *diag = new_diag(state);
    diag->colour = true;
    Place place = place_at("\x1B[2J", 0, 0);
    place.file = "\x1B[2J";
    diag_error(diag, place, "%s", "\x1B[2J");
    assert_contains(diag_text(diag), "\x1B[1;31merror: ");
    assert_lacks(diag_text(diag), "\x1B[2J");
}

static void long_lines_and_long_messages_are_cut(void **state) {
    Diag *diag = new_diag(state);
    const char *line = text_format(diag->arena, "%50000s%50000s", "here", "end");
    diag_error(diag, place_at(line, 49996, 4), "%s", line);
    assert_contains(diag_text(diag), "here");
    assert_contains(diag_text(diag), "^~~~\n");
    assert_in_range(diag_text(diag).length, 1, 3000);
}

// A file whose first line calls a macro that calls itself, `depth` expansions in all.
static Source nested_source(Arena *arena, uint32_t depth) {
    Source source = {0};
    VEC_PUSH(arena, &source.frames, (SourceFrame){"a.asm", NULL, NO_INDEX, FRAME_FILE});
    VEC_PUSH(arena, &source.lines, (SourceLine){" again", 6, 1, 0});
    for (uint32_t i = 0; i < depth; i++) {
        VEC_PUSH(arena, &source.frames, (SourceFrame){"m.inc", "again", i, FRAME_MACRO});
        VEC_PUSH(arena, &source.lines, (SourceLine){" again", 6, 7, i + 1});
    }
    return source;
}

static void a_long_chain_shows_its_ends(void **state) {
    Diag *diag = new_diag(state);
    Source source = nested_source(diag->arena, 100);
    diag_error(diag, source_line_place(&source, 100), "too deep");
    assert_contains(diag_text(diag), "m.inc:7:2: error: too deep");
    assert_contains(diag_text(diag), "90 more levels");
    assert_contains(diag_text(diag), "a.asm:1:");
    assert_int_equal(source_outer_line(&source, 100), 0);
    assert_null(source_line_place(&source, NO_INDEX).file);
}

static void a_message_holds_its_parts_apart(void **state) {
    Diag *diag = new_diag(state);
    diag->colour = true;
    assert_true(diag_configure(diag, "error=gap"));
    diag_warning(diag, WARNING_STACK, place_at("\tJR\tloop", 4, 4), "%s", "a \x1B");
    diag_note_at(diag, place_at("  whole line ", 0, 0), "a note");
    diag_warning(diag, WARNING_GAP, NOWHERE, "fatal");
    diag_error(diag, place_of_file("b.hex"), "plain");

    const Message *first = diag_message(diag, 0);
    const MessagePlace *place = &first->headline.place;
    assert_int_equal(first->severity, SEVERITY_WARNING);
    assert_string_equal(first->warning, "stack");
    assert_text_equal(first->headline.text, "a \x1B");
    assert_string_equal(place->file, "a.asm");
    assert_true(place->line == 14 && place->column == 4 && place->length == 4);
    assert_text_equal(place->excerpt.text, "\tJR\tloop");
    assert_int_equal(first->notes.count, 1);
    assert_text_equal(first->notes.items[0].text, "a note");
    assert_int_equal(first->notes.items[0].place.column, 2);
    assert_int_equal(first->notes.items[0].place.length, strlen("whole line"));

    assert_int_equal(diag_message(diag, 1)->severity, SEVERITY_ERROR);
    assert_string_equal(diag_message(diag, 1)->warning, "gap");
    assert_null(diag_message(diag, 1)->headline.place.file);
    assert_null(diag_message(diag, 2)->warning);
    assert_int_equal(diag_message(diag, 2)->headline.place.line, 0);
    assert_null(diag_message(diag, 3));
}

static void a_message_outlives_its_source(void **state) {
    Diag *diag = new_diag(state);
    char file[] = "m.inc";
    char name[] = "again";
    char line[] = " again";
    Source source = nested_source(diag->arena, 2);
    source.frames.items[1] = (SourceFrame){file, name, 0, FRAME_MACRO};
    source.lines.items[1].text = line;
    diag_error(diag, source_line_place(&source, 1), "in %s", name);
    diag_note_at(diag, source_line_place(&source, 1), "see");
    file[0] = name[0] = line[1] = '?';
    memset(source.frames.items, 0, source.frames.count * sizeof(SourceFrame));
    memset(source.lines.items, 0, source.lines.count * sizeof(SourceLine));
    assert_text_equal(diag_text(diag), "m.inc:7:2: error: in again\n"
                                       "    7 |  again\n"
                                       "      |  ^~~~~\n"
                                       "m.inc:7:2: note: see\n"
                                       "    7 |  again\n"
                                       "      |  ^~~~~\n"
                                       "a.asm:1:2: note: in macro 'again', called here\n");
}

static void a_message_keeps_no_more_than_its_limits(void **state) {
    Diag *diag = new_diag(state);
    const char *line = text_format(diag->arena, "%50000s%50000s", "here", "end");
    diag_error(diag, place_at(line, 49996, 4), "%s", line);
    const Remark *headline = &diag_message(diag, 0)->headline;
    const Excerpt *excerpt = &headline->place.excerpt;
    assert_true(headline->is_cut && excerpt->is_cut);
    assert_int_equal(headline->text.length, MESSAGE_MAX_TEXT);
    assert_int_equal(headline->place.column, 49996);
    assert_int_equal(excerpt->text.length, MESSAGE_MAX_EXCERPT);
    assert_memory_equal(excerpt->text.chars + (49996 - excerpt->column), "here", 4);

    Source source = nested_source(diag->arena, 100);
    diag_error(diag, source_line_place(&source, 100), "too deep");
    const Remarks *chain = &diag_message(diag, 1)->chain;
    assert_int_equal(chain->count, 2 * MESSAGE_CHAIN_ENDS + 1);
    assert_string_equal(chain->items[0].place.file, "m.inc");
    assert_null(chain->items[MESSAGE_CHAIN_ENDS].place.file);
    assert_string_equal(VEC_LAST(chain)->place.file, "a.asm");
}

static void only_the_very_same_message_is_a_repeat(void **state) {
    Diag *diag = new_diag(state);
    Source source = nested_source(diag->arena, 2);
    for (uint32_t line = 1; line <= 2; line++) {
        Place place = source_line_place(&source, line);
        diag_warning(diag, WARNING_STACK, place, "same");
        diag_warning(diag, WARNING_GAP, place, "same");
        diag_error(diag, place, "%*s", 2 * MESSAGE_MAX_TEXT, "one ending");
        diag_error(diag, place, "%*s", 2 * MESSAGE_MAX_TEXT, "another");
        assert_int_equal(diag->messages.count, 4);
    }
    assert_int_equal(diag->repeats, 4);
}

// As from IRP op,MESSAGE,ERROR round one line. To drop the error would let the build pass.
static void an_error_is_no_repeat_of_a_remark(void **state) {
    Diag *diag = new_diag(state);
    Source source = nested_source(diag->arena, 2);
    diag_inform(diag, source_line_place(&source, 1), "same");
    diag_error(diag, source_line_place(&source, 2), "same");
    assert_int_equal(diag->errors, 1);
}

static void errors_stop_at_the_limit(void **state) {
    Diag *diag = new_diag(state);
    for (int i = 1; i <= DIAG_MAX_ERRORS + 2; i++) {
        assert_int_equal(diag_full(diag), i == DIAG_MAX_ERRORS + 2);
        diag_error(diag, NOWHERE, "number %d", i);
        diag_note(diag, "about %d", i);
    }
    assert_contains(diag_text(diag), "about 50\ntool: note: only the first 50 errors are shown\n");
    assert_lacks(diag_text(diag), "51");
}

static void messages_are_taken_back_and_sorted(void **state) {
    Diag *diag = new_diag(state);
    Source source = nested_source(diag->arena, 1);
    DiagMark mark = diag_mark(diag);
    diag_error(diag, NOWHERE, "a guess");
    diag_rewind(diag, mark);
    assert_int_equal(diag->errors, 0);
    diag_inform(diag, source_line_place(&source, 1), "second");
    diag_inform(diag, source_line_place(&source, 0), "first");
    diag_sort(diag, mark);
    assert_true(text_starts_with_nocase(diag_text(diag), "a.asm:1:2: note: first"));
    assert_lacks(diag_text(diag), "a guess");
}

static void warning_flags_work_as_in_gcc(void **state) {
    static const char WARNS[] = "tool: warning: w [-Wstack]\nnote: n\n";
    static const char FAILS[] = "tool: error: w [-Werror=stack]\nnote: n\n";
    static const struct {
        const char *flags;
        const char *result;
    } cases[] = {{"all extra", WARNS},   {"no-stack", ""},
                 {"no-user", WARNS},     {"no-stack stack", WARNS},
                 {"error", FAILS},       {"error no-error", WARNS},
                 {"error no-stack", ""}, {"no-stack error=stack", FAILS},
                 {"error=user", WARNS},  {"no-error=stack error", WARNS}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diag *diag = new_diag(state);
        for (Text rest = text_of(cases[i].flags); rest.length > 0;) {
            assert_true(diag_configure(diag, text_string(diag->arena, text_next_word(&rest))));
        }
        diag_warning(diag, WARNING_STACK, NOWHERE, "w");
        diag_note(diag, "n");
        assert_text_equal(diag_text(diag), cases[i].result);
        assert_int_equal(diag->errors, cases[i].result == FAILS);
    }
}

static void plain_werror_covers_only_the_first_warnings(void **state) {
    static const struct {
        const char *flags;
        bool stack_fails, gap_fails;
    } cases[] = {{"error", true, false},
                 {"error=all", true, true},
                 {"error=gap", false, true},
                 {"error=all error", true, true},
                 {"error=all no-error=gap", true, false},
                 {"error=all no-error", false, false},
                 {"error no-error=all", false, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diag *diag = new_diag(state);
        for (Text rest = text_of(cases[i].flags); rest.length > 0;) {
            assert_true(diag_configure(diag, text_string(diag->arena, text_next_word(&rest))));
        }
        diag_warning(diag, WARNING_STACK, NOWHERE, "w");
        assert_int_equal(diag->errors, cases[i].stack_fails);
        diag_warning(diag, WARNING_GAP, NOWHERE, "w");
        assert_int_equal(diag->errors, cases[i].stack_fails + cases[i].gap_fails);
        assert_int_equal(diag->errors + diag->warnings, 2);
    }
}

static void an_unknown_warning_gets_the_nearest(void **state) {
    Diag *diag = new_diag(state);
    assert_false(diag_configure(diag, "no-precedense"));
    assert_contains(diag_text(diag), "did you mean 'precedence'?");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(the_caret_stands_under_the_fault),
        SANDBOX_TEST(only_our_own_escapes_reach_the_terminal),
        SANDBOX_TEST(long_lines_and_long_messages_are_cut),
        SANDBOX_TEST(a_long_chain_shows_its_ends),
        SANDBOX_TEST(a_message_holds_its_parts_apart),
        SANDBOX_TEST(a_message_outlives_its_source),
        SANDBOX_TEST(a_message_keeps_no_more_than_its_limits),
        SANDBOX_TEST(only_the_very_same_message_is_a_repeat),
        SANDBOX_TEST(an_error_is_no_repeat_of_a_remark),
        SANDBOX_TEST(errors_stop_at_the_limit),
        SANDBOX_TEST(messages_are_taken_back_and_sorted),
        SANDBOX_TEST(warning_flags_work_as_in_gcc),
        SANDBOX_TEST(plain_werror_covers_only_the_first_warnings),
        SANDBOX_TEST(an_unknown_warning_gets_the_nearest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
