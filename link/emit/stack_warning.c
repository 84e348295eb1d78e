// Every link is checked, so a search for the bytes of LXI SP,STACK_TOP comes first. It spares most
// programs the analysis.
#include "link/emit/stack_warning.h"

#include <string.h>

#include "link/model/labels.h"
#include "link/model/memory_map.h"
#include "link/model/snapshot.h"

static bool holds_bytes(const Extent *extent, const IsaEncoding *wanted) {
    const uint8_t *end = extent->bytes + extent->size;
    for (const uint8_t *at = extent->bytes;
         (at = memchr(at, wanted->bytes[0], (size_t)(end - at))) != NULL; at++) {
        if (end - at >= wanted->size && memcmp(at, wanted->bytes, wanted->size) == 0) {
            return true;
        }
    }
    return false;
}

static bool may_load_top(const Linker *linker, uint16_t top) {
    IsaEncoding load;
    isa_encode(linker->part, MN_LXI, (IsaOperand[]){{.name = REG_SP}, {.is_value = true}}, 2,
               &load);
    field_put(FIELD_WORD, top, 0, load.bytes + load.slots[1].offset);
    for (uint32_t i = 0; i < linker->output.extents.count; i++) {
        if (linker->output.extents.items[i].bytes != NULL &&
            holds_bytes(&linker->output.extents.items[i], &load)) {
            return true;
        }
    }
    return false;
}

void stack_warning_check(Linker *linker) {
    Range ram = memory_stack_area(linker);
    uint32_t free = memory_stack_free(linker);
    // A program that fills RAM to the top and does not name STACK_TOP has reserved its own stack.
    bool has_own = free == 0 && !linker->uses_builtin[LINKER_STACK_TOP];
    if (range_size(ram) == 0 || has_own || !may_load_top(linker, (uint16_t)ram.end)) {
        return;
    }
    const StackBound *bound = &snapshot_stack(linker)->bound;
    if (bound->obstacle.kind == OBSTACLE_NONE && bound->top_loaded_at != NO_INDEX &&
        bound->needed > free) {
        diag_warning_as(linker->diag, WARNING_STACK, !bound->is_plain,
                        labels_place(linker, bound->top_loaded_at),
                        "the stack can get %u bytes deep, but STACK_FREE is only %u", bound->needed,
                        free);
        diag_note(linker->diag, "--map shows the deepest chain of calls");
    }
}
