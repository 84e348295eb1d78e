// Each fact of a dialect is a rule of its own: AS's row with only that fact changed must change
// what a source about that rule gives. The bytes follow from the manual.
#include <stddef.h>

#include "asm/pass/assemble.h"
#include "tests/support/sandbox.h"

typedef struct {
    size_t fact; // the offset of a bool in a Dialect
    const char *source;
    const char *in_as; // the bytes in hex, or "refused"
    const char *changed;
} FactCase;

#define FACT(name) offsetof(Dialect, name)

static const FactCase fact_cases[] = {
    {FACT(backslash_continues_line), " DB 1,\\\n 2\n", "0102", "refused"},
    {FACT(lone_operation_is_label), "NOP\n DB 1\n", "refused", "0001"},
    {FACT(dotted_foreign_is_known), ".LIST\n DB 1\n", "01", "refused"},
    {FACT(plus_joins_text), " DB '1'+'2'\n", "3132", "63"},
    {FACT(divides_16_bits), " DW (-2)/2\n", "FFFF", "FF7F"},
    {FACT(prefix_words_take_signs), "HIGH EQU 3\n DB HIGH -1\n", "02", "FF"},
    {FACT(ifdef_sees_predefined), " DB DEFINED(TRUE)\n", "01", "00"},
    {FACT(labels_are_local), " REPT 2\nx: DB x\n ENDM\n", "0001", "refused"},
    {FACT(macros_can_be_redefined), "m MACRO\n ENDM\nm MACRO\n DB 2\n ENDM\n m\n", "refused", "02"},
    {FACT(has_allargs), "m MACRO\n DB ARGCOUNT\n ENDM\n m 7,8\n", "02", "refused"},
    {FACT(negative_rept_is_empty), " REPT -1\n ENDM\n DB 1\n", "01", "refused"},
    {FACT(irpc_evaluates_text), " IRPC c,\"1\"\n DB 'c'\n ENDM\n", "31", "223122"},
    {FACT(arguments_by_name), "x EQU 5\nm MACRO x\n DB x\n ENDM\n m x=5\n", "05", "01"},
    {FACT(arguments_in_capitals), "m MACRO x\n DB 'x'\n ENDM\n m a\n", "41", "61"},
    {FACT(angle_brackets_group), "m MACRO x\n DB x\n ENDM\n m <1,2>\n", "refused", "0102"},
    {FACT(percent_gives_value), "m MACRO x\n DB x\n ENDM\n m %10\n", "02", "0A"},
};

static Text bytes_in(Arena *arena, const Dialect *dialect, const char *source) {
    Diag diag = {.arena = arena, .program = "test"};
    const AssembleOptions options = {.part = part_find(TEXT("7810")), .dialect = dialect};
    Assembly assembly = assemble(arena, &diag, &options, "test.asm", text_of(source));
    if (!assembly.succeeded) {
        return TEXT("refused");
    }
    const Section *section = &assembly.module->sections.items[0];
    Buffer hex = {.arena = arena};
    for (uint32_t i = 0; i < section->size; i++) {
        buffer_hex(&hex, section->bytes.items[i], 2);
    }
    return buffer_text(&hex);
}

static void each_fact_works_by_itself(void **state) {
    Arena *arena = ((Sandbox *)*state)->arena;
    for (size_t i = 0; i < COUNT_OF(fact_cases); i++) {
        Dialect dialect = *dialect_find(TEXT("as"));
        assert_text_equal(bytes_in(arena, &dialect, fact_cases[i].source), fact_cases[i].in_as);
        bool *fact = (bool *)((char *)&dialect + fact_cases[i].fact);
        *fact = !*fact;
        assert_text_equal(bytes_in(arena, &dialect, fact_cases[i].source), fact_cases[i].changed);
    }
}

static void quoting_works_by_itself(void **state) {
    Arena *arena = ((Sandbox *)*state)->arena;
    Dialect dialect = *dialect_find(TEXT("as"));
    assert_text_equal(bytes_in(arena, &dialect, " DB '\\n'\n"), "0A");
    dialect.quoting = QUOTING_PLAIN;
    assert_text_equal(bytes_in(arena, &dialect, " DB '\\n'\n"), "5C6E");
}

static void parameter_matching_works_by_itself(void **state) {
    static const char source[] = "m MACRO n\n DB 3&n\n ENDM\n m 2\n";
    Arena *arena = ((Sandbox *)*state)->arena;
    Dialect dialect = *dialect_find(TEXT("as"));
    assert_text_equal(bytes_in(arena, &dialect, source), "02"); // 3 AND 2
    dialect.parameter_matching = PARAMETERS_WITH_AMPERSAND;
    assert_text_equal(bytes_in(arena, &dialect, source), "20"); // 32
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(each_fact_works_by_itself),
        SANDBOX_TEST(quoting_works_by_itself),
        SANDBOX_TEST(parameter_matching_works_by_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
