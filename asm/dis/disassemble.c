// Runs the disassembler's stages.
#include "asm/dis/disassemble.h"

#include "asm/dis/explore.h"
#include "asm/dis/naming.h"
#include "asm/dis/print.h"

Text disassemble(Arena *arena, const DisassemblyInput *input) {
    const Image *image = input->image;
    CodeMap map = {
        .arena = arena,
        .input = input,
        .code = {isa_decoder(arena, input->part), image->bytes, image->written},
        .cells = ARENA_ARRAY(arena, Cell, ADDRESS_SPACE),
    };
    explore_image(&map);
    naming_assign(&map);
    return print_source(&map);
}
