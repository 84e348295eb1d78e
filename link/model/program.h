// What a linked program is made of.
//
// A module that takes part is a Unit, and each of its sections a Piece. The pieces of one name form
// a Segment. What gets an address is a Block: one piece, or all of a segment's if they must lie
// together, as for SIZEOF. The firmware's blocks are one Batch, and the tests' another.
//
//     main.o            uart.o
//     code  CSEG        code  CSEG        two units, four pieces and three segments
//     vars  DSEG        font  CSEG
//
// J, GCALL and ALIGN have no size until the link. Each is a RelaxSite, and a section holds one byte
// in its place. No byte is moved when a site grows: an address is worked out as the piece's
// address, plus the offset in the section, plus the `shift` of the last site before that offset.
//
//     offset  source         size  shift  address, if the piece lies at 0100H
//     0       GCALL  beep    3     2      0100H
//     1       NOP                         0100H + 1 + 2 = 0103H
//     2       J      done    2     3      0100H + 2 + 2 = 0104H
//     3  x:   RET                         0100H + 3 + 3 = 0106H
#ifndef LINK_MODEL_PROGRAM_H
#define LINK_MODEL_PROGRAM_H

#include "common/object/module.h"
#include "common/script/script.h"
#include "link/solver/call_problem.h"

enum { PAGE_BYTES = 0x100 };

// The sizes of a site's forms.
enum { JR_BYTES = 1, CALT_BYTES = 1, CALF_BYTES = 2, LONGEST_FORM = 3 };

#define CALF_AREA ((Range){CALF_START, CALF_END})
#define EVERYWHERE ((Range){0, ADDRESS_SPACE})

// On whose behalf something takes part. What the firmware needs is never ROLE_TEST.
typedef enum { ROLE_UNUSED, ROLE_FIRMWARE, ROLE_TEST } Role;

typedef struct Unit Unit;
typedef struct Piece Piece;
typedef struct Block Block;

// What an address is an address in, which decides its bank.
typedef struct {
    Piece *piece;
    bool is_load;   // it is where the piece's bytes are stored, and not where they run
    FarAddress far; // without a piece: a name from outside the link, if that has a bank; else 0
} Home;

// A public symbol, one whose value is an expression, or one that the linker defines.
typedef struct {
    Unit *unit;           // NULL if the linker defines it
    const Symbol *symbol; // likewise

    // For mark_live.c: the last marking that followed it.
    uint32_t used_in;      // from code or data
    uint32_t mentioned_in; // from an assertion

    // For eval.c.
    Value value;
    uint32_t epoch;       // in which `value` was worked out
    uint32_t reported_in; // the attempt that reported its fault
    bool is_open;         // its operands are being worked out

    // For home.c.
    bool has_home;
    Home home;
} Definition;

struct Unit {
    const Module *module;
    Role role;                // ROLE_UNUSED: a library member that nothing has asked for
    bool is_member;           // of a library
    bool is_made;             // by the linker, which has written its source too
    Piece *pieces;            // one for each section
    Definition **definitions; // one for each symbol: NULL for a plain local or an unbound external
};

// An expression, with what it takes to evaluate it and to report on it.
typedef struct {
    Unit *unit;
    const Expr *expr;
    Span span;
} Reference;

typedef VEC(Reference) References;

typedef struct {
    Unit *unit;
    const Assertion *assertion;
} UnitAssertion;

typedef VEC(Piece *) Pieces;

typedef struct {
    Text name;
    Pieces pieces;
    Role joined_by;    // who first asked for its pieces to lie together, or ROLE_UNUSED
    uint32_t kept_in;  // the last marking that kept all its pieces
    Block *block;      // the first that was made of its pieces
    bool is_located;   // STARTOF or LOADOF names it
    bool is_scattered; // its pieces are in several blocks
} Segment;

// An address in a form that survives relaxation: the address of the site `base`'s piece, plus that
// site's shift, plus `addend`. So `x` above is {the J, 3}.
typedef struct {
    uint32_t base; // an index into the linker's sites, or one of the two below
    int32_t addend;
} Anchor;

#define ANCHOR_ABSOLUTE 0    // the addend is the address itself
#define ANCHOR_NONE NO_INDEX // the value is no such sum, and must be evaluated each time

// A piece's sites follow one more that has no fixup and no size. That is the base for the offsets
// before the first real one.
typedef struct {
    const Fixup *fixup;
    Piece *piece;
    union {
        Anchor target;      // of J and GCALL
        uint32_t alignment; // of ALIGN
    };
    uint32_t offset; // in the section
    int32_t shift;   // how far this site and those before it move what follows
    uint32_t callee; // of a GCALL that may be shortened; else NO_INDEX
    uint16_t size;
    uint8_t field;      // the fixup's, kept here for the loops over all sites
    bool follows_table; // it stands straight after a TABLE instruction
} RelaxSite;

