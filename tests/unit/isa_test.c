// Parts, names, fields, the encoder's choices and messages, and the effects of instructions.
#include <string.h>

#include "common/isa/isa.h"
#include "tests/support/sandbox.h"

#define NAME(id)                                                                                   \
    { .name = REG_##id, .is_value = true }
#define POINTER(id, how)                                                                           \
    { .name = REG_##id, .step = STEP_##how, .bracketed = true }
#define VALUE                                                                                      \
    { .is_value = true }

static const Part *part(const char *name) {
    const Part *found = part_find(text_of(name));
    assert_non_null(found);
    return found;
}

static void parts_are_found_in_any_spelling(void **state) {
    (void)state;
    assert_string_equal(part("uPD78c10A")->name, "78C10");
    assert_string_equal(part("UPD7811H")->name, "7811");
    assert_string_equal(part("8085ah")->name, "8085");
    assert_string_equal(part("8085undoc")->name, "8085UNDOC");
    static const char *const unknown[] = {"", "A", "uPD", "7810B", "781", "7810AA", "Z80"};
    for (size_t i = 0; i < COUNT_OF(unknown); i++) {
        assert_null(part_find(text_of(unknown[i])));
    }
}

static void parts_have_their_memory(void **state) {
    (void)state;
    static const struct {
        const char *name;
        uint32_t rom_end, ram_start;
    } maps[] = {
        {"78C05", 0, 0xFF80},      {"78C06", 0x1000, 0xFF80},  {"7800", 0, 0xFF80},
        {"7801", 0x1000, 0xFF80},  {"7802", 0x1800, 0xFFC0},   {"7810", 0, 0xFF00},
        {"7811", 0x1000, 0xFF00},  {"78C10", 0, 0xFF00},       {"78C11", 0x1000, 0xFF00},
        {"78C12", 0x2000, 0xFF00}, {"78C14", 0x4000, 0xFF00},  {"78CP14", 0x4000, 0xFF00},
        {"78C17", 0, 0xFC00},      {"78CG14", 0x4000, 0xFF00}, {"78C18", 0x8000, 0xFC00},
    };
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        assert_int_equal(part(maps[i].name)->rom.end, maps[i].rom_end);
        assert_int_equal(part(maps[i].name)->ram.start, maps[i].ram_start);
        assert_int_equal(part(maps[i].name)->ram.end, 0x10000);
    }
    assert_int_equal(range_size(part("8085")->ram), 0);
}

static void an_unknown_part_or_vector_gets_the_nearest_and_the_list(void **state) {
    Diag diag = {.arena = ((Sandbox *)*state)->arena, .program = "test"};
    assert_ptr_equal(part_require(TEXT("7801"), &diag, NOWHERE), part("7801"));
    assert_int_equal(part_require_vector(part("7810"), TEXT("intst"), &diag, NOWHERE)->address, 40);
    assert_int_equal(part_require_vector(part("8085"), TEXT("RST75"), &diag, NOWHERE)->address, 60);
    assert_int_equal(diag.errors, 0);
    assert_null(part_require(TEXT("uPD8085UNDOK"), &diag, NOWHERE));
    assert_null(part_require_vector(part("78C06"), TEXT("INT2"), &diag, NOWHERE));
    assert_null(part_require_vector(part("8080"), TEXT("TRAP"), &diag, NOWHERE));
    assert_contains(diag_text(&diag), "'8085UNDOC'");
    assert_contains(diag_text(&diag), "78C05, 78C06, 7800");
    assert_contains(diag_text(&diag), "its vectors are RESET, INT0, INTT, INT1\n");
}

static void every_name_is_found_again(void **state) {
    (void)state;
    for (Register name = REG_NONE + 1; name < REG_COUNT; name++) {
        assert_int_equal(isa_register_find(text_of(isa_register_name(name))), name);
    }
    assert_int_equal(isa_register_find(TEXT("eTm0")), REG_ETM0);
    assert_int_equal(isa_register_find(TEXT("")), REG_NONE);
    assert_int_equal(isa_register_find(TEXT("ETM2")), REG_NONE);
}

static void checks_see_only_the_registers_of_the_part(void **state) {
    (void)state;
    static const struct {
        const char *part;
        Register name;
        bool visible;
    } cases[] = {
        {"7810", REG_EA, true},   {"7801", REG_EA, false},  {"8080", REG_HL, true},
        {"8085", REG_M, false},   {"8085", REG_V, false},   {"8085", REG_L, true},
        {"7810", REG_ZCM, false}, {"78C10", REG_ZCM, true}, {"7810", REG_FT0, false},
        {"7810", REG_S, false},   {"7801", REG_S, true},    {"78C06", REG_TM0, true},
        {"7810", REG_ECNT, true}, {"78C05", REG_HC, true},  {"7810", REG_NONE, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_that(isa_is_visible(part(cases[i].part), cases[i].name) == cases[i].visible,
                    "%s on the %s", isa_register_name(cases[i].name), cases[i].part);
    }
}

static void fields_take_their_range_and_no_more(void **state) {
    (void)state;
    static const struct {
        const char *part;
        Field field;
        int64_t min, max;
    } cases[] = {
        {"7810", FIELD_BYTE, -128, 255},
        {"7810", FIELD_WORD, -32768, 65535},
        {"7810", FIELD_LONG, -2147483648LL, 4294967295LL},
        {"7810", FIELD_WORK, -32768, 65535},
        {"7810", FIELD_DISPLACEMENT, -128, 255},
        {"7801", FIELD_PORT, 0, 0xBF},
        {"7810", FIELD_JR, 0x401 - 32, 0x401 + 31},
        {"7810", FIELD_JRE, 0x402 - 256, 0x402 + 255},
        {"7810", FIELD_CALF, 0x800, 0xFFF},
        {"7810", FIELD_CALT, 0x80, 0xBE},
        {"78C06", FIELD_CALT, 0x80, 0xFE},
        {"7810", FIELD_BIT, 0, 7},
        {"8085", FIELD_RESTART, 0, 7},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int64_t min = cases[i].min;
        int64_t max = cases[i].max;
        int64_t values[] = {min, max, min - 1, max + 1, min - 2, max + 2, INT64_MIN, INT64_MAX};
        for (size_t v = 0; v < COUNT_OF(values); v++) {
            assert_that(field_fits(part(cases[i].part), cases[i].field, values[v], 0x400) ==
                            (v < 2),
                        "case %zu, value %zu", i, v);
        }
    }
    assert_false(field_fits(part("7810"), FIELD_CALT, 0x81, 0));
}

static void relative_jumps_wrap_round_memory(void **state) {
    (void)state;
    const Part *chip = part("7810");
    assert_true(field_fits(chip, FIELD_JR, 3, 0xFFFE));
    assert_true(field_fits(chip, FIELD_JR, 0x10003, 0xFFFE));
    assert_true(field_fits(chip, FIELD_JR, 0xFFFE, 3));
    assert_true(field_fits(chip, FIELD_JR, -2, 3));
    assert_false(field_fits(chip, FIELD_JR, 0x10003, 0));
    assert_false(field_fits(chip, FIELD_JRE, 0x20003, 0xFFFE));
    uint8_t bytes[] = {0x4E, 0};
    field_put(FIELD_JRE, 0xFFFE, 0, bytes);
    assert_memory_equal(bytes, "\x4F\xFC", 2);
    assert_int_equal(field_get(FIELD_JRE, bytes, 0), 0xFFFE);
}

static void a_misfit_gets_value_limit_and_remedy(void **state) {
    static const struct {
        Field field;
        int64_t value;
        const char *error, *note;
    } cases[] = {
        {FIELD_JR, 48, "JR reaches -32..+31 bytes, but 'x' is 47 away", "use JRE, or J"},
        {FIELD_JR, 0x1001, "is 4096 away", "use JMP"},
        {FIELD_JRE, 258, "JRE reaches -256..+255 bytes, but 'x' is 256 away", "use JMP"},
        {FIELD_JR, 70000, "-32768..65535, but 'x' is 70000", ""},
        {FIELD_CALF, 0x100, "0800H-0FFFH, but 'x' is 0100H", "write 0900H"},
        {FIELD_CALT, 0xC0, "80H-0BEH on the 7810, but 'x' is 0C0H", "SLOT"},
        {FIELD_PORT, 0xC1, "00H-0BFH, but 'x' is 0C1H", "MOV"},
        {FIELD_BYTE, 256, "-128..255, but 'x' is 256 (100H)", "LOW"},
        {FIELD_WORD, -40000, "-32768..65535, but 'x' is -40000", "0FFFFH"},
        {FIELD_DISPLACEMENT, 300, "is 300", "H+EA"},
        {FIELD_RESTART, 0x38, "0..7, but 'x' is 56", "RST 7 calls 0038H"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diag diag = {.arena = ((Sandbox *)*state)->arena, .program = "test"};
        field_explain(part("7810"), cases[i].field, cases[i].value, 0, TEXT("x"), &diag, NOWHERE);
        assert_int_equal(diag.errors, 1);
        assert_contains(diag_text(&diag), cases[i].error);
        assert_contains(diag_text(&diag), cases[i].note);
    }
}

static void a_refusal_names_the_forms_and_the_other_parts(void **state) {
    // clang-format off
    static const struct {
        const char *part;
        Mnemonic mnemonic;
        size_t count;
        IsaOperand operands[ISA_MAX_OPERANDS];
        const char *note;
    } cases[] = {
        {"7811", MN_STOP, 0, {{0}}, "STOP is on the 78C10, 78C11, 78C12"},
        {"7801", MN_PUSH, 1, {NAME(EA)}, "this form of PUSH is on the 7810, 7811"},
        {"7801", MN_PUSH, 1, {NAME(EA)}, "rp1 is one of V, B, D, H\n"},
        {"7810", MN_LDAX, 1, {NAME(SP)}, "D+, H+, D-, H-, D+byte, H+A, H+B, H+EA, H+byte\n"},
        {"7810", MN_ADI, 1, {VALUE}, "the 7810 has ADI A,byte; ADI r,byte; ADI sr2,byte\n"},
        {"7810", MN_INX, 1, {POINTER(H, NONE)}, "INX rp; INX EA"},
        {"7810", MN_INR, 1, {NAME(BC)}, "r2 is one of A, B, C\n"},
        {"7811", MN_MOV, 2, {VALUE, VALUE}, "TXB, TM0, TM1\n"},
        {"8085", MN_DSUB, 0, {{0}}, "8085UNDOC\n"},
        {"8080", MN_RIM, 0, {{0}}, "RIM is on the 8085, 8085UNDOC\n"},
    };
    // clang-format on
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diag diag = {.arena = ((Sandbox *)*state)->arena, .program = "test"};
        const Part *chip = part(cases[i].part);
        IsaEncoding encoding;
        assert_false(
            isa_encode(chip, cases[i].mnemonic, cases[i].operands, cases[i].count, &encoding));
        diag_error(&diag, NOWHERE, "refused");
        isa_explain(chip, cases[i].mnemonic, cases[i].operands, cases[i].count, &diag);
        assert_contains(diag_text(&diag), cases[i].note);
    }
}

static void other_parts_count_only_if_they_take_the_names_as_names(void **state) {
    Diag diag = {.arena = ((Sandbox *)*state)->arena, .program = "test"};
    IsaOperand operands[] = {NAME(B), NAME(C)};
    diag_error(&diag, NOWHERE, "refused");
    isa_explain(part("7810"), MN_MOV, operands, COUNT_OF(operands), &diag);
    assert_contains(diag_text(&diag), "this form of MOV is on the 8080, 8085, 8085UNDOC\n");
}

static IsaInstruction decode(Sandbox *box, const char *name, uint32_t code) {
    uint8_t bytes[] = {(uint8_t)(code >> 24), (uint8_t)(code >> 16), (uint8_t)(code >> 8), 0};
    IsaInstruction found;
    assert_true(isa_decode(isa_decoder(box->arena, part(name)), bytes, 0x100, &found));
    return found;
}

static void instructions_have_their_effects(void **state) {
    static const struct {
        const char *part;
        uint32_t code;
        uint16_t target;
        IsaEffect effect;
    } cases[] = {
        {"7810", 0x69000000, 0, {.overlay = OVERLAY_L1}}, // MVI A
        {"7810", 0x6F000000, 0, {.overlay = OVERLAY_L0}}, // MVI L
        {"7801", 0x34000000, 0, {.overlay = OVERLAY_L0}}, // LXI H
        {"7810", 0x6E000000, 0, {0}},                     // MVI H
        {"8085", 0x21000000, 0, {0}},                     // LXI H
        {"8085", 0x31000000, 0, {.writes_sp = true}},     // LXI SP
        {"78C05", 0x04000000, 0, {.writes_sp = true}},    // LXI SP
        {"7810", 0x700F0000, 0, {.writes_sp = true}},     // LSPD
        {"7810", 0x02000000, 0, {.pushed = -1}},          // INX SP
        {"8080", 0x3B000000, 0, {.pushed = 1}},           // DCX SP
        {"7801", 0x481E0000, 0, {.pushed = 2}},           // PUSH B
        {"7810", 0xC1000000, 0x102, {.flow = FLOW_JUMP}},
        {"7810", 0x79230000, 0x923, {.flow = FLOW_CALL}},
        {"7801", 0xBF000000, 0xFE, {.flow = FLOW_CALL_TABLE}},
        {"7810", 0x72000000, 0x60, {.flow = FLOW_CALL}},
        {"7810", 0xB9000000, 0, {.flow = FLOW_RETURN_SKIP}},
        {"8085", 0xEF000000, 0x28, {.flow = FLOW_CALL}},
        {"8085", 0xDC341200, 0x1234, {.flow = FLOW_CALL, .conditional = true}},
        {"8085UNDOC", 0xCB000000, 0x40, {.flow = FLOW_CALL, .conditional = true}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        IsaInstruction found = decode(*state, cases[i].part, cases[i].code);
        IsaEffect wanted = cases[i].effect;
        assert_that(found.target == cases[i].target && found.effect.flow == wanted.flow &&
                        found.effect.conditional == wanted.conditional &&
                        found.effect.overlay == wanted.overlay &&
                        found.effect.pushed == wanted.pushed &&
                        found.effect.writes_sp == wanted.writes_sp,
                    "%08X on the %s", (unsigned)cases[i].code, cases[i].part);
    }
}

// NEC's mnemonics say which instructions skip.
static bool name_says_skip(const char *name) {
    static const char *const stems[] = {"GT",  "LT",  "EQ",  "NEA",  "NEI",  "ON",  "OFF",
                                        "SK",  "INR", "DCR", "SLLC", "SLRC", "BIT", "DGT",
                                        "DLT", "DEQ", "DNE", "DON",  "DOFF"};
    for (size_t i = 0; i < COUNT_OF(stems); i++) {
        if (strncmp(name, stems[i], strlen(stems[i])) == 0) {
            return true;
        }
    }
    return strstr(name, "NC") || strstr(name, "NB");
}

static void just_the_tests_and_counts_may_skip(void **state) {
    Sandbox *box = *state;
    static const char *const names[] = {"78C05", "7801", "78C10", "8085UNDOC"};
    for (size_t p = 0; p < COUNT_OF(names); p++) {
        const IsaDecoder *decoder = isa_decoder(box->arena, part(names[p]));
        bool skips = part(names[p])->core != CORE_8085;
        for (unsigned code = 0; code <= 0xFFFF; code++) {
            uint8_t bytes[ISA_MAX_SIZE] = {(uint8_t)(code >> 8), (uint8_t)code};
            IsaInstruction found;
            if (isa_decode(decoder, bytes, 0, &found)) {
                const char *name = isa_mnemonic_name(found.mnemonic);
                assert_that(found.effect.may_skip == (skips && name_says_skip(name)), "%s", name);
            }
        }
    }
}

// The object reader refuses a relocation by this list, which must not drift from the instructions.
static void a_core_has_just_the_fields_of_its_instructions(void **state) {
    Sandbox *box = *state;
    for (size_t i = 0; part_at(i) != NULL; i++) {
        const IsaDecoder *decoder = isa_decoder(box->arena, part_at(i));
        bool is_used[FIELD_COUNT] = {[FIELD_LONG] = true};
        for (unsigned code = 0; code <= UINT16_MAX; code++) {
            uint8_t bytes[ISA_MAX_SIZE] = {(uint8_t)(code >> 8), (uint8_t)code};
            IsaInstruction instruction;
            if (isa_decode(decoder, bytes, 0, &instruction)) {
                is_used[instruction.arguments[0].slot.field] = true;
                is_used[instruction.arguments[1].slot.field] = true;
            }
        }
        for (Field field = FIELD_BYTE; field < FIELD_COUNT; field++) {
            assert_that(isa_has_field(part_at(i), field) ==
                            (is_used[field] || field_is_relaxable(field)),
                        "field %d of the %s", field, part_at(i)->name);
        }
        assert_false(isa_has_field(part_at(i), FIELD_COUNT));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_are_found_in_any_spelling),
        cmocka_unit_test(parts_have_their_memory),
        SANDBOX_TEST(an_unknown_part_or_vector_gets_the_nearest_and_the_list),
        cmocka_unit_test(every_name_is_found_again),
        cmocka_unit_test(checks_see_only_the_registers_of_the_part),
        cmocka_unit_test(fields_take_their_range_and_no_more),
        cmocka_unit_test(relative_jumps_wrap_round_memory),
        SANDBOX_TEST(a_misfit_gets_value_limit_and_remedy),
        SANDBOX_TEST(a_refusal_names_the_forms_and_the_other_parts),
        SANDBOX_TEST(other_parts_count_only_if_they_take_the_names_as_names),
        SANDBOX_TEST(instructions_have_their_effects),
        SANDBOX_TEST(just_the_tests_and_counts_may_skip),
        SANDBOX_TEST(a_core_has_just_the_fields_of_its_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
