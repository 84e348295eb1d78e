// console.h on POSIX systems. The variables here are the signal handler's.
#define _XOPEN_SOURCE 700 // NOLINT(bugprone-reserved-identifier)

#include "common/base/console.h"

#include <poll.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

enum { NO_TERMINAL = -1, FATAL_INTERRUPTS = 3 };

static volatile sig_atomic_t interrupts;
static volatile sig_atomic_t terminal = NO_TERMINAL;
static struct termios terminal_modes;

static void handle_with(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void console_restore(void) {
    if (terminal != NO_TERMINAL) {
        (void)tcsetattr(terminal, TCSANOW, &terminal_modes);
        terminal = NO_TERMINAL;
    }
    handle_with(SIG_DFL);
}

static void count_interrupt(int number) {
    if (++interrupts >= FATAL_INTERRUPTS) {
        console_restore();
        raise(number);
    }
}

void console_catch_interrupt(void) {
    interrupts = 0;
    handle_with(count_interrupt);
}

bool console_interrupted(void) {
    return interrupts > 0;
}

bool console_take_keys(OsFile file) {
    if (tcgetattr(file, &terminal_modes) != 0) {
        return false;
    }
    struct termios modes = terminal_modes;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    modes.c_iflag &= ~(tcflag_t)(ICRNL | IXON);
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    // These keys would leave the terminal in this mode, so they go to the program instead.
    modes.c_cc[VSUSP] = _POSIX_VDISABLE;
    modes.c_cc[VQUIT] = _POSIX_VDISABLE;
    terminal = file;
    return tcsetattr(file, TCSANOW, &modes) == 0;
}

bool console_wait(OsFile file, unsigned milliseconds) {
    struct pollfd wanted = {.fd = file, .events = POLLIN};
    return poll(&wanted, 1, (int)milliseconds) > 0;
}
