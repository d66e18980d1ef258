/* What the chip can measure and report: temperature, supply, status and VCOM. */
#include <string.h>

#include "controllers/ultrachip/uc.h"

#define SENSE_NS NS_PER_MS /* assumed */
#define I2C_NO_ANSWER 0xffff
#define LOW_SUPPLY_MV 2500 /* on chips that have no LVSEL */

static uint16_t read_external(uc *u, uint16_t word)
{
    u->i2c_error = !u->epd.chip.module->external_sensor;
    return u->i2c_error ? I2C_NO_ANSWER : word;
}

void uc_sense(uc *u)
{
    const chip *c = &u->epd.chip;
    int32_t temperature_mc = c->board->temperature_mc;
    if (reg_flag(c, UC_TSE)) {
        u->temperature = read_external(u, lm75_temperature(temperature_mc));
        return;
    }
    int64_t celsius = floor_div(temperature_mc, MILLI) + reg_value(c, UC_TO);
    u->temperature = (uint16_t)((uint64_t)clamp(celsius, INT8_MIN, INT8_MAX) << BYTE_BITS);
}

/* The datasheets sense at power-on. Assumed: again at each refresh from OTP. */
int32_t uc_waveform_celsius(uc *u)
{
    const chip *c = &u->epd.chip;
    if (reg_flag(c, UC_TSFIX))
        return reg_value(c, UC_TS_SET);
    uc_sense(u);
    return field_value(chip_field(c, UC_TS), u->temperature >> BYTE_BITS);
}

uint64_t uc_start_sense(chip *c)
{
    (void)c;
    return SENSE_NS;
}

/* The results are there only now. */
void uc_end_sense(chip *c)
{
    uc *u = uc_of(c);
    uint8_t code = c->blame->code;
    if (code == TSC)
        uc_sense(u);
    else if (code == TSR)
        u->sensor_word = read_external(u, lm75_read(&u->epd.sensor, c->board->temperature_mc));
    else if (code == LPD)
        u->supply_low =
            c->board->vci_mv <
            (chip_field(c, UC_LVD_SEL) != NULL ? reg_value(c, UC_LVD_SEL) : LOW_SUPPLY_MV);
    else if (c->by_code[code] != NULL && c->by_code[code]->reply == uc_reply_pbc)
        u->glass_whole = !c->board->glass_cracked;
}

static const job *job_of(const chip *c, uint8_t task_id, uint8_t code)
{
    for (const job *j = c->jobs; j < c->jobs + c->job_count; j++)
        if (j->task == task_id && j->cause.code == code)
            return j;
    return NULL;
}

/* During a refresh the command only reads. One that is repeated joins the reading under way. */
void uc_run_check(chip *c)
{
    const uc_traits *traits = uc_traits_of(c);
    if (memchr(traits->instant, c->blame->code, sizeof traits->instant) != NULL)
        uc_end_sense(c);
    else if (chip_exclusive_job(c) == NULL && job_of(c, UC_SENSE, c->blame->code) == NULL)
        chip_enqueue(c, UC_SENSE);
}

void uc_judge_early_read(chip *c, uint64_t index)
{
    uint8_t code = c->current.cause.code;
    const job *unfinished =
        code == VV ? job_of(c, UC_MEASURE_VCOM, AMV) : job_of(c, UC_SENSE, code);
    if (index == 0 && unfinished != NULL)
        chip_report_busy(c, &unfinished->cause.origin, WARNING,
                         "%s is read while the chip is still %s, so it gives the value from before",
                         chip_command_text(c, code).text, c->cls->tasks[unfinished->task].doing);
}

bool uc_can_measure(const chip *c)
{
    return uc_of_const(c)->bandgap_on || uc_will_be_powered(c);
}

void uc_run_tsc(chip *c)
{
    bool powered = uc_can_measure(c);
    bool works = powered || !uc_traits_of(c)->sensor_needs_power;
    if (!powered)
        chip_report(c, RULE_POWER_SEQUENCE, works ? NOTE : WARNING,
                    "send PON (04h) or PMES (05h) first",
                    "TSC (40h) reads the temperature while the sensor is powered down; %s",
                    works ? "a real chip may give an old value" : "it gives the last value again");
    if (works)
        uc_run_check(c);
}

