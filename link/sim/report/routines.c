// A pass over the instructions of the source notes where each leads. A label that none leads to is
// a routine too: one that is unused, or reached through a table.
#include "link/sim/report/routines.h"

#include "common/flow/code_bytes.h"
#include "common/flow/intent.h"
#include "common/flow/successors.h"

static uint16_t word_at(const AddressFacts *facts, uint16_t address) {
    return (uint16_t)(facts[address].byte | facts[(address + 1) & ADDRESS_MAX].byte << 8);
}

// A jump at a vector is a routine, and so is the handler that it leads to.
static void mark_vectors(Program *program, bool *starts) {
    const CoreFacts *core = part_core(program->part);
    for (size_t i = 0; i < core->vector_count; i++) {
        uint16_t address = core->vectors[i].address;
        const AddressFacts *here = &program_facts(program)[address];
        IsaInstruction jump;
        // Code that merely runs across an unused vector starts nothing there.
        bool is_own_jump = here->file == NULL || here->starts_code;
        if (is_own_jump && program_decode(program, address, &jump) && flow_is_plain_jump(&jump)) {
            starts[address] = starts[jump.target] = true;
        }
    }
}

static bool has_label(const AddressFacts *facts, uint32_t address) {
    return facts[address].label != NULL && facts[address].label->value == address;
}

// A call leads to a routine, and a jump mostly stays within one.
static void follow(const AddressFacts *facts, Successors successors, bool *starts,
                   bool *is_reached) {
    for (size_t i = 0; i < successors.count; i++) {
        Successor successor = successors.items[i];
        if (successor.kind == SUCCESSOR_CALL) {
            starts[successor.address] = true;
        } else if (successor.kind == SUCCESSOR_CALL_TABLE) {
            starts[word_at(facts, successor.address)] = true;
        } else if (successor.kind == SUCCESSOR_JUMP) {
            is_reached[successor.address] = true;
        }
    }
}

const bool *routines_find(Program *program) {
    const AddressFacts *facts = program_facts(program);
    bool *starts = ARENA_ARRAY(program->arena, bool, ADDRESS_SPACE);
    bool *is_reached = ARENA_ARRAY(program->arena, bool, ADDRESS_SPACE);
    IsaInstruction before = {0};
    mark_vectors(program, starts);
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        IsaInstruction instruction;
        if (facts[address].starts_code &&
            program_decode(program, (uint16_t)address, &instruction)) {
            follow(facts, flow_successors(&instruction, (uint16_t)address, false), starts,
                   is_reached);
            if (flow_passes(&before, &instruction)) {
                is_reached[(address + instruction.size) & ADDRESS_MAX] = true;
            }
            before = instruction;
        }
    }
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        if (program_marks_routine(program, (uint16_t)address) ||
            (has_label(facts, address) && !is_reached[address])) {
            starts[address] = true;
        }
    }
    return starts;
}
