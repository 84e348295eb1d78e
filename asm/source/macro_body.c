// Capturing a body and finding its parameters. The two syntaxes differ in what a word is: AS looks
// at each run of letters and digits, inside quotes too; Intel's looks at whole names, lets & join
// them, and inside quotes replaces only a name next to an &.
#include "asm/source/macro_body.h"

#include <string.h>

#include "asm/directives/table.h"
#include "asm/source/arguments.h"
#include "asm/state/assembler.h"

typedef struct {
    Arena *arena;
    Body *body;
    Map slots;        // from a name to its number
    Text line;        // being split, without its comment
    bool nested;      // the line is in a body within this one
    const char *done; // what lies before this is in pieces already
} Splitter;

static void add_slot(Splitter *splitter, Text name) {
    MapEntry *entry = map_enter(&splitter->slots, name);
    uint32_t slot = splitter->body->slot_count++;
    if (entry->value == NULL) {
        entry->value = arena_copy(splitter->slots.arena, &slot, sizeof slot);
    }
}

static void add_piece(Splitter *splitter, const char *end, uint32_t slot, const char *resume) {
    Piece piece = {splitter->done, (uint32_t)(end - splitter->done), slot};
    VEC_PUSH(splitter->arena, &splitter->body->pieces, piece);
    splitter->done = resume;
}

static bool is_alphanumeric(char c) {
    return number_digit(c) < 36;
}

static bool is_name_character(char c) {
    return is_alphanumeric(c) || c == '_' || c == '.' || c == '?' || c == '@';
}

static const char *run_end(const char *at, bool (*belongs)(char)) {
    while (belongs(*at)) {
        at++;
    }
    return at;
}

static bool follows(const Splitter *splitter, const char *at, char c) {
    return at > splitter->done && at[-1] == c;
}

// AS also takes \name\, which can stand in the middle of a word.
static bool try_as_word(Splitter *splitter, const char *start, const char *end) {
    const uint32_t *slot = map_get(&splitter->slots, text_between(start, end));
    if (slot != NULL) {
        bool marked = follows(splitter, start, '\\') && *end == '\\';
        add_piece(splitter, start - marked, *slot, end + marked);
    }
    return slot != NULL;
}

static void split_as_name(Splitter *splitter, const char *start, const char *end) {
    if (try_as_word(splitter, start, end) || run_end(start, is_alphanumeric) == end) {
        return;
    }
    for (const char *at = start; at < end;) {
        const char *word_end = run_end(at, is_alphanumeric);
        if (word_end > at) {
            try_as_word(splitter, at, word_end);
        }
        at = word_end + 1;
    }
}

// In a nested body only one & goes, since each level of nesting is owed one.
static void split_intel_name(Splitter *splitter, const char *start, const char *end, bool quoted) {
    const uint32_t *slot = map_get(&splitter->slots, text_between(start, end));
    bool joined = start > splitter->line.chars && start[-1] == '&';
    if (slot == NULL || (quoted && !joined && *end != '&')) {
        return;
    }
    do {
        start -= follows(splitter, start, '&');
        end += *end == '&';
    } while (!splitter->nested && (follows(splitter, start, '&') || *end == '&'));
    add_piece(splitter, start, *slot, end);
}

static void split_line(Splitter *splitter, BodyLine *line) {
    Body *body = splitter->body;
    Text code = lexer_code(line->text.chars, body->syntax);
    const char *string_end = code.chars;
    splitter->line = code;
    splitter->nested = line->nested;
    splitter->done = line->text.chars;
    line->first_piece = body->pieces.count;
    for (const char *at = code.chars; at < code.chars + code.length;) {
        const char *end = run_end(at, is_name_character);
        if (end == at) {
            const char *closed = at >= string_end && (*at == '\'' || *at == '"')
                                     ? lexer_string_end(at, body->syntax)
                                     : NULL;
            string_end = closed != NULL ? closed : string_end;
            end++;
        } else if (body->syntax == SYNTAX_AS) {
            split_as_name(splitter, at, end);
        } else {
            split_intel_name(splitter, at, end, at < string_end);
        }
        at = end;
    }
    if (body->pieces.count > line->first_piece) {
        add_piece(splitter, line->text.chars + line->text.length, NO_INDEX, NULL);
        line->piece_count = body->pieces.count - line->first_piece;
    }
}

