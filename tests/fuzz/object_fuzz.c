// Any bytes as an object or a library, through a whole link. A library's first member is given as
// an object too, so that something pulls in the others.
#include "common/object/elf.h"
#include "tests/fuzz/fuzz.h"

void fuzz_one(Arena *arena, Text input) {
    Command *command = command_new(arena, "fuzz");
    LinkInput link = {0};
    ArchiveMembers members = {0};
    if (!archive_is(input)) {
        fuzz_seal(input);
    } else if (archive_read(arena, input, "test.a", command->diag, &members) && members.count > 0) {
        for (uint32_t i = 0; i < members.count; i++) {
            fuzz_seal(members.items[i].contents);
        }
        VEC_PUSH(arena, &link.files, (LinkFile){"first.o", members.items[0].contents});
    }
    VEC_PUSH(arena, &link.files, (LinkFile){"test.o", input});
    for (int optimised = 0; optimised <= 1; optimised++) {
        LinkSettings settings = {.gc_sections = optimised, .pack = optimised};
        LinkResult result;
        fuzz_link(command_new(arena, "fuzz"), &settings, link, &result);
    }
}
