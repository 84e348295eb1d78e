// Each part of a snapshot is made when it is first needed. Most links need none.
#include "link/model/snapshot.h"

#include <assert.h>
#include <string.h>

#include "link/analysis/survey.h"
#include "link/model/memory_map.h"
#include "link/model/piece.h"

struct Snapshot {
    Ranges unfinished;
    const Labels *labels;
    const CodeView *view;
    TimingAnalysis *timing;
};

void snapshot_take(Linker *linker, Ranges unfinished) {
    linker->output.snapshot = ARENA_NEW(linker->arena, struct Snapshot);
    linker->output.snapshot->unfinished = unfinished;
}

static struct Snapshot *current(const Linker *linker) {
    assert(linker->output.snapshot != NULL); // the firmware has been emitted
    return linker->output.snapshot;
}

// ---- The view of the code

static void add_bytes(CodeView *view, const Extent *extent) {
    uint32_t first = code_view_index(view, extent->address);
    CodeMarks marks = CODE_PRESENT | (extent_role(extent) == ROLE_TEST ? CODE_TEST : 0);
    memcpy(view->bytes + first, extent->bytes, extent->size);
    for (uint32_t i = first; i < first + extent->size; i++) {
        view->marks[i] = marks | (view->marks[i] != 0 ? CODE_SHARED : 0);
    }
}

// The bytes that were there before the link, and that it has not replaced.
static void add_given_bytes(CodeView *view, const Image *memory) {
    for (uint32_t i = 0; memory != NULL && i < banks_index_count(&view->windows); i++) {
        if (memory->written[i] && view->marks[i] == 0) {
            view->bytes[i] = memory->bytes[i];
            view->marks[i] = CODE_PRESENT | CODE_GIVEN;
        }
    }
}

static void mark_resident_instructions(CodeView *view, const Executable *resident) {
    for (uint32_t i = 0; i < resident->lines.count; i++) {
        const LineEntry *line = &resident->lines.items[i];
        CodeMarks *marks = &view->marks[code_view_index(view, line->address)];
        if (line->is_code && !line->in_test && (*marks & CODE_GIVEN)) {
            *marks |= CODE_INSTRUCTION;
        }
    }
}

static void mark_instructions(CodeView *view, const Batch *batch) {
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        const Piece *piece = batch->pieces.items[i];
        CodeMarks marks = CODE_INSTRUCTION | (piece_is_pinned(piece) ? CODE_FIXED : 0);
        uint32_t first = code_view_index(view, piece_far(piece));
        for (StatementCursor cursor = {.piece = piece};
             piece->bytes != NULL && piece_next(&cursor);) {
            if (cursor.statement->kind == STATEMENT_CODE && cursor.size > 0 &&
                !piece_is_replaced(piece, cursor.offset)) {
                view->marks[first + cursor.offset] |= marks | (cursor.offset == 0 ? CODE_FIRST : 0);
            }
        }
    }
}

static void mark_unfinished(CodeView *view, const Ranges *fields) {
    for (uint32_t i = 0; i < fields->count; i++) {
        for (FarAddress at = fields->items[i].start; at < fields->items[i].end; at++) {
            view->marks[code_view_index(view, at)] |= CODE_UNFINISHED;
        }
    }
}

static void mark_labels(CodeView *view, const Linker *linker, const Labels *labels) {
    for (uint32_t i = 0; i < labels->count; i++) {
        view->marks[code_view_index(view, labels->items[i].address)] |= CODE_LABEL;
    }
    for (uint32_t i = 0; i < linker->output.extents.count; i++) {
        const Extent *extent = &linker->output.extents.items[i];
        if (extent->piece != NULL && extent->address == piece_far(extent->piece)) {
            view->marks[code_view_index(view, extent->address)] |= CODE_LABEL;
        }
    }
}

static void mark_range(CodeView *view, Range far, CodeMarks marks) {
    CodeMarks *first = &view->marks[code_view_index(view, far.start)];
    for (uint32_t i = 0; i < range_size(far); i++) {
        first[i] |= marks;
    }
}

