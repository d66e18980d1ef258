/* Traces as consoles show them, logs in other words, and the header that firmware prints with. */
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "frontends/firmware/vpanel-trace.h"
#include "tests/support/shell.h"

#define LINES                                                                                      \
    "panel gdew0154t8|" RESET T8_OTP UC_ON T8_PLANES("ff", "0f") "delay 3ms|" UC_REFRESH UC_OFF
#define T8 " --panel gdew0154t8"

static void write_log(const char *before, const char *prefix, const char *lines, const char *end)
{
    FILE *log = fopen("a.log", "wb");
    fputs(before, log);
    for (size_t length = 0; *lines != '\0'; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "|");
        fprintf(log, "%s%.*s%s", prefix, (int)length, lines, end);
    }
    fclose(log);
}

static void expect(const char *words, int status, const char *message)
{
    if (shell(words) != status)
        fail_msg("%s: %s%s", words, out, err);
    assert_contains(err, message);
}

static void assert_like_clean(const char *options)
{
    char words[200];
    snprintf(words, sizeof words,
             "vpanel replay a.log --strict --png a.png %s && cmp a.png clean.png", options);
    expect(words, 0, "in 6.");
}

static void draw_clean(void)
{
    write_log("", "", LINES, "\n");
    expect("vpanel replay a.log --strict --png clean.png", 0, "");
}

TEST(what_loggers_put_before_a_line_is_passed_over)
{
    static const char *const prefixes[] = {"09:15:02.345 -> ",
                                           "\033[0;32mI (1204) epd: ",
                                           "D (9) data: ",
                                           "[00:00:01.234,567] <inf> epd: ",
                                           "[   12.345678] epd spi0.0: ",
                                           "<6>[ 12.3] panel: ",
                                           "00> ",
                                           "2026-01-02 10:11:12,123 INFO ",
                                           "DEBUG:waveshare_epd.epd:",
                                           "Jan  2 10:11:12 pi app[812]: ",
                                           "[  1234][D][epd.cpp:12] sendCommand(): ",
                                           "2026-01-02T10:11:12.123456Z | ",
                                           "1234 ",
                                           "12 ms\t",
                                           "[EPD]",
                                           "<info> app: ",
                                           "10:11:12.123 > I/epd: ",
                                           "0.001234 INFO  "};
    draw_clean();
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        write_log("", prefixes[i], LINES "|# a comment", i == 1 ? "\033[0m\r\n" : "\n");
        assert_like_clean("");
        assert_contains(err, "passed over what comes before each action");
    }
}

TEST(a_banner_and_noise_at_the_start_are_passed_over)
{
    static const char *const banners[] = {"ets Jun  8 2016\nrst:0x1 (POWERON),boot:0x13\n1,2\n",
                                          "Panel driver 1.2 starts\n",
                                          "\xff\xfe\x8c|l\xe0"
                                          "d",
                                          "Time is 3\n\x80\n"};
    draw_clean();
    for (size_t i = 0; i < COUNT_OF(banners); i++) {
        write_log(banners[i], "", LINES, "\n");
        assert_like_clean("");
        assert_contains(err, "passed over");
    }
    expect("{ printf '\\0x\\0\\0\\377'; cat a.log; } >b.log; vpanel replay b.log --strict", 0,
           "passed over");
    expect("iconv -f latin1 -t utf-16 a.log | vpanel replay - --strict", 0, "passed over");
}

TEST(other_output_needs_the_option_and_a_slip_is_refused_even_then)
{
    static const char *const others[] = {"WiFi connected",
                                         "data received",
                                         "bus error",
                                         "panel ready",
                                         "I (9) wifi: wait for link",
                                         "D (9) heap: 12 free",
                                         "read failed: 5",
                                         "want 5 more"};
    static const char *const slips[] = {
        "cdm 04", "dat 00 01", "dealy 10ms", "wiat", "[1.234] epd: dtaa ff*3", "cmd zz", "data 0g"};
    char lines[sizeof LINES + 80];
    draw_clean();
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        snprintf(lines, sizeof lines, "panel gdew0154t8|%s|%s%s", others[i], LINES, others[i]);
        write_log("", "", lines, "\n");
        expect("vpanel replay a.log", 2, "a.log:2: ");
        assert_like_clean("--log");
        assert_contains(err, "passed over 2 lines of other output, from line 2 on");
    }
    expect("printf 'cmd 04\\nBooted\\n' | vpanel replay -" T8, 2, "--log passes over it");
    write_text("s.yaml", "panel: gdew0154t8\nsteps: [{replay: a.log, log: true}]");
    expect("vpanel run s.yaml", 0, "");
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        write_log("panel gdew0154t8\ncmd: 00\n", "", slips[i], "\n");
        expect("vpanel replay a.log --log", 2, "a.log:3: ");
    }
}

