// A library's members are all read, since the archive's own index may be missing or stale, but
// they only offer their public names until something asks for one.
#include "link/resolve/load.h"

#include <string.h>

#include "common/object/elf.h"

static void add_unit(Linker *linker, const Module *module, bool is_member) {
    if (module != NULL) {
        VEC_PUSH(linker->arena, &linker->units, (Unit){.module = module, .is_member = is_member});
    }
}

static void read_file(Linker *linker, const LinkFile *file) {
    ArchiveMembers members = {0};
    if (!archive_is(file->contents)) {
        add_unit(linker, elf_read_object(linker->arena, file->contents, file->path, linker->diag),
                 false);
    } else if (archive_read(linker->arena, file->contents, file->path, linker->diag, &members)) {
        for (uint32_t i = 0; i < members.count; i++) {
            const ArchiveMember *member = &members.items[i];
            add_unit(linker,
                     elf_read_object(linker->arena, member->contents, member->path, linker->diag),
                     true);
        }
    }
}

// ---- The part

static const Module *first_object(const Linker *linker, const Part *unlike) {
    for (uint32_t i = 0; i < linker->units.count; i++) {
        const Unit *unit = &linker->units.items[i];
        if (!unit->is_member && unit->module->part != unlike) {
            return unit->module;
        }
    }
    return NULL;
}

static bool choose_part(Linker *linker, bool cpu_is_fallback) {
    const char *cpu = linker->settings->cpu;
    const Module *first = first_object(linker, NULL);
    if (first == NULL) {
        diag_error(linker->diag, NOWHERE, "there is nothing to link: no input is an object");
        diag_note(linker->diag, "a library gives only the members that an object asks for");
        return false;
    }
    const Module *other = first_object(linker, first->part);
    linker->part = first->part;
    if (cpu != NULL && (other != NULL || !cpu_is_fallback)) {
        linker->part = part_require(text_of(cpu), linker->diag, NOWHERE);
    } else if (other != NULL) {
        bool one_core = other->part->core == first->part->core;
        diag_error(linker->diag, place_of_file(other->path),
                   "this is for the %s, but '%s' is for the %s%s", other->part->name, first->path,
                   first->part->name, one_core ? "" : ", which has another core");
        diag_note(linker->diag, one_core ? "say with --cpu which part to link for"
                                         : "assemble both for the same part");
        return false;
    }
    return linker->part != NULL;
}

static void check_instructions(Linker *linker, const Unit *unit, const Section *section) {
    const Fixup *fixup = section->fixups.items;
    uint32_t fixups_left = section->fixups.count;
    for (uint32_t i = 0; i < section->statements.count; i++) {
        const Statement *statement = &section->statements.items[i];
        for (; fixups_left > 0 && fixup->offset < statement->offset; fixups_left--) {
            fixup++;
        }
        if (statement->kind != STATEMENT_CODE || statement->size > ISA_MAX_SIZE ||
            (fixups_left > 0 && fixup->offset == statement->offset)) {
            continue;
        }
        uint8_t bytes[ISA_MAX_SIZE] = {0};
        IsaInstruction instruction;
        memcpy(bytes, section->bytes.items + statement->offset, statement->size);
        if (!isa_decode(linker_decoder(linker), bytes, 0, &instruction)) {
            diag_error(linker->diag, source_line_place(&unit->module->source, statement->line),
                       "this was assembled for the %s, and the %s does not have it",
                       unit->module->part->name, linker->part->name);
        }
    }
}

static void check_part(Linker *linker, const Unit *unit) {
    const Module *module = unit->module;
    unsigned lacking = module->part->features & ~linker->part->features;
    if (module->part->core != linker->part->core) {
        diag_error(linker->diag, place_of_file(module->path),
                   "this is for the %s, but the link is for the %s, which has another core",
                   module->part->name, linker->part->name);
        diag_note(linker->diag, "assemble it for the %s", linker->part->name);
    } else if (lacking != 0) {
        for (uint32_t i = 0; i < module->sections.count; i++) {
            check_instructions(linker, unit, &module->sections.items[i]);
        }
    }
}

// ---- Units

static void publish(Linker *linker, Definition *definition) {
    MapEntry *entry = map_enter(&linker->publics, definition->symbol->name);
    const Definition *earlier = entry->value;
    if (earlier == NULL) {
        entry->value = definition;
        return;
    }
    diag_error(linker->diag, unit_place(definition->unit, definition->symbol->span),
               "'%.*s' is public in both '%s' and '%s'", TEXT_ARG(definition->symbol->name),
               earlier->unit->module->path, definition->unit->module->path);
    diag_note_at(linker->diag, unit_place(earlier->unit, earlier->symbol->span),
                 "the other definition is here");
}

