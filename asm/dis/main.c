#include "asm/dis/command.h"

int main(int argc, char **argv) {
    return command_main("dis7800", dis_command, argc, argv);
}
