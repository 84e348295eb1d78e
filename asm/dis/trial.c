// Filler and text would often pass a trial: 00H is NOP, 0FFH is `JR $` or `RST 7`, and most letters
// are opcodes too. So they are ruled out by their looks first.
#include "asm/dis/trial.h"

enum { LONG_FILLER = 16, SHORTEST_TEXT = 10 };

static bool is_free_and_printable(const CodeMap *map, uint32_t address) {
    return code_map_is_free(map, address, 1) && text_is_printable(map->code.bytes[address]);
}

// Real code may be all letters for a while, so it takes a long stretch, with a blank in it, to
// count. The stretch is sought forwards from the address, and if that is too short, backwards as
// well.
static bool lies_in_text(const CodeMap *map, uint16_t address) {
    Range text = {address, address};
    bool has_blank = false;
    while (range_size(text) < SHORTEST_TEXT && is_free_and_printable(map, text.end)) {
        has_blank |= map->code.bytes[text.end++] == ' ';
    }
    while (text.end > address && range_size(text) < SHORTEST_TEXT && text.start > 0 &&
           is_free_and_printable(map, text.start - 1)) {
        has_blank |= map->code.bytes[--text.start] == ' ';
    }
    return has_blank && range_size(text) == SHORTEST_TEXT && code_map_reads_as_text(map, text);
}

static bool lies_in_filler(const CodeMap *map, uint16_t address) {
    // In the middle of a run, a short one is enough, unless the byte before has another meaning.
    if (address > 0 && code_map_is_filler(map, address - 1U, SHORT_FILLER)) {
        return map->cells[address - 1].kind == CELL_UNKNOWN ||
               code_map_is_filler(map, address, LONG_FILLER);
    }
    // At its start it must be long, since code may start with a few NOPs. And a first 0FFH may be a
    // `JR $` that has filler after it.
    IsaInstruction first;
    return code_map_is_filler(map, address, LONG_FILLER) &&
           !(code_bytes_decode(&map->code, address, &first) && first.effect.flow == FLOW_JUMP);
}

bool trial_score_code(Traversal *traversal, uint16_t address, TrialScore *score) {
    const CodeMap *map = traversal->map;
    *score = (TrialScore){0};
    if (map->cells[address].kind == CELL_CODE) {
        return true;
    }
    return code_map_is_free(map, address, 1) && !lies_in_filler(map, address) &&
           !lies_in_text(map, address) && traverse_on_trial(traversal, address, score);
}

bool trial_could_be_code(Traversal *traversal, uint16_t address) {
    TrialScore unused;
    return trial_score_code(traversal, address, &unused);
}
