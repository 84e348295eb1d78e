// Sizing each J.
#include "asm/encode/relax.h"

#include "asm/state/assembler.h"
#include "asm/values/emit.h"
#include "asm/values/scopes.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

enum { MOST_SWEEPS = 64, MOST_PREDICTED = ADDRESS_SPACE };

uint8_t relax_size_to_reach(const Assembler *as, int64_t target, uint32_t address) {
    return (uint8_t)field_jump_size(as->module->part, target, address);
}

uint32_t relax_next_guess(Assembler *as) {
    Hints *hints = as->hints;
    if (as->jumps.guesses == hints->jump_sizes.count) {
        VEC_PUSH(hints->arena, &hints->jump_sizes, JUMP_SIZE_JR);
    }
    return as->jumps.guesses++;
}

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
        relaxation->as->hints->jump_sizes.items[site->guess] = size;
        assembler_repeat_pass(relaxation->as, site->span);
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
            resize(relaxation, i, JUMP_SIZE_BY_LINKER);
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
            site->size < JUMP_SIZE_JMP ? label_of(relaxation->as, site) : NULL;
        if (label == NULL || (label->mark.run == site->run) != within_run) {
            continue;
        }
        uint32_t address =
            address_of(relaxation->as, site) + shift_of(relaxation, (JumpMark){site->run, i});
        uint8_t size = relax_size_to_reach(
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

void relax_check_guesses(Assembler *as) {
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
                           ? relax_size_to_reach(as, target.number, address_of(as, site))
                           : JUMP_SIZE_JR;
        if (size > site->size) {
            resize(&relaxation, i, size);
        }
    }
}
