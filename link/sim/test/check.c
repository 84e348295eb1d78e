// Judges a CHECK. The shared evaluator does the arithmetic, and asks here for what only the running
// chip knows.
#include "link/sim/test/check.h"

// PEEK(address) and PEEKW(address)
static Value peek(Evaluator *evaluator, const Chip *chip, const Expr *expr) {
    Value address = expr_evaluate_number(evaluator, expr->left);
    if (address.kind != VALUE_NUMBER) {
        return address;
    }
    // As in a word, a negative address counts from the top: STACK_TOP-1 may be -1.
    if (address.number < INT16_MIN || address.number > ADDRESS_MAX) {
        return expr_fail(evaluator, expr->left, "the address %s is not from 0 to 0FFFFH",
                         ADDRESS_ARG(address.number));
    }
    const uint8_t *memory = chip_memory(chip);
    int high = expr->kind == EXPR_PEEKW ? memory[(address.number + 1) & ADDRESS_MAX] : 0;
    return value_number(high << 8 | memory[address.number & ADDRESS_MAX]);
}

static Value resolve(Evaluator *evaluator, const Expr *expr) {
    Session *session = evaluator->context;
    if (expr->kind != EXPR_MACHINE) {
        return peek(evaluator, session->chip, expr);
    }
    if (text_equal_nocase(expr->text, TEXT("STATES"))) {
        return value_number((int64_t)chip_states(session->chip));
    }
    if (text_equal_nocase(expr->text, TEXT("SERIAL"))) {
        return (Value){.kind = VALUE_TEXT, .text = session_sent(session, evaluator->arena)};
    }
    Register name = isa_register_find(expr->text);
    if (name == REG_NONE || !isa_is_visible(session->program->part, name)) {
        return expr_fail(evaluator, expr, "the %s has no register '%.*s'",
                         session->program->part->name, TEXT_ARG(expr->text));
    }
    return value_number(chip_read(session->chip, name));
}

static void report_false(Evaluator *evaluator, const TestProbe *check, Place place, Diag *diag) {
    Buffer sides = {.arena = evaluator->arena};
    bool compared = expr_print_sides(evaluator, check->condition, &sides);
    if (check->text.length == 0) {
        diag_error(diag, place, "check failed: %s",
                   compared ? buffer_terminate(&sides) : "the condition is 0");
    } else if (compared) {
        diag_error(diag, place, "check failed: %.*s: %s", TEXT_ARG(check->text),
                   buffer_terminate(&sides));
    } else {
        diag_error(diag, place, "check failed: %.*s", TEXT_ARG(check->text));
    }
}

bool check_holds(Session *session, Arena *scratch, const TestProbe *check, Place place,
                 Diag *diag) {
    Evaluator evaluator = {.arena = scratch, .resolve = resolve, .context = session};
    Value value = expr_evaluate_number(&evaluator, check->condition);
    bool holds = value.kind == VALUE_NUMBER && value.number != 0;
    if (holds || diag == NULL) {
        return holds;
    }
    if (evaluator.fault != NULL) {
        expr_report(&evaluator, diag, place);
    } else {
        report_false(&evaluator, check, place, diag);
    }
    return false;
}
