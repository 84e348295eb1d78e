// One function for each part of the map. A part with nothing to show is left out. Columns of
// numbers come first and names last, so that a long name disturbs nothing.
#include "link/report/map.h"

#include <inttypes.h>

#include "link/model/memory_map.h"
#include "link/model/snapshot.h"
#include "link/report/map_bounds.h"
#include "link/report/map_writer.h"
#include "link/report/memory_use.h"
#include "link/resolve/eval.h"

// ---- Memory

// "0100-01FF" or "5:4000-40FF"
static const char *span_of(const MapWriter *writer, Range far) {
    return text_format(writer->linker->arena, "%s-%04X", map_address(writer, far.start),
                       far.end - 1 - far_of(far_bank(far.start), 0));
}

static void add_gap(MapWriter *writer, Range gap, const char *remark) {
    if (range_size(gap) > 0) {
        map_row(writer, "    %s  " CELL "%5u free%s", span_of(writer, gap), range_size(gap),
                remark);
    }
}

static void add_use(MapWriter *writer, const MemoryUse *use) {
    const Linker *linker = writer->linker;
    Bank bank = far_bank(use->range.start);
    bool all_usable = memory_low_area_is_open(linker) || use->area->kind == AREA_RAM;
    Range low = all_usable ? (Range){0, 0} : memory_low_area(linker->part);
    uint32_t size = range_size(use->range);
    map_row(writer, "  %s  " CELL "%s: %u of %u bytes used (%u%%), %u free",
            span_of(writer, use->range), memory_use_title(linker->arena, use), use->used, size,
            use->used * 100 / size, size - use->used);
    for (uint32_t i = 0; i < use->gaps.count; i++) {
        Range gap = use->gaps.items[i];
        add_gap(writer, range_common(gap, far_range(bank, low)), " with --pack");
        add_gap(writer, range_common(gap, far_range(bank, (Range){low.end, ADDRESS_SPACE})), "");
    }
}

static void add_areas(MapWriter *writer) {
    const Script *script = &writer->linker->script;
    MemoryUses uses = memory_use_measure(writer->linker);
    writer->heading = "Memory areas and their gaps";
    for (uint32_t i = 0, next = 0; i < script->areas.count; i++) {
        const Area *area = &script->areas.items[i];
        for (; next < uses.count && uses.items[next].area == area; next++) {
            add_use(writer, &uses.items[next]);
        }
        if (area->kind == AREA_DEVICE || area->kind == AREA_MIRROR) {
            map_row(writer, "  %s  " CELL "%s", span_of(writer, area->range),
                    script_area_title(writer->linker->arena, area));
        }
    }
    writer->heading = "Places in the image";
    for (uint32_t i = 0; i < script->spans.count; i++) {
        const ImageSpan *span = &script->spans.items[i];
        map_row(writer, "  %06X-%06X  " CELL "%-11s  " CELL "%.*s", span->offset,
                span->offset + range_size(span->memory) - 1, span_of(writer, span->memory),
                TEXT_ARG(script->areas.items[span->area].name));
    }
}

// ---- Segments

static const char *describe(const Linker *linker, const Piece *piece) {
    static const char *const kinds[] = {[SECTION_ABSOLUTE] = "ASEG",
                                        [SECTION_CODE] = "CSEG",
                                        [SECTION_DATA] = "DSEG",
                                        [SECTION_TEST] = "TEST"};
    static const struct {
        SectionFlag flag;
        const char *name;
    } attributes[] = {{SECTION_AT, "AT"},
                      {SECTION_INPAGE, "INPAGE"},
                      {SECTION_CALF, "CALF"},
                      {SECTION_WORK, "WORK"},
                      {SECTION_KEEP, "KEEP"}};
    const Section *section = piece->section;
    Buffer text = {.arena = linker->arena};
    buffer_format(&text, "%s  " CELL "%-16.*s  " CELL "%s", kinds[section->kind],
                  TEXT_ARG(section->name), piece->unit->module->path);
    for (size_t i = 0; i < COUNT_OF(attributes) && section->kind != SECTION_ABSOLUTE; i++) {
        if (section->flags & attributes[i].flag) {
            buffer_format(&text, "  %s", attributes[i].name);
        }
    }
    if (piece->section->alignment > 1 && !piece_is_fixed(piece)) {
        buffer_format(&text, "  ALIGN %u", piece->section->alignment);
    }
    if (piece_is_placed(piece) && piece_far_load(piece) != piece_far(piece)) {
        buffer_format(&text, "  loaded at %s", FAR_DIGITS(piece_far_load(piece)));
    }
    return buffer_terminate(&text);
}

