// The pieces of which the programs for the tests of budgets are made. An idiom is a template:
//
//     {"down to a skip", ON_NEC, IN_ANY, "~BC", 256, "MVI ~,n@-1|l@:|!round|DCR ~|J l@|x@:", NULL}
//
//     |            ends a line
//     @            makes a name belong to this use of the idiom
//     ~            is the register that was chosen
//     n@, m@       are two counts, from 1 to `most`
//     v@           is a word of RAM in the working page, which is 0 after a reset
//     bits@        in a handler, are the mask bits of its interrupts
//     !block       is more code, which keeps the idiom's registers
//     !free        is more code, which need not keep them
//     !round       is a block that may leave early for x@, unless the time is to be exact
//     !input       loads A with a byte that the linker cannot know
//     !test        skips, or on the 8085 sets Z, depending on such a byte
//     !maybe L     jumps to L, depending on one
//     !vector V    makes the vector V lead to r@
//
// Any idiom may change A and the flags. None may end in MVI A, MVI L or LXI H, since a chip of the
// 7800 family would then ignore the like of it at the start of the next.
#ifndef TESTS_SUPPORT_BUDGET_IDIOMS_H
#define TESTS_SUPPORT_BUDGET_IDIOMS_H

#include "common/isa/part.h"

enum {
    ON_78C05 = 1 << CORE_78C05,
    ON_7801 = 1 << CORE_7801,
    ON_7810 = 1 << CORE_7810,
    ON_8085 = 1 << CORE_8085,
    ON_EARLY = ON_78C05 | ON_7801, // their mask register is MK
    ON_LARGE = ON_7801 | ON_7810,
    ON_NEC = ON_78C05 | ON_7801 | ON_7810,
    ON_ALL = ON_NEC | ON_8085
};

// Where in a program an idiom may stand.
enum {
    IN_TIMED = 1,   // between the labels `from` and `to`
    IN_UNTIMED = 2, // after `to`, where only the stack is bounded
    IN_HANDLER = 4,
    IN_MAIN = IN_TIMED | IN_UNTIMED,
    IN_ANY = IN_MAIN | IN_HANDLER,
    AS_MASKABLE = 8, // it is a whole handler
    AS_NMI = 16,
    ONLY_ONCE = 32 // it is used only as the idiom that a program is about
};

typedef struct {
    const char *name;
    unsigned cores;
    unsigned places;
    // Those that it changes, with X for EA. After a ~, it changes just one, which is chosen.
    const char *registers;
    uint32_t most; // 0 if it does not repeat anything
    const char *code;
    const char *routines; // these go elsewhere; may be NULL
} BudgetIdiom;

typedef struct {
    const BudgetIdiom *items;
    uint32_t count;
} BudgetIdioms;

// Straight code with nothing inside it.
extern const BudgetIdioms budget_plain_idioms;

// Counted loops and calls, which take the same time in every run.
extern const BudgetIdioms budget_counted_idioms;

// The rest of what the linker is meant to bound without an annotation.
extern const BudgetIdioms budget_useful_idioms;

// What it may refuse, but must not get wrong.
extern const BudgetIdioms budget_tricky_idioms;

#endif
