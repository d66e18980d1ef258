/* An e-paper chip's glass, supplies and OTP. */
#include "controllers/epaper/epd.h"

#define IDLE_LIMIT_NS (60 * NS_PER_S)

/* The SSD1675B's range (table 11-1). It holds the 7.5 V and 7.75 V that the other chips ask. */
#define VPP_MIN_MV 7250
#define VPP_MAX_MV 7750

static bool create(chip *c)
{
    epd *e = epd_of(c);
    const module *m = c->module;
    if (!glass_create(&e->glass, m->film, m->speed_permille, (size_t)m->sources * m->gates))
        return false;
    e->glass.temperature_mc = c->board->temperature_mc;
    e->last_refresh_ns = TIME_NEVER;
    otp_make_blank(&e->otp, c->cls->otp_blank);
    if (m->otp_images[c->index] != NULL)
        otp_burn(&e->otp, 0, m->otp_images[c->index], c->cls->otp_bytes);
    return true;
}

static void destroy(chip *c)
{
    glass_destroy(&epd_of(c)->glass);
}

static void surroundings_changed(chip *c)
{
    epd *e = epd_of(c);
    glass_set_temperature(&e->glass, c->board->now_ns, c->board->temperature_mc);
    e->burn_vpp_mv = MIN(e->burn_vpp_mv, c->board->vpp_mv);
}

static void report_left_powered(chip *c, const char *when)
{
    enum { HOURS_A_DAY = 24 };
    supply_current on = supply_current_in(c, SUPPLY_RAILS_ON);
    cause blamed = epd_of(c)->idle_cause;
    blamed.time_ns = c->board->now_ns;
    c->blame = &blamed;
    chip_report(c, RULE_LEFT_POWERED, WARNING, "power off when the update is over",
                "the drive voltages are still on %s, which greys the glass and costs %s%s, or %s "
                "a day, where deep sleep takes %s",
                when, on.is_assumed ? "an assumed " : "", current_text(on.na).text,
                milli_text((int64_t)on.na * HOURS_A_DAY / MILLI, "mAh").text,
                current_text(supply_current_in(c, SUPPLY_DEEP_SLEEP).na).text);
    c->blame = &c->current.cause;
}

static void alarm(chip *c)
{
    if (c->job_count == 0)
        report_left_powered(c, "a minute after this command finished");
    else /* the task under way may be the power-off: look again after it */
        c->alarm_ns = c->job_end_ns;
}

static void input_ended(chip *c)
{
    if (c->alarm_ns != TIME_NEVER && !c->board->cut_short)
        report_left_powered(c, "when the input ends");
    c->alarm_ns = TIME_NEVER;
}

static void paint(const chip *c, const canvas *onto)
{
    glass_paint(&epd_of_const(c)->glass, c->board->now_ns, onto);
}

static pixel_reading probe(const chip *c, size_t index)
{
    return glass_probe(&epd_of_const(c)->glass, c->board->now_ns, index);
}

static void assume_white_ram(chip *c)
{
    bool has_red_plane = c->module->factory.red_mode || !film_is_linear(c->module->film);
    for (size_t i = 0; i < PLANES; i++)
        for (size_t line = 0; line < c->cls->gates; line++)
            for (size_t column = 0; column < c->cls->sources / BYTE_BITS; column++)
                plane_store(&epd_of(c)->planes[i], line, column,
                            i > 0 && has_red_plane ? 0 : UINT8_MAX);
}

static power_state power(const chip *c)
{
    return epd_of_const(c)->rails_on ? POWER_ON : POWER_OFF;
}

static supply_state supply(const chip *c)
{
    const epd *e = epd_of_const(c);
    if (e->glass.driving)
        return SUPPLY_REFRESHING;
    return e->rails_on ? SUPPLY_RAILS_ON : SUPPLY_IDLE;
}

const host_interface epd_host = {
    .buses = BIT(BUS_SPI4) | BIT(BUS_SPI3),
    .usual_bus = BUS_SPI4,
    .usual_hz = 4000000,
    .has_busy = true,
    .value_bytes = 1,
    .target = &chip_byte_target,
};

const display_kind epd_display = {
    .create = create,
    .destroy = destroy,
    .surroundings_changed = surroundings_changed,
    .alarm = alarm,
    .input_ended = input_ended,
    .paint = paint,
    .probe = probe,
    .visit_state = epd_visit_state,
    .state_is_valid = epd_state_is_valid,
    .power = power,
    .supply = supply,
    .ram = &epd_ram_view,
    .assume_white_ram = assume_white_ram,
};

