// as7800.
#ifndef ASM_COMMAND_H
#define ASM_COMMAND_H

#include "common/base/command.h"

Status as_command(Command *command);

#endif
