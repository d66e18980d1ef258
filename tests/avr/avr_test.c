/* `vpanel avr`. Most runs have a slow clock, so that waiting for the panel takes few cycles. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emu/read/image.h"
#include "tests/support/shell.h"

#define BUILT "\"${VPANEL%/*}\"/scenarios/avr/"
#define T8 " --panel gdew0154t8 "
#define UNO T8 "--pins cs=10,dc=9,rst=8,busy=7 --clock 500kHz "
#define MEGA T8 "--pins cs=53,dc=PB5,rst=D10,busy=38 --clock 500kHz "
#define SHIELD " --panel " TFT " --pins db=shield "
#define HEADERS "#include <avr/interrupt.h>\n#include <avr/sleep.h>\n#include <avr/wdt.h>\n"
/* Makes the Uno's wires outputs, with the panel out of reset, and defines send() and say(). */
#define PRELUDE                                                                                    \
    HEADERS                                                                                        \
    "static void say(char c) { UCSR0B = 8; while (!(UCSR0A & 32)); UDR0 = c; }\n"                  \
    "static void send(char c) { SPDR = c; while (!(SPSR & 128)); }\n"                              \
    "__attribute__((constructor)) void wire(void) { PORTB = 5; DDRB = 0x2f; SPCR = 0x50; }\n"

static void compile(const char *source)
{
    write_text("own.c", source);
    assert_int_equal(shell("avr-gcc -mmcu=atmega328p -Os own.c -o own.elf"), 0);
}

static void assert_chequerboard(const char *path)
{
    image glass = image_read(path, NULL);
    assert_non_null(glass.rgb);
    for (uint32_t y = 0; y < glass.height; y++)
        for (uint32_t x = 0; x < glass.width; x++)
            assert_int_equal(image_at(&glass, x, y)[1] > 100, (x / 8 ^ y / 8) & 1);
    free(glass.rgb);
}

TEST(the_example_draws_and_its_trace_replays)
{
    assert_int_equal(shell("vpanel avr " BUILT "epaper.elf" UNO "--png a.png --record a.vpt"), 0);
    assert_chequerboard("a.png");
    assert_int_equal(shell("vpanel replay a.vpt --png b.png && cmp a.png b.png"), 0);
}

TEST(hex_files_the_mega_and_bit_banged_pins_draw_the_same)
{
    static const char *const runs[] = {"vpanel avr " BUILT "epaper.hex" UNO "--png c.png",
                                       "vpanel avr " BUILT "epaper-mega.elf" MEGA "--png c.png",
                                       "vpanel avr " BUILT "epaper-mega.hex" MEGA "--png c.png",
                                       "vpanel avr " BUILT "epaper-bit-banged.elf" UNO
                                       "--png c.png"};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        assert_int_equal(shell(runs[i]), 0);
        assert_chequerboard("c.png");
    }
}

TEST(without_its_wait_the_example_fails)
{
    assert_int_equal(shell("vpanel avr " BUILT "epaper-no-wait.elf" UNO), 1);
    assert_contains(err, "[command-while-busy]");
}

TEST(a_busy_that_never_clears_ends_the_run)
{
    compile(
        PRELUDE
        "int main(void) { while (!(PIND & 128)); PORTB = 1; send(0x07); PORTB = 3;"
        "send(0xa5); PORTB = 7; for (char i = 0; i < 9; i++) send(0); while (!(PIND & 128)); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--clock 50kHz"), 1);
    assert_contains(err, "[wait-timeout]");
}

TEST(the_shield_reads_the_id_and_draws_bands)
{
    assert_int_equal(shell("vpanel avr " BUILT "shield.elf" SHIELD "--png s.png --record s.vpt"),
                     0);
    assert_contains(out, "ID 5408\r\n");
    image glass = image_read("s.png", NULL);
    assert_non_null(glass.rgb);
    for (uint32_t band = 0; band < 3; band++) {
        const uint8_t *rgb = image_at(&glass, glass.width / 2, glass.height * (2 * band + 1) / 6);
        assert_true(rgb[band] > rgb[(band + 1) % 3] + 50 && rgb[band] > rgb[(band + 2) % 3] + 50);
    }
    free(glass.rgb);
    assert_int_equal(shell("vpanel replay s.vpt --png t.png && cmp s.png t.png"), 0);
    assert_int_equal(shell("vpanel avr " BUILT "shield-mega.elf" SHIELD "--for 100ms"), 0);
    assert_contains(out, "ID 5408\r\n");
}

