// Interrupts and sleep on every core.
#include <string.h>

#include "tests/support/rig.h"

// Vectors that all lead to `handler`, and the start of the main program.
#define WITH(handler)                                                                              \
    "JMP main | ORG 4 | JMP serve | ORG 8 | JMP serve | ORG 10H | JMP serve | ORG 18H |"           \
    "JMP serve | ORG 20H | JMP serve | ORG 28H | JMP serve | ORG 40H | JMP serve | ORG 60H |"      \
    "JMP serve | ORG 100H | serve:" handler "| main: LXI SP,8000H |"
#define COUNTING WITH("INX D | EI | RETI")
#define COUNTING_8085                                                                              \
    "JMP main | ORG 24H | JMP serve | ORG 2CH | JMP serve | ORG 34H | JMP serve | ORG 38H |"       \
    "JMP serve | ORG 3CH | serve: INX D | RIM | EI | RET | main: LXI SP,8000H |"

static void request(Rig *rig, const char *name) {
    assert_true(chip_raise(rig->chip, text_of(name)));
}

// The vectors of the interrupts taken, without their times.
static Text vectors_taken(const Rig *rig) {
    Buffer out = {.arena = rig->arena};
    for (uint32_t i = 0; i < rig->changes.count; i++) {
        if (text_equal(text_of(rig->changes.items[i].name), TEXT("entry"))) {
            buffer_format(&out, "%X ", rig->changes.items[i].value);
        }
    }
    return buffer_text(&out);
}

// ---- The 7810

static void requests_are_served_by_priority(void **state) {
    static const char *const names[] = {"INTST", "INTEIN", "INTE0", "INT2", "INTT1", "NMI"};
    Rig *rig =
        rig_new(*state, "7810", COUNTING "MVI MKL,4AH | MVI MKH,3 | EI | NOP | mark: JR $", "");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        request(rig, names[i]);
    }
    rig_run(rig, 600);
    assert_text_equal(vectors_taken(rig), "4 8 10 18 20 28 ");
    assert_false(chip_raise(rig->chip, TEXT("RESET")));
}

static void an_entry_pushes_psw_and_pc_in_16_states(void **state) {
    Rig *rig =
        rig_new(*state, "7810", COUNTING "ANI MKL,0F7H | STC | EI | mark: NOP | NOP | back: JR $",
                "6 INT1 1");
    assert_int_equal(rig_run_to(rig, "serve"), 8 + 16 + 10);
    uint16_t back = rig_label(rig, "back");
    assert_text_equal(rig_dump(rig, 0x7FFD, 3),
                      text_format(rig->arena, "%02X %02X 01", back & 0xFF, back >> 8));
    assert_register(rig, REG_F1, 0);
}

static void a_shared_vector_leaves_the_flags_to_the_handler(void **state) {
    Rig *rig = rig_new(*state, "7810", COUNTING "MVI MKL,0E7H | EI | mark: JR $", "");
    request(rig, "INT2");
    rig_run_to(rig, "serve");
    assert_register(rig, REG_F2, 1);
    rig = rig_new(*state, "7810", COUNTING "MVI MKL,0EFH | EI | mark: JR $", "");
    request(rig, "INT1");
    request(rig, "INT2");
    rig_run_to(rig, "serve");
    assert_register(rig, REG_F1, 1);
    assert_register(rig, REG_F2, 0);
}

static void ei_waits_for_one_instruction_and_di_for_none(void **state) {
    Rig *rig = rig_new(*state, "7810",
                       COUNTING "ANI MKL,0F7H | mark: EI | DI | EI | INR B | INR B | JR $", "");
    request(rig, "INT1");
    rig_run_to(rig, "serve");
    assert_changes(rig, "entry", "16=10");
    assert_register(rig, REG_B, 1);
    rig = rig_new(*state, "7810", COUNTING "ANI MKL,0F7H | EI | NOP | mark: DI | JR $", "2 INT1 1");
    rig_run(rig, 100);
    assert_changes(rig, "entry", "");
}

static void a_skip_and_an_overlay_survive_an_interrupt(void **state) {
    const char *source =
        WITH("MVI A,9 | MOV C,A | EI | RETI") "ANI MKL,0F7H | EI | NOP | mark: EQI A,0 | INR B | "
                                              "MVI L,1 | LXI H,2 | done: JR $";
    Rig *rig = rig_new(*state, "7810", source, "3 INT1 1 | 20 INT1 0 | 69 INT1 1");
    rig_run_to(rig, "done");
    assert_changes(rig, "entry", "7=10 72=10");
    assert_register(rig, REG_BC, 0x0009);
    assert_register(rig, REG_HL, 1);
}

