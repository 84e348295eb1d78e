// A condition is copied with a number in place of all that the linker knows. Labels and probes can
// share an address, so each jump to such a label is listed with the first probe after that label.
// The executable gets only the source lines that these need.
#include "link/emit/firmware_tests.h"

#include "link/model/piece.h"
#include "link/resolve/eval.h"

typedef struct {
    Linker *linker;
    Executable *executable;
    Unit *unit;
    uint32_t *frames; // for each of the unit's, its copy, from 1
    uint32_t
        *first_labels;    // for each of the unit's probes, the first label at its location, from 1
    uint32_t first_probe; // of the test in hand
    uint32_t end_probe;
} Maker;

// ---- Source

static uint32_t append_line(Maker *maker, uint32_t index) {
    Source *copy = &maker->executable->source;
    SourceLine line = maker->unit->module->source.lines.items[index];
    line.frame = maker->frames[line.frame] - 1;
    VEC_PUSH(maker->linker->arena, &copy->lines, line);
    return copy->lines.count - 1;
}

// A frame must follow the line that opened it, so the chain is copied from its outer end.
static Span copy_span(Maker *maker, Span span) {
    const Source *source = &maker->unit->module->source;
    Indexes chain = {0};
    for (uint32_t line = span.line; line != NO_INDEX;) {
        uint32_t frame = source->lines.items[line].frame;
        VEC_PUSH(maker->linker->arena, &chain, line);
        line = maker->frames[frame] == 0 ? source->frames.items[frame].caller : NO_INDEX;
    }
    for (span.line = NO_INDEX; chain.count > 0;) {
        uint32_t line = chain.items[--chain.count];
        uint32_t frame = source->lines.items[line].frame;
        if (maker->frames[frame] == 0) {
            SourceFrame copy = source->frames.items[frame];
            copy.caller = span.line;
            VEC_PUSH(maker->linker->arena, &maker->executable->source.frames, copy);
            maker->frames[frame] = maker->executable->source.frames.count;
        }
        span.line = append_line(maker, line);
    }
    return span;
}

// ---- Conditions

static bool is_for_linker(ExprKind kind) {
    return (kind >= EXPR_SYMBOL && kind <= EXPR_LOADOF) ||
           (kind >= EXPR_SLOT && kind <= EXPR_MAXSTATES_ROUTINE) || kind == EXPR_MINSTATES ||
           kind == EXPR_MAXSTATES;
}

static bool has_symbol(const Module *module, Text name) {
    for (uint32_t i = 0; i < module->symbols.count; i++) {
        if (text_equal_nocase(module->symbols.items[i].name, name)) {
            return true;
        }
    }
    return false;
}

// A forgotten EXTRN is no error if the name is a register's, so `PEEK(mm)` would pass in silence.
// The assembler has warned already if the module knows the symbol.
static void check_address(const Maker *maker, const Expr *address, Span span) {
    while (address->kind == EXPR_ADD || address->kind == EXPR_JOIN ||
           address->kind == EXPR_SUBTRACT) {
        address = address->left;
    }
    Linker *linker = maker->linker;
    const Definition *hidden =
        address->kind == EXPR_MACHINE ? map_get(&linker->publics, address->text) : NULL;
    if (hidden == NULL || hidden->unit == NULL || has_symbol(maker->unit->module, address->text)) {
        return;
    }
    diag_warning(linker->diag, WARNING_REGISTER_NAME,
                 unit_place(maker->unit, (Span){span.line, address->column, address->length}),
                 "in a CHECK, '%.*s' means the register, not the public symbol",
                 TEXT_ARG(address->text));
    diag_note_at(linker->diag, unit_place(hidden->unit, hidden->symbol->span),
                 "the symbol is defined here; rename it, and name it in an EXTRN");
}

static const Expr *copy_condition(Maker *maker, const Expr *expr, Span span) {
    Linker *linker = maker->linker;
    Expr *copy = arena_copy(linker->arena, expr, sizeof *expr);
    if (is_for_linker(expr->kind)) {
        Value value = value_of(linker, (Reference){maker->unit, expr, span});
        copy->kind = value.kind == VALUE_TEXT ? EXPR_TEXT : EXPR_NUMBER;
        if (value.kind == VALUE_TEXT) {
            copy->text = value.text;
        } else {
            copy->number = value.kind == VALUE_NUMBER ? value.number : 0;
        }
    } else if (expr_arity(expr->kind) > 0) {
        if (expr->kind == EXPR_PEEK || expr->kind == EXPR_PEEKW) {
            check_address(maker, expr->left, span);
        }
        copy->left = copy_condition(maker, expr->left, span);
        copy->right = expr_arity(expr->kind) == 2 ? copy_condition(maker, expr->right, span) : NULL;
    }
    return copy;
}

// ---- Entries

static bool is_before(Location a, Location b) {
    return a.section != b.section ? a.section < b.section : a.offset < b.offset;
}

// The first of a module's probes that is not before a location.
static uint32_t probe_from(const Module *module, Location location) {
    BISECT(i, module->probes.count, is_before(module->probes.items[i].location, location));
    return i;
}

static uint32_t probe_after(const Module *module, Location location) {
    return probe_from(module, (Location){location.section, location.offset + 1});
}

