// A depth-first search follows each routine from its entry with the bytes that it has pushed, and
// sums it up once: its deepest point, how it returns, and whether it enables interrupts. A call
// waits for that summary, on the search's own stack. An instruction is followed again only at a
// depth outside those seen so far; meeting it at another depth while it is still open is a loop
// that pushes or pops. LXI SP ends a path, and starts a routine of its own at depth 0.
#include "link/analysis/stack.h"

#include <string.h>

#include "link/analysis/code_view.h"
#include "link/analysis/labels.h"
#include "link/model/memory_map.h"

enum { RETURN_BYTES = 2, MOST_NEXT = 3, MOST_STEPS = 1 << 24 };

typedef enum { RETURNS_PLAINLY = 1, RETURNS_SKIPPING = 2, RETURNS_FROM_INTERRUPT = 4 } Returns;

// Where a routine stands: a return from the first kind ends the program.
typedef enum { LEVEL_TOP, LEVEL_CALLED, LEVEL_ABANDONED } Level;

typedef struct {
    uint16_t entry;
    Level level;
    bool is_restart; // its entry is an LXI SP
    bool is_open;
    unsigned returns;
    uint32_t deepest;
    uint32_t callee;       // on the way to the deepest point, or NO_INDEX
    uint32_t pushed;       // by then
    uint32_t linkage;      // the bytes that that call pushes
    uint32_t enables;      // the address of an EI, or NO_INDEX
    uint32_t enables_soon; // of one that does not stand just before the routine's own return
} Summary;

typedef struct {
    uint32_t summary; // of the routine that starts here, from 1
    uint32_t visitor; // the summary whose search was here last, from 1
    uint16_t least;   // the depths at which it was
    uint16_t most;
    uint16_t open_depth;
    bool is_open : 1;
    bool is_restart : 1;
    bool follows_reset : 1;
} Spot;

typedef struct {
    uint32_t summary;
    uint16_t address;
    uint16_t depth; // before the instruction; after it, once it is expanded
    uint16_t next[MOST_NEXT];
    uint8_t next_count;
    bool is_expanded;
} Frame;

typedef struct {
    Linker *linker;
    const Code *code;
    StackUse *use;
    Spot *spots;
    VEC(Summary) summaries;
    VEC(Frame) frames;
    bool in_handler;
    uint32_t steps;
} Search;

static void fail(Search *search, const char *what, uint32_t address) {
    if (search->use->obstacle == NULL) {
        search->use->obstacle = labels_obstacle(search->linker, what, address);
    }
}

static bool fetch(Search *search, uint16_t address, IsaInstruction *instruction) {
    const char *trouble = search->code->marks[address] & CODE_TEST
                              ? "no code"
                              : code_fetch(search->code, address, instruction);
    if (trouble != NULL) {
        fail(search, trouble, address);
    }
    return trouble == NULL;
}

static uint32_t interrupt_linkage(const Search *search) {
    return part_core(search->linker->part)->interrupt_frame_bytes;
}

static uint32_t add_summary(Search *search, uint16_t entry, Level level) {
    VEC_PUSH(search->linker->scratch, &search->summaries,
             (Summary){.entry = entry,
                       .level = level,
                       .callee = NO_INDEX,
                       .enables = NO_INDEX,
                       .enables_soon = NO_INDEX});
    return search->summaries.count - 1;
}

static void visit(Search *search, uint32_t summary, uint16_t address, uint16_t depth) {
    Spot *spot = &search->spots[address];
    bool is_known = spot->visitor == summary + 1;
    // Coming back to an LXI SP is no loop, whatever has been pushed.
    if (is_known && spot->is_open && spot->open_depth != depth && !spot->is_restart) {
        fail(search, "a loop that pushes or pops", address);
    }
    if (is_known && depth >= spot->least && depth <= spot->most) {
        return;
    }
    if (++search->steps > MOST_STEPS) {
        fail(search, "too tangled a routine to follow", search->summaries.items[summary].entry);
    }
    spot->least = is_known && spot->least < depth ? spot->least : depth;
    spot->most = is_known && spot->most > depth ? spot->most : depth;
    spot->visitor = summary + 1;
    spot->open_depth = depth;
    spot->is_open = true;
    spot->follows_reset |= !search->in_handler;
    VEC_PUSH(search->linker->scratch, &search->frames,
             (Frame){.summary = summary, .address = address, .depth = depth});
}

