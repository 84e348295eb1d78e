// Answers questions about the program's addresses. The table behind the answers has an entry for
// each address, and is made only when a message or a report first asks.
#include "link/sim/run/program.h"

typedef struct {
    const ExecutableSymbol *found;
    const ExecutableSymbol *rival; // with the same name and another value
    Suggestion suggestion;
} SymbolSearch;

// A public symbol hides the modules' own of that name.
static void consider(SymbolSearch *search, const ExecutableSymbol *symbol) {
    if (!text_equal_nocase(symbol->name, search->suggestion.wanted)) {
        suggest_offer(&search->suggestion, symbol->name);
    } else if (search->found == NULL || symbol->is_public > search->found->is_public) {
        search->found = symbol;
        search->rival = NULL;
    } else if (symbol->is_public == search->found->is_public &&
               symbol->value != search->found->value) {
        search->rival = symbol;
    }
}

static bool check_search(const Program *program, const SymbolSearch *search, const char *option,
                         const char *name, Diag *diag) {
    if (search->found == NULL) {
        diag_error(diag, NOWHERE, "%s names '%s', which is no symbol of the program", option, name);
        diag_suggest(diag, &search->suggestion);
        if (program->executables.count == 0) {
            diag_note(diag, "only an ELF file has symbols; an address is written as 0C000H");
        }
    } else if (search->rival != NULL) {
        diag_error(diag, NOWHERE, "%s names '%s', which is both %s and %s", option, name,
                   ADDRESS_ARG(search->found->value), ADDRESS_ARG(search->rival->value));
        diag_note(diag, "give the address, or make one of them PUBLIC");
    } else if (search->found->value < 0 || search->found->value > ADDRESS_MAX) {
        diag_error(diag, NOWHERE, "%s names '%s', which is %s and not from 0 to 0FFFFH", option,
                   name, ADDRESS_ARG(search->found->value));
    } else {
        return true;
    }
    return false;
}

Status program_find_address(Command *command, const Program *program, const char *option,
                            const char *written, uint16_t *address) {
    int64_t number = 0;
    if (number_parse_up_to(text_of(written), ADDRESS_MAX, &number)) {
        *address = (uint16_t)number;
        return STATUS_OK;
    }
    if (number_digit(written[0]) < 10 ||
        number_parse(text_of(written), false, &number) != NUMBER_MALFORMED) {
        return options_refuse(command, "%s takes a symbol or an address up to 0FFFFH, not '%s'",
                              option, written);
    }
    SymbolSearch search = {.suggestion = {.wanted = text_of(written)}};
    for (uint32_t i = 0; i < program->executables.count; i++) {
        const Executable *executable = program->executables.items[i];
        for (uint32_t k = 0; k < executable->symbols.count; k++) {
            consider(&search, &executable->symbols.items[k]);
        }
    }
    if (!check_search(program, &search, option, written, command->diag)) {
        return STATUS_FAILED;
    }
    *address = (uint16_t)search.found->value;
    return STATUS_OK;
}

uint16_t program_start(const Program *program) {
    return program->image->has_entry && !program->image->written[0] ? program->image->entry : 0;
}

static void mark_labels(Spot *spots, const Executable *executable) {
    for (uint32_t i = 0; i < executable->symbols.count; i++) {
        const ExecutableSymbol *symbol = &executable->symbols.items[i];
        if (!symbol->is_label || symbol->value > ADDRESS_MAX) {
            continue;
        }
        // Of two labels, the first may only mark the end of what lies before.
        const ExecutableSymbol **label = &spots[symbol->value].label;
        if (*label == NULL || symbol->is_public >= (*label)->is_public) {
            *label = symbol;
        }
    }
}

static void mark_chunk(Spot *spots, const Chunk *chunk) {
    for (uint32_t i = 0; i < chunk->size; i++) {
        Spot *spot = &spots[chunk->address + i];
        spot->byte = chunk->bytes[i];
        spot->starts_chunk = i == 0;
        if (spot->label == NULL && i > 0) {
            spot->label = spot[-1].label;
        }
    }
}