TEST(a_log_without_delays_has_its_times_used)
{
    static const char *const logs[] = {
        "[1.000] pin rst 0|[1.000] pin rst 1|[1.010] cmd 04|[1.260] cmd 02|[2.001] cmd 71",
        "I (500) e: pin rst 0|I (501) e: pin rst 1|I (510) e: cmd 04|I (760) e: cmd 02|I (1502) e: "
        "cmd 71",
        "23:59:59.500 -> pin rst 0|23:59:59.501 -> pin rst 1|23:59:59.510 -> cmd 04|23:59:59.760 "
        "-> cmd 02|00:00:00.502 -> cmd 71"};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        write_log("", "", logs[i], "\n");
        expect("vpanel replay a.log --strict" T8, 0, "in 1.002 s");
        assert_contains(err, "its own times are used");
    }
    write_log("", "", "[1.000] pin rst 0|[5.000] delay 1ms|[9.000] pin rst 1|[9.500] wait", "\n");
    expect("vpanel replay a.log" T8, 0, " ms of panel time");
}

TEST(traffic_in_other_words_gets_a_patient_host)
{
    draw_clean();
    expect("vpanel decode a.log --words >words && cp words a.log", 0, "");
    assert_like_clean(T8);
    assert_contains(err, "a patient host is assumed");
    expect("sed 's/^c /C: /; s/^d /D:0x/' words >a.log", 0, "");
    assert_like_clean(T8);
    expect("{ echo 'void init(void)'; echo '{ /* a'; echo 'SendCommand(0x12); */'; sed 's/^c "
           "\\(..\\)/epd.SendCommand(0x\\1);/; s|^d \\(..\\)|  EPD_W21_WriteDATA(0x\\1); // x|' "
           "words; echo }; } >a.log",
           0, "");
    assert_like_clean(T8);
    expect("vpanel decode a.log --vpt" T8 " >a.vpt && mv a.vpt a.log", 0, "");
    assert_like_clean("");

    write_text("a.log", "cmd8(7); data8(165);\nReset(); delay_ms(2);\nwriteCommand(0b100); "
                        "ReadBusy();\ncmd8(7); data8(0xA5); cmd8(2);\n");
    expect("vpanel decode a.log --strict --words", 0, "");
    assert_string_equal(out, "c 07\nd a5\nc 04\nc 07\nd a5\nc 02\n");
    expect("vpanel replay a.log --allow power-sequence --strict" T8, 0, "");
}

TEST(what_cannot_be_read_is_named)
{
    static const char *const rows[][2] = {
        {"SendCommand(0x61);\nSendData(WIDTH >> 8);\n",
         "a.log:2: 'SendData(WIDTH >> 8);' needs its code to be run"},
        {"SendCommand(0x10);\nfor (i = 0; i < 9; i++)\nSendData(0);\n", "a.log:2: 'for (i"},
        {"  app-8 [001] 1.0: spi_transfer_stop: spi0.0 len=1 tx=[06]\n", "kernel trace"},
        {"SPI>[0x06]\n", "Bus Pirate"},
        {"{\"Settings\":{\"CaptureChannels\":[]}}", "Pico LogicAnalyzer"},
        {"i2c-1: Address write: 3C\n", "no chip here has an I2C bus"},
        {"Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x3C,0x00,Write,ACK\n",
         "table of I2C"},
        {"Nothing here\nat all\n", "a.log:1: unknown action 'Nothing'"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_text("a.log", rows[i][0]);
        expect(i < 2 ? "vpanel decode a.log --words --log" : "vpanel decode a.log --words", 2,
               rows[i][1]);
    }
}

static text printed;

static void put(char c)
{
    text_add(&printed, "%c", c);
}

TEST(the_header_prints_a_compact_trace_and_builds_for_avr)
{
    char all[400];
    vpt t = VPT_INIT(put);
    printed = text_over(all, sizeof all);
    vpt_line(&t, "panel a");
    vpt_reset_pin(&t, 0);
    vpt_delay_ms(&t, UINT32_MAX);
    vpt_delay_us(&t, 0);
    vpt_command(&t, 0x4);
    vpt_wait(&t);
    vpt_wait(&t);
    for (int i = 0; i < 70000; i++)
        vpt_data(&t, 0);
    vpt_data(&t, 0xf800);
    vpt_data_bytes(&t, (const uint8_t *)"aab0123456789:;<=>?", 19);
    vpt_wait(&t);
    assert_string_equal(
        all,
        "panel a\npin rst 0\ndelay 4294967295ms\ndelay 0us\ncmd 04\nwait\ndata 00*65535\n"
        "data 00*4465 f800 61*2 62 30 31 32 33 34 35 36 37 38 39 3a 3b\ndata 3c 3d 3e 3f\nwait\n");
    write_text("a.c", "#include \"vpanel-trace.h\"\nstatic void put(char c) { (void)c; }\nstatic "
                      "vpt t = VPT_INIT(put);\n"
                      "int main(void) { vpt_command(&t, 1); vpt_data(&t, 2); vpt_flush(&t); return "
                      "sizeof(char[sizeof t == 8 ? 1 : -1]); }\n");
    expect("for cc in 'avr-gcc -std=c99' avr-g++; do $cc -mmcu=atmega328p -Os -Wall -Wextra "
           "-Werror -I\"$PROJECT\"/frontends/firmware a.c || exit; done",
           0, "");
}

RUN_TESTS(T(what_loggers_put_before_a_line_is_passed_over),
          T(a_banner_and_noise_at_the_start_are_passed_over),
          T(other_output_needs_the_option_and_a_slip_is_refused_even_then),
          T(a_log_without_delays_has_its_times_used), T(traffic_in_other_words_gets_a_patient_host),
          T(what_cannot_be_read_is_named), T(the_header_prints_a_compact_trace_and_builds_for_avr))
