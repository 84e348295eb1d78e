// The flow is followed with a work list. Each step is kept as an edge, so that a RETS can be
// carried backwards to every call that may end in it; the instruction after such a call can be
// skipped, which opens one more path. Each address is visited once and each edge is carried once.
#include "asm/dis/traverse.h"

#include "asm/dis/arguments.h"

enum {
    // Real code has faults too, where data follows a call, but few.
    INSTRUCTIONS_FOR_A_FAULT = 64,
    FAULTS_TO_GIVE_UP = 4,
    LONG_FILLER = 16,
    SHORTEST_TEXT = 10,
    // Keeps the time linear on an image that is full of bad guesses.
    MAX_WASTED = 16 * ADDRESS_SPACE
};

// The cell, to be changed.
static Cell *edit(Tracer *tracer, uint16_t address) {
    Cell *cell = &tracer->survey->cells[address];
    if (tracer->on_trial) {
        VEC_PUSH(tracer->survey->arena, &tracer->saved, (SavedCell){address, *cell});
    }
    return cell;
}

static void add_edge(Tracer *tracer, uint16_t from, uint16_t to, Use use, Indexes *list) {
    Survey *survey = tracer->survey;
    Cell *cell = edit(tracer, to);
    VEC_PUSH(survey->arena, &survey->edges, (Edge){from, use == USE_CALL, cell->edges});
    cell->edges = survey->edges.count;
    cell_use(cell, use);
    if (cell->flags & FLAG_RETURNS_SKIP) {
        VEC_PUSH(survey->arena, &tracer->skipping, cell->edges);
    }
    if (survey_has(survey, to)) {
        VEC_PUSH(survey->arena, list, to);
    } else if (use == USE_NONE) {
        tracer->findings.faults++;
    }
}

// The instruction after the one at `from`, behind any arguments.
static uint16_t next_instruction(const Survey *survey, uint16_t from) {
    uint32_t next = (uint32_t)from + survey->cells[from].size;
    while (next < ADDRESS_SPACE && (survey->cells[next].flags & FLAG_ARGUMENT)) {
        next++;
    }
    return (uint16_t)next;
}

static void allow_skip(Tracer *tracer, uint16_t from) {
    uint16_t next = next_instruction(tracer->survey, from);
    IsaInstruction skipped;
    if (survey_decode(tracer->survey, next, &skipped)) {
        edit(tracer, next)->flags |= FLAG_SKIPPABLE;
        add_edge(tracer, from, (uint16_t)(next + skipped.size), USE_NONE, &tracer->pending);
    }
}

static void mark_returns_skip(Tracer *tracer, uint16_t address) {
    Survey *survey = tracer->survey;
    if (survey->cells[address].flags & FLAG_RETURNS_SKIP) {
        return;
    }
    Cell *cell = edit(tracer, address);
    cell->flags |= FLAG_RETURNS_SKIP;
    for (uint32_t edge = cell->edges; edge != 0; edge = survey->edges.items[edge - 1].next) {
        VEC_PUSH(survey->arena, &tracer->skipping, edge);
    }
}

static void carry_skip(Tracer *tracer, Edge edge) {
    if (edge.is_call) {
        allow_skip(tracer, edge.from);
    } else {
        mark_returns_skip(tracer, edge.from);
    }
}

void flow_claim_pointer(Tracer *tracer, uint16_t address) {
    if (survey_is_free(tracer->survey, address, 2)) {
        edit(tracer, address)->kind = CELL_POINTER;
        edit(tracer, (uint16_t)(address + 1))->kind = CELL_HIGH;
    }
}

// The user's word counts for more: declared data keeps its kind, and code is no argument.
static void claim_arguments(Tracer *tracer, uint16_t from, uint16_t routine) {
    const Survey *survey = tracer->survey;
    uint32_t start = (uint32_t)from + survey->cells[from].size;
    Arguments arguments = arguments_find(survey, routine, start);
    for (uint32_t at = start; at < start + arguments.size; at++) {
        const KnownSymbol *symbol = known_at(&survey->input->symbols, (uint16_t)at);
        if (!survey_has(survey, at) || (survey->cells[at].flags & FLAG_VISITED) ||
            (symbol && symbol->content == CONTENT_CODE)) {
            return;
        }
    }
    for (uint32_t at = start; at < start + arguments.size; at++) {
        Cell *cell = edit(tracer, (uint16_t)at);
        cell->flags |= FLAG_ARGUMENT;
        cell->kind = cell->kind == CELL_UNKNOWN ? (uint8_t)arguments.kind : cell->kind;
    }
}

