/* Rules on single words of the system bus, beyond those that the register table decides. */
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

/* Registers of kin chips that drivers for this one are known to write, without harm. */
static const uint8_t kin_registers[] = {0x2b, 0xb0, 0xe3, 0xe5, 0xe7, 0xef,
                                        0xf0, 0xf2, 0xf3, 0xf4, 0xf7};

#define OSCILLATOR_START_NS (10 * NS_PER_MS)
#define UNDESCRIBED_REGISTER 0x17 /* only section 12 mentions it */

static uint32_t code_in(const chip *c, size_t id, const uint8_t *sent)
{
    return field_code(chip_field(c, id), sent);
}

static bool changes(const chip *c, size_t id, const uint8_t *sent)
{
    return code_in(c, id, sent) != reg_code(c, id);
}

/* 6.2.6 */
static void check_scaling(chip *c, const uint8_t *sent)
{
    if (code_in(c, F_RSZ, sent) == 0 && (code_in(c, F_RCH, sent) || code_in(c, F_RCV, sent)))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "clear RCH and RCV along with RSZ",
                    "SCALING (04h) gives surplus pixels with no scaling; they are ignored");
}

/* Table 6-15, notes 2 and 3. */
static void check_interface(chip *c, const uint8_t *sent)
{
    uint32_t clock = code_in(c, F_DM, sent);
    bool keeps_running = clock == DM_RGB && !changes(c, F_DM, sent) && spfd_of(c)->has_synced;
    if (clock == DM_VSYNC && code_in(c, F_RM, sent))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "clear RM, or set DM = 01",
                    "INTERFACE (0Ch) selects the RGB and VSYNC interfaces, which cannot be used "
                    "together");
    if (keeps_running && changes(c, F_RIM, sent))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "go back to the internal clock first",
                    "INTERFACE (0Ch) changes RIM while the RGB interface is running");
}

static void note_only_stored(chip *c, const char *what)
{
    chip_report(c, RULE_NOT_MODELLED, NOTE, "check the picture on a real module",
                "%s sets %s, which has no effect here", chip_command_text(c, c->blame->code).text,
                what);
}

static void check_power1(chip *c, const uint8_t *sent)
{
    uint32_t bias = code_in(c, F_AP, sent);
    if (bias != AP_HALT && bias != AP_FULL)
        note_only_stored(c, "a lower bias current");
    if (reg_flag(c, F_DSTB) && changes(c, F_DSTB, sent))
        spfd_of(c)->woke_ns = c->board->now_ns;
}

static bool is_slowed(uint32_t step_up)
{
    return step_up != STEP_UP_FASTEST && step_up != STEP_UP_HALT;
}

static void check_power2(chip *c, const uint8_t *sent)
{
    if (is_slowed(code_in(c, F_DC0, sent)) || is_slowed(code_in(c, F_DC1, sent)))
        note_only_stored(c, "a slower step-up clock");
}

/* 6.2.14, and 6.2.16, which has VCMR fixed at 1. */
static void check_power3(chip *c, const uint8_t *sent)
{
    if (!code_in(c, F_VCMR, sent) && code_in(c, F_VRH, sent) != 0)
        note_only_stored(c, "VCMR to the undescribed 0");
    if (tft_of(c)->asleep && (changes(c, F_VREG1R, sent) || changes(c, F_VCMR, sent)))
        chip_report(c, RULE_COMMAND_WHILE_ASLEEP, WARNING, "clear SLP in R10h first",
                    "POWER3 (12h) takes only VRH while the chip is asleep, so VREG1R and VCMR "
                    "keep their old values");
}

static void check_line_timing(chip *c, const uint8_t *sent)
{
    if (memcmp(sent, c->by_code[c->current.cause.code]->reset, SPFD_REGISTER_BYTES) != 0)
        note_only_stored(c, "the timing within a line");
}

static void check_calibration(chip *c, const uint8_t *sent)
{
    if (code_in(c, F_CALB, sent) && c->module->reset_values[0].count == 0)
        chip_report(c, RULE_NOT_MODELLED, NOTE,
                    "give NVM1 to NVM3 as `reset-values` in a module file",
                    "CALB enables reads of NVM, which is taken to be blank on this module");
}

