// The targets of one site add up, since a test or another file may have more of them. Two LOOPS or
// NESTS stay apart: each file's bounds rely on its own.
#include "link/sim/run/fact_table.h"

static int compare_facts(const void *a, const void *b) {
    const ExecutableFact *left = a;
    const ExecutableFact *right = b;
    return left->address != right->address ? COMPARE(left->address, right->address)
                                           : COMPARE(left->kind, right->kind);
}

// A fact about a bank that the board lacks is about code that cannot run.
static ExecutableFacts gather(const Program *program) {
    ExecutableFacts all = {0};
    for (uint32_t i = 0; i < program->executables.count; i++) {
        const ExecutableFacts *facts = &program->executables.items[i]->facts;
        for (uint32_t k = 0; k < facts->count; k++) {
            const ExecutableFact *fact = &facts->items[k];
            if ((!fact->in_test || program->has_tests) &&
                banks_hold(&program->windows, (Range){fact->address, fact->address + 1})) {
                VEC_PUSH(program->arena, &all, *fact);
            }
        }
    }
    VEC_SORT(program->arena, &all, compare_facts);
    return all;
}

static void add_fact(FactTable *table, const ExecutableFact *fact) {
    Arena *arena = table->program->arena;
    if (fact->kind != ANNOTATION_TARGETS || table->facts.count == 0 ||
        compare_facts(VEC_LAST(&table->facts), fact) != 0) {
        VEC_PUSH(arena, &table->facts, *fact);
        VEC_LAST(&table->facts)->targets = (Indexes){0};
    }
    ExecutableFact *last = VEC_LAST(&table->facts);
    for (uint32_t i = 0; i < fact->targets.count; i++) {
        VEC_PUSH(arena, &last->targets, fact->targets.items[i]);
    }
    if (last->file == NULL) {
        last->file = fact->file;
        last->line = fact->line;
    }
}

const FactTable *fact_table_new(const Program *program) {
    ExecutableFacts all = gather(program);
    if (all.count == 0) {
        return NULL;
    }
    FactTable *table = ARENA_NEW(program->arena, FactTable);
    table->program = program;
    table->first = ARENA_ARRAY(program->arena, uint32_t, program_index_count(program));
    for (uint32_t i = 0; i < all.count; i++) {
        add_fact(table, &all.items[i]);
    }
    for (uint32_t i = table->facts.count; i-- > 0;) {
        ExecutableFact *fact = &table->facts.items[i];
        indexes_sort_once(program->arena, &fact->targets);
        table->first[program_index(program, fact->address)] = i + 1;
    }
    return table;
}

Range fact_table_at(const FactTable *table, uint32_t index) {
    if (table->first[index] == 0) {
        return (Range){0};
    }
    const ExecutableFact *facts = table->facts.items;
    Range found = {table->first[index] - 1, table->first[index]};
    while (found.end < table->facts.count &&
           facts[found.end].address == facts[found.start].address) {
        found.end++;
    }
    return found;
}

uint32_t fact_table_targets_at(const FactTable *table, uint32_t index) {
    Range here = fact_table_at(table, index);
    for (uint32_t i = here.start; i < here.end; i++) {
        if (table->facts.items[i].kind == ANNOTATION_TARGETS) {
            return i;
        }
    }
    return NO_INDEX;
}

bool fact_has_target(const ExecutableFact *fact, FarAddress address) {
    BISECT(i, fact->targets.count, fact->targets.items[i] < address);
    return i < fact->targets.count && fact->targets.items[i] == address;
}
