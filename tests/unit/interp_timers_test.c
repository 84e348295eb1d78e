// The timers of every core, the event counter and the A/D converter, against NEC's periods.
#include "tests/support/rig.h"

#define TM0_IS(count) "MVI A," #count " | MOV TM0,A |"
#define TM1_IS(count) "MVI A," #count " | MOV TM1,A |"
#define ETM_ARE(first, second)                                                                     \
    "LXI EA," #first " | DMOV ETM0,EA | LXI EA," #second " | DMOV ETM1,EA |"
#define ETMM_IS(mode) "MVI A," #mode " | MOV ETMM,A |"
#define IDLE "mark: NOP | JR $"

static Rig *run_for(void **state, const char *cpu, const char *source, const char *inputs,
                    uint64_t states) {
    Rig *rig = rig_new(*state, cpu, source, inputs);
    assert_int_equal(rig_run(rig, states), CHIP_LIMIT);
    return rig;
}

// ---- The 7810's interval timers

static void a_timer_counts_phi12_or_phi384(void **state) {
    Rig *rig = run_for(state, "7810", TM0_IS(100) "MVI TMM,0E0H |" IDLE, "", 1300);
    assert_changes(rig, "TO", "400=1 800=0 1200=1");
    assert_changes(rig, "INTFT0", "400=1");
    assert_changes(rig, "INTFT1", "");
    rig = run_for(state, "7810", TM1_IS(3) "MVI TMM,3DH |" IDLE, "", 800);
    assert_changes(rig, "TO", "384=1 768=0");
    assert_changes(rig, "INTFT1", "384=1");
}

static void a_count_of_0_is_256(void **state) {
    assert_changes(run_for(state, "7810", "MVI TMM,0E0H |" IDLE, "", 2100), "TO", "1024=1 2048=0");
}

// 131 x 2 counts make NEC's 110 b/s.
static void timer1_counts_the_matches_of_timer0(void **state) {
    Rig *rig = run_for(state, "7810", TM0_IS(83H) TM1_IS(2) "MVI TMM,61H |" IDLE, "", 2200);
    assert_changes(rig, "TO", "1048=1 2096=0");
    assert_changes(rig, "INTFT0", "524=1");
}

static void a_timer_counts_falling_edges_of_ti(void **state) {
    const char *source = "MVI A,8 | MOV MCC,A |" TM0_IS(2) "MVI TMM,0E8H |" IDLE;
    Rig *rig = run_for(state, "7810", source, "100 TI 0 | 200 PC3 1 | 300 PC 0 | 400 TI 1", 500);
    assert_changes(rig, "INTFT0", "300=1");
    assert_no_notice(rig);
}

static void the_flip_flop_can_follow_phi3_and_be_reset(void **state) {
    Rig *rig = run_for(state, "7810", "MVI TMM,0FEH |" IDLE, "", 4);
    assert_changes(rig, "TO", "1=1 2=0 3=1 4=0");
    rig = run_for(state, "7810", TM0_IS(3) "MVI TMM,0E0H | mark: MVI TMM,0FFH | JR $", "", 100);
    assert_changes(rig, "TO", "12=1 14=0");
}

static void writing_tmm_again_does_not_restart_the_count(void **state) {
    Rig *rig =
        run_for(state, "7810", TM0_IS(20) "MVI TMM,0E0H | mark: MVI TMM,0E0H | JR $", "", 100);
    assert_changes(rig, "TO", "80=1");
    rig = run_for(state, "7810",
                  TM0_IS(20) "MVI TMM,0E0H | mark: MVI TMM,0F0H | MVI TMM,0E0H | JR $", "", 120);
    assert_changes(rig, "TO", "108=1");
}

static void a_match_in_the_state_of_a_write_is_lost(void **state) {
    Rig *rig = run_for(state, "7810", TM0_IS(5) "MVI TMM,0E0H | mark: MOV TM0,A | MOV TM0,A | JR $",
                       "", 1050);
    assert_changes(rig, "TO", "1044=1");
    rig = run_for(state, "7810",
                  ETM_ARE(7, 7) ETMM_IS(4) "mark: DMOV ETM1,EA | DMOV ETM0,EA | JR $", "", 100);
    assert_changes(rig, "INTFE0", "");
    assert_changes(rig, "INTFE1", "28=1");
}

// ---- The event counter

// NEC's waveform: low for 200 microseconds and high for 300, at 12 MHz.
static void co0_makes_a_waveform(void **state) {
    const char *source =
        "MVI EOM,5 | MVI EOM,0AH | MVI A,40H | MOV MCC,A |" ETM_ARE(200, 500) ETMM_IS(3CH) IDLE;
    Rig *rig = run_for(state, "7810", source, "", 4100);
    assert_changes(rig, "CO0", "800=1 2000=0 2800=1 4000=0");
    assert_changes(rig, "PC", "800=40 2000=0 2800=40 4000=0");
    assert_changes(rig, "INTFE0", "800=1");
    assert_changes(rig, "INTFE1", "2000=1");
    assert_register(rig, REG_EOM, 0x02);
    assert_register(rig, REG_ETM1, 500);
}

