// Runs each test on a chip just reset, with a breakpoint at its end and at each probe (a CHECK or
// RAISE). Probes take no byte, so labels before and after them share their address:
//
//             MVI   B,3
//             CHECK B == 3
//     again:  CHECK B <= 3
//             DCR   B
//             JR    again
//
// The step that led there tells them apart. A jump or call enters at the label that it names, so
// the JR meets only the second CHECK. Anything else comes from the line before, and meets every
// probe.
#include "link/sim/test/tester.h"

#include <inttypes.h>
#include <string.h>

#include "common/flow/intent.h"
#include "link/sim/run/explain.h"
#include "link/sim/test/check.h"

enum { DEFAULT_LIMIT = 100000000 }; // states, for each test

typedef enum {
    VERDICT_RUNNING,
    VERDICT_PASSED,
    VERDICT_PROBE_FAILED,
    VERDICT_STOPPED,  // by anything but a breakpoint
    VERDICT_UNCHECKED // it reached its end, but no CHECK
} TestVerdict;

typedef struct {
    Session *session;
    Arena *scratch;
    const Executable *executable;
    const FirmwareTest *test;
    const TestProbe *probe; // the latest
    bool checked;           // the test has reached a CHECK
    unsigned passed;
    unsigned failed;
} Tester;

bool tester_needs_steps(const Program *program) {
    for (uint32_t i = 0; i < program->executables.count; i++) {
        const Executable *executable = program->executables.items[i];
        for (uint32_t k = 0; k < executable->tests.count; k++) {
            if (executable->tests.items[k].entries.count > 0) {
                return true;
            }
        }
    }
    return false;
}

// ---- One test

static bool went_to_label(const ChipStep *step) {
    Flow flow = step->instruction.effect.flow;
    return chip_step_took_effect(step) &&
           (flow == FLOW_JUMP || flow == FLOW_COMPUTED_JUMP || flow_is_call(flow));
}

// The index of the first probe after the label through which a jump or call came.
static uint32_t entered_at(const FirmwareTest *test, const ChipStep *step) {
    uint32_t first = 0;
    for (uint32_t i = 0; i < test->entries.count; i++) {
        const TestEntry *entry = &test->entries.items[i];
        if (entry->address == step->next && !entry->has_origin) {
            first = entry->first_probe;
        } else if (entry->address == step->next && entry->origin == step->address) {
            return entry->first_probe;
        }
    }
    return first;
}

static bool run_probe(Tester *tester, const TestProbe *probe) {
    tester->probe = probe;
    if (probe->kind == PROBE_RAISE) {
        return chip_raise(tester->session->chip, probe->text);
    }
    tester->checked = true;
    arena_reset(tester->scratch);
    return check_holds(tester->session, tester->scratch, probe, NOWHERE, NULL);
}

// Runs the probes at the breakpoint that has been reached.
static TestVerdict arrive(Tester *tester) {
    const FirmwareTest *test = tester->test;
    const ChipStep *step = &tester->session->last_step;
    uint16_t pc = chip_registers(tester->session->chip).pc;
    BISECT(first, test->probes.count, test->probes.items[first].address < pc);
    uint32_t entry = went_to_label(step) ? entered_at(test, step) : 0;
    for (uint32_t i = entry > first ? entry : first;
         i < test->probes.count && test->probes.items[i].address == pc; i++) {
        if (!run_probe(tester, &test->probes.items[i])) {
            return VERDICT_PROBE_FAILED;
        }
    }
    if (pc != test->end) {
        return VERDICT_RUNNING;
    }
    return tester->checked ? VERDICT_PASSED : VERDICT_UNCHECKED;
}

static TestVerdict run_test(Tester *tester) {
    Session *session = tester->session;
    const FirmwareTest *test = tester->test;
    OptionalNumber option = session->settings->max_states;
    uint64_t limit = option.given ? (uint64_t)option.value : DEFAULT_LIMIT;
    session_start_test(session, tester->executable, test);
    chip_set_breakpoint(session->chip, test->end);
    for (uint32_t i = 0; i < test->probes.count; i++) {
        chip_set_breakpoint(session->chip, test->probes.items[i].address);
    }
    tester->checked = false;
    while (session_run(session, limit) == STOP_BREAKPOINT) {
        TestVerdict verdict = arrive(tester);
        if (verdict != VERDICT_RUNNING) {
            return verdict;
        }
    }
    return VERDICT_STOPPED;
}

// ---- Results

static Place place_of(const Tester *tester, Span span) {
    return source_place(&tester->executable->source, span);
}

