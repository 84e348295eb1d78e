// Any text as sim7800's pin file, on each core. The image is all NOPs.
#include "link/sim/command.h"
#include "tests/fuzz/fuzz.h"

void fuzz_one(Arena *arena, Text input) {
    static const char *const parts[] = {"78C06", "7801", "78C10", "8085"};
    fuzz_file("a.bin", TEXT("\0"));
    fuzz_file("a.pins", input);
    fuzz_command(arena, sim_command,
                 "--cpu %s --input a.pins --max-states 6000 --vcd /dev/null a.bin",
                 parts[input.length % COUNT_OF(parts)]);
}
