/* What the chip can measure and report: temperature, supplies, VCOM and status. */
#include "controllers/solomon/ssd.h"

#define CHIP_ID 1
#define ADDRESS_ONLY 3

unsigned ssd_temperature_bits(const chip *c)
{
    const field *f = chip_field(c, F_TEMPERATURE);
    return f->msb - f->lsb + 1U;
}

int32_t ssd_steps_per_degree(const chip *c)
{
    return (int32_t)BIT(ssd_temperature_bits(c) - BYTE_BITS);
}

/* Of the register within a word whose high byte has the degrees. */
static unsigned temperature_shift(const chip *c)
{
    return 2 * BYTE_BITS - ssd_temperature_bits(c);
}

uint64_t ssd_start_read_temperature(chip *c)
{
    int32_t temperature_mc = c->board->temperature_mc;
    uint64_t ns = ssd_traits_of(c)->sensing_ms * NS_PER_MS;
    bool internal = (reg_code(c, F_SENSOR) & SSD_SENSOR_INTERNAL) != 0;
    /* Inferred from a driver that works: with no sensor, the register keeps its value. */
    if (!internal && !c->module->external_sensor)
        return ns;
    if (internal)
        reg_store(c, F_TEMPERATURE,
                  (uint32_t)floor_div(temperature_mc * ssd_steps_per_degree(c), MILLI));
    else
        reg_store(c, F_TEMPERATURE,
                  (uint32_t)lm75_read(&epd_of(c)->sensor, temperature_mc) >> temperature_shift(c));
    c->loaded[WRITE_TEMP] = true;
    c->lost[WRITE_TEMP] = false; /* a dropped value would have been replaced too */
    return ns;
}

uint8_t ssd_reply_temperature(const chip *c, uint64_t index)
{
    return word_byte((uint16_t)(reg_code(c, F_TEMPERATURE) << temperature_shift(c)), index);
}

void ssd_run_write_sensor(chip *c)
{
    const uint8_t bytes[] = {(uint8_t)reg_code(c, F_I2C_POINTER), (uint8_t)reg_code(c, F_I2C_FIRST),
                             (uint8_t)reg_code(c, F_I2C_SECOND)};
    uint32_t sends = reg_code(c, F_I2C_BYTES);
    if (!ssd_require(c, false, RULE_POWER_SEQUENCE))
        return;
    lm75_write(&epd_of(c)->sensor, bytes, sends == ADDRESS_ONLY ? 0 : sends + 1);
    chip_enqueue(c, TASK_SHORT);
}

void ssd_run_hv_detect(chip *c)
{
    ssd_of(c)->hv_not_ready = true;
    if (ssd_require(c, true, RULE_POWER_SEQUENCE))
        chip_enqueue(c, TASK_DETECT_HV);
}

/* Assumed: the booster reaches its levels whenever VCI is within its rating. */
uint64_t ssd_start_hv_detect(chip *c)
{
    bool ready = c->board->vci_mv >= c->cls->vci_min_mv;
    uint64_t loops = reg_code(c, F_LOOPS);
    if (loops == 0)
        return SSD_SHORT_NS;
    return (ready ? 1 : loops) * (uint64_t)reg_value(c, F_COOL_DOWN) * NS_PER_MS;
}

void ssd_end_hv_detect(chip *c)
{
    ssd_of(c)->hv_not_ready = c->board->vci_mv < c->cls->vci_min_mv;
}

void ssd_run_vci_detect(chip *c)
{
    if (ssd_require(c, true, RULE_POWER_SEQUENCE))
        chip_enqueue(c, TASK_DETECT_VCI);
}

/* 6.11: the flag is there only once BUSY has fallen. */
void ssd_end_vci_detect(chip *c)
{
    ssd_of(c)->vci_low = c->board->vci_mv < reg_value(c, F_VCI_LEVEL);
}

void ssd_run_vcom_sense(chip *c)
{
    if (ssd_require(c, true, RULE_POWER_SEQUENCE))
        chip_enqueue(c, TASK_SENSE_VCOM);
}

uint64_t ssd_start_vcom_sense(chip *c)
{
    epd_note_vcom_sensing(epd_of(c));
    return (uint64_t)reg_value(c, F_SENSE_TIME) * NS_PER_S;
}

void ssd_end_vcom_sense(chip *c)
{
    reg_store_value(c, F_VCOM, module_vcom_mv(c->module));
    epd_rails_idle(epd_of(c));
}

uint8_t ssd_reply_status(const chip *c, uint64_t index)
{
    const ssd *s = ssd_of_const(c);
    uint8_t status = CHIP_ID;
    (void)index;
    field_store(chip_field(c, F_HV_NOT_READY), &status, s->hv_not_ready);
    field_store(chip_field(c, F_VCI_LOW), &status, s->vci_low);
    field_store(chip_field(c, F_BUSY), &status, chip_is_busy(c));
    return status;
}
