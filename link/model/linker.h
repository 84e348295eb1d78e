// The state of one link, which the stages fill in turn; link.c has their order.
//
// A module becomes a Unit, and each of its sections a Piece. Pieces that must lie together form a
// Block, which is what gets placed. The elastic fixups of a piece become Sites, and every address
// is a distance from the end of a site, so no byte moves when one grows. The firmware is linked
// first, as one Batch, and the tests as a second that changes nothing in the first.
#ifndef LINK_MODEL_LINKER_H
#define LINK_MODEL_LINKER_H

#include "common/base/map.h"
#include "common/image/image.h"
#include "common/isa/isa.h"
#include "common/script/script.h"
#include "link/model/settings.h"
#include "link/solver/call_problem.h"

enum { PAGE_BYTES = 0x100, LONGEST_FORM = 3, ENTRY_BYTES = 2 };

#define CALF_AREA ((Range){CALF_START, CALF_END})
#define EVERYWHERE ((Range){0, ADDRESS_SPACE})

typedef enum { ROLE_UNUSED, ROLE_FIRMWARE, ROLE_TEST } Role;

typedef struct Unit Unit;
typedef struct Piece Piece;
typedef struct Block Block;

// A public symbol, one whose value is an expression, or one of the linker's own.
typedef struct {
    Unit *unit;           // NULL for the linker's own
    const Symbol *symbol; // likewise
    uint32_t walks[2];    // the last walk that followed it, as a mention and as a use
    uint32_t epoch;       // in which `value` was worked out
    uint32_t reported;    // the attempt that reported its fault
    bool is_open;         // its operands are being worked out
    Value value;
} Definition;

struct Unit {
    const Module *module;
    Role role; // ROLE_UNUSED: a library member that nothing has asked for
    bool is_member;
    Piece *pieces;            // one for each section
    Definition **definitions; // one for each symbol: NULL for a plain local or an unbound external
};

typedef VEC(Piece *) Pieces;

typedef struct {
    Text name;
    Pieces pieces;
    Role joined;      // who first asked for its pieces to lie together
    uint32_t kept_in; // the last walk that kept all its pieces
    Block *block;     // the first that was made of its pieces
    bool is_located;  // STARTOF or LOADOF names it
    bool is_scattered;
} Segment;

// `addend` bytes from where the offsets of a piece would start if the site `base` were its last.
// A base of NO_INDEX stands for a value that is no such sum.
typedef struct {
    uint32_t base;
    int32_t addend;
} Anchor;

// Each piece's sites follow one that has no fixup, and is the base of the offsets before them.
typedef struct {
    const Fixup *fixup;
    Piece *piece;
    Anchor target;   // for ALIGN, the addend is the alignment
    uint32_t offset; // in the section
    int32_t shift;   // how far this site and those before it move what follows
    uint32_t callee; // for GCALL
    uint16_t size;
    uint8_t field;
    bool follows_table;
} Site;

struct Piece {
    Unit *unit;
    const Section *section;
    Segment *segment; // NULL for absolute code and tests
    Block *block;     // NULL for absolute code
    Site *sites;      // `site_count` of them follow the first
    uint32_t site_count;
    uint32_t address;
    uint32_t load;
    uint32_t size;
    Role role;
    bool is_named;        // an expression uses an address in it
    bool has_grown;       // in this round
    const uint8_t *bytes; // once it is emitted; NULL for data
};

struct Block {
    Pieces pieces;
    unsigned flags; // those of its pieces
    bool is_data;
    bool is_rigid; // not every address will do as its start
    bool is_placed;
    bool has_copy;         // its bytes lie elsewhere than where it runs
    bool is_loaded;        // they have a place too
    const Area *area;      // NULL: any of its kind
    const Area *load_area; // likewise, for the copy
    CalfPlan calf_plan;    // a block that cannot have it goes elsewhere
    uint32_t merit;        // orders the favoured: calls for each byte
    uint32_t address;
    uint32_t size;
};

typedef struct {
    Role role;
    Pieces pieces; // in link order
    VEC(Block) blocks;
} Batch;

// An expression with what it takes to evaluate it and to report on it.
typedef struct {
    Unit *unit;
    const Expr *expr;
    Span span;
} Reference;

// The target of some GCALLs, of SLOT, or of an entry that absolute code has filled.
typedef struct {
    Anchor anchor;
    Reference first;
    uint32_t calls;
    uint8_t call_size; // as planned; a call may yet grow
    uint8_t entry;     // the address of its CALT entry, or 0
    bool owns_entry;   // whatever the plan is
} Callee;

typedef enum {
    ENTRY_FREE,
    ENTRY_TAKEN, // by code at a fixed address, or by a CALT that names it
    ENTRY_SLOT,
    ENTRY_CALL
} EntryKind;

typedef struct {
    EntryKind kind;
    uint32_t callee; // may be NO_INDEX if it is taken
    int64_t target;  // the callee's address, as last placed
} TableEntry;

typedef struct {
    const Vector *vector;
    Reference handler;
    uint16_t target; // once it is emitted
} Handler;

