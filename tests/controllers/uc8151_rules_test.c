/* Each rule on the GDEW0154T8. `incomplete-word` needs pins, and is in core/spi_test.c. */
#include "tests/support/support.h"

/* A refresh after this lasts 340.03 ms, the last 20 of them idle. */
#define READY T8_REG UC_FAST("20") T8_PLANES("ff", "00") UC_ON
#define REDRIVE T8_PLANES("ff", "00") UC_REFRESH
#define PROGRAM(image) "PGM a5|DTM1 " image "|"
#define WINDOW(bytes) "PTL " bytes " 01"
#define BLACKEN UC_PULSE("40", "20")
#define ALL_GATES_ON UC_LUTS("00*42", BLACKEN, BLACKEN, BLACKEN, BLACKEN) "LUTC 00*42 01 00|"
#define TOP_LINES "cmd 91 90|data 00 97 00 00 00 09|" /* PT_SCAN is to follow */

static const rule_case cases[] = {
    {"command-while-busy", VP_WARNING, READY "DRF", "delay 340ms", "delay 341ms", "POF"},
    {"command-while-busy", VP_ERROR, READY "DRF", "delay 340ms", "delay 341ms", "DTM2"},
    {"command-while-busy", VP_ERROR, READY "DRF", "PLL 3c", "FLG|read 1", "wait|" REDRIVE},
    {"command-while-busy", VP_WARNING, READY "DRF", "PLL 3c", "", "wait|PLL 3c|" REDRIVE},
    {"command-while-busy", VP_NOTE, READY "DRF", "PLL 3a|cmd 12 04 92 ff", "", ""},
    {"command-while-busy", VP_WARNING, "pin rst 0|delay 1ms|pin rst 1", "delay 997us",
     "delay 998us", "PON"},
    {"command-while-busy", VP_WARNING, "PMES|TSC", "", "wait", "read 1"},
    {"command-while-busy", VP_WARNING, UC_ON "AMV 11|VV", "", "wait", "read 1"},
    {"otp-misuse", VP_ERROR, READY, PROGRAM("00"), "", UC_REFRESH},
    {"command-while-asleep", VP_ERROR, "DSLP a5", "", RESET, "DRF"},
    {"command-while-asleep", VP_WARNING, "DSLP", "data a5", "data a4", "CDI 97"},
    {"command-while-asleep", VP_NOTE, "DSLP a5", "POF", "", ""},
    {"command-while-asleep", VP_NOTE, UC_ON "cmd 02 07|data a5", "DSLP a5", "", ""},
    {"refresh-without-power", VP_NOTE, T8_OTP T8_PLANES("ff", "00"), "", UC_ON, "DSP"},
    {"refresh-without-power", VP_ERROR, READY, UC_OFF, "", "DRF"},
    {"refresh-without-power", VP_ERROR, READY "PSR", "data 3d", "data 3f", "DRF"},
    {"refresh-without-power", VP_ERROR, READY "PWR", "data 01", "data 03", "DRF"},
    {"refresh-interrupted", VP_ERROR, READY "DRF", "delay 320ms", "wait", RESET},
    {"refresh-interrupted", VP_NOTE, READY "DRF", "delay 321ms", "wait", RESET},
    {"refresh-interrupted", VP_ERROR, READY "DRF", "env vci 1.7V", "env vci 2.3V", ""},
    {"uninitialised-ram", VP_ERROR, T8_REG UC_FAST("20") "DTM2 00*2888|DTM1", "data ff*2887",
     "data ff*2888", UC_UPDATE},
    {"uninitialised-ram", VP_WARNING, T8_REG UC_FAST("05") "DTM2 00*2888", "", "DTM1 ff*2888",
     UC_UPDATE},
    {"uninitialised-ram", VP_NOTE, T8_OTP "DTM2 00*2888", "", "DTM1 ff*2888", UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, T8_REG T8_PLANES("ff", "00"), "", UC_FAST("01"), UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, T8_REG T8_PLANES("ff", "00"), UC_FAST("00"), UC_FAST("01"),
     UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, T8_REG T8_PLANES("ff", "00"), "LUTBW", "LUTWB",
     "data " UC_PULSE("40", "20") "|" UC_UPDATE},
    {"uninitialised-lut", VP_NOTE, T8_REG "LUTWB " UC_PULSE("40", "20"), T8_PLANES("ff", "f0"),
     T8_PLANES("ff", "00"), UC_UPDATE},
    {"uninitialised-lut", VP_ERROR, READY "LUTWB", "data 40 20 00*40", "data 40 20 00*3 01 00*36",
     "DRF"},
    {"uninitialised-lut", VP_ERROR, READY "LUTC", "data c0 20", "data 00 20", "data 00*3 01|DRF"},
    {"no-waveform", VP_ERROR, T8_OTP "PSR", "data 0f", "data 1f", UC_UPDATE},
    {"no-waveform", VP_ERROR, "env vpp 7.5V", PROGRAM("00"), PROGRAM("a5"),
     "cmd a1|wait|" RESET T8_OTP UC_UPDATE},
    {"ram-overrun", VP_WARNING, T8_OTP "DTM2", "data 00*2889", "data 00*2888", ""},
    {"ram-overrun", VP_ERROR, T8_OTP "TRES", "data 90 00 97", "data 98 00 97",
     "DTM2 (00 ff*18)*151"},
    {"ram-overrun", VP_ERROR, T8_OTP WINDOW("00 0f 00 00 00 07"), "PTIN", "", "DTM2 (00 ff)*1444"},
    {"ram-underrun", VP_WARNING, READY "DTM2", "data 00*2887", "data 00*2888", "DRF"},
    {"ram-underrun", VP_WARNING, READY "DTM2 00", "DRF", "", ""},
    {"ram-underrun", VP_ERROR, READY "TRES 98 00 97|DTM2", "data (00 ff*17)*151",
     "data (00 ff*18)*151", "DRF"},
    /* Whole numbers of lines by either reading: only the picture tells a shear from spare lines. */
    {"ram-overrun", VP_ERROR, T8_OTP "DTM2", "data (00 ff*19)*152", "data (00 ff*18)*152", ""},
    {"ram-overrun", VP_WARNING, T8_OTP "DTM2", "data (00 ff*18)*160", "data (00 ff*18)*152", ""},
    {"ram-underrun", VP_ERROR, READY "DTM2", "data (00 ff*17)*152", "data (00 ff*18)*152", "DRF"},
    {"ram-underrun", VP_WARNING, READY "PTIN|" WINDOW("00 1f 00 00 00 0e") "|DTM2 00",
     WINDOW("40 5f 00 00 00 0e"), "", "DTM2 00*60|DRF"},
    {"invalid-window", VP_ERROR, READY "PTIN", "", WINDOW("00 07 00 00 00 00"), "DRF"},
    {"invalid-window", VP_ERROR, T8_OTP "PTIN", WINDOW("08 07 00 00 00 00"),
     WINDOW("08 0f 00 00 00 00"), "DTM2 00"},
    {"invalid-window", VP_WARNING, READY "PTIN", WINDOW("00 97 00 00 00 98"),
     WINDOW("00 97 00 00 00 97"), "DRF"},
    {"invalid-window", VP_ERROR, READY WINDOW("00 97 00 05 00 04"), "PTIN", "", "DRF"},
    {"resolution-mismatch", VP_WARNING, READY "TRES", "data 98 00 97", "data 98 00 98", "DRF"},
    {"resolution-mismatch", VP_WARNING, READY "TRES", "data 90 00 98", "data 98 00 98", "DRF"},
    {"resolution-mismatch", VP_NOTE, READY "TRES", "data 98 00 99", "data 98 00 98", "DRF"},
    {"parameter-count", VP_WARNING, "TRES", "data 98 98", "data 98 00 98", ""},
    {"parameter-count", VP_NOTE, "PSR", "data 1f 0d", "data 1f", ""},
    {"parameter-count", VP_WARNING, "CDI", "data 97*64", "data 97", ""},
    {"parameter-count", VP_ERROR, "CDI", "data 97*65", "data 97", ""},
    {"parameter-count", VP_NOTE, "LUTC", "data 00*42", "data 00*44", ""},
    {"parameter-count", VP_WARNING, "LUTWW 01*42|LUTWW", "data 00*36", "data 00*42", ""},
    {"parameter-count", VP_WARNING, "", "data 00", "DTM2 00", ""},
    {"parameter-count", VP_WARNING, "", "CDI", "LPD", "read 1"},
    {"reserved-value", VP_WARNING, "VDCS", "data 3b", "data 3a", ""},
    {"reserved-value", VP_WARNING, "PLL", "data 38", "data 39", ""},
    {"reserved-value", VP_WARNING, "DSLP", "data 5a", "data a5", ""},
    {"reserved-value", VP_NOTE, "PTL 00 07 00 00 00 00", "data 28", "data 01", ""},
    {"unknown-command", VP_WARNING, "", "cmd 25", "LUTBB", "data 00*42"},
    {"reset-too-short", VP_WARNING, "pin rst 0", "delay 49999ns", "delay 50us", "pin rst 1"},
    {"bus-timing", VP_WARNING, "", "bus spi4 10000001Hz", "bus spi4 10MHz", "PON"},
    {"bus-timing", VP_WARNING, "", "bus spi4 6.67MHz", "bus spi4 6.66MHz", "FLG|read 1"},
    {"power-sequence", VP_WARNING, UC_ON, "", "POF", "DSLP a5"},
    {"power-sequence", VP_WARNING, "", "env vci 2.29V", "env vci 2.3V", UC_ON},
    {"power-sequence", VP_WARNING, "", "", UC_ON, "AMV 11"},
    {"power-sequence", VP_ERROR, "pin rst 0|delay 1ms", "", "pin rst 1|wait", "DRF"},
    {"power-sequence", VP_ERROR, "env vci 0V", "", "env vci 3V", "DRF"},
    {"power-sequence", VP_NOTE, "", "", "PMES", "TSC|read 1"},
    {"left-powered", VP_WARNING, READY UC_REFRESH, "delay 60s", "delay 59.9s", UC_OFF},
    {"left-powered", VP_WARNING, READY UC_REFRESH, "", "POF", ""},
    {"left-powered", VP_WARNING, READY UC_REFRESH, "", RESET, "delay 100s"},
    /* Each of these pushes by 3.52 V s, so the ninth passes 30. */
    {"dc-imbalance", VP_WARNING,
     READY REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE REDRIVE, REDRIVE, "", ""},
    {"dc-imbalance", VP_WARNING, READY UC_FAST("ff") REDRIVE REDRIVE REDRIVE REDRIVE, REDRIVE, "",
     ""},
    {"refresh-too-often", VP_NOTE, READY "DRF", "delay 179.9s", "delay 180s", "DRF"},
    {"temperature-range", VP_WARNING, READY, "env temperature -0.1C", "env temperature 0C", "DRF"},
    {"temperature-range", VP_WARNING, READY, "env temperature 50.1C", "env temperature 50C", "DRF"},
    {"otp-misuse", VP_ERROR, PROGRAM("ff*4000 00"), "env vpp 7.2V", "env vpp 7.75V", "APG"},
    {"otp-misuse", VP_WARNING, PROGRAM("ff*4000 00"), "env vpp 8V", "env vpp 7.75V", "APG"},
    {"otp-misuse", VP_ERROR, "env vpp 7.75V", "", PROGRAM("ff"), "APG"},
    {"otp-misuse", VP_ERROR, "env vpp 7.75V", PROGRAM("a7"), PROGRAM("a5"), "APG"},
    {"otp-misuse", VP_ERROR, PROGRAM("ff*4000 00"), "APG|delay 99ms", "env vpp 7.5V|APG",
     "env vpp 7.5V"},
    {"otp-misuse", VP_ERROR, PROGRAM("ff*4000 00") "env vpp 7.5V|APG", "delay 50ms", "wait", RESET},
    {"wait-timeout", VP_ERROR, "DSLP a5", "", "pin rst 0|pin rst 1", "wait"},
    {"wait-timeout", VP_ERROR, "pin rst 0", "", "pin rst 1", "wait"},
    {"read-mismatch", VP_ERROR, "cmd 05 40|wait", "read 2 = 19 01", "read 2 = 19 xx", ""},
    /* The module's level is -1.5 V: 1Ch. */
    {"vcom-mismatch", VP_NOTE, READY "VDCS", "data 15", "data 16", "DRF"},
    {"vcom-mismatch", VP_NOTE, READY "VDCS", "data 23", "data 22", "DRF"},
    {"not-modelled", VP_NOTE, UC_ON "AMV", "data 11", "data 10", ""},
    /* Settings that are left out, against their values after a reset. */
    {"not-modelled", VP_NOTE, READY "PWR", "data 03 01", "data 03 00", "DRF"},
    {"not-modelled", VP_NOTE, READY "BTST", "data 17 17 16", "data d7 57 17", "DRF"},
    {"not-modelled", VP_NOTE, READY "CDI", "data d8", "data 97", "DRF"},
    {"not-modelled", VP_NOTE, READY "CDI", "data b7", "data 97", "DRF"},
    {"not-modelled", VP_NOTE, READY "TCON", "data 23", "data 22", "DRF"},
    {"not-modelled", VP_NOTE, READY "CCSET", "data 01", "data 02", "DRF"},
    {"not-modelled", VP_NOTE, READY "cmd e3", "data 10", "data 00", "DRF"},
    {"not-modelled", VP_WARNING, READY ALL_GATES_ON TOP_LINES, "data 01", "data 00", "DRF"},
    {"not-modelled", VP_WARNING, READY ALL_GATES_ON TOP_LINES "data 00|LUTC", "data 80 21",
     "data 80 20", "data 00*3 01|DRF"},
    {"not-modelled", VP_WARNING, READY "LUTC", "data 00*42 01 00", "data 00*44", "DRF"},
};

TEST(each_rule_fires_and_just_does_not)
{
    check_rule_cases("gdew0154t8", cases, COUNT_OF(cases));
}

TEST(a_diagnostic_names_the_command_at_fault_and_folds_repeats)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, "delay 1ms|TRES 98 98|delay 1s|TRES 98|FLG");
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
    play(m, "DSLP a5");
    uint64_t before_ns = vp_now_ns(m);
    assert_false(vp_wait(m, "never"));
    assert_int_equal(vp_now_ns(m), before_ns);
    vp_close(m);
}

RUN_TESTS(T(each_rule_fires_and_just_does_not),
          T(a_diagnostic_names_the_command_at_fault_and_folds_repeats),
          T(a_wait_that_cannot_end_takes_no_time))
