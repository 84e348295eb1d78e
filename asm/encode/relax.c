// The method is branch relaxation by growth: each J whose target comes later starts as a JR, and
// only ever grows, to JRE and then JMP. So the passes come to an end, with each J as short as it
// can be. One that grows moves the code after it, which can push another out of reach:
//
//             J       next    ; a JR reaches 31 bytes ahead: just enough, at first
//             DS      30
//             J       far     ; too far for a JR, so it grows to a JRE
//     next:   DS      100     ; which moves `next` by 1, so the first J grows as well
//     far:    RET
//
// Such a chain may be far longer than the number of passes allowed. So at the end of a pass the
// growth is played through on the list of sites alone, in sweeps, until none grows. That only
// predicts: the next pass reads the source with the new sizes, and checks every one again.
#include "asm/encode/relax.h"

#include <assert.h>

#include "asm/state/assembler.h"
#include "asm/values/emit.h"
#include "asm/values/scopes.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

// These only bound the time of a prediction; what it leaves undone falls to the next pass. A source
// with more sites than there are addresses overlaps itself.
enum { MOST_SWEEPS = 64, MOST_PREDICTED = ADDRESS_SPACE };

uint8_t relax_size_to_reach(const Assembler *as, int64_t target, uint32_t address) {
    return (uint8_t)field_jump_size(as->module->part, target, address);
}

uint32_t relax_next_guess(Assembler *as) {
    Hints *hints = as->hints;
    assert(as->jumps.guesses <= hints->jump_sizes.count);
    if (as->jumps.guesses == hints->jump_sizes.count) {
        VEC_PUSH(hints->arena, &hints->jump_sizes, JUMP_SIZE_JR);
    }
    return as->jumps.guesses++;
}

// ---- The end of a pass

typedef struct {
    Assembler *as;
    JumpSite *sites;
    uint32_t count;
    // How much the sites have grown, as a Fenwick tree: it takes log n steps to change one site's
    // growth, or to sum that of all before one. Node k holds the sum for the lowest_bit(k) sites
    // that end with site k - 1.
    uint32_t *growth;
    bool any_wrong; // a guess has been corrected
} Relaxation;

static uint32_t lowest_bit(uint32_t number) {
    return number & (0 - number);
}

// The label that is the site's whole target, or NULL.
static const SymbolDefinition *label_of(const Assembler *as, const JumpSite *site) {
    const Expr *target = site->target;
    const SymbolDefinition *symbol =
        target->kind == EXPR_SYMBOL ? symbols_get(as, scopes_meaning(as, target->symbol)) : NULL;
    return symbol != NULL && symbol->is_label && values_is_plain(symbol->value) ? symbol : NULL;
}

static void resize(Relaxation *relaxation, uint32_t index, uint8_t size) {
    JumpSite *site = &relaxation->sites[index];
    assert(size > site->size); // which is why relaxation ends
    for (uint32_t node = index + 1; node <= relaxation->count; node += lowest_bit(node)) {
        relaxation->growth[node] += (uint32_t)(size - site->size);
    }
    site->size = size;
    // A site with a known target needs no hint, as the next pass works its size out again.
    if (site->guess != NO_INDEX) {
        relaxation->as->hints->jump_sizes.items[site->guess] = size;
        assembler_repeat_pass(relaxation->as, site->span);
        relaxation->any_wrong = true;
    }
}

static uint32_t growth_before(const Relaxation *relaxation, uint32_t index) {
    uint32_t sum = 0;
    for (uint32_t node = index; node > 0; node -= lowest_bit(node)) {
        sum += relaxation->growth[node];
    }
    return sum;
}

// How far the growth so far has moved a point.
static uint32_t shift_of(const Relaxation *relaxation, JumpMark mark) {
    assert(mark.run <= mark.sites && mark.sites <= relaxation->count);
    return growth_before(relaxation, mark.sites) - growth_before(relaxation, mark.run);
}

// As this pass assembled it.
static uint32_t address_of(const Assembler *as, const JumpSite *site) {
    return (uint32_t)emit_value_at(as, site->location).number;
}

// A J whose target turns out to be relocatable or external is sized by the linker. That makes every
// later address in its section unknown, and so hands over the sites that jump there as well. Those
// lie before it, mostly, so the walk goes backwards.
static void hand_over_to_linker(Relaxation *relaxation) {
    Assembler *as = relaxation->as;
    // For each section, the offset from which addresses are unknown, or 0 if they are all known.
    uint32_t *open_after = ARENA_ARRAY(as->scratch, uint32_t, as->module->sections.count);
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

// Grows the sites that jump to a label of their own run, or else those that jump to a label of
// another. Returns whether any grew.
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

// A chain of growth may lead up or down the source, so the sweeps take turns in their direction.
// Growth brings a site nearer to a target in a later run, and a site never shrinks again, so such
// sites are judged only when no other grows.
static void predict(Relaxation *relaxation) {
    if (relaxation->count > MOST_PREDICTED) {
        return;
    }
    for (unsigned i = 0; i < MOST_SWEEPS; i++) {
        bool backwards = i % 2 == 0;
        if (!sweep(relaxation, true, backwards) && !sweep(relaxation, false, false)) {
            return;
        }
    }
}

// Judges every site by the value that its target has in this pass. That takes in targets such as
// `label+2`, whose movement cannot be predicted.
static void check_values(Relaxation *relaxation) {
    Assembler *as = relaxation->as;
    for (uint32_t i = 0; i < relaxation->count; i++) {
        const JumpSite *site = &relaxation->sites[i];
        Value target = values_evaluate_quietly(as, site->target);
        if (target.kind != VALUE_NUMBER) {
            continue;
        }
        uint8_t size = relax_size_to_reach(as, target.number, address_of(as, site));
        if (size > site->size) {
            resize(relaxation, i, size);
        }
    }
}

// Each step needs the addresses to be right, so it is taken only if those before it changed
// nothing.
void relax_check_guesses(Assembler *as) {
    if (as->jumps.guesses == 0) {
        return;
    }
    Relaxation relaxation = {
        .as = as, .sites = as->jumps.sites.items, .count = as->jumps.sites.count};
    relaxation.growth = ARENA_ARRAY(as->scratch, uint32_t, relaxation.count + 1);
    hand_over_to_linker(&relaxation);
    if (!relaxation.any_wrong) {
        predict(&relaxation);
    }
    if (!relaxation.any_wrong) {
        check_values(&relaxation);
    }
}
