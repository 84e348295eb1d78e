// Each message is laid out as text when it is made: heading, quoted line, caret, notes. Its chain
// is kept apart so that it follows notes that are added later. Everything that came from a user's
// file passes through buffer_printable.
#include "common/base/diag.h"

#include <string.h>

#include "common/base/invisible.h"
#include "common/base/os.h"

enum {
    TAB_WIDTH = 8,
    QUOTE_BEFORE = 100, // bytes of a long line shown before the caret,
    QUOTE_WIDTH = 200,  // and in all
    LONGEST_TEXT = 2000,
    MOST_REPEATS = 70000, // looking for one takes time, so after this many each counts as new
    CHAIN_ENDS = 5        // links shown at each end of a long chain
};

#define WARNING_NAME(id, name) name,
#define WARNING_IS_LISTED(id, name) [WARNING_##id] = true,
static const char *const warning_names[] = {DIAG_WARNINGS(WARNING_NAME)};

typedef struct {
    const char *word;
    const char *colour;
} Severity;

static const Severity error_severity = {"error", "\033[1;31m"};
static const Severity warning_severity = {"warning", "\033[1;35m"};
static const Severity note_severity = {"note", "\033[1;36m"};
static const char bold[] = "\033[1m";
static const char green[] = "\033[1;32m";
static const char plain[] = "\033[0m";

static void paint(const Diag *diag, Buffer *out, const char *colour) {
    if (diag->colour) {
        buffer_string(out, colour);
    }
}

// Gives a place that means a whole line the extent of its text, and keeps any other within it.
static Place narrowed(Place place) {
    if (place.length == 0 && place.text.length > 0) {
        Text trimmed = text_trim(place.text);
        place.column = (uint32_t)(trimmed.chars - place.text.chars);
        place.length = (uint32_t)trimmed.length;
    }
    if (place.column > place.text.length) {
        place.column = (uint32_t)place.text.length;
    }
    if (place.length > place.text.length - place.column) {
        place.length = (uint32_t)place.text.length - place.column;
    }
    return place;
}

// Appends part of a line with its tabs expanded, and returns the screen column after it.
static size_t quote(Buffer *out, Text text, size_t column) {
    for (size_t at = 0; at < text.length;) {
        Text character = text_first_character(text_drop(text, at));
        size_t before = out->length;
        if (character.chars[0] == '\t') {
            buffer_repeat(out, ' ', TAB_WIDTH - column % TAB_WIDTH);
        } else {
            invisible_print(out, character);
        }
        column += out->length - before == character.length ? 1 : out->length - before;
        at += character.length;
    }
    return column;
}

static void add_quote(const Diag *diag, Buffer *out, Place place) {
    const char *caret = place.text.chars + place.column;
    const char *start = place.column > QUOTE_BEFORE ? caret - QUOTE_BEFORE : place.text.chars;
    size_t shown = place.text.length - (size_t)(start - place.text.chars);
    const char *end = start + (shown > QUOTE_WIDTH ? QUOTE_WIDTH : shown);
    const char *after = place.length < (size_t)(end - caret) ? caret + place.length : end;

    size_t margin = out->length;
    buffer_format(out, "%5u", (unsigned)place.line);
    margin = out->length - margin;
    buffer_string(out, " | ");
    size_t first = quote(out, text_between(start, caret), 0);
    size_t last = quote(out, text_between(caret, after), first);
    quote(out, text_between(after, end), last);
    buffer_string(out, shown > QUOTE_WIDTH ? "...\n" : "\n");

    buffer_repeat(out, ' ', margin);
    buffer_string(out, " | ");
    buffer_repeat(out, ' ', first);
    paint(diag, out, green);
    buffer_char(out, '^');
    buffer_repeat(out, '~', last > first ? last - first - 1 : 0);
    paint(diag, out, plain);
    buffer_char(out, '\n');
}

