// Each extent becomes a chunk, each statement with bytes a line, and each named symbol that has a
// number for its value a symbol.
#include "link/emit/executable.h"

#include <string.h>

#include "common/board/image_layout.h"
#include "link/emit/annotations.h"
#include "link/emit/checksum.h"
#include "link/emit/prom.h"
#include "link/model/memory_map.h"
#include "link/model/piece.h"
#include "link/resolve/eval.h"
#include "link/resolve/home.h"

// The firmware's chunks point into its memory, so two that touch can be one.
static bool continues(const Chunk *last, const Chunk *next) {
    return next->kind != CHUNK_TEST && last->kind == next->kind && last->is_fill == next->is_fill &&
           last->is_base == next->is_base && last->offset + last->size == next->offset &&
           text_equal(last->name, next->name) && last->address + last->size == next->address &&
           last->load + last->size == next->load;
}

static Text chunk_name(const Extent *extent) {
    static const char *const names[] = {[EXTENT_VECTOR] = "vectors",
                                        [EXTENT_CALT_ENTRY] = "calt",
                                        [EXTENT_CHECKSUM] = "checksum",
                                        [EXTENT_FILL] = "fill",
                                        [EXTENT_BASE] = "base"};
    return extent->kind == EXTENT_PIECE ? extent->piece->section->name
                                        : text_of(names[extent->kind]);
}

static void add_chunk(Linker *linker, const Extent *extent, Executable *executable) {
    Chunk chunk = {.name = chunk_name(extent),
                   .kind = CHUNK_RESERVED,
                   .address = extent->address,
                   .load = extent->load,
                   .size = extent->size,
                   .offset = image_layout_offset(&linker->script, extent->load),
                   .is_base = extent->kind == EXTENT_BASE,
                   .is_fill = extent->kind == EXTENT_FILL};
    if (extent_role(extent) == ROLE_TEST) {
        if (extent->bytes == NULL) {
            return;
        }
        chunk.kind = CHUNK_TEST;
        chunk.bytes = extent->bytes;
    } else if (extent->bytes != NULL) {
        chunk.kind = CHUNK_CODE;
        chunk.bytes = linker->memory->bytes + linker_index(linker, extent->load);
    }
    if (executable->chunks.count > 0 && continues(VEC_LAST(&executable->chunks), &chunk)) {
        VEC_LAST(&executable->chunks)->size += chunk.size;
    } else {
        VEC_PUSH(linker->arena, &executable->chunks, chunk);
    }
}

static void add_symbols(Linker *linker, Unit *unit, Executable *executable) {
    for (uint32_t i = 0; i < unit->module->symbols.count; i++) {
        const Symbol *symbol = &unit->module->symbols.items[i];
        if (symbol->name.length == 0 || symbol->kind == SYMBOL_EXTERNAL) {
            continue;
        }
        Value value = eval_symbol(linker, unit, i);
        if (value.kind != VALUE_NUMBER) {
            continue;
        }
        ExecutableSymbol entry = {symbol->name, value.number, symbol->kind == SYMBOL_LABEL,
                                  symbol->is_public, .in_test = unit->role == ROLE_TEST};
        if (entry.is_label) {
            entry.bank = unit->pieces[symbol->location.section].bank;
            entry.in_test = unit->pieces[symbol->location.section].role == ROLE_TEST;
        } else if (linker_has_banks(linker)) {
            entry.bank = far_bank(home_far(linker, home_of_symbol(linker, unit, i), value.number));
        }
        VEC_PUSH(linker->arena, &executable->symbols, entry);
    }
}

// They come first, so that a label of the program wins at the same address. One whose name the
// program has taken for its own is left out.
static void add_given_symbols(Linker *linker, Executable *executable) {
    uint32_t own_count = executable->symbols.count;
    const ExecutableSymbol *own = executable->symbols.items;
    Map taken = {.arena = linker->arena};
    for (uint32_t i = 0; i < own_count; i++) {
        map_enter(&taken, own[i].name)->value = linker;
    }
    executable->symbols.items = NULL;
    executable->symbols.count = executable->symbols.capacity = 0;
    for (uint32_t i = 0; i < linker->given_symbols->by_address.count; i++) {
        const ImageSymbol *given = linker->given_symbols->by_address.items[i];
        if (map_get(&taken, given->name) == NULL) {
            VEC_PUSH(linker->arena, &executable->symbols,
                     (ExecutableSymbol){given->name, given->address, .is_label = true,
                                        .bank = given->bank});
        }
    }
    for (uint32_t i = 0; i < own_count; i++) {
        VEC_PUSH(linker->arena, &executable->symbols, own[i]);
    }
}

