// The blocks that were left out are grouped by where they had to go. The message of a group stands
// at its largest block, and its notes name the next few.
#include "link/layout/no_room.h"

#include <inttypes.h>

#include "link/layout/blocks.h"
#include "link/model/gaps.h"
#include "link/model/memory_map.h"
#include "link/model/piece.h"

enum { MOST_NAMED = 5 };

typedef struct {
    const Block *block;
    bool is_copy;
    bool is_reported;
    uint64_t size;
} Misfit;

static uint64_t size_of(const Block *block) {
    uint64_t size = 0;
    for (uint32_t i = 0; i < block->pieces.count; i++) {
        size += block->pieces.items[i]->size;
    }
    return size;
}

static bool find_misfit(const Block *block, Misfit *misfit) {
    *misfit = (Misfit){.block = block, .is_copy = block->is_placed, .size = size_of(block)};
    return !block->is_placed || (block->has_copy && !block->is_loaded);
}

uint64_t shortage_bytes(const Batch *batch) {
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < batch->blocks.count; i++) {
        Misfit misfit;
        bytes += find_misfit(&batch->blocks.items[i], &misfit) ? misfit.size : 0;
    }
    return bytes;
}

static const Area *area_of(const Misfit *misfit) {
    return misfit->is_copy ? misfit->block->load_area : misfit->block->area;
}

static unsigned window_flag(const Misfit *misfit) {
    return misfit->is_copy ? 0 : misfit->block->flags & (SECTION_CALF | SECTION_WORK);
}

static bool is_alike(const Misfit *a, const Misfit *b) {
    return area_of(a) == area_of(b) && window_flag(a) == window_flag(b) &&
           a->block->is_data == b->block->is_data;
}

static Room room_for(const Linker *linker, const Misfit *misfit) {
    uint32_t page = (uint32_t)linker->work_page * PAGE_BYTES;
    Range window = window_flag(misfit) & SECTION_WORK   ? (Range){page, page + PAGE_BYTES}
                   : window_flag(misfit) & SECTION_CALF ? CALF_AREA
                                                        : EVERYWHERE;
    Room room = {0};
    for (uint32_t i = 0; i < linker->script.areas.count; i++) {
        const Area *area = &linker->script.areas.items[i];
        if (blocks_may_lie_in(misfit->block, misfit->is_copy, area)) {
            gaps_measure(&linker->gaps, range_common(area->range, window), &room);
        }
    }
    return room;
}

static const char *destination(const Linker *linker, const Misfit *misfit) {
    bool is_test = misfit->block->pieces.items[0]->role == ROLE_TEST;
    const char *area = area_of(misfit) != NULL  ? memory_area_title(linker->arena, area_of(misfit))
                       : misfit->block->is_data ? "RAM"
                       : is_test                ? "the memory that the firmware leaves free"
                                                : "ROM";
    if (window_flag(misfit) & SECTION_WORK) {
        return text_format(linker->arena, "page %s of %s, which all WORK segments share",
                           number_hex(linker->work_page, 2).chars, area);
    }
    return window_flag(misfit) & SECTION_CALF
               ? text_format(linker->arena, "the CALF area, 0800H-0FFFH, of %s", area)
               : area;
}

// Reports a block for which no amount of room would do.
static bool report_impossible(const Linker *linker, const Block *block) {
    for (uint32_t i = 0; i < block->pieces.count; i++) {
        const Piece *piece = block->pieces.items[i];
        if ((piece->section->flags & SECTION_INPAGE) && piece->size > PAGE_BYTES) {
            diag_error(linker->diag, piece_place(piece),
                       "%s has %u bytes, but INPAGE keeps it within a page of %d",
                       piece_title(linker->arena, piece), piece->size, PAGE_BYTES);
            diag_note(linker->diag, "split it, or use ALIGN 256 in place of INPAGE");
            return true;
        }
    }
    return false;
}

static void note_remedies(const Linker *linker, const Misfit *misfit, bool bytes_suffice) {
    const Piece *piece = misfit->block->pieces.items[0];
    bool is_data = misfit->block->is_data;
    Buffer list = {.arena = linker->arena};
    if (bytes_suffice) {
        buffer_string(&list, misfit->block->is_rigid ? "a looser ALIGN or no INPAGE; " : "");
        buffer_string(&list, "smaller segments; ");
    }
    if (window_flag(misfit) != 0) {
        buffer_format(&list, "fewer segments with %s; ", is_data ? "WORK" : "CALF");
    }
    if (!linker->settings->gc_sections) {
        buffer_string(&list, "--gc-sections, to drop unused segments; ");
    }
    if (!is_data && piece->role == ROLE_FIRMWARE && window_flag(misfit) == 0) {
        buffer_string(&list, linker->settings->pack ? "" : "--pack, to use free vectors; ");
        buffer_string(&list, linker->has_calls || !part_core(linker->part)->has_relative_jumps
                                 ? ""
                                 : "GCALL and J, which can be shorter than CALL and JMP; ");
    }
    buffer_string(&list, area_of(misfit) != NULL    ? "a larger area in the script"
                         : is_data                  ? "--ram, if the board has more"
                         : piece->role == ROLE_TEST ? "no ELF output, which alone holds tests"
                                                    : "--rom, if the board has more");
    diag_note(linker->diag, "what could help: %s", buffer_terminate(&list));
}

