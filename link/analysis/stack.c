// The bound is the deepest point of the main program, with the deepest pile of handlers on top. The
// folder `graph` finds the depth at each instruction, and `interrupts` the handlers. On a 7810:
//
//     main:   CALL    show        show:   PUSH    B           tick:   PUSH    V
//             JR      main                CALL    digit               POP     V
//                                         POP     B                   EI
//     digit:  RET                         RET                         RETI
//
// `digit` needs nothing. `show` needs 2 for its PUSH and 2 for its CALL, and the CALL in `main`
// makes that 6. The handler `tick` needs 2, and its interrupt 3. An interrupt may come at the
// deepest point, so STACK_NEEDED is 6 + 5 = 11.
//
// The main program is followed from each of its starts: reset, the entry, and every load of SP. A
// handler may lead to a further start, or unmask a further source, so all is repeated until nothing
// new turns up.
#include "link/analysis/stack.h"

#include "link/analysis/interrupts/nesting.h"

typedef struct {
    FarAddress address;
    const Vector *vector; // that leads to it; NULL for the entry
    bool is_restart;      // it is a load of SP
    bool has_lost_caller; // which a routine or a handler does, so that a return goes astray
} ProgramStart;

typedef struct {
    const CodeView *view;
    StackRules rules;
    DepthTable table;
    Handlers handlers;
    VEC(ProgramStart) starts;
    uint32_t starts_followed;
    MainProgram program;
    const DepthPoint *deepest;
    const Vector *deepest_vector;
    uint32_t top_loaded_at;
    Obstacle obstacle; // the first one
} StackAnalysis;

static void fail(StackAnalysis *analysis, Obstacle obstacle) {
    if (analysis->obstacle.kind == OBSTACLE_NONE) {
        analysis->obstacle = obstacle;
    }
}

// ---- The main program

static void add_start(StackAnalysis *analysis, ProgramStart start) {
    for (uint32_t i = 0; i < analysis->starts.count; i++) {
        const ProgramStart *known = &analysis->starts.items[i];
        if (known->address == start.address && known->is_restart == start.is_restart) {
            return;
        }
    }
    VEC_PUSH(analysis->table.builder->arena, &analysis->starts, start);
}

static void add_restarts(StackAnalysis *analysis, const RoutineGraph *graph, ProgramStart from) {
    for (uint32_t i = 0; i < graph->exits.count; i++) {
        const RoutineNode *node = &graph->nodes.items[graph->exits.items[i].node];
        if (node->kind == GRAPH_RESTART) {
            add_start(analysis, (ProgramStart){node->point.address, from.vector, true,
                                               from.has_lost_caller || node->is_handed_over});
        }
    }
}

// A return with nothing on the stack ends the program, as under a monitor. But a routine that has
// loaded SP did not mean that, and nor did a program that points SP at its own bytes.
static void check_return(StackAnalysis *analysis, const RoutineGraph *graph, ProgramStart start) {
    IsaInstruction load;
    code_view_fetch(analysis->view, start.address, &load);
    bool is_lxi = start.is_restart && load.mnemonic == MN_LXI;
    uint16_t top = is_lxi ? (uint16_t)load.arguments[1].value : analysis->rules.top;
    if (is_lxi && analysis->view->has_stack_top && top == analysis->view->stack_top &&
        analysis->top_loaded_at == NO_INDEX) {
        analysis->top_loaded_at = start.address;
    }
    CodeMarks at_top = code_view_marks(analysis->view, top);
    bool has_table =
        start.is_restart && (at_top & CODE_PRESENT) && !(at_top & CODE_INSTRUCTION) && top != 0;
    for (uint32_t i = 0; i < graph->exits.count; i++) {
        const RoutineNode *exit = &graph->nodes.items[graph->exits.items[i].node];
        if (exit->kind == GRAPH_ASTRAY) {
            fail(analysis, obstacle_with(obstacle_at("a return address that no call has pushed",
                                                     exit->point.address),
                                         REMEDY_TARGETS));
        } else if (exit->kind != GRAPH_RESTART && (start.has_lost_caller || has_table)) {
            fail(analysis,
                 obstacle_at("a change to SP in a routine that goes on to return", start.address));
        }
    }
}

