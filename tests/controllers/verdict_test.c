/* Rules that judge the picture and the firmware as a whole, each on both sides of its line. */
#include <string.h>

#include "core/text.h"
#include "tests/support/support.h"

#define T8 "gdew0154t8"
#define SSD "ssd1675b-160x296"
#define CASCADE "gdem1085t51"

#define SSD_START "cmd 12|wait|cmd 18|data 80|"
#define SSD_CLEAR SSD_START "cmd 24|data ff*5920|cmd 26|data ff*5920|"
#define SSD_FULL "cmd 22|data f7|cmd 20|wait|"
/* LUT1 whitens and LUT2 blackens, for 40 frames. */
#define SSD_FAST "cmd 32|data 00*10 80 00*9 40 00*29 28 00*49|cmd 22|data c7|cmd 20|wait|"
#define SSD_WINDOW(x, y)                                                                           \
    "cmd 44|data 00 " x "|cmd 45|data 00 00 " y "|cmd 4e|data 00|cmd 4f|data 00 00|"
#define TFT_WINDOW(right, bottom)                                                                  \
    REG("50", "0") REG("51", right) REG("52", "0") REG("53", bottom) REG("20", "0") REG("21", "0")
#define TEN_BY_TEN "(1 2 3 4 5 6 7 8 9 a)*10"
#define BARS(white, lines) "(00 0f 3c 81 ff*" white ")*" lines

/* Every diagnostic above a note, as "severity rule: message" lines. */
static const char *alarms_of(vp_machine *m)
{
    static char buffer[4096];
    text said = text_over(buffer, sizeof buffer);
    const vp_diagnostic *d;
    for (size_t i = 0; (d = vp_diagnostic_at(m, i)) != NULL; i++)
        if (d->severity > VP_NOTE)
            text_add(&said, "%s %s: %s\n", vp_severity_name(d->severity), d->rule, d->message);
    vp_close(m);
    return buffer;
}

static const char *alarms(const char *panel, const char *lines)
{
    vp_machine *m = open_panel(panel);
    play(m, "%s", lines);
    vp_finish(m);
    return alarms_of(m);
}

/* With no rule, the traffic must be clean. Otherwise that rule is the one alarm, and an error. */
typedef struct {
    const char *panel, *lines, *rule, *says;
} verdict_case;

static void check_verdicts(const verdict_case *cases, size_t count)
{
    for (const verdict_case *c = cases; c < cases + count; c++) {
        const char *said = alarms(c->panel, c->lines);
        char start[64];
        snprintf(start, sizeof start, "error %s: ", c->rule != NULL ? c->rule : "");
        bool right = c->rule == NULL ? *said == '\0'
                                     : strncmp(said, start, strlen(start)) == 0 &&
                                           strchr(said, '\n')[1] == '\0' && strstr(said, c->says);
        if (!right)
            fail_msg("case %td gave: %s", c - cases, said);
    }
}

#define CHECK(...)                                                                                 \
    static const verdict_case cases[] = {__VA_ARGS__};                                             \
    check_verdicts(cases, COUNT_OF(cases))

#define T8_BLACK T8_OTP T8_PLANES("ff", "00") UC_UPDATE T8_REG
#define SSD_BLACK SSD_CLEAR "cmd 24|data 00*5920|" SSD_FULL
#define GREYS                                                                                      \
    UC_LUTS(UC_PULSE("00", "28"), UC_PULSE("00", "28"), UC_PULSE("40", "06"),                      \
            UC_PULSE("40", "0c"), UC_PULSE("40", "28"))

TEST(a_fast_update_needs_the_glass_in_its_old_plane)
{
    CHECK({T8, T8_BLACK UC_FAST("28") T8_PLANES("ff", "f0") UC_UPDATE, "stale-ram", "11552 pixels"},
          {T8, T8_BLACK UC_FAST("28") T8_PLANES("00", "f0") UC_UPDATE},
          {T8, T8_BLACK UC_FAST("28") T8_PLANES("0f", "f0") UC_UPDATE}, /* wrong, but all driven */
          {T8, T8_REG UC_FAST("28") T8_PLANES("f0", "f0") UC_UPDATE, "stale-ram", "old plane, 10h"},
          {T8, T8_REG GREYS T8_PLANES("cc", "f0") UC_UPDATE},
          {SSD, SSD_BLACK "cmd 24|data f0*5920|" SSD_FAST, "stale-ram", "the red RAM, 26h"},
          {SSD, SSD_BLACK "cmd 26|data ff*5920|cmd 24|data f0*5920|" SSD_FAST, "stale-ram", ""},
          {SSD, SSD_BLACK "cmd 26|data 00*5920|cmd 24|data f0*5920|" SSD_FAST});
}

