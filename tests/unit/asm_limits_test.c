// Every limit of docs/limits.md, just below and far above, with 512 MB and ten seconds of
// processor time. AddressSanitizer needs more of both, so under it only the small sources run.
#include "common/base/vec.h"
#include "tests/support/sandbox.h"

// A source is `head`, `open` n times, `middle`, and `close` n times. In each, '@' stands for n in
// the head and for the count so far elsewhere, and '`' for one more than that.
typedef struct {
    const char *name;
    const char *head;
    const char *open;
    const char *middle;
    const char *close;
    uint32_t below;
    uint32_t above;
    const char *refusal;
    bool large;
} LimitCase;

static const LimitCase limits[] = {
    {"line", ";", "x", "\n", "", 64999, 5000000, "the limit is 65000", false},
    {"continued line", "\tDB 1", "  \\\n", "\n", "", 32000, 1000000, "the limit is 65000", false},
    {"doubled argument", "m MACRO a,n\n IF n\nk SET n-1\n m a+a,k\n ENDIF\n ENDM\n m 1,@\n", "", "",
     "", 13, 900, "once its parameters are replaced", false},
    {"includes", " IFNDEF n\nn SET 0\n ENDIF\nn SET n+1\n IF n <= @\n INCLUDE a.asm\n ENDIF\n", "",
     "", "", 100, 100000, "more than 100 deep; does 'a.asm'", false},
    {"macros", "n SET 0\nm MACRO\nn SET n+1\n IF n < @\n m\n ENDIF\n ENDM\n m\n", "", "", "", 1000,
     1000000, "more than 1000 deep; does 'm'", false},
    {"nested REPT", "", " REPT 1\n", " NOP\n", " ENDM\n", 1000, 100000, "limit of 4000000 lines",
     true},
    {"uses deep in macros",
     "n SET 0\nm MACRO\nn SET n+1\n ASSERT x\n IF n < 990\n m\n ELSE\n REPT @\n ASSERT x\n ENDM\n "
     "ENDIF\n ENDM\n m\nx EQU 1\n",
     "", "", "", 900000, 9000000, "limit of 1000000 symbols", true},
    {"conditions", "", " IF 1\n", "", " ENDIF\n", 4000, 1000000, "more than 4000 deep", false},
    {"PHASE", "", " PHASE 0\n", "", " DEPHASE\n", 100, 100000, "more than 100 deep", false},
    {"parentheses", " DB ", "(", "1", ")", 256, 30000, "more than 256 deep", false},
    {"sum", " DW x", "+1", "\nx:", "", 990, 30000, "more than 990 operators", false},
    {"signs", " DW ", "- ", "1", "", 990, 30000, "more than 990 operators", false},
    {"nested DUP", " DB ", "2 DUP (", "0", ")", 16, 200, "memory has 65536", false},
    {"doubling FUNCTION", "f FUNCTION x,x+x\n DW ", "f(", "1", ")", 15, 200,
     "more terms than 100000", false},
    {"chain of FUNCTIONs", "f@ FUNCTION x,x\n", "f@ FUNCTION x,f`(x)\n", " DB f0(1)\n", "", 980,
     50000, "deeper than 990", false},
    {"joined text", "s SET \"x\"\n", "s SET s+s\n", "", "", 15, 100, "the limit is 65535", false},
    {"chain of EQUs", " DD e0\n", "e@ EQU e`+1\n", "e@ EQU 0\n", "", 100000, 2000000,
     "limit of 1000000 symbols", true},
    {"symbols", "", "s@:\n", "", "", 999000, 3000000, "limit of 1000000 symbols", true},
    {"lines", " REPT @\n\n ENDM\n", "", "", "", 3999000, 4000000000, "limit of 4000000 lines",
     true},
    {"REPT in REPT", " REPT @\n REPT @\n REPT @\n\n ENDM\n ENDM\n ENDM\n", "", "", "", 150, 100000,
     "limit of 4000000 lines", true},
    {"included files", " REPT @\n BINCLUDE a.asm,0,0\n ENDM\n", "", "", "", 10000, 3000000,
     "limit of 10000 included files", false},
    {"ORGs", " REPT @\n ORG 0\n ENDM\n", "", "", "", 199000, 3000000, "limit of 200000 segments",
     true},
    {"bytes", " REPT @\n ORG 0\n DS 40000\n ENDM\n", "", "", "", 100, 100000,
     "limit of 4000000 bytes", false},
    {"terms",
     "f FUNCTION x,x+x\n REPT @\nn SET f(f(f(f(f(f(f(f(f(f(f(f(f(f(1))))))))))))))\n ENDM\n", "",
     "", "", 900, 1000000, "limit of 30000000 terms", true},
    {"waiting terms",
     "f FUNCTION x,x+x\n REPT @\n ASSERT f(f(f(f(f(f(f(f(f(f(f(f(f(f(x))))))))))))))\n ENDM\nx EQU "
     "1\n",
     "", "", "", 90, 1000000, "limit of 3000000 terms", true},
    {"text", "s SET \"x\"\n REPT 15\ns SET s+s\n ENDM\n REPT @\nt SET s\n ENDM\n", "", "", "", 3800,
     1000000, "limit of 128000000 bytes of text", true},
};

