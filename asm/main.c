#include "asm/command.h"

int main(int argc, char **argv) {
    return command_main("as7800", as_command, argc, argv);
}
