/* Ink and factory waveforms against what others have measured on real glass. */
#include "controllers/chip_class.h"
#include "tests/support/support.h"

#define CDI 0x50 /* a module that sets it in OTP uses 0 for red */

static double lightness_after(unsigned frames)
{
    vp_machine *m = open_panel("gdew029t5");
    play(m, "PSR bf|PLL 3a|LUTWB 40 %02x 00 00 00 01|DTM1 ff*4736|DTM2 00*4736|" UC_UPDATE, frames);
    double lightness = vp_lightness(m, 0, 0);
    vp_close(m);
    return lightness;
}

/*
 * The median of each grey in antirez's photograph of a Badger 2040, drawn from white by one pulse
 * at 10 V and 100 Hz. Darkness is 1 after 31 frames. The film was not fitted to it.
 */
TEST(greys_match_a_photograph_to_0_11_of_full_contrast)
{
    static const struct {
        unsigned frames;
        double darkness;
    } greys[] = {{2, 0.04},  {4, 0.15},  {6, 0.26},  {8, 0.39},  {10, 0.46}, {12, 0.56},
                 {14, 0.68}, {16, 0.77}, {18, 0.83}, {20, 0.76}, {24, 0.85}, {28, 1.03}};
    double white = lightness_after(0);
    double darkest = lightness_after(31);
    for (size_t i = 0; i < COUNT_OF(greys); i++) /* to the two places that the figures have */
        assert_near((white - lightness_after(greys[i].frames)) / (white - darkest),
                    greys[i].darkness, 0.115);
}

/* Both RAMs of every chip get `byte`, but for a red plane. */
static void send_picture(vp_machine *m, const module *row, uint8_t byte)
{
    bool is_solomon = row->controller->family == FAMILY_SOLOMON;
    uint8_t second = row->factory.red_mode ? 0x00 : byte;
    size_t count = (size_t)row->controller->sources / 8 * row->controller->gates;
    if (is_solomon)
        play(m, "WRITE_BW %02x*%zu|WRITE_RED %02x*%zu", byte, count, second, count);
    else if (row->factory.red_mode)
        play(m, "DTM1 %02x*%zu|DTM2 %02x*%zu", byte, count,
             row->reset_values[0].code == CDI ? 0xff : 0x00, count);
    else
        play(m, "DTM1 %02x*%zu|DTM2 %02x*%zu", byte ^ 0xffU, count, byte, count);
}

/* White to black and back, from OTP. Returns the time of one refresh. */
static double clean_refresh_ms(const module *row, int celsius)
{
    bool is_solomon = row->controller->family == FAMILY_SOLOMON;
    unsigned res = row->controller->sources == 400 ? 0x00 : 0xc0; /* the largest size */
    double ms = 0;
    vp_machine *m = open_panel(row->name);
    play(m, "env temperature %dC|" RESET "cs 0%s", celsius, row->chips > 1 ? " 1" : "");
    if (is_solomon)
        play(m, "TEMP_SENSOR 80|UPDATE_CTRL2 f4");
    else
        play(m, "PSR %x|" UC_ON, row->factory.red_mode ? 0x0f | res : 0x1f | res);
    for (int white = 0; white <= 1; white++) {
        send_picture(m, row, white ? 0xff : 0x00);
        play(m, is_solomon ? "ACTIVATE" : "DRF");
        ms = busy_ms(m);
        assert_ink(m, 16, 16, white ? 'W' : 'B');
    }
    vp_close(m);
    return ms;
}

/* A real UC8176's OTP gives 2.1 at 5 C and 1.3 at 10 C, and an SSD1675B's 1.6 at 0 C. */
TEST(built_in_waveforms_stretch_in_the_cold_as_real_ones_do_and_give_clean_ink)
{
    for (const module *row = module_table; row < module_table + module_count; row++) {
        if (row->factory.full_ms == 0)
            continue;
        double warm_ms = clean_refresh_ms(row, 25);
        assert_between(clean_refresh_ms(row, 10) / warm_ms, 1.1, 1.7);
        assert_between(clean_refresh_ms(row, 5) / warm_ms, 1.4, 2.3);
        assert_between(clean_refresh_ms(row, 0) / warm_ms, 1.4, 2.3);
    }
}

TEST(vcom_sensing_gives_the_modules_own_level)
{
    write_text("uc.yaml", "base: gdew0154t8\nvcom: -2.1V\n");
    vp_machine *m = open_panel("uc.yaml");
    play(m, UC_ON "AMV 11|wait|VV|read 1 = 28|" UC_OFF);
    assert_int_equal(severity_of(m, "not-modelled"), SILENT);
    close_clean(m);

    m = open_panel("gdeh0213b73");
    play(m, "bus spi4 2MHz|UPDATE_CTRL2 c0|ACTIVATE|wait|SENSE_TIME 40|VCOM_SENSE|wait|"
            "READ_OPTIONS|read 2 = xx 50|UPDATE_CTRL2 03|ACTIVATE|wait");
    close_clean(m);
}

RUN_TESTS(T(greys_match_a_photograph_to_0_11_of_full_contrast),
          T(built_in_waveforms_stretch_in_the_cold_as_real_ones_do_and_give_clean_ink),
          T(vcom_sensing_gives_the_modules_own_level))
