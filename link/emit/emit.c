// Fields are finished in two passes. Those that ask for MINSTATES, MAXSTATES or STACK_NEEDED wait
// for the second, because the analyses read the bytes that the first has written.
#include "link/emit/emit.h"

#include "link/emit/annotations.h"
#include "link/emit/bank_check.h"
#include "link/emit/overlap.h"
#include "link/emit/overwrite.h"
#include "link/emit/synthetic.h"
#include "link/layout/blocks.h"
#include "link/model/piece.h"
#include "link/model/snapshot.h"
#include "link/resolve/eval.h"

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

// ---- The second pass

static void finish_waiting(Relocator *relocator) {
    Linker *linker = relocator->linker;
    Ranges unfinished = {0};
    for (uint32_t i = 0; i < relocator->waiting.count; i++) {
        const OpenField *field = &relocator->waiting.items[i];
        Range range = {field->address, field->address + field_size(field->fixup->field)};
        VEC_PUSH(linker->arena, &unfinished, far_range(field->piece->bank, range));
    }
    snapshot_take(linker, unfinished);
    for (uint32_t i = 0; i < relocator->waiting.count && !diag_full(linker->diag); i++) {
        const OpenField *field = &relocator->waiting.items[i];
        if (!relocate_field(relocator, field)) {
            diag_error(linker->diag, unit_place(field->piece->unit, field->fixup->span),
                       "this value depends on something that is not linked");
        }
    }
}

static void judge(Linker *linker, UnitAssertion check) {
    if (!diag_full(linker->diag) && !eval_assertion(linker, check)) {
        VEC_PUSH(linker->arena, &linker->unjudged, check);
    }
}

// An assertion of the firmware may name what only the tests keep, so it gets a second chance with
// them. One about what was dropped is never judged.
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
                judge(linker, (UnitAssertion){unit, assertion});
            }
        }
    }
}

// Reserved space may lie on a device: that is one way to give its registers names.
static void check_off_devices(const Linker *linker, const Extent *extent, const Area *device) {
    Range loaded = range_common(device->range, (Range){extent->load, extent->load + extent->size});
    Range running =
        range_common(device->range, (Range){extent->address, extent->address + extent->size});
    if (extent->bytes == NULL || range_size(loaded) + range_size(running) == 0) {
        return;
    }
    uint32_t address = range_size(loaded) > 0 ? loaded.start : running.start;
    uint32_t load = range_size(loaded) > 0 ? address : address - extent->address + extent->load;
    Place place = extent->place != NULL ? *extent->place : device->place;
    diag_error(linker->diag,
               extent->piece != NULL ? piece_place_of_load(extent->piece, load) : place,
               "a byte at %s would lie on %s", ADDRESS_ARG(address),
               script_area_title(linker->arena, device));
    diag_note_at(linker->diag, device->place, "the device is defined here");
}

static void check_devices(const Linker *linker, Role role) {
    for (uint32_t i = 0; i < linker->board->areas.count; i++) {
        const Area *area = &linker->board->areas.items[i];
        for (uint32_t k = 0; area->kind == AREA_DEVICE && k < linker->output.extents.count; k++) {
            if (extent_role(&linker->output.extents.items[k]) == role) {
                check_off_devices(linker, &linker->output.extents.items[k], area);
            }
        }
    }
}

bool emit_batch(Linker *linker, Batch *batch) {
    Relocator relocator = {.linker = linker};
    uint32_t errors = linker->diag->errors;
    blocks_check_fixed(linker, batch);
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        check_end(linker, batch->pieces.items[i]);
    }
    if (linker->diag->errors == errors) {
        bank_check_pieces(linker, batch);
    }
    if (linker->diag->errors > errors) {
        return false;
    }
    relocate_note_work_segments(&relocator, &linker->firmware);
    relocate_note_work_segments(&relocator, &linker->tests);
    eval_set_stage(linker, STAGE_PLACED, REPORT_ALL);
    VEC_RESERVE(linker->arena, &linker->output.extents, batch->pieces.count);
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        batch->pieces.items[i]->replaced.count = 0;
        relocate_piece(&relocator, batch->pieces.items[i]);
        piece_add_extents(linker->arena, batch->pieces.items[i], &linker->output.extents);
    }
    if (batch->role == ROLE_FIRMWARE) {
        overwrite_apply(linker->arena, &linker->script.windows, &linker->output.extents,
                        linker->settings->allow_overlap, linker->diag);
        synthetic_emit(&relocator);
        bank_check_own_extents(linker);
        overlap_check_residents(linker);
    }
    if (linker->diag->errors == errors) {
        bank_check_numbers(linker, batch);
    }
    bank_check_uses(linker);
    overlap_check(linker->scratch, &linker->output.extents, batch->role, linker->diag);
    check_devices(linker, batch->role);
    arena_reset(linker->scratch);
    References unknown = {0};
    if (linker->diag->errors == errors) {
        unknown = annotations_evaluate(linker, batch->role);
    }
    // The analyses would only stumble over the bytes of an earlier mistake.
    bool is_whole = linker->diag->errors == errors;
    eval_set_stage(linker, is_whole ? STAGE_WRITTEN : STAGE_PLACED, REPORT_ALL);
    if (is_whole) {
        finish_waiting(&relocator);
    }
    snapshot_take(linker, (Ranges){0});
    annotations_check_unknown(linker, &unknown);
    judge_assertions(linker, batch->role);
    return true;
}
