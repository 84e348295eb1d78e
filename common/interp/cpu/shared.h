// The two instruction sets, and the instructions that they have in common.
#ifndef COMMON_INTERP_CPU_SHARED_H
#define COMMON_INTERP_CPU_SHARED_H

#include "common/interp/memory.h"
#include "common/interp/step.h"

// The place in the register file of a single register or a pair, or R_COUNT for any other name.
// As pairs, B, D, H and V stand for BC, DE, HL and VA.
uint8_t cpu_register(Register name);
uint8_t cpu_pair(Register name);

// The bit of CY, HC or Z, which is the same on every core; 0 for any other name.
static inline uint8_t cpu_flag(Register name) {
    return name == REG_CY ? PSW_CY : name == REG_HC ? PSW_HC : name == REG_Z ? PSW_Z : 0;
}

static inline void cpu_call_to(Chip *chip, const Op *op, uint16_t target) {
    chip->pc = target;
    memory_push(chip, op->next);
}

// What the operands mean stands beside each handler.
Handler cpu_nothing;
Handler cpu_move;           // x = y
Handler cpu_move_value;     // x = value
Handler cpu_load;           // x = (value)
Handler cpu_store;          // (value) = x
Handler cpu_load_indirect;  // x = (pair y)
Handler cpu_store_indirect; // (pair y) = x
Handler cpu_store_value;    // (pair y) = value
Handler cpu_move_pair;      // pair x = pair y
Handler cpu_set_pair;       // pair x = value
Handler cpu_load_pair;      // pair x = (value)
Handler cpu_store_pair;     // (value) = pair x
Handler cpu_push;           // pair x
Handler cpu_pop;            // pair x
Handler cpu_jump;           // to value
Handler cpu_jump_to_pair;   // x
Handler cpu_call;           // value
Handler cpu_return;
Handler cpu_enable_interrupts;
Handler cpu_disable_interrupts;
Handler cpu_halt;
Handler cpu_input;  // A = port value
Handler cpu_output; // port value = A

// ---- The 7800 family

void cpu7800_translate(const Chip *chip, const IsaInstruction *instruction, Op *op);
void cpu7800_enter(Chip *chip, uint16_t vector);

// Translates arithmetic, logic, comparisons and shifts; returns false for any other instruction.
bool alu7800_translate(const IsaInstruction *instruction, Op *op);

static inline unsigned cpu7800_work_address(const Chip *chip, const Op *op) {
    return (unsigned)chip->r[R_V] << 8 | (op->value & 0xFFU);
}

static inline void cpu7800_skip_if(Chip *chip, bool condition) {
    chip->psw |= condition ? PSW_SK : 0;
}

// Sets y to the argument's pair, and value to its displacement or to the step that follows.
void cpu7800_translate_pointer(const IsaArgument *argument, Op *op);

// The address in pair y, which then moves on by value.
static inline unsigned cpu7800_step_pointer(Chip *chip, const Op *op) {
    unsigned address = pair_get(chip, op->y);
    pair_set(chip, op->y, address + op->value);
    return address;
}

// ---- The 8080 and 8085

enum {
    F85_CY = 0x01,
    F85_V = 0x02,
    F85_P = 0x04,
    F85_AC = 0x10,
    F85_K = 0x20,
    F85_Z = 0x40,
    F85_S = 0x80,
    F85_ALL = 0xF7
};

void cpu8085_translate(const Chip *chip, const IsaInstruction *instruction, Op *op);
void cpu8085_enter(Chip *chip, uint16_t vector);

// Translates the instructions that change flags; returns false for any other.
bool alu8085_translate(const Chip *chip, const IsaInstruction *instruction, Op *op);

// The flag byte as PUSH PSW stores it.
uint8_t cpu8085_flag_byte(const Chip *chip);

// Whether a conditional jump, call or return will be taken.
static inline bool cpu8085_condition_holds(const Chip *chip, const Op *op) {
    return (chip->flags_8085 & op->x) == op->y;
}

// Decodes an opcode that the part's manual leaves out, as its silicon does. May change `bytes`.
bool cpu8085_decode_undocumented(const Chip *chip, uint8_t *bytes, IsaInstruction *instruction);

#endif
