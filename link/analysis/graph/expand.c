// Every move of the instruction becomes an edge, or the node becomes an obstacle. A move is left
// out only if the values or an annotation rule it out, or if it is a HLT that nothing can end.
#include "link/analysis/graph/expand.h"

#include "link/analysis/graph/callees.h"
#include "link/analysis/values/calls.h"

enum {
    // An instruction that is reached at more depths than this is in a loop that pushes or pops.
    MOST_DEPTHS = 24,
    MOST_COUNTED_DEPTHS = 300,
    // In all open drafts. A text after a call takes some nodes for each of its bytes.
    FEWEST_NODES = 1 << 15,
    NODES_FOR_BYTE = 8,
    MOST_NODES = 1 << 19
};

typedef struct {
    GraphBuilder *builder;
    OpenRoutine *routine;
    uint32_t node;
    ProgramPoint point;
    IsaInstruction instruction;
    const FlowFact *targets; // what TARGETS says of it, or NULL
    bool prunes;
    Moves moves;
    uint8_t move; // the one that is being followed
    Obstacle obstacle;
    OpenRoutine unbuilt; // its `graph` is NULL unless the node must wait for it
} NodeExpansion;

static DraftNode *draft_of(const NodeExpansion *expansion) {
    return &expansion->builder->drafts.nodes.items[expansion->node];
}

static bool has_stopped(const NodeExpansion *expansion) {
    return expansion->obstacle.kind != OBSTACLE_NONE || expansion->unbuilt.graph != NULL;
}

static void refuse(NodeExpansion *expansion, const char *what, ObstacleRemedy remedy) {
    expansion->obstacle = obstacle_with(
        code_view_obstacle(what, &expansion->instruction, expansion->point.address), remedy);
}

// A path that has strayed into data may run on for long, and the place to show is where it strayed.
static FarAddress source_for_next(const NodeExpansion *expansion) {
    CodeMarks marks = code_view_marks(expansion->builder->view, expansion->point.address);
    return marks & (CODE_INSTRUCTION | CODE_GIVEN) ? expansion->point.address
                                                   : draft_of(expansion)->source;
}

// ---- Edges

static RoutineEdge edge_of_move(const NodeExpansion *expansion) {
    return (RoutineEdge){.to = NO_INDEX,
                         .move = expansion->move,
                         .states = expansion->moves.items[expansion->move].states};
}

// A loop that pushes has nodes of its own for each round, so LOOPS can end it. Only a jump
// backwards is taken for another round, which may count too few and so errs on the safe side.
static uint32_t rounds_at(const NodeExpansion *expansion, ProgramPoint point) {
    uint32_t rounds = draft_of(expansion)->rounds;
    if (point.address + 1 != expansion->routine->pushing_head || point.is_skipped) {
        return rounds;
    }
    return point.address <= expansion->point.address ? rounds + 1 : 1;
}

static const FlowFact *loops_at(const NodeExpansion *expansion, FarAddress head) {
    return flow_fact_at(&expansion->builder->view->facts, FACT_LOOPS, head);
}

static void refuse_pushing_loop(NodeExpansion *expansion, FarAddress head) {
    OpenRoutine *routine = expansion->routine;
    bool has_fact = loops_at(expansion, head) != NULL;
    if (has_fact && !routine->prunes) {
        routine->pushing_head = head + 1;
    }
    routine->graph->wants_values |= routine->prunes; // the count may be the caller's
    expansion->obstacle = obstacle_with(obstacle_at("a loop that pushes or pops", head),
                                        has_fact ? REMEDY_NONE : REMEDY_LOOPS);
}

