// The lists of warning.h, as tables.
#include "common/base/messages/warning.h"

#include <assert.h>

#define WARNING_NAME(id, name) name,
#define WARNING_IS_LISTED(id, name) [WARNING_##id] = true,

const char *warning_name(Warning warning) {
    static const char *const names[WARNING_COUNT] = {DIAG_WARNINGS(WARNING_NAME)};
    assert(warning < WARNING_COUNT);
    return names[warning];
}

bool warning_is_later(Warning warning) {
    static const bool is_later[WARNING_COUNT] = {DIAG_LATER_WARNINGS(WARNING_IS_LISTED)};
    assert(warning < WARNING_COUNT);
    return is_later[warning];
}