static int compare_pieces(const void *a, const void *b) {
    return COMPARE(piece_far(*(Piece *const *)a), piece_far(*(Piece *const *)b));
}

static void add_pieces(MapWriter *writer, const Batch *batch, const char *heading) {
    Linker *linker = writer->linker;
    Pieces sorted = {0};
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        if (piece_is_placed(batch->pieces.items[i]) && batch->pieces.items[i]->size > 0) {
            VEC_PUSH(linker->arena, &sorted, batch->pieces.items[i]);
        }
    }
    VEC_SORT(linker->arena, &sorted, compare_pieces);
    writer->heading = heading;
    for (uint32_t i = 0; i < sorted.count; i++) {
        const Piece *piece = sorted.items[i];
        map_row(writer, "  %s  " CELL "%5u  " CELL "%s",
                span_of(writer, (Range){piece_far(piece), piece_far(piece) + piece->size}),
                piece->size, describe(linker, piece));
    }
}

static void add_left_out(MapWriter *writer) {
    const Batch *batch = &writer->linker->firmware;
    writer->heading = "Segments that have no room";
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        const Piece *piece = batch->pieces.items[i];
        if (!piece_is_placed(piece) ||
            (piece->block != NULL && piece->block->has_copy && !piece->block->is_copy_placed)) {
            map_row(writer, "  %5u  " CELL "%s", piece->size, describe(writer->linker, piece));
        }
    }
}

static void add_dropped(MapWriter *writer) {
    const Linker *linker = writer->linker;
    writer->heading = "Dropped segments, with each J and GCALL counted as one byte";
    for (const Unit *unit = linker->units.items; unit < linker->units.items + linker->units.count;
         unit++) {
        for (uint32_t i = 0; unit->role == ROLE_FIRMWARE && i < unit->module->sections.count; i++) {
            const Piece *piece = &unit->pieces[i];
            if (piece->role != ROLE_FIRMWARE && piece->section->kind != SECTION_TEST) {
                map_row(writer, "  %5u  " CELL "%s", piece->section->size, describe(linker, piece));
            }
        }
    }
}

static void add_members(MapWriter *writer) {
    const Linker *linker = writer->linker;
    writer->heading = "Library members";
    for (uint32_t i = 0; i < linker->units.count; i++) {
        const Unit *unit = &linker->units.items[i];
        if (unit->is_member && unit->role != ROLE_UNUSED) {
            map_row(writer, "  %s%s", unit->module->path,
                    unit->role == ROLE_TEST ? ", for tests only" : "");
        }
    }
}

static void add_unused_patterns(MapWriter *writer) {
    const Linker *linker = writer->linker;
    bool *is_used = ARENA_ARRAY(linker->arena, bool, linker->script.placings.count);
    for (uint32_t i = 0; i < linker->segments.entries.count; i++) {
        const Segment *segment = linker->segments.entries.items[i].value;
        const Placing *placing = script_placing(&linker->script, segment->name);
        if (placing != NULL) {
            is_used[placing - linker->script.placings.items] = true;
        }
    }
    writer->heading = "Patterns of the script that place no segment";
    for (uint32_t i = 0; i < linker->script.placings.count; i++) {
        const Placing *placing = &linker->script.placings.items[i];
        if (!is_used[i]) {
            map_row(writer, "  %s:%u: %.*s", placing->place.file, placing->place.line,
                    TEXT_ARG(placing->pattern));
        }
    }
}

// ---- Bytes

static void add_checksums(MapWriter *writer) {
    const Script *script = &writer->linker->script;
    writer->heading = "Checksums";
    for (uint32_t i = 0; i < script->checksums.count; i++) {
        const Checksum *sum = &script->checksums.items[i];
        bool is_byte = sum->kind == CHECKSUM_SUM8;
        map_row(writer, "  %s  " CELL "%-5s of %s is %0*X", FAR_DIGITS(sum->at.start),
                script_checksum_name(sum->kind), span_of(writer, sum->range), is_byte ? 2 : 4,
                (unsigned)field_get(is_byte ? FIELD_BYTE : FIELD_WORD, sum->bytes, 0));
    }
}

