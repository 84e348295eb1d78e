// The answers are data at an address of their own, so asking for them moves no code. A refusal
// fails the whole link, which is then tried again with fewer questions.
#include "tests/support/budget_link.h"

#include "tests/support/program.h"

enum { ANSWERS = 0x6000, ANSWER_BYTES = 4 };
enum { ASKS_TIME = 1, ASKS_STACK = 2, ASKS_BOTH = ASKS_TIME | ASKS_STACK };

static Text with_questions(Arena *arena, const BudgetProgram *program, int questions) {
    Buffer out = {.arena = arena};
    buffer_add(&out, program->source);
    buffer_format(&out, "        ORG %d\n        DD from,to,done\n", ANSWERS);
    buffer_format(&out, "        DD %s\n", questions & ASKS_STACK ? "STACK_NEEDED" : "0");
    if (questions & ASKS_TIME) {
        buffer_format(&out, "        DD MINSTATES(%s),MAXSTATES(%s)\n", program->span,
                      program->span);
    }
    return buffer_text(&out);
}

static uint32_t answer(const Image *image, size_t index) {
    return (uint32_t)field_get(FIELD_LONG, image->bytes + ANSWERS + ANSWER_BYTES * index, 0);
}

static void read_answers(const Image *image, int questions, BudgetBuild *build) {
    build->image = image;
    build->from = (uint16_t)answer(image, 0);
    build->to = (uint16_t)answer(image, 1);
    build->done = (uint16_t)answer(image, 2);
    build->has_stack = questions & ASKS_STACK;
    build->stack_needed = answer(image, 3);
    build->has_time = questions & ASKS_TIME;
    build->least_states = answer(image, 4);
    build->most_states = answer(image, 5);
}

BudgetBuild budget_link(Arena *arena, const BudgetProgram *program) {
    BudgetBuild build = {.source = with_questions(arena, program, ASKS_BOTH)};
    for (int questions = ASKS_BOTH; questions >= 0 && build.image == NULL; questions--) {
        Command *command = command_new(arena, "test");
        Text source = with_questions(arena, program, questions);
        LinkResult linked = program_build(command, &(LinkSettings){0}, &source, 1);
        if (linked.image != NULL) {
            read_answers(linked.image, questions, &build);
        } else if (questions == ASKS_BOTH || questions == 0) {
            build.messages = diag_text(command->diag);
        }
    }
    return build;
}
