// dis7800 as a function, which tests and fuzzers can run in their own process.
#ifndef ASM_DIS_COMMAND_H
#define ASM_DIS_COMMAND_H

#include "common/base/command.h"

Status dis_command(Command *command);

#endif
