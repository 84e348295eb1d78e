// A message stands at the annotation's line, and its note at the instruction. An assumption of the
// linker has no line, so its message stands at the jump.
#include "link/sim/run/fact_breach.h"

#include <inttypes.h>

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

static void describe_loop(const FactBreach *breach, const char *head, Buffer *out) {
    const ExecutableFact *fact = breach->fact;
    if (breach->kind == BREACH_LOST_COUNT) {
        buffer_format(out, "LOOPS cannot be checked for %s: too many calls are under way", head);
        return;
    }
    bool is_over = breach->kind == BREACH_TOO_MANY_ROUNDS;
    uint32_t limit = is_over ? fact->most : fact->least;
    buffer_format(out, "LOOPS says that %s runs at %s %" PRIu32 " time%s, but %s %" PRIu64, head,
                  is_over ? "most" : "least", limit, plural(limit),
                  is_over ? "it has now run" : "its loop has ended after", breach->count);
    buffer_format(out, " %s%s", is_over ? "time" : "round", plural(breach->count));
}

static void describe_target(Program *program, const FactBreach *breach, const char *site,
                            Buffer *out) {
    const char *target = program_describe(program, breach->target);
    if (breach->fact->file == NULL) {
        buffer_format(out,
                      "the jump at %s has gone to %s, and so has left the table that the linker's "
                      "bounds took it to stay in",
                      site, target);
    } else if (breach->fact->targets.count == 0) {
        buffer_format(out, "TARGETS says that control never goes on from %s, but it has gone to %s",
                      site, target);
    } else {
        buffer_format(out, "TARGETS does not name %s, but the instruction at %s has gone there",
                      target, site);
    }
}

static const char *describe(Program *program, const FactBreach *breach) {
    const char *where = program_describe(program, breach->fact->address);
    uint32_t most = breach->fact->most;
    Buffer text = {.arena = program->arena};
    if (breach->kind == BREACH_OTHER_TARGET) {
        describe_target(program, breach, where, &text);
    } else if (breach->kind != BREACH_TOO_DEEP) {
        describe_loop(breach, where, &text);
    } else if (most == 0) {
        buffer_format(&text, "NESTS says that %s never runs, but it does", where);
    } else {
        buffer_format(&text,
                      "NESTS allows %" PRIu32 " run%s of %s at once, but %" PRIu64 " are under way",
                      most, plural(most), where, breach->count);
    }
    return buffer_terminate(&text);
}

static void print_operand(Program *program, FarAddress address, Buffer *out) {
    size_t start = out->length;
    program_print_label(program, address, out);
    if (out->length == start) {
        buffer_string(out, ADDRESS_ARG(far_near(address)));
    }
}

// TARGETS takes the place of the assumption, so the line must name the table's targets too.
static const char *line_to_add(Program *program, const FactBreach *breach) {
    Buffer line = {.arena = program->arena};
    buffer_string(&line, "TARGETS ");
    print_operand(program, breach->fact->address, &line);
    for (uint32_t i = 0; i < breach->fact->targets.count; i++) {
        buffer_char(&line, ',');
        print_operand(program, breach->fact->targets.items[i], &line);
    }
    buffer_char(&line, ',');
    print_operand(program, breach->target, &line);
    return buffer_terminate(&line);
}

void fact_breach_report(Program *program, const FactBreach *breach, bool is_error, Diag *diag) {
    const ExecutableFact *fact = breach->fact;
    Place code = program_place(program, fact->address);
    Place place = fact->file != NULL ? (Place){.file = fact->file, .line = fact->line} : code;
    const char *text = describe(program, breach);
    if (is_error) {
        diag_error(diag, place, "%s", text);
    } else {
        diag_warning(diag, WARNING_ANNOTATION, place, "%s", text);
    }
    diag_note_at(diag, code, "seen at state %" PRIu64 "; the bounds that rely on this may be wrong",
                 breach->state);
    if (fact->file == NULL) {
        diag_note(diag, "if the jump is meant to go there, add: %s", line_to_add(program, breach));
    }
}
