// Writes a module as a relocatable ELF file. Each section, named symbol and fixup becomes ELF's
// own kind of record, and what ELF has no room for goes into the private tables, in the order in
// which object_read.c wants it.
#include <assert.h>

#include "common/object/elf.h"
#include "common/object/elf_writer.h"

typedef struct {
    ElfWriter elf;
    const Module *module;
    uint32_t *symbol_indexes; // in the ELF file; 0 for a symbol without a name
} ObjectWriter;

static void put_section_header(ElfWriter *elf, const Section *section) {
    ElfContents contents = section->kind == SECTION_TEST ? CONTENTS_TEST : CONTENTS_CODE;
    bool has_bytes = module_has_bytes(section);
    uint32_t index =
        elf_add_contents(elf, has_bytes ? contents : CONTENTS_RESERVED, section->name,
                         section->address, section->size, has_bytes ? section->bytes.items : NULL);
    VEC_PUSH(elf->arena, &elf->symbols, (ElfSymbol){.section = index, .info = STT_SECTION});
    record_put(elf, section->kind);
    record_put_text(elf, section->name);
    record_put(elf, section->flags);
    record_put(elf, section->load);
    record_put(elf, section->alignment);
    record_put_span(elf, section->span);
    record_put(elf, section->bank);
}

static bool is_global(const Symbol *symbol) {
    return symbol->is_public || symbol->kind == SYMBOL_EXTERNAL;
}

// ELF wants the local symbols first, so places are set aside before the entries are known.
static void number_symbols(ObjectWriter *writer, bool global) {
    for (uint32_t i = 0; i < writer->module->symbols.count; i++) {
        const Symbol *symbol = &writer->module->symbols.items[i];
        if (symbol->name.length > 0 && is_global(symbol) == global) {
            writer->symbol_indexes[i] = writer->elf.symbols.count;
            VEC_PUSH(writer->elf.arena, &writer->elf.symbols, (ElfSymbol){0});
        }
    }
}

// Records the value, and returns it as ELF can show it.
static ElfSymbol put_symbol_value(ElfWriter *elf, const Symbol *symbol) {
    uint32_t postfix = (uint32_t)elf->postfix.length;
    switch (symbol->kind) {
    case SYMBOL_CONSTANT:
        elf_put_signed(&elf->tables, symbol->number);
        return (ElfSymbol){.value = (uint32_t)symbol->number, .section = ELF_NO_SECTION};
    case SYMBOL_LABEL:
        record_put(elf, symbol->location.section);
        record_put(elf, symbol->location.offset);
        record_put(elf, symbol->probe);
        return (ElfSymbol){.value = symbol->location.offset,
                           .section = INDEX_CONTENTS + symbol->location.section};
    case SYMBOL_EXPRESSION:
        record_put_expr(elf, symbol->value);
        return (ElfSymbol){.value = postfix, .section = INDEX_POSTFIX};
    default:
        return (ElfSymbol){.section = SHN_UNDEF};
    }
}

static void put_symbol(ElfWriter *elf, const Symbol *symbol, uint32_t index) {
    record_put(elf,
               symbol->kind | (symbol->is_public ? MARK_PUBLIC : 0U) | (index ? MARK_NAMED : 0U));
    record_put_span(elf, symbol->span);
    ElfSymbol entry = put_symbol_value(elf, symbol);
    if (index) {
        entry.name = elf_add_string(elf, symbol->name);
        entry.info = is_global(symbol) ? STB_GLOBAL : 0;
        elf->symbols.items[index] = entry;
    }
}

static void put_symbols(ObjectWriter *writer) {
    const Module *module = writer->module;
    writer->symbol_indexes = ARENA_ARRAY(writer->elf.arena, uint32_t, module->symbols.count);
    number_symbols(writer, false);
    number_symbols(writer, true);
    record_put(&writer->elf, module->symbols.count);
    for (uint32_t i = 0; i < module->symbols.count; i++) {
        put_symbol(&writer->elf, &module->symbols.items[i], writer->symbol_indexes[i]);
    }
}

