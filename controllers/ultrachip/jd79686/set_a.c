/* The JD79686A and AB: register LUTs, windows by R14h to R16h, and the keyed vendor registers. */
#include "controllers/ultrachip/jd79686/jd.h"
#include "controllers/ultrachip/jd79686/jd79686.h"

/* Vendor registers, 3.2 and 3.3. */
enum { VENDOR_KEY = 0x60, VENDOR_VGL_OFF = 0x92, VENDOR_ID = 0xc7 };
#define JADARD_ID 0x61
#define SHIPPED_KEY 0x05 /* off the guide, but in the firmware of shelf labels that work */
#define VGL_TO_GROUND 0x08

static const scale eights = {.ranges = {{0, 0x7f, 0, 8}}};
static const scale stages = {"groups", .ranges = {{0, 3, UC_GROUPS, 1}}};

#define WINDOW(first, code)                                                                        \
    [(first) + WINDOW_X] = {"X", code, 0, 9, 3, &eights, .address = ADDRESS_POSITION},             \
               [(first) + WINDOW_Y] = {"Y", code, 2, 9, 0, .address = ADDRESS_POSITION},           \
               [(first) + WINDOW_W] = {"W", code, 4, 9, 3, &eights, .address = ADDRESS_BOUND},     \
               [(first) + WINDOW_L] = {"L", code, 6, 9, 0, .address = ADDRESS_BOUND}

static const field fields[] = {
    [JD_DFV_EN] = {"DFV_EN", PDRF, 0, 7, 7},
    WINDOW(JD_PDTM1_WINDOW, PDTM1),
    WINDOW(JD_PDTM2_WINDOW, PDTM2),
    WINDOW(JD_PDRF_WINDOW, PDRF),
    [JD_VCOM_STG] = {"VCOM_STG_SEL", SET_STG, 0, 3, 2, &stages},
    [JD_B2W_STG] = {"B2W_STG_SEL", SET_STG, 0, 1, 0, &stages},
};

static area window_at(chip *c, size_t first)
{
    const uint8_t *bytes = c->reg[chip_field(c, first)->command];
    unsigned x_low = bytes[chip_field(c, first + WINDOW_X)->byte + 1];
    unsigned w_low = bytes[chip_field(c, first + WINDOW_W)->byte + 1];
    if ((x_low | w_low) % BYTE_BITS != 0)
        chip_report(c, RULE_INVALID_WINDOW, WARNING, "give X and W as multiples of 8",
                    "%s has an X or a W that is no multiple of 8; the chip rounds it down",
                    chip_command_text(c, c->blame->code).text);
    return uc_checked_window(uc_of(c), reg_value(c, first + WINDOW_X),
                             reg_value(c, first + WINDOW_W), reg_value(c, first + WINDOW_Y),
                             reg_value(c, first + WINDOW_L));
}

static void run_pdtm(chip *c)
{
    bool second = c->current.cause.code == PDTM2;
    uc_begin_write(uc_of(c), second, window_at(c, second ? JD_PDTM2_WINDOW : JD_PDTM1_WINDOW));
}

static void run_pdrf(chip *c)
{
    uc_request_refresh(uc_of(c), window_at(c, JD_PDRF_WINDOW), reg_flag(c, JD_DFV_EN));
}

/* Only a second window refresh can repeat one that is running. */
static bool pdrf_is_harmless(const chip *c)
{
    return uc_is_refreshing(c) && chip_exclusive_job(c)->cause.code == PDRF;
}

static uint8_t lut_groups(const uc *u, uint8_t lut)
{
    const chip *c = &u->epd.chip;
    if (reg_flag(c, UC_BWR) || (lut != LUTC && lut != LUTBW))
        return UC_GROUPS;
    return (uint8_t)reg_value(c, lut == LUTC ? JD_VCOM_STG : JD_B2W_STG);
}

/* One byte selects a vendor register for TDY_READ, and a second writes it. */
static void run_tdy(chip *c)
{
    jd *j = jd_of(c);
    uint8_t address = c->reg[TDY][0];
    uint8_t value = c->reg[TDY][1];
    if (c->current.count < 2)
        return;
    if (address == VENDOR_KEY) {
        j->unlocked = value == UC_CHECK_CODE;
        j->vendor[VENDOR_KEY] = value;
    }
    if (!j->unlocked) {
        chip_report(c, RULE_RESERVED_VALUE, j->vendor[VENDOR_KEY] == SHIPPED_KEY ? NOTE : WARNING,
                    "send F8h with 60h A5h first",
                    "TDY (F8h) writes %02Xh to vendor register %02Xh without the key, and is "
                    "ignored",
                    value, address);
        return;
    }
    j->vendor[address] = value;
    if (address != VENDOR_KEY)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "check the values against the user guide",
                    "vendor registers, such as %02Xh, are stored but have no effect here", address);
}

