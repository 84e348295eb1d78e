// The checks on a field's value and on an assertion, which read the same whether the assembler or
// the linker finishes the expression.
#include "common/object/module.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

static const char *const linker_symbols[LINKER_SYMBOL_COUNT] = {"WORK_PAGE", "STACK_TOP",
                                                                "STACK_FREE", "STACK_NEEDED"};

const char *module_linker_symbol_name(LinkerSymbol symbol) {
    return linker_symbols[symbol];
}

LinkerSymbol module_linker_symbol(Text name) {
    LinkerSymbol symbol = 0;
    while (symbol < LINKER_SYMBOL_COUNT &&
           !text_equal_nocase(name, text_of(linker_symbols[symbol]))) {
        symbol++;
    }
    return symbol;
}

const char *module_annotation_name(AnnotationKind kind) {
    static const char *const names[ANNOTATION_KIND_COUNT] = {"LOOPS", "TARGETS", "NESTS"};
    return names[kind];
}

static Text written_at(Place place) {
    bool within = place.length > 0 && (size_t)place.column + place.length <= place.text.length;
    return within ? (Text){place.text.chars + place.column, place.length} : TEXT("");
}

// Returns the byte for a negative value, with a warning if the source may mean something else.
static int64_t negative_byte(const Module *module, const Fixup *fixup, const Value *value,
                             Diag *diag) {
    int64_t byte = value->number & 0xFF;
    if (fixup->field == FIELD_DISPLACEMENT) {
        diag_warning(diag, WARNING_DISPLACEMENT, source_place(&module->source, fixup->span),
                     "a displacement has no sign: %" PRId64
                     " becomes %s, and the chip adds %" PRId64,
                     value->number, number_hex(byte, 2).chars, byte);
        diag_note(diag, "if that is meant, write +%" PRId64, byte);
    } else if (value->number < INT8_MIN && !value->complemented) {
        diag_warning(diag, WARNING_BYTE_RANGE, source_place(&module->source, fixup->span),
                     "a byte takes -128..255, so %" PRId64 " becomes %s", value->number,
                     number_hex(byte, 2).chars);
        diag_note(diag, "if that is meant, write LOW (...) round the value");
    }
    return byte;
}

static void check_work_page(const Module *module, const Fixup *fixup, int64_t address, Diag *diag) {
    // A value of one byte is an offset in whatever page V names.
    int64_t page = (address & 0xFF00) >> 8;
    if ((address >= 0 && address <= 0xFF) || page == fixup->work_page) {
        return;
    }
    diag_warning(diag, WARNING_WORK_PAGE, source_place(&module->source, fixup->span),
                 "the working register %s is not in page %s, which V is taken to hold",
                 ADDRESS_ARG(address & 0xFFFF), number_hex(fixup->work_page, 2).chars);
    diag_note(diag, "if V holds %s here, say so with ASSUME V:%s", number_hex(page, 2).chars,
              number_hex(page, 2).chars);
}

static void explain(const Module *module, const Fixup *fixup, int64_t number, uint32_t address,
                    Diag *diag) {
    Place place = source_place(&module->source, fixup->span);
    field_explain(module->part, fixup->field, number, address, written_at(place), diag, place);
}

bool module_store(const Module *module, const Fixup *fixup, const Value *value, uint32_t address,
                  uint8_t *bytes, Diag *diag) {
    assert(!field_is_relaxable(fixup->field));
    Field field = fixup->field;
    int64_t number = value->number;
    // Down to -256, the high byte is all ones and can be dropped, as from NOT 80H.
    if (number < 0 && number >= -256 && (field == FIELD_BYTE || field == FIELD_DISPLACEMENT)) {
        number = negative_byte(module, fixup, value, diag);
    }
    if (!field_fits(module->part, field, number, address)) {
        explain(module, fixup, number, address, diag);
        return false;
    }
    if (field == FIELD_WORK) {
        check_work_page(module, fixup, number, diag);
    }
    field_put(field, number, address, bytes);
    return true;
}

// An ORG that names the very next address starts a section, but puts nothing between the two.
static Location end_of_previous(const Module *module, Location location) {
    const Section *section = &module->sections.items[location.section];
    bool continues = location.offset == 0 && location.section > 0 &&
                     section->kind == SECTION_ABSOLUTE && section[-1].kind == SECTION_ABSOLUTE &&
                     section[-1].address + section[-1].size == section->address;
    return continues ? (Location){location.section - 1, section[-1].size} : location;
}

bool module_follows_table(const Module *module, const IsaEncoding *table, Location location) {
    Location end = end_of_previous(module, location);
    const Section *section = &module->sections.items[end.section];
    if (table->size == 0 || end.offset < table->size ||
        memcmp(section->bytes.items + end.offset - table->size, table->bytes, table->size) != 0) {
        return false;
    }
    // Those bytes may be data, or the end of another instruction.
    const Statement *statements = section->statements.items;
    BISECT(i, section->statements.count, statements[i].offset + statements[i].size < end.offset);
    assert(i < section->statements.count); // the statements tile the section
    return statements[i].kind == STATEMENT_CODE && statements[i].size == table->size;
}

IsaEncoding module_table_opcode(const Part *part) {
    IsaEncoding table = {0};
    return isa_encode(part, MN_TABLE, NULL, 0, &table) ? table : (IsaEncoding){0};
}

void module_check_table_jump(const Module *module, Span span, unsigned size, Diag *diag) {
    if (size > 1) {
        diag_error(diag, source_place(&module->source, span),
                   "TABLE expects an instruction of one byte before its table, but this J needs %u",
                   size);
        diag_note(diag, "use JR to a jump that stands after the table");
    }
}

void module_report_assertion(const Module *module, const Assertion *assertion, Evaluator *evaluator,
                             Diag *diag) {
    Place place = source_place(&module->source, assertion->span);
    Text message = assertion->message.length > 0 ? assertion->message : written_at(place);
    diag_error(diag, place, "assertion failed: %.*s", TEXT_ARG(message));
    Buffer sides = {.arena = evaluator->arena};
    if (expr_print_sides(evaluator, assertion->condition, &sides)) {
        diag_note(diag, "%s", buffer_terminate(&sides));
    }
}