TEST(stale_ram_is_a_note_after_its_cause_or_on_glass_that_is_only_assumed)
{
    CHECK({T8,
           T8_OTP T8_PLANES("ff", "00") UC_ON "cmd 12|delay 10ms|" RESET T8_REG UC_FAST("28")
               T8_PLANES("00", "00") UC_UPDATE,
           "refresh-interrupted", ""},
          {T8, T8_REG UC_FAST("28") "cmd 10|data " BARS(
                   "15", "152") "|cmd 13|data (00 0f 3c 80 ff*15)*152|" UC_UPDATE});
}

#define SOLOMON                                                                                    \
    "cmd 12|delay 10ms|cmd 01|data 27 01 00|cmd 11|data 03|cmd 44|data 00 0f|cmd 4e|data 00|cmd "  \
    "24|data ff*4736|cmd 22|data f7|cmd 20|"
#define ULTRACHIP                                                                                  \
    "cmd 06|data 17 17 17|cmd 04|cmd 00|data 1f|cmd 61|data 80 01 28|cmd 50|data 97|cmd 13|data "  \
    "ff*4736|cmd 12|"
#define DCS                                                                                        \
    "cmd 01|cmd 11|cmd 3a|data 55|cmd 36|data 48|cmd 2a|data 00 00 00 ef|cmd 2b|data 00 00 01 "    \
    "3f|cmd 2c|data 00*800|cmd 29|"
#define INDEXED                                                                                    \
    "cmd 00 01|data 01 00|cmd 00 03|data 10 30|cmd 00 07|data 01 33|cmd 00 51|data 00 ef|cmd 00 "  \
    "60|data 27 00|"

TEST(each_family_is_told_from_the_others)
{
    const char *const rule = "wrong-controller";
    const verdict_case cases[] = {
        {T8, SOLOMON, rule, "gdeh0213b73"},
        {T8, DCS, rule, "a MIPI DCS controller"},
        {T8, INDEXED, rule, "spfd5408b-240x320"},
        {SSD, ULTRACHIP, rule, "gdew0154t8"},
        {SSD, DCS, rule, "a MIPI DCS controller"},
        {CASCADE, RESET "cs 0 1|" SOLOMON, rule, "both chips: this traffic is for a Solomon"},
        {TFT, DCS, rule, "a MIPI DCS controller"},
        {TFT, "bus i80-8 1MHz|" DCS, rule, "a MIPI DCS controller"},
        {TFT, "bus i80-8 1MHz|" ULTRACHIP, rule, "an UltraChip controller"},
    };
    check_verdicts(cases, COUNT_OF(cases));
}

TEST(a_probe_for_another_chip_is_not_the_wrong_controller)
{
    assert_null(strstr(alarms(T8, "cmd 44|data 00 0f|cmd 4e|data 00"), "wrong-controller"));
    assert_null(strstr(alarms(TFT, DCS TFT_READY), "wrong-controller"));
}

TEST(a_sheared_picture_is_an_error_that_names_its_cause)
{
    CHECK(
        {SSD, SSD_CLEAR SSD_WINDOW("0b", "45 00") "cmd 24|data " BARS("8", "70") "|" SSD_FULL},
        {SSD, SSD_CLEAR SSD_WINDOW("0c", "46 00") "cmd 24|data " BARS("8", "70") "|" SSD_FULL,
         "ram-underrun", "70 lines of 12, so the window's end address is one too far"},
        {SSD, SSD_CLEAR SSD_WINDOW("0a", "44 00") "cmd 24|data " BARS("8", "70") "|" SSD_FULL,
         "ram-overrun", "end address is one short"},
        {SSD, SSD_CLEAR SSD_WINDOW("0b", "00 45") "cmd 24|data " BARS("8", "300") "|" SSD_FULL,
         "ram-overrun", "bytes of YEA in Y_WINDOW (45h) look swapped: it got 4500h, not 0045h"},
        {SSD, SSD_CLEAR "cmd 24|data " BARS("33", "160") "|" SSD_FULL, "ram-overrun",
         "width and height look swapped"},
        {SSD, SSD_CLEAR "cmd 24|data (00*10 ff*10 ff*10 00*10)*148|" SSD_FULL},
        {T8,
         T8_OTP T8_PLANES("ff", "ff") "cmd 91|cmd 90|data 00 60 00 00 00 46 01|cmd 13|data " BARS(
             "8", "70") "|" UC_UPDATE,
         "ram-underrun", "one too far"},
        {TFT, TFT_READY TFT_WINDOW("9", "9") REG("22", TEN_BY_TEN)},
        {TFT, TFT_READY TFT_WINDOW("9", "9") REG("22", TEN_BY_TEN " 1")},
        {TFT, TFT_READY TFT_WINDOW("a", "a") REG("22", TEN_BY_TEN), "ram-underrun", "one too far"},
        {TFT, TFT_READY TFT_WINDOW("8", "8") REG("22", TEN_BY_TEN), "ram-overrun", "one short"},
        {TFT, TFT_READY REG("22", "(1 2 3 4 5 6 7 8 9 a 0*310)*240"), "ram-overrun",
         "look swapped"});
}

