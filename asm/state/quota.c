// The message for a quota that is passed.
#include "asm/state/quota.h"

#include "asm/state/assembler.h"
#include "asm/state/report.h"

#define QUOTA_WORDS(name, limit, what) #limit " " what,

void quota_report(Assembler *as, Quota quota) {
    static const char *const limits[] = {QUOTAS(QUOTA_WORDS)};
    report_fatal(as, span_of_line(as), "the source passes the limit of %s", limits[quota]);
}