TEST(a_byte_takes_eight_periods_of_the_prescaler)
{
    static const int dividers[] = {4, 16, 64, 128, 2, 8, 32, 64};
    compile(PRELUDE
            "#include <stdlib.h>\n"
            "int main(void) { TCCR1B = 1; for (char i = 0; i < 8; i++) { char text[8];"
            "SPCR = 0x50 | (i & 3); SPSR = i >> 2; unsigned start = TCNT1; send(0);"
            "for (char *c = utoa(TCNT1 - start, text, 10); *c; c++) say(*c); say(' '); } }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--allow wiring"), 0); /* it selects nothing */
    char *at = out;
    for (size_t i = 0; i < COUNT_OF(dividers); i++)
        assert_between((double)strtol(at, &at, 10) - 8 * dividers[i], 0, 12); /* the loop's own */
}

TEST(the_spi_unit_hears_the_panel_in_modes_0_and_3)
{
    uint8_t status = 0;
    vp_machine *m = open_panel("gdew0154t8");
    play(m, RESET "cmd 71");
    assert_true(vp_read(m, &status, 1));
    vp_close(m);
    compile(PRELUDE "static void ask(void) { PORTB = 1; send(0x71); PORTB = 3; send(0xff);"
                    "PORTB = 7; say(SPDR); }\n"
                    "int main(void) { PORTB = 4; __builtin_avr_delay_cycles(999); PORTB = 5;"
                    "__builtin_avr_delay_cycles(999); while (!(PIND & 128));"
                    "ask(); SPCR = 0x5c; ask(); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO), 0);
    assert_true(status != 0 && status != UINT8_MAX);
    assert_memory_equal(out, ((uint8_t[]){status, status}), 2);
}

/* Runs `own.c`, and gives the panel's view of it. */
static void record_bus(const char *words)
{
    char line[256];
    snprintf(line, sizeof line, "vpanel avr own.elf" UNO "%s --record own.vpt; cat own.vpt", words);
    shell(line);
}

TEST(the_panel_takes_what_is_on_mosi_as_the_clock_rises)
{
    /* In mode 2, MOSI moves just after each rising edge, and in mode 1 with it. */
    compile(PRELUDE "int main(void) { SPCR = 0x70; PORTB = 1; send(0x86); PORTB = 7;"
                    "SPCR = 0x58; PORTB = 1; send(0x50); PORTB = 7;"
                    "SPCR = 0x54; PORTB = 1; send(0x60); PORTB = 7; }");
    record_bus("");
    assert_contains(out, "cmd 61\n");
    assert_contains(out, "cmd 50\n");
    assert_contains(out, "cmd 30\n");
}

TEST(the_spi_interrupt_sends_what_the_eeprom_holds)
{
    compile(PRELUDE
            "#include <avr/eeprom.h>\n"
            "EEMEM unsigned char bytes[] = {0x98, 0x01, 0x28}; volatile unsigned char n;\n"
            "ISR(SPI_STC_vect) { PORTB = 3; if (n < 3) SPDR = eeprom_read_byte(bytes + n); n++; }\n"
            "int main(void) { PORTB = 1; SPDR = 0x61; SPCR = 0xd0; sei(); while (n < 4); cli(); }");
    record_bus("--clock 16MHz");
    assert_contains(out, "cmd 61\ndata 98 01 28\n");
}

/* Loops of one timing by the instruction set manual, of which only the first can be counted. */
#define POLL_BY_SKIP "\"1: in r24, %0\\n sbrs r24, 7\\n rjmp 1b\""
#define POLL_BY_BRANCH "\"1: in r24, %0\\n andi r24, 128\\n breq 1b\""
#define POLLING(loop)                                                                              \
    PRELUDE "#include <stdlib.h>\n"                                                                \
            "#define WAIT(r) asm volatile(" loop " :: \"I\"(_SFR_IO_ADDR(r)) : \"r24\"); tell()\n" \
            "ISR(TIMER0_OVF_vect) { GPIOR1++; }\n"                                                 \
            "static void tell(void) { char text[8]; for (char *c = utoa(TCNT1, text, 10); *c; "    \
            "c++) say(*c);"                                                                        \
            "say('a' + GPIOR1 % 26); }\n"                                                          \
            "int main(void) { TCCR1B = TCCR0B = TIMSK0 = 1; sei(); WAIT(PIND); PORTB = 1;"         \
            "for (char i = 0; i < 8; i++) { SPCR = 0x50 | (i & 3); SPSR = i >> 2; SPDR = 4; "      \
            "WAIT(SPSR); }"                                                                        \
            "WAIT(PIND); SPDR = 0x12; WAIT(SPSR); WAIT(PIND); tell(); cli(); }"

TEST(counting_the_turns_of_a_polling_loop_keeps_every_cycle)
{
    compile(POLLING(POLL_BY_BRANCH));
    shell("vpanel avr own.elf" UNO ">run");
    compile(POLLING(POLL_BY_SKIP));
    assert_int_equal(shell("vpanel avr own.elf" UNO "| cmp - run"), 0);
    assert_contains(err, " in 6.");
}

TEST(busy_raises_an_external_interrupt)
{
    compile(PRELUDE "ISR(INT0_vect) { say('i'); }\n"
                    "int main(void) { while (!(PIND & 4)); PORTB = 1; send(0x04); PORTB = 5;"
                    "while (PIND & 4); EICRA = 3; EIFR = EIMSK = 1; say('s'); sei(); sleep_mode(); "
                    "cli(); say('.'); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--pins cs=10,dc=9,rst=8,busy=2 --for 1s"), 0);
    assert_memory_equal(out, "si", 2);
}