static bool is_changed(const Linker *linker, FarAddress address) {
    uint32_t index = linker_index(linker, address);
    const Image *base = linker->base.memory;
    return linker->memory->written[index] &&
           (!base->written[index] || base->bytes[index] != linker->memory->bytes[index]);
}

static uint32_t add_changes_in(MapWriter *writer, Range part) {
    const Linker *linker = writer->linker;
    uint32_t total = 0;
    for (FarAddress start = part.start, end = 0; start < part.end; start = end + 1) {
        for (end = start; end < part.end && is_changed(linker, end);) {
            end++;
        }
        if (end > start) {
            map_row(writer, "  %s  " CELL "%5u  " CELL "%s", span_of(writer, (Range){start, end}),
                    end - start, map_label_at(writer, start));
        }
        total += end - start;
    }
    return total;
}

static void add_changes(MapWriter *writer) {
    Ranges parts = memory_everywhere(writer->linker);
    uint32_t total = 0;
    writer->heading = "Changes to the base";
    for (uint32_t i = 0; i < parts.count; i++) {
        total += add_changes_in(writer, parts.items[i]);
    }
    map_row(writer, "  %u byte%s in all", total, total == 1 ? "" : "s");
}

// ---- The symbols

static void add_labels(MapWriter *writer) {
    const Labels *labels = writer->labels;
    writer->heading = "Symbols by address";
    for (uint32_t i = 0; i < labels->count; i++) {
        const Label *label = &labels->items[i];
        if (label->piece->role == ROLE_FIRMWARE) {
            map_row(writer, "  %s  " CELL "%-6s  " CELL "%-24.*s  " CELL "%s",
                    map_address(writer, label->address), label->symbol->is_public ? "public" : "",
                    TEXT_ARG(label->symbol->name), label->piece->unit->module->path);
        }
    }
}

static void add_constants(MapWriter *writer) {
    Linker *linker = writer->linker;
    writer->heading = "Public constants";
    for (Unit *unit = linker->units.items; unit < linker->units.items + linker->units.count;
         unit++) {
        for (uint32_t i = 0; unit->role == ROLE_FIRMWARE && i < unit->module->symbols.count; i++) {
            const Symbol *symbol = &unit->module->symbols.items[i];
            Value value = symbol->is_public && symbol->kind != SYMBOL_LABEL
                              ? eval_symbol(linker, unit, i)
                              : (Value){.kind = VALUE_UNKNOWN};
            if (value.kind == VALUE_NUMBER) {
                map_row(writer, "  %6s  " CELL "%-24.*s  " CELL "%s", ADDRESS_ARG(value.number),
                        TEXT_ARG(symbol->name), unit->module->path);
            }
        }
    }
}

Text map_of_program(Linker *linker, bool is_html) {
    MapWriter writer = {linker, labels_collect(linker), is_html, .out = {.arena = linker->arena}};
    if (is_html) {
        map_start_page(&writer);
    } else {
        map_row(&writer, "Link map for the %s. Addresses are in hex, and sizes in decimal.",
                linker->part->name);
    }
    add_areas(&writer);
    add_pieces(&writer, &linker->firmware, "Segments");
    add_left_out(&writer);
    add_dropped(&writer);
    add_members(&writer);
    add_unused_patterns(&writer);
    add_pieces(&writer, &linker->tests, "Tests, and what only they use: in the ELF file alone");
    if (linker->memory != NULL) {
        map_add_calls(&writer);
        add_checksums(&writer);
    }
    if (linker->memory != NULL && linker->base.memory != NULL) {
        add_changes(&writer);
    }
    if (linker->stage == STAGE_WRITTEN) {
        map_add_budgets(&writer);
        map_add_stack(&writer);
    }
    add_labels(&writer);
    add_constants(&writer);
    if (is_html) {
        map_end_page(&writer);
    }
    return buffer_text(&writer.out);
}
