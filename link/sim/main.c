// sim7800: runs and tests what the linker wrote.
#include "link/sim/command.h"

int main(int argc, char **argv) {
    return command_main("sim7800", sim_command, argc, argv);
}