/* Datasheet, "External Interrupts": the interrupt triggers for as long as the pin is held low. */
TEST(a_low_busy_raises_a_level_interrupt_whatever_came_before)
{
    compile(PRELUDE "ISR(INT0_vect) { if (++GPIOR1 == 3) EIMSK = 0; }\n"
                    "int main(void) { sei(); while (!(PIND & 4)); PORTB = 1; send(0x04); PORTB = 5;"
                    "while (PIND & 4); EIMSK = 1; while (!(PIND & 4)); say('0' + GPIOR1);"
                    "EIMSK = 1; __builtin_avr_delay_cycles(999); say('0' + GPIOR1); cli(); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--pins cs=10,dc=9,rst=8,busy=2 --for 1s"), 0);
    assert_memory_equal(out, "33", 2);
}

TEST(a_hex_file_reads_as_windows_saves_it)
{
    assert_int_equal(shell("{ echo; sed 's/$/ /' " BUILT "epaper.hex; } | iconv -t UTF-16 >w.hex &&"
                           "vpanel avr w.hex" UNO "--png w.png"),
                     0);
    assert_chequerboard("w.png");
}

TEST(busy_wakes_a_sleeping_cpu)
{
    compile(PRELUDE "ISR(PCINT2_vect) {}\n"
                    "int main(void) { while (!(PIND & 128)); PORTB = 1; send(0x04); PORTB = 5;"
                    "while (PIND & 128); PCMSK2 = 128; PCICR = 4; sei(); sleep_mode(); cli();"
                    "say(PIND & 128 ? 'H' : 'L'); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--for 1s"), 0);
    assert_int_equal(out[0], 'H');
}

TEST(endless_firmware_is_stopped_and_a_crash_is_told)
{
    compile(PRELUDE "int main(void) { say('r'); wdt_enable(WDTO_60MS); sei(); for (;;); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--for 500ms 2>&1"), 0);
    assert_contains(out, "rr");
    assert_contains(out, "500.0");
    compile(PRELUDE "int main(void) { sei(); for (;;) sleep_mode(); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO), 0);
    assert_contains(err, "stopped after 180 s");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--clock 16MHz --for 20ms"), 0);
    assert_contains(err, " in 20.000 ms");
    compile(PRELUDE "int main(void) { *(volatile char *)0xfff0 = 1; }");
    assert_int_equal(shell("vpanel avr own.elf" UNO), 1);
    assert_contains(err, "the firmware crashed");
}

