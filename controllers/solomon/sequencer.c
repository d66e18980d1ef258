/* Resets, deep sleep, and the update sequence that 22h selects and 20h runs. */
#include "controllers/solomon/ssd.h"

enum { AWAKE, SLEEP_KEEPING_RAM, SLEEP_LOSING_RAM = 3 };

#define SW_RESET_NS (2 * NS_PER_MS) /* assumed; figure 9-1 allows it 10 ms */

static const struct {
    size_t field;
    uint8_t task;
    const char *name;
} stages[] = {
    {F_CLOCK_ON, TASK_CLOCK_ON, "clock on"},
    {F_ANALOG_ON, TASK_ANALOG_ON, "analog on"},
    {F_READ_TEMP, TASK_READ_TEMP, "read temperature"},
    {F_LOAD_LUT, TASK_LOAD_LUT, "load from OTP"},
    {F_DISPLAY, TASK_DISPLAY, "display"},
    {F_ANALOG_OFF, TASK_ANALOG_OFF, "analog off"},
    {F_CLOCK_OFF, TASK_CLOCK_OFF, "clock off"},
};

static void stop(chip *c, const char *by)
{
    epd_halt(epd_of(c), by);
    ssd_of(c)->clock_on = false;
}

static void reset_logic(chip *c)
{
    ssd *s = ssd_of(c);
    chip_reset_registers(c);
    ssd_load_defaults(c);
    chip_load_reset_values(c);
    s->unmatched = s->vci_low = s->lut_unplayed = false;
    s->hv_not_ready = reg_flag(c, F_HV_NOT_READY);
    s->lut_is_for = FOR_THIS_CHIP;
    s->crc = s->x = s->y = s->otp_mode = 0;
}

void ssd_power_up(chip *c)
{
    epd_forget_ram(epd_of(c));
    lm75_power_up(&epd_of(c)->sensor);
    reset_logic(c);
}

void ssd_assume_set_up(chip *c)
{
    const module *m = c->module;
    uint32_t last_gate = (uint32_t)m->first_gate + m->gates - 1;
    reg_store(c, F_MUX, last_gate);
    reg_store(c, F_YEA, last_gate);
    reg_store(c, F_XEA, (m->first_source + m->sources - 1U) / BYTE_BITS);
    reg_store(c, F_SENSOR, SSD_SENSOR_INTERNAL);
    ssd_start_read_temperature(c);
    ssd_start_load_lut(c);
    epd_of(c)->rails_unknown = true;
}

/* Inferred from a driver that relies on it: RES# leaves an awake chip's registers alone. */
void ssd_halt(chip *c)
{
    stop(c, c->reset_low ? "a reset" : "the loss of the supply");
}

void ssd_run_sw_reset(chip *c)
{
    stop(c, "a software reset");
    reset_logic(c);
    chip_enqueue(c, TASK_SW_RESET);
}

void ssd_run_deep_sleep(chip *c)
{
    uint32_t mode = reg_code(c, F_SLEEP_MODE);
    if (mode == AWAKE)
        return;
    stop(c, "deep sleep");
    reset_logic(c); /* assumed: every driver sets the registers again */
    if (mode == SLEEP_LOSING_RAM)
        epd_forget_ram(epd_of(c));
    c->lost_byte[UPDATE_CTRL2] = c->reg[UPDATE_CTRL2][0]; /* until the host says what it means */
    c->mode = CHIP_ASLEEP;
}

void ssd_run_activate(chip *c)
{
    bool needs_clock = reg_flag(c, F_ANALOG_ON) || reg_flag(c, F_READ_TEMP) ||
                       reg_flag(c, F_LOAD_LUT) || (reg_flag(c, F_DISPLAY) && epd_of(c)->rails_on);
    if (needs_clock && !reg_flag(c, F_CLOCK_ON) && !ssd_of(c)->clock_on)
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "set bit 7 of 22h",
                    "the sequence %02Xh runs with the clock off; a real chip may do nothing",
                    c->reg[UPDATE_CTRL2][0]);
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (reg_flag(c, stages[i].field))
            chip_enqueue(c, stages[i].task);
}

bool ssd_activate_is_harmless(const chip *c)
{
    return c->job_count > 0 && c->jobs[0].cause.code == ACTIVATE && !c->lost[UPDATE_CTRL2];
}

