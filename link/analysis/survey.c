// One sweep over the instructions of the source. From each that names an address which may be code,
// a few are run on an abstract state, to see whether they store there:
//
//     STA     count+1             LXI     H,jump+1
//                                 MOV     M,E
//
// A label ends such a run. So a loop that copies code to RAM does not count as rewriting it.
#include "link/analysis/survey.h"

#include "link/analysis/graph/moves.h"

enum { LONGEST_RUN = 6, LAST_VECTOR_BYTE = 0x7F };

// Boards put latches under their ROM, so a store there changes no code. A jump may be installed at
// a vector where the program has no bytes.
static bool may_be_code_in_ram(const CodeView *view, FarAddress address) {
    CodeMarks marks = code_view_marks(view, address);
    return !(marks & CODE_ROM) && ((marks & CODE_PRESENT) || address <= LAST_VECTOR_BYTE);
}

static void mark_written(CodeView *view, FarAddress from, int64_t written) {
    FarAddress address = code_view_next(view, from, (uint32_t)written);
    if (written != NO_ACCESS && may_be_code_in_ram(view, address)) {
        view->marks[code_view_index(view, address)] |= CODE_WRITTEN;
    }
}

static bool names_such_address(const CodeView *view, FarAddress address,
                               const IsaInstruction *instruction) {
    if (instruction->effect.flow != FLOW_NEXT || instruction->size <= RETURN_ADDRESS_BYTES) {
        return false;
    }
    const IsaArgument *operand = &instruction->arguments[instruction->mnemonic == MN_LXI];
    return operand->name == REG_NONE &&
           may_be_code_in_ram(view, code_view_next(view, address, (uint32_t)operand->value));
}

static void run_from(CodeView *view, ByteSets *sets, FarAddress address) {
    SideEffects unused = {0};
    MoveContext context = {view, sets, {0}, &unused};
    Moves moves;
    machine_start(&moves.items[0].machine, part_core(view->part));
    IsaInstruction instruction;
    for (unsigned i = 0; i < LONGEST_RUN && code_view_decode(view, address, &instruction) &&
                         instruction.effect.flow == FLOW_NEXT;
         i++) {
        Machine machine = moves.items[0].machine;
        moves_make(&context, (ProgramPoint){.address = address}, &instruction, &machine, &moves);
        mark_written(view, address, moves.accesses.first_write);
        mark_written(view, address, moves.accesses.last_write);
        address = moves.items[0].to.address;
        if ((code_view_marks(view, address) & (CODE_INSTRUCTION | CODE_LABEL)) !=
            CODE_INSTRUCTION) {
            break;
        }
    }
}

// POP V and EXA only bring back a value that V has had.
static void note_work_page(CodeView *view, const IsaInstruction *instruction) {
    if (instruction->argument_count < 2 || instruction->arguments[0].name != REG_V) {
        return;
    }
    if (instruction->mnemonic == MN_MVI) {
        bits_add(&view->work_pages, (uint8_t)instruction->arguments[1].value);
    } else {
        view->work_pages = ALL_BYTES;
    }
}

void survey_complete_view(Arena *arena, CodeView *view) {
    ByteSets sets = byte_sets_start(arena);
    uint32_t count = banks_index_count(&view->windows);
    for (uint32_t index = 0; index < count; index++) {
        view->byte_count += view->marks[index] & CODE_PRESENT;
        if (view->marks[index] & CODE_GIVEN) {
            view->work_pages = ALL_BYTES;
        }
        if (!(view->marks[index] & CODE_INSTRUCTION)) {
            continue;
        }
        FarAddress address = banks_address(&view->windows, index);
        IsaInstruction instruction;
        if (code_view_decode(view, address, &instruction)) {
            note_work_page(view, &instruction);
            if (!(view->marks[index] & CODE_TEST) &&
                names_such_address(view, address, &instruction)) {
                run_from(view, &sets, address);
            }
        }
    }
}