static void add_heading(const Diag *diag, Buffer *out, const Severity *severity, Place place,
                        Text text) {
    if (place.file != NULL) {
        paint(diag, out, bold);
        buffer_printable(out, text_of(place.file));
        if (place.line != 0) {
            buffer_format(out, ":%u:%u", (unsigned)place.line, (unsigned)place.column + 1);
        }
        buffer_string(out, ": ");
    }
    paint(diag, out, severity->colour);
    buffer_format(out, "%s: ", severity->word);
    paint(diag, out, plain);
    Text shown = {text.chars, text.length > LONGEST_TEXT ? LONGEST_TEXT : text.length};
    // The others may be a source's own words, where such a character is meant.
    if (severity == &error_severity) {
        invisible_print(out, shown);
    } else {
        buffer_printable(out, shown);
    }
    buffer_string(out, text.length > LONGEST_TEXT ? "...\n" : "\n");
}

static void add_entry(const Diag *diag, Buffer *out, const Severity *severity, Place place,
                      Text text) {
    place = narrowed(place);
    add_heading(diag, out, severity, place, text);
    if (place.line != 0 && place.text.length > 0) {
        add_quote(diag, out, place);
    }
}

static const SourceFrame *frame_of(const Source *source, uint32_t line) {
    return &source->frames.items[source->lines.items[line].frame];
}

static void add_link(const Diag *diag, Buffer *out, const Source *source,
                     const SourceFrame *frame) {
    const char *text = frame->kind == FRAME_FILE || frame->name == NULL ? "included from here"
                       : frame->kind == FRAME_MACRO
                           ? text_format(diag->arena, "in macro '%.200s', called here", frame->name)
                           : text_format(diag->arena, "in this %.200s", frame->name);
    add_heading(diag, out, &note_severity, narrowed(source_line_place(source, frame->caller)),
                text_of(text));
}

static void add_chain(const Diag *diag, Buffer *out, Place place) {
    if (place.source == NULL) {
        return;
    }
    const SourceFrame *innermost = frame_of(place.source, place.index);
    size_t links = 0;
    for (const SourceFrame *f = innermost; f->caller != NO_INDEX; links++) {
        f = frame_of(place.source, f->caller);
    }
    const SourceFrame *frame = innermost;
    for (size_t i = 0; i < links; i++, frame = frame_of(place.source, frame->caller)) {
        if (i < CHAIN_ENDS || i + CHAIN_ENDS >= links) {
            add_link(diag, out, place.source, frame);
        } else if (i == CHAIN_ENDS) {
            const char *text = text_format(diag->arena, "and %u more levels, then",
                                           (unsigned)(links - CHAIN_ENDS - CHAIN_ENDS));
            add_heading(diag, out, &note_severity, NOWHERE, text_of(text));
        }
    }
}

static bool is_expanded(Place place) {
    return place.source != NULL && frame_of(place.source, place.index)->kind != FRAME_FILE;
}

// Whether one line of a file has led to this very message before.
static bool is_repeat(const Diag *diag, Place place, Text text) {
    uint32_t outer_line =
        is_expanded(place) ? source_outer_line(place.source, place.index) : NO_INDEX;
    for (uint32_t i = diag->messages.count; outer_line != NO_INDEX && i-- > 0;) {
        const Message *old = &diag->messages.items[i];
        if (old->outer_line == outer_line && old->place.source == place.source &&
            old->place.file == place.file && old->place.line == place.line &&
            old->place.column == place.column && text_equal(old->words, text)) {
            return true;
        }
    }
    return false;
}

// An invisible character in a line is a likely cause of any error there, unless it is in the
// comment, which every kind of file starts with ';'.
static void note_invisible(const Diag *diag, Buffer *out, Place place) {
    Text code = place.text;
    const char *comment = code.length > 0 ? memchr(code.chars, ';', code.length) : NULL;
    if (comment != NULL && comment > code.chars + place.column) {
        code = text_between(code.chars, comment);
    }
    Invisible found = invisible_find(code);
    if (found.bytes.length > 0) {
        const char *text = text_format(diag->arena, "column %u holds the invisible U+%04X (%s)",
                                       (unsigned)(found.bytes.chars - code.chars + 1),
                                       (unsigned)found.code_point, found.name);
        add_heading(diag, out, &note_severity, NOWHERE, text_of(text));
    }
}

