// A session: one chip joined to the program, its inputs and its reports. It may hold several runs,
// each from a reset.
//
//     session_open; then for each run: session_start, session_run ..., session_end; session_close
#ifndef LINK_SIM_RUN_SESSION_H
#define LINK_SIM_RUN_SESSION_H

#include "link/sim/report/reports.h"
#include "link/sim/run/serial_input.h"

typedef enum {
    STOP_BREAKPOINT,
    STOP_LIMIT,
    STOP_HALT,
    STOP_ILLEGAL,
    STOP_GAP,        // only a test stops there
    STOP_INTERRUPTED // by Ctrl-C, or because an input or output failed
} Stop;

typedef struct {
    Command *command;
    const SimSettings *settings;
    Program *program;
    Chip *chip;
    Clock clock;
    SerialInput serial;
    Buffer sent; // in a test, the serial output
    Stream *out; // the serial output, or the results of tests
    Stream *trace_stream;
    Stream *waveform_stream;
    Trace *trace; // each report is NULL unless it was asked for
    Waveform *waveform;
    Coverage *coverage;
    Profile *profile;
    ChipStep last_step; // kept only if session_open was asked to
    Stop stop;          // the latest
    unsigned runs;
    Outcomes outcomes;
} Session;

// Reads the other inputs and opens the outputs. Returns false after reporting errors.
bool session_open(Session *session, Command *command, const SimSettings *settings, Program *program,
                  bool keeps_last_step);

// Resets the chip for a plain run.
void session_start(Session *session, uint16_t start_address);

// Resets it for a test.
void session_start_test(Session *session, const Executable *executable, const Test *test);

// Runs until a breakpoint, or until the state count has reached `limit`.
Stop session_run(Session *session, uint64_t limit);

// Ends the run, and keeps its outcome with the states and the serial output filled in.
void session_end(Session *session, Outcome outcome);

// In a test, all that the program has sent, up to a length that no text can have.
Text session_sent(Session *session, Arena *arena);

// Closes the streams and adds the other reports to the command's outputs.
void session_close(Session *session);

// Reports the latest stop, for a run that should have ended otherwise. `goal` says how.
void session_explain_stop(Session *session, const char *goal, Diag *diag);

// Warns of what the chip has noticed.
void session_warn(Session *session, const ChipNotice *notice);

#endif