static void begin(Search *search, uint32_t summary) {
    search->summaries.items[summary].is_open = true;
    visit(search, summary, search->summaries.items[summary].entry, 0);
}

// ---- One instruction

static void go_on(Frame *frame, uint32_t address) {
    frame->next[frame->next_count++] = (uint16_t)address;
}

// SOFTI is never skipped, but passes the skip on. The path that executes it counts its depth.
static void go_past(Search *search, Frame *frame, uint16_t victim) {
    IsaInstruction instruction = {.mnemonic = MN_SOFTI};
    while (instruction.mnemonic == MN_SOFTI && fetch(search, victim, &instruction) &&
           ++search->steps < MOST_STEPS) {
        victim = (uint16_t)(victim + instruction.size);
    }
    go_on(frame, victim);
}

static void deepen(Summary *summary, uint32_t pushed, uint32_t linkage, uint32_t callee,
                   uint32_t below) {
    if (pushed + linkage + below > summary->deepest) {
        summary->deepest = pushed + linkage + below;
        summary->pushed = pushed;
        summary->linkage = linkage;
        summary->callee = callee;
    }
}

static bool returns_by(const Search *search, const Summary *routine, uint32_t linkage) {
    unsigned wrong =
        linkage == RETURN_BYTES ? RETURNS_FROM_INTERRUPT : RETURNS_PLAINLY | RETURNS_SKIPPING;
    return !part_core(search->linker->part)->has_reti || !(routine->returns & wrong);
}

// Returns false if the routine must be summed up first.
static bool follow_call(Search *search, Frame *frame, const IsaInstruction *call) {
    Spot *target = &search->spots[call->target];
    if (target->summary == 0) {
        target->summary = add_summary(search, call->target, LEVEL_CALLED) + 1;
        begin(search, target->summary - 1);
        return false;
    }
    const Summary *callee = &search->summaries.items[target->summary - 1];
    Summary *caller = &search->summaries.items[frame->summary];
    uint32_t linkage = call->mnemonic == MN_SOFTI ? interrupt_linkage(search) : RETURN_BYTES;
    uint16_t next = (uint16_t)(frame->address + call->size);
    if (callee->is_open) {
        fail(search, "recursion", frame->address);
    } else if (!returns_by(search, callee, linkage)) {
        fail(search, "a call whose routine takes another number of bytes off the stack",
             frame->address);
    }
    deepen(caller, frame->depth, linkage, target->summary - 1, callee->deepest);
    if (callee->enables != NO_INDEX) {
        caller->enables = caller->enables_soon = callee->enables;
    }
    if ((callee->returns & ~(unsigned)RETURNS_SKIPPING) || call->effect.conditional) {
        go_on(frame, next);
    }
    if (callee->returns & RETURNS_SKIPPING) {
        go_past(search, frame, next);
    }
    return true;
}

static void follow_return(Search *search, const Frame *frame, Flow flow) {
    Summary *summary = &search->summaries.items[frame->summary];
    if (frame->depth > 0) {
        fail(search, "a computed jump, by a return to what was pushed,", frame->address);
    } else if (summary->level == LEVEL_ABANDONED) {
        fail(search, "a change to SP in a routine that goes on to return", summary->entry);
    }
    summary->returns |= flow == FLOW_RETURN        ? RETURNS_PLAINLY
                        : flow == FLOW_RETURN_SKIP ? RETURNS_SKIPPING
                                                   : RETURNS_FROM_INTERRUPT;
}

