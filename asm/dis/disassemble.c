// Runs the disassembler's stages.
#include "asm/dis/print.h"

Text disassemble(Arena *arena, const DisassemblyInput *input) {
    Survey survey = {
        .arena = arena,
        .input = input,
        .image = input->image,
        .decoder = isa_decoder(arena, input->part),
        .cells = ARENA_ARRAY(arena, Cell, ADDRESS_SPACE),
    };
    explore_image(&survey);
    naming_assign(&survey);
    return print_source(&survey);
}
