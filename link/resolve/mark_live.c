// The method is the mark phase of a garbage collector. It starts at the roots and follows every
// reference, binding externals and loading library members on the way:
//
//             VECTOR  RESET,main      ; a root
//     main:   CALL    print           ; keeps the piece of `print`, from a library if need be
//             ASSERT  spare < 1000H   ; only mentions `spare`, which may still be dropped
//
// An assertion or annotation keeps nothing but the routine of a SLOT, whose entry is part of the
// image. Without --gc-sections every piece is a root. With it and a library, a first marking of
// that kind decides which members take part, and a second one what is kept of them.
//
// Units, pieces and symbols wait in three work lists, so that no chain is too long for the C stack.
#include "link/resolve/mark_live.h"

#include "link/resolve/load.h"
#include "link/resolve/publics.h"

typedef struct {
    Reference reference;
    bool keeps; // what it names is needed, and not only mentioned
} MarkEdge;

typedef struct {
    Linker *linker;
    Role role;
    bool drops_unused; // only what is reached is kept
    bool is_final;     // it reports, and notes what the firmware asks of the linker
    VEC(Unit *) units;
    Pieces pieces;
    VEC(MarkEdge) edges;
    Map missing; // the names that were reported
} Marker;

static Place place_of(const MarkEdge *edge, const Expr *expr) {
    Span span = edge->reference.span;
    return unit_place(edge->reference.unit,
                      expr->length > 0 ? (Span){span.line, expr->column, expr->length} : span);
}

static void keep(Marker *marker, Piece *piece) {
    if (piece->role == ROLE_UNUSED) {
        piece->role = marker->role;
        VEC_PUSH(marker->linker->scratch, &marker->pieces, piece);
    }
}

static void reach_piece(Marker *marker, const MarkEdge *edge, const Expr *expr, Piece *piece) {
    piece->is_named = true;
    if (!edge->keeps) {
        return;
    }
    if (piece->section->kind != SECTION_TEST || marker->role == ROLE_TEST) {
        keep(marker, piece);
    } else if (marker->is_final) {
        diag_error(marker->linker->diag, place_of(edge, expr),
                   "this lies in the test '%.*s', which is not part of the firmware",
                   TEXT_ARG(piece->section->name));
        diag_note(marker->linker->diag, "move it out of the test");
    }
}

static Definition *bind(Marker *marker, const MarkEdge *edge, const Expr *expr) {
    Linker *linker = marker->linker;
    Unit *unit = edge->reference.unit;
    Definition *definition = publics_bind(linker, unit, expr->symbol);
    if (definition != NULL) {
        return definition;
    }
    Text name = unit->module->symbols.items[expr->symbol].name;
    Unit *member = map_get(&linker->library_symbols, name);
    if (member != NULL) {
        load_unit(linker, member, marker->role);
        VEC_PUSH(linker->scratch, &marker->units, member);
        return publics_bind(linker, unit, expr->symbol);
    }
    MapEntry *reported = map_enter(&marker->missing, name);
    if (marker->is_final && reported->value == NULL) {
        reported->value = unit;
        publics_report_missing(linker, name, place_of(edge, expr));
    }
    return NULL;
}

// A symbol that stands for an expression is followed once as a mention, and once as a use.
static void follow_later(Marker *marker, Definition *definition, bool keeps) {
    Linker *linker = marker->linker;
    uint32_t *followed_in = keeps ? &definition->used_in : &definition->mentioned_in;
    if (*followed_in != linker->marking) {
        *followed_in = linker->marking;
        Reference value = {definition->unit, definition->symbol->value, definition->symbol->span};
        VEC_PUSH(linker->scratch, &marker->edges, (MarkEdge){value, keeps});
    }
}

static void reach_symbol(Marker *marker, const MarkEdge *edge, const Expr *expr) {
    Linker *linker = marker->linker;
    Unit *unit = edge->reference.unit;
    const Symbol *symbol = &unit->module->symbols.items[expr->symbol];
    Definition *definition = unit->definitions[expr->symbol];
    if (definition == NULL && symbol->kind == SYMBOL_EXTERNAL &&
        (definition = bind(marker, edge, expr)) == NULL) {
        return;
    }
    if (definition != NULL && definition->unit == NULL) {
        linker->uses_builtin[definition - linker->builtins] |=
            marker->is_final && marker->role == ROLE_FIRMWARE;
        return;
    }
    if (definition != NULL) {
        unit = definition->unit;
        symbol = definition->symbol;
    }
    if (symbol->kind == SYMBOL_LABEL) {
        reach_piece(marker, edge, expr, &unit->pieces[symbol->location.section]);
    } else if (definition != NULL && symbol->kind == SYMBOL_EXPRESSION) {
        follow_later(marker, definition, edge->keeps);
    }
}

