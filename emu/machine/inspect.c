/* The inside of a chip, for a debugger: its registers, its RAM and its scan. */
#include <string.h>

#include "controllers/epaper/epd.h"
#include "emu/machine/machine.h"

_Static_assert(VP_UNWRITTEN == RAM_UNWRITTEN && (int)VP_LUT_VCOM == WAVE_DATA_ROWS,
               "the public values are the chips'");

static const vp_field *show_field(vp_machine *m, const chip *c, const field *f)
{
    text out = text_over(m->inspected.words, sizeof m->inspected.words);
    uint32_t code = field_code(f, c->reg[f->command]);
    field_describe(f, code, &out);
    m->inspected.field = (vp_field){c->by_code[f->command]->name, f->command, f->name, code,
                                    m->inspected.words + strlen(f->name) + strlen("=")};
    return &m->inspected.field;
}

/* Fields of replies are left out, since no register holds them. */
const vp_field *vp_field_at(vp_machine *m, uint32_t chip_index, size_t index)
{
    const chip *c = chip_index < m->module.chips ? m->chips[chip_index] : NULL;
    for (size_t code = 0; c != NULL && code < COMMAND_CODES; code++) {
        const field *f = NULL;
        size_t id = 0;
        while (c->by_code[code] != NULL && c->by_code[code]->params > 0 &&
               (f = command_set_next_field(c->cls->commands, (uint8_t)code, &id)) != NULL)
            if (f->name[0] != '\0' && index-- == 0)
                return show_field(m, c, f);
    }
    return NULL;
}

const vp_ram *vp_ram_of(vp_machine *m, uint32_t chip_index)
{
    const chip_class *cls = m->module.controller;
    if (chip_index >= m->module.chips)
        return NULL;
    ram_cursor at = cls->display->ram->cursor(m->chips[chip_index]);
    m->inspected.ram = (vp_ram){cls->display->ram->planes,
                                cls->sources,
                                cls->gates,
                                at.left,
                                at.top,
                                at.width,
                                at.height,
                                at.x,
                                at.y};
    return &m->inspected.ram;
}

uint32_t vp_ram_at(const vp_machine *m, uint32_t chip_index, uint32_t plane_index, uint32_t x,
                   uint32_t y)
{
    const chip_class *cls = m->module.controller;
    if (chip_index >= m->module.chips || plane_index >= cls->display->ram->planes ||
        x >= cls->sources || y >= cls->gates)
        return VP_UNWRITTEN;
    return cls->display->ram->at(m->chips[chip_index], (ram_cell){plane_index, x, y});
}

const vp_pixel *vp_pixel_at(vp_machine *m, uint32_t x, uint32_t y)
{
    const module *kind = &m->module;
    if (x >= m->panel.width || y >= m->panel.height)
        return NULL;
    glass_place place = machine_place(m, x, y);
    const chip *c = m->chips[place.chip];
    ram_cell cell;
    bool shown =
        c->cls->display->ram->shown_by(c, kind->first_source + place.index % kind->sources,
                                       kind->first_gate + place.index / kind->sources, &cell);
    const glass *g = machine_is_tft(m) ? NULL : &epd_of_const(c)->glass;
    bool follows = g != NULL && g->wave.frames > 0 && g->pixels[place.index].row < WAVE_DATA_ROWS;
    m->inspected.pixel =
        (vp_pixel){c->index, shown ? (int32_t)cell.x : -1, shown ? (int32_t)cell.y : -1,
                   follows ? g->pixels[place.index].row : -1};
    return &m->inspected.pixel;
}

void vp_charge_map(const vp_machine *m, float *volt_seconds)
{
    int32_t playing_mvs[MAX_CHIPS][WAVE_ROWS] = {0};
    memset(volt_seconds, 0, sizeof(float) * m->panel.width * m->panel.height);
    if (machine_is_tft(m))
        return;
    for (size_t i = 0; i < m->module.chips; i++)
        glass_playing_mvs(&epd_of_const(m->chips[i])->glass, m->board.now_ns, playing_mvs[i]);
    for (uint32_t y = 0; y < m->panel.height; y++) {
        for (uint32_t x = 0; x < m->panel.width; x++) {
            glass_place place = machine_place(m, x, y);
            const ink_pixel *p = &epd_of_const(m->chips[place.chip])->glass.pixels[place.index];
            *volt_seconds++ = (float)(p->net_mvs + playing_mvs[place.chip][p->row]) / MILLI;
        }
    }
}