// Where code goes by default, the board may as well have RAM.
static void mark_memory(CodeView *view, const Linker *linker) {
    for (uint32_t i = 0; i < linker->script.areas.count; i++) {
        const Area *area = &linker->script.areas.items[i];
        bool is_known = area->kind == AREA_RAM || (area->kind == AREA_ROM && !area->is_default);
        for (uint32_t k = 0; is_known && k < area_part_count(area); k++) {
            mark_range(view, area_part(area, k), area->kind == AREA_ROM ? CODE_ROM : CODE_RAM);
        }
    }
    mark_range(view, linker->part->rom, CODE_ROM);
}

static void add_entry_points(CodeView *view, const Linker *linker) {
    for (uint32_t i = 0; i < linker->handlers.count; i++) {
        const VectorHandler *handler = &linker->handlers.items[i];
        VEC_PUSH(linker->arena, &view->vectors, (NamedVector){handler->vector, handler->target});
    }
    view->has_entry = linker->has_entry;
    view->entry = linker->entry;
}

static const CodeView *make_view(Linker *linker, const Ranges *unfinished) {
    CodeView *view =
        code_view_new(linker->arena, linker->part, linker_decoder(linker), linker->script.windows);
    view->leads = linker->output.leads;
    for (uint32_t i = 0; i < linker->output.extents.count; i++) {
        const Extent *extent = &linker->output.extents.items[i];
        if (extent->bytes != NULL && extent->kind != EXTENT_FILL && extent->kind != EXTENT_BASE) {
            add_bytes(view, extent);
        }
    }
    add_given_bytes(view, linker->base.memory);
    add_given_bytes(view, linker->resident_memory);
    for (uint32_t i = 0; i < linker->residents.count; i++) {
        mark_resident_instructions(view, linker->residents.items[i].executable);
    }
    mark_instructions(view, &linker->firmware);
    mark_instructions(view, &linker->tests);
    mark_unfinished(view, unfinished);
    mark_labels(view, linker, snapshot_labels(linker));
    mark_memory(view, linker);
    add_entry_points(view, linker);
    view->facts = linker->output.facts;
    bits_add(&view->work_pages, (uint8_t)linker->work_page);
    survey_complete_view(linker->arena, view);
    Range ram = memory_stack_area(linker);
    view->has_stack_top = range_size(ram) > 0;
    view->stack_top = (uint16_t)ram.end;
    return view;
}

static const CodeView *view_of(Linker *linker) {
    struct Snapshot *snapshot = current(linker);
    if (snapshot->view == NULL) {
        snapshot->view = make_view(linker, &snapshot->unfinished);
    }
    return snapshot->view;
}

// ---- Questions

const Labels *snapshot_labels(Linker *linker) {
    struct Snapshot *snapshot = current(linker);
    if (snapshot->labels == NULL) {
        snapshot->labels = labels_collect(linker);
    }
    return snapshot->labels;
}

TimingAnalysis *snapshot_timing(Linker *linker) {
    struct Snapshot *snapshot = current(linker);
    if (snapshot->timing == NULL) {
        snapshot->timing = timing_new(linker->arena, view_of(linker));
    }
    return snapshot->timing;
}

void snapshot_rely_on(Linker *linker, const FlowFacts *assumed) {
    for (uint32_t i = 0; i < assumed->count; i++) {
        flow_facts_assume(linker->arena, &linker->output.assumed_facts, &assumed->items[i]);
    }
}

StateBounds snapshot_budget(Linker *linker, TimeQuestion question) {
    TimingAnalysis *timing = snapshot_timing(linker);
    uint32_t assumed = timing_assumptions(timing)->count;
    StateBounds bounds = timing_answer(timing, question);
    if (timing_assumptions(timing)->count > assumed) {
        snapshot_rely_on(linker, timing_assumptions(timing));
    }
    VEC_PUSH(linker->arena, &linker->output.budgets, question);
    return bounds;
}

const StackNeeded *snapshot_stack(Linker *linker) {
    if (linker->output.stack == NULL) {
        StackNeeded *stack = ARENA_NEW(linker->arena, StackNeeded);
        stack->bound = stack_analyse(linker->arena, linker->scratch, view_of(linker));
        arena_reset(linker->scratch);
        if (stack->bound.obstacle.kind != OBSTACLE_NONE) {
            stack->refusal = labels_explain(linker, snapshot_labels(linker), stack->bound.obstacle);
        }
        linker->output.stack = stack;
    }
    return linker->output.stack;
}
