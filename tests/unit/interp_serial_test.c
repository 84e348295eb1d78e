// The 7810's serial interface in its three modes, the older cores' shift register, and the console.
#include "tests/support/rig.h"

#define PINS "MVI A,7 | MOV MCC,A |"
#define SML_IS(mode) "MVI A," #mode " | MOV SML,A |"
#define SEND(byte) "MVI A," #byte " | MOV TXB,A |"
#define IDLE "mark: NOP | JR $"

// Puts every byte received at 8000H, with EEH after one that came with an error.
#define COLLECT                                                                                    \
    "LXI H,8000H | next: SKIT FSR | JR next | MOV A,RXB | STAX H+ | MVI A,0EEH | SKNIT ER |"       \
    "STAX H+ | JR next"

static Rig *run_for(void **state, const char *cpu, const char *source, const char *inputs,
                    const char *to_receive, uint64_t states) {
    Rig *rig = rig_new(*state, cpu, source, inputs);
    rig->to_receive = text_of(to_receive);
    assert_int_equal(rig_run(rig, states), CHIP_LIMIT);
    return rig;
}

// ---- Asynchronous mode. The clock of 8 states falls at 8, 16, ... after SMH is written.

static void a_frame_has_start_data_parity_and_stop_bits(void **state) {
    // 41H in seven bits with odd parity: 0 1000001 1 1, each for 16 clocks.
    Rig *rig = run_for(state, "7810", PINS SML_IS(5AH) SEND(0C1H) "MVI SMH,6 |" IDLE, "", "", 2000);
    assert_changes(rig, "TXD", "8=0 136=1 264=0 904=1");
    assert_sent(rig, "A");
    assert_no_notice(rig);
    // In eight bits with even parity: 0 10000010 0 11, each for 64 clocks.
    rig = run_for(state, "7810", PINS SML_IS(0FFH) SEND(41H) "MVI SMH,6 |" IDLE, "", "", 7000);
    assert_changes(rig, "TXD", "8=0 520=1 1032=0 3592=1 4104=0 5128=1");
}

// NEC's example: 110 b/s from 11.0592 MHz, which is 33,536 states a bit, and 12 bits a character.
static void the_timers_set_the_baud_rate(void **state) {
    const char *source = "MVI SMH,0 |" SML_IS(
        0FEH) "MVI A,83H | MOV TM0,A | MVI A,2 | MOV TM1,A |" PINS
              "ORI SMH,4 | MVI TMM,61H | mark: SKIT FST | JR mark |" SEND(0FFH) "JR mark";
    Rig *rig = run_for(state, "7811", source, "", "", 2096 + 13 * 33536);
    assert_changes(rig, "TXD", "2096=0 35632=1 303920=0 337456=1 404528=0 438064=1");
}

static void the_buffer_holds_one_byte_more(void **state) {
    const char *source = PINS SML_IS(4EH) "MVI SMH,6 |" SEND('a') SEND('b') SEND('c') IDLE;
    Rig *rig = run_for(state, "7810", source, "", "", 100);
    assert_sent(rig, "a");
    assert_int_equal(chip_unsent_byte(rig->chip), 'c');
    rig_run(rig, 1300);
    assert_sent(rig, "ac");
    assert_int_equal(chip_unsent_byte(rig->chip), CHIP_NO_BYTE_YET);
}

static void nothing_is_sent_without_txe_or_a_clock(void **state) {
    Rig *rig = run_for(state, "7810", PINS SML_IS(4DH) "MVI SMH,2 |" SEND('a') IDLE, "", "", 1000);
    assert_sent(rig, "");
    assert_register(rig, REG_FST, 0);
    rig = run_for(state, "7810", PINS SML_IS(4DH) "MVI SMH,4 |" SEND('a') IDLE, "", "", 1000);
    assert_sent(rig, "");
    assert_int_equal(chip_unsent_byte(rig->chip), CHIP_NO_BYTE_YET);
    rig = run_for(state, "7810", PINS SML_IS(4DH) "MVI SMH,4 |" SEND('a') "MVI TMM,0FEH |" IDLE, "",
                  "", 10);
    assert_sent(rig, "a");
}

