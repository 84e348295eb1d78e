// Writes the chip's final state: as JSON for scripts, and its memory as a dump for people.
#include <inttypes.h>

#include "link/sim/reports.h"

enum { DUMP_WIDTH = 16 };

void state_write_json(const Chip *chip, const char *stop, const Ranges *dumps, Buffer *out) {
    ChipRegisters r = chip_registers(chip);
    buffer_format(out,
                  "{\n  \"stop\": \"%s\",\n  \"states\": %" PRIu64 ",\n  \"instructions\": %" PRIu64
                  ",\n",
                  stop, chip_states(chip), chip_instructions(chip));
    buffer_format(out,
                  "  \"registers\": {\"A\": %d, \"B\": %d, \"C\": %d, \"D\": %d, \"E\": %d, "
                  "\"H\": %d, \"L\": %d, \"V\": %d, \"EA\": %d, \"SP\": %d, \"PC\": %d, "
                  "\"PSW\": %d},\n  \"memory\": {",
                  r.a, r.b, r.c, r.d, r.e, r.h, r.l, r.v, r.ea, r.sp, r.pc, r.psw);
    for (uint32_t i = 0; i < dumps->count; i++) {
        Range range = dumps->items[i];
        buffer_format(out, "%s\"%04" PRIX32 "\": \"", i > 0 ? ", " : "", range.start);
        for (uint32_t address = range.start; address < range.end; address++) {
            buffer_hex(out, chip_memory(chip)[address], 2);
        }
        buffer_char(out, '"');
    }
    buffer_string(out, "}\n}\n");
}

static void write_row(const uint8_t *memory, uint32_t start, uint32_t count, Buffer *out) {
    buffer_hex(out, start, 4);
    buffer_char(out, ':');
    for (uint32_t i = 0; i < count; i++) {
        buffer_char(out, ' ');
        buffer_hex(out, memory[start + i], 2);
    }
    buffer_repeat(out, ' ', (size_t)(DUMP_WIDTH - count) * 3 + 2);
    for (uint32_t i = 0; i < count; i++) {
        uint8_t byte = memory[start + i];
        buffer_char(out, (char)(byte >= ' ' && byte <= '~' ? byte : '.'));
    }
    buffer_char(out, '\n');
}

void state_write_dumps(const Chip *chip, const Ranges *dumps, Buffer *out) {
    for (uint32_t i = 0; i < dumps->count; i++) {
        Range range = dumps->items[i];
        for (uint32_t start = range.start; start < range.end; start += DUMP_WIDTH) {
            uint32_t left = range.end - start;
            write_row(chip_memory(chip), start, left < DUMP_WIDTH ? left : DUMP_WIDTH, out);
        }
    }
}
