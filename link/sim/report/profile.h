// --profile: where the states went, by instruction, routine and call, in all runs together.
#ifndef LINK_SIM_REPORT_PROFILE_H
#define LINK_SIM_REPORT_PROFILE_H

#include "common/interp/chip.h"
#include "link/sim/run/program.h"

typedef struct Profile Profile;

Profile *profile_new(Program *program);

// Starts a run; `test` may be NULL.
void profile_start(Profile *profile, const Chip *chip, const FirmwareTest *test);
void profile_step(Profile *profile, const Chip *chip, const ChipStep *step);
void profile_end(Profile *profile);

void profile_write(const Profile *profile, const char *image, Buffer *out);

#endif
