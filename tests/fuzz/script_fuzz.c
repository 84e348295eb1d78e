// Any text as the link script of a small program.
#include "tests/fuzz/fuzz.h"

static const char PROGRAM[] = "\tVECTOR RESET,main\n"
                              "\tCSEG\n"
                              "main:\tGCALL copied\n"
                              "\tLXI H,LOADOF(loader)\n"
                              "\tJ main\n"
                              "loader\tCSEG\n"
                              "copied:\tRET\n"
                              "tables\tCSEG ALIGN 16\n"
                              "\tDW STACK_TOP,count\n"
                              "font1\tCSEG INPAGE\n"
                              "\tDS 200,1\n"
                              "vars\tDSEG WORK\n"
                              "count:\tDS 2\n";

void fuzz_one(Arena *arena, Text input) {
    Command *command = command_new(arena, "fuzz");
    Module *module = program_assemble(command, "78C14", text_of(PROGRAM));
    fuzz_require(module, "the program assembles");
    LinkInput link = {.script = {"test.ld", input}};
    VEC_PUSH(arena, &link.assembled, module);
    LinkResult result;
    fuzz_link(command, &(LinkSettings){0}, link, &result);
}
