// The method is abstract interpretation with a work list. A node is expanded again whenever its
// state has grown, until nothing changes; expand.c says where an instruction leads. At a call of a
// routine that has no graph yet, the caller's draft waits until the callee's is finished. The
// builder keeps its own stack for that, since calls may nest thousands deep.
//
// A branch is normally taken to go both ways. That does not suit a loop that pushes:
//
//             MVI     B,2
//     save:   PUSH    H           has a node at depth 0, one at depth 2, one at depth 4...
//             DCR     B
//             JR      save
//
// So a routine that has one is built again, and this time its values decide the branches. The nodes
// at the several depths each have their own B, and the third is the last. The same is tried after
// any other obstacle, since the path to it may be one that no run takes.
#include "link/analysis/graph/builder.h"

#include "link/analysis/graph/callees.h"
#include "link/analysis/graph/expand.h"
#include "link/analysis/graph/tables.h"

// Bytes that are no program at all can have nodes without end, so one root may take only so many
// expansions. Real firmware needs about four for each byte.
enum { FEWEST_STEPS = 1 << 18, STEPS_FOR_BYTE = 32 };

GraphBuilder *graph_builder_new(Arena *arena, const CodeView *view, StackRules *stack) {
    GraphBuilder *builder = ARENA_NEW(arena, GraphBuilder);
    ByteSets *sets = ARENA_NEW(arena, ByteSets);
    *sets = byte_sets_start(arena);
    *builder = (GraphBuilder){.arena = arena,
                              .scratch = arena_child(arena),
                              .view = view,
                              .sets = sets,
                              .stack = stack,
                              .drafts = drafts_new(arena, sets),
                              .known = {.arena = arena}};
    machine_start(&builder->start, part_core(view->part));
    return builder;
}

void graph_open(GraphBuilder *builder, OpenRoutine routine) {
    RoutineGraph *graph = routine.graph;
    ProgramPoint start =
        routine.root != NULL ? routine.root->start : (ProgramPoint){graph->entry, false, false};
    graph->is_open = true;
    routine.below = drafts_open(&builder->drafts);
    VEC_PUSH(builder->arena, &builder->open, routine);
    drafts_arrive(&builder->drafts, graph->entry, GRAPH_INSTRUCTION, start, graph->input, 1);
    VEC_LAST(&builder->drafts.nodes)->source = routine.first_call;
    VEC_LAST(&builder->drafts.nodes)->rounds = 1;
}

static void start_again_with_values(GraphBuilder *builder) {
    OpenRoutine routine = builder->open.items[--builder->open.count];
    drafts_drop(&builder->drafts, routine.below);
    routine.prunes = true;
    graph_open(builder, routine);
}

static void finish(GraphBuilder *builder, Arena *arena_of_root) {
    OpenRoutine routine = builder->open.items[--builder->open.count];
    RoutineGraph *graph = routine.graph;
    drafts_finish(&builder->drafts, routine.root != NULL ? arena_of_root : builder->arena, graph);
    drafts_drop(&builder->drafts, routine.below);
    graph->is_open = false;
    if (graph->general != NULL && routine.variant_depth > 0 && routine.prunes &&
        graph->wants_values) {
        graph->general->vain_variants++;
    }
    if (routine.root == NULL) {
        graph->number = builder->finished.count;
        VEC_PUSH(builder->arena, &builder->finished, graph);
    }
}

const RoutineGraph *graph_build(GraphBuilder *builder, Arena *arena, const RootRequest *root) {
    RoutineGraph *graph = ARENA_NEW(arena, RoutineGraph);
    *graph = (RoutineGraph){.entry = root->start.address,
                            .number = NO_INDEX,
                            .input = arena_copy(arena, root->input, sizeof *root->input)};
    builder->steps_left = FEWEST_STEPS + STEPS_FOR_BYTE * builder->view->byte_count;
    graph_open(builder, (OpenRoutine){.graph = graph,
                                      .root = root,
                                      .first_call = NO_INDEX,
                                      .within = callees_nesting_of_root(builder, graph->entry),
                                      .prunes = root->prunes});
    while (builder->open.count > 0) {
        const OpenRoutine *routine = VEC_LAST(&builder->open);
        if (routine->needs_pruning && !routine->prunes) {
            start_again_with_values(builder);
            continue;
        }
        uint32_t node = drafts_next(&builder->drafts);
        if (node != NO_INDEX) {
            expand_node(builder, node);
        } else if (!tables_find(builder)) {
            finish(builder, arena);
        }
    }
    return graph;
}