TEST(a_misplaced_cut_or_misdirected_picture_is_an_error)
{
    CHECK(
        {SSD, SSD_CLEAR "cmd 4f|data 00 3c|cmd 24|data " BARS("16", "296") "|" SSD_FULL,
         "reserved-value", "wrong place; the two bytes of YAD"},
        {TFT, TFT_READY REG("21", "3c00") REG("22", TEN_BY_TEN), "reserved-value", "look swapped"},
        {SSD, SSD_CLEAR "cmd 01|data 27 00 00|cmd 24|data " BARS("16", "296") "|" SSD_FULL,
         "resolution-mismatch", "too few gates: it scans 40 of the glass's 296, so 256 lines"},
        {SSD, SSD_CLEAR SSD_FULL
         "cmd 01|data 27 00 00|cmd 24|data " BARS("16", "40") " ff*5120|" SSD_FULL},
        {TFT, TFT_READY REG("60", "1d00") REG("22", "(1 0*239)*320"), "resolution-mismatch",
         "it scans 240 of the glass's 320"},
        {T8, T8_OTP T8_PLANES("ff", "ff") "cmd 13|data " BARS("15", "100") "|" UC_UPDATE,
         "ram-underrun", "cut short"},
        {SSD, SSD_START "cmd 26|data ff*5920|cmd 24|data " BARS("16", "204") "|" SSD_FULL,
         "ram-underrun", "cut short"},
        {SSD, SSD_CLEAR "cmd 4e|data 00 " BARS("16", "10"), "parameter-count",
         "gone into this register"},
        {TFT, TFT_READY REG("20", TEN_BY_TEN), "parameter-count", "gone into this register"});
}

#define TFT_AT(x, y) REG("20", x) REG("21", y)
#define T8_LINE "cmd 13|data 0f*19|"
#define TEN(lines) lines lines lines lines lines lines lines lines lines lines

TEST(a_picture_that_starts_or_stops_in_the_wrong_place_is_an_error)
{
    CHECK({SSD, SSD_CLEAR "cmd 4e|data 08|cmd 24|data " BARS("16", "296") "|" SSD_FULL,
           "ram-overrun", "began 8 bytes into its window"},
          {TFT, TFT_READY TFT_WINDOW("9", "9") TFT_AT("3", "3") REG("22", TEN_BY_TEN),
           "ram-overrun", "began 33 pixels into the window"},
          {TFT, TFT_READY TFT_AT("5", "5") REG("22", "(0 f800*3 0*7 ffff 0*38)*100"),
           "ram-underrun", "100 lines of 50"},
          {TFT, TFT_READY REG("22", "(ffff 0*239)*46 0*224"), "ram-underrun",
           "cut short in mid-line"},
          {TFT, TFT_READY REG("22", "(ffff 0*239)*46 0*224") REG("22", "0*16")},
          {T8, T8_OTP T8_PLANES("ff", "ff") TEN(TEN(T8_LINE)) UC_UPDATE, "ram-underrun",
           "starts again at the window's corner"});
}

TEST(bands_and_patterns_are_not_taken_for_a_shear)
{
    CHECK({TFT, TFT_READY REG("22", "(0 ffff)*120 (ffff 0)*120 (0 ffff)*120 (ffff 0)*120")},
          {SSD, SSD_CLEAR
           "cmd 24|data (00 ff)*1000|cmd 45|data 64 00 27 01|cmd 24|data (00 ff)*1960|" SSD_FULL},
          {SSD, SSD_CLEAR "cmd 24|data (00 00 ff ff ff ff ff)*845 00*5|" SSD_FULL});
}