// The segment may be in a member that is yet to be pulled, so it is entered if it is new.
static void reach_segment(Marker *marker, const MarkEdge *edge, const Expr *function) {
    Linker *linker = marker->linker;
    Segment *segment = load_segment(linker, function->text);
    segment->is_located |= function->kind != EXPR_SIZEOF;
    if (marker->is_final && segment->joined_by == ROLE_UNUSED) {
        segment->joined_by = marker->role;
    }
    if (edge->keeps && segment->kept_in != linker->marking) {
        segment->kept_in = linker->marking;
        for (uint32_t i = 0; i < segment->pieces.count; i++) {
            keep(marker, segment->pieces.items[i]);
        }
    }
}

static void follow(Marker *marker, const MarkEdge *edge, const Expr *expr) {
    Linker *linker = marker->linker;
    if (expr->kind == EXPR_SYMBOL) {
        reach_symbol(marker, edge, expr);
    } else if (expr->kind == EXPR_LOCATION) {
        reach_piece(marker, edge, expr, &edge->reference.unit->pieces[expr->location.section]);
    } else if (expr->kind == EXPR_SIZEOF || expr->kind == EXPR_STARTOF ||
               expr->kind == EXPR_LOADOF) {
        reach_segment(marker, edge, expr);
    } else if (expr->kind == EXPR_SLOT) {
        if (marker->is_final && marker->role == ROLE_FIRMWARE) {
            VEC_PUSH(linker->arena, &linker->slots,
                     (Reference){edge->reference.unit, expr->left, edge->reference.span});
        }
        follow(marker, &(MarkEdge){edge->reference, true}, expr->left);
    } else if (expr_arity(expr->kind) > 0) {
        follow(marker, edge, expr->left);
        if (expr_arity(expr->kind) == 2) {
            follow(marker, edge, expr->right);
        }
    }
}

static void start_at(Marker *marker, Reference reference, bool keeps) {
    follow(marker, &(MarkEdge){reference, keeps}, reference.expr);
}

// ---- Roots

// The chip itself goes to its vectors and its CALT table, whether or not VECTOR names them.
static bool chip_reaches(const Part *part, const Section *section) {
    const CoreFacts *core = part_core(part);
    Range range = {section->address, section->address + section->size};
    bool reached = range_overlaps(range, part_calt_table(part));
    for (size_t i = 0; i < core->vector_count; i++) {
        reached = reached || range_holds(range, core->vectors[i].address);
    }
    return reached;
}

static bool is_root(const Marker *marker, const Piece *piece) {
    const Section *section = piece->section;
    if (section->kind == SECTION_TEST) {
        return marker->role == ROLE_TEST;
    }
    if (piece->unit->role != marker->role) {
        return false;
    }
    if (!marker->drops_unused || section->kind == SECTION_ABSOLUTE ||
        (section->flags & SECTION_KEEP)) {
        return true;
    }
    return piece_is_fixed(piece) && chip_reaches(marker->linker->part, section);
}

static void start_at_vectors(Marker *marker, Unit *unit) {
    Linker *linker = marker->linker;
    for (uint32_t i = 0; i < unit->module->vectors.count; i++) {
        const VectorEntry *entry = &unit->module->vectors.items[i];
        VectorHandler handler = {.handler = {unit, entry->handler, entry->span}};
        start_at(marker, handler.handler, true);
        if (marker->is_final) {
            handler.vector = part_require_vector(linker->part, entry->name, linker->diag,
                                                 unit_place(unit, entry->span));
        }
        if (handler.vector != NULL) {
            VEC_PUSH(linker->arena, &linker->handlers, handler);
        }
    }
}

static void start_at_entry(Marker *marker, Unit *unit) {
    Reference entry = {unit, unit->module->entry, unit->module->entry_span};
    if (entry.expr != NULL) {
        start_at(marker, entry, true);
    }
    if (entry.expr != NULL && marker->is_final) {
        VEC_PUSH(marker->linker->arena, &marker->linker->entry_points, entry);
    }
}

static void start_at_checks(Marker *marker, Unit *unit) {
    const Module *module = unit->module;
    for (uint32_t i = 0; i < module->assertions.count; i++) {
        const Assertion *assertion = &module->assertions.items[i];
        if (unit_assertion_role(unit, assertion) == marker->role) {
            start_at(marker, (Reference){unit, assertion->condition, assertion->span},
                     marker->role == ROLE_TEST);
        }
    }
    for (uint32_t i = 0; i < module->probes.count && marker->role == ROLE_TEST; i++) {
        const ProbeAction *probe = &module->probes.items[i].action;
        for (size_t k = 0; k < PROBE_MAX_OPERANDS; k++) {
            if (probe->operands[k] != NULL) {
                start_at(marker, (Reference){unit, probe->operands[k], probe->span}, true);
            }
        }
    }
}