static void note_masks(StackAnalysis *analysis, const RoutineDepths *depths) {
    analysis->program.unmasked |= depths->unmasked;
    analysis->program.surely_unmasked |= depths->surely_unmasked;
}

// Reset masks every source. What another start finds unmasked has been seen on the way to it, but
// for the entry, which another program leads to.
static void follow_start(StackAnalysis *analysis, ProgramStart start) {
    GraphBuilder *builder = analysis->table.builder;
    bool is_foreign =
        start.vector == NULL && !start.is_restart && analysis->starts.items[0].vector == NULL;
    Machine input = depths_input(builder, is_foreign ? UINT32_MAX : 0);
    input.at[AT_ENABLED].set = start.is_restart || is_foreign ? SET_ANY : set_of(ENABLE_OFF);
    const RoutineGraph *graph = graph_build(builder, builder->arena,
                                            &(RootRequest){.start.address = start.address,
                                                           .end = NO_INDEX,
                                                           .input = &input,
                                                           .is_restart = start.is_restart});
    const RoutineDepths *depths = depths_of_root(&analysis->table, graph);
    fail(analysis, depths->obstacle);
    check_return(analysis, graph, start);
    note_masks(analysis, depths);
    analysis->program.enables |= graph->effects.enables;
    add_restarts(analysis, graph, start);
    if (analysis->deepest == NULL || depths->deepest.depth > analysis->deepest->depth) {
        analysis->deepest = &depths->deepest;
        analysis->deepest_vector = start.vector;
    }
}

static void follow_starts(StackAnalysis *analysis) {
    while (analysis->starts_followed < analysis->starts.count &&
           analysis->obstacle.kind == OBSTACLE_NONE) {
        follow_start(analysis, analysis->starts.items[analysis->starts_followed++]);
    }
}

static void add_first_starts(StackAnalysis *analysis) {
    const CodeView *view = analysis->view;
    const Vector *reset = &part_core(view->part)->vectors[0];
    const NamedVector *named = code_view_named_vector(view, reset->address);
    IsaInstruction jump;
    if (named != NULL || (view->marks[reset->address] & (CODE_INSTRUCTION | CODE_GIVEN)) ||
        (!view->has_entry && code_view_has_jump(view, reset->address, &jump))) {
        add_start(analysis,
                  (ProgramStart){.address = named != NULL ? named->handler : reset->address,
                                 .vector = reset});
    }
    if (view->has_entry) {
        add_start(analysis, (ProgramStart){.address = view->entry});
    }
    if (analysis->starts.count == 0) {
        const char *what = "the program has no VECTOR RESET, no code at 0 and no entry in END";
        fail(analysis, (Obstacle){OBSTACLE_GENERAL, .what = what});
    }
}

// ---- Handlers

// Each bank could have a handler of its own there.
static void check_vectors_are_unbanked(StackAnalysis *analysis) {
    const CoreFacts *core = part_core(analysis->view->part);
    for (size_t i = 0; i < core->vector_count; i++) {
        if (banks_window_at(&analysis->view->windows, core->vectors[i].address) != NULL) {
            fail(analysis, obstacle_at("a vector in a window", core->vectors[i].address));
        }
    }
}

// The handlers will reach bytes and call routines too, so the main program's are noted first.
static void note_main_program(StackAnalysis *analysis) {
    const GraphBuilder *builder = analysis->table.builder;
    const CoreFacts *core = part_core(analysis->view->part);
    for (size_t i = 0; i < core->vector_count; i++) {
        uint16_t address = core->vectors[i].address;
        analysis->program.reached |= (VectorSet)analysis->rules.is_reached[address] << i;
        for (uint32_t k = 0; k < builder->finished.count; k++) {
            analysis->program.called |= (VectorSet)(builder->finished.items[k]->entry == address)
                                        << i;
        }
    }
}

static void follow_handlers(StackAnalysis *analysis) {
    Handlers *handlers = &analysis->handlers;
    const Vector *reset = &part_core(analysis->view->part)->vectors[0];
    MainProgram before;
    do {
        before = analysis->program;
        handlers_find(handlers, &before);
        for (uint32_t i = 0; i < handlers->count; i++) {
            const HandlerRun *run = handlers_run(handlers, &handlers->items[i], before.unmasked);
            fail(analysis, run->obstacle);
            note_masks(analysis, run->depths);
            analysis->rules.has_met_idiom |= run->depths->openings.count > 0;
            add_restarts(analysis, run->graph,
                         (ProgramStart){.vector = reset, .has_lost_caller = true});
        }
        follow_starts(analysis);
    } while (analysis->obstacle.kind == OBSTACLE_NONE &&
             (analysis->program.unmasked != before.unmasked ||
              analysis->program.surely_unmasked != before.surely_unmasked));
}