static void report_first(const Linker *linker, const Misfit *misfit, Room room) {
    const Piece *piece = misfit->block->pieces.items[0];
    if (misfit->size == 0) {
        diag_error(linker->diag, piece_place(piece),
                   "%s does not fit in %s: it is empty, but no address there suits it",
                   piece_title(linker->arena, piece), destination(linker, misfit));
        return;
    }
    const char *gap = range_size(room.largest) == 0
                          ? "no byte is free there"
                          : text_format(linker->arena, "the largest free gap has %u, at %s",
                                        range_size(room.largest), ADDRESS_ARG(room.largest.start));
    diag_error(linker->diag, piece_place(piece),
               "%s%s does not fit in %s: it has %" PRIu64 " byte%s, and %s",
               misfit->is_copy ? "the copy of " : "", piece_title(linker->arena, piece),
               destination(linker, misfit), misfit->size, misfit->size == 1 ? "" : "s", gap);
}

static void note_window_total(const Linker *linker, const Misfit *misfit) {
    const Batch *batch =
        misfit->block->pieces.items[0]->role == ROLE_TEST ? &linker->tests : &linker->firmware;
    uint64_t bytes = 0;
    for (const Block *block = batch->blocks.items;
         block < batch->blocks.items + batch->blocks.count; block++) {
        bytes += block->flags & window_flag(misfit) ? size_of(block) : 0;
    }
    bool is_work = misfit->block->is_data;
    diag_note(linker->diag, "the %s segments have %" PRIu64 " bytes in all, and their %s has %u",
              is_work ? "WORK" : "CALF", bytes, is_work ? "page" : "area",
              is_work ? PAGE_BYTES : range_size(CALF_AREA));
}

static void note_totals(const Linker *linker, const Misfit *first, uint64_t bytes, Room room) {
    if (window_flag(first) != 0) {
        note_window_total(linker, first);
    }
    if (bytes > room.total) {
        diag_note(linker->diag,
                  "the program is %" PRIu64 " byte%s too large: %" PRIu64 " left out, %u free",
                  bytes - room.total, bytes - room.total == 1 ? "" : "s", bytes, room.total);
    } else {
        diag_note(linker->diag, "%u bytes are free in all, but in no gap that suits", room.total);
    }
    note_remedies(linker, first, bytes <= room.total);
}

static void report_group(const Linker *linker, Misfit *first, const Misfit *end) {
    const Piece *piece = first->block->pieces.items[0];
    Room room = room_for(linker, first);
    bool lacks_ram = first->block->is_data && range_size(memory_stack_area(linker)) == 0;
    if (lacks_ram) {
        memory_report_no_ram(linker, piece_place(piece), piece_title(linker->arena, piece));
    } else {
        report_first(linker, first, room);
    }
    uint64_t bytes = 0;
    uint32_t count = 0;
    for (Misfit *misfit = first; misfit < end; misfit++) {
        if (misfit->is_reported || !is_alike(first, misfit)) {
            continue;
        }
        misfit->is_reported = true;
        bytes += misfit->size;
        piece = misfit->block->pieces.items[0];
        if (count++ > 0 && count <= MOST_NAMED && !lacks_ram) {
            diag_note(linker->diag, "nor does %s of '%s', with %" PRIu64,
                      piece_title(linker->arena, piece), piece->unit->module->path, misfit->size);
        }
    }
    if (!lacks_ram) {
        note_totals(linker, first, bytes, room);
    }
}

static int compare_misfits(const void *a, const void *b) {
    return COMPARE(((const Misfit *)b)->size, ((const Misfit *)a)->size);
}

void shortage_report(Linker *linker, const Batch *batch) {
    VEC(Misfit) misfits = {0};
    for (uint32_t i = 0; i < batch->blocks.count; i++) {
        Misfit misfit;
        if (find_misfit(&batch->blocks.items[i], &misfit) &&
            !report_impossible(linker, misfit.block)) {
            VEC_PUSH(linker->scratch, &misfits, misfit);
        }
    }
    VEC_SORT(linker->scratch, &misfits, compare_misfits);
    for (uint32_t i = 0; i < misfits.count; i++) {
        if (!misfits.items[i].is_reported) {
            report_group(linker, &misfits.items[i], misfits.items + misfits.count);
        }
    }
    arena_reset(linker->scratch);
}