static void add_edge(NodeExpansion *expansion, RoutineEdge edge, RoutineNodeKind kind,
                     ProgramPoint point, const Machine *machine) {
    Drafts *drafts = &expansion->builder->drafts;
    const OpenRoutine *routine = expansion->routine;
    uint32_t rounds = rounds_at(expansion, point);
    if (rounds > draft_of(expansion)->rounds && rounds > loops_at(expansion, point.address)->most) {
        return;
    }
    if (kind == GRAPH_INSTRUCTION && routine->root != NULL && point.address == routine->root->end) {
        kind = GRAPH_END;
    }
    edge.to = drafts_arrive(drafts, expansion->point.address, kind, point, machine,
                            routine->prunes ? MOST_COUNTED_DEPTHS : MOST_DEPTHS);
    if (edge.to == NO_INDEX) {
        refuse_pushing_loop(expansion, point.address);
        return;
    }
    if (machine->depth > ADDRESS_MAX) {
        expansion->obstacle = obstacle_at("more on the stack than memory holds", point.address);
    }
    DraftNode *next = &drafts->nodes.items[edge.to];
    next->source = next->source != NO_INDEX ? next->source : source_for_next(expansion);
    if (rounds < next->rounds && kind == GRAPH_INSTRUCTION) {
        next->rounds = rounds;
        drafts_queue(drafts, edge.to);
    }
    VEC_PUSH(drafts->arena, &drafts->edges, edge);
}

// The instruction does not run here, and takes no time.
static void leave_before(NodeExpansion *expansion, RoutineNodeKind kind) {
    Machine machine = draft_of(expansion)->machine;
    add_edge(expansion, (RoutineEdge){.move = MOVE_NONE}, kind, expansion->point, &machine);
}

static void add_exits(NodeExpansion *expansion, const RoutineGraph *callee, const Move *call) {
    GraphBuilder *builder = expansion->builder;
    RoutineEdge edge = edge_of_move(expansion);
    edge.callee = callee;
    edge.call_bytes = (uint8_t)(call->machine.depth - draft_of(expansion)->machine.depth);
    VEC_PUSH(builder->drafts.arena, &builder->drafts.edges, edge);
    call_add_effects(&expansion->routine->graph->effects, &call->machine, &callee->effects);
    for (edge.exit = 0; edge.exit < callee->exits.count && !has_stopped(expansion); edge.exit++) {
        const RoutineExit *exit = &callee->exits.items[edge.exit];
        const RoutineNode *last = &callee->nodes.items[exit->node];
        ProgramPoint point = last->point;
        if (last->kind == GRAPH_RETURN) {
            point.address = move_return_address(builder->view, expansion->point.address,
                                                &expansion->instruction);
        }
        Machine machine = call->machine;
        call_leave(builder->view, builder->sets, &machine, &callee->effects, &exit->machine);
        add_edge(expansion, edge, GRAPH_INSTRUCTION, point, &machine);
    }
}

static void go_to(NodeExpansion *expansion, const Move *move, ProgramPoint point) {
    if (!move->is_call) {
        add_edge(expansion, edge_of_move(expansion), GRAPH_INSTRUCTION, point, &move->machine);
        return;
    }
    CalleeChoice choice = callees_choose(expansion->builder, point.address, &move->machine);
    if (choice.state == CALLEE_READY) {
        add_exits(expansion, choice.graph, move);
    } else if (choice.state == CALLEE_UNBUILT) {
        expansion->unbuilt = choice.unbuilt;
        expansion->unbuilt.first_call = source_for_next(expansion);
    } else if (choice.state == CALLEE_RECURSIVE) {
        expansion->obstacle = obstacle_with(obstacle_at("recursion", point.address), REMEDY_NESTS);
    }
}

static void go_to_each(NodeExpansion *expansion, const Move *move, FarAddresses targets) {
    for (uint32_t i = 0; i < targets.count && !has_stopped(expansion); i++) {
        go_to(expansion, move, (ProgramPoint){targets.items[i], move->to.is_skipped, false});
    }
}

// ---- Returns and computed jumps

static bool is_return(const Move *move) {
    return move->kind == SUCCESSOR_RETURN || move->kind == SUCCESSOR_RETURN_SKIP ||
           move->kind == SUCCESSOR_RETURN_INTERRUPT;
}

