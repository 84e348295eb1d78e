// Small allocations are cut from blocks that double in size; a large one is a block of its own.
//
// The first touch of each page costs more than all the work done in it, so once an arena has
// outgrown its first few blocks it takes whole huge pages from the system.
#include "common/base/arena.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/os/os.h"

struct ArenaBlock {
    ArenaBlock *next;
    ArenaBlock *previous; // kept up for large blocks only
    size_t size;          // of what follows
    size_t mapped;        // its whole size if it came from os_map, else 0
};

enum {
    FIRST_BLOCK = 32 * 1024,
    LAST_SMALL_BLOCK = 256 * 1024, // the next one is a huge page
    SPARSE_ARRAY = 16 * 1024       // an array of this size may be used only here and there
};

_Static_assert(sizeof(ArenaBlock) % ARENA_ALIGNMENT == 0, "what follows the header is aligned");

_Noreturn void arena_fail(const Arena *arena) {
    if (arena->escape == NULL) {
        abort();
    }
    longjmp(*arena->escape, 1);
}

static ArenaBlock *new_block(const Arena *arena, size_t size, bool cleared) {
    if (size > SIZE_MAX / 2) {
        arena_fail(arena);
    }
    size_t whole = sizeof(ArenaBlock) + size;
    // AddressSanitizer checks only what comes from malloc, so there nothing is mapped.
    bool is_sanitized = ARENA_LARGE == 1;
    size_t mapped = 0;
    ArenaBlock *block = NULL;
    if (cleared) {
        block = calloc(1, whole);
    } else if (size <= LAST_SMALL_BLOCK || is_sanitized) {
        block = malloc(whole);
    } else {
        mapped = (whole + OS_HUGE_PAGE - 1) / OS_HUGE_PAGE * OS_HUGE_PAGE;
        size = mapped - sizeof *block;
        block = os_map(mapped);
    }
    if (block == NULL) {
        arena_fail(arena);
    }
    *block = (ArenaBlock){.size = size, .mapped = mapped};
    return block;
}

static void free_blocks(ArenaBlock *block) {
    while (block != NULL) {
        ArenaBlock *next = block->next;
        if (block->mapped != 0) {
            os_unmap(block, block->mapped);
        } else {
            free(block);
        }
        block = next;
    }
}

static void *take_large(Arena *arena, size_t size, bool cleared) {
    ArenaBlock *block = new_block(arena, size, cleared);
    block->next = arena->large;
    if (block->next != NULL) {
        block->next->previous = block;
    }
    arena->large = block;
    return block + 1;
}

static void free_large(Arena *arena, ArenaBlock *block) {
    if (block->next != NULL) {
        block->next->previous = block->previous;
    }
    if (block->previous != NULL) {
        block->previous->next = block->next;
    } else {
        assert(arena->large == block); // an allocation grows in the arena that made it
        arena->large = block->next;
    }
    block->next = NULL;
    free_blocks(block);
}

static void use_block(Arena *arena, ArenaBlock *block) {
    arena->blocks = block;
    arena->next = (char *)(block + 1);
    arena->room = block->size;
}

void *arena_take_slowly(Arena *arena, size_t size) {
    if (size >= ARENA_LARGE) {
        return take_large(arena, size, false);
    }
    size_t wanted = arena->blocks == NULL ? FIRST_BLOCK : arena->blocks->size * 2;
    while (wanted <= size) {
        wanted *= 2;
    }
    ArenaBlock *block =
        new_block(arena, wanted > LAST_SMALL_BLOCK ? OS_HUGE_PAGE - sizeof *block : wanted, false);
    block->next = arena->blocks;
    use_block(arena, block);
    return arena_take(arena, size);
}

void *arena_array(Arena *arena, size_t count, size_t size) {
    if (count > 1 && size > SIZE_MAX / count) {
        arena_fail(arena);
    }
    size *= count;
    // calloc can leave the pages untouched, so a sparse table costs only what is used of it.
    bool in_huge_page = arena->blocks != NULL && arena->blocks->mapped != 0;
    if (size >= SPARSE_ARRAY && !in_huge_page) {
        return take_large(arena, size, true);
    }
    return memset(arena_take(arena, size), 0, size);
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_take(arena, size);
    return size == 0 ? copy : memcpy(copy, data, size);
}

void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size) {
    assert(new_size >= old_size);
    if (old == NULL) {
        return arena_take(arena, new_size);
    }
    // A large allocation lies directly behind the header of its own block, which may have room
    // left.
    ArenaBlock *own = old_size >= ARENA_LARGE ? (ArenaBlock *)old - 1 : NULL;
    if (own != NULL && new_size <= own->size) {
        return old;
    }
    void *grown = memcpy(arena_take(arena, new_size), old, old_size);
    if (own != NULL) {
        free_large(arena, own);
    }
    return grown;
}

Arena *arena_child(Arena *parent) {
    Arena *child = ARENA_NEW(parent, Arena);
    child->escape = parent->escape;
    child->sibling = parent->children;
    parent->children = child;
    return child;
}

static void free_all_but_one_block(Arena *arena) {
    for (Arena *child = arena->children; child != NULL; child = child->sibling) {
        arena_free(child);
    }
    arena->children = NULL;
    free_blocks(arena->large);
    arena->large = NULL;
    if (arena->blocks != NULL) {
        free_blocks(arena->blocks->next);
        arena->blocks->next = NULL;
    }
}

void arena_reset(Arena *arena) {
    if (arena->children != NULL || arena->large != NULL ||
        (arena->blocks != NULL && arena->blocks->next != NULL)) {
        free_all_but_one_block(arena);
    }
    if (arena->blocks != NULL) {
        use_block(arena, arena->blocks);
    }
}

void arena_free(Arena *arena) {
    free_all_but_one_block(arena);
    free_blocks(arena->blocks);
    *arena = (Arena){.sibling = arena->sibling, .escape = arena->escape};
}