static void find_first_labels(Maker *maker) {
    const Module *module = maker->unit->module;
    maker->first_labels = ARENA_ARRAY(maker->linker->arena, uint32_t, module->probes.count + 1);
    for (uint32_t i = 0; i < module->symbols.count; i++) {
        const Symbol *label = &module->symbols.items[i];
        uint32_t probe = label->kind == SYMBOL_LABEL ? probe_from(module, label->location) : 0;
        if (label->kind == SYMBOL_LABEL && probe < probe_after(module, label->location)) {
            uint32_t *first = &maker->first_labels[probe];
            *first = *first == 0 || label->probe < module->symbols.items[*first - 1].probe ? i + 1
                                                                                           : *first;
        }
    }
}

static void add_entry(const Maker *maker, Test *test, Location location, uint32_t probe,
                      uint32_t origin) {
    const Module *module = maker->unit->module;
    uint32_t first = probe_from(module, location);
    uint32_t end = probe_after(module, location);
    if (first == end || first < maker->first_probe || end > maker->end_probe) {
        return;
    }
    probe = probe < first ? first : probe > end ? end : probe;
    VEC_PUSH(maker->linker->arena, &test->entries,
             (TestEntry){test->probes.items[first - maker->first_probe].address,
                         probe - maker->first_probe, origin != NO_INDEX,
                         origin != NO_INDEX ? (uint16_t)origin : 0});
}

// The first probe at a location that was written after this line.
static uint32_t probe_below(const Module *module, Location location, uint32_t line) {
    uint32_t probe = probe_from(module, location);
    while (probe < probe_after(module, location) && module->probes.items[probe].span.line < line) {
        probe++;
    }
    return probe;
}

// `$` and `$-n` stand after the probes of their address, and `name EQU $` where it is written.
static void add_jump(const Maker *maker, Test *test, const Expr *target, uint32_t origin) {
    const Module *module = maker->unit->module;
    const Symbol *symbol =
        target->kind == EXPR_SYMBOL ? &module->symbols.items[target->symbol] : NULL;
    if (target->kind == EXPR_LOCATION) {
        add_entry(maker, test, target->location, NO_INDEX, origin);
    } else if (target->kind == EXPR_SUBTRACT && target->left->kind == EXPR_LOCATION &&
               target->right->kind == EXPR_NUMBER) {
        Location back = target->left->location;
        back.offset -= (uint32_t)target->right->number;
        add_entry(maker, test, back, NO_INDEX, origin);
    } else if (symbol != NULL && symbol->kind == SYMBOL_LABEL) {
        add_entry(maker, test, symbol->location, symbol->probe, origin);
    } else if (symbol != NULL && symbol->kind == SYMBOL_EXPRESSION &&
               symbol->value->kind == EXPR_LOCATION) {
        Location location = symbol->value->location;
        add_entry(maker, test, location, probe_below(module, location, symbol->span.line), origin);
    }
}

static void add_jumps(const Maker *maker, const Piece *piece, Test *test) {
    const Section *section = piece->section;
    uint32_t next = 0;
    for (Cursor cursor = {.piece = piece}; piece_next(&cursor);) {
        const Statement *statement = cursor.statement;
        for (; next < section->fixups.count &&
               section->fixups.items[next].offset < statement->offset + statement->size;
             next++) {
            if (statement->kind == STATEMENT_CODE) {
                add_jump(maker, test, section->fixups.items[next].value,
                         piece->address + cursor.offset);
            }
        }
    }
}

// ---- Tests

static void add_test(Maker *maker, const Piece *piece) {
    Linker *linker = maker->linker;
    const Module *module = maker->unit->module;
    uint32_t section = (uint32_t)(piece - maker->unit->pieces);
    Test test = {.name = piece->section->name,
                 .span = copy_span(maker, piece->section->span),
                 .start = (uint16_t)piece->address,
                 .end = (uint16_t)(piece->address + piece->size)};
    maker->first_probe = probe_from(module, (Location){section, 0});
    maker->end_probe = probe_from(module, (Location){section + 1, 0});
    for (uint32_t i = maker->first_probe; i < maker->end_probe; i++) {
        const Probe *probe = &module->probes.items[i];
        TestProbe copy = {probe->kind, (uint16_t)piece_address(piece, probe->location.offset),
                          probe->condition ? copy_condition(maker, probe->condition, probe->span)
                                           : NULL,
                          probe->text, copy_span(maker, probe->span)};
        VEC_PUSH(linker->arena, &test.probes, copy);
    }
    for (uint32_t i = maker->first_probe; i < maker->end_probe; i++) {
        if (maker->first_labels[i] != 0) {
            const Symbol *label = &module->symbols.items[maker->first_labels[i] - 1];
            add_entry(maker, &test, label->location, label->probe, NO_INDEX);
        }
    }
    add_jumps(maker, piece, &test);
    VEC_PUSH(linker->arena, &maker->executable->tests, test);
}

void probes_add_tests(Linker *linker, Executable *executable) {
    Maker maker = {.linker = linker, .executable = executable};
    for (uint32_t i = 0; i < linker->tests.pieces.count; i++) {
        const Piece *piece = linker->tests.pieces.items[i];
        if (piece->section->kind != SECTION_TEST) {
            continue;
        }
        if (maker.unit == NULL || maker.unit != piece->unit) {
            maker.unit = piece->unit;
            maker.frames =
                ARENA_ARRAY(linker->arena, uint32_t, maker.unit->module->source.frames.count);
            find_first_labels(&maker);
        }
        add_test(&maker, piece);
    }
}