static void define_symbols(Linker *linker, Unit *unit) {
    const Module *module = unit->module;
    unit->definitions = ARENA_ARRAY(linker->arena, Definition *, module->symbols.count);
    for (uint32_t i = 0; i < module->symbols.count; i++) {
        const Symbol *symbol = &module->symbols.items[i];
        if (symbol->is_public || symbol->kind == SYMBOL_EXPRESSION) {
            unit->definitions[i] = arena_take(linker->arena, sizeof(Definition));
            *unit->definitions[i] = (Definition){.unit = unit, .symbol = symbol};
        }
        if (symbol->is_public) {
            publish(linker, unit->definitions[i]);
        }
    }
}

Segment *load_segment(Linker *linker, Text name) {
    MapEntry *entry = map_enter(&linker->segments, name);
    if (entry->value == NULL) {
        entry->value = arena_copy(linker->arena, &(Segment){.name = name}, sizeof(Segment));
    }
    return entry->value;
}

void load_unit(Linker *linker, Unit *unit, Role role) {
    const Module *module = unit->module;
    unit->role = role;
    check_part(linker, unit);
    define_symbols(linker, unit);
    unit->pieces = arena_take(linker->arena, module->sections.count * sizeof(Piece));
    for (uint32_t i = 0; i < module->sections.count; i++) {
        const Section *section = &module->sections.items[i];
        unit->pieces[i] = (Piece){.unit = unit, .section = section};
        if (section->kind == SECTION_CODE || section->kind == SECTION_DATA) {
            Segment *segment = load_segment(linker, section->name);
            unit->pieces[i].segment = segment;
            VEC_PUSH(linker->arena, &segment->pieces, &unit->pieces[i]);
        }
    }
}

static void offer_names(Linker *linker, Unit *unit) {
    for (uint32_t i = 0; i < unit->module->symbols.count; i++) {
        const Symbol *symbol = &unit->module->symbols.items[i];
        MapEntry *entry = symbol->is_public ? map_enter(&linker->offers, symbol->name) : NULL;
        if (entry != NULL && entry->value == NULL) {
            entry->value = unit;
        }
    }
}

bool load_inputs(Linker *linker, const LinkInput *input) {
    uint32_t errors = linker->diag->errors;
    for (uint32_t i = 0; i < input->assembled.count; i++) {
        add_unit(linker, input->assembled.items[i], false);
    }
    for (uint32_t i = 0; i < input->files.count; i++) {
        read_file(linker, &input->files.items[i]);
    }
    if (linker->diag->errors > errors || !choose_part(linker, input->assembled.count > 0)) {
        return false;
    }
    map_reserve(&linker->publics, linker->units.count);
    for (uint32_t i = 0; i < linker->units.count; i++) {
        Unit *unit = &linker->units.items[i];
        if (unit->is_member) {
            offer_names(linker, unit);
        } else {
            load_unit(linker, unit, ROLE_FIRMWARE);
        }
    }
    return true;
}

// ---- Externals

Definition *load_bind(Linker *linker, Unit *unit, uint32_t symbol) {
    Definition **definition = &unit->definitions[symbol];
    Text name = unit->module->symbols.items[symbol].name;
    if (*definition == NULL) {
        *definition = map_get(&linker->publics, name);
    }
    if (*definition == NULL && map_get(&linker->offers, name) == NULL) {
        LinkerSymbol own = module_linker_symbol(name);
        *definition = own < LINKER_SYMBOL_COUNT ? &linker->own[own] : NULL;
    }
    return *definition;
}

static bool note_private(const Linker *linker, const Unit *unit, Text name) {
    for (uint32_t i = 0; i < unit->module->symbols.count; i++) {
        const Symbol *symbol = &unit->module->symbols.items[i];
        if (symbol->kind != SYMBOL_EXTERNAL && text_equal_nocase(symbol->name, name)) {
            diag_note_at(linker->diag, unit_place(unit, symbol->span),
                         "it is defined here, but this module needs PUBLIC %.*s",
                         TEXT_ARG(symbol->name));
            return true;
        }
    }
    return false;
}

void load_report_missing(const Linker *linker, Text name, Place place) {
    diag_error(linker->diag, place, "no module has a public symbol '%.*s'", TEXT_ARG(name));
    Suggestion suggestion = {.wanted = name};
    for (uint32_t i = 0; i < linker->units.count && !diag_full(linker->diag); i++) {
        const Unit *unit = &linker->units.items[i];
        if (note_private(linker, unit, name)) {
            return;
        }
        for (uint32_t k = 0; k < unit->module->symbols.count; k++) {
            if (unit->module->symbols.items[k].is_public) {
                suggest_offer(&suggestion, unit->module->symbols.items[k].name);
            }
        }
    }
    diag_suggest(linker->diag, &suggestion);
}