static void bytes_arrive_at_the_pace_of_the_line(void **state) {
    Rig *rig =
        run_for(state, "7810", PINS SML_IS(0FEH) "MVI SMH,0AH | mark:" COLLECT, "", "hi", 5000);
    assert_text_equal(rig_dump(rig, 0x8000, 3), "68 69 00");
    // In the middle of the first stop bit, and twelve bits later.
    assert_contains(rig_changes(rig, "INTFSR"), "1352=1");
    assert_contains(rig_changes(rig, "INTFSR"), "2888=1");
}

static void bytes_wait_for_the_receiver(void **state) {
    const char *source = PINS SML_IS(4EH) "MVI SMH,2 | mark: DCR B | JR mark | MVI SMH,0AH |"
                                          "cut: DCR B | NOP | OFFI B,0F0H | OFFI B,0FH | JR cut | "
                                          "MVI SMH,2 | MVI SMH,0AH |" COLLECT;
    assert_text_equal(rig_dump(run_for(state, "7810", source, "", "ab", 20000), 0x8000, 3),
                      "61 62 00");
}

static void an_unread_byte_is_overrun(void **state) {
    Rig *rig = run_for(state, "7810", PINS SML_IS(4DH) "MVI SMH,0AH |" IDLE, "", "ab", 100);
    assert_register(rig, REG_RXB, 'a');
    assert_register(rig, REG_ER, 0);
    rig_run(rig, 200);
    assert_register(rig, REG_RXB, 'b');
    assert_register(rig, REG_ER, 1);
}

static Text receive_from_pin(void **state, const char *inputs) {
    return rig_dump(
        run_for(state, "7810", PINS SML_IS(7EH) "MVI SMH,0AH | mark:" COLLECT, inputs, "", 3000),
        0x8000, 2);
}

// A bit takes 128 states; the parity is even.
static void the_receiver_checks_what_is_on_the_pin(void **state) {
    assert_text_equal(receive_from_pin(state, "100 RXD 0 | 228 RXD 1 | 484 RXD 0 | 1380 RXD 1"),
                      "03 00");
    assert_text_equal(receive_from_pin(state, "100 RXD 0 | 228 RXD 1 | 484 RXD 0 | 1252 RXD 1"),
                      "03 EE");
    assert_text_equal(receive_from_pin(state, "100 PC1 0 | 228 PC1 1 | 484 PC1 0 | 1600 PC1 1"),
                      "03 EE");
    assert_text_equal(receive_from_pin(state, "100 RXD 0 | 140 RXD 1"), "00 00");
}

static void a_sleeping_cpu_waits_for_a_terminal(void **state) {
    const char *source = PINS SML_IS(4EH) "MVI MKH,5 | MVI SMH,0EH | mark:" SEND('>')
        SEND(' ') "next: HLT | SKIT FSR | NOP | MOV A,RXB | MOV TXB,A | JR next";
    Rig *rig = rig_new(*state, "7810", source, "");
    rig->more_may_come = true;
    assert_int_equal(rig_run(rig, 1000000), CHIP_WAITING);
    assert_sent(rig, "> ");
    rig->to_receive = TEXT("x");
    assert_int_equal(rig_run(rig, 1000000), CHIP_WAITING);
    assert_sent(rig, "> x");
    rig->more_may_come = false;
    assert_int_equal(rig_run(rig, 1000000), CHIP_HALTED);
}

// ---- The clocked modes

static void synchronous_mode_sends_the_low_bit_first(void **state) {
    Rig *rig = run_for(state, "7810", PINS SML_IS(0CH) SEND(31H) "MVI SMH,6 |" IDLE, "", "", 100);
    assert_changes(rig, "TXD", "16=0 40=1 56=0 72=1");
    assert_sent(rig, "1");
}

