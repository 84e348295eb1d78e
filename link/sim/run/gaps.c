// A gap is 0FFH in ROM, or what --fill made it, and 0 in RAM. On a part without ROM, often nothing
// says which addresses are which. A gap there counts as ROM if it must share a PROM with the bytes
// round it: if it is shorter than the smallest, or if DS or ALIGN left it in the middle of code.
#include "link/sim/run/gaps.h"

#include <string.h>

enum { SMALLEST_PROM = 2048 };

typedef struct {
    Program *program;
    bool is_settled[ADDRESS_SPACE]; // a file has written it, or it is known to be RAM
} Filler;

static void settle(Filler *filler, Range range, bool is_settled) {
    for (uint32_t address = range.start; address < range.end; address++) {
        filler->is_settled[address] = is_settled || filler->program->image->written[address];
    }
}

static void settle_all(Filler *filler, const Ranges *areas, bool is_settled) {
    for (uint32_t i = 0; i < areas->count; i++) {
        settle(filler, areas->items[i], is_settled);
    }
}

// A gap that is filled with NOPs is meant to be run through, and so is none.
static void burn(Filler *filler, Range range, uint8_t byte) {
    for (uint32_t address = range.start; address < range.end; address++) {
        if (!filler->is_settled[address]) {
            filler->program->image->bytes[address] = byte;
            filler->program->is_gap[address] = byte != OPCODE_NOP;
        }
    }
}

static void erase_short_gaps(Filler *filler) {
    const Program *program = filler->program;
    Range run = image_next_run(program->image, 0);
    for (Range next; range_size(next = image_next_run(program->image, run.end)) > 0; run = next) {
        if (next.start - run.end < SMALLEST_PROM) {
            burn(filler, (Range){run.end, next.start}, IMAGE_ERASED);
        }
    }
}

static bool lies_between_bytes(const Image *image, Range range) {
    return range.start > 0 && range.end < ADDRESS_SPACE && image->written[range.start - 1] &&
           image->written[range.end];
}

static void fill_as_linked(Filler *filler, const Executable *executable) {
    const Program *program = filler->program;
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        const Chunk *chunk = &executable->chunks.items[i];
        Range range = {chunk->load, chunk->load + chunk->size};
        if (chunk->kind == CHUNK_RESERVED && lies_between_bytes(program->image, range)) {
            burn(filler, range, IMAGE_ERASED);
        } else if (chunk->is_fill) {
            memset(program->is_gap + range.start, executable->fill != OPCODE_NOP, chunk->size);
        }
    }
    burn(filler, executable->filled, executable->fill);
}

void memory_fill_gaps(Program *program) {
    bool *is_gap = program->is_gap = arena_take(program->arena, ADDRESS_SPACE * sizeof(bool));
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        is_gap[address] = !program->image->written[address];
    }
    Filler *filler = arena_take(program->arena, sizeof *filler);
    filler->program = program;
    memcpy(filler->is_settled, program->image->written, sizeof filler->is_settled);
    // ROM wins over RAM, as it does for a write.
    settle(filler, program->part->ram, true);
    settle_all(filler, &program->ram, true);
    settle(filler, program->part->rom, false);
    settle_all(filler, &program->rom, false);

    burn(filler, program->part->rom, IMAGE_ERASED);
    for (uint32_t i = 0; i < program->rom.count; i++) {
        burn(filler, program->rom.items[i], IMAGE_ERASED);
    }
    erase_short_gaps(filler);
    for (uint32_t i = 0; i < program->executables.count; i++) {
        fill_as_linked(filler, program->executables.items[i]);
    }
}