// A value as a RELA record gives it: `table+2` is the symbol `table` and the addend 2. Any other
// expression goes into the postfix section, and its record gives that section and the offset there.
typedef struct {
    uint32_t symbol;
    int64_t addend;
} RelaValue;

// INT32_MIN is left out, since an addend that is subtracted gets negated.
static bool is_addend(const Expr *expr) {
    return expr->kind == EXPR_NUMBER && expr->number > INT32_MIN && expr->number <= INT32_MAX;
}

static uint32_t index_of(const ObjectWriter *writer, const Expr *expr) {
    return expr->kind == EXPR_SYMBOL ? writer->symbol_indexes[expr->symbol] : 0;
}

// Whether a value is no more than a symbol and an addend.
static bool as_rela_value(const ObjectWriter *writer, const Expr *value, RelaValue *plain) {
    switch (value->kind) {
    case EXPR_NUMBER:
        *plain = (RelaValue){0, value->number};
        return is_addend(value);
    case EXPR_SYMBOL:
        *plain = (RelaValue){index_of(writer, value), 0};
        return plain->symbol != 0;
    case EXPR_LOCATION:
        *plain = (RelaValue){SYMBOL_OF_SECTIONS + value->location.section, value->location.offset};
        return true;
    case EXPR_ADD:
    case EXPR_JOIN:
    case EXPR_SUBTRACT:
        if (!index_of(writer, value->left) || !is_addend(value->right)) {
            return false;
        }
        *plain = (RelaValue){index_of(writer, value->left),
                             value->right->number * (value->kind == EXPR_SUBTRACT ? -1 : 1)};
        return true;
    default:
        return false;
    }
}

static void put_columns(ElfWriter *elf, const Expr *expr) {
    record_put(elf, expr->column);
    record_put(elf, expr->length);
}

// Records how a plain value was written, which messages show.
static void put_spelling(ElfWriter *elf, const Expr *value) {
    record_put(elf, value->kind);
    put_columns(elf, value);
    if (expr_arity(value->kind) == 2) {
        put_columns(elf, value->left);
        put_columns(elf, value->right);
    }
}

static void put_fixup(ObjectWriter *writer, const Fixup *fixup, Buffer *rela) {
    ElfWriter *elf = &writer->elf;
    record_put_span(elf, fixup->span);
    record_put(elf, fixup->work_page | (fixup->is_gcall ? MARK_GCALL : 0U));
    RelaValue plain;
    if (as_rela_value(writer, fixup->value, &plain)) {
        put_spelling(elf, fixup->value);
    } else {
        plain = (RelaValue){SYMBOL_OF_POSTFIX, (int64_t)elf->postfix.length};
        record_put_expr(elf, fixup->value);
    }
    elf_put32(rela, fixup->offset);
    elf_put32(rela, plain.symbol << 8 | fixup->field);
    elf_put32(rela, (uint32_t)plain.addend);
}

static void put_fixups(ObjectWriter *writer, uint32_t index) {
    ElfWriter *elf = &writer->elf;
    const Section *section = &writer->module->sections.items[index];
    record_put(elf, section->fixups.count);
    if (section->fixups.count == 0) {
        return;
    }
    Buffer rela = {.arena = elf->arena};
    for (uint32_t i = 0; i < section->fixups.count; i++) {
        put_fixup(writer, &section->fixups.items[i], &rela);
    }
    const char *name = elf->strings.chars + elf->sections.items[INDEX_CONTENTS + index].name;
    elf_add_section(elf, text_of(text_format(elf->arena, ".rela%s", name)),
                    (ElfSection){.type = SHT_RELA,
                                 .flags = SHF_INFO_LINK,
                                 .size = (uint32_t)rela.length,
                                 .link = INDEX_SYMBOLS,
                                 .info = INDEX_CONTENTS + index,
                                 .bytes = (const uint8_t *)rela.chars});
}

