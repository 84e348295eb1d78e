// The parts of the map about how control gets somewhere: vectors, calls, jumps and stubs.
#include <inttypes.h>

#include "link/model/calt_table.h"
#include "link/model/snapshot.h"
#include "link/report/map_writer.h"
#include "link/resolve/eval.h"
#include "link/resolve/home.h"

// The address that a callee has come to lie at, with its bank.
static FarAddress address_of(Linker *linker, const Callee *callee) {
    int64_t address = eval_address(linker, callee->anchor, callee->first) & ADDRESS_MAX;
    Reference first = callee->first;
    return first.unit != NULL ? home_far(linker, home_of(linker, first.unit, first.expr), address)
                              : (FarAddress)address;
}

static void add_vectors(MapWriter *writer) {
    Linker *linker = writer->linker;
    writer->heading = "Vectors";
    for (uint32_t i = 0; i < linker->handlers.count; i++) {
        const VectorHandler *handler = &linker->handlers.items[i];
        map_row(writer, "  %04X  " CELL "%-6s  " CELL "%s  " CELL "%s", handler->vector->address,
                handler->vector->name, map_address(writer, handler->target),
                map_label_at(writer, handler->target));
    }
}

static void add_table(MapWriter *writer) {
    static const char *const owners[] = {[ENTRY_TAKEN] = "source",
                                         [ENTRY_GIVEN] = "given",
                                         [ENTRY_SLOT] = "SLOT",
                                         [ENTRY_CALL] = "GCALL"};
    Linker *linker = writer->linker;
    writer->heading = "CALT table";
    for (uint32_t i = 0; i < MOST_ENTRIES; i++) {
        const CaltEntry *entry = &linker->table[i];
        if (entry->kind == ENTRY_FREE || entry->callee == NO_INDEX) {
            continue;
        }
        const Callee *callee = &linker->callees.items[entry->callee];
        FarAddress target = address_of(linker, callee);
        // What a dump has there need not be a table at all.
        if (entry->kind != ENTRY_GIVEN || callee->calls > 0) {
            map_row(writer, "  %04X  " CELL "%-6s  " CELL "%s  " CELL "%s",
                    calt_entry_range(i).start, owners[entry->kind], map_address(writer, target),
                    map_label_at(writer, target));
        }
    }
}

// The GCALLs of one callee.
typedef struct {
    FarAddress address;
    uint32_t by_size[LONGEST_FORM + 1];
    int64_t saved;
} CallCount;

static int compare_counts(const void *left, const void *right) {
    const CallCount *a = left;
    const CallCount *b = right;
    return a->saved != b->saved ? COMPARE(b->saved, a->saved) : COMPARE(a->address, b->address);
}

static CallCount *count_calls(Linker *linker) {
    CallCount *counts = ARENA_ARRAY(linker->arena, CallCount, linker->callees.count);
    for (uint32_t i = 0; i < linker->sites.count; i++) {
        const RelaxSite *site = &linker->sites.items[i];
        if (site->field == FIELD_CALL && site->callee != NO_INDEX) {
            counts[site->callee].by_size[site->size]++;
            counts[site->callee].saved += LONGEST_FORM - site->size;
        }
    }
    for (uint32_t i = 0; i < linker->callees.count; i++) {
        const Callee *callee = &linker->callees.items[i];
        counts[i].address = address_of(linker, callee);
        counts[i].saved -= callee->entry != 0 && !callee->owns_entry ? CALT_ENTRY_BYTES : 0;
    }
    vec_sort(linker->arena, counts, linker->callees.count, sizeof *counts, compare_counts);
    return counts;
}

