// Finds the code in an image. Since a byte keeps its first meaning, the sources of knowledge are
// taken from the surest down: the user's word, an ELF file's lines, reset, and then the other
// vectors. An unused vector holds filler, data or the middle of a routine, so each is tried out
// first, and those that lead to the most code are followed before the others.
#include <string.h>

#include "asm/dis/guess.h"

enum { JMP_INSTRUCTIONS_FOR_A_FAULT = 8 };

// How many of a symbol's bytes are declared at once. naming_assign extends those with no length.
static uint32_t declared_size(const KnownSymbol *symbol) {
    if (symbol->length > 0) {
        return symbol->length;
    }
    return symbol->content == CONTENT_WORDS || symbol->content == CONTENT_JUMPS ? 2 : 1;
}

static void declare_data(Survey *survey) {
    const KnownSymbols *symbols = &survey->input->symbols;
    for (uint32_t i = 0; i < symbols->by_address.count; i++) {
        const KnownSymbol *symbol = symbols->by_address.items[i];
        survey->cells[symbol->address].flags |= FLAG_BOUNDARY;
        if (symbol->content != CONTENT_UNKNOWN && symbol->content != CONTENT_CODE) {
            survey_declare(survey, symbol->content,
                           (Range){symbol->address, symbol->address + declared_size(symbol)});
        }
    }
}

static void enter(Tracer *tracer, uint16_t address, Use use) {
    cell_use(&tracer->survey->cells[address], use);
    flow_follow(tracer, address);
}

static void follow_symbol(Tracer *tracer, const KnownSymbol *symbol) {
    const Survey *survey = tracer->survey;
    uint32_t end = symbol->address + declared_size(symbol);
    for (uint32_t at = symbol->address; at < end && survey_has(survey, at); at++) {
        if (symbol->content == CONTENT_CODE && survey->cells[at].kind == CELL_UNKNOWN) {
            flow_follow(tracer, (uint16_t)at);
        } else if (symbol->content == CONTENT_JUMPS && survey->cells[at].kind == CELL_POINTER) {
            enter(tracer, survey_word(survey, at), USE_JUMP);
        }
    }
}

// The lines give the addresses where code runs, which under PHASE are not those of its bytes.
static void follow_lines(Tracer *tracer, const Executable *executable) {
    bool *in_place = ARENA_ARRAY(tracer->survey->arena, bool, ADDRESS_SPACE);
    for (uint32_t i = 0; i < executable->chunks.count; i++) {
        const Chunk *chunk = &executable->chunks.items[i];
        if (chunk->kind == CHUNK_CODE && chunk->address == chunk->load) {
            memset(in_place + chunk->address, true, chunk->size);
        }
    }
    for (uint32_t i = 0; i < executable->lines.count; i++) {
        const LineEntry *line = &executable->lines.items[i];
        if (line->is_code && !line->in_test && in_place[line->address]) {
            flow_follow(tracer, line->address);
        }
    }
}

static void follow_known_code(Tracer *tracer) {
    const DisassemblyInput *input = tracer->survey->input;
    for (uint32_t i = 0; i < input->symbols.by_address.count; i++) {
        follow_symbol(tracer, input->symbols.by_address.items[i]);
    }
    for (uint32_t i = 0; i < input->entries.count; i++) {
        enter(tracer, (uint16_t)input->entries.items[i], USE_CALL);
    }
    if (input->executable) {
        follow_lines(tracer, input->executable);
    }
    if (input->image->has_entry) {
        enter(tracer, input->image->entry, USE_JUMP);
    }
}

static void follow_open_tables(Tracer *tracer) {
    const KnownSymbols *symbols = &tracer->survey->input->symbols;
    for (uint32_t i = 0; i < symbols->by_address.count; i++) {
        const KnownSymbol *symbol = symbols->by_address.items[i];
        if (symbol->content == CONTENT_JUMPS && symbol->length == 0) {
            guess_jump_table(tracer, NO_INDEX, symbol->address, USE_JUMP);
        }
    }
}

// A handler may well follow a jump table, which is read before the vectors are.
static void mark_likely_handlers(Survey *survey, const CoreFacts *core) {
    for (size_t i = 0; i < core->vector_count; i++) {
        uint16_t address = core->vectors[i].address;
        IsaInstruction first;
        if (survey_is_free(survey, address, 1) && survey_decode(survey, address, &first) &&
            is_plain_jump(&first) && first.target != address) {
            survey->cells[first.target].flags |= FLAG_BOUNDARY;
        }
    }
}

