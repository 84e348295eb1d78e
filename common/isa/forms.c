// What follows from a form and a choice of operands: bytes, fields, effect and states. The encoder
// and the decoder both come here, so they cannot disagree.
#include "common/isa/forms.h"

enum { OPCODE_FETCH_STATES = 4, OPERAND_FETCH_STATES = 3 };

static const IsaEffect effects[EFFECT_COUNT] = {
    [EFFECT_SKIP] = {.may_skip = true},
    [EFFECT_REPEAT] = {.flow = FLOW_REPEAT},
    [EFFECT_HALT] = {.flow = FLOW_HALT},
    [EFFECT_JUMP] = {.flow = FLOW_JUMP},
    [EFFECT_JUMP_IF] = {.flow = FLOW_JUMP, .conditional = true},
    [EFFECT_COMPUTED_JUMP] = {.flow = FLOW_COMPUTED_JUMP},
    [EFFECT_CALL] = {.flow = FLOW_CALL},
    [EFFECT_CALL_IF] = {.flow = FLOW_CALL, .conditional = true},
    [EFFECT_CALL_TABLE] = {.flow = FLOW_CALL_TABLE},
    [EFFECT_COMPUTED_CALL] = {.flow = FLOW_COMPUTED_CALL},
    [EFFECT_SOFTI] = {.flow = FLOW_CALL, .is_interrupt = true, .is_unskippable = true},
    [EFFECT_RSTV] = {.flow = FLOW_CALL, .conditional = true},
    [EFFECT_RETURN] = {.flow = FLOW_RETURN},
    [EFFECT_RETURN_IF] = {.flow = FLOW_RETURN, .conditional = true},
    [EFFECT_RETURN_SKIP] = {.flow = FLOW_RETURN_SKIP},
    [EFFECT_RETURN_INTERRUPT] = {.flow = FLOW_RETURN_INTERRUPT},
    [EFFECT_PUSH] = {.pushed = 2},
    [EFFECT_POP] = {.pushed = -2},
    [EFFECT_SET_SP] = {.writes_sp = true},
};

const FormTable *form_table(const Part *part) {
    static const FormTable *const tables[CORE_COUNT] = {
        [CORE_78C05] = &forms_78c05,
        [CORE_7801] = &forms_7801,
        [CORE_7810] = &forms_7810,
        [CORE_8085] = &forms_8085,
    };
    return tables[part->core];
}

bool form_choice_on_part(const FormChoice *choice, const Part *part) {
    for (size_t i = 0; i < ISA_MAX_OPERANDS; i++) {
        if (choice->members[i] && !operand_on_part(choice->members[i], part)) {
            return false;
        }
    }
    return form_on_part(choice->form, part);
}

// MVI A is one group; MVI L and LXI H are the other.
static Overlay overlay_of(Mnemonic mnemonic, Register target) {
    if (target == REG_A) {
        return OVERLAY_L1;
    }
    Register in_group = mnemonic == MN_LXI ? REG_H : REG_L;
    return target == in_group ? OVERLAY_L0 : OVERLAY_NONE;
}

static IsaEffect effect_of(const FormChoice *choice) {
    Register target = choice->members[0] ? choice->members[0]->name : REG_NONE;
    bool on_sp = target == REG_SP;
    switch (choice->form->effect) {
    case EFFECT_LOAD:
        return (IsaEffect){.writes_sp = on_sp,
                           .overlay = overlay_of(choice->form->mnemonic, target)};
    case EFFECT_LOAD_PAIR:
        return (IsaEffect){.writes_sp = on_sp};
    case EFFECT_INCREMENT:
        return (IsaEffect){.pushed = on_sp ? -1 : 0};
    case EFFECT_DECREMENT:
        return (IsaEffect){.pushed = on_sp ? 1 : 0};
    default:
        return effects[choice->form->effect];
    }
}

// Gives a field its place: in the opcode, or after what is there so far.
static IsaSlot add_field(IsaEncoding *encoding, Field field) {
    IsaSlot slot = {field, field_in_opcode(field) ? 0 : encoding->size};
    encoding->size = (uint8_t)(slot.offset + field_size(field));
    return slot;
}

void form_encode(const FormChoice *choice, IsaEncoding *encoding) {
    const Form *form = choice->form;
    unsigned opcode = form->opcode;
    unsigned opcode_size = form_opcode_size(form);
    *encoding = (IsaEncoding){.size = (uint8_t)opcode_size, .effect = effect_of(choice)};
    for (size_t i = 0; i < form_operand_count(form); i++) {
        const OperandClass *operand = form_operand(form, i);
        const ClassMember *member = choice->members[i];
        if (!member) {
            encoding->slots[i] = add_field(encoding, operand->field);
            continue;
        }
        opcode += (unsigned)member->code << operand->shift;
        if (member->step == STEP_PLUS_BYTE) {
            encoding->slots[i] = add_field(encoding, FIELD_DISPLACEMENT);
        }
    }
    encoding->bytes[0] = (uint8_t)(opcode >> 8);
    encoding->bytes[opcode_size - 1] = (uint8_t)opcode;
}

FormTiming form_timing(const FormChoice *choice, const Part *part) {
    const Form *form = choice->form;
    bool varies = form->variant.states != 0 && (part->features & form_table(part)->variant);
    FormTiming timing = varies ? form->variant : form->timing;
    if (choice->members[0]) {
        timing.states += choice->members[0]->more_states;
    }
    if (timing.taken == 0) {
        timing.taken = timing.states;
    }
    return timing;
}

unsigned form_skipped_states(const Form *form, const Part *part, unsigned size, unsigned states) {
    Skipping skipping = form_table(part)->skipping;
    if (skipping == SKIPPING_NEVER) {
        return 0;
    }
    if (skipping == SKIPPING_IN_FULL || effects[form->effect].is_unskippable) {
        return states;
    }
    unsigned opcode_size = form_opcode_size(form);
    return opcode_size * OPCODE_FETCH_STATES + (size - opcode_size) * OPERAND_FETCH_STATES;
}

void form_print(Buffer *out, const Form *form) {
    buffer_string(out, isa_mnemonic_name(form->mnemonic));
    for (size_t i = 0; i < form_operand_count(form); i++) {
        buffer_char(out, i == 0 ? ' ' : ',');
        buffer_string(out, form_operand(form, i)->name);
    }
}