static void add_numbered(Buffer *out, const char *text, uint32_t number) {
    for (; *text != '\0'; text++) {
        if (*text == '@' || *text == '`') {
            buffer_format(out, "%u", (unsigned)(number + (*text == '`')));
        } else {
            buffer_char(out, *text);
        }
    }
}

static Run run_capped(Sandbox *box, const char *arguments) {
    const char *caps = ARENA_LARGE == 1 ? "" : "ulimit -v 524288; ulimit -t 10;";
    return sandbox_run(box, "%s as7800 --cpu 7810 -w -o a.hex %s", caps, arguments);
}

static Run run_source(Sandbox *box, const LimitCase *limit, uint32_t n) {
    Buffer source = {.arena = box->arena};
    add_numbered(&source, limit->head, n);
    for (uint32_t i = 0; i < n && limit->open[0] != '\0'; i++) {
        add_numbered(&source, limit->open, i);
    }
    add_numbered(&source, limit->middle, n);
    for (uint32_t i = 0; i < n && limit->close[0] != '\0'; i++) {
        buffer_string(&source, limit->close);
    }
    sandbox_write(box, "a.asm", buffer_text(&source));
    return run_capped(box, "a.asm");
}

static void holds(void **state) {
    Sandbox *box = *state;
    const LimitCase *limit = box->given;
    if (limit->large && ARENA_LARGE == 1) {
        skip();
    }
    Run run = run_source(box, limit, limit->above);
    assert_int_equal(run.status, 1);
    assert_contains(run.err, limit->refusal);
    assert_true(run.err.length < 20000);
    assert_false(sandbox_has(box, "a.hex"));
    run = run_source(box, limit, limit->below);
    assert_that(run.status == 0, "status %d: %.500s", run.status, run.err.chars);
}

static void a_file_without_end_is_refused(void **state) {
    Run run = run_capped(*state, "/dev/zero");
    assert_int_equal(run.status, 1);
    assert_contains(run.err, "larger than 64 MB");
}

static void a_file_of_the_largest_size_is_read(void **state) {
    enum { LINE = 1024, LINES = 64 * 1024 };
    Sandbox *box = *state;
    Buffer source = {.arena = box->arena};
    for (int i = 0; i < LINES; i++) {
        buffer_repeat(&source, ';', LINE - 1);
        buffer_char(&source, '\n');
    }
    sandbox_write(box, "a.asm", buffer_text(&source));
    assert_int_equal(run_capped(box, "a.asm").status, 0);
}

int main(void) {
    struct CMUnitTest tests[COUNT_OF(limits) + 2] = {
        SANDBOX_TEST(a_file_without_end_is_refused),
        SANDBOX_TEST(a_file_of_the_largest_size_is_read)};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        tests[i + 2] = (struct CMUnitTest){limits[i].name, holds, sandbox_setup, sandbox_teardown,
                                           (void *)&limits[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