// Whether it goes to the routine's return address, and has taken just that off the stack.
static bool returns_plainly(const NodeExpansion *expansion, const Move *move) {
    int32_t bytes = move->kind == SUCCESSOR_RETURN_INTERRUPT
                        ? part_core(expansion->builder->view->part)->interrupt_frame_bytes
                        : RETURN_ADDRESS_BYTES;
    return move->is_computed && !move->is_call && !move->machine.is_fresh &&
           move->machine.depth == -bytes &&
           known_same_origin(move->target.low, known_from(ORIGIN_CALLER, 0)) &&
           known_same_origin(move->target.high, known_from(ORIGIN_CALLER, 1));
}

static void follow_table(NodeExpansion *expansion, const Move *move) {
    DraftNode *draft = draft_of(expansion);
    if (draft->table == TABLE_NOT_FOUND) {
        const char *what = move->is_call ? "a computed call" : "a computed jump";
        refuse(expansion, is_return(move) ? "a return to an address that is not known" : what,
               REMEDY_TARGETS);
    } else if (draft->table == TABLE_FOUND) {
        go_to_each(expansion, move, draft->targets);
    } else {
        draft->table = TABLE_WANTED;
    }
}

static void follow_computed(NodeExpansion *expansion, const Move *move) {
    RoutineEdge edge = edge_of_move(expansion);
    FarAddress target = 0;
    if (returns_plainly(expansion, move)) {
        bool is_reti = move->kind == SUCCESSOR_RETURN_INTERRUPT;
        add_edge(expansion, edge, is_reti ? GRAPH_RETI : GRAPH_RETURN,
                 (ProgramPoint){.is_skipped = move->to.is_skipped && !is_reti}, &move->machine);
    } else if (move_target(expansion->builder->view, expansion->point.address, move, &target)) {
        go_to_each(expansion, move, (FarAddresses){&target, 1, 1});
    } else if (expansion->routine->root != NULL && !move->is_call &&
               word_is_from(move->target, ORIGIN_CALLER)) {
        add_edge(expansion, edge, GRAPH_ASTRAY, expansion->point, &move->machine);
    } else {
        follow_table(expansion, move);
    }
}

// ---- Halts

// A program may well end in a HLT, with data or nothing behind it.
static bool goes_on_after_halt(const NodeExpansion *expansion, const Move *move) {
    const CodeView *view = expansion->builder->view;
    StackRules *rules = expansion->builder->stack;
    CodeMarks marks = code_view_marks(view, move->to.address);
    if (rules == NULL || ((marks & CODE_INSTRUCTION) && !(marks & (CODE_FIRST | CODE_TEST)))) {
        return true;
    }
    if (!(marks & CODE_PRESENT) || (marks & (CODE_UNFINISHED | CODE_TEST))) {
        return false;
    }
    rules->has_halted_before_data = true;
    // In the 7800 family a request ends the HLT even while interrupts are disabled.
    bool takes_request =
        part_core(view->part)->has_reti || move->machine.at[AT_ENABLED].set != set_of(ENABLE_OFF);
    return rules->wakes_by_nmi || (rules->wakes_by_request && takes_request);
}

// ---- SP

// Whether the instruction gives up the old stack for good. If SP has been saved, it is a switch to
// a second stack, from which the routine may come back, unless it loads the first value again.
static bool abandons_stack(const NodeExpansion *expansion) {
    const StackRules *rules = expansion->builder->stack;
    const Moves *moves = &expansion->moves;
    if (!moves->has_loaded_sp) {
        return false;
    }
    if (!machine_holds(&moves->items[0].machine, ORIGIN_STACK)) {
        return true;
    }
    return rules != NULL && (!word_is_constant(moves->loaded_sp) ||
                             (rules->has_top && rules->top == word_constant(moves->loaded_sp)));
}

