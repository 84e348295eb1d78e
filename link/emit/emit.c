// Fields are finished in two passes. Those that ask for MINSTATES, MAXSTATES or STACK_NEEDED wait
// for the second, because the analyses read the bytes that the first has written.
#include "link/emit/emit.h"

#include <string.h>

#include "link/emit/overlap.h"
#include "link/layout/blocks.h"
#include "link/model/calt_table.h"
#include "link/model/piece.h"
#include "link/model/snapshot.h"
#include "link/resolve/eval.h"

typedef struct {
    const Piece *piece;
    const Fixup *fixup;
    uint32_t address;
    uint8_t *bytes;
} OpenField;

typedef struct {
    Linker *linker;
    IsaEncoding jumps[LONGEST_FORM + 1]; // by size; 0 bytes long until first needed
    IsaEncoding calls[LONGEST_FORM + 1];
    bool is_work[PAGE_BYTES]; // in the working page
    VEC(OpenField) waiting;
} Emitter;

static const IsaEncoding *form_of(Emitter *emitter, bool is_call, unsigned size) {
    static const Mnemonic jumps[] = {[1] = MN_JR, [2] = MN_JRE, [3] = MN_JMP};
    static const Mnemonic calls[] = {[1] = MN_CALT, [2] = MN_CALF, [3] = MN_CALL};
    IsaEncoding *form = is_call ? &emitter->calls[size] : &emitter->jumps[size];
    if (form->size == 0) {
        isa_encode(emitter->linker->part, is_call ? calls[size] : jumps[size],
                   &(IsaOperand){.is_value = true}, 1, form);
    }
    return form;
}

static void store(const Linker *linker, Reference reference, Field field, int64_t number,
                  uint32_t address, uint8_t *bytes) {
    module_store(reference.unit->module, &(Fixup){.span = reference.span, .field = (uint8_t)field},
                 &(Value){.kind = VALUE_NUMBER, .number = number}, address, bytes, linker->diag);
}

static void encode(const Linker *linker, const IsaEncoding *form, Reference reference,
                   int64_t target, uint32_t address, uint8_t *bytes) {
    IsaSlot slot = form->slots[0];
    for (uint8_t i = 0; i < form->size; i++) {
        bytes[i] = form->bytes[i];
    }
    store(linker, reference, slot.field, target, address + slot.offset, bytes + slot.offset);
}

static bool find_target(Linker *linker, Anchor anchor, Reference reference, int64_t *target) {
    if (anchor.base == NO_INDEX) {
        return value_require(linker, reference, "the target of J, GCALL or SLOT", target);
    }
    *target = anchor_address(linker, anchor);
    return true;
}

// ---- Pieces

static void emit_site(Emitter *emitter, const Site *site, uint8_t *bytes) {
    Linker *linker = emitter->linker;
    Reference reference = site_reference(site);
    bool is_call = site->field == FIELD_CALL;
    int64_t target = 0;
    if (site->field == FIELD_ALIGN) {
        memset(bytes, site->piece->section->bytes.items[site->offset], site->size);
        return;
    }
    if (site->follows_table && !is_call) {
        module_check_table_jump(reference.unit->module, reference.span, site->size, linker->diag);
    }
    if (is_call && site->size == 1) {
        target = linker->callees.items[site->callee].entry;
    } else if (!find_target(linker, site->target, reference, &target)) {
        memset(bytes, 0, site->size);
        return;
    }
    encode(linker, form_of(emitter, is_call, site->size), reference, target, site_address(site),
           bytes);
}

// The address after a segment counts too, since a label may stand there.
static void note_work_segments(Emitter *emitter, const Batch *batch) {
    for (uint32_t i = 0; i < batch->blocks.count; i++) {
        const Block *block = &batch->blocks.items[i];
        for (uint32_t k = 0; (block->flags & SECTION_WORK) && k <= block->size; k++) {
            emitter->is_work[(block->address + k) % PAGE_BYTES] = true;
        }
    }
}

// Returns false if the value is not known yet.
static bool finish(const Emitter *emitter, const OpenField *field) {
    Linker *linker = emitter->linker;
    Unit *unit = field->piece->unit;
    Fixup fixup = *field->fixup;
    Value value = value_number_of(linker, (Reference){unit, fixup.value, fixup.span});
    if (value.kind != VALUE_NUMBER) {
        return value.kind == VALUE_FAULT;
    }
    if (fixup.field == FIELD_WORK && value.number >= 0 &&
        value.number / PAGE_BYTES == linker->work_page &&
        emitter->is_work[value.number % PAGE_BYTES]) {
        fixup.work_page = linker->work_page;
    }
    if (!module_store(unit->module, &fixup, &value, field->address, field->bytes, linker->diag) &&
        fixup.field == FIELD_CALF) {
        diag_note(linker->diag, "a CSEG with the attribute CALF is placed within reach");
    }
    return true;
}

