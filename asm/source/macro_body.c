// A body is made into a template once, when it is defined. Each parameter and LOCAL name gets a
// numbered slot, and each line is split into chunks of plain text that end in a slot. To expand a
// line is then only to copy.
//
//     load    MACRO   reg,value       reg is slot 0, and value is slot 1
//             MVI     reg,value+1     "        MVI     " 0    "," 1    "+1"
//             ENDM
//
// Dialects differ in where they see a parameter. If it is n, and its argument is 5:
//
//     In the body     PARAMETERS_AS_WORDS     PARAMETERS_WITH_AMPERSAND
//     n+1             5+1                     5+1
//     lab_n           lab_5                   lab_n
//     a\n\b           a5b                     a\5\b
//     lab&n           lab&5                   lab5
//     'n'             '5'                     'n'
//     '&n'            '&5'                    '5'
#include "asm/source/macro_body.h"

#include <assert.h>
#include <string.h>

#include "asm/source/ambiguous_labels.h"
#include "asm/source/arguments.h"
#include "asm/source/label_or_operation.h"
#include "asm/source/reader.h"
#include "asm/state/directive.h"
#include "asm/state/line.h"
#include "asm/state/quota.h"
#include "asm/state/report.h"
#include "asm/syntax/lexer.h"
#include "common/base/number.h"

// Roughly the bytes that a definition takes beside its lines. They count as text, so that a source
// cannot fill memory with empty macros.
enum { BODY_COST = 144, PARAMETER_COST = 64 };

typedef struct {
    Arena *arena;
    MacroBody *body;
    Map slots;        // from a name to its number
    Text line;        // being split, without its comment
    bool nested;      // the line is in a body within this one
    const char *done; // what lies before this is in pieces already
} BodySplitter;

// ---- Splitting a line

// Of two slots with one name, the first counts.
static void add_slot(BodySplitter *splitter, Text name) {
    MapEntry *entry = map_enter(&splitter->slots, name);
    uint32_t slot = splitter->body->slot_count++;
    if (entry->value == NULL) {
        entry->value = arena_copy(splitter->slots.arena, &slot, sizeof slot);
    }
}

// Ends a chunk at `end`. The text from there to `resume` is what the slot replaces.
static void add_chunk(BodySplitter *splitter, const char *end, uint32_t slot, const char *resume) {
    BodyChunk chunk = {splitter->done, (uint32_t)(end - splitter->done), slot};
    VEC_PUSH(splitter->arena, &splitter->body->chunks, chunk);
    splitter->done = resume;
}

static bool is_name_character(char c) {
    return number_is_alphanumeric(c) || c == '_' || c == '.' || c == '?' || c == '@';
}

static const char *run_end(const char *at, bool (*belongs)(char)) {
    while (belongs(*at)) {
        at++;
    }
    return at;
}

// Whether `c` comes just before `at`, and is not yet part of a chunk.
static bool follows(const BodySplitter *splitter, const char *at, char c) {
    return at > splitter->done && at[-1] == c;
}

// Gives a word its slot, if it has one. The form \name\ can stand in the middle of a word.
static bool try_word(BodySplitter *splitter, const char *start, const char *end) {
    const uint32_t *slot = map_get(&splitter->slots, text_between(start, end));
    if (slot != NULL) {
        size_t mark = follows(splitter, start, '\\') && *end == '\\' ? 1 : 0;
        add_chunk(splitter, start - mark, *slot, end + mark);
    }
    return slot != NULL;
}

// PARAMETERS_AS_WORDS: tries all of a name such as lab_n, and then each word in it.
static void split_words(BodySplitter *splitter, const char *start, const char *end) {
    if (try_word(splitter, start, end) || run_end(start, number_is_alphanumeric) == end) {
        return;
    }
    for (const char *at = start; at < end;) {
        const char *word_end = run_end(at, number_is_alphanumeric);
        if (word_end > at) {
            try_word(splitter, at, word_end);
        }
        at = word_end + 1;
    }
}

// PARAMETERS_WITH_AMPERSAND. The & signs round a parameter go with it. In a nested body only one on
// each side goes, since the inner body needs one for its own parameter: a&&b.
static void split_whole_name(BodySplitter *splitter, const char *start, const char *end,
                             bool quoted) {
    const uint32_t *slot = map_get(&splitter->slots, text_between(start, end));
    bool joined = start > splitter->line.chars && start[-1] == '&';
    if (slot == NULL || (quoted && !joined && *end != '&')) {
        return;
    }
    do {
        if (follows(splitter, start, '&')) {
            start--;
        }
        if (*end == '&') {
            end++;
        }
    } while (!splitter->nested && (follows(splitter, start, '&') || *end == '&'));
    add_chunk(splitter, start, *slot, end);
}

