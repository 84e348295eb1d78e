// What os_posix.c shares with console_posix.c, beyond os.h.
#ifndef COMMON_BASE_OS_OS_POSIX_H
#define COMMON_BASE_OS_OS_POSIX_H

#include "common/base/os/os.h"

typedef enum { OS_TO_READ, OS_TO_WRITE } OsDirection;

enum { OS_FOREVER = -1 };

// Waits until a read or a write would not block. Returns 0 if so, and otherwise ETIMEDOUT, EINTR,
// or EBADF for a file that is closed or cannot be waited for.
int os_wait(OsFile file, OsDirection direction, int64_t milliseconds);

#endif
