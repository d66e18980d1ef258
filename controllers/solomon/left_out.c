/* Settings that are stored but have no effect in this model, and say so when they are used. */
#include <string.h>

#include "controllers/solomon/ssd.h"

#define UNPUBLISHED "what it does is unpublished"
#define SOFT_START_PHASES 3 /* the byte after these gives their lengths, which are modelled */

static const struct {
    uint8_t code;
    uint8_t bytes; /* nothing is left out while this many keep their reset values; 0 for never */
    const char *why;
} left_out[] = {
    {GATE_VOLTAGE, 0, "the gates switch fully at any voltage"},
    {PROGRAM_INIT, 0, UNPUBLISHED},
    {WRITE_INIT, 0, UNPUBLISHED},
    {READ_INIT, 0, UNPUBLISHED},
    {PROGRAM_PASSWORD, 0, "what the password guards is unpublished"},
    {SOFT_START, SOFT_START_PHASES, "the booster reaches its levels at any strength and off time"},
    {VCOM_CONTROL, 0, "VCOM's edges have no glitch to soften"},
    {END_OPTION, 0, "a pixel holds no charge once the waveform has ended"},
    {ANALOG_BLOCK, 1, UNPUBLISHED},
    {DIGITAL_BLOCK, 1, UNPUBLISHED},
};

void ssd_close_left_out(chip *c)
{
    uint8_t code = c->current.cause.code;
    for (size_t i = 0; i < COUNT_OF(left_out); i++) {
        size_t bytes = left_out[i].bytes;
        if (left_out[i].code == code &&
            (bytes == 0 || memcmp(c->reg[code], c->by_code[code]->reset, bytes) != 0))
            chip_report(c, RULE_NOT_MODELLED, NOTE, "check this setting on a real module",
                        "%s does not change the picture here: %s", chip_command_text(c, code).text,
                        left_out[i].why);
    }
}