struct Piece {
    Unit *unit;
    const Section *section;
    Segment *segment; // NULL for absolute code and tests
    Block *block;     // NULL for absolute code
    RelaxSite *sites; // `site_count` of them follow the first; NULL until its batch is prepared
    uint32_t site_count;
    uint32_t address; // where it runs
    uint32_t load;    // where its bytes lie in the image
    uint32_t size;
    Bank bank; // of `address`
    Bank load_bank;
    Piece **stubs; // for each fixup, the stub that its GCALL goes through; NULL if it has none
    Role role;
    bool is_named;        // an expression uses an address in it
    bool has_grown;       // in this round of relaxation
    const uint8_t *bytes; // once it is emitted; NULL if its section has none
    Ranges replaced;      // by falling offset: its bytes for which later code has given others
};

struct Block {
    Pieces pieces;
    unsigned flags; // the SectionFlags of all its pieces
    bool is_data;
    bool is_aligned;        // by ALIGN or INPAGE, so that not every address will do as its start
    const Placing *placing; // the script's line for it, or NULL
    const Area *area;       // NULL: any of its kind that has no banks
    bool is_placed;
    uint32_t address;
    uint32_t size;

    // LOAD in the script: the image holds a copy, which the program moves to `address`.
    bool has_copy;
    const Area *load_area;
    bool is_copy_placed;

    // From call_plan.c. A block that finds no room in the CALF area goes elsewhere.
    CalfPlan calf_plan;
    uint32_t call_density; // calls for each byte, scaled; the densest is placed first
};

typedef struct {
    Role role;
    Pieces pieces; // in link order
    VEC(Block) blocks;
} Batch;

typedef enum {
    EXTENT_PIECE,
    EXTENT_VECTOR,
    EXTENT_CALT_ENTRY,
    EXTENT_CHECKSUM,
    EXTENT_FILL,
    EXTENT_BASE
} ExtentKind;

// A run of bytes or of reserved space, with its final addresses. All but EXTENT_PIECE are made by
// the linker. No line asks for EXTENT_FILL: it fills a gap in the range of a checksum. Nor does
// any for EXTENT_BASE, which is what a patch has left of its base.
typedef struct {
    ExtentKind kind;
    const Piece *piece; // NULL unless it is EXTENT_PIECE
    const char *title;  // for a vector, an entry or a checksum: what a message calls it
    const Place *place; // and the line that asked for it
    FarAddress address;
    FarAddress load;
    uint32_t size;
    const uint8_t *bytes; // NULL for reserved space
} Extent;

typedef VEC(Extent) Extents;

static inline Place unit_place(const Unit *unit, Span span) {
    return source_place(&unit->module->source, span);
}

// On whose behalf a line in one of the unit's sections, or in none, takes part.
static inline Role unit_role_in(const Unit *unit, uint32_t section) {
    bool in_test =
        section != NO_INDEX && unit->module->sections.items[section].kind == SECTION_TEST;
    return in_test ? ROLE_TEST : unit->role;
}

// With whose batch an assertion is first judged.
static inline Role unit_assertion_role(const Unit *unit, const Assertion *assertion) {
    return unit_role_in(unit, assertion->section);
}

static inline Place piece_place(const Piece *piece) {
    return unit_place(piece->unit, piece->section->span);
}

// The source gives its very address.
static inline bool piece_is_fixed(const Piece *piece) {
    return (piece->section->flags & SECTION_AT) != 0;
}

// The linker does not choose where it goes. It is fixed, or absolute code that follows other code,
// and so moves if a site there grows.
static inline bool piece_is_pinned(const Piece *piece) {
    return piece_is_fixed(piece) || piece->section->kind == SECTION_ABSOLUTE;
}

static inline bool piece_is_placed(const Piece *piece) {
    return piece->role != ROLE_UNUSED && piece->sites != NULL &&
           (piece->block == NULL || piece->block->is_placed);
}

static inline FarAddress piece_far(const Piece *piece) {
    return far_of(piece->bank, piece->address);
}

static inline FarAddress piece_far_load(const Piece *piece) {
    return far_of(piece->load_bank, piece->load);
}

// The stub that one of the piece's fixups leads to in place of its value, or NULL.
static inline const Piece *piece_stub(const Piece *piece, const Fixup *fixup) {
    return piece->stubs != NULL ? piece->stubs[fixup - piece->section->fixups.items] : NULL;
}

// The bank of a block, or of its copy.
static inline Bank block_bank(const Block *block, bool is_copy) {
    return is_copy ? block->pieces.items[0]->load_bank : block->pieces.items[0]->bank;
}

static inline Bank home_bank(Home home) {
    if (home.piece == NULL) {
        return far_bank(home.far);
    }
    return home.is_load ? home.piece->load_bank : home.piece->bank;
}

static inline Role block_role(const Block *block) {
    return block->pieces.items[0]->role;
}

static inline Role extent_role(const Extent *extent) {
    return extent->piece != NULL ? extent->piece->role : ROLE_FIRMWARE;
}

static inline uint32_t site_address(const RelaxSite *site) {
    return site->piece->address + site->offset + (uint32_t)site[-1].shift;
}

static inline Reference site_reference(const RelaxSite *site) {
    return (Reference){site->piece->unit, site->fixup->value, site->fixup->span};
}

static inline Range page_range(uint32_t page) {
    return (Range){page * PAGE_BYTES, (page + 1) * PAGE_BYTES};
}

#endif
