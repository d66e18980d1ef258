/* What the chip takes from OTP: the waveform for a temperature, and its reset values. */
#include <inttypes.h>
#include <string.h>

#include "controllers/ultrachip/uc.h"

static const uc_otp_layout *layout_of(const uc *u)
{
    const uc_traits *traits = uc_traits_of(&u->epd.chip);
    return traits->otp_in_use != NULL ? traits->otp_in_use(u) : traits->otp;
}

static size_t bank_address(const uc *u)
{
    const uc_traits *traits = uc_traits_of(&u->epd.chip);
    return traits->otp_bank != NULL ? traits->otp_bank(u) : 0;
}

static size_t page_address(const uc *u, size_t range)
{
    const uc_traits *traits = uc_traits_of(&u->epd.chip);
    if (traits->otp_page != NULL)
        return traits->otp_page(u, range);
    return bank_address(u) + layout_of(u)->first_page + range * layout_of(u)->page_bytes;
}

static size_t range_for(const uc_otp_layout *layout, const uint8_t *bank, int32_t celsius)
{
    const int8_t *limits = (const int8_t *)bank + layout->limits_at;
    size_t range = 0;
    while (range + 1 < layout->ranges && celsius > limits[range] &&
           (!layout->limits_rise || range == 0 || limits[range] > limits[range - 1]))
        range++;
    return range;
}

void uc_load_registers(chip *c, const uint8_t *bank, const uc_default *list)
{
    for (const uc_default *d = list; d->count > 0; d++) {
        if (d->field != 0)
            reg_store(c, d->field, bank[d->at]);
        else
            memcpy(&c->reg[d->code][d->first], bank + d->at, d->count);
    }
    reg_store(c, UC_RST_N, 1);
}

const uint8_t *uc_load_defaults(chip *c)
{
    const uc_otp_layout *layout = layout_of(uc_of(c));
    const uint8_t *bank = &epd_of(c)->otp.cells[bank_address(uc_of(c))];
    if (layout->defaults == NULL || bank[layout->defaults_key_at] != UC_CHECK_CODE)
        return NULL;
    uc_load_registers(c, bank, layout->defaults);
    return bank;
}

static void load_luts(chip *c, const uc_settings *s)
{
    for (size_t lut = 0; lut < UC_LUTS; lut++) {
        memcpy(c->reg[LUTC + lut], s->luts[lut], (size_t)UC_LUT_BYTES);
        c->loaded[LUTC + lut] = true;
    }
}

static void report_wrong_mode(chip *c, const char *effect)
{
    chip_report(c, RULE_NO_WAVEFORM, ERROR, "change bit 4 of PSR (00h), or send LUTs of your own",
                "PSR (00h) selects %s mode, but the waveform in OTP is for the other; %s",
                reg_flag(c, UC_BWR) ? "black/white" : "black/white/red", effect);
}

/* Where the two modes lay a page out differently, the other's LUTs would be noise, of any length.
 */
static bool is_laid_out_for_other_mode(const chip *c, const uc_otp_layout *layout)
{
    const factory_otp *factory = &c->module->factory;
    return factory->full_ms > 0 && factory->red_mode == reg_flag(c, UC_BWR) &&
           memcmp(layout->lut_at[0], layout->lut_at[1], UC_LUTS) != 0;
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
    if (reg_flag(c, UC_BWR) ? state.fast > 0.5 : state.fast < 0.5)
        report_wrong_mode(c, "the inks will come out wrong");
}

bool uc_otp_settings(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    const otp *memory = &u->epd.otp;
    const char *fix = "set REG_EN in PSR (00h) and send LUTs, or program OTP";
    const uc_otp_layout *layout = layout_of(u);
    const uint8_t *bank = &memory->cells[bank_address(u)];
    if (bank[0] != UC_CHECK_CODE) {
        chip_report(c, RULE_NO_WAVEFORM, ERROR, fix,
                    "the refresh takes its waveform from OTP, which is not programmed, so the "
                    "glass does not change");
        return false;
    }
    int32_t celsius = uc_waveform_celsius(u);
    size_t range = range_for(layout, bank, celsius);
    size_t page = page_address(u, range);
    if (otp_is_blank(memory, page, layout->page_bytes)) {
        chip_report(c, RULE_NO_WAVEFORM, ERROR, fix,
                    "OTP has no waveform for %" PRId32 " C (range %zu), so the glass does not "
                    "change",
                    celsius, range);
        return false;
    }
    if (is_laid_out_for_other_mode(c, layout)) {
        report_wrong_mode(c, "real glass would get nonsense, and here it does not change");
        return false;
    }
    *s = uc_page_settings(u, layout, &memory->cells[page]);
    s->border_lut = layout->border_lut_at != 0 ? bank + layout->border_lut_at : NULL;
    u->otp_pll = s->pll;
    check_mode(u, s);
    if (uc_traits_of(c)->otp_loads_registers)
        load_luts(c, s);
    return true;
}

void uc_run_pgm(chip *c)
{
    if (c->by_code[PGM]->params == 0 || reg_code(c, UC_PGM_CODE) == UC_CHECK_CODE)
        uc_of(c)->program_mode = true;
}

bool uc_ready_to_program(uc *u)
{
    bool ready = u->program_mode && u->image_bytes > 0;
    if (!ready)
        chip_report(
            &u->epd.chip, RULE_OTP_MISUSE, ERROR,
            "send PGM (A0h) and any check code, then the image with DTM1 (10h), then APG (A1h)",
            "APG (A1h) came %s, so no cell was burnt",
            u->program_mode ? "before any image" : "outside program mode");
    return ready;
}

uint8_t uc_reply_rev(const chip *c, uint64_t index)
{
    const uc *u = uc_of_const(c);
    return u->epd.otp.cells[bank_address(u) + layout_of(u)->revision_at + index];
}

/* A dummy byte comes first. */
uint8_t uc_reply_rotp(const chip *c, uint64_t index)
{
    bool within = index >= 1 && index <= c->cls->otp_bytes;
    return within ? epd_of_const(c)->otp.cells[index - 1] : UNDRIVEN_BYTE;
}
