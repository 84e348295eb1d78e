// Modules for different parts of one core may be linked together. Objects do not record which
// features they use, so the instructions of a module for a richer part are decoded to find out.
#include "link/resolve/part_choice.h"

#include <string.h>

// The first module outside a library that is not for the part `unlike`, or NULL.
static const Module *first_object(const Linker *linker, const Part *unlike) {
    for (uint32_t i = 0; i < linker->units.count; i++) {
        const Unit *unit = &linker->units.items[i];
        if (!unit->is_member && unit->module->part != unlike) {
            return unit->module;
        }
    }
    return NULL;
}

bool part_choice_make(Linker *linker, bool cpu_is_fallback) {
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

// An instruction whose opcode holds a fixup is a jump, a call or the like, which every part has.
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

void part_choice_check(Linker *linker, const Unit *unit) {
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
