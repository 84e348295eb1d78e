// Decides which addresses have names, and which operands are shown by name. The targets of jumps
// and calls got theirs from the flow, and the operand of a load or store is always an address. The
// doubt is over LXI and data words, which may be plain numbers: an address shown as a number goes
// stale when code is inserted, and a number shown as an address changes.
#include "asm/dis/code_map.h"

enum { SMALL_NUMBERS = 0x100 };

// A place where an address may stand, to be judged once all sure names are given.
typedef struct {
    uint16_t address; // of the instruction or word
    uint16_t value;
    bool is_pointer_pair; // it is loaded into DE or HL
} Doubt;

typedef struct {
    Survey *survey;
    VEC(Doubt) doubts;
    VEC(Doubt) work_users; // instructions with a working register, and its offset
    uint32_t page_count;
} Namer;

static void refer(Survey *survey, uint32_t from, uint16_t to) {
    survey->cells[from].flags |= FLAG_REFERS;
    cell_use(&survey->cells[to], USE_DATA);
}

bool naming_address_of(const Survey *survey, const IsaArgument *argument, uint16_t *address) {
    Field field = argument->slot.field;
    *address = (uint16_t)(argument->value | (field == FIELD_WORK ? survey->work_page << 8 : 0));
    return field == FIELD_WORK || field == FIELD_WORD || field == FIELD_JR || field == FIELD_JRE ||
           field == FIELD_CALF || field == FIELD_CALT;
}

static void note_work_page(Namer *namer, const IsaInstruction *instruction) {
    uint8_t page = (uint8_t)instruction->arguments[1].value;
    if (instruction->mnemonic == MN_MVI && instruction->arguments[0].name == REG_V &&
        (namer->page_count == 0 || page != namer->survey->work_page)) {
        namer->survey->work_page = page;
        namer->page_count++;
    }
}

static void note_arguments(Namer *namer, uint16_t address, const IsaInstruction *instruction) {
    Survey *survey = namer->survey;
    Register pair = instruction->arguments[0].name;
    for (size_t i = 0; i < instruction->argument_count; i++) {
        uint16_t value = 0;
        if (!naming_address_of(survey, &instruction->arguments[i], &value)) {
            continue;
        }
        if (instruction->arguments[i].slot.field == FIELD_WORK) {
            Doubt user = {address, (uint8_t)value, false};
            VEC_PUSH(survey->arena, &namer->work_users, user);
        } else if (instruction->mnemonic != MN_LXI ||
                   (survey->cells[address].flags & FLAG_REFERS)) {
            refer(survey, address, value);
        } else if (pair != REG_SP) {
            Doubt doubt = {address, value, pair == REG_D || pair == REG_H};
            VEC_PUSH(survey->arena, &namer->doubts, doubt);
        }
    }
}

// The last two instructions before an address, as the assembler will see them.
typedef struct {
    uint32_t end;
    IsaEffect last;
    bool last_is_skippable;
} Recent;

// The assembler warns of a load that the overlay rule cancels, unless it has a label.
static void note_overlay(Survey *survey, Recent *recent, uint16_t address,
                         const IsaInstruction *instruction) {
    bool follows = recent->end == address;
    Overlay overlay = instruction->effect.overlay;
    if (follows && overlay != OVERLAY_NONE && overlay == recent->last.overlay &&
        (!recent->last_is_skippable || (survey->cells[address].flags & FLAG_FIXED))) {
        cell_use(&survey->cells[address], USE_JUMP);
    }
    bool is_skippable =
        follows && recent->last.may_skip && !(survey->cells[address].flags & FLAG_FIXED);
    *recent = (Recent){(uint32_t)address + instruction->size, instruction->effect, is_skippable};
}

static void scan_code(Namer *namer) {
    Survey *survey = namer->survey;
    Recent recent = {.end = NO_INDEX};
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        IsaInstruction instruction;
        if (survey->cells[address].kind == CELL_CODE &&
            survey_decode(survey, address, &instruction)) {
            note_work_page(namer, &instruction);
            note_arguments(namer, (uint16_t)address, &instruction);
            note_overlay(survey, &recent, (uint16_t)address, &instruction);
        }
    }
}

static bool has_filler_around(const Survey *survey, uint16_t address) {
    return address >= SHORT_FILLER &&
           survey_is_filler(survey, address - (uint32_t)SHORT_FILLER, 2 * SHORT_FILLER);
}

