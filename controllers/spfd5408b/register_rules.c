/* Rules on single words of the system bus, beyond those that the register table decides. */
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

/* Registers of kin chips that drivers for this one are known to write, without harm. */
static const uint8_t kin_registers[] = {0x17, 0x2b, 0xb0, 0xe3, 0xe5, 0xe7,
                                        0xef, 0xf0, 0xf2, 0xf3, 0xf4, 0xf7};

static void judge_read(chip *c)
{
    uint8_t code = c->current.cause.code;
    phrase name = chip_command_text(c, code);
    if (code == GRAM && (reg_flag(c, F_RM) || reg_flag(c, F_ORG)))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "clear RM in R0Ch and ORG in R03h first",
                    "%s is read with RM or ORG set, where reading is not available", name.text);
    else if (spfd_read_register(spfd_of(c), code) == UINT32_MAX)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "keep a copy of the value in the host",
                    "%s is not known to read back, so the bus is left undriven", name.text);
}

static void judge_unlisted(chip *c)
{
    const transaction *t = &c->current;
    bool usual = t->cause.code == DEVICE_ID ||
                 memchr(kin_registers, t->cause.code, sizeof kin_registers) != NULL;
    chip_report(c, RULE_UNKNOWN_COMMAND, usual ? NOTE : WARNING,
                "check that the driver is for this controller",
                "the %s has no register %02Xh to write, so %02X%02Xh is ignored", c->cls->name,
                t->cause.code, t->bytes[0], t->bytes[1]);
}

static void judge_asleep(chip *c)
{
    bool draws = c->current.cause.code == GRAM && !c->current.reading;
    chip_report(c, RULE_COMMAND_WHILE_ASLEEP, draws ? ERROR : WARNING,
                "clear SLP and DSTB in R10h first", "%s was ignored because the chip is %s%s",
                chip_command_text(c, c->current.cause.code).text,
                reg_flag(c, F_DSTB) ? "in deep standby" : "asleep",
                draws ? ", so the glass will not show these pixels" : "");
}

static void judge_pixels(chip *c)
{
    if (reg_flag(c, F_RM))
        chip_report(c, RULE_RESERVED_VALUE, ERROR, "clear RM in R0Ch to draw by the system bus",
                    "GRAM (22h) is written while RM gives GRAM to the RGB interface, so the "
                    "pixels are lost");
    else if (reg_flag(c, F_TRIREG) && c->board->bus != BUS_I80_8 && c->board->bus != BUS_I80_16)
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "clear TRIREG in R03h",
                    "TRIREG is set, but applies only to the 8-bit and 16-bit buses; it is ignored");
}

bool spfd_judge(chip *c)
{
    const transaction *t = &c->current;
    bool heard = t->fate == FATE_TAKEN || t->fate == FATE_UNKNOWN;
    if (t->fate == FATE_ASLEEP)
        judge_asleep(c);
    else if (heard && t->reading)
        judge_read(c);
    else if (t->fate == FATE_UNKNOWN || (heard && t->cause.code == DEVICE_ID))
        judge_unlisted(c);
    else if (heard && t->cause.code == GRAM)
        judge_pixels(c);
    else
        return false;
    return true;
}
