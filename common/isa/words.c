// The spellings of mnemonics and operand names. They are arrays of characters, not pointers, so
// that the loader has nothing to relocate.
#include "common/isa/words.h"

#define SPELLING(name) #name,

enum { WORD_SIZE = 8 };

static const char mnemonic_names[MN_COUNT][WORD_SIZE] = {ISA_MNEMONICS(SPELLING)};
static const char register_names[REG_COUNT][WORD_SIZE] = {"", ISA_REGISTERS(SPELLING)};

const char *isa_mnemonic_name(Mnemonic mnemonic) {
    return mnemonic_names[mnemonic];
}

const char *isa_register_name(Register name) {
    return register_names[name];
}

Register isa_register_find(Text text) {
    for (Register name = REG_NONE + 1; name < REG_COUNT; name++) {
        if (text_equal_nocase(text, text_of(register_names[name]))) {
            return name;
        }
    }
    return REG_NONE;
}
