// A pass over the instructions of the source notes where each leads. A label that none leads to is
// a routine too: one that is unused, or reached through a table.
#include "link/sim/report/routines.h"

#include "common/flow/intent.h"

static uint16_t word_at(const Spot *spots, uint16_t address) {
    return (uint16_t)(spots[address].byte | spots[(address + 1) & ADDRESS_MAX].byte << 8);
}

static void mark_vectors(Program *program, bool *starts) {
    const CoreFacts *core = part_core(program->part);
    for (size_t i = 0; i < core->vector_count; i++) {
        uint16_t address = core->vectors[i].address;
        const Spot *spot = &program_spots(program)[address];
        IsaInstruction jump;
        // Code that merely runs across an unused vector starts nothing there.
        bool is_own_jump = spot->file == NULL || spot->starts_code;
        if (is_own_jump && program_decode(program, address, &jump) &&
            jump.effect.flow == FLOW_JUMP && !jump.effect.conditional) {
            starts[address] = starts[jump.target] = true;
        }
    }
}

static bool has_label(const Spot *spots, uint32_t address) {
    return spots[address].label != NULL && spots[address].label->value == address;
}

// A call leads to a routine, and a jump mostly stays within one.
static void follow(const Spot *spots, const IsaInstruction *instruction, bool *starts,
                   bool *is_reached) {
    if (instruction->effect.flow == FLOW_CALL) {
        starts[instruction->target] = true;
    } else if (instruction->effect.flow == FLOW_CALL_TABLE) {
        starts[word_at(spots, instruction->target)] = true;
    } else if (instruction->effect.flow == FLOW_JUMP) {
        is_reached[instruction->target] = true;
    }
}

const bool *routines_find(Program *program) {
    const Spot *spots = program_spots(program);
    bool *starts = ARENA_ARRAY(program->arena, bool, ADDRESS_SPACE);
    bool *is_reached = ARENA_ARRAY(program->arena, bool, ADDRESS_SPACE);
    IsaInstruction before = {0};
    mark_vectors(program, starts);
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        IsaInstruction instruction;
        if (spots[address].starts_code &&
            program_decode(program, (uint16_t)address, &instruction)) {
            follow(spots, &instruction, starts, is_reached);
            is_reached[(address + instruction.size) & ADDRESS_MAX] |=
                flow_passes(&before, &instruction);
            before = instruction;
        }
    }
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        starts[address] |= program_marks_routine(program, (uint16_t)address) ||
                           (has_label(spots, address) && !is_reached[address]);
    }
    return starts;
}
