// Any text as dis7800's symbol file. Whatever it calls things, the bytes must come back.
#include "asm/dis/command.h"
#include "tests/fuzz/fuzz.h"

static const char PROGRAM[] = "\tLXI H,text\n"
                              "loop:\tLDAX H+\n"
                              "\tNEI A,0\n"
                              "\tJR loop\n"
                              "\tCALL pick\n"
                              "\tSTAW 10H\n"
                              "\tMOV 2000H,A\n"
                              "\tJRE loop\n"
                              "pick:\tTABLE\n"
                              "\tJB\n"
                              "\tDW loop,pick\n"
                              "text:\tDB \"some text\",0,40 DUP (0FFH)\n";

void fuzz_one(Arena *arena, Text input) {
    Text source = text_of(PROGRAM);
    LinkSettings settings = {.cpu = "78C10"};
    const Image *image = program_build(command_new(arena, "fuzz"), &settings, &source, 1).image;
    fuzz_require(image, "the program builds");
    fuzz_file("a.bin", (Text){(const char *)image->bytes, image_extent(image).end});
    fuzz_file("a.sym", input);
    const Command *command = fuzz_command(arena, dis_command, "--cpu 78C10 --symbols a.sym a.bin");
    if (command->diag->errors == 0) {
        fuzz_require_round_trip(command, image);
    }
}