// A handler may only start the program over, at an LXI SP that reset reaches too.
static void follow_restart(Search *search, const Frame *frame, const IsaInstruction *load) {
    Spot *spot = &search->spots[frame->address];
    Range ram = memory_stack_area(search->linker);
    if (spot->is_restart) {
        return;
    }
    if (search->in_handler) {
        fail(search, "a change to SP in a handler", frame->address);
    }
    if (range_size(ram) > 0 && (uint16_t)load->arguments[1].value == (uint16_t)ram.end &&
        search->use->top_loaded_at == NO_INDEX) {
        search->use->top_loaded_at = frame->address;
    }
    spot->is_restart = true;
    bool on_top = search->summaries.items[frame->summary].level == LEVEL_TOP;
    add_summary(search, frame->address, on_top ? LEVEL_TOP : LEVEL_ABANDONED);
    VEC_LAST(&search->summaries)->is_restart = true;
}

static void note_enable(Search *search, const Frame *frame, uint16_t next) {
    Summary *summary = &search->summaries.items[frame->summary];
    IsaInstruction after;
    bool returns = code_fetch(search->code, next, &after) == NULL && !after.effect.conditional &&
                   (after.effect.flow == FLOW_RETURN || after.effect.flow == FLOW_RETURN_INTERRUPT);
    summary->enables = frame->address;
    summary->enables_soon = returns ? summary->enables_soon : frame->address;
}

static void follow_plain(Search *search, Frame *frame, const IsaInstruction *instruction) {
    uint16_t next = (uint16_t)(frame->address + instruction->size);
    int32_t depth = frame->depth + instruction->effect.pushed;
    if (depth < 0 || (instruction->mnemonic == MN_XTHL && depth < RETURN_BYTES)) {
        fail(search, code_describe(search->linker, "a popped return address", instruction),
             frame->address);
    } else if (depth > ADDRESS_MAX) {
        fail(search, "more on the stack than memory holds", frame->address);
    }
    frame->depth = (uint16_t)depth;
    deepen(&search->summaries.items[frame->summary], frame->depth, 0, NO_INDEX, 0);
    if (instruction->mnemonic == MN_EI) {
        note_enable(search, frame, next);
    }
    // A program may well end in a HLT.
    if (instruction->effect.flow != FLOW_HALT ||
        (search->code->marks[next] & (CODE_INSTRUCTION | CODE_FIRST)) == CODE_INSTRUCTION) {
        go_on(frame, next);
    }
    if (instruction->effect.may_skip) {
        go_past(search, frame, next);
    }
}

// INX SP and DCX SP come here too: they mostly serve to get at a return address.
static void follow_new_sp(Search *search, Frame *frame, const IsaInstruction *instruction) {
    const Summary *summary = &search->summaries.items[frame->summary];
    if (instruction->mnemonic != MN_LXI) {
        fail(search, code_describe(search->linker, "a change to SP", instruction), frame->address);
    } else if (summary->is_restart && search->frames.count == 1) {
        go_on(frame, frame->address + instruction->size);
    } else {
        follow_restart(search, frame, instruction);
    }
}

static void expand(Search *search, Frame *frame) {
    IsaInstruction instruction;
    if (!fetch(search, frame->address, &instruction)) {
        return;
    }
    Flow flow = instruction.effect.flow;
    if (flow == FLOW_CALL && !follow_call(search, frame, &instruction)) {
        return;
    }
    frame->is_expanded = true;
    if (instruction.effect.writes_sp || instruction.effect.pushed % RETURN_BYTES != 0) {
        follow_new_sp(search, frame, &instruction);
    } else if (flow == FLOW_COMPUTED_JUMP || flow == FLOW_COMPUTED_CALL) {
        fail(search, code_computed_flow(search->linker, &instruction), frame->address);
    } else if (flow == FLOW_JUMP) {
        go_on(frame, instruction.target);
    } else if (flow == FLOW_NEXT || flow == FLOW_REPEAT || flow == FLOW_HALT) {
        follow_plain(search, frame, &instruction);
    } else if (flow != FLOW_CALL) {
        follow_return(search, frame, flow);
    }
    if (instruction.effect.conditional && flow != FLOW_CALL) {
        go_on(frame, frame->address + instruction.size);
    }
}