static void enter_vector(Tracer *tracer, uint16_t address) {
    tracer->survey->cells[address].flags |= FLAG_FIXED;
    enter(tracer, address, USE_VECTOR);
}

typedef struct {
    uint16_t address;
    uint32_t instructions;
    bool is_jump;
} Candidate;

static int compare_candidates(const void *a, const void *b) {
    return COMPARE(((const Candidate *)b)->instructions, ((const Candidate *)a)->instructions);
}

static bool stands_apart(const Survey *survey, uint32_t address) {
    return !survey_has(survey, address - 1) ||
           (survey_is_free(survey, address - 1, 1) && survey_is_filler(survey, address - 1, 1));
}

// Short data often passes for code, so a handler must also look like one, or stand apart. A JMP
// seldom stands at a vector by chance, so it is forgiven more faults.
static bool try_vector(Tracer *tracer, uint16_t address, Candidate *candidate) {
    const Survey *survey = tracer->survey;
    IsaInstruction first;
    if (!survey_is_free(survey, address, 1) || !survey_decode(survey, address, &first) ||
        survey_is_filler(survey, address, SHORT_FILLER)) {
        return false;
    }
    Findings findings;
    bool is_sound = flow_could_be_code(tracer, address, &findings);
    *candidate = (Candidate){address, findings.instructions, is_plain_jump(&first)};
    if (!is_sound) {
        return first.mnemonic == MN_JMP &&
               findings.faults * JMP_INSTRUCTIONS_FOR_A_FAULT < findings.instructions;
    }
    return candidate->is_jump || findings.ends_handler || stands_apart(survey, address);
}

static void follow_vectors(Tracer *tracer, const CoreFacts *core) {
    Survey *survey = tracer->survey;
    VEC(Candidate) candidates = {0};
    for (size_t i = 1; i < core->vector_count; i++) {
        uint16_t address = core->vectors[i].address;
        Candidate candidate;
        if (address != core->vectors[i - 1].address && try_vector(tracer, address, &candidate)) {
            VEC_PUSH(survey->arena, &candidates, candidate);
        }
    }
    VEC_SORT(survey->arena, &candidates, compare_candidates);
    for (uint32_t i = 0; i < candidates.count; i++) {
        Candidate candidate = candidates.items[i];
        bool is_reached = survey->cells[candidate.address].kind == CELL_CODE;
        if (is_reached ? candidate.is_jump : try_vector(tracer, candidate.address, &candidate)) {
            enter_vector(tracer, candidate.address);
            guess_onward(tracer);
        }
    }
}

// Vectors in code that was known beforehand: one that nothing runs into must be a way in.
static void mark_known_vectors(Survey *survey, const CoreFacts *core) {
    for (size_t i = 0; i < core->vector_count; i++) {
        Cell *cell = &survey->cells[core->vectors[i].address];
        if ((cell->kind == CELL_CODE && cell->edges == 0 && cell->use != USE_JUMP) ||
            (cell->flags & FLAG_FIXED)) {
            cell->flags |= FLAG_FIXED;
            cell_use(cell, USE_VECTOR);
        }
    }
}

// With nothing else to go by, as for a cartridge or a CP/M program, try the first byte.
static void try_first_byte(Tracer *tracer) {
    const DisassemblyInput *input = tracer->survey->input;
    uint16_t first = (uint16_t)image_extent(input->image).start;
    Findings findings;
    if (input->entries.count == 0 && !input->image->has_entry &&
        flow_could_be_code(tracer, first, &findings)) {
        enter(tracer, first, USE_JUMP);
    }
}

void explore_image(Survey *survey) {
    const CoreFacts *core = part_core(survey->input->part);
    Tracer tracer = {.survey = survey};
    declare_data(survey);
    follow_known_code(&tracer);
    if (survey_has(survey, 0)) {
        enter_vector(&tracer, 0);
    } else {
        try_first_byte(&tracer);
    }
    mark_likely_handlers(survey, core);
    follow_open_tables(&tracer);
    guess_onward(&tracer);
    follow_vectors(&tracer, core);
    mark_known_vectors(survey, core);
    guess_spare_calt_entries(&tracer);
    guess_onward(&tracer);
}