/* 6.2.14 */
void spfd_judge_wake(spfd *s)
{
    chip *c = &s->tft.chip;
    uint64_t awake_ns = bus_since(c->board, s->woke_ns);
    s->woke_ns = TIME_NEVER;
    if (awake_ns < OSCILLATOR_START_NS)
        chip_report(c, RULE_POWER_SEQUENCE, WARNING,
                    "after deep standby, wait 10 ms, and pulse reset before initialising the chip",
                    "%s came %s after deep standby ended, and the oscillator needs 10 ms to start",
                    chip_command_text(c, c->blame->code).text, duration_text(awake_ns).text);
}

void spfd_judge_change(chip *c, const uint8_t *sent)
{
    static void (*const checks[COMMAND_CODES])(chip * c, const uint8_t *sent) = {
        [SCALING] = check_scaling,         [INTERFACE] = check_interface,
        [POWER1] = check_power1,           [POWER2] = check_power2,
        [POWER3] = check_power3,           [PANEL2] = check_line_timing,
        [PANEL3] = check_line_timing,      [PANEL4] = check_line_timing,
        [PANEL5] = check_line_timing,      [PANEL6] = check_line_timing,
        [CALIBRATION] = check_calibration,
    };
    if (checks[c->current.cause.code] != NULL)
        checks[c->current.cause.code](c, sent);
}

static void judge_read(chip *c)
{
    const spfd *s = spfd_of(c);
    uint8_t code = c->current.cause.code;
    bool undriven = spfd_read_register(s, code) == UINT32_MAX;
    phrase name = chip_command_text(c, code);
    if (code == GRAM && (reg_flag(c, F_RM) || reg_flag(c, F_ORG)))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "clear RM in R0Ch and ORG in R03h first",
                    "%s is read with RM or ORG set, where reading is not available", name.text);
    else if (code == GRAM && undriven)
        chip_report(c, RULE_ADDRESS_OUTSIDE_WINDOW, WARNING,
                    "set R20h to at most 239 and R21h to at most 319",
                    "%s is read at %u,%u, where there is no GRAM", name.text, s->tft.at[ACROSS],
                    s->tft.at[DOWN]);
    else if (undriven)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "keep a copy of the value in the host",
                    "%s is not known to read back, so the bus is left undriven", name.text);
}

static void judge_unlisted(chip *c)
{
    const transaction *t = &c->current;
    bool usual = t->cause.code == DEVICE_ID ||
                 memchr(kin_registers, t->cause.code, sizeof kin_registers) != NULL;
    if (t->cause.code == UNDESCRIBED_REGISTER)
        chip_report(
            c, RULE_NOT_MODELLED, NOTE, "nothing, if the module's maker asks for it",
            "the datasheet's initial code writes R%02Xh but does not say what that does, so "
            "%02X%02Xh is ignored",
            t->cause.code, t->bytes[0], t->bytes[1]);
    else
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
    bool has_formats = c->board->bus == BUS_I80_8 || c->board->bus == BUS_I80_16; /* 6.2.5 */
    if (reg_flag(c, F_RM))
        chip_report(c, RULE_RESERVED_VALUE, ERROR, "clear RM in R0Ch to draw by the system bus",
                    "GRAM (22h) is written while RM gives GRAM to the RGB interface, so the "
                    "pixels are lost");
    else if (!has_formats && (reg_flag(c, F_TRIREG) || reg_flag(c, F_DFM)))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "clear TRIREG and DFM in R03h",
                    "%s is set, but applies only to the 8-bit and 16-bit buses; it is ignored",
                    reg_flag(c, F_TRIREG) ? "TRIREG" : "DFM");
}

bool spfd_judge(chip *c)
{
    const transaction *t = &c->current;
    bool heard = t->status == STATUS_TAKEN || t->status == STATUS_UNKNOWN;
    if (t->status == STATUS_ASLEEP)
        judge_asleep(c);
    else if (heard && t->reading)
        judge_read(c);
    else if (t->status == STATUS_UNKNOWN || (heard && t->cause.code == DEVICE_ID))
        judge_unlisted(c);
    else if (heard && t->cause.code == GRAM)
        judge_pixels(c);
    else
        return false;
    return true;
}
