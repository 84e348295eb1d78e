// The labels are sorted once, and then searched by halving.
#include "link/model/labels.h"

#include <assert.h>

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

static void add_labels(const Linker *linker, const Unit *unit, Labels *labels) {
    for (uint32_t i = 0; i < unit->module->symbols.count; i++) {
        const Symbol *symbol = &unit->module->symbols.items[i];
        if (symbol->kind != SYMBOL_LABEL || symbol->name.length == 0) {
            continue;
        }
        const Piece *piece = &unit->pieces[symbol->location.section];
        if (piece_is_placed(piece)) {
            VEC_PUSH(linker->arena, labels,
                     (Label){far_of(piece->bank, piece_address(piece, symbol->location.offset)),
                             symbol, piece});
        }
    }
}

const Labels *labels_collect(const Linker *linker) {
    Labels *labels = ARENA_NEW(linker->arena, Labels);
    for (uint32_t i = 0; i < linker->units.count; i++) {
        if (linker->units.items[i].role != ROLE_UNUSED) {
            add_labels(linker, &linker->units.items[i], labels);
        }
    }
    VEC_SORT(linker->arena, labels, compare_labels);
    return labels;
}

const char *labels_name(Arena *arena, const Labels *labels, FarAddress address) {
    BISECT(i, labels->count, labels->items[i].address < address);
    bool found = i < labels->count && labels->items[i].address == address;
    return found ? text_string(arena, labels->items[i].symbol->name) : "";
}

Place labels_place(const Linker *linker, FarAddress address) {
    for (uint32_t i = 0; i < linker->output.extents.count; i++) {
        const Extent *extent = &linker->output.extents.items[i];
        const Piece *piece = extent->piece;
        if (extent->bytes == NULL ||
            !range_holds((Range){extent->address, extent->address + extent->size}, address)) {
            continue;
        }
        if (piece == NULL) {
            return extent->place != NULL ? *extent->place : NOWHERE;
        }
        const Source *source = &piece->unit->module->source;
        uint32_t line = piece_line_at(piece, address - piece_far(piece));
        return source_line_place(source, source_outer_line(source, line));
    }
    return NOWHERE;
}

// The address with its label and its line, as far as it has them: "'wait' (main.asm:12, 0104H)".
static const char *describe(const Linker *linker, const Labels *labels, FarAddress address) {
    Arena *arena = linker->arena;
    const char *name = labels_name(arena, labels, address);
    Place place = labels_place(linker, address);
    if (name[0] != '\0') {
        const char *line =
            place.file == NULL ? "" : text_format(arena, "%s:%u, ", place.file, place.line);
        return text_format(arena, "'%s' (%s%s)", name, line, FAR_ARG(address));
    }
    if (place.file == NULL) {
        return text_format(arena, "%s", FAR_ARG(address));
    }
    return text_format(arena, "%s:%u (%s)", place.file, place.line, FAR_ARG(address));
}

// An address as an operand. A label of the same piece keeps that right when the piece moves.
static const char *spell(Arena *arena, const Labels *labels, FarAddress address) {
    const char *name = labels_name(arena, labels, address);
    if (name[0] != '\0') {
        return name;
    }
    BISECT(i, labels->count, labels->items[i].address < address);
    const Label *before = i > 0 ? &labels->items[i - 1] : NULL;
    if (before == NULL || address >= piece_far(before->piece) + before->piece->size) {
        return text_format(arena, "%s", ADDRESS_ARG(far_near(address)));
    }
    return text_format(arena, "%.*s+%u", TEXT_ARG(before->symbol->name), address - before->address);
}

// The annotation to add, with words in place of what only the user knows.
static const char *suggest(Arena *arena, const Labels *labels, Obstacle obstacle) {
    static const struct {
        const char *purpose;
        AnnotationKind directive;
        const char *operands;
    } remedies[] = {[REMEDY_LOOPS] = {"how often it runs", ANNOTATION_LOOPS, "most"},
                    [REMEDY_TARGETS] = {"where it goes", ANNOTATION_TARGETS, "label,..."},
                    [REMEDY_NESTS] = {"how many runs can be under way", ANNOTATION_NESTS, "most"}};
    if (obstacle.remedy == REMEDY_NONE) {
        return "";
    }
    if (obstacle.remedy == REMEDY_ROM) {
        return "; if that is ROM with a device under it, say so with --rom or in the script";
    }
    FarAddress site = obstacle.kind == OBSTACLE_LED_TO ? obstacle.end : obstacle.address;
    return text_format(arena, "; to say %s, add the line: %s %s,%s",
                       remedies[obstacle.remedy].purpose,
                       module_annotation_name(remedies[obstacle.remedy].directive),
                       spell(arena, labels, site), remedies[obstacle.remedy].operands);
}

const char *labels_explain(const Linker *linker, const Labels *labels, Obstacle obstacle) {
    assert(obstacle.kind != OBSTACLE_NONE);
    if (obstacle.kind == OBSTACLE_GENERAL) {
        return obstacle.what;
    }
    Arena *arena = linker->arena;
    const char *where = describe(linker, labels, obstacle.address);
    if (obstacle.kind == OBSTACLE_NO_RETURN) {
        return text_format(arena, "no path from %s returns: each ends in a loop", where);
    }
    if (obstacle.kind == OBSTACLE_NO_PATH) {
        return text_format(arena,
                           "no path leads from %s to %s: each returns first or ends in a loop",
                           where, describe(linker, labels, obstacle.end));
    }
    if (obstacle.kind == OBSTACLE_LED_TO) {
        return text_format(arena, "there is %s at %s, to which %s leads%s", obstacle.what, where,
                           describe(linker, labels, obstacle.end),
                           suggest(arena, labels, obstacle));
    }
    const char *mnemonic =
        obstacle.mnemonic != NULL ? text_format(arena, " (%s)", obstacle.mnemonic) : "";
    return text_format(arena, "there is %s%s at %s%s", obstacle.what, mnemonic, where,
                       suggest(arena, labels, obstacle));
}
