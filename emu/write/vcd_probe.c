/* What a VCD shows of the machine: the pins, the present command, the LUT's phase, the voltages. */
#include "controllers/epaper/epd.h"
#include "controllers/tft/tft.h"
#include "emu/write/vcd.h"

#define FMARK_EDGE_LIMIT 20000 /* after a command, so that an idle year is no burden */

static uint64_t wire_if(bool level, unsigned wire)
{
    return (uint64_t)level << wire;
}

static uint64_t tft_pins(const vp_machine *m)
{
    const chip *c = m->chips[0];
    uint64_t pins = (uint64_t)c->rgb.data << ROLE_DOT;
    for (unsigned pin = 0; pin < RGB_PIN_COUNT; pin++)
        pins |= wire_if(c->rgb.level[pin], ROLE_VSYNC + pin);
    if (!bus_is_parallel(&m->board))
        return pins | wire_if(m->board.id_pin, ROLE_ID) |
               wire_if(vp_get_pin(m, VP_PIN_SDA), ROLE_MISO);
    return pins | wire_if(c->i80.level[I80_WR], ROLE_WR) | wire_if(c->i80.level[I80_RD], ROLE_RD) |
           (uint64_t)vp_get_db(m) << ROLE_DB;
}

static uint64_t present_pins(const vp_machine *m)
{
    static const vp_pin by_role[] = {
        [ROLE_CLK] = VP_PIN_SCK,  [ROLE_MOSI] = VP_PIN_SDA, [ROLE_CS] = VP_PIN_CS0,
        [ROLE_CS1] = VP_PIN_CS1,  [ROLE_DC] = VP_PIN_DC,    [ROLE_RST] = VP_PIN_RST,
        [ROLE_BUSY] = VP_PIN_BUSY};
    uint64_t pins = wire_if(m->chips[0]->mode != CHIP_UNPOWERED, ROLE_VDD);
    for (unsigned wire = 0; wire < COUNT_OF(by_role); wire++)
        pins |= wire != ROLE_MISO ? wire_if(vp_get_pin(m, by_role[wire]), wire) : 0;
    if (m->board.bus != BUS_SPI4 && !bus_is_parallel(&m->board))
        pins &= ~WIRE(ROLE_DC);
    return machine_is_tft(m) ? pins | tft_pins(m) : pins;
}

static void note(vcd_writer *w, const vp_machine *m, unsigned signal, int32_t value)
{
    if (w->sampled[signal] != value || !w->probed)
        vcd_put(w, m->board.now_ns, signal, value);
    w->sampled[signal] = value;
}

/* Groups and phases are VCOM's. Returns when any of the LUTs next moves on. */
static uint64_t note_waveform(vcd_writer *w, const vp_machine *m)
{
    const glass *g = &epd_of_const(m->chips[0])->glass;
    uint32_t frame = wave_frame_at(&g->wave, m->board.now_ns - g->started_ns);
    uint32_t frames_left = g->driving ? wave_frames(&g->wave) - frame : 0;
    bool playing = frames_left > 0;
    for (unsigned row = 0; row <= WAVE_DATA_ROWS; row++) {
        bool is_vcom = row == WAVE_DATA_ROWS;
        wave_spot spot = {.group = WAVE_GROUPS, .frames_left = UINT32_MAX};
        if (playing)
            spot = wave_lut_at(is_vcom ? &g->wave.vcom : &g->wave.rows[row], frame);
        frames_left = MIN(frames_left, spot.frames_left);
        note(w, m, is_vcom ? SIGNAL_VCOM : SIGNAL_LUT + row,
             spot.mv == WAVE_FLOATING ? 0 : spot.mv);
        if (is_vcom) {
            note(w, m, SIGNAL_GROUP, spot.group < WAVE_GROUPS ? spot.group : NO_VALUE);
            note(w, m, SIGNAL_PHASE, spot.group < WAVE_GROUPS ? spot.phase : NO_VALUE);
        }
    }
    return playing ? g->started_ns + wave_frame_ns(&g->wave, frame + frames_left) : TIME_NEVER;
}

static uint64_t note_tft(vcd_writer *w, const vp_machine *m)
{
    const tft *t = tft_of(m->chips[0]);
    const tft_supplies v = t->plan.lit ? t->drive.supplies : (tft_supplies){0};
    bool marking = tft_mark_level(t) && w->fmark_edges < FMARK_EDGE_LIMIT;
    note(w, m, SIGNAL_VREG1OUT, v.vreg1out_mv);
    note(w, m, SIGNAL_VCOMH, v.vcomh_mv);
    note(w, m, SIGNAL_VCOML, v.vcoml_mv);
    w->fmark_edges += marking != w->sampled[ROLE_FMARK];
    note(w, m, ROLE_FMARK, marking);
    return w->fmark_edges < FMARK_EDGE_LIMIT ? tft_next_mark_edge_ns(t) : TIME_NEVER;
}

void vcd_probe_charge(vcd_writer *w, const vp_machine *m)
{
    note(w, m, SIGNAL_CHARGE, (int32_t)MIN(machine_supply(m).charge_nc / MILLI, INT32_MAX));
}

/* The charge runs straight from one change of the current to the next. */
static void note_supply(vcd_writer *w, const vp_machine *m)
{
    int32_t na = 0;
    for (size_t i = 0; i < m->module.chips; i++)
        na += (int32_t)supply_current_in(m->chips[i], m->chips[i]->meter.state).na;
    if (na != w->sampled[SIGNAL_CURRENT] || !w->probed)
        vcd_probe_charge(w, m);
    note(w, m, SIGNAL_CURRENT, na);
}

void vcd_probe(observer *self, const vp_machine *m)
{
    vcd_writer *w = (vcd_writer *)self;
    const chip *c = m->chips[m->module.chips > 1 && m->selected == BIT(1)];
    uint64_t pins = present_pins(m);
    uint64_t changed = w->probed ? pins ^ w->sampled_pins : WIRE(ROLE_END) - 1;
    for (; changed != 0; changed &= changed - 1)
        vcd_put(w, m->board.now_ns, lowest_bit(changed), level_of(pins, lowest_bit(changed)));
    w->sampled_pins = pins;
    int32_t code = c->current.status != STATUS_NO_COMMAND ? c->current.cause.code : NO_VALUE;
    code = machine_is_tft(m) ? c->cls->tft->present_code(c) : code;
    w->fmark_edges = code == w->sampled[SIGNAL_COMMAND] ? w->fmark_edges : 0;
    note(w, m, SIGNAL_COMMAND, code);
    note(w, m, SIGNAL_TEMPERATURE, m->board.temperature_mc);
    note(w, m, SIGNAL_VCI, m->board.vci_mv);
    note(w, m, SIGNAL_VPP, m->board.vpp_mv);
    note_supply(w, m);
    self->next_ns = machine_is_tft(m) ? note_tft(w, m) : note_waveform(w, m);
    w->probed = true;
    if (!w->in_transfer)
        vcd_flush(w, m->board.now_ns);
}
