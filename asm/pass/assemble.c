// The passes. Unlike a classic two-pass assembler, this one reads most sources once: a field whose
// value comes later is left open, and filled in at the end of the source. Another pass is needed
// only where something later decides the size or the meaning of a line. There the pass guesses, and
// checks the guess when it knows better. If it was wrong, the pass puts the truth in the hints, and
// the source is read again.
//
//     The line                         The first guess            See
//     J later                          a JR will reach            encode/relax.c
//     LDAX H+later                     later is not 0             encode/displacements.c
//     DB later                         later is not text          values/forward.c
//     DB TRUE                          the source leaves it be    values/predefined.c
//     JR done, in a macro              it is the global `done`    values/scopes.c
//
// For example:
//
//             J       far     ; pass 1: a JR, of 1 byte      pass 2: a JRE, of 2
//             DS      100
//     far:    RET             ; at 101: beyond a JR's reach  at 102: the guess holds
//
// Each pass starts afresh in an arena of its own, and nothing is left of it but the hints and the
// included files. Only the last one's messages count, as a wrong guess may cause errors too.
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
            if (as->diag->errors > LIMIT_ERRORS) {
                assembler_abort(as);
            }
        }
        arena_reset(as->scratch);
    }
}

// What waits for the end of the source.
static void finish_pass(Assembler *as) {
    // Blocks that are still open.
    structures_finish(as);
    checks_finish_test(as);

    // Names. One that has had an error is passed over by the later steps.
    scopes_shorten_aliases(as);
    ambiguous_labels_finish(as);
    instruction_report_registers_as_symbols(as);
    undefined_finish(as);
    forward_finish(as);
    register_names_finish(as);

    // Every value is now as well known as it will be, so the guesses can be checked, and the
    // expressions that were kept can be evaluated.
    displacements_check(as);
    jumps_check(as);
    emit_finish(as);
    checks_finish_assertions(as);
    precedence_finish(as);
}

// What every pass starts from.
typedef struct {
    Assembler state;
    const char *path;
    Text defines; // these two as reader_prepare gives them
    Text lines;
} PassInput;

static Assembler *start_pass(const PassInput *input) {
    Assembler *as = arena_copy(input->state.arena, &input->state, sizeof input->state);
    as->scratch = arena_child(as->arena);
    as->module = ARENA_NEW(as->arena, Module);
    as->module->path = input->path;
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

static Assembler *run_pass(const PassInput *input) {
    Assembler *as = start_pass(input);
    if (input->defines.length > 0) {
        read_source(as, "<command line>", input->defines);
        // A .name at the top of the source must not belong to the last -D.
        as->symbols.local_labels.parent = TEXT("");
    }
    read_source(as, input->path, input->lines);
    if (!as->aborted && report_require_part(as, span_of_no_line())) {
        finish_pass(as);
    }
    return as;
}

// Returns the state of the last pass.
static Assembler *run_passes(const PassInput *input, DiagMark start) {
    Assembler *as = run_pass(input);
    for (unsigned passes = 1; !as->aborted && as->wrong_guess.line != NO_INDEX; passes++) {
        diag_rewind(as->diag, start);
        if (passes == LIMIT_PASSES) {
            report_fatal(
                as, as->wrong_guess,
                "this has not settled after %d rounds: it changes the code that decides it",
                LIMIT_PASSES);
            diag_note(as->diag,
                      "define the value above its use, or write JR, JRE or JMP in place of J");
            break;
        }
        arena_reset(input->state.arena);
        as = run_pass(input);
    }
    return as;
}

Assembly assemble(Arena *arena, Diag *diag, const AssembleOptions *options, const char *path,
                  Text contents) {
    Hints hints = {.arena = arena, .texts = {.arena = arena}};
    IncludeCache includes = {.arena = arena};
    PassInput input = {.path = path};
    input.state =
        (Assembler){.options = options,
                    .diag = diag,
                    .hints = &hints,
                    .includes = &includes,
                    .arena = arena_child(arena),
                    .dialect = options->dialect != NULL ? options->dialect : dialect_for_file(path),
                    .work_page = DEFAULT_WORK_PAGE,
                    .wrong_guess = span_of_no_line()};
    input.defines = defines_as_source(arena, options->defines);
    input.lines = reader_prepare(arena, contents);

    DiagMark start = diag_mark(diag);
    Assembler *as = run_passes(&input, start);
    // After an error a section's end may be missing, so a warning about it would mislead.
    if (diag->errors == start.errors) {
        hazards_finish(as);
    }
    diag_sort(diag, start);

    bool succeeded = diag->errors == start.errors;
    if (succeeded) {
        export_module(as);
    } else {
        export_failed_module(as);
    }
    arena_free(as->scratch);
    return (Assembly){as->module, succeeded};
}
