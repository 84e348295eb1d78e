// Instruction forms: the lines of each core's table, and what follows from one line. Only this
// folder and the generator of the manual's tables look at them; everything else uses isa.h.
#ifndef COMMON_ISA_FORMS_H
#define COMMON_ISA_FORMS_H

#include "common/isa/operands.h"

// Names for the IsaEffects that occur, which keep the lines of the tables short.
// clang-format off
typedef enum {
    EFFECT_PLAIN, EFFECT_SKIP, EFFECT_REPEAT, EFFECT_HALT,
    EFFECT_JUMP, EFFECT_JUMP_IF, EFFECT_COMPUTED_JUMP,
    EFFECT_CALL, EFFECT_CALL_IF, EFFECT_CALL_TABLE, EFFECT_COMPUTED_CALL, EFFECT_SOFTI, EFFECT_RSTV,
    EFFECT_RETURN, EFFECT_RETURN_IF, EFFECT_RETURN_SKIP, EFFECT_RETURN_INTERRUPT,
    EFFECT_PUSH, EFFECT_POP, EFFECT_SET_SP,
    // These depend on the first operand. EFFECT_LOAD is EFFECT_LOAD_PAIR with the overlay rule.
    EFFECT_LOAD, EFFECT_LOAD_PAIR, EFFECT_INCREMENT, EFFECT_DECREMENT,
    EFFECT_COUNT
} EffectId;
// clang-format on

typedef struct {
    uint8_t states;
    uint8_t taken; // 0 unless the instruction is conditional
} FormTiming;

typedef struct {
    uint16_t opcode; // with its prefix, if any, in the high byte
    uint8_t mnemonic;
    uint8_t operands[ISA_MAX_OPERANDS]; // ClassIds
    uint8_t effect;                     // an EffectId
    FormTiming timing;
    FormTiming variant; // if given, the timing on parts with the table's `variant` feature
    uint8_t needs;      // Features
    uint8_t reads;      // a DataRead
    bool is_alias;      // another spelling: encoded, never decoded
    bool is_long;       // with A as its first operand, an earlier form is preferred
} Form;

_Static_assert(MN_COUNT <= UINT8_MAX && REG_COUNT <= UINT8_MAX, "the tables hold these in bytes");

// What follows the states is an effect's name, then any further members.
#define FORM(name, first, second, code, count, ...)                                                \
    {                                                                                              \
        .mnemonic = MN_##name, .operands = {OP_##first, OP_##second}, .opcode = code,              \
        .timing.states = count, .effect = EFFECT_##__VA_ARGS__                                     \
    }
#define ALIAS .is_alias = true
#define LONG .is_long = true
#define READS(what) .reads = READ_##what

// How long a skipped instruction takes.
typedef enum {
    SKIPPING_NEVER,
    SKIPPING_IN_FULL, // as long as when it is executed
    SKIPPING_FETCHES  // as long as it takes to fetch
} Skipping;

#define FIELD_MASK(name) (UINT32_C(1) << FIELD_##name)
#define FIELDS_OF_7800_FAMILY                                                                      \
    (FIELD_MASK(WORK) | FIELD_MASK(JR) | FIELD_MASK(JRE) | FIELD_MASK(CALF) | FIELD_MASK(CALT))

// An operand that the data sheet lists for a mnemonic, but that has no opcode.
typedef struct {
    Mnemonic mnemonic;
    Register operands[ISA_MAX_OPERANDS]; // the name that is wrong in each position, or REG_NONE
    const char *note;
} OperandErratum;

typedef struct {
    const Form *forms;
    size_t count;
    Skipping skipping;
    Feature variant;
    uint32_t
        own_fields; // the FIELD_MASK of each field in its forms, beyond those that all cores have
    const OperandErratum *errata;
    size_t erratum_count;
} FormTable;

extern const FormTable forms_78c05, forms_7801, forms_7810, forms_8085;

const FormTable *form_table(const Part *part);

static inline bool form_on_part(const Form *form, const Part *part) {
    return (form->needs & ~part->features) == 0;
}

static inline size_t form_operand_count(const Form *form) {
    return (size_t)(form->operands[0] != OP_NONE) + (size_t)(form->operands[1] != OP_NONE);
}

static inline const OperandClass *form_operand(const Form *form, size_t index) {
    return &operand_classes[form->operands[index]];
}

// How many ways there are to fill an operand, leaving values aside.
static inline uint8_t form_choices(const Form *form, size_t index) {
    uint8_t count = form_operand(form, index)->member_count;
    return count > 0 ? count : 1;
}

static inline unsigned form_opcode_size(const Form *form) {
    return form->opcode > UINT8_MAX ? 2 : 1;
}

// A form with a member chosen from each class that has members; NULL for the others.
typedef struct {
    const Form *form;
    const ClassMember *members[ISA_MAX_OPERANDS];
} FormChoice;

// Whether the part has the form and each of the members.
bool form_choice_on_part(const FormChoice *choice, const Part *part);

void form_encode(const FormChoice *choice, IsaEncoding *encoding);

// The states on a part, without waits. `taken` is never 0.
FormTiming form_timing(const FormChoice *choice, const Part *part);

// The states that the instruction takes when it is skipped.
unsigned form_skipped_states(const Form *form, const Part *part, unsigned size, unsigned states);

// Appends the form as NEC writes it: "ADI sr2,byte".
void form_print(Buffer *out, const Form *form);

#endif
