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
        statement_run(as);
        if (as->diag->errors != errors) {
            traps_note_data(as); // nothing is known of what the line was meant to be
            as->hopeless = as->hopeless || as->diag->errors > LIMIT_ERRORS;
            as->ended = as->ended || as->hopeless;
        }
        arena_reset(as->scratch);
    }
}

static void finish(Assembler *as) {
    directives_finish_struct(as);
    directives_finish_test(as);
    symbols_shorten_aliases(as);
    statement_finish(as);
    instruction_report_misfits(as);
    values_finish_symbols(as);
    hidden_finish(as);
    instruction_check_displacements(as);
    jumps_check(as);
    emit_finish(as);
    directives_finish_assertions(as);
    values_finish_precedence(as);
}

static Assembler *start_round(const Assembler *first) {
    Assembler *as = arena_copy(first->arena, first, sizeof *first);
    as->scratch = arena_child(as->arena);
    as->module = ARENA_NEW(as->arena, Module);
    as->module->part = as->options->part;
    as->names = (Map){.arena = as->arena};
    names_start(&as->names);
    lexer_start(&as->names);
    directives_start(as);
    as->instructions.matches = ARENA_ARRAY(as->arena, Match, 1U << MATCH_CACHE_BITS);
    symbols_start(as);
    values_start(as);
    emit_start(as);
    return as;
}

static Assembler *run_round(const Assembler *first, const char *path, Text defines, Text lines) {
    Assembler *as = start_round(first);
    as->module->path = path;
    if (defines.length > 0) {
        read_source(as, "<command line>", defines);
        as->symbols.near.parent = TEXT("");
    }
    read_source(as, path, lines);
    if (!as->hopeless && assembler_has_part(as, (Span){.line = NO_INDEX})) {
        finish(as);
    }
    return as;
}

Module *assemble(Command *command, const AssembleOptions *options, const char *path,
                 Text contents) {
    Arena *arena = command->arena;
    Lessons lessons = {.arena = arena, .symbols = {.texts = {.arena = arena}}};
    const Assembler first = {.command = command,
                             .options = options,
                             .lessons = &lessons,
                             .arena = arena_child(arena),
                             .diag = command->diag,
                             .syntax = options->syntax,
                             .work_page = UINT8_MAX,
                             .unsettled = {.line = NO_INDEX}};
    Text defines = defines_as_source(arena, options->defines);
    Text lines = reader_prepare(arena, contents);
    DiagMark mark = diag_mark(command->diag);
    Assembler *as = run_round(&first, path, defines, lines);
    for (unsigned round = 1; !as->hopeless && as->unsettled.line != NO_INDEX; round++) {
        diag_rewind(as->diag, mark);
        if (round == LIMIT_ROUNDS) {
            report_fatal(
                as, as->unsettled,
                "this has not settled after %d rounds: it changes the code that decides it",
                LIMIT_ROUNDS);
            diag_note(as->diag,
                      "define the value above its use, or write JR, JRE or JMP in place of J");
            break;
        }
        arena_reset(first.arena);
        as = run_round(&first, path, defines, lines);
    }
    if (as->diag->errors == mark.errors) {
        traps_finish(as);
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
