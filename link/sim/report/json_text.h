// Users' text as a JSON string.
#ifndef LINK_SIM_REPORT_JSON_TEXT_H
#define LINK_SIM_REPORT_JSON_TEXT_H

#include "common/base/text.h"

// Appends it with its quotes. A byte that is not UTF-8 becomes the four characters \xHH.
void json_write_text(Text text, Buffer *out);

#endif
