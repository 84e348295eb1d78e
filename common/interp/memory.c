// The slow side of memory: writes to marked pages, and the reset that undoes only what was written.
#include "common/interp/memory.h"

#include <string.h>

#include "common/interp/notice.h"

enum { PAGE_SIZE = ADDRESS_SPACE / PAGE_COUNT };

static void mark_pages(Chip *chip, Range range, uint8_t mark, bool set) {
    for (uint32_t page = range.start / PAGE_SIZE; page * PAGE_SIZE < range.end; page++) {
        chip->pages[page] = (uint8_t)(set ? chip->pages[page] | mark : chip->pages[page] & ~mark);
    }
}

void memory_init(Chip *chip) {
    memcpy(chip->memory, chip->setup.image, ADDRESS_SPACE);
    if (chip->setup.is_gap != NULL) {
        memcpy(chip->is_gap, chip->setup.is_gap, sizeof chip->is_gap);
    }
    memset(chip->pages, PAGE_CLEAN, PAGE_COUNT);
    mark_pages(chip, chip->setup.part->rom, PAGE_ROM, true);
    for (uint32_t i = 0; i < chip->setup.rom.count; i++) {
        mark_pages(chip, chip->setup.rom.items[i], PAGE_ROM, true);
    }
}

// Stores a byte, and forgets the translated instructions that held the old one, but no others: 8080
// programs often keep a variable right behind a loop.
static void store(Chip *chip, uint16_t address, uint8_t value, bool is_gap) {
    bool changes = chip->memory[address] != value || chip->is_gap[address] != is_gap;
    if (chip->pages[address / PAGE_SIZE] & PAGE_CODE && changes) {
        for (unsigned back = 0; back < ISA_MAX_SIZE; back++) {
            uint16_t start = (uint16_t)(address - back);
            Op *op = &chip->ops[start];
            if (op->run && (uint16_t)(op->next - start) > back) {
                op->run = NULL;
            }
        }
    }
    chip->memory[address] = value;
    chip->is_gap[address] = is_gap;
}

void memory_reset(Chip *chip) {
    for (size_t page = 0; page < PAGE_COUNT; page++) {
        size_t start = page * PAGE_SIZE;
        if (!(chip->pages[page] & PAGE_CLEAN)) {
            for (size_t address = start; address < start + PAGE_SIZE; address++) {
                store(chip, (uint16_t)address, chip->setup.image[address],
                      chip->setup.is_gap != NULL && chip->setup.is_gap[address]);
            }
        }
        if (chip->pages[page] & PAGE_BREAKPOINT) {
            memset(chip->breakpoints + start, 0, PAGE_SIZE);
        }
        chip->pages[page] = (uint8_t)((chip->pages[page] & ~PAGE_BREAKPOINT) | PAGE_CLEAN);
    }
    memory_switch_ram(chip, true);
}

void memory_switch_ram(Chip *chip, bool on) {
    Range ram = chip->setup.part->ram;
    bool watched = !on && !notice_was_given(chip, CAUTION_RAM_OFF);
    chip->watched_from = watched ? ram.start : ADDRESS_SPACE;
    if (chip->setup.part->features & FEATURE_ROM_WAITS) {
        chip->watched_from = 0;
    }
    mark_pages(chip, ram, PAGE_RAM_OFF, watched);
}

void memory_check_ram_on(Chip *chip, uint16_t address) {
    if (chip->pages[address / PAGE_SIZE] & PAGE_RAM_OFF) {
        notice_give_at(chip, CAUTION_RAM_OFF, address);
        memory_switch_ram(chip, false);
    }
}

void memory_read_watched(Chip *chip, uint16_t address) {
    memory_check_ram_on(chip, address);
    chip->states += part_waits_at(chip->setup.part, address);
}

static bool is_rom(const Chip *chip, uint16_t address) {
    for (uint32_t i = 0; i < chip->setup.rom.count; i++) {
        if (range_holds(chip->setup.rom.items[i], address)) {
            return true;
        }
    }
    return range_holds(chip->setup.part->rom, address);
}

void memory_write_marked(Chip *chip, uint16_t address, uint8_t value) {
    uint8_t *marks = &chip->pages[address / PAGE_SIZE];
    memory_check_ram_on(chip, address);
    if (*marks & PAGE_ROM && is_rom(chip, address)) {
        notice_give_at(chip, CAUTION_ROM_WRITE, address);
        return;
    }
    *marks &= (uint8_t)~PAGE_CLEAN;
    store(chip, address, value, false);
}
