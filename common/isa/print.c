// A decoded instruction as source, for traces and for the disassembler.
#include "common/isa/operands.h"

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
