/* The SSD1675B against its datasheet and hardware. */
#include <string.h>

#include "tests/support/support.h"

#define PLAIN "ssd1675b-160x296"
#define PLANES(bw, red) "WRITE_BW " bw "*5920|WRITE_RED " red "*5920|"
#define RUN(stages) "UPDATE_CTRL2 " stages "|cmd 20|wait|"
/* One group: the first level of LUT0 to LUT3, for that many frames. */
#define LUT(l0, l1, l2, l3, frames)                                                                \
    "WRITE_LUT " l0 " 00*9 " l1 " 00*9 " l2 " 00*9 " l3 " 00*19 " frames " 00*49|"
#define PULSE LUT("40", "80", "40", "80", "20")
#define READY PULSE PLANES("ff", "00")
#define WINDOW(x, y) "X_WINDOW " x "|Y_WINDOW " y "|"
#define AT(x, y) "X_COUNTER " x "|Y_COUNTER " y "|"
#define POWER_CYCLE "env vci 0V|delay 1s|env vci 3.3V|"
#define BURN(code) RUN("80") "OTP_MODE 03|cmd " code "|wait|"

static vp_machine *blank_module(void)
{
    write_text("blank.yaml", "base: " PLAIN "\notp: blank\n");
    return open_panel("blank.yaml");
}

TEST(all_108_frame_frequencies_are_within_1_percent)
{
    /* 3Ah and 3Bh for 25 Hz, 30 Hz and so on, at 296, 212 and 152 gates. */
    static const unsigned settings[36][3] = {
        {0x2a0d, 0x290e, 0x650e}, {0x520c, 0x460d, 0x3a0e}, {0x1c0c, 0x1e0d, 0x1c0e},
        {0x470b, 0x480c, 0x060e}, {0x1e0b, 0x280c, 0x240d}, {0x300a, 0x0f0c, 0x110d},
        {0x110a, 0x370b, 0x020d}, {0x2509, 0x210b, 0x250c}, {0x0b09, 0x0e0b, 0x160c},
        {0x2c08, 0x220a, 0x0a0c}, {0x1508, 0x110a, 0x2c0b}, {0x0108, 0x030a, 0x1f0b},
        {0x1e07, 0x1709, 0x150b}, {0x0c07, 0x0a09, 0x0b0b}, {0x3606, 0x2608, 0x020b},
        {0x2506, 0x1a08, 0x140a}, {0x1506, 0x0e08, 0x0c0a}, {0x0706, 0x0408, 0x040a},
        {0x2605, 0x1d07, 0x1509}, {0x1805, 0x1307, 0x0e09}, {0x0b05, 0x0a07, 0x0809},
        {0x3504, 0x0107, 0x0109}, {0x2804, 0x2206, 0x1808}, {0x1c04, 0x1a06, 0x1208},
        {0x1104, 0x1106, 0x0c08}, {0x0704, 0x0a06, 0x0608}, {0x2b03, 0x0306, 0x0108},
        {0x2003, 0x1c05, 0x1507}, {0x1603, 0x1505, 0x1007}, {0x0d03, 0x0e05, 0x0b07},
        {0x0403, 0x0705, 0x0607}, {0x3302, 0x0105, 0x0207}, {0x2902, 0x2104, 0x1c06},
        {0x2002, 0x1b04, 0x1706}, {0x1802, 0x1504, 0x1206}, {0x1002, 0x0f04, 0x0e06}};
    static const unsigned gates[3] = {296, 212, 152};
    vp_machine *m = open_panel("cyberaegg-154");
    play(m, LUT("00", "40", "00", "40", "01") RUN("c0") "UPDATE_CTRL2 04");
    for (unsigned row = 0; row < 36; row++) {
        for (unsigned column = 0; column < 3; column++) {
            unsigned mux = gates[column] - 1;
            play(m, "DRIVER_OUTPUT %02x %02x 00|DUMMY_LINES %02x|GATE_WIDTH %02x|ACTIVATE",
                 mux & 0xff, mux >> 8, settings[row][column] >> 8, settings[row][column] & 0xff);
            assert_near(1000 / busy_ms(m) / (25 + 5 * row), 1, 0.01);
        }
    }
    vp_close(m);
}