static void add_locals(Assembler *as, Splitter *splitter, const Line *line) {
    Texts names = {0};
    if (!arguments_split(as, lexer_code(line->rest, as->syntax), as->syntax, &names)) {
        return;
    }
    for (uint32_t i = 0; i < names.count; i++) {
        if (arguments_check_name(as, names.items[i], "LOCAL")) {
            add_slot(splitter, names.items[i]);
        }
    }
}

static void add_line(Assembler *as, Body *body, Text text) {
    BodyLine line = {.text = text, .number = as->module->source.lines.items[as->line].number};
    VEC_PUSH(as->arena, &body->lines, line);
}

// Returns false if the frame ends first.
static bool read_lines(Assembler *as, Splitter *splitter) {
    for (uint32_t depth = 0; reader_next_in_frame(as);) {
        Line line;
        DirectiveRole role = statement_role(as, &line);
        if (role == ROLE_END_BODY && depth == 0) {
            // A label on ENDM belongs to the body.
            if (line.label.kind != WORD_END) {
                Text label = text_between(as->text.chars, line.operation.text.chars);
                add_line(as, splitter->body,
                         (Text){text_format(as->arena, "%.*s\n", TEXT_ARG(label)), label.length});
            }
            return true;
        }
        if (role == ROLE_LOCAL && depth == 0) {
            add_locals(as, splitter, &line);
        }
        depth += role == ROLE_BODY;
        depth -= role == ROLE_END_BODY;
        add_line(as, splitter->body, as->text);
        VEC_LAST(&splitter->body->lines)->nested = depth > (role == ROLE_BODY);
    }
    return false;
}

const Body *macro_capture(Assembler *as, Span opened, Texts parameters) {
    Body *body = ARENA_NEW(as->arena, Body);
    *body = (Body){.file = report_place(as, opened).file,
                   .syntax = as->syntax,
                   .parameter_count = parameters.count};
    assembler_spend(as, BUDGET_TEXT,
                    sizeof(Macro) + sizeof(Body) + 4 * sizeof(Text) * parameters.count);
    Splitter splitter = {.arena = as->arena, .body = body, .slots = {.arena = as->scratch}};
    for (uint32_t i = 0; i < parameters.count; i++) {
        add_slot(&splitter, parameters.items[i]);
    }
    if (!read_lines(as, &splitter)) {
        if (!statement_explains_open_block(as)) {
            report_error(as, opened, "this %.*s has no ENDM", TEXT_ARG(report_text(as, opened)));
        }
        as->lines_lost = true;
        return NULL;
    }
    for (uint32_t i = 0; i < body->lines.count && body->slot_count > 0 && !as->ended; i++) {
        split_line(&splitter, &body->lines.items[i]);
        assembler_spend(as, BUDGET_TEXT, sizeof(Piece) * body->lines.items[i].piece_count);
    }
    return body;
}

size_t macro_line_length(const Body *body, const BodyLine *line, const Text *slots) {
    const Piece *piece = &body->pieces.items[line->first_piece];
    size_t length = 0;
    for (; piece->slot != NO_INDEX; piece++) {
        length += piece->length + slots[piece->slot].length;
    }
    return length + piece->length;
}

Text macro_expand_line(Arena *arena, const Body *body, const BodyLine *line, const Text *slots,
                       size_t length) {
    char *start = arena_take(arena, length + 1);
    char *out = start;
    for (const Piece *piece = &body->pieces.items[line->first_piece];; piece++) {
        memcpy(out, piece->chars, piece->length);
        out += piece->length;
        if (piece->slot == NO_INDEX) {
            break;
        }
        memcpy(out, slots[piece->slot].chars, slots[piece->slot].length);
        out += slots[piece->slot].length;
    }
    *out = '\n';
    return (Text){start, length};
}