static void block_is_interrupted_between_bytes(void **state) {
    const char *source =
        WITH("MOV 9000H,C | EI | RETI") "ANI MKL,0F7H | LXI H,text | LXI D,9001H | MVI C,3 | EI | "
                                        "STC | mark: BLOCK | done: JR $ | text: DB 1,2,3,4,5";
    Rig *rig = rig_new(*state, "7810", source, "20 INT1 1");
    assert_int_equal(rig_run_to(rig, "done"), 4 * 13 + 16 + 10 + 17 + 4 + 13);
    assert_text_equal(rig_dump(rig, 0x9000, 6), "01 01 02 03 04 00");
    assert_register(rig, REG_CY, 1);
}

static void skit_clears_a_flag_but_only_looks_at_the_nmi_pin(void **state) {
    const char *source = WITH("RETI") "mark: SKIT SB | INR B | SKIT SB | INR C | SKIT NMI | INX D "
                                      "| JR $+1 | JR $+1 | SKNIT NMI | INX D | done: JR $";
    Rig *rig = rig_new(*state, "7810", source, "40 NMI 0");
    rig_run_to(rig, "done");
    assert_register(rig, REG_BC, 0x0001);
    assert_register(rig, REG_DE, 0);
    assert_text_equal(vectors_taken(rig), "4 ");
}

static void a_short_pulse_is_noise(void **state) {
    Rig *rig = rig_new(*state, "7810", "mark: NOP | JR $",
                       "10 INT1 1 | 12 PA 1 | 17 INT1 0 | 30 INT1 1 | 42 INT1 0");
    rig_run(rig, 100);
    assert_changes(rig, "INTF1", "30=1");
}

// The widths are the data sheets': 36 crystal periods of 3 a state, 10 us at 12 MHz, and 2 us at
// 6 MHz with 4 periods a state.
static void each_interrupt_pin_has_its_shortest_pulse(void **state) {
    static const struct {
        const char *cpu, *pin, *flag;
        int active, width;
    } pins[] = {{"7810", "NMI", "INTFNMI", 0, 12}, {"78C10", "NMI", "INTFNMI", 0, 40},
                {"78C10", "INT1", "INTF1", 1, 12}, {"78C10", "INT2", "INTF2", 0, 12},
                {"7810", "PC3", "INTF2", 0, 12},   {"78C05", "INT1", "INTF1", 1, 3}};
    Sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        const char *source = strcmp(pins[i].cpu, "78C05") == 0
                                 ? "mark: NOP | JR $"
                                 : "MVI A,8 | MOV MCC,A | mark: NOP | JR $";
        for (int width = pins[i].width - 1; width <= pins[i].width; width++) {
            const char *pin = pins[i].pin;
            int active = pins[i].active;
            Rig *rig = rig_new(box, pins[i].cpu, source,
                               text_format(box->arena, "0 %s %d | 50 %s %d | %d %s %d", pin,
                                           !active, pin, active, 50 + width, pin, !active));
            rig_run(rig, 120);
            if (width < pins[i].width) {
                assert_changes(rig, pins[i].flag, "");
                assert_notice(rig, text_format(box->arena, "under %d\n", pins[i].width));
            } else {
                assert_contains(rig_changes(rig, pins[i].flag), "50=1");
                assert_lacks(buffer_text(&rig->notices), "under");
            }
        }
    }
}

static void a_short_break_in_a_pulse_makes_no_second_edge(void **state) {
    Rig *rig = rig_new(*state, "7810", "mark: SKIT F1 | JR mark | NOP | JR mark",
                       "10 INT1 1 | 100 INT1 0 | 105 INT1 1");
    rig_run(rig, 200);
    assert_contains(rig_changes(rig, "INTF1"), "10=1");
    assert_lacks(rig_changes(rig, "INTF1"), "105=1");
}

static void port_c_interrupts_only_through_mcc(void **state) {
    const char *inputs = "0 PC3 1 | 50 PC3 0";
    Rig *rig = rig_new(*state, "7810", "mark: NOP | JR $", inputs);
    rig_run(rig, 100);
    assert_changes(rig, "INTF2", "");
    rig = rig_new(*state, "7810", "MVI A,8 | MOV MCC,A | mark: NOP | JR $", inputs);
    rig_run(rig, 100);
    assert_changes(rig, "INTF2", "50=1");
}

static void an_unmasked_request_ends_hlt(void **state) {
    Rig *rig =
        rig_new(*state, "7810", COUNTING "ANI MKL,0F7H | mark: HLT | done: JR $", "5000000 INT1 1");
    assert_int_equal(rig_run_to(rig, "done"), 5000000);
    assert_register(rig, REG_F1, 1);
    assert_register(rig, REG_DE, 0);
    rig = rig_new(*state, "7810", COUNTING "ANI MKL,0F7H | EI | mark: HLT | done: JR $",
                  "500 INT1 1");
    assert_int_equal(rig_run(rig, 300), CHIP_LIMIT);
    rig_run_to(rig, "done");
    assert_changes(rig, "entry", "500=10");
    assert_register(rig, REG_DE, 1);
}

