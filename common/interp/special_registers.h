// An instruction's access to a special register: the peripherals are brought up to date, and then
// the model says what the register does.
#ifndef COMMON_INTERP_SPECIAL_REGISTERS_H
#define COMMON_INTERP_SPECIAL_REGISTERS_H

#include "common/interp/chip.h"

uint16_t special_read(Chip *chip, Register name);
void special_write(Chip *chip, Register name, uint16_t value);

#endif
