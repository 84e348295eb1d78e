// The labels are collected and sorted when they are first asked for.
#include "link/analysis/labels.h"

#include "link/model/piece.h"

// A label that ends one piece gives way to one that starts the next, and a public one comes first.
static int compare_labels(const void *left, const void *right) {
    const Label *a = left;
    const Label *b = right;
    int order = COMPARE(a->address, b->address);
    if (order == 0) {
        order = COMPARE(a->symbol->location.offset == a->piece->section->size,
                        b->symbol->location.offset == b->piece->section->size);
    }
    return order != 0 ? order : COMPARE(b->symbol->is_public, a->symbol->is_public);
}

static void add_labels(Linker *linker, const Unit *unit, Labels *labels) {
    for (uint32_t i = 0; i < unit->module->symbols.count; i++) {
        const Symbol *symbol = &unit->module->symbols.items[i];
        if (symbol->kind != SYMBOL_LABEL || symbol->name.length == 0) {
            continue;
        }
        const Piece *piece = &unit->pieces[symbol->location.section];
        if (piece_is_placed(piece)) {
            VEC_PUSH(linker->arena, &labels->by_address,
                     (Label){piece_address(piece, symbol->location.offset), symbol, piece});
        }
    }
}

const Labels *labels_all(Linker *linker) {
    if (linker->labels == NULL) {
        Labels *labels = ARENA_NEW(linker->arena, Labels);
        for (uint32_t i = 0; i < linker->units.count; i++) {
            if (linker->units.items[i].role != ROLE_UNUSED) {
                add_labels(linker, &linker->units.items[i], labels);
            }
        }
        VEC_SORT(linker->arena, &labels->by_address, compare_labels);
        linker->labels = labels;
    }
    return linker->labels;
}

const char *labels_name(Linker *linker, uint32_t address) {
    const Labels *labels = labels_all(linker);
    const Label *all = labels->by_address.items;
    BISECT(i, labels->by_address.count, all[i].address < address);
    bool found = i < labels->by_address.count && all[i].address == address;
    return found ? text_string(linker->arena, all[i].symbol->name) : "";
}

Place labels_place(const Linker *linker, uint32_t address) {
    for (uint32_t i = 0; i < linker->extents.count; i++) {
        const Extent *extent = &linker->extents.items[i];
        const Piece *piece = extent->piece;
        if (extent->bytes == NULL || address - extent->address >= extent->size) {
            continue;
        }
        if (piece == NULL) {
            return extent->place != NULL ? *extent->place : NOWHERE;
        }
        const Source *source = &piece->unit->module->source;
        uint32_t line = piece_line_at(piece, address - piece->address);
        return source_line_place(source, source_outer_line(source, line));
    }
    return NOWHERE;
}

const char *labels_describe(Linker *linker, uint32_t address) {
    const char *name = labels_name(linker, address);
    Place place = labels_place(linker, address);
    const char *line =
        place.file == NULL ? "" : text_format(linker->arena, "%s:%u, ", place.file, place.line);
    if (name[0] != '\0') {
        return text_format(linker->arena, "'%s' (%s%s)", name, line, ADDRESS_ARG(address));
    }
    return place.file == NULL ? text_format(linker->arena, "%s", ADDRESS_ARG(address))
                              : text_format(linker->arena, "%s:%u (%s)", place.file, place.line,
                                            ADDRESS_ARG(address));
}

const char *labels_obstacle(Linker *linker, const char *what, uint32_t address) {
    return text_format(linker->arena, "there is %s at %s", what, labels_describe(linker, address));
}
