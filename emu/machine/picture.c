/* The glass from the front: each chip's sheet, placed by the module's wiring. */
#include <math.h>

#include "controllers/tft/tft.h"
#include "core/colour.h"
#include "emu/machine/machine.h"

static canvas place_sheet(const vp_machine *m, size_t chip_index, uint8_t *rgb)
{
    const module *kind = &m->module;
    ptrdiff_t right = RGB_BYTES;
    ptrdiff_t down = right * m->panel.width;
    if (kind->mirror_x) {
        rgb += right * (m->panel.width - 1);
        right = -right;
    }
    if (kind->mirror_y) {
        rgb += down * (m->panel.height - 1);
        down = -down;
    }
    ptrdiff_t along = kind->transpose ? down : right;
    return (canvas){.first = rgb + along * (ptrdiff_t)(chip_index * kind->sources),
                    .pixel_step = along,
                    .line_step = kind->transpose ? right : down,
                    .line_pixels = kind->sources};
}

void vp_picture(const vp_machine *m, uint8_t *rgb)
{
    for (size_t i = 0; i < m->module.chips; i++) {
        canvas onto = place_sheet(m, i, rgb);
        m->module.controller->display->paint(m->chips[i], &onto);
    }
}

void vp_border(const vp_machine *m, uint8_t rgb[3])
{
    const module *kind = &m->module;
    size_t border = (size_t)kind->sources * kind->gates;
    colour_lab_to_srgb(kind->controller->display->probe(m->chips[0], border).colour, rgb);
}

glass_place machine_place(const vp_machine *m, uint32_t x, uint32_t y)
{
    const module *kind = &m->module;
    x = kind->mirror_x ? m->panel.width - 1 - x : x;
    y = kind->mirror_y ? m->panel.height - 1 - y : y;
    size_t source = kind->transpose ? y : x;
    size_t gate = kind->transpose ? x : y;
    return (glass_place){source / kind->sources, gate * kind->sources + source % kind->sources};
}

static bool probe(const vp_machine *m, uint32_t x, uint32_t y, pixel_reading *reading)
{
    if (x >= m->panel.width || y >= m->panel.height)
        return false;
    glass_place place = machine_place(m, x, y);
    *reading = m->module.controller->display->probe(m->chips[place.chip], place.index);
    return true;
}

double vp_lightness(const vp_machine *m, uint32_t x, uint32_t y)
{
    pixel_reading reading;
    return probe(m, x, y, &reading) ? reading.colour.l : NAN;
}

double vp_net_volt_seconds(const vp_machine *m, uint32_t x, uint32_t y)
{
    pixel_reading reading;
    return probe(m, x, y, &reading) ? reading.net_mvs / (double)MILLI : NAN;
}

bool machine_measure_optics(const vp_machine *m, vp_optics *optics)
{
    if (!machine_is_tft(m) || !tft_of(m->chips[0])->has_lit)
        return false;
    const tft_drive *drive = &tft_of(m->chips[0])->drive;
    const tft_supplies *v = &drive->supplies;
    lc_optics measured = lc_measure(m->module.crystal, drive->greys);
    *optics = (vp_optics){.gamma = measured.gamma,
                          .contrast = measured.contrast,
                          .flicker = measured.flicker,
                          .line_inversion = drive->line_inversion,
                          .frame_hz = drive->frame_millihertz / (double)MILLI,
                          .dc_mv = measured.dc_mv,
                          .vci1_mv = v->vci1_mv,
                          .ddvdh_mv = v->ddvdh_mv,
                          .vgh_mv = v->vgh_mv,
                          .vgl_mv = v->vgl_mv,
                          .vreg1out_mv = v->vreg1out_mv,
                          .vcomh_mv = v->vcomh_mv,
                          .vcoml_mv = v->vcoml_mv};
    for (size_t grey = 0; grey < LC_GREYS; grey++) {
        const lc_drive *level =
            &drive->greys[m->module.crystal->normally_black ? LC_GREYS - 1 - grey : grey];
        optics->positive_mv[grey] = level->mv[LC_POSITIVE];
        optics->negative_mv[grey] = level->mv[LC_NEGATIVE];
    }
    return true;
}

const vp_optics *vp_optics_of(vp_machine *m)
{
    return machine_measure_optics(m, &m->inspected.optics) ? &m->inspected.optics : NULL;
}
