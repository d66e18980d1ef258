/* The inside of a chip, for a debugger: its registers, its RAM and its scan. */
#include <string.h>

#include "controllers/epaper/epd.h"
#include "controllers/tft/tft.h"
#include "emu/machine/list.h"
#include "emu/machine/machine.h"

_Static_assert(VP_UNWRITTEN == RAM_UNWRITTEN && (int)VP_LUT_VCOM == WAVE_DATA_ROWS,
               "the public values are the chips'");

static vp_field *show_field(const chip *c, const field *f, shown_field *shown)
{
    text out = text_over(shown->words, sizeof shown->words);
    uint32_t code = field_code(f, c->reg[f->command]);
    field_describe(f, code, &out);
    shown->view = (vp_field){c->by_code[f->command]->name, f->command, f->name, code,
                             shown->words + strlen(f->name) + strlen("=")};
    return &shown->view;
}

/* Starts zeroed. */
typedef struct {
    size_t code, id;
} field_cursor;

/* NULL after the last. Fields of replies are left out, since no register holds them. */
static const field *next_field(const vp_machine *m, uint32_t chip_index, field_cursor *at)
{
    for (; chip_index < m->module.chips && at->code < COMMAND_CODES; at->code++, at->id = 0) {
        const chip *c = m->chips[chip_index];
        const field *f = NULL;
        while (c->by_code[at->code] != NULL && c->by_code[at->code]->params > 0 &&
               (f = command_set_next_field(c->cls->commands, (uint8_t)at->code, &at->id)) != NULL)
            if (f->name[0] != '\0')
                return f;
    }
    return NULL;
}

const vp_field *vp_field_at(vp_machine *m, uint32_t chip_index, size_t index)
{
    field_cursor at = {0};
    const field *f = next_field(m, chip_index, &at);
    while (f != NULL && index-- > 0)
        f = next_field(m, chip_index, &at);
    return f != NULL ? show_field(m->chips[chip_index], f, &m->inspected.field) : NULL;
}

vp_field **vp_field_list(const vp_machine *m, uint32_t chip_index)
{
    size_t count = 0;
    for (field_cursor at = {0}; next_field(m, chip_index, &at) != NULL;)
        count++;
    void *items = NULL;
    vp_field **list = list_create(count, sizeof(shown_field), 0, &items);
    field_cursor at = {0};
    for (size_t i = 0; list != NULL && i < count; i++)
        list[i] = show_field(m->chips[chip_index], next_field(m, chip_index, &at),
                             (shown_field *)items + i);
    return list;
}

const char *vp_plane_name(const vp_machine *m, uint32_t plane_index)
{
    const ram_view *ram = m->module.controller->display->ram;
    return plane_index < ram->planes ? ram->plane_name(m->chips[0], plane_index) : NULL;
}

const char *vp_lut_name(const vp_machine *m, uint32_t lut)
{
    if (machine_is_tft(m) || lut > VP_LUT_VCOM)
        return NULL;
    const epd_names *names = epd_names_of(m->chips[0]);
    return lut == VP_LUT_VCOM ? names->vcom_lut : names->luts[lut].name;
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
                                at.y,
                                machine_is_tft(m) &&
                                    tft_of_const(m->chips[0])->plan.swaps != m->module.blue_first};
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
    bool follows =
        g != NULL && wave_frames(&g->wave) > 0 && g->pixels[place.index].row < WAVE_DATA_ROWS;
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
    if (wave == NULL || lut > VP_LUT_VCOM || frame >= wave_frames(wave))
        return 0;
    wave_spot spot = wave_lut_at(lut_of(wave, lut), frame);
    *mv = spot.mv == WAVE_FLOATING ? VP_FLOATING : spot.mv;
    return MIN(spot.frames_left, wave_frames(wave) - frame);
}

/* A phase lasts until any LUT moves on to its next. */
static vp_scan scan_of_ink(const vp_machine *m)
{
    const glass *g = &epd_of_const(m->chips[0])->glass;
    const waveform *wave = &g->wave;
    vp_scan s = {.running = g->driving,
                 .frames = wave_frames(wave),
                 .x = -1,
                 .y = -1,
                 .start_ns = g->started_ns,
                 .end_ns = g->started_ns + wave_length_ns(wave)};
    s.running &= m->board.now_ns < s.end_ns;
    if (!s.running)
        return s;
    s.frame = wave_frame_at(wave, m->board.now_ns - g->started_ns);
    uint32_t first = 0;
    uint32_t next = wave_frames(wave);
    for (uint32_t lut = 0; lut <= VP_LUT_VCOM; lut++) {
        const wave_lut *levels = lut_of(wave, lut);
        wave_spot spot = wave_lut_at(levels, s.frame);
        bool ended = spot.group == WAVE_GROUPS;
        next = ended ? next : MIN(next, s.frame + spot.frames_left);
        first = MAX(first, ended ? wave_lut_frames(levels)
                                 : s.frame + spot.frames_left -
                                       levels->groups[spot.group].frames[spot.phase]);
    }
    s.frame_ns[0] = g->started_ns + wave_frame_ns(wave, s.frame);
    s.frame_ns[1] = g->started_ns + wave_frame_ns(wave, s.frame + 1);
    s.part_ns[0] = g->started_ns + wave_frame_ns(wave, first);
    s.part_ns[1] = g->started_ns + wave_frame_ns(wave, next);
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
    int32_t gate = tft_scanned_gate(tft_of(m->chips[0]));
    const raster *r = &tft_of(m->chips[0])->raster;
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
