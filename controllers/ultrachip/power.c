/* Reset, the booster and deep sleep. */
#include <inttypes.h>

#include "controllers/ultrachip/uc.h"

/* UC8151D datasheet p. 32; JD79686A guide 2.3. */
#define RECOVERY_NS NS_PER_MS
#define CASCADE_SKEW_NS NS_PER_MS /* assumed */

static void reset_logic(uc *u)
{
    chip *c = &u->epd.chip;
    chip_reset_registers(c);
    u->supply_low = u->glass_whole = false;
    u->partial = u->program_mode = u->bandgap_on = u->i2c_error = u->data_flag = false;
    u->complete[0] = u->complete[1] = false;
    u->otp_pll = u->vcom_code = 0;
    u->temperature = u->sensor_word = u->image_bytes = 0;
    if (uc_traits_of(c)->registers_reset != NULL)
        uc_traits_of(c)->registers_reset(u);
    chip_load_reset_values(c);
}

void uc_power_up(chip *c)
{
    epd_forget_ram(epd_of(c));
    lm75_power_up(&epd_of(c)->sensor);
    reset_logic(uc_of(c));
}

void uc_assume_set_up(chip *c)
{
    const module *m = c->module;
    reg_store(c, UC_BWR, !m->factory.red_mode && film_is_linear(m->film));
    reg_store(c, UC_HRES,
              field_code_for(chip_field(c, UC_HRES),
                             m->first_source + m->sources + (int32_t)BYTE_BITS - 1));
    reg_store(c, UC_VRES, (uint32_t)m->first_gate + m->gates);
    epd_of(c)->rails_unknown = true;
}

void uc_halt(chip *c)
{
    epd_halt(epd_of(c), c->reset_low ? "a reset" : "the loss of the supply");
}

/* Inferred from drivers that keep the old plane across one: a reset leaves RAM alone. */
void uc_restart(chip *c)
{
    reset_logic(uc_of(c));
    chip_enqueue(c, UC_RECOVER);
}

uint64_t uc_start_recovery(chip *c)
{
    (void)c;
    return RECOVERY_NS;
}

/* The slave of a cascade runs on the master's supplies and clock, so the two end together. */
static void starve_slave(chip *c, const char *by)
{
    chip *slave = c->index == 0 ? c->partner : NULL;
    if (slave == NULL || !epd_of(slave)->glass.driving ||
        slave->job_end_ns - c->board->now_ns <= CASCADE_SKEW_NS)
        return;
    epd_halt(epd_of(slave), by);
    supply_update(slave);
}

void uc_run_psr(chip *c)
{
    if (!reg_flag(c, UC_RST_N)) {
        epd_halt(epd_of(c), "a soft reset");
        starve_slave(c, "the master's soft reset");
        chip_cancel_jobs(c);
        reset_logic(uc_of(c));
    } else if (!reg_flag(c, UC_SHD_N)) {
        epd_set_rails(epd_of(c), false);
        starve_slave(c, "SHD_N in the master's PSR");
    }
}

bool uc_will_be_powered(const chip *c)
{
    bool on = epd_of_const(c)->rails_on;
    for (size_t i = 0; i < c->job_count; i++)
        if (c->jobs[i].task == UC_POWER_ON || c->jobs[i].task == UC_POWER_OFF)
            on = c->jobs[i].task == UC_POWER_ON;
    return on;
}

bool uc_pon_is_harmless(const chip *c)
{
    return uc_will_be_powered(c);
}

bool uc_pof_is_harmless(const chip *c)
{
    return !uc_will_be_powered(c);
}

/* Assumed, from the kin UC8253: asking for the state that the chip is in gives no BUSY pulse. */
void uc_run_pon(chip *c)
{
    if (!uc_will_be_powered(c))
        chip_enqueue(c, UC_POWER_ON);
}

void uc_run_pof(chip *c)
{
    uc_of(c)->bandgap_on = epd_of(c)->rails_unknown = false;
    if (uc_will_be_powered(c))
        chip_enqueue(c, UC_POWER_OFF);
}

void uc_run_pmes(chip *c)
{
    uc_of(c)->bandgap_on = true;
}

uint64_t uc_start_power_on(chip *c)
{
    uc_sense(uc_of(c));
    uint64_t soft_start_ms =
        (uint64_t)reg_value(c, UC_PHA_TIME) + (uint64_t)reg_value(c, UC_PHB_TIME);
    return soft_start_ms * NS_PER_MS + c->module->rails_rise_us * NS_PER_US;
}

void uc_end_power_on(chip *c)
{
    epd_set_rails(epd_of(c), reg_flag(c, UC_SHD_N));
}

uint64_t uc_start_power_off(chip *c)
{
    epd_set_rails(epd_of(c), false);
    starve_slave(c, "the master's power-off");
    return uc_traits_of(c)->start_power_off(uc_of(c)) + c->module->rails_fall_us * NS_PER_US;
}

static const char *booster_fault(const chip *c)
{
    if (!reg_flag(c, UC_SHD_N))
        return "SHD_N in PSR (00h) holds the booster off";
    if (!epd_of_const(c)->rails_on)
        return "no PON (04h) has come since they went off, by POF, a reset or SHD_N";
    if (c->index == 0 && !(reg_flag(c, UC_VDS_EN) && reg_flag(c, UC_VDG_EN)))
        return "PWR (01h) selects external supplies, which the module does not have";
    return NULL;
}

/* Two chips that are told in turn finish powering on a few bytes apart. */
static bool is_nearly_powered(const chip *c)
{
    return c->job_count > 0 && c->jobs[0].task == UC_POWER_ON &&
           c->job_end_ns - c->board->now_ns <= CASCADE_SKEW_NS;
}

/* In a cascade only the master has a booster's parts, and the slave runs on its clock. */
const char *uc_no_power_reason(const uc *u)
{
    const chip *c = &u->epd.chip;
    if (c->index == 0 || booster_fault(c) != NULL)
        return booster_fault(c);
    if (booster_fault(c->partner) != NULL && !is_nearly_powered(c->partner))
        return "the master, which feeds this chip, has none";
    if (!reg_flag(c->partner, UC_CCEN))
        return "CCEN in the master's CCSET (E0h) is 0, so this chip has no clock";
    return NULL;
}

void uc_run_dslp(chip *c)
{
    if (reg_code(c, UC_DSLP_CODE) == UC_CHECK_CODE)
        chip_enqueue(c, UC_SLEEP);
}

void uc_run_auto(chip *c)
{
    uint32_t code = reg_code(c, UC_AUTO_CODE);
    if (code != UC_AUTO_UPDATE && code != UC_AUTO_UPDATE_AND_SLEEP) {
        chip_report(c, RULE_RESERVED_VALUE, ERROR, "send A5h, or A7h to sleep afterwards",
                    "%s does not start with the code %02" PRIX32 "h, so the glass does not change",
                    chip_command_text(c, c->blame->code).text, code);
        return;
    }
    uc_run_pon(c);
    uc_run_drf(c);
    uc_run_pof(c);
    if (code == UC_AUTO_UPDATE_AND_SLEEP)
        chip_enqueue(c, UC_SLEEP);
}

/* GDEW0154T8 datasheet 7-2: deep sleep does not retain RAM. */
void uc_fall_asleep(chip *c)
{
    epd_halt(epd_of(c), "deep sleep");
    starve_slave(c, "the master's deep sleep");
    epd_forget_ram(epd_of(c));
    chip_cancel_jobs(c);
    c->mode = CHIP_ASLEEP;
}
