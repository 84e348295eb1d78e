// The rounds of assembly. Each has an arena of its own, so a round that is repeated leaves nothing
// behind but its lessons.
#include "asm/pass/assemble.h"

#include <string.h>

#include "asm/directives/table.h"
#include "asm/pass/export.h"

// Each -D is read as a line `NAME: EQU VALUE`. Of two for one name, the later counts.
static Text defines_as_source(Arena *arena, Strings defines) {
    Buffer text = {.arena = arena};
    Map last = {.arena = arena};
    for (uint32_t i = 0; i < defines.count; i++) {
        map_enter(&last, (Text){defines.items[i], strcspn(defines.items[i], "=")})->value =
            &defines.items[i];
    }
    for (uint32_t i = 0; i < defines.count; i++) {
        const char *define = defines.items[i];
        Text name = {define, strcspn(define, "=")};
        if (map_get(&last, name) == &defines.items[i]) {
            buffer_format(&text, "%.*s: EQU %s\n", TEXT_ARG(name),
                          define[name.length] == '=' ? define + name.length + 1 : "1");
        }
    }
    return reader_prepare(arena, buffer_text(&text));
}

static void read_source(Assembler *as, const char *path, Text lines) {
    reader_push_file(as, path, lines, (Span){.line = NO_INDEX});
    while (reader_next(as)) {
        uint32_t errors = as->diag->errors;
        dispatch_line(as);
        if (as->diag->errors != errors) {
            hazards_note_data(as); // nothing is known of what the line was meant to be
            as->aborted = as->aborted || as->diag->errors > LIMIT_ERRORS;
            as->ended = as->ended || as->aborted;
        }
        arena_reset(as->scratch);
    }
}

static void finish(Assembler *as) {
    structures_finish(as);
    checks_finish_test(as);
    scopes_shorten_aliases(as);
    ambiguous_labels_finish(as);
    instruction_report_registers_as_symbols(as);
    values_finish_symbols(as);
    register_names_finish(as);
    instruction_check_displacements(as);
    jumps_check(as);
    emit_finish(as);
    checks_finish_assertions(as);
    precedence_finish(as);
}

static Assembler *start_pass(const Assembler *first) {
    Assembler *as = arena_copy(first->arena, first, sizeof *first);
    as->scratch = arena_child(as->arena);
    as->module = ARENA_NEW(as->arena, Module);
    as->module->part = as->options->part;
    as->names = (Map){.arena = as->arena};
    names_start(&as->names);
    lexer_start(&as->names);
    directives_start(as);
    as->instructions.form_cache = ARENA_ARRAY(as->arena, CachedForm, 1U << FORM_CACHE_BITS);
    symbols_start(as);
    values_start(as);
    emit_start(as);
    return as;
}

static Assembler *run_pass(const Assembler *first, const char *path, Text defines, Text lines) {
    Assembler *as = start_pass(first);
    as->module->path = path;
    if (defines.length > 0) {
        read_source(as, "<command line>", defines);
        as->symbols.local_labels.parent = TEXT("");
    }
    read_source(as, path, lines);
    if (!as->aborted && report_require_part(as, (Span){.line = NO_INDEX})) {
        finish(as);
    }
    return as;
}

Module *assemble(Command *command, const AssembleOptions *options, const char *path,
                 Text contents) {
    Arena *arena = command->arena;
    Hints hints = {.arena = arena, .symbols = {.texts = {.arena = arena}}};
    const Assembler first = {.command = command,
                             .options = options,
                             .hints = &hints,
                             .arena = arena_child(arena),
                             .diag = command->diag,
                             .dialect = options->dialect != NULL ? options->dialect
                                                                 : dialect_for_file(path),
                             .work_page = UINT8_MAX,
                             .wrong_guess = {.line = NO_INDEX}};
    Text defines = defines_as_source(arena, options->defines);
    Text lines = reader_prepare(arena, contents);
    DiagMark mark = diag_mark(command->diag);
    Assembler *as = run_pass(&first, path, defines, lines);
    for (unsigned pass = 1; !as->aborted && as->wrong_guess.line != NO_INDEX; pass++) {
        diag_rewind(as->diag, mark);
        if (pass == LIMIT_PASSES) {
            report_fatal(
                as, as->wrong_guess,
                "this has not settled after %d rounds: it changes the code that decides it",
                LIMIT_PASSES);
            diag_note(as->diag,
                      "define the value above its use, or write JR, JRE or JMP in place of J");
            break;
        }
        arena_reset(first.arena);
        as = run_pass(&first, path, defines, lines);
    }
    if (as->diag->errors == mark.errors) {
        hazards_finish(as);
    }
    diag_sort(as->diag, mark);
    if (as->diag->errors > mark.errors) {
        arena_free(first.arena);
        return NULL;
    }
    export_module(as);
    arena_free(as->scratch);
    return as->module;
}
