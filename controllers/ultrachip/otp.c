/*
 * Waveforms in OTP. The layout is the JD79686A's (guide 4.2). The GDEW0154T8 datasheet gives none,
 * so the same is assumed for the UC8151.
 */
#include <inttypes.h>
#include <string.h>

#include "controllers/epaper/factory.h"
#include "controllers/ultrachip/uc.h"

/* The header. Range n is for temperatures above limit n - 1, up to and including limit n. */
enum { OTP_KEY, OTP_REVISION, OTP_LIMITS = 3 };

/* A range's page. */
enum {
    PAGE_PLL,
    PAGE_VDH,
    PAGE_VDL,
    PAGE_VDHR,
    PAGE_VDCS,
    PAGE_VGH_XON, /* the gate level in bits 7:5, and the top of XON */
    PAGE_VCOM_H = 7,
};
#define PAGE_VGH_SHIFT 5
#define PAGE_GROUP_MASK 0x3ffU
static const uint8_t lut_offsets[UC_LUTS] = {0x09, 0x45, 0x6f, 0xab, 0xd5};

#define FACTORY_REVISION 1
#define FACTORY_RED_MV 5000

static size_t header_address(const uc *u)
{
    const uc_traits *traits = uc_traits_of(&u->epd.chip);
    return traits->otp_header != NULL ? traits->otp_header(u) : 0;
}

static size_t page_address(const uc *u, size_t range)
{
    const uc_traits *traits = uc_traits_of(&u->epd.chip);
    return traits->otp_page != NULL ? traits->otp_page(u, range) : (range + 1) * UC_OTP_PAGE_BYTES;
}

/* A limit that does not rise, as an unprogrammed FFh mostly does not, ends the list. */
static size_t range_for(const uint8_t *header, int32_t celsius)
{
    const uint8_t *limits = header + OTP_LIMITS;
    size_t range = 0;
    while (range < UC_OTP_RANGES - 1 && celsius > (int8_t)limits[range] &&
           (range == 0 || (int8_t)limits[range] > (int8_t)limits[range - 1]))
        range++;
    return range;
}

static int32_t page_value(const chip *c, size_t id, unsigned bits)
{
    const field *f = chip_field(c, id);
    return field_value(f, bits & (BIT(f->msb - f->lsb + 1U) - 1));
}

static void read_page(const chip *c, const uint8_t *page, uc_settings *s)
{
    s->pll = page[PAGE_PLL];
    s->vdh_mv = page_value(c, UC_VDH, page[PAGE_VDH]);
    s->vdl_mv = page_value(c, UC_VDL, page[PAGE_VDL]);
    s->vdhr_mv = page_value(c, UC_VDHR, page[PAGE_VDHR]);
    s->vcom_dc_mv = page_value(c, UC_VDCS, page[PAGE_VDCS]);
    s->vgh_mv = page_value(c, UC_VGHL_LV, page[PAGE_VGH_XON] >> PAGE_VGH_SHIFT);
    s->xon = ((uint32_t)page[PAGE_VGH_XON] << BYTE_BITS | page[PAGE_VGH_XON + 1]) & PAGE_GROUP_MASK;
    s->vcom_h =
        ((uint32_t)page[PAGE_VCOM_H] << BYTE_BITS | page[PAGE_VCOM_H + 1]) & PAGE_GROUP_MASK;
    for (size_t lut = 0; lut < UC_LUTS; lut++)
        s->luts[lut] = page + lut_offsets[lut];
}

static void load_registers(chip *c, const uc_settings *s)
{
    for (size_t lut = 0; lut < UC_LUTS; lut++) {
        memcpy(c->reg[LUTC + lut], s->luts[lut], (size_t)UC_LUT_BYTES);
        c->loaded[LUTC + lut] = true;
    }
}

/* 23h ends white in a red-mode waveform and black in a black-and-white one. */
static void check_mode(uc *u, const uc_settings *s)
{
    chip *c = &u->epd.chip;
    waveform wave;
    uc_settings plain = *s;
    plain.xon = 0;
    uc_build_waveform(u, &plain, &wave);
    wave_player player = wave_play(&wave, LUTWB - LUTWW);
    ink state = {.fast = 0.5, .slow = 0.5};
    for (wave_span span; wave_next(&player, &span);)
        film_step(c->module->film, &state, span.field_mv / (double)MILLI,
                  (double)(span.end_ns - span.start_ns) / (double)NS_PER_S);
    bool two_colours = reg_flag(c, UC_BWR);
    if (two_colours ? state.fast > 0.5 : state.fast < 0.5)
        chip_report(c, RULE_NO_WAVEFORM, ERROR, "change BWR in PSR (00h), or send LUTs of your own",
                    "PSR (00h) selects %s mode, but the waveform in OTP is for the other; the "
                    "inks will come out wrong",
                    two_colours ? "black/white" : "black/white/red");
}