static const char *weak_note(const char *lines)
{
    static char message[512];
    vp_machine *m = open_panel(T8);
    const vp_diagnostic *d;
    message[0] = '\0';
    play(m, T8_REG "%s" T8_PLANES("ff", "f0") UC_UPDATE, lines);
    for (size_t i = 0; (d = vp_diagnostic_at(m, i)) != NULL; i++)
        if (strcmp(d->rule, "weak-refresh") == 0 && d->severity == VP_NOTE)
            snprintf(message, sizeof message, "%s", d->message);
    close_clean(m);
    return message;
}

TEST(ink_that_falls_short_gets_a_note_with_the_reason)
{
    assert_string_equal(weak_note(UC_FAST("20")), "");
    assert_contains(weak_note("env temperature 0C|" UC_FAST("20")), "the panel is cold");
    assert_contains(weak_note(UC_FAST("08")), "pulse is weak");
    assert_string_equal(weak_note(GREYS), "");
}

static int pace_verdict(const char *panel, unsigned refreshes, unsigned apart_s)
{
    vp_machine *m = open_panel(panel);
    play(m, T8_REG UC_FAST("20") T8_PLANES("ff", "ff"));
    for (unsigned i = 0; i < refreshes; i++)
        play(m, UC_UPDATE "delay %us", apart_s);
    int found = severity_of(m, "refresh-too-often");
    vp_close(m);
    return found;
}

TEST(only_a_sustained_pace_against_a_stated_limit_is_a_warning)
{
    assert_int_equal(pace_verdict(T8, 10, 60), VP_NOTE);
    assert_int_equal(pace_verdict(T8, 11, 60), VP_WARNING);
    assert_int_equal(pace_verdict(T8, 30, 1), VP_NOTE);
    assert_int_equal(pace_verdict(T8, 31, 1), VP_WARNING);
    assert_int_equal(pace_verdict(T8, 31, 180), SILENT);
    assert_int_equal(pace_verdict("gdew0154m10", 31, 60), VP_NOTE);
}

#define GLITCH "pin rst 0|delay 2us|pin rst 1|delay 50ms|"
#define LATE_LUT "cmd 04|cmd 12|cmd 22|data 80 21 00 00 00 01 00*36|wait|"

TEST(what_working_firmware_does_is_no_alarm)
{
    CHECK({T8, GLITCH RESET}, {TFT, GLITCH RESET TFT_READY},
          {TFT, TFT_SETUP TFT_ON "delay 100ms|" TFT_FILL("0")},
          {TFT, TFT_READY "delay 100ms|" TFT_FILL("ffff")},
          {"gdew0154m10", RESET "cmd 00|data 1f|" T8_PLANES("ff", "f0") UC_UPDATE});
    assert_contains(alarms(T8, GLITCH "cmd 92|" RESET), "warning reset-too-short");
    assert_contains(alarms(T8, RESET GLITCH), "warning reset-too-short");
    assert_contains(alarms(TFT, TFT_SETUP TFT_ON "delay 100ms"), "warning uninitialised-ram");
    assert_contains(alarms(TFT, TFT_READY REG("a", "8") "wait-fmark|" TFT_FILL("ffff")),
                    "warning tearing");
}

TEST(a_refresh_is_blamed_only_for_what_came_before_it)
{
    const char *start = T8_REG UC_FAST("20") T8_PLANES("ff", "ff");
    char lines[1024];
    snprintf(lines, sizeof lines, "%s" LATE_LUT UC_OFF, start);
    assert_null(strstr(alarms(T8, lines), "error"));
    snprintf(lines, sizeof lines, "%s" LATE_LUT UC_REFRESH UC_OFF, start);
    assert_contains(alarms(T8, lines), "error command-while-busy: this refresh runs without LUTBW");
}

TEST(settings_straight_after_a_software_reset_are_taken)
{
    vp_machine *m = open_panel(SSD);
    play(m, "cmd 12|cmd 18|data 80|cmd 24|data f0*5920|cmd 26|data ff*5920|" SSD_FULL);
    assert_ink(m, 4, 0, 'B');
    assert_int_equal(severity_of(m, "command-while-busy"), VP_WARNING);
    assert_null(strstr(alarms_of(m), "error"));
}

TEST(a_cascade_gets_each_remark_once)
{
    assert_string_equal(alarms(CASCADE, RESET "cs 0 1|cmd 5f"),
                        "warning unknown-command: both chips: the JD79686B has no command 5Fh; it "
                        "is ignored with its 0 bytes of data\n");
    assert_contains(alarms(CASCADE, RESET "cs 1|cmd 5f"), "chip 1: ");
}

