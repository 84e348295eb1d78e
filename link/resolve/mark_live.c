// A walk starts at the roots of every loaded unit and follows references through three queues, of
// units, pieces and symbols, so that no chain is too long for it. Without --gc-sections every
// piece is a root. With it and a library, a first walk of that kind decides which members take
// part, and a second one what is kept of them.
//
// An assertion only mentions what it names: it keeps nothing but the routine of a SLOT, whose
// entry is part of the image.
#include "link/resolve/mark_live.h"

#include "link/resolve/load.h"

typedef struct {
    Reference reference;
    bool keeps;
} Lead;

typedef struct {
    Linker *linker;
    Role role;
    bool collects; // only what is reached is kept
    bool is_final; // it reports, and notes what the firmware asks of the linker
    VEC(Unit *) units;
    Pieces pieces;
    VEC(Lead) leads;
    Map missing; // the names that were reported
} Walk;

static Place place_of(const Lead *lead, const Expr *expr) {
    Span span = lead->reference.span;
    return unit_place(lead->reference.unit,
                      expr->length > 0 ? (Span){span.line, expr->column, expr->length} : span);
}

static void keep(Walk *walk, Piece *piece) {
    if (piece->role == ROLE_UNUSED) {
        piece->role = walk->role;
        VEC_PUSH(walk->linker->scratch, &walk->pieces, piece);
    }
}

static void reach_piece(Walk *walk, const Lead *lead, const Expr *expr, Piece *piece) {
    piece->is_named = true;
    if (!lead->keeps) {
        return;
    }
    if (piece->section->kind != SECTION_TEST || walk->role == ROLE_TEST) {
        keep(walk, piece);
    } else if (walk->is_final) {
        diag_error(walk->linker->diag, place_of(lead, expr),
                   "this lies in the test '%.*s', which is not part of the firmware",
                   TEXT_ARG(piece->section->name));
        diag_note(walk->linker->diag, "move it out of the test");
    }
}

static Definition *bind(Walk *walk, const Lead *lead, const Expr *expr) {
    Linker *linker = walk->linker;
    Unit *unit = lead->reference.unit;
    Definition *definition = load_bind(linker, unit, expr->symbol);
    if (definition != NULL) {
        return definition;
    }
    Text name = unit->module->symbols.items[expr->symbol].name;
    Unit *member = map_get(&linker->offers, name);
    if (member != NULL) {
        load_unit(linker, member, walk->role);
        VEC_PUSH(linker->scratch, &walk->units, member);
        return load_bind(linker, unit, expr->symbol);
    }
    MapEntry *reported = map_enter(&walk->missing, name);
    if (walk->is_final && reported->value == NULL) {
        reported->value = unit;
        load_report_missing(linker, name, place_of(lead, expr));
    }
    return NULL;
}

static void reach_symbol(Walk *walk, const Lead *lead, const Expr *expr) {
    Linker *linker = walk->linker;
    Unit *unit = lead->reference.unit;
    const Symbol *symbol = &unit->module->symbols.items[expr->symbol];
    Definition *definition = unit->definitions[expr->symbol];
    if (definition == NULL && symbol->kind == SYMBOL_EXTERNAL &&
        (definition = bind(walk, lead, expr)) == NULL) {
        return;
    }
    if (definition != NULL && definition->unit == NULL) {
        linker->names_own[definition - linker->own] |=
            walk->is_final && walk->role == ROLE_FIRMWARE;
        return;
    }
    if (definition != NULL) {
        unit = definition->unit;
        symbol = definition->symbol;
    }
    if (symbol->kind == SYMBOL_LABEL) {
        reach_piece(walk, lead, expr, &unit->pieces[symbol->location.section]);
    } else if (definition != NULL && symbol->kind == SYMBOL_EXPRESSION &&
               definition->walks[lead->keeps] != linker->walk) {
        definition->walks[lead->keeps] = linker->walk;
        VEC_PUSH(linker->scratch, &walk->leads,
                 (Lead){{unit, symbol->value, symbol->span}, lead->keeps});
    }
}

// The segment may be in a member that is yet to be pulled, so it is entered if it is new.
static void reach_segment(Walk *walk, const Lead *lead, const Expr *function) {
    Linker *linker = walk->linker;
    Segment *segment = load_segment(linker, function->text);
    segment->is_located |= function->kind != EXPR_SIZEOF;
    if (walk->is_final && segment->joined == ROLE_UNUSED) {
        segment->joined = walk->role;
    }
    if (lead->keeps && segment->kept_in != linker->walk) {
        segment->kept_in = linker->walk;
        for (uint32_t i = 0; i < segment->pieces.count; i++) {
            keep(walk, segment->pieces.items[i]);
        }
    }
}

static void follow(Walk *walk, const Lead *lead, const Expr *expr) {
    Linker *linker = walk->linker;
    if (expr->kind == EXPR_SYMBOL) {
        reach_symbol(walk, lead, expr);
    } else if (expr->kind == EXPR_LOCATION) {
        reach_piece(walk, lead, expr, &lead->reference.unit->pieces[expr->location.section]);
    } else if (expr->kind >= EXPR_SIZEOF && expr->kind <= EXPR_LOADOF) {
        reach_segment(walk, lead, expr);
    } else if (expr->kind == EXPR_SLOT) {
        if (walk->is_final && walk->role == ROLE_FIRMWARE) {
            VEC_PUSH(linker->arena, &linker->slots,
                     (Reference){lead->reference.unit, expr->left, lead->reference.span});
        }
        follow(walk, &(Lead){lead->reference, true}, expr->left);
    } else if (expr_arity(expr->kind) > 0) {
        follow(walk, lead, expr->left);
        if (expr_arity(expr->kind) == 2) {
            follow(walk, lead, expr->right);
        }
    }
}

