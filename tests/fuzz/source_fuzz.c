// Any text as source. What assembles is linked twice, at once and through an object file, and the
// two must agree.
#include "common/object/elf.h"
#include "tests/fuzz/fuzz.h"

void fuzz_one(Arena *arena, Text input) {
    Command *command = command_new(arena, "fuzz");
    Module *module = program_assemble(command, "78C14", input);
    fuzz_require((module != NULL) == (command->diag->errors == 0), "a module comes without errors");
    Buffer object = {.arena = arena};
    if (!module || !elf_write_object(module, &object, command->diag)) {
        return;
    }
    LinkSettings settings = {.gc_sections = input.length & 1, .pack = input.length & 2};
    LinkInput direct = {0};
    LinkInput stored = {0};
    VEC_PUSH(arena, &direct.assembled, module);
    VEC_PUSH(arena, &stored.files, (LinkFile){"test.o", buffer_text(&object)});
    LinkResult first;
    LinkResult second;
    bool linked = fuzz_link(command, &settings, direct, &first);
    fuzz_require(linked == fuzz_link(command_new(arena, "fuzz"), &settings, stored, &second) &&
                     (!linked || fuzz_same_image(first.image, second.image)),
                 "a module and its object file link alike");
}