void epd_forget_ram(epd *e)
{
    for (size_t i = 0; i < PLANES; i++) {
        uint64_t seed = (uint64_t)e->noise_seed++ * MAX_CHIPS + e->chip.index;
        plane_forget(&e->planes[i], e->chip.cls->sources / BYTE_BITS, e->chip.cls->gates,
                     noise_next(&seed));
        e->shortfalls[i] = (shortfall){0};
        e->sent[i] = (sent_part){0};
    }
}

void epd_rails_idle(epd *e)
{
    chip *c = &e->chip;
    bool has_booster = c->index == 0; /* a cascade's master feeds its slave */
    e->idle_cause = *c->blame;
    c->alarm_ns = e->rails_on && has_booster ? c->board->now_ns + IDLE_LIMIT_NS : TIME_NEVER;
}

void epd_set_rails(epd *e, bool on)
{
    chip *c = &e->chip;
    int32_t vci_mv = c->board->vci_mv;
    if (on && (vci_mv < c->cls->vci_min_mv || vci_mv > c->cls->vci_max_mv))
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "check the supply before an update",
                    "the booster starts with VCI at %s, outside the rated %s to %s",
                    milli_text(vci_mv, "V").text, milli_text(c->cls->vci_min_mv, "V").text,
                    milli_text(c->cls->vci_max_mv, "V").text);
    e->rails_unknown = false;
    if (on == e->rails_on)
        return;
    e->rails_on = on;
    epd_rails_idle(e);
}

void epd_halt(epd *e, const char *by)
{
    chip *c = &e->chip;
    uint64_t now_ns = c->board->now_ns;
    if (e->glass.driving) {
        bool spoilt = glass_drive_remains(&e->glass, now_ns);
        chip_report(c, RULE_REFRESH_INTERRUPTED, spoilt ? ERROR : NOTE,
                    "wait for BUSY to show that the refresh is over",
                    "%s stopped the refresh %s into its %s, %s", by,
                    duration_text(now_ns - e->glass.started_ns).text,
                    duration_text(wave_length_ns(&e->glass.wave)).text,
                    spoilt ? "so the glass is left half done" : "but only idle frames were left");
        glass_stop(&e->glass, now_ns);
    }
    for (size_t i = 1; i < c->job_count; i++)
        if (c->cls->tasks[c->jobs[i].task].draws)
            chip_report(c, RULE_REFRESH_INTERRUPTED, ERROR,
                        "wait for BUSY to show that the refresh is over",
                        "%s came while the chip was still %s, so the refresh never started", by,
                        c->cls->tasks[c->jobs[0].task].doing);
    if (c->job_count > 0 && c->cls->tasks[c->jobs[0].task].burns)
        chip_report(c, RULE_OTP_MISUSE, ERROR, "wait for BUSY to show that programming is over",
                    "%s stopped the programming of OTP, so the image is not complete", by);
    epd_set_rails(e, false);
}

void epd_note_vcom_sensing(epd *e)
{
    chip *c = &e->chip;
    c->alarm_ns = TIME_NEVER;
    if (c->module->vcom_mv == 0)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "give the real level as `vcom` in a module file",
                    "this module's VCOM level is not known, so %s measures an assumed %s",
                    chip_command_text(c, c->blame->code).text, milli_text(USUAL_VCOM_MV, "V").text);
}

uint64_t epd_start_burn(epd *e, uint64_t ns)
{
    e->burn_vpp_mv = e->chip.board->vpp_mv;
    return ns;
}

bool epd_burn(epd *e, size_t address, const uint8_t *bytes, size_t count, bool own_voltage)
{
    chip *c = &e->chip;
    int32_t vpp_mv = own_voltage ? VPP_MIN_MV : e->burn_vpp_mv;
    if (vpp_mv < VPP_MIN_MV) {
        chip_report(c, RULE_OTP_MISUSE, ERROR, "hold VPP at 7.25 to 7.75 V until BUSY clears",
                    "%s ran with VPP at %s, so no cell was burnt",
                    chip_command_text(c, c->blame->code).text, milli_text(vpp_mv, "V").text);
        return false;
    }
    if (vpp_mv > VPP_MAX_MV)
        chip_report(c, RULE_OTP_MISUSE, WARNING, "hold VPP at 7.25 to 7.75 V",
                    "%s ran with VPP at %s, which may damage the cells",
                    chip_command_text(c, c->blame->code).text, milli_text(vpp_mv, "V").text);
    size_t spoilt = otp_burn(&e->otp, address, bytes, count);
    if (spoilt > 0)
        chip_report(c, RULE_OTP_MISUSE, ERROR,
                    "send the blank value for bytes that are programmed already",
                    "%s met cells that were already burnt, so OTP differs from the image in %s",
                    chip_command_text(c, c->blame->code).text, count_text(spoilt, "byte").text);
    return true;
}