static void split_line(BodySplitter *splitter, BodyLine *line) {
    MacroBody *body = splitter->body;
    Text code = lexer_code(line->text.chars, body->dialect->quoting);
    const char *string_end = code.chars; // of the last text in quotes
    splitter->line = code;
    splitter->nested = line->nested;
    splitter->done = line->text.chars;
    line->first_chunk = body->chunks.count;
    for (const char *at = code.chars; at < code.chars + code.length;) {
        const char *end = run_end(at, is_name_character);
        if (end == at) {
            if (at >= string_end && lexer_is_quote(*at)) {
                const char *closed = lexer_string_end(at, body->dialect->quoting);
                string_end = closed != NULL ? closed : string_end;
            }
            end++;
        } else if (body->dialect->parameter_matching == PARAMETERS_AS_WORDS) {
            split_words(splitter, at, end);
        } else {
            split_whole_name(splitter, at, end, at < string_end);
        }
        at = end;
    }
    if (body->chunks.count > line->first_chunk) {
        add_chunk(splitter, line->text.chars + line->text.length, NO_INDEX, NULL);
        line->chunk_count = body->chunks.count - line->first_chunk;
    }
}

// ---- Collecting a body

static void add_locals(Assembler *as, BodySplitter *splitter, const ParsedLine *line) {
    Texts names = {0};
    if (!arguments_split(as, line_operand_text(as, line), arguments_list_rules(as->dialect),
                         &names)) {
        return;
    }
    for (uint32_t i = 0; i < names.count; i++) {
        if (arguments_check_name(as, names.items[i], "LOCAL")) {
            add_slot(splitter, names.items[i]);
        }
    }
}

static void add_line(Assembler *as, MacroBody *body, Text text) {
    BodyLine line = {.text = text, .number = as->module->source.lines.items[as->line].number};
    VEC_PUSH(as->arena, &body->lines, line);
}

// Collects the lines up to the matching ENDM. Returns false if the frame ends first.
static bool read_lines(Assembler *as, BodySplitter *splitter) {
    for (uint32_t depth = 0; reader_next_in_frame(as);) {
        ParsedLine line;
        NestingRole role = label_or_operation_role(as, &line);
        if (role == NEST_END_BODY && depth == 0) {
            // A label on ENDM belongs to the body.
            if (line.label.kind != WORD_END) {
                Text label = text_between(as->text.chars, line.operation.text.chars);
                add_line(as, splitter->body,
                         (Text){text_format(as->arena, "%.*s\n", TEXT_ARG(label)), label.length});
            }
            return true;
        }
        if (role == NEST_LOCAL && depth == 0) {
            add_locals(as, splitter, &line);
        }
        // The lines that open and close an inner body are not themselves in it.
        if (role == NEST_END_BODY) {
            depth--;
        }
        add_line(as, splitter->body, as->text);
        VEC_LAST(&splitter->body->lines)->nested = depth > 0;
        if (role == NEST_BODY) {
            depth++;
        }
    }
    return false;
}

const MacroBody *macro_body_capture(Assembler *as, Span opened, Texts parameters) {
    MacroBody *body = ARENA_NEW(as->arena, MacroBody);
    *body = (MacroBody){.file = report_place(as, opened).file,
                        .dialect = as->dialect,
                        .parameter_count = parameters.count};
    quota_spend(as, QUOTA_TEXT, BODY_COST + (uint64_t)PARAMETER_COST * parameters.count);
    BodySplitter splitter = {.arena = as->arena, .body = body, .slots = {.arena = as->scratch}};
    for (uint32_t i = 0; i < parameters.count; i++) {
        add_slot(&splitter, parameters.items[i]);
    }
    if (!read_lines(as, &splitter)) {
        if (!ambiguous_labels_explain_open_block(as)) {
            report_error(as, opened, "this %.*s has no ENDM", TEXT_ARG(report_text(as, opened)));
        }
        as->lines_lost = true;
        return NULL;
    }
    // Only now are all the slots known, since LOCAL may come after a use of its name.
    for (uint32_t i = 0; i < body->lines.count && body->slot_count > 0 && !as->ended; i++) {
        split_line(&splitter, &body->lines.items[i]);
        quota_spend(as, QUOTA_TEXT, sizeof(BodyChunk) * body->lines.items[i].chunk_count);
    }
    return body;
}

// ---- Expanding a line

size_t macro_body_line_length(const MacroBody *body, const BodyLine *line, const Text *slots) {
    assert(line->chunk_count > 0);
    const BodyChunk *chunk = &body->chunks.items[line->first_chunk];
    size_t length = 0;
    for (; chunk->slot != NO_INDEX; chunk++) {
        length += chunk->length + slots[chunk->slot].length;
    }
    return length + chunk->length;
}

Text macro_body_expand_line(Arena *arena, const MacroBody *body, const BodyLine *line,
                            const Text *slots, size_t length) {
    char *start = arena_take(arena, length + 1);
    char *out = start;
    for (const BodyChunk *chunk = &body->chunks.items[line->first_chunk];; chunk++) {
        memcpy(out, chunk->chars, chunk->length);
        out += chunk->length;
        if (chunk->slot == NO_INDEX) {
            break;
        }
        memcpy(out, slots[chunk->slot].chars, slots[chunk->slot].length);
        out += slots[chunk->slot].length;
    }
    assert(out == start + length);
    *out = '\n'; // the scanners' sentinel
    return (Text){start, length};
}
