/* The battery: charge by state, and where it is shown. */
#include <jansson.h>
#include <stdlib.h>

#include "tests/support/support.h"

enum { DEEP_SLEEP, IDLE, RAILS_ON, REFRESHING };

#define T8_UPDATE T8_OTP T8_PLANES("ff", "00") UC_UPDATE

static double charge_mc(vp_machine *m, size_t state)
{
    return (double)vp_supply_of(m)->by_state[state].charge_nc / 1e6;
}

/* Its datasheet, 7-2: 8 mA for 6 s, 35 uA in standby and 2 uA in deep sleep. */
TEST(the_gdew0154t8_draws_what_its_datasheet_says)
{
    vp_machine *m = open_panel("gdew0154t8");
    assert_int_equal(vp_supply_of(m)->current_na, 35000);
    play(m, T8_UPDATE "DSLP a5|delay 1000s");
    assert_near(charge_mc(m, REFRESHING), 48, 0.1);
    assert_near(charge_mc(m, DEEP_SLEEP), 2, 0.001);
    assert_int_equal(vp_supply_of(m)->current_na, 2000);
    assert_false(vp_supply_of(m)->by_state[REFRESHING].is_assumed);

    uint64_t before_nc = vp_supply_of(m)->charge_nc;
    play(m, "env vci 0V|delay 1000s");
    assert_int_equal(vp_supply_of(m)->charge_nc, before_nc);
    assert_int_equal(vp_supply_of(m)->current_na, 0);
    close_clean(m);
}

TEST(the_states_share_out_all_the_time_and_survive_a_save)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, T8_OTP T8_PLANES("ff", "00") UC_ON "delay 2s|DRF|delay 1s");
    m = reopen_from_state(m, "gdew0154t8");
    play(m, "wait|" UC_OFF "delay 3s");
    uint64_t sum_ns = 0;
    for (size_t i = 0; i < VP_SUPPLY_STATES; i++)
        sum_ns += vp_supply_of(m)->by_state[i].time_ns;
    assert_int_equal(sum_ns, vp_now_ns(m));
    assert_near(charge_mc(m, RAILS_ON), 2, 0.01);
    assert_near(charge_mc(m, REFRESHING), 48, 0.1);
    vp_close(m);
}

TEST(a_tft_is_refreshing_while_it_is_lit)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_READY "delay 2s|DISPLAY 0|delay 1s|POWER1 2|delay 3s");
    const vp_supply *s = vp_supply_of(m);
    assert_near((double)s->by_state[REFRESHING].time_ns, 2e9, 1e6);
    assert_near((double)s->by_state[RAILS_ON].time_ns, 1.1e9, 0.05e9);
    assert_near((double)s->by_state[DEEP_SLEEP].time_ns, 3e9, 1e6);
    assert_true(s->by_state[REFRESHING].is_assumed);
    vp_close(m);
}

TEST(a_module_file_gives_the_currents_of_a_whole_cascade)
{
    write_text("m.yaml", "base: gdem1085t51\nidle-current: 0,1 mA\n");
    vp_machine *m = open_panel("m.yaml");
    play(m, RESET "delay 10s");
    assert_near(charge_mc(m, IDLE), 1, 0.001);
    assert_false(vp_supply_of(m)->by_state[IDLE].is_assumed);
    vp_close(m);
}

TEST(left_powered_says_what_it_costs)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, UC_ON "delay 61s");
    assert_contains(vp_diagnostic_at(m, 0)->message, "1 mA, or 24 mAh a day");
    vp_close(m);
}

static void assert_file_contains(const char *path, const char *part)
{
    char *text = read_file(path, NULL);
    assert_contains(text, part);
    free(text);
}

TEST(the_report_the_page_and_the_vcd_show_it)
{
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_record_vcd(m, NULL) && vp_record_html(m, NULL));
    play(m, T8_UPDATE);
    assert_true(vp_write_report(m, "r.json", NULL) && vp_write_vcd(m, "r.vcd", NULL));
    vp_result *result = vp_result_of(m, "update", false);
    assert_true(vp_write_html(&result, 1, "r.html", NULL));
    vp_result_free(result);
    vp_close(m);

    double refreshing_uc = 0;
    json_t *report = json_load_file("r.json", 0, NULL);
    json_unpack(report, "{s:{s:{s:F}}}", "supply", "by_state", "refreshing", &refreshing_uc);
    json_decref(report);
    assert_near(refreshing_uc, 48000, 100);
    assert_file_contains("r.html", "<td>48.");
    assert_file_contains("r.vcd", " supply_ua ");
    assert_file_contains("r.vcd", "\nr8000");
}

RUN_TESTS(T(the_gdew0154t8_draws_what_its_datasheet_says),
          T(the_states_share_out_all_the_time_and_survive_a_save),
          T(a_tft_is_refreshing_while_it_is_lit),
          T(a_module_file_gives_the_currents_of_a_whole_cascade),
          T(left_powered_says_what_it_costs), T(the_report_the_page_and_the_vcd_show_it))
