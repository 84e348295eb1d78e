// Fills and empties the entries of the cache. The CPU chooses an Op's handler and its registers;
// all that does not depend on the instruction set is filled in here.
#include "common/interp/op_cache.h"

#include <assert.h>

#include "common/interp/memory.h"

Decoded op_cache_decode(Chip *chip, IsaInstruction *instruction) {
    const CpuFamily *cpu = chip->model->cpu;
    uint8_t bytes[ISA_MAX_SIZE];
    for (unsigned i = 0; i < ISA_MAX_SIZE; i++) {
        bytes[i] = memory_cell(chip, (uint16_t)(chip->pc + i)).value;
    }
    memory_check_use(chip, chip->pc);
    *instruction = (IsaInstruction){0};
    if (isa_decode(chip->decoder, bytes, chip->pc, instruction)) {
        return DECODED_DOCUMENTED;
    }
    if (cpu->decode_undocumented && cpu->decode_undocumented(chip, bytes, instruction)) {
        return DECODED_UNDOCUMENTED;
    }
    return DECODED_ILLEGAL;
}

static void take_values(const IsaInstruction *instruction, Op *op) {
    op->word = instruction->target;
    for (size_t i = 0; i < instruction->argument_count; i++) {
        const IsaArgument *argument = &instruction->arguments[i];
        switch (argument->slot.field) {
        case FIELD_BYTE:
        case FIELD_DISPLACEMENT:
        case FIELD_PORT:
            op->byte = (uint8_t)argument->value;
            break;
        case FIELD_WORD:
            op->word = (uint16_t)argument->value;
            break;
        case FIELD_WORK:
            op->wa = (uint8_t)argument->value;
            break;
        default:
            break;
        }
    }
}

Op op_cache_translate(Chip *chip, const IsaInstruction *instruction) {
    Op op = {0};
    chip->model->cpu->translate(chip, instruction, &op);
    assert(op.run != NULL); // whatever the decoder accepts has a handler
    take_values(instruction, &op);
    op.address = chip->pc;
    op.next = (uint16_t)(chip->pc + instruction->size);
    op.following = &chip->ops[op.next];
    op.states = instruction->states;
    // A write would look for the Op at its own address, and not in a mirror.
    uint16_t last = (uint16_t)(op.next - 1);
    bool is_mirrored =
        memory_home(chip, op.address) != op.address || memory_home(chip, last) != last;
    bool is_watched = chip->setup.wants_step && chip->setup.wants_step[op.address];
    if (chip->breakpoints[op.address] == BREAKPOINT_NONE && !is_mirrored && !is_watched) {
        windows_note_op(chip, op.address, op.address);
        windows_note_op(chip, op.address, last);
        chip->ops[op.address] = op;
        *memory_marks(chip, op.address) |= PAGE_CODE;
        *memory_marks(chip, last) |= PAGE_CODE;
    }
    return op;
}

// It spares the instruction that ends just before the address: 8080 programs often keep a variable
// right behind a loop.
void op_cache_invalidate(Chip *chip, uint16_t address) {
    for (unsigned back = 0; back < ISA_MAX_SIZE; back++) {
        uint16_t start = (uint16_t)(address - back);
        Op *op = &chip->ops[start];
        if (op->run && (uint16_t)(op->next - start) > back) {
            op->run = NULL;
        }
    }
}
