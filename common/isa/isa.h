// The instruction sets. One table for each core, with one line for each form, serves the encoder,
// the decoder, the listing, the timing analysis and the interpreter.
#ifndef COMMON_ISA_ISA_H
#define COMMON_ISA_ISA_H

#include "common/isa/field.h"
#include "common/isa/words.h"

enum { ISA_MAX_OPERANDS = 2, ISA_MAX_SIZE = 4 };
enum { OPCODE_NOP = 0x00 }; // on every core

// What follows a pointer's name.
typedef enum {
    STEP_NONE,
    STEP_UP,       // H+
    STEP_DOWN,     // H-
    STEP_UP_TWICE, // H++
    STEP_PLUS_A,
    STEP_PLUS_B,
    STEP_PLUS_EA,
    STEP_PLUS_BYTE
} Step;

// What an access adds to its pointer.
static inline int8_t isa_step_increment(Step step) {
    static const int8_t increments[STEP_PLUS_BYTE + 1] = {
        [STEP_UP] = 1, [STEP_DOWN] = -1, [STEP_UP_TWICE] = 2};
    return increments[step];
}

// ---- Encoding

// An operand as written. One may have two readings: `B` is a register, or a symbol's value.
typedef struct {
    Register name;  // REG_NONE if it cannot be read as a register, pair, flag or pointer
    Step step;      // for STEP_PLUS_BYTE, the displacement is this operand's field
    bool bracketed; // (H), [HL+]: as a register it can only be a pointer
    bool is_value;  // it can be read as an expression
    bool keep_long; // written with '>'
} IsaOperand;

// Where the value of an operand goes.
typedef struct {
    Field field;    // FIELD_NONE: the operand was read as a register
    uint8_t offset; // in the instruction
} IsaSlot;

// Where control goes after an instruction.
typedef enum {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_CALL,       // CALL, CALF, RST and SOFTI: to `target`
    FLOW_CALL_TABLE, // CALT: `target` is the table entry
    FLOW_RETURN,
    FLOW_RETURN_SKIP, // RETS
    FLOW_RETURN_INTERRUPT,
    FLOW_COMPUTED_JUMP,
    FLOW_COMPUTED_CALL,
    FLOW_REPEAT, // BLOCK
    FLOW_HALT    // HLT and STOP
} Flow;

// The overlay rule: of consecutive instructions of one group, only the first takes effect. The
// groups are named after their flags in PSW: L1 is for MVI A, and L0 for MVI L and LXI H.
typedef enum { OVERLAY_NONE, OVERLAY_L0, OVERLAY_L1 } Overlay;

// What an instruction does to the flow of control and to the stack.
typedef struct {
    Flow flow;
    Overlay overlay;
    bool conditional;    // the 8085's jump, call or return may not be taken
    bool may_skip;       // it can skip the next instruction
    bool is_interrupt;   // SOFTI is a call that pushes what an interrupt does
    bool is_unskippable; // SOFTI runs in spite of a skip, which it saves with PSW and so passes on
    int8_t pushed;  // bytes that PUSH (2), POP (-2), DCX SP (1) or INX SP (-1) add to the stack
    bool writes_sp; // any other change to SP, calls and returns aside
} IsaEffect;

typedef struct {
    uint8_t bytes[ISA_MAX_SIZE]; // with every field 0
    uint8_t size;
    IsaSlot slots[ISA_MAX_OPERANDS]; // one for each operand as written
    IsaEffect effect;
} IsaEncoding;

// Finds the form that takes these operands, in any accepted spelling. A form that reads an operand
// as a register wins over one that reads it as a value, and a short form over a long one unless an
// operand has `keep_long`.
bool isa_encode(const Part *part, Mnemonic mnemonic, const IsaOperand *operands, size_t count,
                IsaEncoding *encoding);

// Whether the part has the mnemonic in any form.
bool isa_has(const Part *part, Mnemonic mnemonic);

// Whether code for the part can have a field of this number, which may be any number.
bool isa_has_field(const Part *part, unsigned field);

// Adds notes to the last message for an instruction that isa_encode refused: the parts that do
// have it with these operands, and the forms that this part takes, with their operand classes.
void isa_explain(const Part *part, Mnemonic mnemonic, const IsaOperand *operands, size_t count,
                 Diag *diag);

// Whether CHECK can read a register, pair, flag or special register of this name on the part.
bool isa_is_visible(const Part *part, Register name);

// ---- Decoding

typedef struct {
    Register name; // NEC's: pairs are B, D, H and V; REG_NONE for a plain value
    Step step;
    IsaSlot slot;
    int32_t value; // as field_get gives it
} IsaArgument;

// The data that an instruction reads from what may be ROM. Only the table of the 78C05 and 78C06
// says so, since no other part waits for it.
typedef enum {
    READ_NOTHING,
    READ_BYTE,   // at the address in its last operand
    READ_WORD,   // likewise
    READ_POINTER // a byte, at the address in a pair
} DataRead;

typedef struct {
    Mnemonic mnemonic;
    uint8_t size;
    uint8_t argument_count;
    IsaArgument arguments[ISA_MAX_OPERANDS];
    bool keep_long;         // the source needs '>' to give these bytes
    uint8_t states;         // with the 78C06's waits if the address is in its ROM
    uint8_t states_taken;   // of a conditional instruction; otherwise `states`
    uint8_t states_skipped; // 0 on the 8085; `states` if it is unskippable
    uint8_t reads;          // a DataRead
    uint16_t target;
    IsaEffect effect;
} IsaInstruction;

typedef struct IsaDecoder IsaDecoder;

const IsaDecoder *isa_decoder(Arena *arena, const Part *part);

// Decodes the ISA_MAX_SIZE bytes found at `address`. Returns false for an illegal opcode.
bool isa_decode(const IsaDecoder *decoder, const uint8_t *bytes, uint16_t address,
                IsaInstruction *instruction);

// What an instruction that is executed takes beyond its `states`, waiting for data from ROM. Where
// a pointer leads is not known, so there are two figures. The stack is taken to be in RAM.
typedef struct {
    uint8_t least;
    uint8_t most;
} IsaWaits;

IsaWaits isa_data_waits(const Part *part, const IsaInstruction *instruction);

// Appends one argument, or the whole instruction, as source with numbers for its values.
void isa_print_argument(Buffer *out, const IsaInstruction *instruction, size_t index);
void isa_print(Buffer *out, const IsaInstruction *instruction);

#endif
