// TABLE and JB are followed by their table. For any other computed jump or call, the LXIs shortly
// before it are tried as the address of a table, of a row of jumps or of the target. Nothing gives
// a table's length: it ends where something else starts, or at the first word that does not lead to
// sound code.
#include "asm/dis/guess.h"

enum {
    MAX_TABLE_SIZE = 256,
    NEARBY = 0x400,
    TABLE_FILLER = 8,
    LOOK_BACK = 12,
    SHORTEST_SPARE_TABLE = 4
};

static bool has_room_for_entry(const Survey *survey, uint32_t address, bool first) {
    if (!survey_is_free(survey, address, 2) || survey_is_filler(survey, address, TABLE_FILLER)) {
        return false;
    }
    const Cell *cell = &survey->cells[address];
    bool starts_another = cell->use != USE_NONE || (cell->flags & FLAG_BOUNDARY);
    return first || !starts_another;
}

static bool is_table_entry(Tracer *tracer, uint32_t address, bool first) {
    if (!has_room_for_entry(tracer->survey, address, first)) {
        return false;
    }
    uint16_t target = survey_word(tracer->survey, address);
    Findings findings;
    return !range_holds((Range){address, address + 2}, target) &&
           flow_could_be_code(tracer, target, &findings);
}

// An address in another ROM cannot be tried out, so the next word must show that the table goes on.
static bool is_foreign_entry(Tracer *tracer, uint32_t address, bool first) {
    const Survey *survey = tracer->survey;
    return has_room_for_entry(survey, address, first) &&
           !survey_has(survey, survey_word(survey, address)) &&
           !survey_is_filler(survey, address, 2) && is_table_entry(tracer, address + 2, false);
}

static void follow_entry(Tracer *tracer, uint32_t from, uint32_t entry, Use use) {
    uint16_t target = survey_word(tracer->survey, entry);
    flow_claim_pointer(tracer, (uint16_t)entry);
    if (from != NO_INDEX) {
        flow_continue(tracer, (uint16_t)from, target, use);
    } else {
        cell_use(&tracer->survey->cells[target], use);
        flow_follow(tracer, target);
    }
}

// If words point shortly behind themselves, and one of them to where they end, they are a table
// even if their code has faults. Returns that end, or else `start`.
static uint32_t enclosed_end(const Survey *survey, uint32_t start) {
    uint32_t nearest = NO_INDEX;
    uint32_t end = start;
    for (; end < nearest && has_room_for_entry(survey, end, end == start); end += 2) {
        uint16_t target = survey_word(survey, end);
        if (!survey_has(survey, target) || !range_holds((Range){end + 2, start + NEARBY}, target)) {
            break;
        }
        nearest = target < nearest ? target : nearest;
    }
    return end == nearest ? end : start;
}

void guess_jump_table(Tracer *tracer, uint32_t from, uint32_t start, Use use) {
    uint32_t sure_end = enclosed_end(tracer->survey, start);
    for (uint32_t entry = start; entry < start + MAX_TABLE_SIZE; entry += 2) {
        bool is_known = entry < sure_end || (entry < ADDRESS_SPACE &&
                                             tracer->survey->cells[entry].kind == CELL_POINTER);
        if (!is_known && !is_table_entry(tracer, entry, entry == start) &&
            !is_foreign_entry(tracer, entry, entry == start)) {
            return;
        }
        follow_entry(tracer, from, entry, use);
    }
}

static bool is_spare_entry(Tracer *tracer, uint32_t entry, uint32_t table_end) {
    return is_table_entry(tracer, entry, true) && survey_word(tracer->survey, entry) >= table_end;
}

// The table is there if a CALT uses it, or if it starts with several entries that lead to code.
static bool has_calt_table(Tracer *tracer, uint32_t end) {
    for (uint32_t entry = CALT_TABLE; entry < end; entry += 2) {
        if (tracer->survey->cells[entry].use == USE_CALT) {
            return true;
        }
    }
    uint32_t entry = CALT_TABLE;
    while (entry < CALT_TABLE + 2 * SHORTEST_SPARE_TABLE && is_spare_entry(tracer, entry, end)) {
        entry += 2;
    }
    return end > CALT_TABLE && entry == CALT_TABLE + 2 * SHORTEST_SPARE_TABLE;
}