// ---- Routines

static void leave(Search *search) {
    const Frame *frame = &search->frames.items[--search->frames.count];
    Spot *spot = &search->spots[frame->address];
    if (spot->visitor == frame->summary + 1) {
        spot->is_open = false;
    }
    if (search->frames.count == 0 || VEC_LAST(&search->frames)->summary != frame->summary) {
        search->summaries.items[frame->summary].is_open = false;
    }
}

static void sum_up(Search *search, uint32_t summary) {
    begin(search, summary);
    while (search->frames.count > 0 && search->use->obstacle == NULL) {
        Frame *frame = VEC_LAST(&search->frames);
        if (!frame->is_expanded) {
            expand(search, frame);
        } else if (frame->next_count > 0) {
            visit(search, frame->summary, frame->next[--frame->next_count], frame->depth);
        } else {
            leave(search);
        }
    }
}

static void offer_chain(Search *search, ChainKind kind, const Vector *vector, uint32_t summary) {
    StackChain *chain = &search->use->chains[kind];
    uint32_t linkage = kind == CHAIN_RESET ? 0 : interrupt_linkage(search);
    uint32_t bytes = linkage + search->summaries.items[summary].deepest;
    if (search->use->obstacle != NULL || (chain->frames.count > 0 && bytes <= chain->bytes)) {
        return;
    }
    *chain = (StackChain){.vector = vector, .bytes = bytes};
    while (summary != NO_INDEX) {
        const Summary *routine = &search->summaries.items[summary];
        VEC_PUSH(search->linker->arena, &chain->frames,
                 (StackFrame){routine->entry, linkage + routine->pushed});
        linkage = routine->linkage;
        summary = routine->callee;
    }
}

static const Handler *handler_at(const Linker *linker, uint16_t address) {
    for (uint32_t i = 0; i < linker->handlers.count; i++) {
        if (linker->handlers.items[i].vector->address == address) {
            return &linker->handlers.items[i];
        }
    }
    return NULL;
}

static void follow_start(Search *search, const Vector *vector, uint16_t entry) {
    uint32_t first = add_summary(search, entry, LEVEL_TOP);
    for (uint32_t i = first; i < search->summaries.count && search->use->obstacle == NULL; i++) {
        if (i == first || search->summaries.items[i].is_restart) {
            sum_up(search, i);
            offer_chain(search, CHAIN_RESET, vector, i);
        }
    }
}

static void follow_reset(Search *search) {
    const Linker *linker = search->linker;
    const Handler *handler = handler_at(linker, 0);
    bool has_reset = handler != NULL || (search->code->marks[0] & CODE_INSTRUCTION);
    if (has_reset) {
        follow_start(search, part_core(linker->part)->vectors,
                     handler != NULL ? handler->target : 0);
    }
    if (linker->has_entry) {
        follow_start(search, NULL, linker->entry);
    } else if (!has_reset) {
        search->use->obstacle = "the program has no VECTOR RESET, no code at 0 and no entry in END";
    }
}

// Without VECTOR, a handler is absolute code at the vector that is not just passing through. An RST
// that the program does not call is there for an interrupt.
static bool is_handler(const Search *search, const Vector *vector, const Handler *named) {
    const Spot *spot = &search->spots[vector->address];
    uint8_t marks = search->code->marks[vector->address];
    if (vector->kind == VECTOR_RESET ||
        (vector->kind == VECTOR_SOFTWARE &&
         (!part_core(search->linker->part)->interrupts_use_restarts || spot->summary != 0))) {
        return false;
    }
    return named != NULL || ((marks & CODE_FIXED) && !(marks & CODE_TEST) && !spot->follows_reset &&
                             (spot->visitor == 0 || (marks & CODE_FIRST)));
}

