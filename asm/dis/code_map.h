// What the disassembler has found out about an image: one Cell for each address, and the edges
// along which control passes between them.
#ifndef ASM_DIS_CODE_MAP_H
#define ASM_DIS_CODE_MAP_H

#include "asm/dis/disassemble.h"
#include "common/isa/isa.h"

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

// Why an address has a name. Of two reasons, the later one counts.
typedef enum { USE_NONE, USE_DATA, USE_CALT, USE_JUMP, USE_CALL, USE_VECTOR } Use;

typedef enum {
    FLAG_VISITED = 1,      // by the flow, even if another instruction holds the byte
    FLAG_SKIPPABLE = 2,    // the instruction before may skip this one
    FLAG_RETURNS_SKIP = 4, // a path from here ends in RETS
    FLAG_FIXED = 8,        // the chip looks for it at this address, so it must not move
    FLAG_BOUNDARY = 16,    // something else probably starts here, so no table runs over it
    FLAG_REFERS = 32,      // its instruction or word holds an address, to be shown by name
    FLAG_SYMBOL = 64,      // its name is one of the known symbols
    FLAG_ARGUMENT = 128    // the routine that is called before it returns behind it
} CellFlag;

typedef struct {
    uint8_t kind;   // a CellKind
    uint8_t use;    // a Use
    uint8_t flags;  // CellFlags
    uint8_t size;   // of the instruction that the flow found here
    uint32_t edges; // the newest edge that leads here, counted from 1; 0 for none
} Cell;

typedef struct {
    uint16_t from;
    bool is_call;
    uint32_t next; // to the same address, likewise counted from 1
} Edge;

typedef struct {
    Arena *arena;
    const DisassemblyInput *input;
    const Image *image;
    const IsaDecoder *decoder;
    Cell *cells;
    VEC(Edge) edges;
    Indexes named;      // the addresses that have a name, rising
    bool has_work_page; // the code gives V no more than one value
    uint8_t work_page;
} Survey;

enum { ERASED = 0xFF, SHORT_FILLER = 4, DEFAULT_WORK_PAGE = 0xFF };

// Whether the image has a byte there. Any address may be asked about.
static inline bool survey_has(const Survey *survey, uint32_t address) {
    return address < ADDRESS_SPACE && survey->image->written[address];
}

static inline uint16_t survey_word(const Survey *survey, uint32_t address) {
    return (uint16_t)(survey->image->bytes[address] | survey->image->bytes[address + 1] << 8);
}

static inline void cell_use(Cell *cell, Use use) {
    cell->use = use > cell->use ? (uint8_t)use : cell->use;
}

// Whether the image has all these bytes, and nothing is known of them.
bool survey_is_free(const Survey *survey, uint32_t address, uint32_t size);

// Marks the free bytes of a range as data of one kind.
void survey_declare(Survey *survey, Content content, Range range);

// Returns false for an illegal opcode, and for an instruction that the image has only a part of.
bool survey_decode(const Survey *survey, uint32_t address, IsaInstruction *instruction);

static inline bool is_plain_jump(const IsaInstruction *instruction) {
    return instruction->effect.flow == FLOW_JUMP && !instruction->effect.conditional;
}

// Decodes the instruction that is shown directly before `*address`, if any, and moves there.
bool survey_step_back(const Survey *survey, uint32_t *address, IsaInstruction *instruction);

// How many bytes from `address` on, up to `end`, equal the first.
uint32_t survey_run_length(const Survey *survey, uint32_t address, uint32_t end);

// Whether `size` bytes of 00H, or of 0FFH, start there.
bool survey_is_filler(const Survey *survey, uint32_t address, uint32_t size);

static inline bool is_printable(uint8_t byte) {
    return byte >= ' ' && byte <= '~';
}

// Whether printable bytes are mostly what words and numbers are made of.
bool survey_reads_as_text(const Survey *survey, Range range);

// ---- The stages

void explore_image(Survey *survey);

void naming_assign(Survey *survey);

// Appends the name of an address that has one.
void naming_print(const Survey *survey, uint16_t address, Buffer *out);

// The address that an argument stands for, if it is a kind that can have a name.
bool naming_address_of(const Survey *survey, const IsaArgument *argument, uint16_t *address);

#endif
