// Arenas, vectors and maps.
#include <string.h>

#include "common/base/map.h"
#include "common/base/vec.h"
#include "tests/support/random.h"
#include "tests/support/sandbox.h"

static void assert_filled(const uint8_t *bytes, size_t size, uint8_t value) {
    for (size_t i = 0; i < size; i++) {
        assert_that(bytes[i] == value, "byte %zu of %zu is %u, not %u", i, size, bytes[i], value);
    }
}

static void allocations_are_aligned_apart_and_survive_growth(void **state) {
    enum { COUNT = 250 };
    Arena *arena = ((Sandbox *)*state)->arena;
    Random random = {1};
    uint8_t *pieces[COUNT] = {0};
    size_t sizes[COUNT] = {0};
    for (int round = 0; round < 4 * COUNT; round++) {
        uint8_t i = (uint8_t)random_below(&random, COUNT);
        size_t more = 1 + random_below(&random, random_chance(&random, 30) ? ARENA_LARGE : 100);
        pieces[i] = arena_grow(arena, pieces[i], sizes[i], sizes[i] + more);
        assert_int_equal((uintptr_t)pieces[i] % ARENA_ALIGNMENT, 0);
        memset(pieces[i] + sizes[i], i, more);
        sizes[i] += more;
    }
    for (size_t i = 0; i < COUNT; i++) {
        assert_filled(pieces[i], sizes[i], (uint8_t)i);
    }
}

static void a_reset_child_clears_arrays_and_spares_its_parent(void **state) {
    Arena *parent = ((Sandbox *)*state)->arena;
    const char *kept = arena_copy(parent, "kept", 5);
    Arena *child = arena_child(parent);
    memset(arena_take(child, 100), 0xFF, 100);
    arena_take(arena_child(child), ARENA_LARGE);
    arena_reset(child);
    uint8_t *again = ARENA_ARRAY(child, uint8_t, 100);
    assert_filled(again, 100, 0);
    assert_string_equal(kept, "kept");
}

static bool escapes(void (*allocate)(Arena *), Arena *arena) {
    jmp_buf escape;
    arena->escape = &escape;
    if (setjmp(escape) != 0) {
        arena->escape = NULL;
        return true;
    }
    allocate(arena_child(arena));
    arena->escape = NULL;
    return false;
}

static void take_a_little(Arena *arena) {
    arena_take(arena, 1);
}

static void take_everything(Arena *arena) {
    arena_take(arena, SIZE_MAX);
}

static void overflow_an_array(Arena *arena) {
    arena_array(arena, SIZE_MAX / 4 + 2, 4);
}

static void overflow_a_vector(Arena *arena) {
    Indexes vector = {0};
    VEC_RESERVE(arena, &vector, UINT32_MAX);
}

static void overflow_a_map(Arena *arena) {
    map_reserve(&(Map){.arena = arena}, UINT32_MAX);
}

static void impossible_sizes_take_the_escape(void **state) {
    Arena *arena = ((Sandbox *)*state)->arena;
    assert_false(escapes(take_a_little, arena));
    assert_true(escapes(take_everything, arena));
    assert_true(escapes(overflow_an_array, arena));
    assert_true(escapes(overflow_a_vector, arena));
    assert_true(escapes(overflow_a_map, arena));
}

typedef struct {
    uint32_t key;
    uint32_t arrival;
} Item;

static int compare_keys(const void *a, const void *b) {
    return COMPARE(((const Item *)a)->key, ((const Item *)b)->key);
}

static void sorting_is_stable_and_loses_nothing(void **state) {
    enum { LONGEST = 70 };
    Arena *arena = ((Sandbox *)*state)->arena;
    Random random = {2};
    for (uint32_t count = 0; count < LONGEST; count++) {
        VEC(Item) items = {0};
        uint32_t keys[LONGEST] = {0};
        for (uint32_t i = 0; i < count; i++) {
            keys[i] = random_below(&random, 8);
            VEC_PUSH(arena, &items, (Item){keys[i], i});
        }
        VEC_SORT(arena, &items, compare_keys);
        for (uint32_t i = 1; i < count; i++) {
            Item a = items.items[i - 1];
            Item b = items.items[i];
            assert_true(a.key == keys[a.arrival] && b.key == keys[b.arrival]);
            assert_true(a.key < b.key || (a.key == b.key && a.arrival < b.arrival));
        }
    }
}

static void a_map_finds_every_name_in_either_case(void **state) {
    static char values[5000];
    Arena *arena = ((Sandbox *)*state)->arena;
    Map map = {.arena = arena};
    assert_null(map_get(&map, TEXT("any")));
    for (int i = 0; i < (int)sizeof values; i++) {
        MapEntry *entry = map_enter(&map, text_of(text_format(arena, "n%0*x", i % 20, i)));
        assert_null(entry->value);
        entry->value = &values[i];
    }
    for (int i = 0; i < (int)sizeof values; i++) {
        Text name = text_of(text_format(arena, "N%0*X", i % 20, i));
        assert_ptr_equal(map_get(&map, name), &values[i]);
        assert_ptr_equal(map_enter(&map, name)->value, &values[i]);
    }
    assert_int_equal(map.entries.count, sizeof values);
}

// These pairs differ in the bit that the hash ignores.
static void a_map_folds_only_letters(void **state) {
    Map map = {.arena = ((Sandbox *)*state)->arena};
    map_enter(&map, TEXT("a@"))->value = &map;
    map_enter(&map, (Text){0})->value = state;
    assert_null(map_get(&map, TEXT("a`")));
    assert_ptr_equal(map_get(&map, TEXT("")), state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(allocations_are_aligned_apart_and_survive_growth),
        SANDBOX_TEST(a_reset_child_clears_arrays_and_spares_its_parent),
        SANDBOX_TEST(impossible_sizes_take_the_escape),
        SANDBOX_TEST(sorting_is_stable_and_loses_nothing),
        SANDBOX_TEST(a_map_finds_every_name_in_either_case),
        SANDBOX_TEST(a_map_folds_only_letters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