bool uc_otp_settings(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    const otp *memory = &u->epd.otp;
    const char *fix = "set REG_EN in PSR (00h) and send LUTs, or program OTP";
    const uint8_t *header = &memory->cells[header_address(u)];
    if (header[OTP_KEY] != UC_CHECK_CODE) {
        chip_report(c, RULE_NO_WAVEFORM, ERROR, fix,
                    "the refresh takes its waveform from OTP, which is not programmed, so the "
                    "glass does not change");
        return false;
    }
    int32_t celsius = uc_waveform_celsius(u);
    size_t range = range_for(header, celsius);
    size_t page = page_address(u, range);
    if (otp_is_blank(memory, page, UC_OTP_PAGE_BYTES)) {
        chip_report(c, RULE_NO_WAVEFORM, ERROR, fix,
                    "OTP has no waveform for %" PRId32 " C (range %zu), so the glass does not "
                    "change",
                    celsius, range);
        return false;
    }
    read_page(c, &memory->cells[page], s);
    u->otp_pll = s->pll;
    check_mode(u, s);
    if (uc_traits_of(c)->otp_loads_registers)
        load_registers(c, s);
    return true;
}

static uint8_t code_for(const chip *c, size_t id, int32_t mv)
{
    return (uint8_t)field_code_for(chip_field(c, id), mv);
}

/* `inks` says what each of LUTWW to LUTBB is to give; DESIGN_INKS leaves one undriven. */
static void write_page(const chip *c, uint8_t *page, const design *made, const design_ink *inks)
{
    memset(page, 0, UC_OTP_PAGE_BYTES);
    page[PAGE_PLL] = uc_traits_of(c)->factory_pll;
    page[PAGE_VDH] = code_for(c, UC_VDH, INT16_MAX);
    page[PAGE_VDL] = code_for(c, UC_VDL, INT16_MIN);
    page[PAGE_VDHR] = code_for(c, UC_VDHR, FACTORY_RED_MV);
    page[PAGE_VDCS] = code_for(c, UC_VDCS, MEASURED_VCOM_MV);
    for (size_t lut = 0; lut < UC_LUTS; lut++) {
        for (size_t i = 0; i < DESIGN_GROUPS; i++) {
            const design_group *group = &made->groups[i];
            uint8_t *bytes = page + lut_offsets[lut] + i * UC_GROUP_BYTES;
            bytes[0] = lut > 0 && inks[lut - 1] < DESIGN_INKS ? group->levels[inks[lut - 1]] : 0;
            memcpy(bytes + 1, group->frames, WAVE_PHASES);
            bytes[1 + WAVE_PHASES] = group->repeat;
        }
    }
}

static uint32_t lut_frames_in(const chip *c, uint32_t ms)
{
    uint64_t frame_ns = period_ns(uc_frame(c, uc_traits_of(c)->factory_pll), 1);
    uint64_t frames = (ms * NS_PER_MS + frame_ns / 2) / frame_ns;
    return (uint32_t)MAX(frames, UC_CLOSING_FRAMES) - UC_CLOSING_FRAMES;
}

void uc_manufacture(chip *c)
{
    /* The last range is hotter than any glass survives: drivers force it to get a fast update. */
    _Static_assert(DESIGN_RANGES == UC_OTP_RANGES - 1, "one range lies above the last limit");
    static const design_ink red_mode[] = {TO_WHITE, TO_RED, TO_WHITE, TO_BLACK};
    static const design_ink two_colours[] = {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK};
    static const design_ink changes_only[] = {DESIGN_INKS, TO_WHITE, TO_BLACK, DESIGN_INKS};
    const factory_otp *factory = &c->module->factory;
    uint8_t *cells = epd_of(c)->otp.cells;
    if (factory->full_ms == 0)
        return;
    cells[OTP_KEY] = UC_CHECK_CODE;
    cells[OTP_REVISION] = FACTORY_REVISION;
    cells[OTP_REVISION + 1] = 0;
    memcpy(cells + OTP_LIMITS, design_limits, sizeof design_limits);
    for (size_t range = 0; range < UC_OTP_RANGES; range++) {
        bool last = range == DESIGN_RANGES;
        bool fast = last && factory->fast_ms > 0;
        design made = fast ? design_fast(lut_frames_in(c, factory->fast_ms), ROOM_MC)
                           : design_full(c->module->film, lut_frames_in(c, factory->full_ms),
                                         last ? ROOM_MC : design_limits[range] * MILLI);
        const design_ink *inks = fast ? changes_only : two_colours;
        write_page(c, cells + (range + 1) * UC_OTP_PAGE_BYTES, &made,
                   factory->red_mode ? red_mode : inks);
    }
}

void uc_run_pgm(chip *c)
{
    if (reg_code(c, UC_PGM_CODE) == UC_CHECK_CODE)
        uc_of(c)->program_mode = true;
}

bool uc_ready_to_program(uc *u)
{
    bool ready = u->program_mode && u->image_bytes > 0;
    if (!ready)
        chip_report(&u->epd.chip, RULE_OTP_MISUSE, ERROR,
                    "send PGM (A0h) with A5h, then the image with DTM1 (10h), then APG (A1h)",
                    "APG (A1h) came %s, so no cell was burnt",
                    u->program_mode ? "before any image" : "outside program mode");
    return ready;
}

uint8_t uc_reply_rev(const chip *c, uint64_t index)
{
    const uc *u = uc_of_const(c);
    return u->epd.otp.cells[header_address(u) + OTP_REVISION + index];
}

/* A dummy byte comes first. */
uint8_t uc_reply_rotp(const chip *c, uint64_t index)
{
    bool within = index >= 1 && index <= c->cls->otp_bytes;
    return within ? epd_of_const(c)->otp.cells[index - 1] : UNDRIVEN_BYTE;
}
