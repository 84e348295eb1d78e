// The code map: what the disassembler has found out about an image. It has one Cell for each
// address, which says whether the byte is code or data, and the edges of the control-flow graph.
#ifndef ASM_DIS_CODE_MAP_H
#define ASM_DIS_CODE_MAP_H

#include "asm/dis/disassemble.h"
#include "common/flow/code_bytes.h"

typedef enum {
    CELL_UNKNOWN, // shown as data of whatever kind it looks like
    CELL_BYTE,
    CELL_TEXT,
    CELL_CODE,    // the first byte of an instruction
    CELL_OPERAND, // one of its other bytes
    CELL_WORD,    // the low byte of a word
    CELL_POINTER, // the low byte of an address of code
    CELL_HIGH     // the high byte of either
} CellKind;

// Why an address has a label, which decides how that is spelt. Of two reasons, the one that comes
// later in this list counts.
typedef enum {
    NO_LABEL,
    LABEL_FOR_DATA,  // dat_2000
    LABEL_FOR_CALT,  // calt_0080
    LABEL_FOR_JUMP,  // loc_0123
    LABEL_FOR_CALL,  // sub_0840
    LABEL_FOR_VECTOR // RESET
} LabelReason;

// There are 65,536 of these, so the enums are kept in bytes.
typedef struct {
    uint8_t kind;           // a CellKind
    uint8_t label;          // a LabelReason
    uint8_t size;           // of the instruction that starts here, if it `is_visited`
    bool is_visited : 1;    // an instruction starts here, even if another one holds the byte
    bool is_skippable : 1;  // the instruction before may skip this one
    bool leads_to_rets : 1; // a path from here ends in RETS
    bool is_fixed : 1;      // the chip looks for it at this address, so it must not move
    bool is_boundary : 1;   // something else probably starts here, so no table runs over it
    bool holds_address : 1; // its instruction or word holds an address, to be shown by name
    bool has_symbol : 1;    // its name is one of the input's symbols
    bool is_argument : 1;   // it is an inline argument of the call before it
    uint32_t last_edge;     // the newest of the edges that lead here, or NO_EDGE
} Cell;

// Edges are numbered from 1, so that a zeroed Cell has none.
enum { NO_EDGE = 0 };

// The edges that lead to one address form a list, from the newest to the oldest.
typedef struct {
    uint16_t from;
    bool is_call;
    uint32_t next; // or NO_EDGE
} FlowEdge;

typedef struct {
    Arena *arena;
    const DisassemblyInput *input;
    CodeBytes code; // of the input's image
    Cell *cells;
    VEC(FlowEdge) edges;

    // The naming stage sets these.
    Indexes named;      // the addresses that have a label, rising
    bool has_work_page; // the code gives V no more than one value
    uint8_t work_page;
} CodeMap;

// Filler is a run of 00H or of 0FFH, as unused ROM holds. A shorter run than this may be chance.
enum { SHORT_FILLER = 4 };

// Whether the image has a byte there. Any address may be asked about.
static inline bool code_map_has(const CodeMap *map, uint32_t address) {
    return code_bytes_has(&map->code, address);
}

static inline uint16_t code_map_word(const CodeMap *map, uint32_t address) {
    return code_bytes_word(&map->code, address);
}

static inline const FlowEdge *code_map_edge(const CodeMap *map, uint32_t number) {
    assert(number != NO_EDGE && number <= map->edges.count);
    return &map->edges.items[number - 1];
}

static inline void cell_add_label(Cell *cell, LabelReason label) {
    if (label > cell->label) {
        cell->label = (uint8_t)label;
    }
}

// Whether the image has all these bytes, and nothing is known of them.
bool code_map_is_free(const CodeMap *map, uint32_t address, uint32_t size);

// Marks the free bytes of a range as data of one kind.
void code_map_declare(CodeMap *map, ContentKind content, Range range);

// The instruction at an address that has been visited.
IsaInstruction code_map_instruction(const CodeMap *map, uint32_t address);

// Decodes the instruction that is shown directly before `*address`, if any, and moves there.
bool code_map_step_back(const CodeMap *map, uint32_t *address, IsaInstruction *instruction);

// How many bytes from `address` on, up to `end`, equal the first.
uint32_t code_map_run_length(const CodeMap *map, uint32_t address, uint32_t end);

// Whether `size` bytes of filler start there.
bool code_map_is_filler(const CodeMap *map, uint32_t address, uint32_t size);

// Whether at least two thirds of these printable bytes are letters, digits or blanks.
bool code_map_reads_as_text(const CodeMap *map, Range range);

#endif