static void expect_sleep(void **state, const char *setup, bool wakes) {
    const char *source = text_format(((Sandbox *)*state)->arena, "%s | mark: HLT | JR $", setup);
    Rig *rig = rig_new(*state, "78C10", source, "90000 PA 1");
    assert_int_equal(rig_run(rig, 5000), wakes ? CHIP_LIMIT : CHIP_HALTED);
    assert_int_equal(chip_registers(rig->chip).pc, rig_label(rig, "mark") + 2);
    assert_true(wakes || chip_states(rig->chip) == rig->mark + 12);
}

static void hlt_is_final_when_nothing_can_end_it(void **state) {
    expect_sleep(state, "MVI TMM,0E0H", false);
    expect_sleep(state, "MVI TMM,0E0H | MVI MKL,0FDH", true);
    expect_sleep(state, "MVI TMM,0E0H | MVI MKL,0FBH", false);
    expect_sleep(state, "MVI TMM,0E0H | MVI MKL,7FH | MVI A,2 | MOV ETMM,A", true);
    expect_sleep(state, "MVI MKH,6", true);
    expect_sleep(state, "MVI MKL,0 | MVI MKH,1", false);
    expect_sleep(state, "LXI EA,9 | DMOV ETM1,EA | MVI MKL,0DFH | MVI A,0CH | MOV ETMM,A", false);
    expect_sleep(state, "LXI EA,9 | DMOV ETM0,EA | MVI MKL,0DFH | MVI A,0CH | MOV ETMM,A", true);
}

static void nmi_ends_stop_after_timer1_has_run(void **state) {
    const char *source =
        COUNTING "MVI A,50 | MOV TM1,A | MVI MKL,0 | MVI TMM,1FH | mark: STOP | JR $";
    Rig *rig = rig_new(*state, "78C10", source, "500 INT1 1 | 1000 NMI 0");
    rig_run(rig, 1500);
    assert_changes(rig, "entry", "1200=4");
    assert_changes(rig, "INTFT1", "");
    assert_register(rig, REG_TMM, 0xFF);
    assert_no_notice(rig);
    assert_int_equal(rig_run(rig_new(*state, "78C10", source, "500 INT1 1"), 1500), CHIP_HALTED);
    rig = rig_new(*state, "78C10", COUNTING "mark: STOP | JR $", "5 NMI 0");
    rig_run(rig, 100);
    assert_changes(rig, "entry", "12=4");
    assert_notice(rig, "TMM leaves TIMER1 stopped");
}

// ---- The older cores

static void the_7801_has_five_interrupts(void **state) {
    static const char *const names[] = {"INTS", "INT2", "INT1", "INTT", "INT0"};
    Rig *rig = rig_new(*state, "7801", COUNTING "ANI MK,0 | EI | NOP | mark: JR $", "");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        request(rig, names[i]);
    }
    assert_int_equal(rig_run_to(rig, "serve"), 19 + 10);
    rig_run(rig, 600);
    assert_text_equal(vectors_taken(rig), "4 8 10 20 40 ");
}

static void int0_is_a_level_and_int2_either_edge(void **state) {
    Rig *rig = rig_new(*state, "78C05", COUNTING "ANI MK,2 | EI | mark: JR $",
                       "5 INT0 1 | 100 INT0 0 | 300 INT1 1");
    rig_run(rig, 600);
    assert_text_equal(vectors_taken(rig), "4 4 10 ");
    const char *pulse = "20 INT2 1 | 40 INT2 0";
    rig = rig_new(*state, "7801", "mark: NOP | JR $", pulse);
    rig_run(rig, 100);
    assert_changes(rig, "INTF2", "20=1");
    rig = rig_new(*state, "7801", "ANI MK,1FH | mark: NOP | JR $", pulse);
    rig_run(rig, 100);
    assert_changes(rig, "INTF2", "40=1");
}

static void the_7801s_softi_pushes_its_own_address_and_holds_interrupts(void **state) {
    const char *source =
        "JMP main | ORG 10H | taken: JR $ | ORG 60H | POP H | INX H | PUSH H | RETI |"
        "main: LXI SP,8000H | ANI MK,0 | EI | NOP | mark: SOFTI | back: JR $";
    Rig *rig = rig_new(*state, "7801", source, "5 INT1 1");
    rig_run_to(rig, "taken");
    assert_register(rig, REG_HL, rig_label(rig, "back"));
    assert_changes(rig, "entry", "73=10");
}

