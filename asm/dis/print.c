// The source is the names outside the image as EQUs, then each run of bytes under an ORG. What the
// chip finds by its address gets an ORG too, so that inserted code cannot move it unnoticed. A
// name for a byte inside an instruction or word is an EQU relative to its start.
#include "asm/dis/print.h"

enum {
    OPERATION_COLUMN = 8,
    SKIPPED_COLUMN = 10,
    OPERAND_COLUMN = 16,
    COMMENT_COLUMN = 40,
    CALLERS_WIDTH = 76
};

static size_t column(const Printer *printer) {
    return printer->out.length - printer->line_start;
}

// Adds at least one blank.
static void pad(Printer *printer, size_t to) {
    size_t at = column(printer);
    buffer_repeat(&printer->out, ' ', at < to ? to - at : 1);
}

static void end_line(Printer *printer) {
    buffer_char(&printer->out, '\n');
    printer->line_start = printer->out.length;
}

// Leaves one empty line, however often it is asked for.
static void separate(Printer *printer) {
    if (printer->out.chars[printer->out.length - 2] != '\n') {
        end_line(printer);
    }
}

static void print_operation_at(Printer *printer, size_t at, const char *operation) {
    pad(printer, at);
    buffer_string(&printer->out, operation);
}

void print_operation(Printer *printer, const char *operation) {
    print_operation_at(printer, OPERATION_COLUMN, operation);
    pad(printer, OPERAND_COLUMN);
}

static void print_directive(Printer *printer, const char *directive, const char *operand) {
    print_operation(printer, directive);
    buffer_string(&printer->out, operand);
    end_line(printer);
}

void print_address_comment(Printer *printer, uint32_t address, uint32_t shown) {
    pad(printer, COMMENT_COLUMN);
    char *next =
        buffer_extend(&printer->out, sizeof "; 0000" - 1 + (shown > 0) + 3 * (size_t)shown);
    *next++ = ';';
    *next++ = ' ';
    next = print_digits(print_digits(next, (uint8_t)(address >> 8)), (uint8_t)address);
    if (shown > 0) {
        *next++ = ':';
    }
    for (uint32_t i = 0; i < shown; i++) {
        *next++ = ' ';
        next = print_digits(next, printer->survey->image->bytes[address + i]);
    }
    end_line(printer);
}

// The user's comment must stay one: no control character may end it, and no backslash continue it.
static void end_definition(Printer *printer, uint16_t address) {
    const Survey *survey = printer->survey;
    const KnownSymbol *symbol = known_at(&survey->input->symbols, address);
    Text comment = symbol ? symbol->comment : TEXT("");
    if (comment.length > 0) {
        pad(printer, COMMENT_COLUMN);
        buffer_add(&printer->out, TEXT("; "));
        bool continues = false;
        for (size_t i = 0; i < comment.length; i++) {
            bool is_blank = (uint8_t)comment.chars[i] <= ' ';
            buffer_char(&printer->out, (char)(is_blank ? ' ' : comment.chars[i]));
            continues = is_blank ? continues : comment.chars[i] == '\\';
        }
        buffer_string(&printer->out, continues ? " ;" : "");
    }
    end_line(printer);
}

// The last address with a name at or before this one, or NO_INDEX.
static uint32_t name_before(const Survey *survey, uint32_t address) {
    BISECT(i, survey->named.count, survey->named.items[i] <= address);
    return i > 0 ? survey->named.items[i - 1] : NO_INDEX;
}