// Returns whether a HLT that was taken to be the end can be woken after all.
static bool learn_what_wakes(const StackAnalysis *analysis, StackRules *rules) {
    const CoreFacts *core = part_core(analysis->view->part);
    StackRules old = *rules;
    for (uint32_t i = 0; i < analysis->handlers.count; i++) {
        bool is_nmi = analysis->handlers.items[i].vector->kind == VECTOR_NON_MASKABLE;
        *(is_nmi ? &rules->wakes_by_nmi : &rules->wakes_by_request) = true;
    }
    for (size_t i = 0; i < core->vector_count; i++) {
        rules->wakes_by_request |=
            core->vectors[i].mask != REG_NONE && (analysis->program.surely_unmasked >> i & 1);
    }
    return analysis->rules.has_halted_before_data && analysis->obstacle.kind == OBSTACLE_NONE &&
           (rules->wakes_by_nmi != old.wakes_by_nmi ||
            rules->wakes_by_request != old.wakes_by_request);
}

static void follow_all(StackAnalysis *analysis, Arena *scratch, const CodeView *view,
                       StackRules rules) {
    rules.is_reached = ARENA_ARRAY(scratch, bool, banks_index_count(&view->windows));
    *analysis = (StackAnalysis){.view = view, .rules = rules, .top_loaded_at = NO_INDEX};
    analysis->table.builder = graph_builder_new(scratch, view, &analysis->rules);
    analysis->handlers = (Handlers){.table = &analysis->table, .runs = {.arena = scratch}};
    add_first_starts(analysis);
    follow_starts(analysis);
    check_vectors_are_unbanked(analysis);
    if (analysis->obstacle.kind == OBSTACLE_NONE) {
        note_main_program(analysis);
        follow_handlers(analysis);
    }
}

// ---- The result

static void add_chain(Arena *arena, StackBound *bound, const Vector *vector,
                      const DepthPoint *point, uint8_t call_bytes) {
    CallChain chain = {.vector = vector, .bytes = (uint32_t)(call_bytes + point->depth)};
    for (; point != NULL; point = point->inner) {
        int32_t bytes = call_bytes + point->pushed;
        VEC_PUSH(arena, &chain.frames, (StackFrame){point->entry, bytes});
        call_bytes = point->call_bytes;
    }
    bound->needed += chain.bytes;
    VEC_PUSH(arena, &bound->chains, chain);
}

static void keep_assumptions(Arena *arena, StackBound *bound, const FlowFacts *assumed) {
    for (uint32_t i = 0; i < assumed->count; i++) {
        FlowFact fact = assumed->items[i];
        fact.targets.items =
            arena_copy(arena, fact.targets.items, fact.targets.count * sizeof(FarAddress));
        VEC_PUSH(arena, &bound->assumed, fact);
    }
}

StackBound stack_analyse(Arena *arena, Arena *scratch, const CodeView *view) {
    StackAnalysis analysis;
    StackRules rules = {0};
    do {
        follow_all(&analysis, scratch, view, rules);
    } while (learn_what_wakes(&analysis, &rules));
    StackBound bound = {.obstacle = analysis.obstacle, .top_loaded_at = analysis.top_loaded_at};
    const HandlerPile *pile = NULL;
    if (bound.obstacle.kind == OBSTACLE_NONE) {
        pile = nesting_deepest(&analysis.handlers, analysis.program.unmasked, &bound.obstacle);
    }
    if (bound.obstacle.kind != OBSTACLE_NONE) {
        return bound;
    }
    bound.is_plain = !analysis.rules.has_met_idiom;
    add_chain(arena, &bound, analysis.deepest_vector, analysis.deepest, 0);
    for (; pile != NULL; pile = pile->above) {
        add_chain(arena, &bound, pile->handler->vector, pile->point,
                  part_core(view->part)->interrupt_frame_bytes);
    }
    keep_assumptions(arena, &bound, &analysis.table.builder->assumed);
    return bound;
}