/* From GxEPD2's header for the GDEH0213B73. Its clock starts 1 ms after the command. */
TEST(busy_times_are_within_2_percent_of_hardware)
{
    static const struct {
        unsigned stages, frames;
        double measured_ms;
    } rows[] = {{0xc3, 0, 229.774}, {0xc7, 180, 3820.212}, {0xc0, 0, 90.210}, {0x04, 10, 199.006}};
    vp_machine *m = open_panel("gdeh0213b73");
    play(m, "DRIVER_OUTPUT f9 00 00|DUMMY_LINES 2c|GATE_WIDTH 0b");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        play(m, LUT("40", "80", "40", "80", "%02x") "UPDATE_CTRL2 %02x|ACTIVATE|delay 1ms",
             rows[i].frames, rows[i].stages);
        assert_near(busy_ms(m) / rows[i].measured_ms, 1, 0.02);
    }
    play(m, "SOFT_START 8b 9c 96 24|UPDATE_CTRL2 c0|ACTIVATE"); /* 10 + 20 + 30 ms */
    assert_near(busy_ms(m), 60, 0.01);
    vp_close(m);
}

TEST(the_address_counter_walks_all_eight_entry_modes)
{
    /* Six bytes into X 2 to 4, Y 7 to 8, read back row by row. 81h is its own mirror image. */
    static const char *const expected[8] = {
        "7e 66 3c 24 18 81", "3c 66 7e 81 18 24", "24 18 81 7e 66 3c", "81 18 24 3c 66 7e",
        "7e 3c 18 66 24 81", "18 3c 7e 81 24 66", "66 24 81 7e 3c 18", "81 24 66 18 3c 7e",
    };
    for (unsigned mode = 0; mode < 8; mode++) {
        vp_machine *m = open_panel(PLAIN);
        const char *x = mode & 1 ? "02 04" : "04 02";
        const char *y = mode & 2 ? "07 00 08 00" : "08 00 07 00";
        play(
            m,
            "bus spi4 2MHz|ENTRY_MODE %02x|" WINDOW("%s", "%s") AT(
                "%.2s",
                "%.5s") "WRITE_BW 81 18 24 3c 66 7e|WRITE_RED 81 18 24 3c 66 7e|" /* it has
                                                                                          wrapped */
                        "ENTRY_MODE 03|" WINDOW("02 04", "07 00 08 00")
                            AT("02", "07 00") "READ_RAM|read 7 = xx %s|READ_SELECT "
                                              "01|READ_RAM|read 7 = xx %s",
            mode, x, y, x, y, expected[mode], expected[mode]);
        close_clean(m);
    }
}

TEST(with_x_counting_down_the_first_bit_is_the_highest_source)
{
    vp_machine *m = open_panel(PLAIN);
    play(m, READY "ENTRY_MODE 02|" WINDOW("01 01", "00 00 00 00")
                AT("01", "00 00") "WRITE_BW 7f|" RUN("c7"));
    assert_ink(m, 15, 0, 'B');
    assert_ink(m, 8, 0, 'W');
    close_clean(m);
}

TEST(gates_take_rows_as_in_sections_8_1_and_8_2)
{
    static const struct {
        const char *output, *start;
        unsigned row, gate;
    } rows[] = {
        {"27 01 00", "00", 2, 2},
        {"27 01 04", "00", 0, 1},
        {"27 01 04", "00", 147, 146},
        {"27 01 04", "00", 294, 295},
        {"27 01 02", "00", 148, 1},
        {"27 01 02", "00", 1, 2},
        {"27 01 02", "00", 73, 146},
        {"27 01 02", "00", 147, 294},
        {"27 01 02", "00", 294, 293},
        {"27 01 06", "00", 148, 0},
        {"27 01 06", "00", 0, 1},
        {"27 01 06", "00", 295, 294},
        {"27 01 01", "00", 0, 295},
        {"93 00 00", "00", 147, 147},
        {"95 00 00", "4a", 74, 74},
        {"95 00 00", "4a", 223, 223},
        /* Not scanned: */
        {"93 00 00", "00", 148, 296},
        {"95 00 00", "4a", 73, 296},
        {"95 00 00", "4a", 224, 296},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(PLAIN);
        play(m,
             READY
             "DRIVER_OUTPUT %s|GATE_START %s 00|" AT("00", "%02x %02x") "WRITE_BW 00|" RUN("c7"),
             rows[i].output, rows[i].start, rows[i].row & 0xff, rows[i].row >> 8);
        for (uint32_t gate = 0; gate < 296; gate++)
            assert_int_equal(vp_lightness(m, 0, gate) < 40, gate == rows[i].gate);
        vp_close(m);
    }
}