static void call_through_table(Tracer *tracer, uint16_t from, uint16_t entry) {
    Survey *survey = tracer->survey;
    Cell *cell = edit(tracer, entry);
    cell_use(cell, USE_CALT);
    cell->flags |= FLAG_FIXED;
    if (survey_has(survey, entry) && survey_has(survey, entry + 1U)) {
        flow_claim_pointer(tracer, entry);
        tracer->findings.faults += cell->kind == CELL_CODE || cell->kind == CELL_OPERAND;
        add_edge(tracer, from, survey_word(survey, entry), USE_CALL, &tracer->targets);
        claim_arguments(tracer, from, survey_word(survey, entry));
    }
}

static void call(Tracer *tracer, uint16_t from, const IsaInstruction *instruction) {
    add_edge(tracer, from, instruction->target, USE_CALL, &tracer->targets);
    if (instruction->size == 1) { // RST, RSTV and SOFTI, which do not name their target
        edit(tracer, instruction->target)->flags |= FLAG_FIXED;
    }
    if (!instruction->effect.conditional) {
        claim_arguments(tracer, from, instruction->target);
    }
}

// Follows all ways on but the one to the next instruction. Returns the list for that, or NULL.
static Indexes *branch(Tracer *tracer, uint16_t address, const IsaInstruction *instruction) {
    Indexes *unless_taken = instruction->effect.conditional ? &tracer->pending : NULL;
    switch (instruction->effect.flow) {
    case FLOW_JUMP:
        add_edge(tracer, address, instruction->target, USE_JUMP, &tracer->targets);
        return unless_taken;
    case FLOW_CALL:
        call(tracer, address, instruction);
        return &tracer->after_calls;
    case FLOW_CALL_TABLE:
        call_through_table(tracer, address, instruction->target);
        return &tracer->after_calls;
    case FLOW_COMPUTED_JUMP:
    case FLOW_COMPUTED_CALL:
        VEC_PUSH(tracer->survey->arena, &tracer->computed, address);
        return instruction->effect.flow == FLOW_COMPUTED_CALL ? &tracer->after_calls : NULL;
    case FLOW_RETURN_SKIP:
        mark_returns_skip(tracer, address);
        return NULL;
    case FLOW_RETURN:
    case FLOW_RETURN_INTERRUPT:
        return unless_taken;
    case FLOW_HALT:
        VEC_PUSH(tracer->survey->arena, &tracer->halts, address);
        return NULL;
    default:
        return &tracer->pending;
    }
}

// An instruction that overlaps another cannot be shown, but the flow goes on through it.
static void claim(Tracer *tracer, uint16_t address, uint8_t size) {
    if (!survey_is_free(tracer->survey, address, size)) {
        tracer->findings.faults++;
        return;
    }
    for (uint8_t i = 0; i < size; i++) {
        edit(tracer, (uint16_t)(address + i))->kind = i == 0 ? CELL_CODE : CELL_OPERAND;
    }
}

static void visit(Tracer *tracer, uint16_t address) {
    Survey *survey = tracer->survey;
    Cell *cell = &survey->cells[address];
    if (cell->flags & FLAG_VISITED) {
        tracer->findings.faults += cell->kind != CELL_CODE;
        return;
    }
    IsaInstruction instruction;
    bool may_be_code = cell->kind == CELL_UNKNOWN || cell->kind == CELL_OPERAND;
    if (!may_be_code || !survey_decode(survey, address, &instruction)) {
        tracer->findings.faults++;
        return;
    }
    edit(tracer, address)->flags |= FLAG_VISITED;
    cell->size = instruction.size;
    claim(tracer, address, instruction.size);
    tracer->findings.instructions++;
    tracer->findings.ends_handler |=
        instruction.mnemonic == (part_core(survey->input->part)->has_reti ? MN_RETI : MN_EI);
    if (instruction.effect.may_skip) {
        allow_skip(tracer, address);
    }
    Indexes *list = branch(tracer, address, &instruction);
    if (list) {
        add_edge(tracer, address, next_instruction(survey, address), USE_NONE, list);
    }
}

