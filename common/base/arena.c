// Small allocations are cut from blocks that double in size up to a limit. A large one is a block
// of its own, which realloc can enlarge without copying, so a growing vector leaves no waste.
#include "common/base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
    ArenaBlock *next;
    ArenaBlock *previous; // kept up for large blocks only
};

enum { FIRST_BLOCK = 32 * 1024, LAST_BLOCK = 1024 * 1024 };

_Noreturn void arena_fail(const Arena *arena) {
    if (arena->escape == NULL) {
        abort();
    }
    longjmp(*arena->escape, 1);
}

static ArenaBlock *resize_block(const Arena *arena, ArenaBlock *old, size_t size) {
    ArenaBlock *block = size > SIZE_MAX / 2 ? NULL : realloc(old, sizeof *block + size);
    if (block == NULL) {
        arena_fail(arena);
    }
    return block;
}

// Points a large block's neighbours at it.
static void *attach_large(Arena *arena, ArenaBlock *block) {
    if (block->next != NULL) {
        block->next->previous = block;
    }
    if (block->previous != NULL) {
        block->previous->next = block;
    } else {
        arena->large = block;
    }
    return block + 1;
}

static void add_block(Arena *arena) {
    size_t size = arena->block_size == 0           ? FIRST_BLOCK
                  : arena->block_size < LAST_BLOCK ? arena->block_size * 2
                                                   : LAST_BLOCK;
    ArenaBlock *block = resize_block(arena, NULL, size);
    *block = (ArenaBlock){.next = arena->blocks};
    arena->blocks = block;
    arena->block_size = size;
    arena->next = (char *)(block + 1);
    arena->room = size;
}

void *arena_take_slowly(Arena *arena, size_t size) {
    if (size >= ARENA_LARGE) {
        ArenaBlock *block = resize_block(arena, NULL, size);
        *block = (ArenaBlock){.next = arena->large};
        return attach_large(arena, block);
    }
    add_block(arena);
    return arena_take(arena, size);
}

void *arena_array(Arena *arena, size_t count, size_t size) {
    if (count > 1 && size > SIZE_MAX / count) {
        arena_fail(arena);
    }
    if (count * size < ARENA_LARGE) {
        return memset(arena_take(arena, count * size), 0, count * size);
    }
    // calloc can leave the pages untouched, so a sparse table costs only what is used of it.
    ArenaBlock *block =
        count * size > SIZE_MAX / 2 ? NULL : calloc(1, sizeof *block + count * size);
    if (block == NULL) {
        arena_fail(arena);
    }
    block->next = arena->large;
    return attach_large(arena, block);
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_take(arena, size);
    return size == 0 ? copy : memcpy(copy, data, size);
}

void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size) {
    if (old_size >= ARENA_LARGE) {
        return attach_large(arena, resize_block(arena, (ArenaBlock *)old - 1, new_size));
    }
    void *grown = arena_take(arena, new_size);
    return old_size == 0 ? grown : memcpy(grown, old, old_size);
}

Arena *arena_child(Arena *parent) {
    Arena *child = ARENA_NEW(parent, Arena);
    child->escape = parent->escape;
    child->sibling = parent->children;
    parent->children = child;
    return child;
}

static void free_blocks(ArenaBlock *block) {
    while (block != NULL) {
        ArenaBlock *next = block->next;
        free(block);
        block = next;
    }
}

void arena_reset(Arena *arena) {
    for (Arena *child = arena->children; child != NULL; child = child->sibling) {
        arena_free(child);
    }
    arena->children = NULL;
    free_blocks(arena->large);
    arena->large = NULL;
    if (arena->blocks != NULL) {
        free_blocks(arena->blocks->next);
        arena->blocks->next = NULL;
        arena->next = (char *)(arena->blocks + 1);
        arena->room = arena->block_size;
    }
}

void arena_free(Arena *arena) {
    arena_reset(arena);
    free(arena->blocks);
    *arena = (Arena){.sibling = arena->sibling, .escape = arena->escape};
}