static void describe_tdy(const chip *c, text *out)
{
    static const struct {
        uint8_t address, value;
        const char *meaning;
    } known[] = {
        {0x60, 0xa5, "the key"},
        {0x73, 0x05, "VCOM drive strength"},
        {0x7e, 0x31, "booster at constant on-time"},
        {0x7e, 0x01, "booster in current mode"},
        {0x88, 0x06, "VCOM to ground at power-off"},
        {0x88, 0x02, "VCOM floats at power-off"},
        {0x92, 0x08, "VGL to ground at power-off"},
        {0x92, 0x00, "VGL floats at power-off"},
        {0x93, 0x18, "oscillator keeps running"},
        {0x93, 0x1a, "oscillator stops"},
        {0xa8, 0x3a, "gates outside a window all on"},
        {0xa8, 0x32, "gates outside a window off"},
        {0xb8, 0x80, "VCOM starts at its DC level"},
        {0xb8, 0xa0, "VCOM starts floating"},
    };
    const transaction *t = &c->current;
    if (t->count == 1)
        text_add(out, "select vendor register %02Xh", t->bytes[0]);
    for (size_t i = 0; t->count > 1 && i < COUNT_OF(known); i++)
        if (known[i].address == t->bytes[0] && known[i].value == t->bytes[1])
            text_add(out, "%s", known[i].meaning);
}

static void run_tdy_read(chip *c)
{
    if (!jd_of(c)->unlocked)
        chip_report(
            c, RULE_RESERVED_VALUE, WARNING, "send F8h with 60h A5h first",
            "TDY_READ (F9h) reads vendor register %02Xh without the key, and gets no answer",
            c->reg[TDY][0]);
}

static uint8_t reply_tdy(const chip *c, uint64_t index)
{
    const jd *j = jd_of_const(c);
    (void)index;
    if (!j->unlocked)
        return UNDRIVEN_BYTE;
    return c->reg[TDY][0] == VENDOR_ID ? JADARD_ID : j->vendor[c->reg[TDY][0]];
}

static void check_stages(chip *c, const uc_settings *s, uint8_t code)
{
    if (!reg_flag(c, UC_BWR) && uc_has_unplayed_groups(c, s, code))
        chip_report(c, RULE_PARAMETER_COUNT, WARNING, "raise the number of groups in SET_STG (26h)",
                    "%s has groups after its first %u, which SET_STG (26h) leaves unplayed",
                    chip_command_text(c, code).text, s->groups[code - LUTC]);
}

static bool check_refresh(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    uc_check_unplayed_groups(c, s);
    check_stages(c, s, LUTC);
    check_stages(c, s, LUTBW);
    /* 2.5.3 B */
    if (jd_is_cold_red(c) && (jd_of(c)->vendor[VENDOR_VGL_OFF] & VGL_TO_GROUND))
        chip_report(c, RULE_POWER_SEQUENCE, WARNING,
                    "below 10 C, send F8h 92h 00h and end LUTC with level 11",
                    "VGL is set to fall to ground at power-off, which the guide allows only above "
                    "10 C");
    return jd_check_refresh(u, s);
}

#define PARTIAL_PLANE(code_, title_)                                                               \
    {                                                                                              \
        code_, #code_, title_, .params = 8, .flags = CMD_PICTURE, .run = run_pdtm,                 \
                               .stream = uc_stream_ram, .close = uc_close_ram,                     \
                               .describe = uc_describe_ram                                         \
    }

static const command commands[] = {
    UC_PSR_ROW(0x8f),
    {DUMMY, "DUMMY", "Does nothing; sent first", .params = 1, .optional = 1},
    PARTIAL_PLANE(PDTM1, "Window of the old or black/white plane"),
    PARTIAL_PLANE(PDTM2, "Window of the new or red plane"),
    {PDRF, "PDRF", "Refresh a window", .params = 8, .flags = CMD_PICTURE, .run = run_pdrf,
     .harmless_if_dropped = pdrf_is_harmless, .draws = uc_would_draw_more,
     .describe = uc_describe_refresh},
    UC_LUT_ROW(LUTC, "LUT: VCOM", UC_LONG_GROUPS),
    UC_LUT_ROW(LUTBW, "LUT: black to white, or red", UC_LONG_GROUPS),
    {LUTC_OPTION, "LUTC_OPTION", "Groups with all gates on, or VCOM high", .params = 4},
    {SET_STG, "SET_STG", "Groups in LUTC and LUTR", .params = 1},
    {TDY, "TDY", "Vendor register", .params = 2, .optional = 1, .run = run_tdy,
     .describe = describe_tdy},
    {TDY_READ, "TDY_READ", "Read the selected vendor register", .replies = 1, .run = run_tdy_read,
     .reply = reply_tdy},
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &jd_commands};

static const uc_traits traits = {JD_TRAITS, .groups = lut_groups, .check_refresh = check_refresh};

const chip_class jd79686a_class = {
    .name = "JD79686A", .commands = &command_table, .traits = &traits, JD_CLASS};