TEST(ram_bits_and_options_choose_the_lut_and_its_voltage)
{
    /* LUT0 to LUT3 hold VSS, VSH1, VSL and VSH2 for a second. Pixels 0 to 3 have those bits. */
    static const struct {
        const char *voltages, *options;
        double volts[4];
    } rows[] = {
        {"41 a8 32", "00", {0, 15, -15, 5}},   {"23 8e 1a", "00", {0, 9, -9, 2.4}},
        {"4b ce 3a", "00", {0, 17, -17, 8.8}}, {"41 a8 32", "40", {0, 15, 0, 15}},
        {"41 a8 32", "04", {0, 0, -15, -15}},  {"41 a8 32", "80", {-15, 5, 0, 15}},
        {"41 a8 32", "08", {15, 0, 5, -15}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(PLAIN);
        play(m,
             LUT("00", "40", "80", "c0", "32")
                 PLANES("55", "33") "SOURCE_VOLTAGE %s|UPDATE_CTRL1 %s|" RUN("c7"),
             rows[i].voltages, rows[i].options);
        for (uint32_t x = 0; x < 4; x++)
            assert_near(vp_net_volt_seconds(m, x, 0), rows[i].volts[x], 0.05);
        close_clean(m);
    }
}

TEST(groups_repeat_one_more_time_than_rp_and_vcom_has_its_own_row)
{
    vp_machine *m = open_panel(PLAIN);
    play(m, PLANES("ff", "00") "WRITE_LUT 00*49 20 00*45 01 02 03 04 09|" RUN(
                "c0") "UPDATE_CTRL2 07|ACTIVATE");
    assert_near(busy_ms(m), 100 * 19.952 + 139.6, 0.1);
    assert_near(vp_net_volt_seconds(m, 0, 0), 15 * 20 * 0.019952, 0.01);
    close_clean(m);
}

TEST(the_border_follows_3ch)
{
    static const unsigned rows[][2] = {{0xc0, 0}, {0x00, 1}, {0x01, 0}, {0x02, 1},
                                       {0x40, 0}, {0x50, 1}, {0x60, 0}, {0x90, 0}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(PLAIN);
        uint8_t rgb[3];
        play(m, READY "BORDER %02x|" RUN("c7"), rows[i][0]);
        vp_border(m, rgb);
        assert_int_equal(rgb[1] < 100, rows[i][1]);
        close_clean(m);
    }
}

TEST(ping_pong_swaps_the_rams_in_mode_2_only)
{
    vp_machine *m = open_panel(PLAIN);
    play(m,
         "bus spi4 2MHz|" PULSE PLANES("12", "34")
             RUN("cf") "READ_RAM|read 2 = xx 12|"
                       "OPTIONS 00*5 40 00*4|" RUN("c7") "READ_RAM|read 2 = xx 12|" RUN(
                           "cf") "READ_RAM|read 2 = xx 34|READ_SELECT 01|READ_RAM|read 2 = xx 12");
    close_clean(m);
}

TEST(a_pattern_fill_alternates_by_height_and_width)
{
    vp_machine *m = open_panel(PLAIN);
    play(m, "bus spi4 2MHz|FILL_BW 81|wait|READ_RAM|read 181 = xx (ff ff 00 00)*40 (00 00 ff ff)*5|"
            "FILL_RED 65|wait|READ_SELECT 01|READ_RAM|read 5921 = xx 00*5920");
    close_clean(m);
}

TEST(temperatures_are_coded_as_in_table_6_7)
{
    static const char *const rows[][2] = {
        {"100", "64 00"},  {"80", "50 00"}, {"75", "4b 00"},    {"50", "32 00"},  {"25", "19 00"},
        {"0.25", "00 40"}, {"0", "00 00"},  {"-0.25", "ff c0"}, {"-25", "e7 00"}, {"-55", "c9 00"},
    };
    vp_machine *m = open_panel(PLAIN);
    play(m, "bus spi4 2MHz|READ_TEMP|read 2 = 7f f0");
    assert_contains(decoded(m, "WRITE_TEMP ff c0"), "TEMPERATURE=-0.25 C");
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++)
        play(m, "TEMP_SENSOR %s|env temperature %sC|" RUN("a1") "READ_TEMP|read 2 = %s",
             i % 2 ? "80" : "48", rows[i / 2][0], rows[i / 2][1]);
    play(m, RUN("80") "TEMP_SENSOR 48|WRITE_SENSOR 83 3c 80|wait|" RUN(
                "a1") "READ_TEMP|read 2 = 3c 80");
    /* The address alone leaves the sensor's pointer where it was. */
    play(m, RUN("80") "WRITE_SENSOR c0 00 00|wait|" RUN("a1") "READ_TEMP|read 2 = 3c 80");
    close_clean(m);
}

/* WS n gives every pixel n + 1 frames towards black, and says n in the last byte of its LUT. */
static void program_table_6_8(vp_machine *m)
{
    static const unsigned limits[8][2] = {{0x800, 0x050}, {0x050, 0x0a0}, {0x0a0, 0x0f0},
                                          {0x0f0, 0x140}, {0x140, 0x190}, {0x190, 0x1e0},
                                          {0x1e0, 0x230}, {0x210, 0x7ff}};
    play(m, "bus spi4 2MHz|WRITE_BW");
    for (unsigned ws = 0; ws < 8; ws++)
        play(m, "data (40 00*9)*4 00*10 %02x 00*48 %02x 17 41 a8 32 3c 30 0a", 30 + ws, ws);
    play(m, "data 00*%d", 28 * 107);
    for (unsigned tr = 0; tr < 8; tr++)
        play(m, "data %02x %x%x %02x", limits[tr][0] & 0xff, limits[tr][1] & 0xf,
             limits[tr][0] >> 8, limits[tr][1] >> 4);
    play(m, "data 00*%d|" BURN("30") POWER_CYCLE "TEMP_SENSOR 80", 28 * 3);
}