static void add_calls(MapWriter *writer) {
    static const char *const forms[] = {[1] = "CALT", [2] = "CALF", [3] = "CALL"};
    Linker *linker = writer->linker;
    const CallCount *counts = count_calls(linker);
    int64_t saved = 0;
    writer->heading =
        "GCALL targets\n  addr  " CELL "form  " CELL "calls  " CELL "saved  " CELL "name";
    for (const CallCount *count = counts; count < counts + linker->callees.count; count++) {
        saved += count->saved;
        for (unsigned size = 1; size <= LONGEST_FORM; size++) {
            if (count->by_size[size] > 0) {
                map_row(writer, "  %s  " CELL "%s  " CELL "%5u  " CELL "%5" PRId64 "  " CELL "%s",
                        map_address(writer, count->address), forms[size], count->by_size[size],
                        size < LONGEST_FORM ? count->saved : 0,
                        map_label_at(writer, count->address));
            }
        }
    }
    if (linker->has_calls) {
        map_row(writer,
                "  %" PRId64 " bytes saved against plain calls, after the cost of the entries",
                saved);
    }
    if (linker->has_calls && linker->strategy.calls >= CALLS_UNMOVED) {
        map_row(writer, "  The program did not link with %s.",
                linker->strategy.calls == CALLS_PLAIN ? "shorter calls"
                                                      : "segments moved into the CALF area");
    }
}

static void add_jumps(MapWriter *writer) {
    const Linker *linker = writer->linker;
    uint32_t by_size[LONGEST_FORM + 1] = {0};
    for (uint32_t i = 0; i < linker->sites.count; i++) {
        const RelaxSite *site = &linker->sites.items[i];
        if (site->field == FIELD_JUMP && site->piece->role == ROLE_FIRMWARE) {
            by_size[site->size]++;
        }
    }
    writer->heading = "J, as far as the linker chose its form";
    if (by_size[1] + by_size[2] + by_size[3] > 0) {
        map_row(writer, "  %u JR, %u JRE, %u JMP: %u bytes saved against plain jumps", by_size[1],
                by_size[2], by_size[3], 2 * by_size[1] + by_size[2]);
    }
}

// What the stub adds to a call: the way to the routine, and the way back from it by either return.
static const char *cost_of(Linker *linker, const BankStub *stub, FarAddress routine) {
    if (linker->stage != STAGE_WRITTEN) {
        return "";
    }
    TimingAnalysis *timing = snapshot_timing(linker);
    FarAddress back = stub->piece->address + stub->call_offset + LONGEST_FORM;
    StateBounds there = timing_answer(timing, (TimeQuestion){stub->piece->address, routine, 0});
    StateBounds plain = timing_answer(timing, (TimeQuestion){back, TO_RETURN, 0});
    StateBounds longest = plain;
    if (part_core(linker->part)->has_skips) {
        longest = timing_answer(timing, (TimeQuestion){back, TO_RETURN, 1});
    }
    if (there.obstacle.kind != OBSTACLE_NONE || plain.obstacle.kind != OBSTACLE_NONE ||
        longest.obstacle.kind != OBSTACLE_NONE) {
        return "";
    }
    return text_format(linker->arena, "%" PRId64 "-%" PRId64, there.fewest + plain.fewest,
                       there.most + longest.most);
}

static void add_stubs(MapWriter *writer) {
    Linker *linker = writer->linker;
    uint32_t shared = 0;
    for (uint32_t i = 0; i < linker->firmware.pieces.count; i++) {
        const Piece *piece = linker->firmware.pieces.items[i];
        shared += piece->unit->is_made && module_has_bytes(piece->section) ? piece->size : 0;
    }
    writer->heading = "Stubs of GCALL into banks, with the states that each adds to a call\n"
                      "  addr  " CELL "bytes  " CELL "   states  " CELL "calls  " CELL "routine";
    for (uint32_t i = 0; i < linker->stubs.count; i++) {
        const BankStub *stub = &linker->stubs.items[i];
        if (stub->piece->role == ROLE_FIRMWARE) {
            Value value = eval_number(linker, stub->target);
            FarAddress routine = home_far(linker, stub->home, value.number);
            map_row(writer, "  %04X  " CELL "%5u  " CELL "%9s  " CELL "%5u  " CELL "%s  %s",
                    stub->piece->address, stub->piece->size, cost_of(linker, stub, routine),
                    stub->calls, map_address(writer, routine), map_label_at(writer, routine));
            shared -= stub->piece->size;
        }
    }
    if (shared > 0) {
        map_row(writer, "  They share %u more bytes.", shared);
    }
}

void map_add_calls(MapWriter *writer) {
    add_vectors(writer);
    add_table(writer);
    add_calls(writer);
    add_stubs(writer);
    add_jumps(writer);
}
