// From bytes to instructions, and instructions as text. A decoder is an index of the part's table
// by opcode: a page of 256 entries for the first byte, and one more for each prefix. An entry
// holds just the numbers of a form and its members, so a decoder is small and quickly made.
#include "common/isa/forms.h"

enum { PAGE_SIZE = 256, ROM_WAITS_PER_BYTE = 2, RESTART_SIZE = 8 };

typedef struct {
    uint16_t form; // counted from 1; 0 for an illegal opcode
    uint8_t members[ISA_MAX_OPERANDS];
} Entry;

struct IsaDecoder {
    const Part *part;
    const Form *forms;
    Entry first[PAGE_SIZE];
    Entry *second[PAGE_SIZE]; // by prefix; NULL for a byte that is none
};

static Choice choice_of(const IsaDecoder *decoder, Entry entry) {
    Choice choice = {.form = &decoder->forms[entry.form - 1]};
    for (size_t i = 0; i < ISA_MAX_OPERANDS; i++) {
        const Member *members = form_operand(choice.form, i)->members;
        choice.members[i] = members ? &members[entry.members[i]] : NULL;
    }
    return choice;
}

// How many opcodes a form covers because of its value. A port counts as a second opcode byte,
// since the ports above the last are other instructions.
static unsigned opcodes_covered(const Part *part, Field field) {
    switch (field) {
    case FIELD_JR:
        return 64;
    case FIELD_JRE:
        return 2;
    case FIELD_CALF:
    case FIELD_BIT:
    case FIELD_RESTART:
        return 8;
    case FIELD_CALT:
        return part_core(part)->calt_entries;
    case FIELD_PORT:
        return PORT_MAX + 1;
    default:
        return 1;
    }
}

static void enter(Arena *arena, IsaDecoder *decoder, Entry entry) {
    Choice choice = choice_of(decoder, entry);
    if (!form_choice_on_part(&choice, decoder->part)) {
        return;
    }
    IsaEncoding encoding;
    form_encode(&choice, &encoding);
    Field field = encoding.slots[0].field;
    Entry *place = &decoder->first[encoding.bytes[0]];
    if (form_opcode_size(choice.form) == 2 || field == FIELD_PORT) {
        Entry **page = &decoder->second[encoding.bytes[0]];
        if (!*page) {
            *page = ARENA_ARRAY(arena, Entry, PAGE_SIZE);
        }
        place = &(*page)[encoding.bytes[1]];
    }
    size_t stride = field == FIELD_RESTART ? RESTART_SIZE : 1;
    for (size_t i = opcodes_covered(decoder->part, field); i > 0; i--) {
        place[(i - 1) * stride] = entry;
    }
}

const IsaDecoder *isa_decoder(Arena *arena, const Part *part) {
    const FormTable *table = form_table(part);
    IsaDecoder *decoder = ARENA_NEW(arena, IsaDecoder);
    decoder->part = part;
    decoder->forms = table->forms;
    for (size_t i = 0; i < table->count; i++) {
        const Form *form = &table->forms[i];
        for (uint8_t first = 0; !form->is_alias && first < form_choices(form, 0); first++) {
            for (uint8_t second = 0; second < form_choices(form, 1); second++) {
                enter(arena, decoder, (Entry){(uint16_t)(i + 1), {first, second}});
            }
        }
    }
    return decoder;
}

static uint16_t target_of(const Form *form, const IsaInstruction *instruction) {
    const IsaArgument *first = &instruction->arguments[0];
    switch (form->effect) {
    case EFFECT_SOFTI:
        return SOFTI_VECTOR;
    case EFFECT_RSTV:
        return RSTV_VECTOR;
    case EFFECT_JUMP:
    case EFFECT_JUMP_IF:
    case EFFECT_CALL:
    case EFFECT_CALL_IF:
    case EFFECT_CALL_TABLE:
        return (uint16_t)(first->value * (first->slot.field == FIELD_RESTART ? RESTART_SIZE : 1));
    default:
        return 0;
    }
}

static void set_states(IsaInstruction *instruction, const Choice *choice, const Part *part,
                       uint16_t address) {
    bool waits = (part->features & FEATURE_ROM_WAITS) && range_holds(part->rom, address);
    unsigned extra = waits ? ROM_WAITS_PER_BYTE * (unsigned)instruction->size : 0;
    Timing timing = form_timing(choice, part);
    instruction->states = (uint8_t)(timing.states + extra);
    instruction->states_taken = (uint8_t)(timing.taken + extra);
    instruction->states_skipped =
        (uint8_t)form_skipped_states(choice->form, part, instruction->size, instruction->states);
}

bool isa_decode(const IsaDecoder *decoder, const uint8_t *bytes, uint16_t address,
                IsaInstruction *instruction) {
    const Entry *page = decoder->second[bytes[0]];
    Entry entry = page ? page[bytes[1]] : decoder->first[bytes[0]];
    if (entry.form == 0) {
        return false;
    }
    Choice choice = choice_of(decoder, entry);
    IsaEncoding encoding;
    form_encode(&choice, &encoding);
    instruction->mnemonic = choice.form->mnemonic;
    instruction->size = encoding.size;
    instruction->argument_count = (uint8_t)form_operand_count(choice.form);
    instruction->effect = encoding.effect;
    for (size_t i = 0; i < ISA_MAX_OPERANDS; i++) {
        const Member *member = choice.members[i];
        IsaSlot slot = encoding.slots[i];
        int64_t value = slot.field == FIELD_NONE
                            ? 0
                            : field_get(slot.field, bytes + slot.offset, address + slot.offset);
        instruction->arguments[i] =
            (IsaArgument){member ? member->name : REG_NONE, member ? member->step : STEP_NONE, slot,
                          (int32_t)value};
    }
    const IsaArgument *first = &instruction->arguments[0];
    instruction->keep_long = (choice.form->is_long && first->name == REG_A) ||
                             (first->step == STEP_PLUS_BYTE && first->value == 0);
    instruction->target = target_of(choice.form, instruction);
    set_states(instruction, &choice, decoder->part, address);
    return true;
}

static void print_value(Buffer *out, Field field, int32_t value) {
    if (field == FIELD_BIT || field == FIELD_RESTART) {
        buffer_char(out, (char)('0' + value));
        return;
    }
    bool is_address = field_size(field) == 2 || field == FIELD_JR;
    buffer_string(out, number_hex(value, is_address ? 4 : 2).chars);
}

void isa_print_argument(Buffer *out, const IsaInstruction *instruction, size_t index) {
    const IsaArgument *argument = &instruction->arguments[index];
    if (index == 0 && instruction->keep_long) {
        buffer_char(out, '>');
    }
    if (argument->name != REG_NONE) {
        operand_print(out, argument->name, argument->step);
    }
    if (argument->slot.field != FIELD_NONE) {
        print_value(out, argument->slot.field, argument->value);
    }
}

void isa_print(Buffer *out, const IsaInstruction *instruction) {
    buffer_string(out, isa_mnemonic_name(instruction->mnemonic));
    for (size_t i = 0; i < instruction->argument_count; i++) {
        buffer_char(out, i == 0 ? ' ' : ',');
        isa_print_argument(out, instruction, i);
    }
}