static void synchronous_mode_receives_bytes_or_searches(void **state) {
    Rig *rig =
        run_for(state, "7810", PINS SML_IS(0CH) "MVI SMH,9 | mark:" COLLECT, "", "\x16Z", 3300);
    assert_text_equal(rig_dump(rig, 0x8000, 3), "16 5A FF");
    rig = run_for(state, "7810", PINS SML_IS(0CH) "MVI SMH,19H | mark:" COLLECT, "", "\x16", 1200);
    assert_text_equal(rig_dump(rig, 0x8000, 8), "00 80 C0 60 B0 58 2C 16");
}

static void io_interface_mode_gives_eight_clocks(void **state) {
    Rig *rig = run_for(state, "7810", PINS SML_IS(0CH) SEND(31H) "MVI SMH,26H |" IDLE, "", "", 200);
    assert_changes(rig, "TXD", "8=0 24=1 40=0 64=1");
    assert_changes(
        rig, "SCK",
        "0=1 8=0 12=1 16=0 20=1 24=0 28=1 32=0 36=1 40=0 44=1 48=0 52=1 56=0 60=1 64=0 68=1");
    rig = run_for(state, "7810", PINS SML_IS(0CH) "MVI SMH,6AH |" IDLE, "", "12", 50);
    assert_register(rig, REG_SMH, 0x6A);
    rig_run(rig, 500);
    assert_changes(rig, "INTFSR", "68=1");
    assert_register(rig, REG_SMH, 0x2A);
    assert_register(rig, REG_RXB, '1');
    assert_sent(rig, "");
}

static const char eight_clocks[] =
    "10 SCK 0 | 20 SCK 1 | 30 SCK 0 | 40 SCK 1 | 50 SCK 0 | 60 SCK 1 | 70 SCK 0 | 80 SCK 1 |"
    "90 SCK 0 | 100 SCK 1 | 110 SCK 0 | 120 SCK 1 | 130 SCK 0 | 140 SCK 1 | 150 SCK 0 | 160 SCK 1";

static void an_external_clock_shifts_both_ways(void **state) {
    Rig *rig = run_for(state, "7810", PINS SML_IS(0CH) SEND(0BEH) "MVI SMH,2FH |" IDLE,
                       eight_clocks, "k", 200);
    assert_changes(rig, "TXD", "30=0 50=1 150=0");
    assert_changes(rig, "INTFSR", "160=1");
    assert_register(rig, REG_RXB, 'k');
}

static void doubtful_serial_settings_get_a_notice(void **state) {
    assert_notice(run_for(state, "7810", SML_IS(42H) IDLE, "", "", 1), "bits 3-2 of SML");
    assert_notice(run_for(state, "7810", SML_IS(0EH) IDLE, "", "", 1), "bits 7-6 of SML");
    assert_notice(run_for(state, "7810", SML_IS(4DH) "MVI SMH,0AH |" IDLE, "", "a", 100), "MCC");
    Rig *rig = run_for(state, "7810", SML_IS(4DH) "MVI SMH,7 |" SEND('a') IDLE, "", "", 1);
    assert_notice(rig, "SMH selects an external");
    assert_notice(rig, "bit 0 of MCC");
    assert_sent(rig, "a");
}

// ---- The older cores

#define MC_IS(mode) "MVI A," #mode " | MOV MC,A |"
#define SHIFT "MVI A,31H | MOV S,A | SIO |" IDLE

static void the_shift_register_takes_two_states_a_bit(void **state) {
    Rig *rig = run_for(state, "7801", MC_IS(77H) SHIFT, "", "", 30);
    assert_changes(rig, "SO", "1=0 5=1 9=0 15=1");
    assert_changes(rig, "INTFS", "16=1");
    assert_changes(rig, "PC", "16=0");
    assert_sent(rig, "1");
    assert_no_notice(rig);
    assert_register(run_for(state, "78C05", "mark: SIO | JR $", "", "Z", 30), REG_S, 'Z');
    rig = run_for(state, "78C05", SHIFT, "0 SI 0 | 9 SI 1", "", 30);
    assert_register(rig, REG_S, 0x0F);
    assert_register(rig, REG_FS, 1);
}

