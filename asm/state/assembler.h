// The state of one pass over a source, which nearly every function of the assembler is given. The
// types of its parts are in the other headers of this folder.
#ifndef ASM_STATE_ASSEMBLER_H
#define ASM_STATE_ASSEMBLER_H

#include <assert.h>

#include "asm/state/encode_state.h"
#include "asm/state/hints.h"
#include "asm/state/include_cache.h"
#include "asm/state/options.h"
#include "asm/state/parsed_line.h"
#include "asm/state/quota_list.h"
#include "asm/state/reader_stack.h"
#include "asm/state/sections.h"
#include "asm/state/symbol_table.h"
#include "asm/state/value_state.h"
#include "common/base/messages/diag.h"

typedef struct {
    // The same in every pass.
    const AssembleOptions *options;
    Diag *diag;
    Hints *hints;
    IncludeCache *includes;

    Arena *arena;   // the pass's, which holds the module
    Arena *scratch; // emptied after each line
    Module *module;
    Map names;
    // The first characters of EQU, MACRO and the other directives that take the word before them.
    bool starts_defining_word[UINT8_MAX + 1];

    // The current line: its index in the module's source, and its text.
    uint32_t line;
    Text text;

    // What directives have set for the lines after them.
    const Dialect *dialect;
    bool c_octal;           // by RELAXED
    uint8_t work_page;      // by ASSUME
    const uint8_t *charset; // `codes`, or NULL while every character stands for itself
    uint8_t codes[UINT8_MAX + 1];
    VEC(OpenCondition) conditions;

    ReaderStack reader;
    SymbolTable symbols;
    ValueState values;
    SectionEmitter emitter;
    InstructionState instructions;
    JumpState jumps;
    SkippedMacro skipped_macro;
    VEC(AmbiguousLabel) ambiguous_labels;

    uint64_t spent[QUOTA_COUNT];
    bool ended;       // no more lines are read: after END, or because the pass is aborted
    bool aborted;     // by a fatal error; nothing more is reported
    bool lines_lost;  // an error kept some from being read, so unknown names are no surprise
    Span wrong_guess; // the last one of this pass; its line is NO_INDEX if there was none
} Assembler;

static inline Span span_of(const Assembler *as, Columns at) {
    return (Span){as->line, at.column, at.length};
}

// Of a part of the current line.
static inline Span span_of_text(const Assembler *as, Text part) {
    assert(part.chars >= as->text.chars &&
           part.chars + part.length <= as->text.chars + as->text.length);
    return (Span){as->line, (uint16_t)(part.chars - as->text.chars), (uint16_t)part.length};
}

static inline Span span_of_line(const Assembler *as) {
    return (Span){.line = as->line};
}

// Stands for the source as a whole.
static inline Span span_of_no_line(void) {
    return (Span){.line = NO_INDEX};
}

// Whether an IF leaves the current line out.
static inline bool assembler_is_skipping(const Assembler *as) {
    return as->conditions.count > 0 && VEC_LAST(&as->conditions)->branch != BRANCH_TAKEN;
}

static inline void assembler_abort(Assembler *as) {
    as->ended = true;
    as->aborted = true;
}

// Asks for another pass. The caller has put the truth about the guess at `span` in the hints.
static inline void assembler_repeat_pass(Assembler *as, Span span) {
    assert(span.line != NO_INDEX);
    as->wrong_guess = span;
}

#endif