// Whether only the caller can tell what the instruction does.
static bool needs_caller(const NodeExpansion *expansion) {
    for (uint8_t i = 0; i < expansion->moves.count; i++) {
        const Move *move = &expansion->moves.items[i];
        bool has_targets = expansion->targets != NULL && expansion->targets->targets.count > 0;
        bool is_plain = returns_plainly(expansion, move) && !has_targets &&
                        move->kind != SUCCESSOR_RETURN_INTERRUPT;
        if (move->machine.depth < 0 && !is_plain) {
            return true;
        }
    }
    return abandons_stack(expansion) || (expansion->instruction.mnemonic == MN_XTHL &&
                                         draft_of(expansion)->machine.depth < RETURN_ADDRESS_BYTES);
}

// A value that is computed may lie further down in the same stack, so only the top is accepted.
static void restart(NodeExpansion *expansion) {
    StackRules *rules = expansion->builder->stack;
    KnownWord value = expansion->moves.loaded_sp;
    bool is_known = word_is_constant(value);
    if (is_known && !rules->has_top) {
        rules->has_top = true;
        rules->top = word_constant(value);
    }
    if (expansion->instruction.mnemonic == MN_LXI ||
        (is_known && rules->top == word_constant(value))) {
        leave_before(expansion, GRAPH_RESTART);
    } else {
        refuse(expansion, "a change to SP", REMEDY_NONE);
    }
}

// Returns whether the instruction's moves are to be followed.
static bool deal_with_sp(NodeExpansion *expansion) {
    const RootRequest *root = expansion->routine->root;
    Machine *after = &expansion->moves.items[0].machine;
    if (root == NULL) {
        bool hands_over = needs_caller(expansion);
        if (hands_over) {
            leave_before(expansion, GRAPH_HANDOVER);
        }
        return !hands_over;
    }
    if (root->is_restart && expansion->node == expansion->builder->drafts.top.first_node) {
        *after = *root->input;
    } else if (abandons_stack(expansion) && expansion->builder->stack != NULL) {
        restart(expansion);
        return false;
    } else if (abandons_stack(expansion)) {
        machine_drop_stack(after);
    }
    return true;
}

// ---- The whole

// TARGETS need not name the address that the call has pushed.
static void follow_annotated(NodeExpansion *expansion, const Move *move) {
    bool is_as_pushed = word_is_from(move->target, ORIGIN_RETURN) && move->target.low.addend == 0;
    if (is_return(move) && (is_as_pushed || returns_plainly(expansion, move))) {
        follow_computed(expansion, move);
    }
    go_to_each(expansion, move, expansion->targets->targets);
}

static void follow_move(NodeExpansion *expansion, const Move *move) {
    // A RETI's second move is no branch that the program could take, but a doubt about PSW.
    if (!move->is_possible && (expansion->prunes || move->kind == SUCCESSOR_RETURN_INTERRUPT)) {
        return;
    }
    if (expansion->targets != NULL && move->kind != SUCCESSOR_NEXT) {
        follow_annotated(expansion, move);
    } else if (move->is_computed) {
        follow_computed(expansion, move);
    } else if (move->kind != SUCCESSOR_WAKE || goes_on_after_halt(expansion, move)) {
        go_to(expansion, move, move->to);
    }
}

// Where there is no instruction, the fault is rather with the one that leads there.
static Obstacle led_to(const CodeView *view, Obstacle obstacle, FarAddress source) {
    IsaInstruction lead;
    code_view_fetch(view, source, &lead);
    obstacle.kind = OBSTACLE_LED_TO;
    obstacle.end = source;
    return obstacle_with(obstacle, flow_may_have_targets(&lead) ? REMEDY_TARGETS : REMEDY_NONE);
}

