/* The host's side of the RGB interface. Its whole transfers drive the pins edge by edge. */
#include "emu/machine/machine.h"

/* 16 bits are wired to DB17-13 and DB11-1, and 6 bits to DB17-12. */
uint32_t machine_video_wire(unsigned bits, uint32_t word)
{
    enum { RED = 0xf800, GREEN_AND_BLUE = 0x07ff };
    word &= BIT(bits) - 1;
    if (bits == VIDEO_565_BITS)
        return (word & RED) << 2 | (word & GREEN_AND_BLUE) << 1;
    return word << (RGB_DATA_BITS - bits);
}

void vp_set_dot(vp_machine *m, uint32_t word)
{
    machine_notify(m, (notice){ON_DOT, 0, word});
    if (machine_has_rgb(m))
        rgb_set_data(&m->chips[0]->rgb, machine_video_wire(m->video.bits, word));
}

static void drive(vp_machine *m, rgb_pin pin, bool active)
{
    rgb_set_pin(&m->chips[0]->rgb, pin, m->video.active[pin] == active);
}

void machine_set_video(vp_machine *m, video_host host)
{
    machine_notify(m, (notice){ON_VIDEO, .detail = &host});
    m->video = host;
    drive(m, RGB_VSYNC, false);
    drive(m, RGB_HSYNC, false);
    drive(m, RGB_ENABLE, false);
}

/*
 * Lines change as each clock begins, and the edge that samples them comes half a clock later. A
 * sync pulse ends there, so that two in a row stay apart.
 */
bool machine_run_dot_clocks(vp_machine *m, unsigned active_pins, const uint32_t *words,
                            size_t count)
{
    uint64_t most_clocks = TIME_LIMIT_NS / NS_PER_S * m->video.hz;
    if (!machine_has_rgb(m) || count > most_clocks ||
        !machine_has_time_for(m, period_ns((period){1, m->video.hz}, count)))
        return false;
    machine_notify(m, (notice){ON_CLOCKS, active_pins, count, words});
    beat half_clocks = {m->board.now_ns, 0, {1, 2 * m->video.hz}};
    for (size_t i = 0; i < 2 * count; i++) {
        drive(m, RGB_DOTCLK, i % 2 != 0);
        for (rgb_pin pin = RGB_VSYNC; i < 2 && pin <= RGB_ENABLE; pin++)
            drive(m, pin, (active_pins & BIT(pin)) && (i == 0 || pin == RGB_ENABLE));
        if (words != NULL && i % 2 == 0)
            rgb_set_data(&m->chips[0]->rgb, machine_video_wire(m->video.bits, words[i / 2]));
        machine_run_to(m, beat_ns(&half_clocks, i + 1));
    }
    return true;
}

bool vp_vsync(vp_machine *m)
{
    machine_tell(m, VP_EVENT_VSYNC, m->board.now_ns, "vsync", "a frame begins");
    return machine_run_dot_clocks(m, BIT(RGB_VSYNC) | BIT(RGB_HSYNC), NULL, 1);
}

bool vp_hsync(vp_machine *m)
{
    return machine_run_dot_clocks(m, BIT(RGB_HSYNC), NULL, 1);
}

bool vp_dots(vp_machine *m, const uint32_t *words, size_t count)
{
    return machine_run_dot_clocks(m, BIT(RGB_ENABLE), words, count);
}

bool vp_blank(vp_machine *m, size_t count)
{
    return machine_run_dot_clocks(m, 0, NULL, count);
}