static void reading_s_acknowledges(void **state) {
    const char *source = MC_IS(77H) "SIO | mark: SKIT FS | JR mark | MOV A,S | JR $";
    assert_changes(run_for(state, "7801", source, "", "", 100), "SAK", "16=0 52=1");
}

static void a_transfer_waits_while_sak_is_low(void **state) {
    Rig *rig = rig_new(*state, "7802",
                       "MVI A,77H | MOV MC,A | mark: SIO | one: SKIT FS | JR one | SIO | MVI C,20 |"
                       "pause: DCR C | JR pause | held: MOV A,S | MOV B,A | two: SKIT FS | JR two |"
                       "MOV A,S | done: JR $",
                       "");
    rig->to_receive = TEXT("ABC");
    rig_run_to(rig, "held");
    assert_register(rig, REG_FS, 0);
    rig_run_to(rig, "done");
    assert_register(rig, REG_B, 'A');
    assert_register(rig, REG_A, 'B');
}

static void the_7801_can_be_clocked_and_selected_from_outside(void **state) {
    assert_changes(run_for(state, "7801", SHIFT, eight_clocks, "", 200), "INTFS", "160=1");
    assert_changes(run_for(state, "7801", MC_IS(7BH) SHIFT, "0 PC2 1 | 100 PC2 0", "", 200),
                   "INTFS", "116=1");
    Rig *rig = run_for(state, "7801", SHIFT, "", "", 30);
    assert_changes(rig, "INTFS", "16=1");
    assert_notice(rig, "bit 7 of MC");
}

static void the_console_waits_for_input(void **state) {
    Rig *rig = rig_new(*state, "8080", "next: IN 1 | OUT 1 | OUT 2 | ORA A | JNZ next | HLT", "");
    rig->to_receive = TEXT("a");
    rig->more_may_come = true;
    assert_int_equal(rig_run(rig, 1000), CHIP_WAITING);
    assert_int_equal(chip_states(rig->chip), 44);
    assert_int_equal(chip_instructions(rig->chip), 5);
    rig->more_may_come = false;
    assert_int_equal(rig_run(rig, 1000), CHIP_HALTED);
    assert_true(text_equal(buffer_text(&rig->sent), TEXT("a\0")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(a_frame_has_start_data_parity_and_stop_bits),
        SANDBOX_TEST(the_timers_set_the_baud_rate),
        SANDBOX_TEST(the_buffer_holds_one_byte_more),
        SANDBOX_TEST(nothing_is_sent_without_txe_or_a_clock),
        SANDBOX_TEST(bytes_arrive_at_the_pace_of_the_line),
        SANDBOX_TEST(bytes_wait_for_the_receiver),
        SANDBOX_TEST(an_unread_byte_is_overrun),
        SANDBOX_TEST(the_receiver_checks_what_is_on_the_pin),
        SANDBOX_TEST(a_sleeping_cpu_waits_for_a_terminal),
        SANDBOX_TEST(synchronous_mode_sends_the_low_bit_first),
        SANDBOX_TEST(synchronous_mode_receives_bytes_or_searches),
        SANDBOX_TEST(io_interface_mode_gives_eight_clocks),
        SANDBOX_TEST(an_external_clock_shifts_both_ways),
        SANDBOX_TEST(doubtful_serial_settings_get_a_notice),
        SANDBOX_TEST(the_shift_register_takes_two_states_a_bit),
        SANDBOX_TEST(reading_s_acknowledges),
        SANDBOX_TEST(a_transfer_waits_while_sak_is_low),
        SANDBOX_TEST(the_7801_can_be_clocked_and_selected_from_outside),
        SANDBOX_TEST(the_console_waits_for_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