// Bytes or reserved space with their final addresses.
typedef struct {
    const Piece *piece; // NULL for what the linker makes
    const char *what;   // for those: "vectors", "calt", "checksum" or "fill"
    const char *title;  // what it is, for messages
    const Place *place; // and the line that asked for it, if there is one
    uint32_t address;
    uint32_t load;
    uint32_t size;
    const uint8_t *bytes; // NULL for reserved space
} Extent;

typedef VEC(Extent) Extents;

typedef struct {
    Unit *unit;
    const Assertion *assertion;
} Claim;

// How hard an attempt tries to save bytes.
typedef enum {
    CALLS_MOVED,    // the blocks that gain most from it move into the CALF area
    CALLS_SQUEEZED, // and entries count as free, since the table's bytes hold nothing else
    CALLS_SHARING,  // they leave the top of the area to a block that needs it
    CALLS_UNMOVED,  // no block moves, but calls are as short as the addresses allow
    CALLS_PLAIN     // every GCALL is a CALL
} CallPolicy;

typedef struct {
    CallPolicy calls;
    bool from_top; // constrained blocks take the highest addresses that suit them
} Strategy;

// What expressions can know.
typedef enum { STAGE_SYMBOLIC, STAGE_PLACED, STAGE_WRITTEN } Stage;

typedef enum { REPORT_NOTHING, REPORT_CYCLES, REPORT_ALL } Reporting;

// What an attempt has emitted. The next attempt starts with an empty one.
typedef struct {
    Extents extents;
    struct Snapshot *snapshot;       // see snapshot.h
    const struct StackNeeded *stack; // likewise
} AttemptOutput;

typedef struct Linker {
    Arena *arena;
    Arena *scratch; // for one function's own use
    Diag *diag;
    const LinkSettings *settings;
    const Part *part;
    const IsaDecoder *decoder; // see linker_decoder
    Script script;             // its areas become all that there are

    VEC(Unit) units;
    Map publics;  // Definition
    Map offers;   // the Unit of a library that has this public name
    Map segments; // Segment
    Definition own[LINKER_SYMBOL_COUNT];
    bool names_own[LINKER_SYMBOL_COUNT]; // the firmware does
    uint32_t walk;
    VEC(Reference) slots;
    VEC(Reference) entries; // the operands of END
    VEC(Handler) handlers;  // by rising address

    Batch firmware;
    Batch tests;
    VEC(Site) sites; // the first is the base of plain numbers
    VEC(Callee) callees;
    Indexes callee_index; // a hash table of them
    bool has_calls;
    bool has_table;
    TableEntry table[MOST_ENTRIES];

    Strategy strategy;
    uint32_t attempt;
    Ranges gaps; // what the last placing left free
    Ranges firmware_gaps;
    bool work_page_is_set;
    uint8_t work_page;

    Stage stage;
    Reporting reporting;
    uint32_t epoch;
    VEC(Definition *) pending; // of the evaluation under way

    bool has_entry;
    uint16_t entry;
    AttemptOutput output;
    VEC(Claim) unjudged; // assertions about what is not linked yet
    Image *image;
    Indexes runoffs; // where code runs off the end of a piece; no test may lie there
} Linker;

static inline const IsaDecoder *linker_decoder(Linker *linker) {
    if (linker->decoder == NULL) {
        linker->decoder = isa_decoder(linker->arena, linker->part);
    }
    return linker->decoder;
}

static inline Place unit_place(const Unit *unit, Span span) {
    return source_place(&unit->module->source, span);
}

// With whose batch an assertion is first judged.
static inline Role unit_assertion_role(const Unit *unit, const Assertion *assertion) {
    bool in_test = assertion->section != NO_INDEX &&
                   unit->module->sections.items[assertion->section].kind == SECTION_TEST;
    return in_test ? ROLE_TEST : unit->role;
}

static inline Place piece_place(const Piece *piece) {
    return unit_place(piece->unit, piece->section->span);
}

static inline bool piece_is_fixed(const Piece *piece) {
    return (piece->section->flags & SECTION_AT) != 0;
}

// The source says where it goes, though a site before it may have a say too.
static inline bool piece_is_pinned(const Piece *piece) {
    return piece_is_fixed(piece) || piece->section->kind == SECTION_ABSOLUTE;
}

static inline bool piece_is_placed(const Piece *piece) {
    return piece->role != ROLE_UNUSED && piece->sites != NULL &&
           (piece->block == NULL || piece->block->is_placed);
}

static inline Role extent_role(const Extent *extent) {
    return extent->piece != NULL ? extent->piece->role : ROLE_FIRMWARE;
}

// No line asked for these bytes: they fill a gap in the range of a checksum.
static inline bool extent_is_fill(const Extent *extent) {
    return extent->piece == NULL && extent->place == NULL;
}

static inline uint32_t site_address(const Site *site) {
    return site->piece->address + site->offset + (uint32_t)site[-1].shift;
}

static inline Reference site_reference(const Site *site) {
    return (Reference){site->piece->unit, site->fixup->value, site->fixup->span};
}

static inline int64_t anchor_address(const Linker *linker, Anchor anchor) {
    const Site *base = &linker->sites.items[anchor.base];
    return (int64_t)base->piece->address + base->shift + anchor.addend;
}

#endif
