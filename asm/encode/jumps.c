// A forward J is guessed to be a JR, and only ever grows. One that grows can push others out of
// reach, in a chain far longer than the rounds allow, so at the end of a round the growth is played
// through on the list of sites alone. That only predicts: the next round reads the source with the
// new sizes, and checks every one again.
#include "asm/encode/jumps.h"

#include "asm/state/assembler.h"

enum {
    SIZE_JR = 1,
    SIZE_JRE = 2,
    SIZE_JMP = 3,
    SIZE_LINKER = 4,
    MOST_SWEEPS = 64,
    MOST_PREDICTED = ADDRESS_SPACE
};

JumpMark emit_jump_mark(const Assembler *as) {
    return (JumpMark){as->jumps.run, as->jumps.sites.count};
}

void emit_start_jump_run(Assembler *as) {
    as->jumps.run = as->jumps.sites.count;
}

static uint8_t size_to_reach(const Assembler *as, int64_t target, uint32_t address) {
    return (uint8_t)field_jump_size(as->module->part, target, address);
}

static void leave_to_linker(Assembler *as, Field field, OperandValue target) {
    emit_elastic(as, field, STATEMENT_CODE, target, 0);
    hazards_note_instruction(as, MN_COUNT,
                             &(IsaEffect){.flow = field == FIELD_JUMP ? FLOW_JUMP : FLOW_CALL});
}

static uint32_t next_guess(Assembler *as) {
    Hints *hints = as->hints;
    if (as->jumps.guesses == hints->jumps.count) {
        VEC_PUSH(hints->arena, &hints->jumps, SIZE_JR);
    }
    return as->jumps.guesses++;
}

void jumps_emit_jump(Assembler *as, OperandValue target) {
    static const Mnemonic mnemonics[] = {
        [SIZE_JR] = MN_JR, [SIZE_JRE] = MN_JRE, [SIZE_JMP] = MN_JMP};
    if (!isa_has(as->module->part, MN_JR)) {
        instruction_emit_to(as, MN_JMP, target);
        return;
    }
    values_to_number(as, &target);
    Value here = emit_here(as);
    JumpSite site = {.span = target.span,
                     .location = emit_location(as),
                     .run = as->jumps.run,
                     .guess = NO_INDEX,
                     .size = SIZE_LINKER};
    if (target.value.kind == VALUE_UNKNOWN && as->emitter.section->kind == SECTION_ABSOLUTE) {
        site.guess = next_guess(as);
        site.size = as->hints->jumps.items[site.guess];
    } else if (values_is_plain(target.value)) {
        site.size = size_to_reach(as, target.value.number, (uint32_t)here.number);
    }
    if (site.size == SIZE_LINKER || !values_is_plain(here)) {
        leave_to_linker(as, FIELD_JUMP, target);
        return;
    }
    site.target = values_keep(as, target.expr);
    VEC_PUSH(as->arena, &as->jumps.sites, site);
    instruction_emit_to(as, mnemonics[site.size], target);
}

void jumps_emit_call(Assembler *as, OperandValue target) {
    if (part_core(as->module->part)->calt_entries == 0 ||
        as->emitter.section->kind == SECTION_TEST) {
        instruction_emit_to(as, MN_CALL, target);
    } else {
        leave_to_linker(as, FIELD_CALL, target);
    }
}

// ---- The end of a round

typedef struct {
    Assembler *as;
    JumpSite *sites;
    uint32_t count;
    uint32_t *growth; // a Fenwick tree over the sites
    bool wrong;       // a guess was
} Relaxation;

// The label that is the site's whole target, or NULL.
static const SymbolDefinition *label_of(const Assembler *as, const JumpSite *site) {
    const Expr *target = site->target;
    const SymbolDefinition *symbol =
        target->kind == EXPR_SYMBOL ? symbols_get(as, scopes_meaning(as, target->symbol)) : NULL;
    return symbol != NULL && symbol->is_label && values_is_plain(symbol->value) ? symbol : NULL;
}

static void resize(Relaxation *relaxation, uint32_t index, uint8_t size) {
    JumpSite *site = &relaxation->sites[index];
    for (uint32_t node = index + 1; node <= relaxation->count; node += node & (0 - node)) {
        relaxation->growth[node] += (uint32_t)(size - site->size);
    }
    site->size = size;
    if (site->guess != NO_INDEX) {
        relaxation->as->hints->jumps.items[site->guess] = size;
        relaxation->as->wrong_guess = site->span;
        relaxation->wrong = true;
    }
}

