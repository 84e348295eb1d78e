// The analyses on a view that is made by hand, with no link. The programs are the examples that
// time/pass.c and stack.c open with.
#include <string.h>

#include "link/analysis/stack.h"
#include "link/analysis/timing.h"
#include "tests/support/sandbox.h"

static CodeView *new_view(Arena *arena) {
    const Part *part = part_find(text_of("7810"));
    return code_view_new(arena, part, isa_decoder(arena, part), (BankWindows){0});
}

static void put_code(CodeView *view, uint16_t address, const uint8_t *bytes, size_t size) {
    memcpy(view->bytes + address, bytes, size);
    for (size_t i = 0; i < size; i++) {
        view->marks[address + i] = CODE_PRESENT | CODE_INSTRUCTION;
    }
}

#define PUT(view, address, ...)                                                                    \
    put_code(view, address, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void a_call_that_may_be_skipped_gives_two_times(void **state) {
    Sandbox *box = *state;
    CodeView *view = new_view(box->arena);
    PUT(view, 0x100, 0x77, 0, 0x40, 0x00, 0x02, 0xB8); // EQI A,0; CALL 200H; RET
    PUT(view, 0x200, 0xB8);                            // RET
    TimingAnalysis *timing = timing_new(box->arena, view);
    StateBounds bounds = timing_answer(timing, (TimeQuestion){0x100, TO_RETURN, 0});
    assert_int_equal(bounds.obstacle.kind, OBSTACLE_NONE);
    assert_int_equal(bounds.fewest, 7 + 10 + 10);
    assert_int_equal(bounds.most, 7 + 16 + 10 + 10);
    assert_int_equal(timing_answer(timing, (TimeQuestion){0x100, 0x200, 0}).most, 7 + 16);
}

static void a_refusal_says_where_and_spoils_no_later_answer(void **state) {
    Sandbox *box = *state;
    CodeView *view = new_view(box->arena);
    PUT(view, 0x100, 0x77, 0, 0x21, 0xB8); // EQI A,0; JB; RET
    TimingAnalysis *timing = timing_new(box->arena, view);
    for (int round = 0; round < 2; round++) {
        Obstacle obstacle = timing_answer(timing, (TimeQuestion){0x100, TO_RETURN, 0}).obstacle;
        assert_int_equal(obstacle.kind, OBSTACLE_AT);
        assert_int_equal(obstacle.address, 0x102);
        assert_string_equal(obstacle.mnemonic, "JB");
    }
    assert_int_equal(timing_answer(timing, (TimeQuestion){0x103, TO_RETURN, 0}).most, 10);
}

static void a_handler_comes_on_top_of_the_deepest_call(void **state) {
    Sandbox *box = *state;
    CodeView *view = new_view(box->arena);
    PUT(view, 0, 0x40, 0x00, 0x01, 0xFC);                 // CALL 100H; JR 0
    PUT(view, 0x100, 0xB1, 0x40, 0x00, 0x02, 0xA1, 0xB8); // PUSH B; CALL 200H; POP B; RET
    PUT(view, 0x200, 0xB8);                               // RET
    PUT(view, 0x300, 0xB0, 0xA0, 0xAA, 0x62);             // PUSH V; POP V; EI; RETI
    const Vector *timer = part_require_vector(view->part, text_of("INTT0"), NULL, NOWHERE);
    VEC_PUSH(box->arena, &view->vectors, (NamedVector){timer, 0x300});
    StackBound bound = stack_analyse(box->arena, box->arena, view);
    assert_int_equal(bound.obstacle.kind, OBSTACLE_NONE);
    assert_int_equal(bound.chains.items[0].bytes, 2 + 2 + 2);
    assert_int_equal(bound.chains.items[1].bytes, 3 + 2);
    assert_int_equal(bound.needed, 11);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(a_call_that_may_be_skipped_gives_two_times),
        SANDBOX_TEST(a_refusal_says_where_and_spoils_no_later_answer),
        SANDBOX_TEST(a_handler_comes_on_top_of_the_deepest_call)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