TEST(otp_is_programmed_and_searched_as_in_table_6_8)
{
    static const struct {
        const char *celsius;
        unsigned ws;
    } rows[] = {{"25", 4}, {"34", 7}, {"25.0625", 5}, {"33", 6}, {"-40", 0}, {"5", 0}, {"120", 7}};
    vp_machine *m = blank_module();
    program_table_6_8(m);
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        play(m,
             "env temperature %sC|" RUN("b1") "READ_LUT|read 107 = xx*99 %02x 17 41 a8 32 3c 30 0a",
             rows[i].celsius, rows[i].ws);
    play(m, "env temperature 25C|" PLANES("ff", "00") RUN("f7"));
    assert_ink(m, 0, 0, 'B'); /* whatever RAM says */
    assert_near(vp_net_volt_seconds(m, 0, 0), 15 * 34 * 0.019952, 0.01);
    play(m, RUN("80") "cmd 31|wait|READ_RAM|read 52 = xx (40 00*9)*4 00*10 1e");
    close_clean(m);
}

TEST(vcom_options_and_user_id_come_back_from_otp)
{
    vp_machine *m = blank_module();
    play(m,
         "bus spi4 2MHz|READ_USER_ID|read 10 = 00*10|WRITE_VCOM 50|" BURN(
             "2a") "OPTIONS 00 01 02 03 04 45 06 07 08 09|USER_ID 10 11 12 13 14 15 16 "
                   "17 18 19|"
                   "OTP_MODE 00|env vpp 7.5V|cmd 36|wait|WRITE_INIT 01 02 03 04|cmd "
                   "08|wait|" POWER_CYCLE "READ_OPTIONS|read 11 = 00 50 01 02 03 04 45 06 07 08 09|"
                   "READ_USER_ID|read 10 = 10 11 12 13 14 15 16 17 18 19|READ_INIT|read 4 = 01 02 "
                   "03 04");
    close_clean(m);
}

TEST(built_in_otp_serves_both_modes_over_the_rated_range)
{
    static const char *const panels[] = {"gdeh0213b73", "cyberaegg-154", "pico-epaper-2.66-b"};
    for (size_t i = 0; i < 2 * COUNT_OF(panels); i++) {
        double colder_ms = 1e9;
        for (int celsius = 0; celsius <= 50; celsius += celsius < 20 ? 10 : 30) {
            vp_machine *m = open_panel(panels[i / 2]);
            play(m,
                 "env temperature %dC|TEMP_SENSOR 80|" PLANES("00", "00") RUN("f7")
                     PLANES("f0", "03") "UPDATE_CTRL2 %s|ACTIVATE",
                 celsius, i % 2 ? "ff" : "f7");
            double ms = busy_ms(m);
            assert_true(ms < colder_ms);
            colder_ms = ms;
            assert_ink(m, 0, 0, 'W');
            assert_ink(m, 4, 0, 'B');
            assert_ink(m, 7, 0, i < 2 ? 'B' : 'R');
            close_clean(m);
        }
    }
}

TEST(status_reports_busy_vci_and_hv)
{
    vp_machine *m = open_panel(PLAIN);
    play(m, "bus spi4 2MHz|READ_STATUS|read 1 = 01|UPDATE_CTRL2 c0|cmd 20 2f|read 1 = 05|wait|"
            "env vci 2.5V|VCI_DETECT 06|wait|READ_STATUS|read 1 = 01|"
            "VCI_DETECT 07|wait|READ_STATUS|read 1 = 11|HV_DETECT 23");
    assert_near(busy_ms(m), 30, 0.01);
    play(m, "READ_STATUS|read 1 = 11|env vci 2.1V|HV_DETECT 23");
    assert_near(busy_ms(m), 90, 0.01);
    play(m, "READ_STATUS|read 1 = 31|SENSE_TIME 42|VCOM_SENSE");
    assert_near(busy_ms(m), 3000, 0.01);
    play(m, "READ_OPTIONS|read 2 = xx 3c|" RUN("03"));
    close_clean(m);
}

