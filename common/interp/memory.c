// The slow side of memory: writes to marked pages, and the reset that undoes only what was written.
#include "common/interp/memory.h"

#include <string.h>

#include "common/interp/notice.h"
#include "common/interp/op_cache.h"

static void mark_pages(Chip *chip, Range range, uint8_t mark, bool set) {
    for (uint32_t page = range.start / MEMORY_PAGE_SIZE; page * MEMORY_PAGE_SIZE < range.end;
         page++) {
        uint8_t *marks = &chip->page_marks[page];
        *marks = (uint8_t)(set ? *marks | mark : *marks & ~mark);
    }
}

void memory_init(Chip *chip) {
    memcpy(chip->memory, chip->setup.image, ADDRESS_SPACE);
    if (chip->setup.is_gap != NULL) {
        memcpy(chip->is_gap, chip->setup.is_gap, sizeof chip->is_gap);
    }
    memset(chip->page_marks, PAGE_CLEAN, sizeof chip->page_marks);
    mark_pages(chip, chip->setup.part->rom, PAGE_ROM, true);
    for (uint32_t i = 0; i < chip->setup.rom.count; i++) {
        mark_pages(chip, chip->setup.rom.items[i], PAGE_ROM, true);
    }
}

static void store(Chip *chip, uint16_t address, uint8_t value, bool is_gap) {
    bool changes = chip->memory[address] != value || chip->is_gap[address] != is_gap;
    if (*memory_marks(chip, address) & PAGE_CODE && changes) {
        op_cache_invalidate(chip, address);
    }
    chip->memory[address] = value;
    chip->is_gap[address] = is_gap;
}

static void restore_page(Chip *chip, size_t start) {
    for (size_t address = start; address < start + MEMORY_PAGE_SIZE; address++) {
        bool is_gap = chip->setup.is_gap != NULL && chip->setup.is_gap[address];
        store(chip, (uint16_t)address, chip->setup.image[address], is_gap);
    }
}

void memory_reset(Chip *chip) {
    for (size_t page = 0; page < MEMORY_PAGES; page++) {
        uint8_t marks = chip->page_marks[page];
        if (!(marks & PAGE_CLEAN)) {
            restore_page(chip, page * MEMORY_PAGE_SIZE);
        }
        if (marks & PAGE_BREAKPOINT) {
            memset(&chip->breakpoints[page * MEMORY_PAGE_SIZE], BREAKPOINT_NONE, MEMORY_PAGE_SIZE);
        }
        chip->page_marks[page] = (uint8_t)((marks & ~PAGE_BREAKPOINT) | PAGE_CLEAN);
    }
    memory_switch_ram(chip, true);
}

// On-chip RAM is at the top of memory, so one comparison with `watched_from` finds a read of it.
// Once the notice is given, there is nothing left to watch for.
void memory_switch_ram(Chip *chip, bool on) {
    Range ram = chip->setup.part->ram;
    bool watched = !on && !notice_was_given(chip, TOPIC_RAM_OFF);
    chip->watched_from = watched ? ram.start : ADDRESS_SPACE;
    if (chip->setup.part->features & FEATURE_ROM_WAITS) {
        chip->watched_from = 0;
    }
    mark_pages(chip, ram, PAGE_RAM_OFF, watched);
}

void memory_check_ram_on(Chip *chip, uint16_t address) {
    if (*memory_marks(chip, address) & PAGE_RAM_OFF) {
        notice_give_at(chip, TOPIC_RAM_OFF, address);
        memory_switch_ram(chip, false); // which now ends the watch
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
    uint8_t *marks = memory_marks(chip, address);
    memory_check_ram_on(chip, address);
    if (*marks & PAGE_ROM && is_rom(chip, address)) {
        notice_give_at(chip, TOPIC_ROM_WRITE, address);
        return;
    }
    *marks &= (uint8_t)~PAGE_CLEAN;
    store(chip, address, value, false);
}
