// The chip's memory: 64K of bytes, and a set of marks for each page of 256. A write to a page that
// has no mark is a plain store. A mark sends it the slow way, through the checks for ROM, for
// translated code, and for what the next reset must restore.
#ifndef COMMON_INTERP_MEMORY_H
#define COMMON_INTERP_MEMORY_H

#include "common/interp/chip_state.h"

enum {
    PAGE_CLEAN = 1,      // as in the image
    PAGE_CODE = 2,       // an Op was made from its bytes
    PAGE_ROM = 4,        // in whole or in part
    PAGE_RAM_OFF = 8,    // on-chip RAM whose use would get a notice
    PAGE_BREAKPOINT = 16 // the next reset has a breakpoint to drop here
};

static inline uint8_t *memory_marks(Chip *chip, uint16_t address) {
    return &chip->page_marks[address / MEMORY_PAGE_SIZE];
}

// Copies the image, and marks the ROM.
void memory_init(Chip *chip);

// Restores the pages that were written, and drops the breakpoints.
void memory_reset(Chip *chip);

// Follows RAE. On-chip RAM keeps answering while it is off: its first use then only gets a notice.
void memory_switch_ram(Chip *chip, bool on);

// Gives that notice if it is due for this address.
void memory_check_ram_on(Chip *chip, uint16_t address);

// The slow ways of memory_read and memory_write. A read may be due that notice, and on the 78C06 it
// may have to wait for the ROM.
RARELY_CALLED void memory_read_watched(Chip *chip, uint16_t address);
void memory_write_marked(Chip *chip, uint16_t address, uint8_t value);

// ---- The accesses of instructions. An address wraps at 64K, and a value is cut to its width.

static inline uint8_t memory_read(Chip *chip, unsigned address) {
    address &= ADDRESS_MAX;
    if (address >= chip->watched_from) {
        memory_read_watched(chip, (uint16_t)address);
    }
    return chip->memory[address];
}

static inline void memory_write(Chip *chip, unsigned address, unsigned value) {
    address &= ADDRESS_MAX;
    if (*memory_marks(chip, (uint16_t)address) != 0) {
        memory_write_marked(chip, (uint16_t)address, (uint8_t)value);
    } else {
        chip->memory[address] = (uint8_t)value;
        chip->is_gap[address] = false;
    }
}

static inline uint16_t memory_read_word(Chip *chip, unsigned address) {
    uint8_t low = memory_read(chip, address);
    return (uint16_t)(low | memory_read(chip, address + 1) << 8);
}

static inline void memory_write_word(Chip *chip, unsigned address, unsigned value) {
    memory_write(chip, address, value);
    memory_write(chip, address + 1, value >> 8);
}

// ((SP) - 1) <- the high byte, ((SP) - 2) <- the low byte, (SP) <- (SP) - 2.
static inline void memory_push(Chip *chip, unsigned word) {
    unsigned top = pair_get(chip, R_SP) - 2U;
    pair_set(chip, R_SP, top);
    memory_write(chip, top + 1, word >> 8);
    memory_write(chip, top, word);
}

// The low byte <- ((SP)), the high byte <- ((SP) + 1), (SP) <- (SP) + 2.
static inline uint16_t memory_pop(Chip *chip) {
    unsigned top = pair_get(chip, R_SP);
    pair_set(chip, R_SP, top + 2);
    return memory_read_word(chip, top);
}

#endif
