// The rounds of assembly. Each has an arena of its own, so a round that is repeated leaves nothing
// behind but its lessons.
#include "asm/pass/assemble.h"

#include <string.h>

#include "asm/directives/checks.h"
#include "asm/directives/structures.h"
#include "asm/directives/table.h"
#include "asm/encode/displacements.h"
#include "asm/encode/instruction.h"
#include "asm/encode/jumps.h"
#include "asm/pass/dispatch.h"
#include "asm/pass/export.h"
#include "asm/source/ambiguous_labels.h"
#include "asm/source/reader.h"
#include "asm/state/assembler.h"
#include "asm/state/report.h"
#include "asm/syntax/dialect.h"
#include "asm/syntax/lexer.h"
#include "asm/syntax/limits.h"
#include "asm/syntax/names.h"
#include "asm/values/emit.h"
#include "asm/values/forward.h"
#include "asm/values/hazards.h"
#include "asm/values/precedence.h"
#include "asm/values/register_names.h"
#include "asm/values/scopes.h"
#include "asm/values/symbols.h"
#include "asm/values/undefined.h"
#include "asm/values/values.h"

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
    reader_push_file(as, path, lines, span_of_no_line());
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
    undefined_finish(as);
    forward_finish(as);
    register_names_finish(as);
    displacements_check(as);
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
    instruction_start(as);
    symbols_start(as);
    scopes_start(as);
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
    if (!as->aborted && report_require_part(as, span_of_no_line())) {
        finish(as);
    }
    return as;
}

Module *assemble(Command *command, const AssembleOptions *options, const char *path,
                 Text contents) {
    Arena *arena = command->arena;
    Hints hints = {.arena = arena, .texts = {.arena = arena}};
    IncludeCache includes = {.arena = arena};
    const Assembler first = {.command = command,
                             .options = options,
                             .hints = &hints,
                             .includes = &includes,
                             .arena = arena_child(arena),
                             .diag = command->diag,
                             .dialect = options->dialect != NULL ? options->dialect
                                                                 : dialect_for_file(path),
                             .work_page = DEFAULT_WORK_PAGE,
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