static bool is_sound(const Findings *findings) {
    return findings->faults * INSTRUCTIONS_FOR_A_FAULT <= findings->instructions;
}

static bool is_hopeless(const Tracer *tracer) {
    return tracer->on_trial && tracer->findings.faults >= FAULTS_TO_GIVE_UP &&
           !is_sound(&tracer->findings);
}

static Indexes *next_list(Tracer *tracer) {
    if (tracer->pending.count > 0) {
        return &tracer->pending;
    }
    return tracer->targets.count > 0 ? &tracer->targets : &tracer->after_calls;
}

static void run(Tracer *tracer) {
    while (!is_hopeless(tracer)) {
        Indexes *list = next_list(tracer);
        if (tracer->skipping.count > 0) {
            uint32_t edge = tracer->skipping.items[--tracer->skipping.count];
            carry_skip(tracer, tracer->survey->edges.items[edge - 1]);
        } else if (list->count > 0) {
            visit(tracer, (uint16_t)list->items[--list->count]);
        } else {
            return;
        }
    }
    tracer->pending.count = tracer->targets.count = tracer->after_calls.count = 0;
    tracer->skipping.count = 0;
}

void flow_follow(Tracer *tracer, uint16_t address) {
    visit(tracer, address);
    run(tracer);
}

void flow_continue(Tracer *tracer, uint16_t from, uint16_t to, Use use) {
    add_edge(tracer, from, to, use, &tracer->pending);
    run(tracer);
}

// Follows the flow, takes it all back, and tells whether it looked like a program.
static bool try_out(Tracer *tracer, uint16_t address, Findings *findings) {
    Survey *survey = tracer->survey;
    uint32_t computed_count = tracer->computed.count;
    uint32_t halt_count = tracer->halts.count;
    uint32_t edge_count = survey->edges.count;
    if (tracer->wasted > MAX_WASTED) {
        return false;
    }
    tracer->findings = (Findings){0};
    tracer->on_trial = true;
    flow_follow(tracer, address);
    tracer->on_trial = false;
    while (tracer->saved.count > 0) {
        SavedCell saved = tracer->saved.items[--tracer->saved.count];
        survey->cells[saved.address] = saved.cell;
    }
    survey->edges.count = edge_count;
    tracer->computed.count = computed_count;
    tracer->halts.count = halt_count;
    tracer->wasted += tracer->findings.instructions;
    *findings = tracer->findings;
    return is_sound(findings);
}

// Many opcodes are letters, so it takes a long stretch of them, with a blank in it, to count.
static bool lies_in_text(const Survey *survey, uint16_t address) {
    const uint8_t *bytes = survey->image->bytes;
    Range text = {address, address};
    bool has_blank = false;
    while (range_size(text) < SHORTEST_TEXT && survey_is_free(survey, text.end, 1) &&
           is_printable(bytes[text.end])) {
        has_blank |= bytes[text.end++] == ' ';
    }
    while (text.end > address && range_size(text) < SHORTEST_TEXT && text.start > 0 &&
           survey_is_free(survey, text.start - 1, 1) && is_printable(bytes[text.start - 1])) {
        has_blank |= bytes[--text.start] == ' ';
    }
    return has_blank && range_size(text) == SHORTEST_TEXT && survey_reads_as_text(survey, text);
}

// Code may start with a few NOPs, and `JR $` is a 0FFH that may have filler after it.
static bool lies_in_filler(const Survey *survey, uint16_t address) {
    IsaInstruction first;
    if (address > 0 && survey_is_filler(survey, address - 1U, SHORT_FILLER)) {
        return survey->cells[address - 1].kind == CELL_UNKNOWN ||
               survey_is_filler(survey, address, LONG_FILLER);
    }
    return survey_is_filler(survey, address, LONG_FILLER) &&
           !(survey_decode(survey, address, &first) && first.effect.flow == FLOW_JUMP);
}

bool flow_could_be_code(Tracer *tracer, uint16_t address, Findings *findings) {
    const Survey *survey = tracer->survey;
    *findings = (Findings){0};
    if (survey->cells[address].kind == CELL_CODE) {
        return true;
    }
    return survey_is_free(survey, address, 1) && !lies_in_filler(survey, address) &&
           !lies_in_text(survey, address) && try_out(tracer, address, findings);
}
