// Each figure comes with the path that gives it, so that one can see where to save.
#include "link/report/map_bounds.h"

#include <inttypes.h>

#include "link/analysis/key_table.h"
#include "link/model/memory_map.h"
#include "link/model/snapshot.h"

// ---- Time

static const char *name_of(const MapWriter *writer, FarAddress address) {
    const char *label = map_label_at(writer, address);
    return label[0] != '\0' ? label : text_format(writer->linker->arena, "%s", FAR_ARG(address));
}

static void add_budget(MapWriter *writer, TimeQuestion question) {
    Linker *linker = writer->linker;
    const char *title =
        text_format(linker->arena, "From %s to %s", name_of(writer, question.from),
                    question.to == TO_RETURN ? "its return" : name_of(writer, question.to));
    StateBounds bounds = timing_answer(snapshot_timing(linker), question);
    if (bounds.obstacle.kind != OBSTACLE_NONE) {
        map_row(writer, "  %s cannot be known: %s", title,
                labels_explain(linker, writer->labels, bounds.obstacle));
        return;
    }
    map_row(writer, "  %s, MINSTATES is %" PRId64 " and MAXSTATES is %" PRId64 ":", title,
            bounds.fewest, bounds.most);
    RoutineShares shares = timing_longest_path(snapshot_timing(linker), linker->scratch, question);
    for (uint32_t i = 0; i < shares.count; i++) {
        const RoutineShare *share = &shares.items[i];
        const char *calls = text_format(linker->scratch, "%" PRId64 " call%s", share->calls,
                                        share->calls == 1 ? " " : "s");
        map_row(writer, "    %10" PRId64 "  " CELL "%11s  " CELL "%s  " CELL "%s", share->states,
                share->calls > 0 ? calls : "", map_address(writer, share->entry),
                map_label_at(writer, share->entry));
    }
    arena_reset(linker->scratch);
}

void map_add_budgets(MapWriter *writer) {
    Linker *linker = writer->linker;
    KeyTable shown = {.arena = linker->arena};
    writer->heading = "Budgets of time, with the states of each routine on the longest path";
    for (uint32_t i = 0; i < linker->output.budgets.count; i++) {
        TimeQuestion question = linker->output.budgets.items[i];
        if (key_table_add(&shown, &question, sizeof question)) {
            add_budget(writer, question);
        }
    }
}

// ---- The stack

static void add_chain(MapWriter *writer, const CallChain *chain) {
    map_row(writer, "  %u bytes from %s:", chain->bytes,
            chain->vector != NULL ? chain->vector->name : "the entry");
    for (uint32_t i = 0; i < chain->frames.count; i++) {
        const StackFrame *frame = &chain->frames.items[i];
        map_row(writer, "    %5d  " CELL "%s  " CELL "%s", frame->bytes,
                map_address(writer, frame->entry), map_label_at(writer, frame->entry));
    }
}

void map_add_stack(MapWriter *writer) {
    Linker *linker = writer->linker;
    const StackNeeded *stack = snapshot_stack(linker);
    Range ram = memory_stack_area(linker);
    writer->heading = "Stack";
    if (range_size(ram) > 0) {
        map_row(writer, "  STACK_TOP is %s, and STACK_FREE is %u",
                ADDRESS_ARG(ram.end & ADDRESS_MAX), memory_stack_free(linker));
    }
    if (stack->refusal != NULL) {
        map_row(writer, "  STACK_NEEDED cannot be known: %s", stack->refusal);
        return;
    }
    map_row(writer, "  STACK_NEEDED is %u", stack->bound.needed);
    for (uint32_t i = 0; i < stack->bound.chains.count; i++) {
        add_chain(writer, &stack->bound.chains.items[i]);
    }
}