static const char *alarms_if_stopped(const char *panel, const char *lines)
{
    vp_machine *m = open_panel(panel);
    play(m, "%s", lines);
    vp_finish_early(m);
    return alarms_of(m);
}

TEST(a_run_that_is_stopped_is_not_blamed_for_what_was_to_come)
{
    assert_string_equal(alarms_if_stopped(T8, UC_ON "cmd 61|data 98"), "");
    assert_string_equal(alarms_if_stopped(TFT, TFT_READY "bus i80-8 1MHz|cmd 00 22|data 00"), "");
    assert_string_equal(alarms_if_stopped(TFT, TFT_SETUP TFT_FILL("0")), "");
    assert_contains(alarms_if_stopped(T8, UC_ON "delay 61s"), "left-powered");
    assert_contains(alarms_if_stopped(TFT, TFT_SETUP TFT_FILL("0") "delay 9s"), "never goes on");
}

/* Returns how long it polled, or gives up after 100 s. */
static double poll_while(vp_machine *m, bool level, bool asks_status)
{
    const uint8_t status = 0x71;
    uint64_t start_ns = vp_now_ns(m);
    while (vp_read_pin(m, VP_PIN_BUSY) == level && vp_now_ns(m) - start_ns < 100 * NS_PER_S) {
        vp_delay(m, 10 * NS_PER_MS);
        assert_true(!asks_status || vp_command(m, &status, 1));
    }
    return (double)(vp_now_ns(m) - start_ns) / (double)NS_PER_S;
}

TEST(an_endless_wait_on_an_idle_busy_names_the_polarity)
{
    for (int asks_status = 0; asks_status < 2; asks_status++) {
        vp_machine *m = open_panel(T8);
        assert_near(poll_while(m, true, asks_status), 60, 0.1);
        assert_contains(alarms_of(m), "on the UC8151, low means busy");
    }
    vp_machine *m = open_panel(SSD);
    assert_near(poll_while(m, false, false), 60, 0.1);
    assert_contains(alarms_of(m), "on the SSD1675B, high means busy");

    m = open_panel(T8); /* this one has shown that it knows better */
    play(m, "cmd 04");
    poll_while(m, false, false);
    play(m, UC_OFF);
    assert_near(poll_while(m, true, false), 100, 0.1);
    close_clean(m);
}

/* Mode 2 launches data on the rising edge, and mode 3 on the falling one. */
TEST(data_that_moves_just_after_the_rising_edge_names_the_spi_mode)
{
    for (int mode = 2; mode <= 3; mode++) {
        vp_machine *m = open_panel(T8);
        vp_write_pin(m, VP_PIN_SCK, true);
        vp_write_pin(m, VP_PIN_CS0, false);
        for (unsigned edge = 0; edge < 16; edge++) {
            vp_set_pin(m, VP_PIN_SCK, edge % 2);
            vp_delay(m, 5);
            if (edge % 2 == (mode == 2))
                vp_set_pin(m, VP_PIN_SDA, 0x92 << (edge + 1) / 2 & 0x80);
            vp_delay(m, 245);
        }
        assert_int_equal(strstr(alarms_of(m), "as in SPI mode 1 or 2") != NULL, mode == 2);
    }
}

RUN_TESTS(T(a_fast_update_needs_the_glass_in_its_old_plane),
          T(stale_ram_is_a_note_after_its_cause_or_on_glass_that_is_only_assumed),
          T(each_family_is_told_from_the_others),
          T(a_probe_for_another_chip_is_not_the_wrong_controller),
          T(a_sheared_picture_is_an_error_that_names_its_cause),
          T(a_misplaced_cut_or_misdirected_picture_is_an_error),
          T(a_picture_that_starts_or_stops_in_the_wrong_place_is_an_error),
          T(bands_and_patterns_are_not_taken_for_a_shear),
          T(ink_that_falls_short_gets_a_note_with_the_reason),
          T(only_a_sustained_pace_against_a_stated_limit_is_a_warning),
          T(what_working_firmware_does_is_no_alarm),
          T(a_refresh_is_blamed_only_for_what_came_before_it),
          T(settings_straight_after_a_software_reset_are_taken), T(a_cascade_gets_each_remark_once),
          T(a_run_that_is_stopped_is_not_blamed_for_what_was_to_come),
          T(an_endless_wait_on_an_idle_busy_names_the_polarity),
          T(data_that_moves_just_after_the_rising_edge_names_the_spi_mode))