static uint8_t *spread_bytes(Emitter *emitter, const Piece *piece) {
    const Section *section = piece->section;
    uint8_t *bytes = arena_take(emitter->linker->arena, piece->size + 1);
    uint32_t from = 0;
    for (const Site *site = piece->sites; site <= piece->sites + piece->site_count; site++) {
        bool is_last = site == piece->sites + piece->site_count;
        uint32_t to = is_last ? section->size : site[1].offset;
        memcpy(bytes + (int32_t)from + site->shift, section->bytes.items + from, to - from);
        from = to + 1;
    }
    return bytes;
}

static void emit_piece(Emitter *emitter, Piece *piece) {
    const Section *section = piece->section;
    piece->bytes = section->bytes.items;
    if (section->fixups.count == 0 || section->kind == SECTION_DATA) {
        return;
    }
    uint8_t *bytes = spread_bytes(emitter, piece);
    const Site *site = piece->sites;
    piece->bytes = bytes;
    for (uint32_t i = 0; i < section->fixups.count; i++) {
        const Fixup *fixup = &section->fixups.items[i];
        uint32_t offset = fixup->offset + (uint32_t)site->shift;
        OpenField field = {piece, fixup, piece->address + offset, bytes + offset};
        if (field_is_elastic(fixup->field)) {
            emit_site(emitter, ++site, field.bytes);
        } else if (!finish(emitter, &field)) {
            VEC_PUSH(emitter->linker->arena, &emitter->waiting, field);
        }
    }
}

static void check_end(const Linker *linker, const Piece *piece) {
    uint32_t start = piece->address > piece->load ? piece->address : piece->load;
    if (start + piece->size <= ADDRESS_SPACE) {
        return;
    }
    uint32_t line = piece_line_at(piece, start < ADDRESS_SPACE ? ADDRESS_SPACE - start : 0);
    diag_error(linker->diag, source_line_place(&piece->unit->module->source, line),
               "this lies past 0FFFFH, the last address: %s starts at %s and has %u bytes",
               piece_title(linker->arena, piece), ADDRESS_ARG(start), piece->size);
}

// ---- What the linker makes

static uint8_t *add_own_extent(Linker *linker, const char *what, const char *title, Place place,
                               Range range) {
    uint8_t *bytes = ARENA_ARRAY(linker->arena, uint8_t, range_size(range));
    VEC_PUSH(linker->arena, &linker->output.extents,
             (Extent){NULL, what, title, arena_copy(linker->arena, &place, sizeof place),
                      range.start, range.start, range_size(range), bytes});
    return bytes;
}

static void report_two_handlers(const Linker *linker, const Handler *first, const Handler *second) {
    Place place = unit_place(second->handler.unit, second->handler.span);
    if (first->vector == second->vector) {
        diag_error(linker->diag, place, "the vector %s already has another handler",
                   second->vector->name);
    } else {
        diag_error(linker->diag, place,
                   "%s and %s share the vector at %s, so they need one handler",
                   first->vector->name, second->vector->name, ADDRESS_ARG(first->vector->address));
    }
    diag_note_at(linker->diag, unit_place(first->handler.unit, first->handler.span),
                 "the other is named here");
}

static void emit_vector_jump(Emitter *emitter, const Handler *handler, int64_t target) {
    Linker *linker = emitter->linker;
    uint32_t address = handler->vector->address;
    uint8_t *bytes = add_own_extent(
        linker, "vectors",
        text_format(linker->arena, "the jump at the vector %s", handler->vector->name),
        unit_place(handler->handler.unit, handler->handler.span),
        (Range){address, address + LONGEST_FORM});
    encode(linker, form_of(emitter, false, LONGEST_FORM), handler->handler, target, address, bytes);
}

// A handler that stands at its own vector needs no jump.
static void emit_vectors(Emitter *emitter) {
    Linker *linker = emitter->linker;
    const Handler *before = NULL;
    for (uint32_t i = 0; i < linker->handlers.count; i++) {
        Handler *handler = &linker->handlers.items[i];
        uint32_t address = handler->vector->address;
        int64_t target = 0;
        if (!value_require(linker, handler->handler, "a handler's address", &target)) {
            continue;
        }
        handler->target = (uint16_t)target;
        if (before != NULL && before->vector->address == address) {
            if (before->target != handler->target) {
                report_two_handlers(linker, before, handler);
            }
            continue;
        }
        before = handler;
        if (target != address) {
            emit_vector_jump(emitter, handler, target);
        }
    }
}