static void put_statements(ElfWriter *elf, const Section *section) {
    int64_t line = 0;
    record_put(elf, section->statements.count);
    for (uint32_t i = 0; i < section->statements.count; i++) {
        const Statement *statement = &section->statements.items[i];
        assert(statement->size > 0);
        record_put(elf, statement->size << STATEMENT_KIND_BITS | statement->kind);
        elf_put_signed(&elf->tables, statement->line - line);
        line = statement->line;
    }
}

static void put_vectors(ElfWriter *elf, const Module *module) {
    record_put(elf, module->vectors.count);
    for (uint32_t i = 0; i < module->vectors.count; i++) {
        const VectorEntry *vector = &module->vectors.items[i];
        record_put_text(elf, vector->name);
        record_put_span(elf, vector->span);
        record_put_expr(elf, vector->handler);
    }
}

static void put_assertions(ElfWriter *elf, const Module *module) {
    record_put(elf, module->assertions.count);
    for (uint32_t i = 0; i < module->assertions.count; i++) {
        const Assertion *assertion = &module->assertions.items[i];
        record_put_text(elf, assertion->message);
        record_put_optional(elf, assertion->section);
        record_put_span(elf, assertion->span);
        record_put_expr(elf, assertion->condition);
    }
}

static void put_annotations(ElfWriter *elf, const Module *module) {
    record_put(elf, module->annotations.count);
    for (uint32_t i = 0; i < module->annotations.count; i++) {
        const Annotation *annotation = &module->annotations.items[i];
        record_put(elf, annotation->kind);
        record_put_optional(elf, annotation->section);
        record_put_span(elf, annotation->span);
        record_put(elf, annotation->operands.count);
        for (uint32_t k = 0; k < annotation->operands.count; k++) {
            record_put_expr(elf, annotation->operands.items[k]);
        }
    }
}

static void put_probes(ElfWriter *elf, const Module *module) {
    record_put(elf, module->probes.count);
    for (uint32_t i = 0; i < module->probes.count; i++) {
        const Probe *probe = &module->probes.items[i];
        record_put(elf, probe->location.section);
        record_put(elf, probe->location.offset);
        record_put_probe(elf, &probe->action);
    }
}

static void put_entry(ElfWriter *elf, const Module *module) {
    record_put(elf, module->entry != NULL);
    if (module->entry) {
        record_put_span(elf, module->entry_span);
        record_put_expr(elf, module->entry);
    }
}

static void put_listing(ElfWriter *elf, const Module *module) {
    record_put_text(elf, module->title);
    record_put(elf, module->listing_toggles.count);
    for (uint32_t i = 0; i < module->listing_toggles.count; i++) {
        record_put(elf, module->listing_toggles.items[i]);
    }
    uint32_t line = 0;
    record_put(elf, module->uses.count);
    for (uint32_t i = 0; i < module->uses.count; i++) {
        record_put(elf, module->uses.items[i].symbol);
        record_put(elf, module->uses.items[i].line - line);
        line = module->uses.items[i].line;
    }
}

bool elf_write_object(const Module *module, Buffer *out, Diag *diag) {
    ObjectWriter writer = {.elf = elf_start(out->arena, ELF_OBJECT, module->part),
                           .module = module};
    ElfWriter *elf = &writer.elf;
    VEC_PUSH(elf->arena, &elf->symbols, (ElfSymbol){.section = INDEX_POSTFIX, .info = STT_SECTION});
    record_put_source(elf, &module->source);
    record_put(elf, module->sections.count);
    for (uint32_t i = 0; i < module->sections.count; i++) {
        put_section_header(elf, &module->sections.items[i]);
    }
    put_symbols(&writer);
    for (uint32_t i = 0; i < module->sections.count; i++) {
        put_statements(elf, &module->sections.items[i]);
        put_fixups(&writer, i);
    }
    put_vectors(elf, module);
    put_assertions(elf, module);
    put_probes(elf, module);
    put_entry(elf, module);
    put_listing(elf, module);
    record_put(elf, module->hertz);
    put_annotations(elf, module);
    return elf_finish(elf, out, diag);
}