static void an_output_takes_its_level_and_then_inverts_it(void **state) {
    const char *source =
        "mark: MVI EOM,30H | MVI EOM,30H | MVI EOM,30H | MVI EOM,40H | MVI EOM,90H | JR $";
    assert_changes(run_for(state, "7810", source, "", 100), "CO1", "28=1 42=0 70=1");
}

static void an_output_can_follow_ci(void **state) {
    const char *source =
        "MVI A,20H | MOV MCC,A | MVI EOM,0A0H |" ETM_ARE(10, 100) ETMM_IS(84H) IDLE;
    assert_changes(run_for(state, "7810", source, "50 CI 1 | 90 CI 0", 500), "CO1", "90=1 400=0");
}

// TO rises at 400 and falls at 800.
static void an_output_follows_to_when_that_ends_a_count(void **state) {
    const char *source = TM0_IS(100) "MVI EOM,0A0H |" ETMM_IS(8AH) "MVI TMM,0E0H |" IDLE;
    assert_changes(run_for(state, "7810", source, "", 1700), "CO1", "800=1 1600=0");
    source = TM0_IS(100) "MVI EOM,0A0H |" ETMM_IS(88H) "MVI TMM,0E0H |" IDLE;
    assert_changes(run_for(state, "7810", source, "", 1700), "CO1", "");
}

// A level must last 2 states, and 16 on CI while its width is measured.
static void short_pulses_are_not_counted(void **state) {
    Rig *rig = run_for(state, "7810", TM0_IS(2) "MVI TMM,0E8H |" IDLE,
                       "10 TI 0 | 11 TI 1 | 20 TI 0 | 22 TI 1 | 30 TI 0 | 32 TI 1", 100);
    assert_changes(rig, "INTFT0", "30=1");
    assert_changes(rig, "INTF2", "");
    assert_notice(rig, "TI under 2");
    assert_lacks(buffer_text(&rig->notices), "INT2 under");
    rig = run_for(state, "7810", ETMM_IS(6) IDLE, "10 CI 1 | 11 CI 0 | 20 CI 1 | 22 CI 0", 100);
    assert_register(rig, REG_ECNT, 1);
    rig = run_for(state, "7810", ETMM_IS(5) IDLE, "10 CI 1 | 25 CI 0 | 100 CI 1 | 116 CI 0", 200);
    assert_changes(rig, "INTFEIN", "116=1");
    assert_register(rig, REG_ECPT, 4);
    assert_notice(rig, "CI under 16");
    rig = run_for(state, "7810", IDLE,
                  "0 AN4 255 | 0 AN7 1 | 20 AN4 0 | 20 AN7 0 | 31 AN4 200 | 32 AN7 1", 100);
    assert_register(rig, REG_AN4, 0);
    assert_register(rig, REG_AN7, 1);
}

static void a_free_counter_overflows(void **state) {
    Rig *rig = run_for(state, "7810", ETMM_IS(4) "mark: NOP | JR $", "", UINT64_C(4) * 0xFFF0);
    assert_register(rig, REG_OV, 0);
    assert_register(rig, REG_ECNT, (chip_states(rig->chip) - rig->mark) / 4);
    rig_run(rig, UINT64_C(4) * 0x10000);
    assert_register(rig, REG_OV, 1);
    assert_changes(rig, "INTFE1", "262144=1");
}

static void the_counter_measures_a_pulse(void **state) {
    const char *source = "MVI A,20H | MOV MCC,A |" ETMM_IS(
        9) "mark: SKIT FEIN | JR mark | DMOV EA,ECPT | done: JR $";
    Rig *rig = rig_new(*state, "7810", source, "100 CI 1 | 500 CI 0");
    rig_run_to(rig, "done");
    assert_register(rig, REG_EA, 100);
    assert_register(rig, REG_ECNT, 0);
}

static void the_counter_counts_ci_while_to_is_high(void **state) {
    const char *pulses = "100 CI 1 | 120 CI 0 | 500 CI 1 | 520 CI 0 | 600 CI 1 | 620 CI 0";
    Rig *rig = run_for(state, "7810", TM0_IS(100) ETMM_IS(0BH) "MVI TMM,0E0H |" IDLE, pulses, 900);
    assert_changes(rig, "INTFEIN", "800=1");
    assert_register(rig, REG_ECPT, 2);
    assert_register(rig, REG_ECNT, 0);
    assert_notice(rig, "MCC");
    rig = run_for(state, "7810", ETM_ARE(0, 2) ETMM_IS(0EH) IDLE, pulses, 900);
    assert_changes(rig, "INTFE1", "520=1");
    assert_register(rig, REG_ECNT, 1);
}