static void start_at(Walk *walk, Reference reference, bool keeps) {
    follow(walk, &(Lead){reference, keeps}, reference.expr);
}

// ---- Roots

// The chip itself goes to its vectors and its CALT table, whether or not VECTOR names them.
static bool chip_reaches(const Part *part, const Section *section) {
    const CoreFacts *core = part_core(part);
    Range range = {section->address, section->address + section->size};
    bool reached = range_overlaps(
        range, (Range){CALT_TABLE, CALT_TABLE + ENTRY_BYTES * (uint32_t)core->calt_entries});
    for (size_t i = 0; i < core->vector_count; i++) {
        reached = reached || range_holds(range, core->vectors[i].address);
    }
    return reached;
}

static bool is_root(const Walk *walk, const Piece *piece) {
    const Section *section = piece->section;
    if (section->kind == SECTION_TEST) {
        return walk->role == ROLE_TEST;
    }
    return piece->unit->role == walk->role &&
           (!walk->collects || section->kind == SECTION_ABSOLUTE ||
            (section->flags & SECTION_KEEP) ||
            (piece_is_fixed(piece) && chip_reaches(walk->linker->part, section)));
}

static void start_at_vectors(Walk *walk, Unit *unit) {
    Linker *linker = walk->linker;
    for (uint32_t i = 0; i < unit->module->vectors.count; i++) {
        const VectorEntry *entry = &unit->module->vectors.items[i];
        Handler handler = {.handler = {unit, entry->handler, entry->span}};
        start_at(walk, handler.handler, true);
        if (walk->is_final) {
            handler.vector = part_require_vector(linker->part, entry->name, linker->diag,
                                                 unit_place(unit, entry->span));
        }
        if (handler.vector != NULL) {
            VEC_PUSH(linker->arena, &linker->handlers, handler);
        }
    }
}

static void start_at_entry(Walk *walk, Unit *unit) {
    Reference entry = {unit, unit->module->entry, unit->module->entry_span};
    if (entry.expr != NULL) {
        start_at(walk, entry, true);
    }
    if (entry.expr != NULL && walk->is_final) {
        VEC_PUSH(walk->linker->arena, &walk->linker->entries, entry);
    }
}

static void start_at_checks(Walk *walk, Unit *unit) {
    const Module *module = unit->module;
    for (uint32_t i = 0; i < module->assertions.count; i++) {
        const Assertion *assertion = &module->assertions.items[i];
        if (unit_assertion_role(unit, assertion) == walk->role) {
            start_at(walk, (Reference){unit, assertion->condition, assertion->span},
                     walk->role == ROLE_TEST);
        }
    }
    for (uint32_t i = 0; i < module->probes.count && walk->role == ROLE_TEST; i++) {
        const Probe *probe = &module->probes.items[i];
        if (probe->condition != NULL) {
            start_at(walk, (Reference){unit, probe->condition, probe->span}, true);
        }
    }
}

static void start_at_unit(Walk *walk, Unit *unit) {
    for (uint32_t i = 0; i < unit->module->sections.count; i++) {
        if (is_root(walk, &unit->pieces[i])) {
            keep(walk, &unit->pieces[i]);
        }
    }
    if (walk->role == ROLE_FIRMWARE) {
        start_at_vectors(walk, unit);
        start_at_entry(walk, unit);
    }
    start_at_checks(walk, unit);
}

// ---- Walks

static void follow_fixups(Walk *walk, const Piece *piece) {
    for (uint32_t i = 0; i < piece->section->fixups.count; i++) {
        const Fixup *fixup = &piece->section->fixups.items[i];
        start_at(walk, (Reference){piece->unit, fixup->value, fixup->span}, true);
    }
}

static void run(Walk *walk) {
    Linker *linker = walk->linker;
    linker->walk++;
    walk->missing = (Map){.arena = linker->scratch};
    for (uint32_t i = 0; i < linker->units.count; i++) {
        if (linker->units.items[i].role != ROLE_UNUSED) {
            VEC_PUSH(linker->scratch, &walk->units, &linker->units.items[i]);
        }
    }
    for (uint32_t units = 0, pieces = 0;;) {
        if (walk->leads.count > 0) {
            Lead lead = walk->leads.items[--walk->leads.count];
            follow(walk, &lead, lead.reference.expr);
        } else if (units < walk->units.count) {
            start_at_unit(walk, walk->units.items[units++]);
        } else if (pieces < walk->pieces.count) {
            follow_fixups(walk, walk->pieces.items[pieces++]);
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
    return COMPARE(((const Handler *)a)->vector->address, ((const Handler *)b)->vector->address);
}

void reach_firmware(Linker *linker) {
    bool collects = linker->settings->gc_sections;
    if (collects && linker->offers.entries.count > 0) {
        run(&(Walk){.linker = linker, .role = ROLE_FIRMWARE});
        gather(linker, ROLE_FIRMWARE, &linker->firmware);
        for (uint32_t i = 0; i < linker->firmware.pieces.count; i++) {
            linker->firmware.pieces.items[i]->role = ROLE_UNUSED;
        }
    }
    run(&(Walk){.linker = linker, .role = ROLE_FIRMWARE, .collects = collects, .is_final = true});
    gather(linker, ROLE_FIRMWARE, &linker->firmware);
    VEC_SORT(linker->arena, &linker->handlers, compare_handlers);
}

void reach_tests(Linker *linker) {
    run(&(Walk){.linker = linker, .role = ROLE_TEST, .is_final = true});
    gather(linker, ROLE_TEST, &linker->tests);
}
