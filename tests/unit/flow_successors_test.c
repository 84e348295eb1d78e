// The successors of each kind of instruction. The opcodes and states are those of NEC's tables.
#include "common/flow/successors.h"
#include "tests/support/sandbox.h"

enum { AT = 0x100 };

static IsaInstruction decode(Sandbox *box, const char *cpu, const uint8_t bytes[ISA_MAX_SIZE]) {
    IsaInstruction instruction;
    assert_true(
        isa_decode(isa_decoder(box->arena, part_find(text_of(cpu))), bytes, AT, &instruction));
    return instruction;
}

// Each successor as "kind address/states", with "skip" if one is pending.
static Text describe(Arena *arena, Successors successors) {
    static const char *const kinds[] = {"next", "wake", "jump", "call",  "table",
                                        "ret",  "rets", "reti", "jump?", "call?"};
    Buffer out = {.arena = arena};
    for (uint8_t i = 0; i < successors.count; i++) {
        Successor next = successors.items[i];
        buffer_format(&out, "%s%s", i > 0 ? ", " : "", kinds[next.kind]);
        if (next.kind <= SUCCESSOR_CALL_TABLE) {
            buffer_format(&out, " %X", next.address);
        }
        buffer_format(&out, "/%u%s", next.states, next.skip_pending ? " skip" : "");
    }
    return buffer_text(&out);
}

static void each_kind_of_instruction_leads_where_the_manual_says(void **state) {
    static const struct {
        const char *cpu;
        uint8_t bytes[ISA_MAX_SIZE];
        bool skip_pending;
        const char *expected;
    } rows[] = {
        {"7810", {0x00}, false, "next 101/4"},                     // NOP
        {"7810", {0x77, 1}, false, "next 102/7, next 102/7 skip"}, // EQI A,1
        {"7810", {0x77, 1}, true, "next 102/7"},                   // a skipped one cannot skip
        {"7810", {0x54, 0x34, 0x12}, false, "jump 1234/10"},       // JMP
        {"7810", {0x40, 0x34, 0x12}, false, "call 1234/16"},       // CALL
        {"7810", {0x40, 0x34, 0x12}, true, "next 103/10"},
        {"7810", {0x81}, false, "table 82/16"}, // CALT
        {"7810", {0x72}, true, "call 60/16"},   // SOFTI, in spite of the skip
        {"7810", {0xB8}, false, "ret/10"},
        {"7810", {0xB9}, false, "rets/10"},
        {"7810", {0x62}, false, "reti/13"},
        {"7810", {0x21}, false, "jump?/4"},                              // JB
        {"7810", {0x48, 0x29}, false, "call?/17"},                       // CALB
        {"7810", {0x31}, false, "next 101/13"},                          // BLOCK
        {"8085", {0x76}, false, "wake 101/5"},                           // HLT
        {"8085", {0xCA, 0x34, 0x12}, false, "next 103/7, jump 1234/10"}, // JZ
        {"8085", {0xCC, 0x34, 0x12}, false, "next 103/9, call 1234/18"}, // CZ
        {"8085", {0xC8}, false, "next 101/6, ret/12"},                   // RZ
        {"8085", {0xFF}, false, "call 38/12"},                           // RST 7
    };
    Sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        IsaInstruction instruction = decode(box, rows[i].cpu, rows[i].bytes);
        Successors successors = flow_successors(&instruction, AT, rows[i].skip_pending);
        assert_text_equal(describe(box->arena, successors), rows[i].expected);
    }
}

static void a_skip_comes_back_from_rets_and_through_softi(void **state) {
    IsaInstruction call = decode(*state, "7810", (uint8_t[ISA_MAX_SIZE]){0x40, 0x34, 0x12});
    IsaInstruction softi = decode(*state, "7810", (uint8_t[ISA_MAX_SIZE]){0x72});
    assert_int_equal(flow_after_call(&call, AT, false, SUCCESSOR_RETURN).address, AT + 3);
    assert_false(flow_after_call(&call, AT, false, SUCCESSOR_RETURN).skip_pending);
    assert_true(flow_after_call(&call, AT, false, SUCCESSOR_RETURN_SKIP).skip_pending);
    assert_false(flow_after_call(&softi, AT, false, SUCCESSOR_RETURN_INTERRUPT).skip_pending);
    assert_true(flow_after_call(&softi, AT, true, SUCCESSOR_RETURN_INTERRUPT).skip_pending);
}

static void the_next_address_wraps_round_memory(void **state) {
    IsaInstruction load = decode(*state, "7810", (uint8_t[ISA_MAX_SIZE]){0x69, 1});
    assert_int_equal(flow_successors(&load, 0xFFFF, false).items[0].address, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(each_kind_of_instruction_leads_where_the_manual_says),
        SANDBOX_TEST(a_skip_comes_back_from_rets_and_through_softi),
        SANDBOX_TEST(the_next_address_wraps_round_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
