// ld7800: the linker.
#include "link/link.h"

int main(int argc, char **argv) {
    return command_main("ld7800", link_command, argc, argv);
}