static void start_at_annotations(Marker *marker, Unit *unit) {
    for (uint32_t i = 0; i < unit->module->annotations.count; i++) {
        const Annotation *annotation = &unit->module->annotations.items[i];
        bool takes_part = unit_role_in(unit, annotation->section) == marker->role;
        for (uint32_t k = 0; takes_part && k < annotation->operands.count; k++) {
            start_at(marker, (Reference){unit, annotation->operands.items[k], annotation->span},
                     false);
        }
    }
}

static void start_at_unit(Marker *marker, Unit *unit) {
    for (uint32_t i = 0; i < unit->module->sections.count; i++) {
        if (is_root(marker, &unit->pieces[i])) {
            keep(marker, &unit->pieces[i]);
        }
    }
    if (marker->role == ROLE_FIRMWARE) {
        start_at_vectors(marker, unit);
        start_at_entry(marker, unit);
    }
    start_at_checks(marker, unit);
    start_at_annotations(marker, unit);
}

// ---- Markings

static void follow_fixups(Marker *marker, const Piece *piece) {
    for (uint32_t i = 0; i < piece->section->fixups.count; i++) {
        const Fixup *fixup = &piece->section->fixups.items[i];
        start_at(marker, (Reference){piece->unit, fixup->value, fixup->span}, true);
    }
}

// The stubs are made later, so the variables that they will use are kept for them.
static void start_at_shadows(Marker *marker) {
    const Script *script = &marker->linker->script;
    for (uint32_t i = 0; i < script->selects.count; i++) {
        Text wanted = script->selects.items[i].shadow;
        Unit *member = map_get(&marker->linker->library_symbols, wanted);
        if (member != NULL && publics_find(marker->linker, wanted) == NULL) {
            load_unit(marker->linker, member, marker->role);
            VEC_PUSH(marker->linker->scratch, &marker->units, member);
        }
        const Definition *shadow = map_get(&marker->linker->publics, wanted);
        if (shadow != NULL) {
            Unit *unit = shadow->unit;
            Expr name = {EXPR_SYMBOL,
                         .symbol = (uint32_t)(shadow->symbol - unit->module->symbols.items)};
            start_at(marker, (Reference){unit, &name, shadow->symbol->span}, true);
        }
    }
}

static void run(Marker *marker) {
    Linker *linker = marker->linker;
    linker->marking++;
    marker->missing = (Map){.arena = linker->scratch};
    for (uint32_t i = 0; i < linker->units.count; i++) {
        if (linker->units.items[i].role != ROLE_UNUSED) {
            VEC_PUSH(linker->scratch, &marker->units, &linker->units.items[i]);
        }
    }
    start_at_shadows(marker);
    for (uint32_t units = 0, pieces = 0;;) {
        if (marker->edges.count > 0) {
            MarkEdge edge = marker->edges.items[--marker->edges.count];
            follow(marker, &edge, edge.reference.expr);
        } else if (units < marker->units.count) {
            start_at_unit(marker, marker->units.items[units++]);
        } else if (pieces < marker->pieces.count) {
            follow_fixups(marker, marker->pieces.items[pieces++]);
        } else {
            break;
        }
    }
    arena_reset(linker->scratch);
}

static void gather(Linker *linker, Role role, Batch *batch) {
    *batch = (Batch){.role = role};
    for (uint32_t i = 0; i < linker->units.count; i++) {
        Unit *unit = &linker->units.items[i];
        for (uint32_t k = 0; unit->role != ROLE_UNUSED && k < unit->module->sections.count; k++) {
            if (unit->pieces[k].role == role) {
                VEC_PUSH(linker->arena, &batch->pieces, &unit->pieces[k]);
            }
        }
    }
}

static int compare_handlers(const void *a, const void *b) {
    return COMPARE(((const VectorHandler *)a)->vector->address,
                   ((const VectorHandler *)b)->vector->address);
}

void mark_live_firmware(Linker *linker) {
    bool drops_unused = linker->settings->gc_sections;
    if (drops_unused && linker->library_symbols.entries.count > 0) {
        run(&(Marker){.linker = linker, .role = ROLE_FIRMWARE});
        gather(linker, ROLE_FIRMWARE, &linker->firmware);
        for (uint32_t i = 0; i < linker->firmware.pieces.count; i++) {
            linker->firmware.pieces.items[i]->role = ROLE_UNUSED;
        }
    }
    run(&(Marker){
        .linker = linker, .role = ROLE_FIRMWARE, .drops_unused = drops_unused, .is_final = true});
    gather(linker, ROLE_FIRMWARE, &linker->firmware);
    VEC_SORT(linker->arena, &linker->handlers, compare_handlers);
}

void mark_live_tests(Linker *linker) {
    run(&(Marker){.linker = linker, .role = ROLE_TEST, .is_final = true});
    gather(linker, ROLE_TEST, &linker->tests);
}