static void the_7801_sleeps_until_its_timer_or_shifter(void **state) {
    Rig *rig = rig_new(*state, "7801",
                       "ANI MK,0FDH | MVI A,9 | MOV TM0,A | STM | mark: HLT | done: JR $", "");
    assert_int_equal(rig_run_to(rig, "done"), 80);
    rig = rig_new(*state, "7801", "ANI MK,0EFH | SIO | mark: HLT | done: JR $", "");
    assert_int_equal(rig_run_to(rig, "done"), 16);
    assert_int_equal(rig_run(rig_new(*state, "7801", "ANI MK,0 | HLT", ""), 99999), CHIP_HALTED);
}

// ---- The 8080 and 8085

static void the_8085_serves_its_pins_by_priority(void **state) {
    const char *inputs = "5 INTR 1 | 5 RST5.5 1 | 5 RST65 1 | 5 RST7.5 1 | 5 TRAP 1 | 110 RST6.5 0 "
                         "| 160 RST55 0 | 200 INTR 0";
    Rig *rig = rig_new(*state, "8085", COUNTING_8085 "MVI A,8 | SIM | EI | mark: JMP $", inputs);
    rig_run(rig, 600);
    assert_changes(rig, "entry", "10=24 56=3C 92=34 138=2C 184=38");
}

static void rim_shows_masks_requests_and_sid(void **state) {
    const char *source = "mark: RIM | MOV B,A | MVI A,0DDH | SIM | EI | RIM | done: JMP $";
    Rig *rig = rig_new(*state, "8085", source, "0 SID 1 | 0 RST5.5 1 | 1 RST7.5 1 | 2 RST7.5 0");
    rig_run_to(rig, "done");
    assert_register(rig, REG_B, 0xD7);
    assert_register(rig, REG_A, 0x9D);
    assert_changes(rig, "SOD", "19=1");
}

static void the_first_rim_after_trap_shows_the_old_enable(void **state) {
    const char *source =
        "JMP main | ORG 24H | RIM | MOV B,A | RIM | done: JMP $ | main: EI | mark: HLT";
    Rig *rig = rig_new(*state, "8085", source, "100 TRAP 1");
    rig_run_to(rig, "done");
    assert_register(rig, REG_B, 0x0F);
    assert_register(rig, REG_A, 0x07);
    rig = rig_new(*state, "8085", "mark: LXI H,0 | JMP $", "2 TRAP 1 | 4 TRAP 0");
    rig_run(rig, 100);
    assert_changes(rig, "entry", "");
}

static void the_8080_has_only_intr(void **state) {
    Rig *rig = rig_new(*state, "8080", "EI | mark: HLT | ORG 38H | served: HLT", "100 INTR 1");
    assert_int_equal(rig_run_to(rig, "served"), 111);
    assert_int_equal(rig_run(rig, 1000), CHIP_HALTED);
    assert_false(chip_raise(rig->chip, TEXT("TRAP")));
    assert_true(chip_raise(rig->chip, TEXT("intr")));
    assert_true(chip_raise(rig->chip, TEXT("RST2")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(requests_are_served_by_priority),
        SANDBOX_TEST(an_entry_pushes_psw_and_pc_in_16_states),
        SANDBOX_TEST(a_shared_vector_leaves_the_flags_to_the_handler),
        SANDBOX_TEST(ei_waits_for_one_instruction_and_di_for_none),
        SANDBOX_TEST(a_skip_and_an_overlay_survive_an_interrupt),
        SANDBOX_TEST(block_is_interrupted_between_bytes),
        SANDBOX_TEST(skit_clears_a_flag_but_only_looks_at_the_nmi_pin),
        SANDBOX_TEST(a_short_pulse_is_noise),
        SANDBOX_TEST(each_interrupt_pin_has_its_shortest_pulse),
        SANDBOX_TEST(a_short_break_in_a_pulse_makes_no_second_edge),
        SANDBOX_TEST(port_c_interrupts_only_through_mcc),
        SANDBOX_TEST(an_unmasked_request_ends_hlt),
        SANDBOX_TEST(hlt_is_final_when_nothing_can_end_it),
        SANDBOX_TEST(nmi_ends_stop_after_timer1_has_run),
        SANDBOX_TEST(the_7801_has_five_interrupts),
        SANDBOX_TEST(int0_is_a_level_and_int2_either_edge),
        SANDBOX_TEST(the_7801s_softi_pushes_its_own_address_and_holds_interrupts),
        SANDBOX_TEST(the_7801_sleeps_until_its_timer_or_shifter),
        SANDBOX_TEST(the_8085_serves_its_pins_by_priority),
        SANDBOX_TEST(rim_shows_masks_requests_and_sid),
        SANDBOX_TEST(the_first_rim_after_trap_shows_the_old_enable),
        SANDBOX_TEST(the_8080_has_only_intr),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