static void mark_line(Spot *spots, const LineEntry *line, const char *file) {
    for (uint32_t address = line->address; address <= line->last; address++) {
        Spot *spot = &spots[address];
        if (spot->file != NULL) {
            return; // another overlay runs here too, and the first keeps the address
        }
        spot->file = file;
        spot->line = line->number;
        spot->starts_code = line->is_code && address == line->address;
    }
}

static void mark_executable(const Program *program, const Executable *executable) {
    mark_labels(program->spots, executable);
    for (uint32_t i = executable->chunks.count; i-- > 0;) {
        const Chunk *chunk = &executable->chunks.items[i];
        if (chunk->kind == CHUNK_CODE || (chunk->kind == CHUNK_TEST && program->has_tests)) {
            mark_chunk(program->spots, chunk);
        }
    }
    for (uint32_t i = 0; i < executable->lines.count; i++) {
        const LineEntry *line = &executable->lines.items[i];
        if (!line->in_test || program->has_tests) {
            mark_line(program->spots, line, executable->files.items[line->file]);
        }
    }
}

const Spot *program_spots(Program *program) {
    if (program->spots == NULL) {
        program->spots = ARENA_ARRAY(program->arena, Spot, ADDRESS_SPACE);
        for (uint32_t i = 0; i < program->executables.count; i++) {
            mark_executable(program, program->executables.items[i]);
        }
    }
    return program->spots;
}

Place program_place(Program *program, uint16_t address) {
    const Spot *spot = &program_spots(program)[address];
    return (Place){.file = spot->file, .line = spot->line};
}

void program_print_label(Program *program, uint16_t address, Buffer *out) {
    const ExecutableSymbol *label = program_spots(program)[address].label;
    if (label != NULL) {
        buffer_printable(out, label->name);
        if (label->value != address) {
            buffer_format(out, "+%d", address - (int)label->value);
        }
    }
}

const char *program_describe(Program *program, uint16_t address) {
    Buffer text = {.arena = program->arena};
    buffer_string(&text, ADDRESS_ARG(address));
    if (program_spots(program)[address].label != NULL) {
        buffer_string(&text, " (");
        program_print_label(program, address, &text);
        buffer_char(&text, ')');
    }
    return buffer_terminate(&text);
}

void program_print_vector(const Program *program, uint16_t address, Buffer *out) {
    const CoreFacts *core = part_core(program->part);
    const char *separator = "";
    for (size_t i = 0; i < core->vector_count; i++) {
        if (core->vectors[i].address == address) {
            buffer_format(out, "%s%s", separator, core->vectors[i].name);
            separator = "/";
        }
    }
}

bool program_marks_routine(Program *program, uint16_t address) {
    const Spot *spot = &program_spots(program)[address];
    return spot->starts_chunk ||
           (spot->label != NULL && spot->label->is_public && spot->label->value == address);
}

void program_print_routine(Program *program, uint16_t address, Buffer *out) {
    size_t start = out->length;
    program_print_label(program, address, out);
    if (out->length == start) {
        program_print_vector(program, address, out);
    }
    buffer_string(out, out->length == start ? ADDRESS_ARG(address) : "");
}

bool program_decode(Program *program, uint16_t address, IsaInstruction *instruction) {
    uint8_t bytes[ISA_MAX_SIZE];
    for (unsigned i = 0; i < ISA_MAX_SIZE; i++) {
        bytes[i] = program_spots(program)[(address + i) & ADDRESS_MAX].byte;
    }
    return isa_decode(program_decoder(program), bytes, address, instruction);
}

const IsaDecoder *program_decoder(Program *program) {
    if (program->decoder == NULL) {
        program->decoder = isa_decoder(program->arena, program->part);
    }
    return program->decoder;
}
