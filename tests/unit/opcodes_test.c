// The instruction tables against tests/data/isa, which has a row for every opcode of every core.
// Each test runs for every part.
#include <stdlib.h>
#include <string.h>

#include "tests/support/opcode_table.h"
#include "tests/support/sandbox.h"

// Outside every on-chip ROM, and inside the 78C06's.
enum { EXTERNAL = 0x9000, INTERNAL = 0x400 };

// The decoder prints a jump's target and a working register's offset.
static const char *expected_text(Arena *arena, const char *source) {
    const char *dollar = strchr(source, '$');
    const char *work = strstr(source, "0FF34H");
    if (dollar) {
        return text_format(arena, "%.*s%04lXH", (int)(dollar - source), source,
                           EXTERNAL + strtol(dollar + 1, NULL, 10));
    }
    return work ? text_format(arena, "%.*s%s", (int)(work - source), source, work + 3) : source;
}

static void check_row(Arena *arena, const Part *part, const IsaDecoder *decoder,
                      const OpcodeRow *row) {
    IsaInstruction found;
    assert_that(isa_decode(decoder, row->bytes, EXTERNAL, &found), "%s: %s is illegal", part->name,
                row->source);
    Buffer text = {.arena = arena};
    isa_print(&text, &found);
    assert_text_equal(buffer_text(&text), expected_text(arena, row->source));
    assert_that(found.size == row->size && found.states == row->states &&
                    found.states_taken == row->states_taken &&
                    found.states_skipped == row->states_skipped,
                "%s: %s has %u bytes and %u/%u/%u states", part->name, row->source, found.size,
                found.states, found.states_taken, found.states_skipped);
    assert_true(isa_decode(decoder, row->bytes, INTERNAL, &found));
    assert_int_equal(found.states, row->states + row->rom_waits);
    assert_int_equal(found.states_skipped, row->states_skipped + row->rom_waits);
}

static void every_row_decodes_with_its_text_and_states(void **state) {
    Sandbox *box = *state;
    for (size_t p = 0; part_at(p); p++) {
        const IsaDecoder *decoder = isa_decoder(box->arena, part_at(p));
        OpcodeRows rows = opcode_table_of_part(box->arena, part_at(p));
        for (uint32_t i = 0; i < rows.count; i++) {
            check_row(box->arena, part_at(p), decoder, &rows.items[i]);
        }
    }
}

// Marks the first two bytes that a row stands for: all second bytes, unless the first is a prefix.
static void mark_legal(const Part *part, const OpcodeRow *row, bool *legal) {
    static const uint8_t prefixes[] = {0x48, 0x4C, 0x4D, 0x60, 0x64, 0x70, 0x74};
    bool *page = legal + (size_t)row->bytes[0] * 256;
    if (part->core == CORE_8085 || !memchr(prefixes, row->bytes[0], sizeof prefixes)) {
        memset(page, true, 256);
    } else if (strncmp(row->source, "IN ", 3) == 0 || strncmp(row->source, "OUT ", 4) == 0) {
        memset(page, true, row->bytes[1] + 1U);
    } else {
        page[row->bytes[1]] = true;
    }
}

static void every_opcode_in_no_row_is_illegal(void **state) {
    Sandbox *box = *state;
    for (size_t p = 0; part_at(p); p++) {
        const Part *part = part_at(p);
        const IsaDecoder *decoder = isa_decoder(box->arena, part);
        bool *legal = ARENA_ARRAY(box->arena, bool, 0x10000);
        OpcodeRows rows = opcode_table_of_part(box->arena, part);
        for (uint32_t i = 0; i < rows.count; i++) {
            mark_legal(part, &rows.items[i], legal);
        }
        for (unsigned code = 0; code <= 0xFFFF; code++) {
            uint8_t bytes[ISA_MAX_SIZE] = {(uint8_t)(code >> 8), (uint8_t)code};
            IsaInstruction found;
            assert_that(isa_decode(decoder, bytes, 0, &found) == legal[code], "%s: %04X",
                        part->name, code);
        }
    }
}

static void check_encodes_back(const Part *part, const IsaInstruction *found, const uint8_t *bytes,
                               uint16_t address) {
    IsaOperand operands[ISA_MAX_OPERANDS];
    for (size_t i = 0; i < found->argument_count; i++) {
        const IsaArgument *argument = &found->arguments[i];
        operands[i] = (IsaOperand){argument->name, argument->step, .is_value = true,
                                   .keep_long = found->keep_long};
    }
    IsaEncoding encoding;
    assert_true(isa_encode(part, found->mnemonic, operands, found->argument_count, &encoding));
    for (size_t i = 0; i < found->argument_count; i++) {
        IsaSlot slot = encoding.slots[i];
        int32_t value = found->arguments[i].value;
        assert_true(field_fits(part, slot.field, value, address + slot.offset));
        field_put(slot.field, value, address + slot.offset, encoding.bytes + slot.offset);
    }
    assert_int_equal(encoding.size, found->size);
    assert_memory_equal(encoding.bytes, bytes, found->size);
}

// At both ends of memory, so that relative jumps wrap.
static void whatever_decodes_encodes_to_the_same_bytes(void **state) {
    static const char *const names[] = {"78C06", "7801", "78C10", "8085UNDOC"};
    Sandbox *box = *state;
    for (size_t p = 0; p < COUNT_OF(names); p++) {
        const Part *part = part_find(text_of(names[p]));
        const IsaDecoder *decoder = isa_decoder(box->arena, part);
        for (unsigned code = 0; code <= 0xFFFF; code++) {
            uint8_t bytes[ISA_MAX_SIZE] = {(uint8_t)(code >> 8), (uint8_t)code, 0x00, 0xC3};
            uint16_t address = code % 3 ? 0 : 0xFFFC;
            IsaInstruction found;
            if (isa_decode(decoder, bytes, address, &found)) {
                check_encodes_back(part, &found, bytes, address);
            }
        }
    }
}

// Reads the rows' own spelling, so this is the whole way from text to bytes.
static void every_row_assembles_to_its_bytes(void **state) {
    enum { START = 0x1000, STRIDE = 8 };
    static const char *const names[] = {"78C06", "7801", "7811", "78C10", "8080", "8085UNDOC"};
    Sandbox *box = *state;
    for (size_t p = 0; p < COUNT_OF(names); p++) {
        OpcodeRows rows = opcode_table_of_part(box->arena, part_find(text_of(names[p])));
        Buffer source = {.arena = box->arena};
        Buffer expected = {.arena = box->arena};
        for (uint32_t i = 0; i < rows.count; i++) {
            buffer_format(&source, "\tORG %u\n\t%s\n", START + STRIDE * i, rows.items[i].source);
            buffer_repeat(&expected, (char)0xFF, (size_t)STRIDE * i - expected.length);
            buffer_bytes(&expected, rows.items[i].bytes, rows.items[i].size);
        }
        sandbox_write(box, "rows.asm", buffer_text(&source));
        sandbox_succeed(box, "as7800 --cpu %s -Werror -o rows.bin rows.asm", names[p]);
        Text bytes = sandbox_read(box, "rows.bin");
        assert_int_equal(bytes.length, expected.length);
        assert_memory_equal(bytes.chars, expected.chars, expected.length);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(every_row_decodes_with_its_text_and_states),
        SANDBOX_TEST(every_opcode_in_no_row_is_illegal),
        SANDBOX_TEST(whatever_decodes_encodes_to_the_same_bytes),
        SANDBOX_TEST(every_row_assembles_to_its_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