static void emit_table(Linker *linker) {
    for (uint32_t i = 0; i < MOST_ENTRIES; i++) {
        if (linker->table[i].kind != ENTRY_SLOT && linker->table[i].kind != ENTRY_CALL) {
            continue;
        }
        const Callee *callee = &linker->callees.items[linker->table[i].callee];
        Place place = unit_place(callee->first.unit, callee->first.span);
        uint8_t *bytes =
            add_own_extent(linker, "calt", "a CALT entry", place, table_entry_range(i));
        int64_t target = 0;
        if (find_target(linker, callee->anchor, callee->first, &target)) {
            store(linker, callee->first, FIELD_WORD, target, 0, bytes);
        }
    }
}

static void find_entry(Linker *linker) {
    linker->has_entry = false;
    for (uint32_t i = 0; i < linker->entries.count; i++) {
        Reference entry = linker->entries.items[i];
        uint8_t word[ENTRY_BYTES] = {0};
        int64_t address = 0;
        if (!value_require(linker, entry, "the entry", &address)) {
            continue;
        }
        store(linker, entry, FIELD_WORD, address, 0, word);
        if (linker->has_entry && linker->entry != (uint16_t)address) {
            diag_error(linker->diag, unit_place(entry.unit, entry.span),
                       "a program has one entry, and another module's END names %s",
                       ADDRESS_ARG(linker->entry));
            diag_note(linker->diag, "give END an operand in one module only");
        }
        linker->has_entry = true;
        linker->entry = (uint16_t)address;
    }
}

static void reserve_checksums(Linker *linker) {
    for (uint32_t i = 0; i < linker->script.checksums.count; i++) {
        Checksum *checksum = &linker->script.checksums.items[i];
        checksum->bytes =
            add_own_extent(linker, "checksum", "a checksum", checksum->place, checksum->at);
    }
}

// ---- The second pass

static void finish_waiting(Emitter *emitter) {
    Linker *linker = emitter->linker;
    Ranges unfinished = {0};
    for (uint32_t i = 0; i < emitter->waiting.count; i++) {
        const OpenField *field = &emitter->waiting.items[i];
        VEC_PUSH(linker->arena, &unfinished,
                 (Range){field->address, field->address + field_size(field->fixup->field)});
    }
    snapshot_take(linker, unfinished);
    for (uint32_t i = 0; i < emitter->waiting.count && !diag_full(linker->diag); i++) {
        const OpenField *field = &emitter->waiting.items[i];
        if (!finish(emitter, field)) {
            diag_error(linker->diag, unit_place(field->piece->unit, field->fixup->span),
                       "this value depends on something that is not linked");
        }
    }
}

static void judge(Linker *linker, Claim claim) {
    if (!diag_full(linker->diag) && !value_judge(linker, claim)) {
        VEC_PUSH(linker->arena, &linker->unjudged, claim);
    }
}

// An assertion about what was dropped is never judged.
static void judge_assertions(Linker *linker, Role role) {
    uint32_t earlier = role == ROLE_TEST ? linker->unjudged.count : 0;
    linker->unjudged.count = 0;
    for (uint32_t i = 0; i < earlier; i++) {
        judge(linker, linker->unjudged.items[i]);
    }
    for (Unit *unit = linker->units.items; unit < linker->units.items + linker->units.count;
         unit++) {
        for (uint32_t i = 0; unit->role != ROLE_UNUSED && i < unit->module->assertions.count; i++) {
            const Assertion *assertion = &unit->module->assertions.items[i];
            if (unit_assertion_role(unit, assertion) == role) {
                judge(linker, (Claim){unit, assertion});
            }
        }
    }
}

bool emit_batch(Linker *linker, Batch *batch) {
    Emitter emitter = {.linker = linker};
    uint32_t errors = linker->diag->errors;
    blocks_check_fixed(linker, batch);
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        check_end(linker, batch->pieces.items[i]);
    }
    if (linker->diag->errors > errors) {
        return false;
    }
    note_work_segments(&emitter, &linker->firmware);
    note_work_segments(&emitter, &linker->tests);
    value_enter(linker, STAGE_PLACED, REPORT_ALL);
    VEC_RESERVE(linker->arena, &linker->output.extents, batch->pieces.count);
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        emit_piece(&emitter, batch->pieces.items[i]);
        piece_add_extents(linker->arena, batch->pieces.items[i], &linker->output.extents);
    }
    if (batch->role == ROLE_FIRMWARE) {
        emit_vectors(&emitter);
        emit_table(linker);
        find_entry(linker);
        reserve_checksums(linker);
    }
    overlap_check(linker->scratch, &linker->output.extents, batch->role, linker->diag);
    arena_reset(linker->scratch);
    // The analyses would only stumble over the bytes of an earlier mistake.
    bool is_whole = linker->diag->errors == errors;
    value_enter(linker, is_whole ? STAGE_WRITTEN : STAGE_PLACED, REPORT_ALL);
    if (is_whole) {
        finish_waiting(&emitter);
    }
    snapshot_take(linker, (Ranges){0});
    judge_assertions(linker, batch->role);
    return true;
}