static bool is_address(const Survey *survey, Doubt doubt) {
    const Cell *cell = &survey->cells[doubt.value];
    bool is_small = doubt.value < SMALL_NUMBERS;
    bool is_named = cell->use != USE_NONE || known_at(&survey->input->symbols, doubt.value);
    if (!survey_has(survey, doubt.value)) {
        return !is_small && (is_named || range_holds(survey->input->part->ram, doubt.value));
    }
    if (doubt.value == 0 || cell->kind == CELL_OPERAND || cell->kind == CELL_HIGH) {
        return false;
    }
    if (cell->kind == CELL_CODE) {
        return !is_small && (is_named || survey->cells[doubt.address].kind == CELL_WORD);
    }
    bool starts_data = cell[-1].kind != cell->kind || !survey_has(survey, doubt.value - 1U);
    return is_named || starts_data ||
           ((!is_small || doubt.is_pointer_pair) && !has_filler_around(survey, doubt.value));
}

static void judge(Survey *survey, Doubt doubt) {
    if (is_address(survey, doubt)) {
        refer(survey, doubt.address, doubt.value);
        if (survey->cells[doubt.value].kind == CELL_CODE) {
            cell_use(&survey->cells[doubt.value], USE_JUMP);
        }
    }
}

// A label in the image could move out of the page, so only addresses outside it are named.
static void name_working_registers(Namer *namer) {
    Survey *survey = namer->survey;
    survey->has_work_page = namer->page_count <= 1;
    for (uint32_t i = 0; survey->has_work_page && i < namer->work_users.count; i++) {
        Doubt user = namer->work_users.items[i];
        uint16_t address = (uint16_t)(survey->work_page << 8 | user.value);
        if (!survey_has(survey, address)) {
            refer(survey, user.address, address);
        }
    }
}

// An ELF file's labels outside the image are those of its tests too, so they need a use.
static void apply_symbols(Survey *survey) {
    const KnownSymbols *symbols = &survey->input->symbols;
    for (uint32_t i = 0; i < symbols->by_address.count; i++) {
        const KnownSymbol *symbol = symbols->by_address.items[i];
        Cell *cell = &survey->cells[symbol->address];
        if (symbol->place.file || cell->use != USE_NONE || survey_has(survey, symbol->address)) {
            cell->flags |= FLAG_SYMBOL;
            cell_use(cell, USE_DATA);
        }
    }
}

// Data with no length runs up to the next name, code or gap.
static void extend_data(Survey *survey) {
    const KnownSymbols *symbols = &survey->input->symbols;
    for (uint32_t i = 0; i < symbols->by_address.count; i++) {
        const KnownSymbol *symbol = symbols->by_address.items[i];
        Content content = symbol->content;
        if (symbol->length > 0 ||
            (content != CONTENT_BYTES && content != CONTENT_WORDS && content != CONTENT_TEXT)) {
            continue;
        }
        uint32_t start = symbol->address + (content == CONTENT_WORDS ? 2U : 1U);
        uint32_t end = start;
        while (survey_is_free(survey, end, 1) && survey->cells[end].use == USE_NONE &&
               !(survey->cells[end].flags & FLAG_BOUNDARY)) {
            end++;
        }
        survey_declare(survey, content, (Range){start, end});
    }
}

static void name_words(Survey *survey) {
    for (uint32_t address = 0; address < ADDRESS_MAX; address++) {
        CellKind kind = survey->cells[address].kind;
        if (kind == CELL_POINTER) {
            refer(survey, address, survey_word(survey, address));
        } else if (kind == CELL_WORD) {
            judge(survey, (Doubt){(uint16_t)address, survey_word(survey, address), false});
        }
    }
}

void naming_assign(Survey *survey) {
    Namer namer = {.survey = survey};
    survey->work_page = DEFAULT_WORK_PAGE;
    scan_code(&namer);
    name_working_registers(&namer);
    for (uint32_t i = 0; i < namer.doubts.count; i++) {
        judge(survey, namer.doubts.items[i]);
    }
    extend_data(survey);
    name_words(survey);
    apply_symbols(survey);
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        if (survey->cells[address].use != USE_NONE) {
            VEC_PUSH(survey->arena, &survey->named, address);
        }
    }
}

static const char *vector_name(const Part *part, uint16_t address) {
    const Vector *vector = part_core(part)->vectors;
    while (vector->address != address) {
        vector++;
    }
    return vector->name;
}

void naming_print(const Survey *survey, uint16_t address, Buffer *out) {
    static const char *const prefixes[] = {
        [USE_DATA] = "dat_", [USE_CALT] = "calt_", [USE_JUMP] = "loc_", [USE_CALL] = "sub_"};
    const KnownSymbols *symbols = &survey->input->symbols;
    const Cell *cell = &survey->cells[address];
    if (cell->flags & FLAG_SYMBOL) {
        buffer_add(out, known_at(symbols, address)->name);
        return;
    }
    size_t start = out->length;
    if (cell->use == USE_VECTOR) {
        buffer_string(out, vector_name(survey->input->part, address));
    } else {
        buffer_string(out, prefixes[cell->use]);
        buffer_hex(out, address, 4);
    }
    // The user may have given this very name to another address.
    while (map_get(&symbols->by_name, (Text){out->chars + start, out->length - start})) {
        buffer_char(out, '_');
    }
}