static const wave_lut *lut_of(const waveform *wave, uint32_t lut)
{
    return lut == VP_LUT_VCOM ? &wave->vcom : &wave->rows[lut];
}

uint32_t vp_lut_level(const vp_machine *m, uint32_t lut, uint32_t frame, int32_t *mv)
{
    const waveform *wave = machine_is_tft(m) ? NULL : &epd_of_const(m->chips[0])->glass.wave;
    if (wave == NULL || lut > VP_LUT_VCOM || frame >= wave->frames)
        return 0;
    wave_spot spot = wave_lut_at(lut_of(wave, lut), frame);
    *mv = spot.mv == WAVE_FLOATING ? VP_FLOATING : spot.mv;
    return spot.group == WAVE_GROUPS ? wave->frames - frame
                                     : MIN(spot.frames_left, wave->frames - frame);
}

/* A phase lasts until any LUT moves on to its next. */
static vp_scan scan_of_ink(const vp_machine *m)
{
    const glass *g = &epd_of_const(m->chips[0])->glass;
    const waveform *wave = &g->wave;
    vp_scan s = {.running = g->driving,
                 .frames = wave->frames,
                 .x = -1,
                 .y = -1,
                 .start_ns = g->started_ns,
                 .end_ns = g->started_ns + wave_length_ns(wave)};
    s.running &= m->board.now_ns < s.end_ns;
    if (!s.running)
        return s;
    s.frame = (uint32_t)period_count(wave->frame, m->board.now_ns - g->started_ns);
    uint32_t first = 0;
    uint32_t next = wave->frames;
    for (uint32_t lut = 0; lut <= VP_LUT_VCOM; lut++) {
        const wave_lut *levels = lut_of(wave, lut);
        wave_spot spot = wave_lut_at(levels, s.frame);
        bool ended = spot.group == WAVE_GROUPS;
        next = ended ? next : MIN(next, s.frame + spot.frames_left);
        first = MAX(first, ended ? wave_lut_frames(levels)
                                 : s.frame + spot.frames_left -
                                       levels->groups[spot.group].frames[spot.phase]);
    }
    s.frame_ns[0] = g->started_ns + period_ns(wave->frame, s.frame);
    s.frame_ns[1] = g->started_ns + period_ns(wave->frame, s.frame + 1);
    s.part_ns[0] = g->started_ns + period_ns(wave->frame, first);
    s.part_ns[1] = g->started_ns + period_ns(wave->frame, next);
    return s;
}

/* When a line began or begins. Before the timing last changed, that instant has to serve. */
static uint64_t line_ns(const raster *r, raster_spot spot)
{
    bool is_early =
        spot.frame < r->epoch.frame || (spot.frame == r->epoch.frame && spot.line <= r->epoch.line);
    return is_early ? r->epoch_ns : raster_time_of(r, spot);
}

static vp_scan scan_of_tft(const vp_machine *m)
{
    const module *kind = &m->module;
    int32_t gate = -1;
    const raster *r = kind->controller->tft->scan(m->chips[0], &gate);
    raster_spot at = raster_at(r, m->board.now_ns);
    vp_scan s = {
        .running = r->timing.clock != RASTER_STOPPED,
        .x = -1,
        .y = -1,
        .frame_ns = {line_ns(r, (raster_spot){at.frame, 0}),
                     line_ns(r, (raster_spot){at.frame + 1, 0})},
        .part_ns = {line_ns(r, at), line_ns(r, (raster_spot){at.frame, (uint16_t)(at.line + 1)})}};
    gate -= kind->first_gate;
    if (s.running && gate >= 0 && gate < kind->gates) {
        bool mirrored = kind->transpose ? kind->mirror_x : kind->mirror_y;
        *(kind->transpose ? &s.x : &s.y) = mirrored ? kind->gates - 1 - gate : gate;
    }
    return s;
}

const vp_scan *vp_scan_of(vp_machine *m)
{
    m->inspected.scan = machine_is_tft(m) ? scan_of_tft(m) : scan_of_ink(m);
    return &m->inspected.scan;
}