static void add_message(Diag *diag, const Severity *severity, Place place, Text text) {
    Message message = {.text = {.arena = diag->arena},
                       .chain = {.arena = diag->arena},
                       .order = place.source != NULL ? place.index : NO_INDEX};
    if (is_expanded(place)) {
        message.words = (Text){text_string(diag->arena, text), text.length};
        message.place = place;
        message.outer_line = source_outer_line(place.source, place.index);
    }
    if (place.file == NULL) {
        place = place_of_file(diag->program);
    }
    add_entry(diag, &message.text, severity, place, text);
    if (severity == &error_severity) {
        note_invisible(diag, &message.text, narrowed(place));
    }
    add_chain(diag, &message.chain, place);
    VEC_PUSH(diag->arena, &diag->messages, message);
    diag->dropping = false;
}

// Counts a message, and adds it unless it is a repeat or one too many.
static void admit(Diag *diag, const Severity *severity, Place place, Text text) {
    bool is_error = severity == &error_severity;
    uint32_t *count = is_error ? &diag->errors : &diag->warnings;
    uint32_t limit = is_error ? DIAG_MAX_ERRORS : DIAG_MAX_WARNINGS;
    if (*count <= limit && severity != &note_severity && diag->repeats < MOST_REPEATS &&
        is_repeat(diag, place, text)) {
        diag->repeats++;
        diag->dropping = true;
        return;
    }
    if (*count < limit) {
        add_message(diag, severity, place, text);
    } else if (*count == limit) {
        const char *last = text_format(diag->arena, "only the first %u %s are shown", limit,
                                       is_error ? "errors" : "warnings");
        add_message(diag, &note_severity, NOWHERE, text_of(last));
    }
    diag->dropping = *count >= limit;
    *count += *count < UINT32_MAX;
}

// The text lasts until the next message or note.
PRINTF_LIKE(2, 0) static Text formatted(Diag *diag, const char *format, va_list arguments) {
    diag->words.arena = diag->arena;
    diag->words.length = 0;
    buffer_vformat(&diag->words, format, arguments);
    return buffer_text(&diag->words);
}

void diag_verror(Diag *diag, Place place, const char *format, va_list arguments) {
    admit(diag, &error_severity, place, formatted(diag, format, arguments));
}

void diag_error(Diag *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_verror(diag, place, format, arguments);
    va_end(arguments);
}

static bool is_fatal(const Diag *diag, Warning warning) {
    static const bool is_later[WARNING_COUNT] = {DIAG_LATER_WARNINGS(WARNING_IS_LISTED)};
    if (diag->fatal[warning] != FATAL_DEFAULT) {
        return diag->fatal[warning] == FATAL_YES;
    }
    return is_later[warning] ? diag->later_fatal : diag->first_fatal;
}

void diag_warning(Diag *diag, Warning warning, Place place, const char *format, ...) {
    bool fatal = is_fatal(diag, warning);
    diag->dropping = diag->no_warnings || diag->disabled[warning];
    if (diag->dropping) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    formatted(diag, format, arguments);
    va_end(arguments);
    buffer_format(&diag->words, " [-W%s%s]", fatal ? "error=" : "", warning_names[warning]);
    admit(diag, fatal ? &error_severity : &warning_severity, place, buffer_text(&diag->words));
}

void diag_inform(Diag *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    admit(diag, &note_severity, place, formatted(diag, format, arguments));
    va_end(arguments);
}

