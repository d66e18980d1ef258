/* Resets, sleep, the waits that they need, and the modes that change as a frame begins. */
#include <string.h>

#include "controllers/dcs/dcs.h"

#define IGNORED_PULSE_NS 5000 /* of RESX: i231 */
#define AFTER_RESET_MS 5
#define SLEEP_GAP_MS 120
#define BLANK_FRAMES 2 /* i102, s187 */
#define SELF_TEST_PASSED 0xc0

/* What `settling` holds, besides the codes of commands. */
enum { NOTHING = NOP, HARD_RESET = UINT8_MAX };

static void begin_settling(dcs *d, uint8_t after)
{
    d->settling = after;
    d->settling_ns = d->tft.chip.board->now_ns;
}

/* Most units bear it, and no report gives a threshold. So the command is carried out. */
void dcs_judge_wait(chip *c, uint8_t code)
{
    const dcs *d = dcs_of(c);
    bool turns_sleep = code == (d->settling == SLPOUT ? SLPIN : SLPOUT);
    uint64_t least_ms = d->settling == HARD_RESET ? AFTER_RESET_MS : dcs_traits_of(c)->settle_ms;
    uint64_t least_ns = (turns_sleep ? SLEEP_GAP_MS : least_ms) * NS_PER_MS;
    uint64_t waited_ns = c->board->now_ns - d->settling_ns;
    if (d->settling == NOTHING || code == NOP || c->mode != CHIP_AWAKE || waited_ns >= least_ns)
        return;
    finding found =
        board_finding(c->board, RULE_POWER_SEQUENCE, WARNING, "wait as long as the datasheet asks");
    found.subject = COMMAND_CODES + d->settling;
    diag_report(
        &c->board->log, &found,
        "%s came %s after %s, where the datasheet asks for %s; it works here, but some units "
        "lose such commands",
        chip_command_text(c, code).text, duration_text(waited_ns).text,
        d->settling == HARD_RESET ? "the reset" : chip_command_text(c, d->settling).text,
        duration_text(least_ns).text);
}

static void read_areas(dcs *d)
{
    const chip *c = &d->tft.chip;
    d->set.backwards = reg_flag(c, F_ML);
    d->set.first_shown = (uint16_t)reg_code(c, F_PSL);
    d->set.last_shown = (uint16_t)reg_code(c, F_PEL);
    d->set.top = (uint16_t)reg_code(c, F_TFA);
    d->set.scrolled = (uint16_t)reg_code(c, F_VSA);
    d->set.bottom = (uint16_t)reg_code(c, F_BFA);
    d->set.scroll_start = (uint16_t)reg_code(c, F_VSP);
}

static void reset_registers(chip *c)
{
    bool is_turned = reg_flag(c, F_MV);
    reg_store(c, F_XE, (is_turned ? c->cls->gates : c->cls->sources) - 1U);
    reg_store(c, F_YE, (is_turned ? c->cls->sources : c->cls->gates) - 1U);
    reg_store(c, F_PEL, c->cls->gates - 1U);
    reg_store(c, F_VSA, c->cls->gates);
    if (dcs_traits_of(c)->registers_reset != NULL)
        dcs_traits_of(c)->registers_reset(c);
    chip_load_reset_values(c);
}

/* i134, v217, s91: a software reset spares these. */
static void reset_logic(dcs *d, bool is_soft)
{
    static const uint8_t spared[] = {MADCTL, COLMOD, RGBSET};
    chip *c = &d->tft.chip;
    uint8_t kept[COUNT_OF(spared)][RGBSET_BYTES];
    bool was_loaded[COUNT_OF(spared)];
    for (size_t i = 0; i < COUNT_OF(spared); i++) {
        memcpy(kept[i], c->reg[spared[i]], RGBSET_BYTES);
        was_loaded[i] = c->loaded[spared[i]];
    }
    chip_reset_registers(c);
    for (size_t i = 0; is_soft && i < COUNT_OF(spared); i++) {
        memcpy(c->reg[spared[i]], kept[i], RGBSET_BYTES);
        c->loaded[spared[i]] = was_loaded[i];
    }
    reset_registers(c);

    d->tft.asleep = true;
    d->set = (dcs_modes){0};
    d->inverted = d->te_on = d->is_waking = false;
    d->self_test = 0;
    read_areas(d);
    dcs_take_window(d);
    dcs_start_frame(c);
    d->has_shown = d->tft.has_drawn = false;
}