/* Datasheet, "Toggling the Pin": SBI on a PIN register toggles one bit, and CBI writes a 0. */
TEST(sbi_on_a_pin_register_toggles_only_its_own_bit)
{
    compile(PRELUDE "#define ON_PINB(op) asm volatile(op :: \"I\"(_SFR_IO_ADDR(PINB)))\n"
                    "int main(void) { ON_PINB(\"sbi %0, 1\"); say('0' + PORTB);"
                    "ON_PINB(\"cbi %0, 1\"); say('0' + PORTB); PINB = 6; say('0' + PORTB);"
                    "DDRC = PORTC = 3; PINC |= 1; say('0' + PORTC); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO), 0);
    assert_memory_equal(out, "7712", 4);
}

/* Datasheet, SPSR: SPIF and WCOL clear when SPDR is accessed after SPSR was read with them set. */
TEST(the_spi_flags_clear_only_once_they_have_been_read)
{
    compile(PRELUDE "static void flags(void) { say('0' + (SPSR >> 6)); }\n"
                    "int main(void) { SPDR = 0; __builtin_avr_delay_cycles(40); (void)SPDR;"
                    "flags(); (void)SPDR; flags();"
                    "SPDR = 0; __builtin_avr_delay_cycles(40); SPDR = 0; SPDR = 0; flags();"
                    "__builtin_avr_delay_cycles(40); (void)SPDR; flags(); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO), 0);
    assert_memory_equal(out, "2030", 4);
}

TEST(the_watchdog_restarts_firmware_that_waits_for_it_with_interrupts_off)
{
    compile(PRELUDE "int main(void) { char cause = MCUSR; MCUSR = 0; wdt_disable(); PORTC = 1;"
                    "say(cause & 1 << WDRF ? 'w' : 'p'); say('0' + PINC);"
                    "if (!(cause & 1 << WDRF)) { wdt_enable(WDTO_15MS); for (;;); } }");
    assert_int_equal(shell("vpanel avr own.elf" UNO), 0);
    assert_memory_equal(out, "p1w1", 4); /* with its pull-ups at work again */
}

TEST(bad_input_gives_its_cause)
{
    static const char *const cases[][2] = {
        {"none.elf" UNO, "cannot read none.elf"},
        {"\"$VPANEL\"" UNO, "for another processor"},
        {"text" UNO, "neither ELF nor Intel HEX"},
        {"short.elf" UNO, "cut short"},
        {"short.hex" UNO, "cut short"},
        {"sum.hex" UNO, "wrong checksum"},
        {"sum.hex" UNO, "sum.hex:1: "},
        {"/dev/zero" UNO, "over 16 MiB"},
        {"leonardo.elf" UNO, "is built for the atmega32u4"},
        {"odd.hex" UNO, "malformed"},
        {"far.hex" UNO, "outside flash"},
        {"e.elf" UNO "--mcu atmega2560", "is built for the atmega328p"},
        {"e.elf" UNO "--mcu z80", "--mcu takes"},
        {"e.elf" UNO "--clock 1Hz", "--clock"},
        {"e.elf" T8, "cs is needed"},
        {"e.elf" T8 "--pins cs=10,dc=PA1", "no pin 'PA1'"},
        {"e.elf" T8 "--pins cs=10,dc=20", "no pin '20'"},
        {"e.elf" T8 "--pins cs=10,dc=PB2", "both on pin"},
        {"e.elf" T8 "--pins cs=10,dc=5 --for 1ms", "dc is on PD5, which the firmware never"},
        {"e.elf" T8 "--pins db=shield", "--pins: db"},
        {"e.elf --panel " TFT " --pins db=1:2:3", "eight pins"},
        {"e.elf" SHIELD "--bus i80-16", "must be i80-8"}};
    char words[256];
    assert_int_equal(shell("cp " BUILT "epaper.elf e.elf && head -c 200 e.elf >short.elf"), 0);
    write_text("own.c", "int main(void) {}");
    assert_int_equal(shell("avr-gcc -mmcu=atmega32u4 own.c -o leonardo.elf"), 0);
    write_text("text", "words\n");
    write_text("short.hex", ":02000000FFCF30\n");
    write_text("sum.hex", ":02000000FFCF31\n:00000001FF\n");
    write_text("odd.hex", ":09000000FFCF30\n:00000001FF\n");
    write_text("far.hex", ":020000040010EA\n:02000000FFCF30\n:00000001FF\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        snprintf(words, sizeof words, "vpanel avr %s", cases[i][0]);
        assert_int_equal(shell(words), 2);
        assert_contains(err, cases[i][1]);
    }
}

TEST(wrong_wiring_names_the_pins_that_fit)
{
    assert_int_equal(shell("vpanel avr " BUILT "epaper.elf" UNO "--pins cs=10,dc=8,rst=9,busy=7"),
                     1);
    assert_contains(err,
                    "dc and rst are swapped; the firmware fits --pins cs=10,dc=9,rst=8,busy=7");
    assert_int_equal(
        shell("vpanel avr " BUILT "epaper.elf" UNO "--for 5s --pins cs=10,dc=9,rst=8,busy=A0"), 1);
    assert_contains(err, "polls pin PD7 as busy");
    compile(PRELUDE "int main(void) { PORTB = 1; send(2); PORTB = 5; }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--strict"), 1);
    assert_contains(err, "warning: rst, on pin 8, never moves");
}

/* The UC8151's BUSY, on PD7, is high while it is idle. */
TEST(a_wait_on_an_idle_busy_fails_and_a_button_on_its_port_does_not)
{
    compile(PRELUDE "int main(void) { while (PIND & 0x80); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--for 5s"), 1);
    assert_contains(err, "on the UC8151, low means busy [wait-timeout]");
    compile(PRELUDE "int main(void) { PORTD = 4; while (PIND & 4); }");
    assert_int_equal(shell("vpanel avr own.elf" UNO "--for 5s --strict"), 0);
}

