// A file is taken to be binary if it starts with many bytes that no editor writes.
#include "asm/state/reader_stack.h"

enum { SAMPLE_SIZE = 512, MOST_ODD_BYTES = 8 };

// 0FFH is erased PROM. Of the control characters, text has those from tab to CR, and escape.
static bool is_odd(uint8_t c) {
    return c == 0xFF || (c < ' ' && (c < '\t' || c > '\r') && c != '\033');
}

bool reader_stack_in_binary_file(const ReaderStack *stack) {
    if (stack->frames.count == 0 || reader_stack_in_expansion(stack)) {
        return false;
    }
    Text file = reader_stack_top(stack)->file;
    size_t sample = file.length < SAMPLE_SIZE ? file.length : SAMPLE_SIZE;
    size_t odd = 0;
    for (size_t i = 0; i < sample; i++) {
        if (is_odd((uint8_t)file.chars[i])) {
            odd++;
        }
    }
    // In a very short file, a quarter of the bytes is enough.
    return odd > MOST_ODD_BYTES || odd * 4 > sample;
}
