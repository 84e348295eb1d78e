// REPT, IRP and IRPC, which expand a body on the spot. Each reads its body even when its own line
// is wrong, so that the body and its ENDM are not taken for more mistakes.
#include "asm/directives/handlers.h"
#include "asm/source/arguments.h"
#include "asm/source/macro_body.h"
#include "asm/source/reader.h"
#include "asm/state/line.h"
#include "asm/state/quota.h"
#include "asm/state/report.h"
#include "asm/syntax/lexer.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

static void repeat(Assembler *as, const Directive *directive, Span opened, Texts parameter,
                   uint64_t iterations, const Text *items) {
    const MacroBody *body = macro_body_capture(as, opened, parameter);
    if (body != NULL) {
        reader_push_expansion(
            as, &(Expansion){FRAME_REPEAT, directive->name, body, opened, iterations, items});
    }
}

void directive_rept(Assembler *as, const Directive *directive, ParsedLine *line) {
    int64_t count = 0;
    int64_t least = as->dialect->negative_rept_is_empty ? INT64_MIN : 0;
    if (!values_need_part(as, line_rest(as, line), directive->name, least, INT64_MAX, &count)) {
        as->lines_lost = true;
    }
    repeat(as, directive, line_operation_span(as, line), (Texts){0},
           count > 0 ? (uint64_t)count : 0, NULL);
}

// Splits the operands of IRP and IRPC, the first of which is the parameter.
static bool split_repeat(Assembler *as, const Directive *directive, const ParsedLine *line,
                         Texts *parts) {
    ListRules rules = arguments_list_rules(as->dialect);
    if (!arguments_split(as, arguments_text(line->rest, rules), rules, parts)) {
        return false;
    }
    if (parts->count < 2 || parts->count > directive->most) {
        report_error(as, line_operation_span(as, line),
                     "%s takes a parameter's name, a comma, and %s", directive->name,
                     directive->most == 2 ? "one text" : "its values");
        return false;
    }
    return arguments_check_name(as, parts->items[0], directive->name);
}

// Expands the body once for each item. `parts` are the line's; if it was wrong, there are no items.
static void repeat_over(Assembler *as, const Directive *directive, const ParsedLine *line,
                        Texts parts, Texts items) {
    Texts parameter = {.items = parts.items, .count = items.count > 0 ? 1 : 0};
    quota_spend(as, QUOTA_TEXT, items.count * sizeof(Text));
    repeat(as, directive, line_operation_span(as, line), parameter, items.count, items.items);
}

// The values follow the parameter, or are one list in angle brackets. Of those, <> is one empty
// value.
//
//     IRP     reg,B,D,H
//     IRP     reg,<B,D,H>
void directive_irp(Assembler *as, const Directive *directive, ParsedLine *line) {
    Texts parts = {0};
    Texts items = {0};
    Texts list = {0};
    bool valid = split_repeat(as, directive, line, &parts);
    if (valid && as->dialect->angle_brackets_group && parts.count == 2 &&
        parts.items[1].chars[0] == '<') {
        Text inner = arguments_value(as, parts.items[1], as->dialect);
        valid = arguments_split(as, inner, arguments_list_rules(as->dialect), &list);
        if (inner.length == 0) {
            VEC_PUSH(as->scratch, &list, inner);
        }
    } else if (valid) {
        list.items = parts.items + 1;
        list.count = parts.count - 1;
    }
    for (uint32_t i = 0; valid && i < list.count; i++) {
        Text value = arguments_value(as, list.items[i], as->dialect);
        VEC_PUSH(as->arena, &items, value);
    }
    repeat_over(as, directive, line, parts, items);
}

// The characters that IRPC goes over: the value of a text, or else the argument as it is written.
static Text characters_of(Assembler *as, const Directive *directive, Text part) {
    const Name *name = map_get(&as->names, part);
    bool is_text = lexer_is_quote(part.chars[0]) ||
                   (name != NULL && symbols_get(as, name->symbol)->value.kind == VALUE_TEXT);
    if (!as->dialect->irpc_evaluates_text || !is_text) {
        return arguments_value(as, part, as->dialect);
    }
    const Node *node = line_parse_part(as, part);
    Text text = TEXT("");
    if (node != NULL) {
        values_need_text(as, node, directive->name, &text);
    }
    return (Text){text_string(as->arena, text), text.length};
}

// A character that would end the line or the quotes that it is put in comes as an escape.
static Text spelling_of(const Assembler *as, const char *character) {
    bool has_escapes = as->dialect->quoting == QUOTING_ESCAPES;
    Text itself = {character, 1};
    switch (*character) {
    case '\r':
        return TEXT("\\r");
    case '\n':
        return TEXT("\\n");
    case '\\':
        return has_escapes ? TEXT("\\\\") : itself;
    case '"':
        return has_escapes ? TEXT("\\\"") : itself;
    case '\'':
        return has_escapes ? TEXT("\\'") : itself;
    default:
        return itself;
    }
}

void directive_irpc(Assembler *as, const Directive *directive, ParsedLine *line) {
    Texts parts = {0};
    Texts items = {0};
    Text text = split_repeat(as, directive, line, &parts)
                    ? characters_of(as, directive, parts.items[1])
                    : TEXT("");
    for (size_t i = 0; i < text.length; i++) {
        VEC_PUSH(as->arena, &items, spelling_of(as, text.chars + i));
    }
    repeat_over(as, directive, line, parts, items);
}