static void follow_handler(Search *search, const Vector *vector) {
    const Handler *named = handler_at(search->linker, vector->address);
    if (!is_handler(search, vector, named)) {
        return;
    }
    uint32_t index = add_summary(search, named ? named->target : vector->address, LEVEL_CALLED);
    sum_up(search, index);
    const Summary *summary = &search->summaries.items[index];
    if (!returns_by(search, summary, interrupt_linkage(search))) {
        if (named != NULL || (search->code->marks[vector->address] & CODE_FIRST)) {
            fail(search, "a handler that does not end in RETI", summary->entry);
        }
        return;
    }
    if (summary->enables_soon != NO_INDEX) {
        fail(search, "an EI that lets handlers nest, since it is not just before the return,",
             summary->enables_soon);
    }
    offer_chain(search, vector->kind == VECTOR_NON_MASKABLE ? CHAIN_NON_MASKABLE : CHAIN_MASKABLE,
                named != NULL ? named->vector : vector, index);
}

const StackUse *stack_analyse(Linker *linker) {
    if (linker->stack != NULL) {
        return linker->stack;
    }
    const CoreFacts *core = part_core(linker->part);
    StackUse *use = ARENA_NEW(linker->arena, StackUse);
    Search search = {.linker = linker, .code = code_of(linker), .use = use};
    search.spots = ARENA_ARRAY(linker->scratch, Spot, ADDRESS_SPACE);
    use->top_loaded_at = NO_INDEX;
    follow_reset(&search);
    search.in_handler = true;
    for (size_t i = 1; i < core->vector_count && use->obstacle == NULL; i++) {
        if (core->vectors[i].address != core->vectors[i - 1].address) {
            follow_handler(&search, &core->vectors[i]);
        }
    }
    for (ChainKind kind = 0; kind < CHAIN_COUNT; kind++) {
        use->needed += use->chains[kind].bytes;
    }
    arena_reset(linker->scratch);
    linker->stack = use;
    return use;
}

// ---- The warning

static bool holds_bytes(const Extent *extent, const IsaEncoding *wanted) {
    const uint8_t *end = extent->bytes + extent->size;
    for (const uint8_t *at = extent->bytes;
         (at = memchr(at, wanted->bytes[0], (size_t)(end - at))) != NULL; at++) {
        if (end - at >= wanted->size && memcmp(at, wanted->bytes, wanted->size) == 0) {
            return true;
        }
    }
    return false;
}

// Most programs can be spared the analysis.
static bool may_load_top(const Linker *linker, uint16_t top) {
    IsaEncoding load;
    isa_encode(linker->part, MN_LXI, (IsaOperand[]){{.name = REG_SP}, {.is_value = true}}, 2,
               &load);
    field_put(FIELD_WORD, top, 0, load.bytes + load.slots[1].offset);
    for (uint32_t i = 0; i < linker->extents.count; i++) {
        if (linker->extents.items[i].bytes != NULL &&
            holds_bytes(&linker->extents.items[i], &load)) {
            return true;
        }
    }
    return false;
}

void stack_check(Linker *linker) {
    Range ram = memory_stack_area(linker);
    uint32_t free = memory_stack_free(linker);
    // A program that fills RAM to the top and does not name STACK_TOP has reserved its own stack.
    bool has_own = free == 0 && !linker->names_own[LINKER_STACK_TOP];
    if (range_size(ram) == 0 || has_own || !may_load_top(linker, (uint16_t)ram.end)) {
        return;
    }
    const StackUse *use = stack_analyse(linker);
    if (use->obstacle == NULL && use->top_loaded_at != NO_INDEX && use->needed > free) {
        diag_warning(linker->diag, WARNING_STACK, labels_place(linker, use->top_loaded_at),
                     "the stack can get %u bytes deep, but STACK_FREE is only %u", use->needed,
                     free);
        diag_note(linker->diag, "--map shows the deepest chain of calls");
    }
}
