// Reads the file of --input, line by line and word by word:
//
//     5000  INT1  1      ; a rising edge
//     6000  PB    0F0H
#include "link/sim/run/pin_file.h"

#include "link/sim/run/settings.h"

typedef struct {
    const Part *part;
    Diag *diag;
    PlainFile file;
} PinFileLine;

static Place place_of(const PinFileLine *line, Text word) {
    return plain_place(&line->file, word);
}

static bool read_state(const PinFileLine *line, Text word, ChipInput *change) {
    int64_t state = 0;
    if (!number_parse_up_to(word, SIM_MAX_STATES, &state)) {
        diag_error(line->diag, place_of(line, word),
                   "a line starts with a count of states from 0 to 10^18, not '%.*s'",
                   TEXT_ARG(word));
        return false;
    }
    change->state = (uint64_t)state;
    return true;
}

static bool read_pin(const PinFileLine *line, Text word, ChipInput *change) {
    if (chip_find_pin(line->part, word, &change->pin)) {
        return true;
    }
    Suggestion suggestion = {.wanted = word};
    Buffer names = {.arena = line->diag->arena};
    const char *name = NULL;
    for (size_t i = 0; (name = chip_pin_name(line->part, i)) != NULL; i++) {
        suggest_offer(&suggestion, text_of(name));
        buffer_format(&names, " %s", name);
    }
    diag_error(line->diag, place_of(line, word), "the %s has no input '%.*s'", line->part->name,
               TEXT_ARG(word));
    diag_suggest(line->diag, &suggestion);
    diag_note(line->diag, "its inputs are%s", buffer_terminate(&names));
    return false;
}

static bool read_value(const PinFileLine *line, Text pin, Text word, ChipInput *change) {
    int64_t value = 0;
    if (!number_parse_up_to(word, change->pin.max, &value)) {
        diag_error(line->diag, place_of(line, word), "%.*s takes a value from 0 to %d, not '%.*s'",
                   TEXT_ARG(pin), change->pin.max, TEXT_ARG(word));
        return false;
    }
    change->value = (uint8_t)value;
    return true;
}

static Text without_comment(Text line) {
    size_t length = 0;
    while (length < line.length && line.chars[length] != ';' && line.chars[length] != '#') {
        length++;
    }
    return text_trim((Text){line.chars, length});
}

static bool read_change(const PinFileLine *line, Text rest, ChipInput *change) {
    Text state = text_next_word(&rest);
    Text pin = text_next_word(&rest);
    Text value = text_next_word(&rest);
    Text extra = text_trim(rest);
    if (value.length == 0 || extra.length > 0) {
        diag_error(line->diag, place_of(line, extra), "this line has %s than three words",
                   extra.length > 0 ? "more" : "fewer");
        diag_note(line->diag, "write STATE PIN VALUE, such as '5000 INT1 1'; ';' starts a comment");
        return false;
    }
    return read_state(line, state, change) && read_pin(line, pin, change) &&
           read_value(line, pin, value, change);
}

static int compare_changes(const void *a, const void *b) {
    return COMPARE(((const ChipInput *)a)->state, ((const ChipInput *)b)->state);
}

bool pin_file_read(Arena *arena, const Part *part, Text contents, const char *path, Diag *diag,
                   PinChanges *changes) {
    PinFileLine line = {part, diag, plain_open(arena, path, contents)};
    bool good = true;
    while (plain_next_line(&line.file) && !diag_full(diag)) {
        Text words = without_comment(line.file.text);
        ChipInput change = {0};
        if (words.length == 0) {
            continue;
        }
        if (read_change(&line, words, &change)) {
            VEC_PUSH(arena, changes, change);
        } else {
            good = false;
        }
    }
    VEC_SORT(arena, changes, compare_changes);
    return good;
}