void uc_run_tsw(chip *c)
{
    uc *u = uc_of(c);
    const uint8_t bytes[] = {(uint8_t)reg_code(c, UC_I2C_POINTER), (uint8_t)reg_code(c, UC_WMSB),
                             (uint8_t)reg_code(c, UC_WLSB)};
    if (c->current.count < reg_code(c, UC_I2C_BYTES))
        return; /* a byte that is to be sent has yet to come */
    /* Assumed: the sensor's address pins are grounded. */
    u->i2c_error = !c->module->external_sensor || reg_code(c, UC_I2C_ADDRESS) != 0;
    if (!u->i2c_error)
        lm75_write(&u->epd.sensor, bytes, reg_code(c, UC_I2C_BYTES));
    uc_run_check(c);
}

uint8_t uc_reply_tsc(const chip *c, uint64_t index)
{
    return word_byte(uc_of_const(c)->temperature, index);
}

uint8_t uc_reply_tsr(const chip *c, uint64_t index)
{
    return word_byte(uc_of_const(c)->sensor_word, index);
}

uint8_t uc_reply_lpd(const chip *c, uint64_t index)
{
    (void)index;
    return !uc_of_const(c)->supply_low;
}

uint8_t uc_reply_pbc(const chip *c, uint64_t index)
{
    (void)index;
    return uc_of_const(c)->glass_whole;
}

static unsigned flag(const chip *c, size_t id, bool set)
{
    const field *f = chip_field(c, id);
    return f != NULL && set ? BIT(f->lsb) : 0;
}

static bool is_on_i2c(const chip *c)
{
    if (c->job_count == 0 || c->jobs[0].task != UC_SENSE)
        return false;
    uint8_t code = c->jobs[0].cause.code;
    return code == TSW || code == TSR || (code == TSC && reg_flag(c, UC_TSE));
}

/* Assumed: it can be read over and over, and follows the chip as it does. */
uint8_t uc_reply_flg(const chip *c, uint64_t index)
{
    const uc *u = uc_of_const(c);
    bool turning_off = c->job_count > 0 && c->jobs[0].task == UC_POWER_OFF;
    (void)index;
    return (uint8_t)(flag(c, UC_FLG_PTL, u->partial) | flag(c, UC_FLG_I2C_ERR, u->i2c_error) |
                     flag(c, UC_FLG_I2C_BUSY_N, !is_on_i2c(c)) |
                     flag(c, UC_FLG_DATA, u->complete[0] && u->complete[1]) |
                     flag(c, UC_FLG_PON, u->epd.rails_on) |
                     flag(c, UC_FLG_POF, !u->epd.rails_on && !turning_off) |
                     flag(c, UC_FLG_BUSY_N, !chip_is_busy(c)));
}

void uc_run_amv(chip *c)
{
    if (!reg_flag(c, UC_AMVE))
        return;
    if (uc_will_be_powered(c))
        chip_enqueue(c, UC_MEASURE_VCOM);
    else
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "send PON (04h) first",
                    "AMV (80h) needs the gates driven, but the supplies are off; nothing is "
                    "measured");
}

/* VCOM floats while it is measured, so the ink sees no field whatever the sources do. */
uint64_t uc_start_vcom_measurement(chip *c)
{
    epd_note_vcom_sensing(epd_of(c));
    if (reg_flag(c, UC_AMV))
        chip_report(c, RULE_NOT_MODELLED, NOTE, "clear AMV, and read VV (81h)",
                    "AMV (80h) gives no analogue signal here");
    return (uint64_t)reg_value(c, UC_AMVT) * NS_PER_S;
}

void uc_end_vcom_measurement(chip *c)
{
    if (!reg_flag(c, UC_AMV))
        uc_of(c)->vcom_code =
            (uint8_t)field_code_for(chip_field(c, UC_VV), module_vcom_mv(c->module));
    epd_rails_idle(epd_of(c));
}

uint8_t uc_reply_vv(const chip *c, uint64_t index)
{
    (void)index;
    return uc_of_const(c)->vcom_code;
}