bool ssd_activate_draws(const chip *c)
{
    const uint8_t *meant = c->lost[UPDATE_CTRL2] || c->mode == CHIP_ASLEEP
                               ? &c->lost_byte[UPDATE_CTRL2]
                               : c->reg[UPDATE_CTRL2];
    return field_code(chip_field(c, F_DISPLAY), meant) != 0;
}

void ssd_describe_activate(const chip *c, text *out)
{
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        if (!reg_flag(c, stages[i].field))
            continue;
        text_separate(out, ", ");
        text_add(out, "%s", stages[i].name);
        if (stages[i].task == TASK_LOAD_LUT || stages[i].task == TASK_DISPLAY)
            text_add(out, " in mode %u", reg_code(c, F_MODE) + 1);
    }
}

bool ssd_require(chip *c, bool analog, rule broken)
{
    const ssd *s = ssd_of(c);
    bool ready = s->clock_on && (!analog || s->epd.rails_on);
    if (!ready)
        chip_report(
            c, broken, broken == RULE_OTP_MISUSE ? ERROR : WARNING,
            analog ? "send 22h with C0h, then 20h, first" : "send 22h with 80h, then 20h, first",
            "%s needs the %s on, so it does nothing", chip_command_text(c, c->blame->code).text,
            s->clock_on ? "analog block" : "clock");
    return ready;
}

static void clock_on(chip *c)
{
    ssd_of(c)->clock_on = true;
}

static void clock_off(chip *c)
{
    ssd_of(c)->clock_on = false;
}

/* Inferred from measured BUSY times: the soft start is run even if the block is on already. */
static uint64_t start_analog_on(chip *c)
{
    int32_t ms =
        reg_value(c, F_PHASE1_TIME) + reg_value(c, F_PHASE2_TIME) + reg_value(c, F_PHASE3_TIME);
    return (uint64_t)ms * NS_PER_MS + c->module->rails_rise_us * NS_PER_US;
}

static void end_analog_on(chip *c)
{
    epd_set_rails(epd_of(c), true);
}

static uint64_t start_analog_off(chip *c)
{
    epd_set_rails(epd_of(c), false);
    return c->module->rails_fall_us * NS_PER_US;
}

static uint64_t start_sw_reset(chip *c)
{
    (void)c;
    return SW_RESET_NS;
}

static uint64_t start_short(chip *c)
{
    (void)c;
    return SSD_SHORT_NS;
}

/* Assumed: whatever raises BUSY drops commands. */
const task ssd_tasks[TASK_COUNT] = {
    [TASK_CLOCK_ON] = {"starting its clock", true, .end = clock_on},
    [TASK_ANALOG_ON] = {"powering on", true, .lenient = true, .start = start_analog_on,
                        .end = end_analog_on},
    [TASK_READ_TEMP] = {"reading the temperature", true, .lenient = true,
                        .start = ssd_start_read_temperature},
    [TASK_LOAD_LUT] = {"loading a waveform", true, .lenient = true, .start = ssd_start_load_lut},
    [TASK_DISPLAY] = {"refreshing", true, .draws = true, .start = ssd_start_display,
                      .end = ssd_end_display},
    [TASK_ANALOG_OFF] = {"powering off", true, .start = start_analog_off},
    [TASK_CLOCK_OFF] = {"stopping its clock", true, .end = clock_off},
    [TASK_SW_RESET] = {"in its software reset", true, .brief = true, .start = start_sw_reset},
    [TASK_SHORT] = {"working on the last command", true, .brief = true, .start = start_short},
    [TASK_DETECT_HV] = {"checking its drive voltages", true, .start = ssd_start_hv_detect,
                        .end = ssd_end_hv_detect},
    [TASK_DETECT_VCI] = {"checking its supply", true, .brief = true, .start = start_short,
                         .end = ssd_end_vci_detect},
    [TASK_SENSE_VCOM] = {"measuring VCOM", true, .start = ssd_start_vcom_sense,
                         .end = ssd_end_vcom_sense},
    [TASK_PROGRAM] = {"programming OTP", true, .burns = true, .start = ssd_start_program,
                      .end = ssd_end_program},
};