static void add_builtins(Linker *linker, Executable *executable) {
    for (LinkerSymbol symbol = 0; symbol < LINKER_SYMBOL_COUNT; symbol++) {
        Value value = linker->uses_builtin[symbol] ? eval_builtin(linker, symbol)
                                                   : (Value){.kind = VALUE_UNKNOWN};
        if (value.kind == VALUE_NUMBER) {
            VEC_PUSH(linker->arena, &executable->symbols,
                     (ExecutableSymbol){text_of(module_linker_symbol_name(symbol)), value.number,
                                        .is_public = true});
        }
    }
}

// ---- Lines

typedef struct FileName {
    const char *name;
    uint32_t index;
    struct FileName *next; // whose name differs only in case, which the map ignores
} FileName;

typedef struct {
    Linker *linker;
    Executable *executable;
    Map files;
    const FileName *last;
} LineTableWriter;

static uint32_t file_index(LineTableWriter *writer, const char *name) {
    if (writer->last != NULL && writer->last->name == name) {
        return writer->last->index;
    }
    MapEntry *entry = map_enter(&writer->files, text_of(name));
    FileName *file = entry->value;
    while (file != NULL && strcmp(file->name, name) != 0) {
        file = file->next;
    }
    if (file == NULL) {
        file = ARENA_NEW(writer->linker->arena, FileName);
        *file = (FileName){name, writer->executable->files.count, entry->value};
        entry->value = file;
        VEC_PUSH(writer->linker->arena, &writer->executable->files, name);
    }
    file->name = name;
    writer->last = file;
    return file->index;
}

static void add_lines(LineTableWriter *writer, const Batch *batch) {
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        const Piece *piece = batch->pieces.items[i];
        const Source *source = &piece->unit->module->source;
        // The stubs have no file that a debugger or a report of coverage could show.
        for (StatementCursor cursor = {.piece = piece};
             !piece->unit->is_made && piece_next(&cursor);) {
            if (cursor.statement->kind == STATEMENT_RESERVE || cursor.size == 0 ||
                piece_is_replaced(piece, cursor.offset)) {
                continue;
            }
            Place place =
                source_line_place(source, source_outer_line(source, cursor.statement->line));
            FarAddress address = piece_far(piece) + cursor.offset;
            LineEntry line = {.address = address,
                              .last = address + cursor.size - 1,
                              .file = file_index(writer, place.file),
                              .number = place.line,
                              .is_code = cursor.statement->kind == STATEMENT_CODE,
                              .in_test = piece->role == ROLE_TEST};
            VEC_PUSH(writer->linker->arena, &writer->executable->lines, line);
        }
    }
}

static int compare_lines(const void *a, const void *b) {
    return COMPARE(((const LineEntry *)a)->address, ((const LineEntry *)b)->address);
}

void executable_fill(Linker *linker, Executable *executable) {
    executable->part = linker->part;
    executable->has_entry = linker->has_entry;
    executable->entry = linker->entry;
    executable->stack_top = (uint16_t)memory_stack_area(linker).end;
    executable->hertz = linker->hertz;
    executable->work_page = linker->work_page;
    for (uint32_t i = 0; i < linker->output.extents.count; i++) {
        add_chunk(linker, &linker->output.extents.items[i], executable);
    }
    for (uint32_t i = 0; i < linker->units.count; i++) {
        if (linker->units.items[i].role != ROLE_UNUSED) {
            add_symbols(linker, &linker->units.items[i], executable);
        }
    }
    add_builtins(linker, executable);
    if (linker->given_symbols->by_address.count > 0) {
        add_given_symbols(linker, executable);
    }
    LineTableWriter writer = {linker, executable, {.arena = linker->arena}, NULL};
    add_lines(&writer, &linker->firmware);
    add_lines(&writer, &linker->tests);
    VEC_SORT(linker->arena, &executable->lines, compare_lines);
    for (uint32_t i = 0; i < linker->script.areas.count; i++) {
        const Area *area = &linker->script.areas.items[i];
        if (!area->is_default && !area_has_banks(area) &&
            (area->kind == AREA_ROM || area->kind == AREA_RAM)) {
            Ranges *named = area->kind == AREA_ROM ? &executable->rom : &executable->ram;
            VEC_PUSH(linker->arena, named, area->range);
        }
    }
    executable->filled = prom_filled_range(linker->settings, linker->image);
    executable->fill = checksum_fill_byte(linker->settings);
    // Last, since the value of a symbol may have made an analysis assume one more fact.
    annotations_export(linker, executable);
}