static Obstacle fetch(NodeExpansion *expansion) {
    GraphBuilder *builder = expansion->builder;
    const CodeView *view = builder->view;
    FarAddress address = expansion->point.address;
    uint32_t nodes = builder->drafts.nodes.count;
    if (builder->steps_left == 0 || nodes > MOST_NODES ||
        nodes > FEWEST_NODES + NODES_FOR_BYTE * view->byte_count) {
        return obstacle_at("too tangled a routine to follow", expansion->routine->graph->entry);
    }
    builder->steps_left--;
    // A test's code is not in the PROM, so for the firmware's stack it is not there.
    if (builder->stack != NULL && (code_view_marks(view, address) & CODE_TEST)) {
        return obstacle_at("no code", address);
    }
    Obstacle obstacle = code_view_fetch(view, address, &expansion->instruction);
    FarAddress source = draft_of(expansion)->source;
    if (obstacle.kind != OBSTACLE_NONE && source != NO_INDEX &&
        !(code_view_marks(view, address) & CODE_INSTRUCTION)) {
        return led_to(view, obstacle, source);
    }
    for (unsigned i = 0; builder->stack != NULL && obstacle.kind == OBSTACLE_NONE &&
                         i < expansion->instruction.size;
         i++) {
        builder->stack
            ->is_reached[code_view_index(view, code_view_next(view, address, address + i))] = true;
    }
    return obstacle;
}

// While a register holds a return address, the code is reading the arguments after its call. Each
// step of that address makes new nodes, so only the values can end a loop over them.
static bool reads_arguments(const Machine *machine) {
    return machine_holds_outside_stack(machine, ORIGIN_RETURN);
}

static void follow_instruction(NodeExpansion *expansion) {
    GraphBuilder *builder = expansion->builder;
    const Machine *machine = &draft_of(expansion)->machine;
    expansion->prunes = expansion->routine->prunes || reads_arguments(machine);
    expansion->targets =
        point_executes(expansion->point, &expansion->instruction)
            ? flow_fact_at(&builder->view->facts, FACT_TARGETS, expansion->point.address)
            : NULL;
    // A handler may change a mask at any time, so no branch may be decided by one.
    MoveContext context = {builder->view,
                           builder->sets,
                           {.reads_masks = builder->stack != NULL && !expansion->prunes},
                           &expansion->routine->graph->effects};
    moves_make(&context, expansion->point, &expansion->instruction, machine, &expansion->moves);
    if (point_executes(expansion->point, &expansion->instruction) && !deal_with_sp(expansion)) {
        return;
    }
    for (expansion->move = 0; expansion->move < expansion->moves.count && !has_stopped(expansion);
         expansion->move++) {
        follow_move(expansion, &expansion->moves.items[expansion->move]);
    }
}

void expand_node(GraphBuilder *builder, uint32_t node) {
    Drafts *drafts = &builder->drafts;
    DraftNode *draft = &drafts->nodes.items[node];
    NodeExpansion expansion; // its moves are large, and are filled before they are read
    expansion.builder = builder;
    expansion.routine = VEC_LAST(&builder->open);
    expansion.node = node;
    expansion.point = draft->node.point;
    expansion.unbuilt.graph = NULL;
    if (draft->expansions < UINT8_MAX) {
        draft->expansions++;
    }
    uint32_t first_edge = drafts->edges.count;
    expansion.obstacle = fetch(&expansion);
    if (expansion.obstacle.kind == OBSTACLE_NONE) {
        follow_instruction(&expansion);
    }
    if (has_stopped(&expansion)) {
        drafts->edges.count = first_edge;
    }
    draft = draft_of(&expansion);
    draft->obstacle = expansion.obstacle;
    expansion.routine->needs_pruning |= expansion.obstacle.kind != OBSTACLE_NONE;
    draft->node.first_edge = first_edge;
    draft->node.edge_count = drafts->edges.count - first_edge;
    if (expansion.unbuilt.graph != NULL) {
        draft->expansions--;
        drafts_queue(drafts, node);
        graph_open(builder, expansion.unbuilt);
    }
}