void dcs_power_up(chip *c)
{
    dcs *d = dcs_of(c);
    d->halted = false;
    d->bad_scroll_ns = TIME_NEVER;
    reset_logic(d, false);
    begin_settling(d, NOTHING);
    tft_forget_gram(&d->tft);
}

void dcs_halt(chip *c)
{
    dcs_of(c)->halted = true;
    c->alarm_ns = TIME_NEVER;
    dcs_replan(c);
}

void dcs_restart(chip *c)
{
    dcs *d = dcs_of(c);
    bool is_ignored = c->board->now_ns - c->reset_fell_ns < IGNORED_PULSE_NS;
    d->halted = false;
    if (is_ignored) {
        dcs_start_frame(c);
        return;
    }
    reset_logic(d, false);
    begin_settling(d, HARD_RESET);
}

void dcs_run_swreset(chip *c)
{
    reset_logic(dcs_of(c), true);
    begin_settling(dcs_of(c), SWRESET);
}

/* Upright, with the right colours and 16 bits a pixel. */
void dcs_assume_set_up(chip *c)
{
    dcs *d = dcs_of(c);
    const module *m = c->module;
    reg_store(c, F_DBI, FORMAT_16);
    reg_store(c, F_MX, m->mirror_x);
    reg_store(c, F_MY, m->mirror_y);
    reg_store(c, F_BGR, m->blue_first);
    c->loaded[COLMOD] = true;
    d->inverted = m->crystal->normally_black != m->inverts;
    d->tft.asleep = false;
    d->set.on = true;
    dcs_take_window(d);
    dcs_start_frame(c);
}

static uint64_t blank_until_ns(const dcs *d)
{
    const chip *c = &d->tft.chip;
    return d->woken_ns + dcs_traits_of(c)->wake_ms * NS_PER_MS +
           period_ns(raster_frame_time(&d->tft.raster.timing), BLANK_FRAMES);
}

static void await_frame(dcs *d)
{
    raster_spot now = raster_at(&d->tft.raster, d->tft.chip.board->now_ns);
    d->tft.chip.alarm_ns = raster_time_of(&d->tft.raster, (raster_spot){now.frame + 1, 0});
}

static bool modes_are_equal(const dcs_modes *a, const dcs_modes *b)
{
    return a->on == b->on && a->partial == b->partial && a->idle == b->idle &&
           a->scrolling == b->scrolling && a->backwards == b->backwards &&
           a->first_shown == b->first_shown && a->last_shown == b->last_shown && a->top == b->top &&
           a->scrolled == b->scrolled && a->bottom == b->bottom &&
           a->scroll_start == b->scroll_start;
}

void dcs_start_frame(chip *c)
{
    dcs *d = dcs_of(c);
    bool was_waking = d->is_waking;
    c->alarm_ns = TIME_NEVER;
    d->is_waking = was_waking && c->board->now_ns < blank_until_ns(d);
    dcs_review_scroll(d);
    d->shown = d->set;
    if (!was_waking || !d->is_waking)
        dcs_replan(c);
    if (d->is_waking)
        await_frame(d);
}

void dcs_run_sleep(chip *c)
{
    dcs *d = dcs_of(c);
    uint8_t code = c->current.cause.code;
    if (d->tft.asleep == (code == SLPIN))
        return;
    d->tft.asleep = code == SLPIN;
    d->is_waking = code == SLPOUT;
    d->woken_ns = c->board->now_ns;
    d->self_test ^= code == SLPOUT ? SELF_TEST_PASSED : 0; /* i216 */
    d->tft.on_cause = code == SLPOUT ? c->current.cause : d->tft.on_cause;
    begin_settling(d, code);
    dcs_replan(c);
    dcs_start_frame(c);
}

void dcs_run_mode(chip *c)
{
    dcs *d = dcs_of(c);
    dcs_modes *set = &d->set;
    uint8_t code = c->current.cause.code;
    if (code == DISPON && !set->on)
        d->tft.on_cause = c->current.cause;
    if (code == VSCRDEF || (code == VSCSAD && !c->loaded[VSCRDEF]))
        d->scroll_cause = c->current.cause;
    set->on = code == DISPON || (set->on && code != DISPOFF);
    set->idle = code == IDMON || (set->idle && code != IDMOFF);
    set->partial = code == PTLON || (set->partial && code != NORON);
    set->scrolling = code == VSCSAD || (set->scrolling && code != NORON && code != PTLON);
    d->evidence.shifted.stands &= code != VSCSAD;
    read_areas(d);
    if (modes_are_equal(set, &d->shown))
        return;
    if (d->tft.asleep)
        dcs_start_frame(c);
    else
        await_frame(d);
}