static void prohibited_counter_modes_get_a_notice(void **state) {
    assert_notice(run_for(state, "7810", ETMM_IS(10H) IDLE, "", 10),
                  "0002 01 is prohibited in bits 5-4 and 7-6 of ETMM");
    assert_notice(run_for(state, "7810", "MVI EOM,0C0H |" IDLE, "", 10), "of EOM");
}

// ---- The A/D converter

static const char analog[] =
    "0 AN0 10 | 0 AN1 11 | 0 AN2 12 | 0 AN3 13 | 0 AN4 14 | 0 AN5 15 | 0 AN7 17";

static void the_converter_scans_four_inputs(void **state) {
    Rig *rig = run_for(state, "7810", "MVI ANM,0 |" IDLE, analog, 600);
    assert_register(rig, REG_CR2, 12);
    assert_register(rig, REG_CR3, 0);
    rig_run(rig, 800);
    assert_changes(rig, "INTFAD", "768=1");
    assert_register(rig, REG_CR3, 13);
    rig = run_for(state, "7810", "MVI ANM,1EH |" IDLE, analog, 10000);
    assert_changes(rig, "INTFAD", "576=1");
    assert_register(rig, REG_CR0, 14);
    assert_register(rig, REG_CR3, 17);
}

static void the_converter_samples_one_input_four_times(void **state) {
    Rig *rig = run_for(state, "7810", "MVI ANM,0BH |" IDLE, "0 AN5 1 | 400 AN5 200", 800);
    assert_register(rig, REG_CR1, 1);
    assert_register(rig, REG_CR2, 200);
}

static void upper_analog_inputs_sense_falling_edges(void **state) {
    Rig *rig =
        run_for(state, "7810", IDLE,
                "0 AN4 255 | 0 AN5 1 | 0 AN6 255 | 9 AN4 20 | 9 AN5 0 | 9 AN6 200 | 9 AN7 99", 20);
    assert_register(rig, REG_AN4, 1);
    assert_register(rig, REG_AN5, 1);
    assert_register(rig, REG_AN6, 0);
    assert_register(rig, REG_AN7, 0);
}

// ---- The older cores

static void the_7801_counts_twelve_bits_down(void **state) {
    const char *source = TM0_IS(23H) TM1_IS(0F1H) "STM | mark: SKIT FT | JR $-2 | JR mark";
    Rig *rig = run_for(state, "7801", source, "", 2 * 8 * 0x124 + 1);
    assert_changes(rig, "TO", "0=1 2336=0");
    assert_contains(rig_changes(rig, "INTFT"), "2336=1");
    assert_contains(rig_changes(rig, "INTFT"), "4672=1");
    assert_changes(run_for(state, "7801", IDLE, "", 40000), "INTFT", "");
}

static void the_78c05_counts_up_from_reset(void **state) {
    Rig *rig = run_for(state, "78C05", IDLE, "", 33000);
    assert_changes(rig, "INTFT", "32768=1");
    assert_changes(rig, "TO", "");
    rig = run_for(state, "78C05", "MVI A,9 | MOV TM,A | XRA A,A | MOV TMM,A | STM |" IDLE, "", 250);
    assert_changes(rig, "TO", "80=1 160=0 240=1");
    assert_register(rig, REG_TM0, 9);
    assert_no_notice(rig);
    assert_notice(run_for(state, "78C05", "MVI A,1 | MOV TMM,A |" IDLE, "", 10), "TMM");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(a_timer_counts_phi12_or_phi384),
        SANDBOX_TEST(a_count_of_0_is_256),
        SANDBOX_TEST(timer1_counts_the_matches_of_timer0),
        SANDBOX_TEST(a_timer_counts_falling_edges_of_ti),
        SANDBOX_TEST(the_flip_flop_can_follow_phi3_and_be_reset),
        SANDBOX_TEST(writing_tmm_again_does_not_restart_the_count),
        SANDBOX_TEST(a_match_in_the_state_of_a_write_is_lost),
        SANDBOX_TEST(co0_makes_a_waveform),
        SANDBOX_TEST(an_output_takes_its_level_and_then_inverts_it),
        SANDBOX_TEST(an_output_can_follow_ci),
        SANDBOX_TEST(an_output_follows_to_when_that_ends_a_count),
        SANDBOX_TEST(short_pulses_are_not_counted),
        SANDBOX_TEST(a_free_counter_overflows),
        SANDBOX_TEST(the_counter_measures_a_pulse),
        SANDBOX_TEST(the_counter_counts_ci_while_to_is_high),
        SANDBOX_TEST(prohibited_counter_modes_get_a_notice),
        SANDBOX_TEST(the_converter_scans_four_inputs),
        SANDBOX_TEST(the_converter_samples_one_input_four_times),
        SANDBOX_TEST(upper_analog_inputs_sense_falling_edges),
        SANDBOX_TEST(the_7801_counts_twelve_bits_down),
        SANDBOX_TEST(the_78c05_counts_up_from_reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
