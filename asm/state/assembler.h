// The state of one round of assembly, and what every part of the assembler uses to report.
//
// A source is read once, top to bottom. Where a line depends on something that comes later and
// changes the size or meaning of code, the assembler guesses; if the guess proves wrong it notes
// the truth in its Lessons and runs another round. Only the last round's messages count.
#ifndef ASM_STATE_ASSEMBLER_H
#define ASM_STATE_ASSEMBLER_H

#include "asm/encode/instruction.h"
#include "asm/encode/jumps.h"
#include "asm/source/include.h"
#include "asm/source/label_or_operation.h"
#include "asm/source/reader.h"
#include "asm/syntax/limits.h"
#include "asm/values/emit.h"
#include "asm/values/hazards.h"
#include "asm/values/register_names.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

// What outlasts a round.
typedef struct {
    Arena *arena;
    IncludeCache includes;
    JumpHints jumps;
    DisplacementHints displacements;
    SymbolHints symbols;
} Hints;

typedef enum {
    BRANCH_TAKEN,   // its lines are being assembled
    BRANCH_WAITING, // no branch has been taken yet
    BRANCH_DONE     // the rest is skipped
} BranchState;

// An open IF.
typedef struct {
    BranchState branch;
    Span opened;
    uint32_t else_line; // or NO_INDEX
} OpenCondition;

struct Assembler {
    Command *command;
    const AssembleOptions *options;
    Hints *hints;
    Arena *arena;   // the round's, which holds the module
    Arena *scratch; // emptied after each line
    Diag *diag;
    Module *module;
    Map names;
    bool starts_defining_word[UINT8_MAX + 1]; // the first characters of EQU, MACRO and their like

    uint32_t line; // the current one, in the module's source
    Text text;

    const Dialect *dialect;
    bool c_octal;
    uint8_t work_page;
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
    AmbiguousLabels ambiguous_labels;
    RegisterNameUses register_name_uses;

    uint64_t spent[QUOTA_COUNT];
    bool ended;       // by END, or because it is hopeless
    bool aborted;     // nothing more is reported
    bool lines_lost;  // an error kept some from being read, so unknown names are no surprise
    Span wrong_guess; // of a wrong guess; its line is NO_INDEX if there was none
};

static inline SymbolDefinition *symbols_get(const Assembler *as, uint32_t symbol) {
    return &as->symbols.table.items[symbol];
}

static inline Span span_of(const Assembler *as, Columns at) {
    return (Span){as->line, at.column, at.length};
}

// Of a part of the current line.
static inline Span span_of_text(const Assembler *as, Text part) {
    return (Span){as->line, (uint16_t)(part.chars - as->text.chars), (uint16_t)part.length};
}

static inline Span span_of_line(const Assembler *as) {
    return (Span){.line = as->line};
}

static inline bool assembler_is_skipping(const Assembler *as) {
    return as->conditions.count > 0 && VEC_LAST(&as->conditions)->branch != BRANCH_TAKEN;
}

Place report_place(const Assembler *as, Span span);

// The source text of a span.
Text report_text(const Assembler *as, Span span);

RARELY_CALLED PRINTF_LIKE(3, 4) void report_error(Assembler *as, Span span, const char *format,
                                                  ...);

// Reports an error after which the rest of the source would only give noise, and ends the run.
RARELY_CALLED PRINTF_LIKE(3, 4) void report_fatal(Assembler *as, Span span, const char *format,
                                                  ...);

// Reports that part of the current line cannot be read, or that the file is not text at all.
RARELY_CALLED void report_unreadable(Assembler *as, Span span, const char *problem);

RARELY_CALLED void quota_report(Assembler *as, Quota quota);

// A fuzzer finds more in many short runs than in a few that go to the limits.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define QUOTA_LIMIT(name, limit, what) (QUOTA_##name == QUOTA_BYTES ? (limit) / 20 : (limit) / 200),
#else
#define QUOTA_LIMIT(name, limit, what) limit,
#endif

// Counts against a limit. Passing it is fatal, and returns false.
static inline bool quota_spend(Assembler *as, Quota quota, uint64_t amount) {
    static const uint32_t limits[] = {QUOTAS(QUOTA_LIMIT)};
    as->spent[quota] += amount;
    if (as->spent[quota] > limits[quota]) {
        quota_report(as, quota);
        return false;
    }
    return true;
}

RARELY_CALLED void report_no_part(Assembler *as, Span span);

// Whether a part has been named. If not, that is fatal.
static inline bool report_require_part(Assembler *as, Span span) {
    if (as->module->part == NULL) {
        report_no_part(as, span);
    }
    return as->module->part != NULL;
}

#endif
