// The linked program as the processor sees it: its bytes by the address at which they run, and
// where it is entered. This is all that the analyses know of a link, and they only read it.
#ifndef LINK_ANALYSIS_CODE_VIEW_H
#define LINK_ANALYSIS_CODE_VIEW_H

#include "common/flow/facts.h"
#include "common/isa/isa.h"
#include "link/analysis/obstacle.h"
#include "link/analysis/values/byte_set.h"

typedef enum {
    CODE_PRESENT = 1,     // there is a byte here
    CODE_SHARED = 2,      // several pieces run here, each after it has been copied
    CODE_UNFINISHED = 4,  // part of a field whose value waits for an analysis
    CODE_INSTRUCTION = 8, // the source has an instruction that starts here
    CODE_FIXED = 16,      // such an instruction, whose address the source gave
    CODE_FIRST = 32,      // such an instruction, which starts its piece
    CODE_TEST = 64,       // part of a test, and so not in the PROM
    CODE_LABEL = 128,     // a label names this address, or a piece starts here
    CODE_GIVEN = 256,     // a byte of the base, or of a resident program
    CODE_ROM = 512,       // these two come from the board's memory, where that is known
    CODE_RAM = 1024,
    CODE_WRITTEN = 2048 // an instruction stores to this address, which may be RAM
} CodeMark;

typedef uint16_t CodeMarks;

// Whether the byte is there, and stays as it is.
static inline bool code_marks_are_final(CodeMarks marks) {
    return (marks & (CODE_PRESENT | CODE_SHARED | CODE_UNFINISHED | CODE_WRITTEN)) == CODE_PRESENT;
}

// A jump or call that enters a window from outside, and the bank of the label that it names.
typedef struct {
    FarAddress from;
    Bank bank;
} BankLead;

typedef VEC(BankLead) BankLeads;

// What a VECTOR directive says.
typedef struct {
    const Vector *vector;
    FarAddress handler;
} NamedVector;

typedef struct {
    const Part *part;
    const IsaDecoder *decoder;
    BankWindows windows;
    uint8_t *bytes; // these two are by code_view_index
    CodeMarks *marks;
    BankLeads leads;     // by rising `from`
    uint32_t byte_count; // how many are present
    FlowFacts facts;
    ByteBits work_pages; // what V may be
    VEC(NamedVector) vectors;
    bool has_entry; // END names one
    uint16_t entry;
    bool has_stack_top; // the board has RAM
    uint16_t stack_top;
} CodeView;

// An empty view.
CodeView *code_view_new(Arena *arena, const Part *part, const IsaDecoder *decoder,
                        BankWindows windows);

// For a table with an entry for each address.
static inline uint32_t code_view_index(const CodeView *view, FarAddress address) {
    return banks_index_or_plain(&view->windows, address);
}

static inline CodeMarks code_view_marks(const CodeView *view, FarAddress address) {
    return view->marks[code_view_index(view, address)];
}

// An address that the instruction at `from` runs on to, and one that it jumps to or calls.
static inline FarAddress code_view_next(const CodeView *view, FarAddress from, uint32_t address) {
    return banks_seen_from(&view->windows, from, (uint16_t)address);
}

FarAddress code_view_target(const CodeView *view, FarAddress from, uint16_t address);

// What VECTOR says of the vector at an address, or NULL.
const NamedVector *code_view_named_vector(const CodeView *view, uint16_t address);

// Decodes whatever bytes are there.
bool code_view_decode(const CodeView *view, FarAddress address, IsaInstruction *instruction);

// Decodes the instruction at an address, or says what is there instead. A CALT becomes a call of
// the routine in its entry, or a computed call if the entry is not known. A jump or call whose
// address the program rewrites becomes a computed one too.
Obstacle code_view_fetch(const CodeView *view, FarAddress address, IsaInstruction *instruction);

// Whether all of an instruction's bytes are final, so that its operands can be believed.
bool code_view_is_final(const CodeView *view, FarAddress address, unsigned size);

// Whether the instruction at an address always jumps, and says where to.
bool code_view_has_jump(const CodeView *view, FarAddress address, IsaInstruction *jump);

// An obstacle that names its instruction, as in "a change to SP (SPHL)".
Obstacle code_view_obstacle(const char *what, const IsaInstruction *instruction,
                            FarAddress address);

#endif