PRINTF_LIKE(3, 0)
static void add_note(Diag *diag, Place place, const char *format, va_list arguments) {
    if (!diag->dropping && diag->messages.count > 0) {
        Buffer *out = &VEC_LAST(&diag->messages)->text;
        add_entry(diag, out, &note_severity, place, formatted(diag, format, arguments));
    }
}

void diag_note(Diag *diag, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(diag, NOWHERE, format, arguments);
    va_end(arguments);
}

void diag_note_at(Diag *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(diag, place, format, arguments);
    va_end(arguments);
}

void diag_suggest(Diag *diag, const Suggestion *suggestion) {
    if (suggestion->best.length > 0) {
        diag_note(diag, "did you mean '%.*s'?", TEXT_ARG(suggestion->best));
    }
}

static bool find_warning(Diag *diag, const char *name, Warning *warning) {
    Suggestion suggestion = {.wanted = text_of(name)};
    Buffer all = {.arena = diag->arena};
    for (*warning = 0; *warning < WARNING_COUNT; ++*warning) {
        if (strcmp(name, warning_names[*warning]) == 0) {
            return true;
        }
        suggest_offer(&suggestion, text_of(warning_names[*warning]));
        buffer_format(&all, " %s", warning_names[*warning]);
    }
    diag_error(diag, NOWHERE, "there is no warning called '%s'", name);
    diag_suggest(diag, &suggestion);
    diag_note(diag, "the warnings are%s", buffer_terminate(&all));
    return false;
}

static bool take_prefix(const char **flag, const char *prefix) {
    bool found = strncmp(*flag, prefix, strlen(prefix)) == 0;
    *flag += found ? strlen(prefix) : 0;
    return found;
}

bool diag_configure(Diag *diag, const char *flag) {
    if (strcmp(flag, "all") == 0 || strcmp(flag, "extra") == 0) {
        return true; // every warning is on already
    }
    bool on = !take_prefix(&flag, "no-");
    bool is_plain_error = strcmp(flag, "error") == 0;
    if (is_plain_error || strcmp(flag, "error=all") == 0) {
        diag->first_fatal = on;
        // A plain -Werror takes nothing back from an earlier -Werror=all.
        diag->later_fatal = on && (diag->later_fatal || !is_plain_error);
        return true;
    }
    bool about_errors = take_prefix(&flag, "error=");
    Warning warning;
    if (!find_warning(diag, flag, &warning)) {
        return false;
    }
    if (about_errors) {
        diag->fatal[warning] = on ? FATAL_YES : FATAL_NO;
    }
    if (on || !about_errors) {
        diag->disabled[warning] = !on;
    }
    return true;
}

DiagMark diag_mark(const Diag *diag) {
    return (DiagMark){diag->messages.count, diag->errors, diag->warnings, diag->repeats};
}

void diag_rewind(Diag *diag, DiagMark mark) {
    diag->messages.count = mark.messages;
    diag->errors = mark.errors;
    diag->warnings = mark.warnings;
    diag->repeats = mark.repeats;
    diag->dropping = true;
}

static int compare_messages(const void *a, const void *b) {
    return COMPARE(((const Message *)a)->order, ((const Message *)b)->order);
}

void diag_sort(Diag *diag, DiagMark mark) {
    if (diag->messages.count > mark.messages) {
        vec_sort(diag->arena, diag->messages.items + mark.messages,
                 diag->messages.count - mark.messages, sizeof(Message), compare_messages);
    }
}

Text diag_text(const Diag *diag) {
    Buffer out = {.arena = diag->arena};
    for (uint32_t i = 0; i < diag->messages.count; i++) {
        buffer_add(&out, buffer_text(&diag->messages.items[i].text));
        buffer_add(&out, buffer_text(&diag->messages.items[i].chain));
    }
    buffer_terminate(&out);
    return buffer_text(&out);
}

void diag_flush(Diag *diag) {
    if (diag->messages.count > 0) {
        // If standard error is closed, there is nowhere left to say so.
        (void)os_write(OS_STDERR, diag_text(diag));
        diag->messages.count = 0;
    }
}
