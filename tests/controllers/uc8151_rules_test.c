/* Each rule on the GDEW0154T8. `incomplete-word` needs pins, and is in core/spi_test.c. */
#include "tests/support/support.h"

/* A refresh after this lasts 340.03 ms, the last 20 of them idle. */
#define READY T8_REG UC_FAST("20") T8_PLANES("ff", "00") UC_ON
#define REDRIVE T8_PLANES("ff", "00") UC_REFRESH
#define PROGRAM(image) "cmd a0|data a5|cmd 10|data " image "|"
#define WINDOW(bytes) "cmd 90|data " bytes " 01"
#define BLACKEN UC_PULSE("40", "20")
#define ALL_GATES_ON UC_LUTS("00*42", BLACKEN, BLACKEN, BLACKEN, BLACKEN) "cmd 20|data 00*42 01 00|"
#define TOP_LINES "cmd 91 90|data 00 97 00 00 00 09|" /* PT_SCAN is to follow */

static const rule_case cases[] = {
    {"command-while-busy", VP_WARNING, READY "cmd 12", "delay 340ms", "delay 341ms", "cmd 02"},
    {"command-while-busy", VP_ERROR, READY "cmd 12", "delay 340ms", "delay 341ms", "cmd 13"},
    {"command-while-busy", VP_ERROR, READY "cmd 12", "cmd 30|data 3c", "cmd 71|read 1",
     "wait|" REDRIVE},
    {"command-while-busy", VP_WARNING, READY "cmd 12", "cmd 30|data 3c", "",
     "wait|cmd 30|data 3c|" REDRIVE},
    {"command-while-busy", VP_NOTE, READY "cmd 12", "cmd 30|data 3a|cmd 12 04 92 ff", "", ""},
    {"command-while-busy", VP_WARNING, "pin rst 0|delay 1ms|pin rst 1", "delay 997us",
     "delay 998us", "cmd 04"},
    {"otp-misuse", VP_ERROR, READY, PROGRAM("00"), "", UC_REFRESH},
    {"command-while-asleep", VP_ERROR, "cmd 07|data a5", "", RESET, "cmd 12"},
    {"command-while-asleep", VP_WARNING, "cmd 07", "data a5", "data a4", "cmd 50|data 97"},
    {"command-while-asleep", VP_NOTE, "cmd 07|data a5", "cmd 02", "", ""},
    {"command-while-asleep", VP_NOTE, UC_ON "cmd 02 07|data a5", "cmd 07|data a5", "", ""},
    {"refresh-without-power", VP_NOTE, T8_OTP T8_PLANES("ff", "00"), "", UC_ON, "cmd 11"},
    {"refresh-without-power", VP_ERROR, READY, UC_OFF, "", "cmd 12"},
    {"refresh-without-power", VP_ERROR, READY "cmd 00", "data 3d", "data 3f", "cmd 12"},
    {"refresh-without-power", VP_ERROR, READY "cmd 01", "data 01", "data 03", "cmd 12"},
    {"refresh-interrupted", VP_ERROR, READY "cmd 12", "delay 320ms", "wait", RESET},
    {"refresh-interrupted", VP_NOTE, READY "cmd 12", "delay 321ms", "wait", RESET},
    {"refresh-interrupted", VP_ERROR, READY "cmd 12", "env vci 1.7V", "env vci 2.3V", ""},
    {"uninitialised-ram", VP_ERROR, T8_REG UC_FAST("20") "cmd 13|data 00*2888|cmd 10",
     "data ff*2887", "data ff*2888", UC_UPDATE},
    {"uninitialised-ram", VP_WARNING, T8_REG UC_FAST("05") "cmd 13|data 00*2888", "",
     "cmd 10|data ff*2888", UC_UPDATE},
    {"uninitialised-ram", VP_NOTE, T8_OTP "cmd 13|data 00*2888", "", "cmd 10|data ff*2888",
     UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, T8_REG T8_PLANES("ff", "00"), "", UC_FAST("01"), UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, T8_REG T8_PLANES("ff", "00"), UC_FAST("00"), UC_FAST("01"),
     UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, T8_REG T8_PLANES("ff", "00"), "cmd 22", "cmd 23",
     "data " UC_PULSE("40", "20") "|" UC_UPDATE},
    {"uninitialised-lut", VP_NOTE, T8_REG "cmd 23|data " UC_PULSE("40", "20"),
     T8_PLANES("ff", "f0"), T8_PLANES("ff", "00"), UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, READY "cmd 23", "data 40 20 00*40", "data 40 20 00*3 01 00*36",
     "cmd 12"},
    {"uninitialised-lut", VP_ERROR, READY "cmd 20", "data c0 20", "data 00 20",
     "data 00*3 01|cmd 12"},
    {"no-waveform", VP_ERROR, T8_OTP "cmd 00", "data 0f", "data 1f", UC_UPDATE},
    {"no-waveform", VP_ERROR, "env vpp 7.5V", PROGRAM("00"), PROGRAM("a5"),
     "cmd a1|wait|" RESET T8_OTP UC_UPDATE},
    {"ram-overrun", VP_WARNING, T8_OTP "cmd 13", "data 00*2889", "data 00*2888", ""},
    {"ram-overrun", VP_ERROR, T8_OTP "cmd 61", "data 90 00 97", "data 98 00 97",
     "cmd 13|data (00 ff*18)*151"},
    {"ram-overrun", VP_ERROR, T8_OTP WINDOW("00 0f 00 00 00 07"), "cmd 91", "",
     "cmd 13|data (00 ff)*1444"},
    {"ram-underrun", VP_WARNING, READY "cmd 13", "data 00*2887", "data 00*2888", "cmd 12"},
    {"ram-underrun", VP_WARNING, READY "cmd 13|data 00", "cmd 12", "", ""},
    {"ram-underrun", VP_ERROR, READY "cmd 61|data 98 00 97|cmd 13", "data (00 ff*17)*151",
     "data (00 ff*18)*151", "cmd 12"},
    /* Whole numbers of lines by either reading: only the picture tells a shear from spare lines. */
    {"ram-overrun", VP_ERROR, T8_OTP "cmd 13", "data (00 ff*19)*152", "data (00 ff*18)*152", ""},
    {"ram-overrun", VP_WARNING, T8_OTP "cmd 13", "data (00 ff*18)*160", "data (00 ff*18)*152", ""},
    {"ram-underrun", VP_ERROR, READY "cmd 13", "data (00 ff*17)*152", "data (00 ff*18)*152",
     "cmd 12"},
    {"ram-underrun", VP_WARNING, READY "cmd 91|" WINDOW("00 1f 00 00 00 0e") "|cmd 13|data 00",
     WINDOW("40 5f 00 00 00 0e"), "", "cmd 13|data 00*60|cmd 12"},
    {"invalid-window", VP_ERROR, READY "cmd 91", "", WINDOW("00 07 00 00 00 00"), "cmd 12"},
    {"invalid-window", VP_ERROR, T8_OTP "cmd 91", WINDOW("08 07 00 00 00 00"),
     WINDOW("08 0f 00 00 00 00"), "cmd 13|data 00"},
    {"invalid-window", VP_WARNING, READY "cmd 91", WINDOW("00 97 00 00 00 98"),
     WINDOW("00 97 00 00 00 97"), "cmd 12"},
    {"invalid-window", VP_ERROR, READY WINDOW("00 97 00 05 00 04"), "cmd 91", "", "cmd 12"},
    {"resolution-mismatch", VP_WARNING, READY "cmd 61", "data 98 00 97", "data 98 00 98", "cmd 12"},
    {"resolution-mismatch", VP_WARNING, READY "cmd 61", "data 90 00 98", "data 98 00 98", "cmd 12"},
    {"resolution-mismatch", VP_NOTE, READY "cmd 61", "data 98 00 99", "data 98 00 98", "cmd 12"},
    {"parameter-count", VP_WARNING, "cmd 61", "data 98 98", "data 98 00 98", ""},
    {"parameter-count", VP_NOTE, "cmd 00", "data 1f 0d", "data 1f", ""},
    {"parameter-count", VP_WARNING, "cmd 50", "data 97*64", "data 97", ""},
    {"parameter-count", VP_ERROR, "cmd 50", "data 97*65", "data 97", ""},
    {"parameter-count", VP_NOTE, "cmd 20", "data 00*42", "data 00*44", ""},
    {"parameter-count", VP_WARNING, "cmd 21|data 01*42|cmd 21", "data 00*36", "data 00*42", ""},
    {"parameter-count", VP_WARNING, "", "data 00", "cmd 13|data 00", ""},
    {"parameter-count", VP_WARNING, "", "cmd 50", "cmd 51", "read 1"},
    {"reserved-value", VP_WARNING, "cmd 82", "data 3b", "data 3a", ""},
    {"reserved-value", VP_WARNING, "cmd 30", "data 38", "data 39", ""},
    {"reserved-value", VP_WARNING, "cmd 07", "data 5a", "data a5", ""},
    {"reserved-value", VP_NOTE, "cmd 90|data 00 07 00 00 00 00", "data 28", "data 01", ""},
    {"unknown-command", VP_WARNING, "", "cmd 25", "cmd 24", "data 00*42"},
    {"reset-too-short", VP_WARNING, "pin rst 0", "delay 49999ns", "delay 50us", "pin rst 1"},
    {"bus-timing", VP_WARNING, "", "bus spi4 10000001Hz", "bus spi4 10MHz", "cmd 04"},
    {"bus-timing", VP_WARNING, "", "bus spi4 6.67MHz", "bus spi4 6.66MHz", "cmd 71|read 1"},
    {"power-sequence", VP_WARNING, UC_ON, "", "cmd 02", "cmd 07|data a5"},
    {"power-sequence", VP_WARNING, "", "env vci 2.29V", "env vci 2.3V", UC_ON},
    {"power-sequence", VP_WARNING, "", "", UC_ON, "cmd 80|data 11"},
    {"power-sequence", VP_ERROR, "pin rst 0|delay 1ms", "", "pin rst 1|wait", "cmd 12"},
    {"power-sequence", VP_ERROR, "env vci 0V", "", "env vci 3V", "cmd 12"},
    {"power-sequence", VP_NOTE, "", "", "cmd 05", "cmd 40|read 1"},
    {"left-powered", VP_WARNING, READY UC_REFRESH, "delay 60s", "delay 59.9s", UC_OFF},
    {"left-powered", VP_WARNING, READY UC_REFRESH, "", "cmd 02", ""},
    {"left-powered", VP_WARNING, READY UC_REFRESH, "", RESET, "delay 100s"},
    /* Each of these pushes by 3.52 V s, so the ninth passes 30. */
    {"dc-imbalance", VP_WARNING,
     READY REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE, REDRIVE, "", ""},
    {"dc-imbalance", VP_WARNING, READY UC_FAST("ff") REDRIVE REDRIVE REDRIVE REDRIVE, REDRIVE, "",
     ""},
    {"refresh-too-often", VP_NOTE, READY "cmd 12", "delay 179.9s", "delay 180s", "cmd 12"},
    {"temperature-range", VP_WARNING, READY, "env temperature -0.1C", "env temperature 0C",
     "cmd 12"},
    {"temperature-range", VP_WARNING, READY, "env temperature 50.1C", "env temperature 50C",
     "cmd 12"},
    {"otp-misuse", VP_ERROR, PROGRAM("ff*4000 00"), "env vpp 7.2V", "env vpp 7.75V", "cmd a1"},
    {"otp-misuse", VP_WARNING, PROGRAM("ff*4000 00"), "env vpp 8V", "env vpp 7.75V", "cmd a1"},
    {"otp-misuse", VP_ERROR, "env vpp 7.75V", "", PROGRAM("ff"), "cmd a1"},
    {"otp-misuse", VP_ERROR, "env vpp 7.75V", PROGRAM("a7"), PROGRAM("a5"), "cmd a1"},
    {"otp-misuse", VP_ERROR, PROGRAM("ff*4000 00"), "cmd a1|delay 99ms", "env vpp 7.5V|cmd a1",
     "env vpp 7.5V"},
    {"otp-misuse", VP_ERROR, PROGRAM("ff*4000 00") "env vpp 7.5V|cmd a1", "delay 50ms", "wait",
     RESET},
    {"wait-timeout", VP_ERROR, "cmd 07|data a5", "", "pin rst 0|pin rst 1", "wait"},
    {"wait-timeout", VP_ERROR, "pin rst 0", "", "pin rst 1", "wait"},
    {"read-mismatch", VP_ERROR, "cmd 05 40", "read 2 = 19 01", "read 2 = 19 xx", ""},
    {"not-modelled", VP_NOTE, UC_ON "cmd 80", "data 11", "data 10", ""},
    /* Settings that are left out, against their values after a reset. */
    {"not-modelled", VP_NOTE, READY "cmd 01", "data 03 01", "data 03 00", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd 06", "data 17 17 16", "data d7 57 17", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd 50", "data d8", "data 97", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd 50", "data b7", "data 97", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd 60", "data 23", "data 22", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd 82", "data 08", "data 00", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd e0", "data 01", "data 02", "cmd 12"},
    {"not-modelled", VP_NOTE, READY "cmd e3", "data 10", "data 00", "cmd 12"},
    {"not-modelled", VP_WARNING, READY ALL_GATES_ON TOP_LINES, "data 01", "data 00", "cmd 12"},
    {"not-modelled", VP_WARNING, READY ALL_GATES_ON TOP_LINES "data 00|cmd 20", "data 80 21",
     "data 80 20", "data 00*3 01|cmd 12"},
    {"not-modelled", VP_WARNING, READY "cmd 20", "data 00*42 01 00", "data 00*44", "cmd 12"},
};

TEST(each_rule_fires_and_just_does_not)
{
    check_rule_cases("gdew0154t8", cases, COUNT_OF(cases));
}

TEST(a_diagnostic_names_the_command_at_fault_and_folds_repeats)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, "delay 1ms|cmd 61|data 98 98|delay 1s|cmd 61|data 98|cmd 71");
    const vp_diagnostic *d = vp_diagnostic_at(m, 1);
    assert_string_equal(d->rule, "parameter-count");
    assert_string_equal(d->excerpt, "cmd 61");
    assert_int_equal(d->time_ns, 1002000);
    assert_int_equal(d->count, 2);
    assert_contains(d->message, "TRES (61h) got 2 of its 3 bytes");
    vp_close(m);
}

TEST(a_wait_that_cannot_end_takes_no_time)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, "cmd 07|data a5");
    uint64_t before_ns = vp_now_ns(m);
    assert_false(vp_wait(m, "never"));
    assert_int_equal(vp_now_ns(m), before_ns);
    vp_close(m);
}

RUN_TESTS(T(each_rule_fires_and_just_does_not),
          T(a_diagnostic_names_the_command_at_fault_and_folds_repeats),
          T(a_wait_that_cannot_end_takes_no_time))
