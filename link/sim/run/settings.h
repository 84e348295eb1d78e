// sim7800: the interpreter with files round it.
//
// program.c loads the images and knows their symbols and lines. session.c owns the chip, joins it
// to its inputs and reports, and runs it in slices. command.c makes one plain run of a session, or
// has tester.c run the firmware's tests in it.
#ifndef LINK_SIM_RUN_SETTINGS_H
#define LINK_SIM_RUN_SETTINGS_H

#include "common/base/options.h"
#include "common/image/input.h"

// The most states that a limit or an input may name. It leaves room to count clock periods.
#define SIM_MAX_STATES INT64_C(1000000000000000000)

// What the command line says.
typedef struct {
    Strings images;
    const char *cpu;
    InputSettings reading;
    Ranges rom;
    const char *script;
    const char *start;
    Strings until;
    OptionalNumber max_states;
    const char *serial_in;
    bool handshake;
    OptionalNumber console;
    Strings inputs;
    const char *clock;
    uint32_t hertz; // `clock` as a number, or 0
    bool test;
    Strings filters;
    Ranges dumps;
    const char *json;
    const char *trace;
    const char *junit;
    const char *coverage;
    const char *profile;
    const char *vcd;
    bool vcd_wires;
} SimSettings;

Status sim_command(Command *command);

#endif
