/* The library as a user links it, and the hardware layer that drivers are pointed at. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

#define EXAMPLE "\"$PROJECT\"/scenarios/library"
#define FLAGS                                                                                      \
    " $VPANEL_CFLAGS -O0 -I" EXAMPLE " $(PKG_CONFIG_PATH=\"${VPANEL%/*}/lib/pkgconfig\" "          \
    "pkg-config --cflags --libs vpanel) "

TEST(the_example_passes_and_fails_without_its_wait)
{
    assert_int_equal(
        shell("cc " EXAMPLE "/driver.c " EXAMPLE "/driver_test.c" FLAGS "-lcmocka -o t && ./t"), 0);
    assert_int_equal(shell("sed '/send(DRF/{n;d}' " EXAMPLE "/driver.c >hasty.c && "
                           "cc hasty.c " EXAMPLE "/driver_test.c" FLAGS "-lcmocka -o t && ./t"),
                     1);
    assert_contains(err, "[command-while-busy]");
}

TEST(a_program_has_the_outputs_of_replay_and_records_a_trace)
{
    assert_int_equal(shell("cc " EXAMPLE "/driver.c " EXAMPLE "/main.c" FLAGS "-o p && "
                           "./p --strict --png a.png --record a.vpt --report - && "
                           "vpanel replay a.vpt --strict --png b.png && cmp a.png b.png"),
                     0);
    assert_contains(out, "\"timed_out\": false");
    assert_int_equal(shell("./p --temperature 60C --strict"), 1);
    assert_contains(err, "./p: warning: ");
    assert_int_equal(shell("./p --panel none"), 2);
    assert_int_equal(shell("env -u DISPLAY -u WAYLAND_DISPLAY ./p --window"), 2);
    assert_contains(err, "no display");
    assert_int_equal(shell_with_screen("./p --window & title 'p: .*BUSY'; focus; key q; wait $!"),
                     0);
}

TEST(it_links_from_cpp_and_keeps_its_other_names_to_itself)
{
    write_text("u.cpp", "#include <vpanel.h>\n#include <vpanel-host.h>\nextern \"C\" { int put, "
                        "complain, glass_start; }\n"
                        "int main() { vp_close(vp_open(\"gdew0154t8\", nullptr)); }\n");
    assert_int_equal(shell("c++ -Wall -Wextra -Werror u.cpp" FLAGS "-o u && ./u"), 0);
}

TEST(the_core_links_whole_with_libm_alone_and_opens_no_file)
{
    assert_int_equal(
        shell(
            "core=${VPANEL%/*}/lib/libvpanel-core.a; cc $VPANEL_CFLAGS -I\"$PROJECT\"/emu " EXAMPLE
            "/core_only.c "
            "-Wl,--whole-archive $core -Wl,--no-whole-archive -lm -o c && ./c && nm -u $core | "
            "grep -cwE 'f?open|mkstemp|getenv'"),
        1);
    assert_string_equal(out, "The glass is black.\n0\n");
}

TEST(a_static_user_links_only_what_is_called)
{
    assert_int_equal(shell("cc $VPANEL_CFLAGS -I\"$PROJECT\"/emu " EXAMPLE
                           "/core_only.c ${VPANEL%/*}/lib/libvpanel.a -lyaml -lm -o c && ./c"),
                     0);
}

TEST(polling_a_busy_that_never_clears_ends_with_a_timeout)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, "cmd 07|data a5|delay 1s");
    while (!vp_read_pin(m, VP_PIN_BUSY))
        continue;
    assert_near((double)vp_now_ns(m) / 1e9, 61, 0.01);
    assert_int_equal(severity_of(m, "wait-timeout"), VP_ERROR);
    assert_false(vp_poll_busy(m));
    play(m, RESET);
    assert_true(vp_poll_busy(m));
    vp_close(m);
}

TEST(spi_and_strobes_read_and_write_within_the_chips_timing)
{
    uint8_t status[2];
    vp_machine *m = open_panel("gdew0154t8");
    play(m, "bus spi4 1MHz|" RESET);
    vp_write_pin(m, VP_PIN_CS0, false);
    uint64_t from_ns = vp_now_ns(m);
    vp_spi(m, (const uint8_t[]){0x71}, status, 1);
    assert_int_equal(vp_now_ns(m) - from_ns, 8000);
    vp_write_pin(m, VP_PIN_DC, true);
    vp_spi(m, NULL, status + 1, 1);
    vp_write_pin(m, VP_PIN_CS0, true);
    assert_int_equal(status[1], 0x13);
    close_clean(m);

    m = open_panel(TFT);
    vp_write_pin(m, VP_PIN_CS0, false);
    vp_bus_write(m, 0);
    vp_write_pin(m, VP_PIN_DC, true);
    assert_int_equal(vp_bus_read(m), 0x5408);
    assert_int_equal(severity_of(m, "bus-timing"), SILENT);
    vp_close(m);
}

/* The SSD1675B's AC table counts chip select's hold from the last fall of the clock. */
TEST(chip_select_may_follow_a_transfer_at_once)
{
    vp_machine *m = open_panel("gdeh0213b73");
    play(m, "bus spi4 2MHz|" RESET);
    for (int i = 0; i < 3; i++) { /* Read Temperature Register, and its two bytes */
        vp_write_pin(m, VP_PIN_CS0, false);
        vp_spi(m, (const uint8_t[]){0x1b}, NULL, 1);
        vp_write_pin(m, VP_PIN_CS0, true);
        if (i == 0)
            vp_write_pin(m, VP_PIN_DC, true);
    }
    vp_finish(m);
    assert_int_equal(severity_of(m, "bus-timing"), SILENT);
    vp_close(m);
}

