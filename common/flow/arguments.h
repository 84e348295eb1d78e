// Inline arguments: some routines take their arguments from the bytes after the call, and return
// behind them. Whoever follows such a call must not read those bytes as code.
//
// This recognises the usual idioms and proves nothing. A size of 0 means only that none was found,
// and the size of a text is a guess from how its bytes look.
#ifndef COMMON_FLOW_ARGUMENTS_H
#define COMMON_FLOW_ARGUMENTS_H

#include "common/flow/code_bytes.h"

typedef struct {
    uint32_t size; // in bytes; they are not all sure to be present
    bool is_text;  // they run up to an end mark; otherwise every call has this many
} InlineArguments;

// What `routine` takes when it is called with this return address.
InlineArguments flow_inline_arguments(const CodeBytes *code, uint16_t routine,
                                      uint32_t return_address);

#endif