static void explain_verdict(Tester *tester, TestVerdict verdict, Diag *diag) {
    const TestProbe *probe = tester->probe;
    const FirmwareTest *test = tester->test;
    if (verdict == VERDICT_UNCHECKED) {
        diag_error(diag, place_of(tester, test->span), "the test ended without reaching a CHECK");
    } else if (verdict == VERDICT_STOPPED) {
        explain_stop(tester->session, "the end of the test", diag);
        diag_note_at(diag, place_of(tester, test->span), "in the test '%.*s'",
                     TEXT_ARG(test->name));
    } else if (probe->kind == PROBE_RAISE) {
        diag_error(diag, place_of(tester, probe->span), "%.*s is not an interrupt input of the %s",
                   TEXT_ARG(probe->text), tester->session->program->part->name);
    } else {
        check_holds(tester->session, tester->scratch, probe, place_of(tester, probe->span), diag);
    }
}

// Prints the messages of a failure, and returns them without colour. They go through a Diag of
// their own, since the command's stops at its fiftieth error.
static Text report_failure(Tester *tester, TestVerdict verdict) {
    const Command *command = tester->session->command;
    Diag plain = {.arena = command->arena, .program = command->diag->program};
    Diag shown = {
        .arena = tester->scratch, .program = plain.program, .colour = command->diag->colour};
    explain_verdict(tester, verdict, &plain);
    explain_verdict(tester, verdict, &shown);
    stream_flush(tester->session->out);
    diag_flush(&shown);
    return diag_text(&plain);
}

static void print_result(const Tester *tester, TestVerdict verdict) {
    const Session *session = tester->session;
    Buffer *out = &session->out->buffer;
    uint64_t states = chip_states(session->chip);
    buffer_string(out, verdict == VERDICT_PASSED ? "PASS  " : "FAIL  ");
    buffer_printable(out, tester->test->name);
    buffer_format(out, " (%" PRIu64 " states", states);
    if (session->settings->hertz != 0) {
        buffer_string(out, ", ");
        clock_print(session->clock, states, out);
        buffer_string(out, " s");
    }
    buffer_string(out, ")\n");
}

static void try_test(Tester *tester) {
    TestVerdict verdict = run_test(tester);
    RunOutcome outcome = {.name = tester->test->name,
                          .place = place_of(tester, tester->test->span)};
    print_result(tester, verdict);
    if (verdict == VERDICT_PASSED) {
        tester->passed++;
    } else {
        tester->failed++;
        outcome.failure = report_failure(tester, verdict);
    }
    session_end(tester->session, outcome);
}

static bool is_picked(const FirmwareTest *test, const Strings *filters) {
    for (uint32_t i = 0; i < filters->count; i++) {
        size_t length = strlen(filters->items[i]);
        for (size_t at = 0; at + length <= test->name.length; at++) {
            if (memcmp(test->name.chars + at, filters->items[i], length) == 0) {
                return true;
            }
        }
    }
    return filters->count == 0;
}

static void report_no_tests(const Session *session, uint32_t count) {
    Diag *diag = session->command->diag;
    const Strings *filters = &session->settings->filters;
    if (count > 0) {
        Buffer wanted = {.arena = session->command->arena};
        for (uint32_t i = 0; i < filters->count; i++) {
            buffer_format(&wanted, "%s'%s'", i > 0 ? " or " : "", filters->items[i]);
        }
        diag_error(diag, NOWHERE, "no test of the %" PRIu32 " has %s in its name", count,
                   buffer_terminate(&wanted));
        return;
    }
    diag_error(diag, NOWHERE, "the program has no tests");
    diag_note(diag, session->program->executables.count > 0
                        ? "write one between TEST \"name\" and ENDTEST"
                        : "only an ELF file holds tests; link with -o NAME.elf");
}

Status tester_run(Session *session) {
    const Program *program = session->program;
    Tester tester = {.session = session, .scratch = arena_child(session->command->arena)};
    uint32_t count = 0;
    for (uint32_t i = 0; i < program->executables.count; i++) {
        tester.executable = program->executables.items[i];
        count += tester.executable->tests.count;
        for (uint32_t k = 0; k < tester.executable->tests.count; k++) {
            tester.test = &tester.executable->tests.items[k];
            if (session->stop != STOP_INTERRUPTED &&
                is_picked(tester.test, &session->settings->filters)) {
                try_test(&tester);
            }
        }
    }
    if (tester.passed + tester.failed == 0) {
        report_no_tests(session, count);
    }
    buffer_format(&session->out->buffer, "%u passed, %u failed\n", tester.passed, tester.failed);
    return tester.passed > 0 && tester.failed == 0 ? STATUS_OK : STATUS_FAILED;
}