static uint32_t growth_before(const Relaxation *relaxation, uint32_t index) {
    uint32_t sum = 0;
    for (uint32_t node = index; node > 0; node &= node - 1) {
        sum += relaxation->growth[node];
    }
    return sum;
}

static uint32_t shift_of(const Relaxation *relaxation, JumpMark mark) {
    return growth_before(relaxation, mark.sites) - growth_before(relaxation, mark.run);
}

static uint32_t address_of(const Assembler *as, const JumpSite *site) {
    return (uint32_t)emit_value_at(as, site->location).number;
}

// A site that the linker sizes opens every address after it in its section, and so hands over the
// sites that jump there as well. Those lie before it, mostly, so the walk goes backwards.
static void hand_over_to_linker(Relaxation *relaxation) {
    Assembler *as = relaxation->as;
    uint32_t *open_after =
        ARENA_ARRAY(as->scratch, uint32_t, as->module->sections.count); // offset + 1, or 0
    for (uint32_t i = relaxation->count; i-- > 0;) {
        const JumpSite *site = &relaxation->sites[i];
        const SymbolDefinition *label = label_of(as, site);
        Value target = values_evaluate_quietly(as, site->target);
        uint32_t opened = label != NULL ? open_after[label->location.section] : 0;
        bool known = (values_is_plain(target) || target.kind == VALUE_FAULT) &&
                     (opened == 0 || label->location.offset < opened);
        if (!known && site->guess != NO_INDEX) {
            resize(relaxation, i, SIZE_LINKER);
            open_after[site->location.section] = site->location.offset + 1;
        }
    }
}

// Grows the sites that jump to a label of their own run, or those that jump to any other.
static bool sweep(Relaxation *relaxation, bool within_run, bool backwards) {
    bool grew = false;
    for (uint32_t step = 0; step < relaxation->count; step++) {
        uint32_t i = backwards ? relaxation->count - 1 - step : step;
        const JumpSite *site = &relaxation->sites[i];
        const SymbolDefinition *label =
            site->size < SIZE_JMP ? label_of(relaxation->as, site) : NULL;
        if (label == NULL || (label->mark.run == site->run) != within_run) {
            continue;
        }
        uint32_t address =
            address_of(relaxation->as, site) + shift_of(relaxation, (JumpMark){site->run, i});
        uint8_t size = size_to_reach(
            relaxation->as, label->value.number + shift_of(relaxation, label->mark), address);
        if (size > site->size) {
            resize(relaxation, i, size);
            grew = true;
        }
    }
    return grew;
}

// Growth brings a site nearer to a target in a later run, so such sites are judged last.
static void predict(Relaxation *relaxation) {
    unsigned sweeps = relaxation->count > MOST_PREDICTED ? 0 : MOST_SWEEPS;
    for (bool grew = true; grew && sweeps > 0; sweeps--) {
        grew = sweep(relaxation, true, sweeps % 2 == 0) || sweep(relaxation, false, false);
    }
}

static void check_guesses(Assembler *as) {
    Relaxation relaxation = {as, as->jumps.sites.items, as->jumps.sites.count, NULL, false};
    if (as->jumps.guesses == 0) {
        return;
    }
    relaxation.growth = ARENA_ARRAY(as->scratch, uint32_t, relaxation.count + 1);
    hand_over_to_linker(&relaxation);
    if (!relaxation.wrong) {
        predict(&relaxation);
    }
    if (relaxation.wrong) {
        return;
    }
    // The addresses are final but for these, whose targets cannot be predicted.
    for (uint32_t i = 0; i < relaxation.count; i++) {
        const JumpSite *site = &relaxation.sites[i];
        Value target = values_evaluate_quietly(as, site->target);
        uint8_t size = target.kind == VALUE_NUMBER
                           ? size_to_reach(as, target.number, address_of(as, site))
                           : SIZE_JR;
        if (size > site->size) {
            resize(&relaxation, i, size);
        }
    }
}

void jumps_check(Assembler *as) {
    check_guesses(as);
    IsaEncoding table = module_table_opcode(as->module->part);
    for (uint32_t i = 0; i < as->jumps.sites.count; i++) {
        const JumpSite *site = &as->jumps.sites.items[i];
        if (site->size != SIZE_LINKER && module_follows_table(as->module, &table, site->location)) {
            module_check_table_jump(as->module, site->span, site->size, as->diag);
        }
    }
}
