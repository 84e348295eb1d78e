// Messages, for every command: errors, named warnings, and the notes that follow them.
//
// A message gives the value and the limit; a note gives the remedy or a second place. The chain
// of macros and includes is added here. Messages are held until diag_flush, so that a stage can
// take back those of a round that it repeats, and so that tests can read them.
#ifndef COMMON_BASE_DIAG_H
#define COMMON_BASE_DIAG_H

#include "common/base/source.h"
#include "common/base/suggest.h"

// The warnings of release 1.0, which plain -Werror makes fatal. This list is closed: one more in it
// would stop builds that pass today.
#define DIAG_FIRST_WARNINGS(X)                                                                     \
    X(BYTE_RANGE, "byte-range")                                                                    \
    X(CONTINUATION, "continuation")                                                                \
    X(DISPLACEMENT, "displacement")                                                                \
    X(FALL_THROUGH, "fall-through")                                                                \
    X(OVERLAP, "overlap")                                                                          \
    X(OVERLAY, "overlay")                                                                          \
    X(PRECEDENCE, "precedence")                                                                    \
    X(SKIP_MACRO, "skip-macro")                                                                    \
    X(USER, "user")                                                                                \
    X(WORK_PAGE, "work-page")                                                                      \
    X(STACK, "stack")                                                                              \
    X(OVERRUN, "overrun")                                                                          \
    X(PROHIBITED, "prohibited")                                                                    \
    X(RAM_DISABLED, "ram-disabled")                                                                \
    X(ROM_WRITE, "rom-write")                                                                      \
    X(UNMODELLED, "unmodelled")

// Those added since. Only -Werror=NAME and -Werror=all make them fatal.
#define DIAG_LATER_WARNINGS(X)                                                                     \
    X(CONDITION, "condition")                                                                      \
    X(FORMAT, "format")                                                                            \
    X(GAP, "gap")                                                                                  \
    X(INVISIBLE, "invisible")                                                                      \
    X(MESSAGE, "message")                                                                          \
    X(OPTION, "option")                                                                            \
    X(PULSE, "pulse")                                                                              \
    X(REGISTER_NAME, "register-name")

#define DIAG_WARNINGS(X) DIAG_FIRST_WARNINGS(X) DIAG_LATER_WARNINGS(X)

#define DIAG_WARNING_ENUM(id, name) WARNING_##id,
typedef enum { DIAG_WARNINGS(DIAG_WARNING_ENUM) WARNING_COUNT } Warning;

enum { DIAG_MAX_ERRORS = 50, DIAG_MAX_WARNINGS = 1000 };

typedef enum { FATAL_DEFAULT, FATAL_YES, FATAL_NO } Fatality;

typedef struct {
    Buffer text;
    Buffer chain;
    uint32_t order;
    // What tells a repeat: the words, and the place with the line that it was expanded from.
    Text words;
    Place place;
    uint32_t outer_line;
} Message;

// Start one as (Diag){.arena = arena, .program = name}.
typedef struct {
    Arena *arena;
    const char *program; // stands in for the place of a message that has none
    bool colour;
    bool no_warnings;
    bool first_fatal; // the warnings of DIAG_FIRST_WARNINGS are errors
    bool later_fatal; // and those of DIAG_LATER_WARNINGS
    bool disabled[WARNING_COUNT];
    Fatality fatal[WARNING_COUNT];
    VEC(Message) messages;
    bool dropping; // the last message was left out, and so are its notes
    uint32_t errors;
    uint32_t warnings;
    uint32_t repeats; // messages left out because a REPT or the like made them again
    Buffer words;     // of the message being made
} Diag;

PRINTF_LIKE(3, 4) void diag_error(Diag *diag, Place place, const char *format, ...);
PRINTF_LIKE(3, 0) void diag_verror(Diag *diag, Place place, const char *format, va_list arguments);

PRINTF_LIKE(4, 5)
void diag_warning(Diag *diag, Warning warning, Place place, const char *format, ...);

// A message that is neither error nor warning, though it counts against the limit for warnings.
PRINTF_LIKE(3, 4) void diag_inform(Diag *diag, Place place, const char *format, ...);

// Add to the last message: a remedy, another place, or "did you mean" if a name was close.
PRINTF_LIKE(2, 3) void diag_note(Diag *diag, const char *format, ...);
PRINTF_LIKE(3, 4) void diag_note_at(Diag *diag, Place place, const char *format, ...);
void diag_suggest(Diag *diag, const Suggestion *suggestion);

// Whether more errors would go unshown, so that a stage may as well stop.
static inline bool diag_full(const Diag *diag) {
    return diag->errors > DIAG_MAX_ERRORS ||
           (diag->errors > 0 && diag->repeats > DIAG_MAX_WARNINGS);
}

// Applies what follows "-W": NAME, no-NAME, [no-]error, [no-]error=NAME|all, all or extra.
// Reports an unknown name and returns false.
bool diag_configure(Diag *diag, const char *flag);

typedef struct {
    uint32_t messages;
    uint32_t errors;
    uint32_t warnings;
    uint32_t repeats;
} DiagMark;

DiagMark diag_mark(const Diag *diag);

// Takes back every message since the mark.
void diag_rewind(Diag *diag, DiagMark mark);

// Puts the messages since the mark, which are about one Source, in the order of its lines.
void diag_sort(Diag *diag, DiagMark mark);

// The messages that are held, as they would be printed.
Text diag_text(const Diag *diag);

// Prints them to standard error and lets them go. The counts stay.
void diag_flush(Diag *diag);

#endif