TEST(te_is_polled_and_interrupts)
{
    compile(PRELUDE "volatile char frames; ISR(INT0_vect) { frames++; }\n"
                    "int main(void) { PORTB = 1; send(0x11); __builtin_avr_delay_cycles(5000);"
                    "send(0x35); send(0); EICRA = 3; EIMSK = 1; sei();"
                    "for (char i = 0; i < 7; i++) { while (PIND & 4); while (!(PIND & 4)); }"
                    "say('0' + frames); cli(); }");
    assert_int_equal(
        shell("vpanel avr own.elf --panel " ST7789 " --pins cs=10,dc=9,te=2 --clock 500kHz"), 0);
    assert_string_equal(out, "7");
}

RUN_TESTS(T(the_example_draws_and_its_trace_replays),
          T(hex_files_the_mega_and_bit_banged_pins_draw_the_same),
          T(without_its_wait_the_example_fails), T(a_busy_that_never_clears_ends_the_run),
          T(the_shield_reads_the_id_and_draws_bands),
          T(a_byte_takes_eight_periods_of_the_prescaler),
          T(the_spi_unit_hears_the_panel_in_modes_0_and_3),
          T(the_panel_takes_what_is_on_mosi_as_the_clock_rises),
          T(the_spi_interrupt_sends_what_the_eeprom_holds),
          T(counting_the_turns_of_a_polling_loop_keeps_every_cycle),
          T(busy_raises_an_external_interrupt),
          T(a_low_busy_raises_a_level_interrupt_whatever_came_before),
          T(a_hex_file_reads_as_windows_saves_it), T(busy_wakes_a_sleeping_cpu),
          T(endless_firmware_is_stopped_and_a_crash_is_told),
          T(sbi_on_a_pin_register_toggles_only_its_own_bit),
          T(the_spi_flags_clear_only_once_they_have_been_read),
          T(the_watchdog_restarts_firmware_that_waits_for_it_with_interrupts_off),
          T(bad_input_gives_its_cause), T(wrong_wiring_names_the_pins_that_fit),
          T(a_wait_on_an_idle_busy_fails_and_a_button_on_its_port_does_not),
          T(te_is_polled_and_interrupts))
