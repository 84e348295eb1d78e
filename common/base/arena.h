// Arenas: memory that is handed out piece by piece and given back all at once.
//
// An allocation never returns NULL. When the system has no memory left, the arena jumps to the
// escape that its root was given; since every allocation belongs to an arena, nothing leaks.
#ifndef COMMON_BASE_ARENA_H
#define COMMON_BASE_ARENA_H

#include <setjmp.h>
#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

// A zeroed Arena is an empty root with no escape: it aborts when memory runs out.
typedef struct Arena {
    char *next;
    size_t room;
    ArenaBlock *blocks; // shared by small allocations, newest first
    ArenaBlock *large;  // one allocation each, so that one can be freed when it grows
    struct Arena *children;
    struct Arena *sibling;
    jmp_buf *escape;
} Arena;

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ARENA_SANITIZED
#endif
#endif

// Under AddressSanitizer every allocation is a block of its own, so that its bounds are checked.
#if defined(__SANITIZE_ADDRESS__) || defined(ARENA_SANITIZED)
enum { ARENA_ALIGNMENT = 8, ARENA_LARGE = 1 };
#else
enum { ARENA_ALIGNMENT = 8, ARENA_LARGE = 1536 * 1024 };
#endif

// The part of arena_take that needs a new block.
void *arena_take_slowly(Arena *arena, size_t size);

// Returns `size` bytes that are not cleared.
static inline void *arena_take(Arena *arena, size_t size) {
    if (size >= arena->room || size >= ARENA_LARGE) {
        return arena_take_slowly(arena, size);
    }
    size_t rounded = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    char *start = arena->next;
    arena->next += rounded;
    arena->room -= rounded;
    return start;
}

// Returns `count` cleared elements of `size` bytes.
void *arena_array(Arena *arena, size_t count, size_t size);

#define ARENA_NEW(arena, Type) ((Type *)arena_array(arena, 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_array(arena, count, sizeof(Type)))

void *arena_copy(Arena *arena, const void *data, size_t size);

// Enlarges an allocation that arena_take or this made. It may move; the new part is not cleared.
void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size);

// Returns an arena that can be reset on its own, and is freed with its parent at the latest.
Arena *arena_child(Arena *parent);

// Takes back every allocation, but keeps one block for the next ones.
void arena_reset(Arena *arena);

void arena_free(Arena *arena);

// Takes the arena's escape, as a failed allocation does.
_Noreturn void arena_fail(const Arena *arena);

#endif