TEST(a_diagnostic_is_laid_at_the_place_that_the_driver_gave)
{
    vp_machine *m = open_panel("gdew0154t8");
    vp_locate(m, "driver.c", 41);
    assert_true(vp_command(m, (const uint8_t[]){0x12}, 1)); /* a refresh, without power */
    vp_locate(m, NULL, 0);
    vp_finish(m);
    assert_string_equal(vp_diagnostic_at(m, 0)->file, "driver.c");
    assert_int_equal(vp_diagnostic_at(m, 0)->line, 41);
    vp_close(m);
}

static void assert_records(const char *panel, const char *lines)
{
    vp_machine *m = open_panel(panel);
    assert_true(vp_record_vpt(m, NULL));
    play(m, "%s", lines);
    vp_finish(m);
    assert_true(vp_write_vpt(m, "w.vpt", NULL) && vp_write_png(m, "w.png", NULL));
    assert_int_equal(shell("vpanel replay w.vpt --png r.png && cmp w.png r.png"), 0);
    vp_close(m);
}

TEST(whole_transfers_and_the_surroundings_are_recorded_too)
{
    assert_records("gdew0154t8",
                   RESET "bus spi4 1MHz|env temperature 0C|env oscillator -7%|" T8_REG UC_FAST("10")
                       T8_PLANES("ff", "f0") UC_UPDATE);
    assert_records(TFT, TFT_SETUP TFT_FILL("f81f") TFT_ON);
}

RUN_TESTS(T(the_example_passes_and_fails_without_its_wait),
          T(a_program_has_the_outputs_of_replay_and_records_a_trace),
          T(it_links_from_cpp_and_keeps_its_other_names_to_itself),
          T(the_core_links_whole_with_libm_alone_and_opens_no_file),
          T(a_static_user_links_only_what_is_called),
          T(polling_a_busy_that_never_clears_ends_with_a_timeout),
          T(spi_and_strobes_read_and_write_within_the_chips_timing),
          T(chip_select_may_follow_a_transfer_at_once),
          T(a_diagnostic_is_laid_at_the_place_that_the_driver_gave),
          T(whole_transfers_and_the_surroundings_are_recorded_too))
