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

uint16_t isa_register_limit(Register name) {
    bool is_flag = name == REG_CY || name == REG_HC || name == REG_Z || name >= REG_NMI;
    bool is_pair = name >= REG_VA && name <= REG_SP;
    bool is_counter = name == REG_ETM0 || name == REG_ETM1 || name == REG_ECNT || name == REG_ECPT;
    if (is_flag) {
        return 1;
    }
    return is_pair || is_counter ? UINT16_MAX : UINT8_MAX;
}