static int compare_indexes(const void *a, const void *b) {
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static void collect_callers(Printer *printer, uint16_t address) {
    const Survey *survey = printer->survey;
    printer->callers.count = 0;
    for (uint32_t next = survey->cells[address].edges; next != 0;) {
        const Edge *edge = &survey->edges.items[next - 1];
        if (edge->is_call) {
            VEC_PUSH(survey->arena, &printer->callers, edge->from);
        }
        next = edge->next;
    }
    VEC_SORT(survey->arena, &printer->callers, compare_indexes);
}

// Each caller is given by its address, and by the label that it stands under.
static void print_callers(Printer *printer, uint16_t address) {
    Buffer *out = &printer->out;
    collect_callers(printer, address);
    for (uint32_t i = 0; i < printer->callers.count; i++) {
        uint32_t caller = printer->callers.items[i];
        uint32_t label = name_before(printer->survey, caller);
        buffer_string(out, column(printer) == 0 ? "; Called from " : ", ");
        buffer_hex(out, caller, 4);
        if (label != NO_INDEX && printer->survey->cells[label].kind == CELL_CODE) {
            buffer_string(out, " (");
            naming_print(printer->survey, (uint16_t)label, out);
            buffer_char(out, ')');
        }
        if (column(printer) > CALLERS_WIDTH || i + 1 == printer->callers.count) {
            end_line(printer);
        }
    }
}

static void print_equate(Printer *printer, uint16_t address, const char *value) {
    print_callers(printer, address);
    naming_print(printer->survey, address, &printer->out);
    print_operation_at(printer, OPERAND_COLUMN, "EQU     ");
    buffer_string(&printer->out, value);
    end_definition(printer, address);
}

// Defines the names of an item's bytes.
static void print_labels(Printer *printer, uint32_t address, uint32_t size) {
    const Cell *cells = printer->survey->cells;
    for (uint32_t i = 1; i < size; i++) {
        if (cells[address + i].use != USE_NONE) {
            print_equate(printer, (uint16_t)(address + i), (char[]){'$', '+', (char)('0' + i), 0});
        }
    }
    if (cells[address].use != USE_NONE) {
        print_callers(printer, (uint16_t)address);
        naming_print(printer->survey, (uint16_t)address, &printer->out);
        buffer_char(&printer->out, ':');
        end_definition(printer, (uint16_t)address);
    }
}

// A name that is also a register's would be read as the register in MOV, unless in parentheses.
static void print_reference(Printer *printer, uint16_t address, bool beside_register) {
    const Survey *survey = printer->survey;
    bool enclose = beside_register && (survey->cells[address].flags & FLAG_SYMBOL) &&
                   isa_register_find(known_at(&survey->input->symbols, address)->name);
    if (enclose) {
        buffer_char(&printer->out, '(');
    }
    naming_print(survey, address, &printer->out);
    if (enclose) {
        buffer_char(&printer->out, ')');
    }
}

static void print_instruction(Printer *printer, uint32_t address) {
    const Survey *survey = printer->survey;
    const Cell *cell = &survey->cells[address];
    IsaInstruction instruction;
    survey_decode(survey, address, &instruction);
    print_operation_at(printer, cell->flags & FLAG_SKIPPABLE ? SKIPPED_COLUMN : OPERATION_COLUMN,
                       isa_mnemonic_name(instruction.mnemonic));
    for (size_t i = 0; i < instruction.argument_count; i++) {
        uint16_t target = 0;
        if (i == 0) {
            pad(printer, OPERAND_COLUMN);
        } else {
            buffer_char(&printer->out, ',');
        }
        if ((cell->flags & FLAG_REFERS) &&
            naming_address_of(survey, &instruction.arguments[i], &target)) {
            print_reference(printer, target, instruction.mnemonic == MN_MOV);
        } else {
            isa_print_argument(&printer->out, &instruction, i);
        }
    }
    print_address_comment(printer, address, instruction.size);
}

static void print_word(Printer *printer, uint32_t address) {
    uint16_t value = survey_word(printer->survey, address);
    print_operation(printer, "DW");
    if (printer->survey->cells[address].flags & FLAG_REFERS) {
        naming_print(printer->survey, value, &printer->out);
    } else {
        buffer_string(&printer->out, ADDRESS_ARG(value));
    }
    print_address_comment(printer, address, 2);
}

// Where the bytes of this one's kind end, or a name or a fixed address comes.
static uint32_t data_end(const Survey *survey, uint32_t address, uint32_t limit) {
    const Cell *cells = survey->cells;
    uint32_t end = address + 1;
    while (end < limit && cells[end].kind == cells[address].kind && cells[end].use == USE_NONE) {
        end++;
    }
    return end;
}

// Prints an instruction, a word or a stretch of data, and returns the address after it.
static uint32_t print_item(Printer *printer, uint32_t address, uint32_t limit) {
    const Cell *cell = &printer->survey->cells[address];
    if (cell->kind == CELL_CODE) {
        print_labels(printer, address, cell->size);
        print_instruction(printer, address);
        return address + cell->size;
    }
    if (cell->kind == CELL_WORD || cell->kind == CELL_POINTER) {
        print_labels(printer, address, 2);
        print_word(printer, address);
        return address + 2;
    }
    Range data = {address, data_end(printer->survey, address, limit)};
    print_labels(printer, address, 1);
    print_data(printer, data);
    return data.end;
}

// One ORG holds a whole row of CALT entries in place.
static bool needs_origin(const Cell *cell) {
    return (cell->flags & FLAG_FIXED) &&
           !(cell->kind == CELL_POINTER && cell[-1].kind == CELL_HIGH &&
             (cell[-2].flags & FLAG_FIXED));
}

static void print_run(Printer *printer, Range run) {
    bool was_code = false;
    for (uint32_t address = run.start; address < run.end;) {
        const Cell *cell = &printer->survey->cells[address];
        bool is_code = cell->kind == CELL_CODE;
        if (address == run.start || needs_origin(cell)) {
            separate(printer);
            print_directive(printer, "ORG", ADDRESS_ARG(address));
        } else if (cell->use >= USE_CALL || (is_code != was_code && cell->use != USE_NONE)) {
            separate(printer);
        }
        was_code = is_code;
        address = print_item(printer, address, run.end);
    }
}

static void print_head(Printer *printer) {
    const Survey *survey = printer->survey;
    print_directive(printer, "CPU", survey->input->part->name);
    if (survey->has_work_page && survey->work_page != DEFAULT_WORK_PAGE) {
        print_operation(printer, "ASSUME");
        buffer_format(&printer->out, "V:%s", number_hex(survey->work_page, 2).chars);
        end_line(printer);
    }
    separate(printer);
    for (uint32_t i = 0; i < survey->named.count; i++) {
        uint32_t address = survey->named.items[i];
        if (!survey_has(survey, address)) {
            print_equate(printer, (uint16_t)address, ADDRESS_ARG(address));
        }
    }
}

static void print_end(Printer *printer) {
    const Image *image = printer->survey->image;
    separate(printer);
    print_operation_at(printer, OPERATION_COLUMN, "END");
    if (image->has_entry) {
        pad(printer, OPERAND_COLUMN);
        naming_print(printer->survey, image->entry, &printer->out);
    }
    end_line(printer);
}

Text print_source(const Survey *survey) {
    Printer printer = {.survey = survey, .out = {.arena = survey->arena}};
    print_head(&printer);
    for (Range run = image_next_run(survey->image, 0); range_size(run) > 0;
         run = image_next_run(survey->image, run.end)) {
        print_run(&printer, run);
    }
    print_end(&printer);
    return buffer_text(&printer.out);
}
