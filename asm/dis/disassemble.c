// Runs the disassembler's stages.
#include "asm/dis/print.h"

Text disassemble(Arena *arena, const DisassemblyInput *input) {
    Program program = {
        .arena = arena,
        .input = input,
        .image = input->image,
        .decoder = isa_decoder(arena, input->part),
        .cells = ARENA_ARRAY(arena, Cell, ADDRESS_SPACE),
    };
    explore_program(&program);
    names_assign(&program);
    return print_program(&program);
}
