// The goals are breakpoints, so the first of them that is reached ends the run.
#include "link/sim/run/plain_run.h"

#include "link/sim/run/explain.h"

// A goal that is never reached must not hang a script.
enum { DEFAULT_LIMIT_WITH_UNTIL = 1000000000 };

static uint64_t limit_of(const SimSettings *settings) {
    if (settings->limit.given) {
        return (uint64_t)settings->limit.value;
    }
    return settings->until.count > 0 ? DEFAULT_LIMIT_WITH_UNTIL : SIM_MAX_STATES;
}

Status plain_run_plan(Command *command, const SimSettings *settings, const Program *program,
                      PlainRun *run) {
    *run = (PlainRun){.start = program->start, .limit = limit_of(settings)};
    Status status = STATUS_OK;
    if (settings->start != NULL) {
        status = program_find_address(command, program, "--start", settings->start, &run->start);
    }
    for (uint32_t i = 0; status == STATUS_OK && i < settings->until.count; i++) {
        FarAddress goal = 0;
        status = program_find_address(command, program, "--until", settings->until.items[i], &goal);
        VEC_PUSH(command->arena, &run->goals, goal);
    }
    return status;
}

static const char *describe_goals(Program *program, const Indexes *goals) {
    Buffer text = {.arena = program->arena};
    for (uint32_t i = 0; i < goals->count; i++) {
        buffer_format(&text, "%s%s", i > 0 ? " or " : "",
                      program_describe(program, goals->items[i]));
    }
    return buffer_terminate(&text);
}

// Reports why the run stopped, and returns the same messages without colour, for --junit.
static Text report_failure(Session *session, const PlainRun *run) {
    Command *command = session->command;
    const char *goal = describe_goals(session->program, &run->goals);
    Diag plain = {.arena = command->arena, .program = command->diag->program};
    explain_stop(session, goal, &plain);
    // An input or output that failed has said so already.
    if (session->stop != STOP_INTERRUPTED || command->diag->errors == 0) {
        explain_stop(session, goal, command->diag);
    }
    return diag_text(&plain);
}

Status plain_run(Session *session, const PlainRun *run) {
    RunOutcome outcome = {.name = TEXT("run")};
    session_start(session, (uint16_t)run->start);
    if (!chip_is_at(session->chip, run->start)) {
        diag_error(session->command->diag, NOWHERE, "--start names %s, but a reset selects bank %u",
                   FAR_ARG(run->start),
                   bank_number(far_bank(chip_far(session->chip, (uint16_t)run->start))));
        return STATUS_FAILED;
    }
    for (uint32_t i = 0; i < run->goals.count; i++) {
        chip_set_breakpoint(session->chip, run->goals.items[i]);
    }
    RunStop stop = session_run(session, run->limit);
    fact_check_end(session->facts);
    bool failed = stop == STOP_ILLEGAL || stop == STOP_INTERRUPTED || stop == STOP_BOARD_FAILED ||
                  (stop == STOP_LIMIT && run->goals.count > 0);
    if (failed) {
        outcome.failure = report_failure(session, run);
    }
    session_end(session, outcome);
    return failed ? STATUS_FAILED : STATUS_OK;
}