// A boot ROM has such entries for its cartridges. The rest of the table's area may hold data, so
// an entry that leads to new code must follow another.
void guess_spare_calt_entries(Tracer *tracer) {
    Cell *cells = tracer->survey->cells;
    uint32_t end = CALT_TABLE + 2U * part_core(tracer->survey->input->part)->calt_entries;
    if (!has_calt_table(tracer, end)) {
        return;
    }
    for (uint32_t entry = CALT_TABLE; entry < end; entry += 2) {
        bool is_in_row = entry == CALT_TABLE || cells[entry - 2].kind == CELL_POINTER;
        if ((is_in_row || cells[survey_word(tracer->survey, entry)].kind == CELL_CODE) &&
            is_spare_entry(tracer, entry, end)) {
            follow_entry(tracer, NO_INDEX, entry, USE_CALL);
            cells[entry].flags |= FLAG_FIXED;
        }
    }
}

static bool is_row_of_jumps(Tracer *tracer, uint32_t address, uint32_t count) {
    IsaInstruction jump;
    Findings findings;
    for (; count > 0; count--, address += jump.size) {
        if (!survey_decode(tracer->survey, address, &jump) ||
            (jump.mnemonic != MN_JMP && jump.mnemonic != MN_JRE) ||
            !flow_could_be_code(tracer, (uint16_t)address, &findings)) {
            return false;
        }
    }
    return true;
}

static void follow_row_of_jumps(Tracer *tracer, uint16_t from, uint32_t start, Use use) {
    for (uint32_t at = start; at < start + MAX_TABLE_SIZE && is_row_of_jumps(tracer, at, 1);) {
        flow_continue(tracer, from, (uint16_t)at, use);
        at += tracer->survey->cells[at].size;
    }
}

static void try_target(Tracer *tracer, uint16_t from, uint32_t load, uint16_t target, Use use) {
    Findings findings;
    if (flow_could_be_code(tracer, target, &findings)) {
        tracer->survey->cells[load].flags |= FLAG_REFERS;
        flow_continue(tracer, from, target, use);
    }
}

static bool loads_target(const IsaInstruction *load, const IsaInstruction *jump) {
    Register pair = jump->mnemonic == MN_PCHL ? REG_H : jump->mnemonic == MN_JEA ? REG_EA : REG_B;
    return load->arguments[0].name == pair;
}

// Whether the load is of a return address, for the routine that a computed jump leads to.
static bool is_pushed(const IsaInstruction *load, const IsaInstruction *next) {
    return next->mnemonic == MN_PUSH && next->arguments[0].name == load->arguments[0].name;
}

static void guess_from_loads(Tracer *tracer, uint16_t from, const IsaInstruction *jump, Use use) {
    Survey *survey = tracer->survey;
    IsaInstruction next = *jump;
    IsaInstruction load;
    uint32_t address = from;
    for (int i = 0; i < LOOK_BACK && survey_step_back(survey, &address, &load); i++) {
        if (load.mnemonic == MN_LXI) {
            uint16_t value = (uint16_t)load.arguments[1].value;
            if (i == 0 && loads_target(&load, jump)) {
                try_target(tracer, from, address, value, use);
                return;
            }
            if (is_table_entry(tracer, value, true) && is_table_entry(tracer, value + 2U, false)) {
                survey->cells[address].flags |= FLAG_REFERS;
                guess_jump_table(tracer, from, value, use);
            } else if (is_pushed(&load, &next)) {
                try_target(tracer, from, address, value, USE_JUMP);
            } else if (is_row_of_jumps(tracer, value, 2)) {
                survey->cells[address].flags |= FLAG_REFERS;
                follow_row_of_jumps(tracer, from, value, use);
            }
        }
        next = load;
    }
}

static void guess_computed(Tracer *tracer, uint16_t from) {
    IsaInstruction jump;
    IsaInstruction before;
    uint32_t address = from;
    survey_decode(tracer->survey, from, &jump);
    if (jump.mnemonic == MN_JB && survey_step_back(tracer->survey, &address, &before) &&
        before.mnemonic == MN_TABLE) {
        guess_jump_table(tracer, from, from + 1U, USE_JUMP);
    } else {
        guess_from_loads(tracer, from, &jump,
                         jump.effect.flow == FLOW_COMPUTED_CALL ? USE_CALL : USE_JUMP);
    }
}

static void guess_after_halt(Tracer *tracer, uint16_t from) {
    uint16_t next = (uint16_t)(from + tracer->survey->cells[from].size);
    Findings findings;
    if (flow_could_be_code(tracer, next, &findings)) {
        flow_continue(tracer, from, next, USE_NONE);
    }
}

void guess_onward(Tracer *tracer) {
    while (tracer->computed.count > 0 || tracer->halts.count > 0) {
        if (tracer->halts.count > 0) {
            guess_after_halt(tracer, (uint16_t)tracer->halts.items[--tracer->halts.count]);
        } else {
            guess_computed(tracer, (uint16_t)tracer->computed.items[--tracer->computed.count]);
        }
    }
}