TEST(the_crc_is_the_assumed_one_and_says_so)
{
    vp_machine *m = open_panel(PLAIN);
    play(m, "bus spi4 2MHz|" WINDOW(
                "00 08", "00 00 00 00") "WRITE_BW 31 32 33 34 35 36 37 38 39|cmd 34|wait|cmd "
                                        "35|read 2 = 29 b1"); /* its check value */
    assert_int_equal(severity_of(m, "not-modelled"), VP_NOTE);
    close_clean(m);
}

TEST(each_reset_and_sleep_keeps_what_it_should)
{
    static const struct {
        const char *event, *vcom;
        bool ram_kept;
    } rows[] = {
        {RESET, "50", true},
        {"cmd 12|wait|", "00", true},
        {"DEEP_SLEEP 00|", "50", true},
        {"DEEP_SLEEP 01|" RESET, "00", true},
        {"DEEP_SLEEP 03|" RESET, "00", false},
        {POWER_CYCLE, "00", false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(PLAIN);
        play(m,
             "bus spi4 2MHz|" PLANES("00", "00") "WRITE_VCOM 50|%scmd 2d|read 2 = xx %s|" RUN("f7"),
             rows[i].event, rows[i].vcom);
        assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
        assert_int_equal(severity_of(m, "uninitialised-ram"), rows[i].ram_kept ? SILENT : VP_ERROR);
        vp_close(m);
    }
}

#define PICTURE "WRITE_BW (00 ff)*100"
#define TEN_BY_20 WINDOW("00 09", "14 00 27 00")

TEST(each_rule_fires_and_just_does_not)
{
    static const rule_case cases[] = {
        {"command-while-busy", VP_WARNING, "SW_RESET", "delay 1.9ms", "delay 2ms", "ENTRY_MODE 01"},
        {"command-while-busy", VP_ERROR, "SW_RESET", "delay 1.9ms", "delay 2ms", "WRITE_BW 00*20"},
        {"command-while-busy", VP_WARNING, READY "UPDATE_CTRL2 c0|ACTIVATE", "X_COUNTER 01", "",
         ""},
        {"address-outside-window", VP_ERROR, READY TEN_BY_20, "", AT("00", "14 00"),
         "WRITE_BW 00*200"},
        {"ram-overrun", VP_ERROR, TEN_BY_20, AT("00", "19 00"), AT("00", "14 00"), PICTURE},
        {"ram-overrun", VP_WARNING, TEN_BY_20, AT("00", "27 00"), AT("00", "14 00"), PICTURE},
        {"parameter-count", VP_ERROR, READY "WRITE_LUT 40 00*69", "", "data 00*30", RUN("c7")},
        {"uninitialised-lut", VP_NOTE, READY, "", RUN("c7"), RUN("f7")},
        {"command-while-busy", VP_NOTE, READY "ACTIVATE", "cmd ff 7f 20", "READ_STATUS|read 1", ""},
        {"command-while-asleep", VP_ERROR, "DEEP_SLEEP", "data 01", "", "ACTIVATE"},
        {"refresh-without-power", VP_ERROR, READY, RUN("c3"), RUN("c0"), RUN("04")},
        {"uninitialised-lut", VP_ERROR, READY, "cmd 12|wait", "", RUN("c7")},
        {"no-waveform", VP_ERROR, READY "OPTIONS 00*10", RUN("ff"), RUN("f7"), ""},
        {"no-waveform", VP_NOTE, "OPTIONS 00*10", RUN("99") READY, RUN("91") READY, RUN("c7")},
        {"address-outside-window", VP_ERROR, TEN_BY_20, "", AT("00", "14 00"), PICTURE},
        {"address-outside-window", VP_WARNING, TEN_BY_20, AT("00", "13 00"), AT("00", "14 00"),
         PICTURE},
        {"invalid-window", VP_ERROR, TEN_BY_20 AT("00", "14 00"), "ENTRY_MODE 01", "", PICTURE},
        {"invalid-window", VP_WARNING, "X_WINDOW", "data 00 14", "data 00 13", PICTURE},
        {"ram-overrun", VP_WARNING, TEN_BY_20 AT("00", "14 00") PICTURE, "data 00", "", ""},
        {"ram-overrun", VP_ERROR, TEN_BY_20 AT("00", "14 00") PICTURE, "data 00*11", "", ""},
        {"ram-underrun", VP_WARNING, READY TEN_BY_20 AT("00", "14 00") "WRITE_BW 00*100", "",
         "WRITE_BW 00*100", RUN("c7")},
        {"resolution-mismatch", VP_WARNING, READY "DRIVER_OUTPUT", "data 26 01 00", "data 27 01 00",
         RUN("c7")},
        {"parameter-count", VP_WARNING, "WRITE_LUT", "data 00*70", "data 00*100", ""},
        {"reserved-value", VP_NOTE, "WRITE_VCOM", "data 26", "data 28", ""},
        {"reserved-value", VP_NOTE, "WRITE_VCOM", "data a8", "data 78", ""},
        {"reserved-value", VP_WARNING, "WRITE_VCOM", "data a9", "data 78", ""},
        {"reserved-value", VP_NOTE, "WRITE_LUT 00*40", "data c0", "data 80", "data 00*59"},
        {"bus-timing", VP_WARNING, "", "bus spi4 20.1MHz", "bus spi4 20MHz", "NOP"},
        {"bus-timing", VP_WARNING, "", "bus spi4 2.6MHz", "bus spi4 2.5MHz", "READ_STATUS|read 1"},
        {"power-sequence", VP_WARNING, "", RUN("80"), RUN("c0"), "VCI_DETECT 04"},
        {"power-sequence", VP_WARNING, "", "", RUN("80"), RUN("40")},
        {"power-sequence", VP_WARNING, RUN("80"), RESET, "", RUN("40")},
        {"vcom-mismatch", VP_NOTE, READY "WRITE_VCOM", "data 4c", "data 48", RUN("c7")},
        /* 6.11 */
        {"read-mismatch", VP_ERROR, RUN("c0") "env vci 2.5V|VCI_DETECT 07", "wait", "",
         "READ_STATUS|read 1 = 05"},
        {"left-powered", VP_WARNING, READY, RUN("c4"), RUN("c7"), ""},
        {"otp-misuse", VP_ERROR, "env vpp 7.5V", "", RUN("80"), "PROGRAM_VCOM"},
        {"otp-misuse", VP_ERROR, RUN("80"), "", "OTP_MODE 03", "PROGRAM_VCOM"},
        {"otp-misuse", VP_ERROR, "WRITE_VCOM 50|" BURN("2a") "WRITE_VCOM", "data 40", "data 70",
         BURN("2a")},
        {"otp-misuse", VP_ERROR, "WRITE_BW", "data 00*3959", "data 00*3960", BURN("30")},
        {"wait-timeout", VP_ERROR, "DEEP_SLEEP 01", "", RESET, "wait"},
    };
    check_rule_cases(PLAIN, cases, COUNT_OF(cases));
}

TEST(so_do_those_of_a_real_module)
{
    static const rule_case without_a_sensor[] = {
        {"temperature-range", VP_WARNING, "env temperature 5C", "", "TEMP_SENSOR 80", RUN("b1")},
        {"temperature-range", VP_WARNING, "env temperature 5C|TEMP_SENSOR 80", "", RUN("a1"),
         RUN("91")},
        /* The glass has 250 lines, and the window is left at the RAM's 296. */
        {"ram-underrun", VP_NOTE, READY "WRITE_BW", "data 00*5000", "data 00*5920", RUN("c7")},
        {"ram-underrun", VP_ERROR, READY "WRITE_BW", "data (00*8 ff*8)*250", "data 00*5920",
         RUN("c7")},
        {"temperature-range", VP_NOTE, "", "", "TEMP_SENSOR 80", RUN("b1")},
    };
    check_rule_cases("gdeh0213b73", without_a_sensor, COUNT_OF(without_a_sensor));
}

TEST(a_lut_of_70_bytes_is_an_error_only_in_the_ssd1675as_layout)
{
    static const struct {
        const char *lut;
        vp_severity severity;
    } rows[] = {
        {"(40 00*9 80 00*9)*2 00*10 20 00*19", VP_WARNING}, /* figure 6-6, as far as group 3 */
        {"(40 00*6 80 00*6)*2 00*7 20 00*34", VP_ERROR},    /* rows of seven */
        {"(40 00*6 80 00*6)*2 00*7 20 00*40", VP_ERROR},    /* with voltages after it */
        {"(55 55 55 55 00*3 aa aa aa aa 00*3)*2 00*7 (08 00*4)*4 00*15", VP_ERROR},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(PLAIN);
        play(m, PLANES("f0", "00") "WRITE_LUT %s|" RUN("c7"), rows[i].lut);
        assert_int_equal(severity_of(m, "parameter-count"), rows[i].severity);
        if (rows[i].severity == VP_WARNING) {
            assert_ink(m, 0, 0, 'W');
            assert_ink(m, 4, 0, 'B');
        }
        vp_close(m);
    }
}

TEST(a_dropped_command_spoils_only_a_refresh_that_needs_it)
{
    /* C7h uses the registers as they are. D7h loads them from OTP (6.7); F7h reads the sensor too.
     */
    static const struct {
        const char *dropped, *stages;
        vp_severity severity;
    } rows[] = {
        {"3a|data 2c", "c7", VP_ERROR},       {"3a|data 2c", "d7", VP_WARNING},
        {"04|data 23 8e 1a", "c7", VP_ERROR}, {"04|data 23 8e 1a", "d7", VP_WARNING},
        {"1a|data 19 00", "d7", VP_ERROR},    {"1a|data 19 00", "f7", VP_WARNING},
        {"21|data 08", "f7", VP_ERROR},       {"41|data 01", "c7", VP_WARNING},
        {"15|data 04", "c7", VP_WARNING},     {"34", "c7", VP_WARNING},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(PLAIN);
        play(m, "UPDATE_CTRL2 c0|ACTIVATE|cmd %s|wait|" READY RUN("%s"), rows[i].dropped,
             rows[i].stages);
        assert_int_equal(severity_of(m, "command-while-busy"), rows[i].severity);
        vp_close(m);
    }
}

TEST(what_is_left_out_or_assumed_says_so)
{
    static const rule_case cases[] = {
        {"not-modelled", VP_NOTE, "", "GATE_VOLTAGE 07", "SOURCE_VOLTAGE 23 8e 1a", ""},
        {"not-modelled", VP_NOTE, READY, RUN("c7"), RUN("f7"), ""},
        {"not-modelled", VP_NOTE, "", "WRITE_INIT 01 02 03 04", "", ""},
        {"not-modelled", VP_NOTE, "bus spi4 2MHz", "READ_INIT|read 4", "READ_USER_ID|read 4", ""},
        {"not-modelled", VP_NOTE, RUN("80"), BURN("08"), BURN("2a"), ""},
        {"not-modelled", VP_NOTE, "SOFT_START", "data 8b 9c 97 0f", "data 8b 9c 96 00", ""},
        {"not-modelled", VP_NOTE, "", "VCOM_CONTROL 04 63", "", ""},
        {"not-modelled", VP_NOTE, "ANALOG_BLOCK", "data 55", "data 54", ""},
        {"not-modelled", VP_NOTE, "DIGITAL_BLOCK", "data 3a", "data 3b", ""},
        {"not-modelled", VP_NOTE, READY "DRIVER_OUTPUT", "data 26 01 01", "data 27 01 01",
         RUN("f7")},
        {"not-modelled", VP_NOTE, READY "DRIVER_OUTPUT", "data 26 01 02", "data 26 01 04",
         RUN("f7")},
        {"not-modelled", VP_NOTE, "X_WINDOW", "data 00 12", "data 00 13", "FILL_BW e5"},
        {"not-modelled", VP_NOTE, TEN_BY_20, "", AT("00", "14 00"), PICTURE},
    };
    check_rule_cases(PLAIN, cases, COUNT_OF(cases));
}

TEST(every_pattern_step_has_its_size)
{
    static const unsigned heights[] = {8, 16, 32, 64, 128, 256};
    vp_machine *m = open_panel(PLAIN);
    play(m, "bus spi4 2MHz");
    for (unsigned code = 0; code < COUNT_OF(heights); code++)
        play(m, "FILL_BW %x5|wait|" AT("00", "00 00") "READ_RAM|read %u = xx 00*%u ff", code,
             20 * heights[code] + 2, 20 * heights[code]);
    for (unsigned code = 0; code < 5; code++) /* 8 to 128 pixels */
        play(m, "FILL_BW e%x|wait|" AT("00", "00 00") "READ_RAM|read %u = xx ff*%u 00", code,
             (1U << code) + 2, 1U << code);
    close_clean(m);
}

TEST(the_third_level_is_vsh2_on_the_border_and_dc_on_vcom)
{
    vp_machine *m = open_panel(PLAIN);
    uint8_t rgb[3];
    play(m, PLANES("ff", "00") "SOURCE_VOLTAGE 41 41 32|BORDER 70|" /* VSH2 at 15 V */
                               "WRITE_LUT 00*10 80 00*29 c0 00*9 32 00*49|" RUN("c7"));
    vp_border(m, rgb);
    assert_true(rgb[1] < 100);
    assert_near(vp_net_volt_seconds(m, 0, 0), -15 * 50 * 0.019952, 0.01);
    vp_close(m);
}

TEST(the_last_setting_is_searched_and_has_its_own_mode_bit)
{
    /* WS35 starts at 3745 and TR35 at 3957 (figure 6-7). Its mode is F[3] of 37h. */
    vp_machine *m = blank_module();
    play(m, "bus spi4 2MHz|WRITE_BW 00*3745 35 00*211 00 f8 7f|" BURN("30"));
    play(m, "OPTIONS 00*5 08 00*4|" RUN("b1") "READ_LUT|read 1 = 00");
    play(m, RUN("b9") "READ_LUT|read 1 = 35");
    close_clean(m);
}

TEST(a_counter_outside_its_window_wraps_at_the_width_of_its_register)
{
    vp_machine *m = open_panel(PLAIN);
    play(m, "bus spi4 2MHz|" AT("1f", "00 00") "WRITE_BW 00*33 5a"); /* 6 bits */
    play(m, AT("00", "00 00") "READ_RAM|read 2 = xx 5a");
    play(m, AT("00", "ff 01") "WRITE_BW 00*20 a5"); /* 9 bits */
    play(m, AT("00", "00 00") "READ_RAM|read 2 = xx a5");
    assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
    vp_close(m);
}

static uint32_t por_code(const vp_field *f)
{
    static const struct {
        const char *name;
        uint32_t code;
    } not_zero[] = {
        {"MUX", 0x127},  {"VSH1", 0x41},   {"VSH2", 0xa8},
        {"VSL", 0x32},   {"OFF1", 0xb},    {"STRENGTH2", 1},
        {"OFF2", 0xc},   {"STRENGTH3", 1}, {"OFF3", 6},
        {"TIME1", 3},    {"TIME2", 3},     {"ID1", 1},
        {"ID0", 1},      {"SENSOR", 0x48}, {"TEMPERATURE", 0x7ff},
        {"DURATION", 9}, {"DUMMY", 0x30},  {"TGATE", 0xa},
        {"VBD", 3},      {"XEA", 0x13},    {"YEA", 0x127},
    };
    if (f->command_code == 0x22) /* FFh, in fields of a bit each */
        return 1;
    if (f->command_code == 0x15) /* 3Ch has a LEVEL too */
        return 4;
    for (size_t i = 0; i < COUNT_OF(not_zero); i++)
        if (strcmp(f->name, not_zero[i].name) == 0)
            return not_zero[i].code;
    return 0;
}

TEST(fields_start_at_the_por_values_of_table_7_1)
{
    vp_machine *m = blank_module();
    assert_non_null(vp_field_at(m, 0, 0));
    for (size_t i = 0; vp_field_at(m, 0, i) != NULL; i++) {
        const vp_field *f = vp_field_at(m, 0, i);
        if (f->code != por_code(f))
            fail_msg("%s of %s starts at %Xh", f->name, f->command, (unsigned)f->code);
    }
    close_clean(m);
}

TEST(decode_gives_real_units)
{
    vp_machine *m = open_panel(PLAIN);
    const char *text =
        decoded(m, "DRIVER_OUTPUT f9 00 00|GATE_VOLTAGE 15|WRITE_VCOM 50|DUMMY_LINES 2c|"
                   "GATE_WIDTH 0b|" PULSE "UPDATE_CTRL2 cf|ACTIVATE");
    assert_contains(text, "MUX=250 gates");
    assert_contains(text, "VGH=19 V");
    assert_contains(text, "VCOM=-2 V");
    assert_contains(text, "TGATE=68 us: 50.02 Hz");
    assert_contains(text, "LUT1, 32 frames: -15 V for 32");
    assert_contains(text, "clock on, analog on, display in mode 2, analog off, clock off");
    vp_close(m);
}

RUN_TESTS(T(all_108_frame_frequencies_are_within_1_percent),
          T(busy_times_are_within_2_percent_of_hardware),
          T(the_address_counter_walks_all_eight_entry_modes),
          T(with_x_counting_down_the_first_bit_is_the_highest_source),
          T(gates_take_rows_as_in_sections_8_1_and_8_2),
          T(ram_bits_and_options_choose_the_lut_and_its_voltage),
          T(groups_repeat_one_more_time_than_rp_and_vcom_has_its_own_row),
          T(the_border_follows_3ch), T(ping_pong_swaps_the_rams_in_mode_2_only),
          T(a_pattern_fill_alternates_by_height_and_width),
          T(temperatures_are_coded_as_in_table_6_7),
          T(otp_is_programmed_and_searched_as_in_table_6_8),
          T(vcom_options_and_user_id_come_back_from_otp),
          T(built_in_otp_serves_both_modes_over_the_rated_range), T(status_reports_busy_vci_and_hv),
          T(the_crc_is_the_assumed_one_and_says_so), T(each_reset_and_sleep_keeps_what_it_should),
          T(each_rule_fires_and_just_does_not), T(so_do_those_of_a_real_module),
          T(a_lut_of_70_bytes_is_an_error_only_in_the_ssd1675as_layout),
          T(a_dropped_command_spoils_only_a_refresh_that_needs_it),
          T(what_is_left_out_or_assumed_says_so), T(every_pattern_step_has_its_size),
          T(the_third_level_is_vsh2_on_the_border_and_dc_on_vcom),
          T(the_last_setting_is_searched_and_has_its_own_mode_bit),
          T(a_counter_outside_its_window_wraps_at_the_width_of_its_register),
          T(fields_start_at_the_por_values_of_table_7_1), T(decode_gives_real_units))
