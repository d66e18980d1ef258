/* The register table, and what becomes of a word that is written to a register or read from one. */
#include <inttypes.h>
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

#define CHIP_ID 0x5408
#define BULK_WORDS 32 /* in a row are no setting, but pixels */

/* A register whose lost bits would move the picture. */
static void close_address(chip *c)
{
    const transaction *t = &c->current;
    size_t id = 0;
    const field *f = command_set_next_field(&spfd_registers, t->cause.code, &id);
    uint32_t sent = (uint32_t)t->bytes[0] << BYTE_BITS | t->bytes[1];
    if (!t->reading && field_code(f, t->bytes) != sent)
        chip_report(c, RULE_RESERVED_VALUE, WARNING,
                    "keep horizontal addresses from 0 to 239, and vertical ones from 0 to 319",
                    "%s got %04" PRIX32 "h, which does not fit %s; the chip takes it as %" PRIu32,
                    chip_command_text(c, t->cause.code).text, sent, f->name,
                    field_code(f, t->bytes));
}

/* 6.2.24 has the UID written to NVM, and gives no sequence for it. Assumed: bits are only set. */
static void run_uid(chip *c)
{
    spfd_of(c)->burnt_uid |= (uint8_t)reg_code(c, F_UID);
    chip_report(
        c, RULE_NOT_MODELLED, NOTE, "check on a real module that it outlasts a reset",
        "how NVM is programmed is unpublished, so NVM1 (28h) keeps its UID at once, with no "
        "voltage on VPP2");
}

static void close_gram(chip *c)
{
    if (!tft_of(c)->burst.by_video)
        tft_end_burst(tft_of(c));
}

#define REGISTER(code, title, ...)                                                                 \
    {                                                                                              \
        code, #code, title, SPFD_REGISTER_BYTES, __VA_ARGS__                                       \
    }
#define ON_GLASS .flags = CMD_IF_CHANGED, .run = spfd_replan
#define SUPPLY .flags = CMD_IF_CHANGED, .run = spfd_run_power, .describe = spfd_describe_supplies
#define WINDOW .run = spfd_run_walk, .close = close_address
#define GAMMA(n)                                                                                   \
    {                                                                                              \
        GAMMA1 + (n)-1, "GAMMA" #n, "Gamma trims", SPFD_REGISTER_BYTES, ON_GLASS                   \
    }

static const command registers[] = {
    REGISTER(DEVICE_ID, "Device code", .reset = {0x54, 0x08}),
    REGISTER(SOURCE_OUTPUT, "Source direction and gate order", ON_GLASS),
    REGISTER(WAVEFORM, "Frame or line inversion", .reset = {0x04, 0x00}, ON_GLASS),
    REGISTER(ENTRY_MODE, "Pixel format and address stepping", .reset = {0x00, 0x30},
             .run = spfd_run_walk),
    REGISTER(SCALING, "Scaling", .run = spfd_run_walk),
    REGISTER(DISPLAY, "Display on, and which images", .flags = CMD_IF_CHANGED,
             .run = spfd_run_power),
    REGISTER(PORCHES, "Front and back porch", .reset = {0x08, 0x08}, ON_GLASS,
             .describe = spfd_describe_frame),
    REGISTER(NON_LIT, "Drive of the non-lit area", ON_GLASS),
    REGISTER(FMARK_CONTROL, "FMARK output and interval", .run = NULL),
    REGISTER(INTERFACE, "RGB and VSYNC modes", .flags = CMD_IF_CHANGED, .run = spfd_run_interface),
    REGISTER(FMARK_LINE, "FMARK position", .run = NULL),
    REGISTER(RGB_POLARITY, "Polarities of the RGB interface", .flags = CMD_IF_CHANGED,
             .run = spfd_run_interface),
    REGISTER(POWER1, "Supplies, step-up factors, sleep", SUPPLY),
    REGISTER(POWER2, "Step-up clocks and VCI1", SUPPLY),
    REGISTER(POWER3, "VREG1OUT", SUPPLY),
    REGISTER(POWER4, "VCOM amplitude", SUPPLY),
    REGISTER(ADDRESS_H, "Horizontal address", .run = spfd_run_address, .close = close_address),
    REGISTER(ADDRESS_V, "Vertical address", .run = spfd_run_address, .close = close_address),
    {GRAM, "GRAM", "Write or read pixels", .flags = CMD_PICTURE, .close = close_gram,
     .describe = tft_describe_gram},
    REGISTER(NVM1, "User ID", .flags = CMD_IF_CHANGED, .run = run_uid),
    REGISTER(NVM2, "VCOMH, first setting", SUPPLY),
    REGISTER(NVM3, "VCOMH, second setting", SUPPLY),
    GAMMA(1),
    GAMMA(2),
    GAMMA(3),
    GAMMA(4),
    GAMMA(5),
    GAMMA(6),
    GAMMA(7),
    GAMMA(8),
    GAMMA(9),
    GAMMA(10),
    GAMMA(11),
    GAMMA(12),
    GAMMA(13),
    GAMMA(14),
    GAMMA(15),
    GAMMA(16),
    REGISTER(WINDOW_HSA, "Window: first column", WINDOW),
    REGISTER(WINDOW_HEA, "Window: last column", .reset = {0x00, 0xef}, WINDOW),
    REGISTER(WINDOW_VSA, "Window: first line", WINDOW),
    REGISTER(WINDOW_VEA, "Window: last line", .reset = {0x01, 0x3f}, WINDOW),
    REGISTER(GATE_SCAN, "Gate direction, count and start", .flags = CMD_IF_CHANGED | CMD_SETS_UP,
             .run = spfd_replan, .describe = spfd_describe_frame),
    REGISTER(BASE_IMAGE, "Non-lit level, scrolling, reversal", ON_GLASS),
    REGISTER(SCROLL, "Scroll amount", ON_GLASS),
    REGISTER(PARTIAL1_AT, "Partial image 1: position", ON_GLASS, .close = close_address),
    REGISTER(PARTIAL1_FROM, "Partial image 1: first line", ON_GLASS, .close = close_address),
    REGISTER(PARTIAL1_TO, "Partial image 1: last line", ON_GLASS, .close = close_address),
    REGISTER(PARTIAL2_AT, "Partial image 2: position", ON_GLASS, .close = close_address),
    REGISTER(PARTIAL2_FROM, "Partial image 2: first line", ON_GLASS, .close = close_address),
    REGISTER(PARTIAL2_TO, "Partial image 2: last line", ON_GLASS, .close = close_address),
    REGISTER(PANEL1, "Clocks in a line", .reset = {0x00, 0x10}, ON_GLASS,
             .describe = spfd_describe_frame),
    REGISTER(PANEL2, "Gate non-overlap", .run = NULL),
    REGISTER(PANEL3, "Source output position", .run = NULL),
    REGISTER(PANEL4, "Clocks in a line, RGB interface", .reset = {0x00, 0x3e}),
    REGISTER(PANEL5, "Gate non-overlap, RGB interface", .run = NULL),
    REGISTER(PANEL6, "Source output position, RGB interface", .run = NULL),
    REGISTER(CALIBRATION, "Enable reads of NVM", .run = NULL),
};

const command_set spfd_registers = {registers, COUNT_OF(registers), spfd_fields, F_COUNT};

/* 6.2.14 */
static command_status admit(const spfd *s, uint8_t code)
{
    const chip *c = &s->tft.chip;
    if (c->mode != CHIP_AWAKE)
        return chip_mode_status(c);
    if (s->tft.asleep && (code < POWER1 || code > (reg_flag(c, F_DSTB) ? POWER1 : POWER4)))
        return STATUS_ASLEEP;
    return c->by_code[code] != NULL ? STATUS_TAKEN : STATUS_UNKNOWN;
}

void spfd_open(spfd *s, bool reading)
{
    chip *c = &s->tft.chip;
    if (c->current.status != STATUS_NO_COMMAND && c->current.reading == reading)
        return;
    chip_close_command(c);
    c->current.cause = s->front.index;
    if (s->front.index.time_ns == 0) /* no index was sent, so the data is the only place to name */
        c->current.cause = (cause){*board_origin(c->board), c->board->now_ns, s->front.index.code};
    c->current.status = (uint8_t)admit(s, s->front.index.code);
    c->current.reading = reading;
    if (c->current.status == STATUS_TAKEN && s->front.index.code == GRAM && !reading &&
        !reg_flag(c, F_RM))
        tft_begin_burst(&s->tft, &c->current.cause, false);
}

static void store(spfd *s, const command *entry, const uint8_t *bytes)
{
    chip *c = &s->tft.chip;
    uint8_t *held = c->reg[entry->code];
    bool same = memcmp(held, bytes, SPFD_REGISTER_BYTES) == 0;
    spfd_judge_wake(s);
    if (!same)
        spfd_judge_change(c, bytes);
    if (s->tft.asleep && entry->code == POWER3) /* 6.2.14: only VRH is taken in sleep */
        reg_store(c, F_VRH, field_code(chip_field(c, F_VRH), bytes));
    else if (entry->code != DEVICE_ID)
        memcpy(held, bytes, SPFD_REGISTER_BYTES);
    c->loaded[entry->code] = true;
    s->written_at[entry->code] = c->current.cause.origin;
    if (entry->run != NULL && !(same && (entry->flags & CMD_IF_CHANGED)))
        entry->run(c);
}

static void check_index(spfd *s)
{
    chip *c = &s->tft.chip;
    bus_front *f = &s->front;
    f->words = (uint8_t)MIN(f->words + 1, UINT8_MAX);
    if (f->words == 1 && f->index_high != 0)
        chip_report(c, RULE_UNKNOWN_COMMAND, WARNING,
                    "send the high byte first, and check that the driver is for this controller",
                    "the index %02X%02Xh has more than 8 bits, so the chip takes it as R%02Xh",
                    f->index_high, f->index.code, f->index.code);
    if (f->words == BULK_WORDS && f->index.code != SCROLL) /* which may be animated so */
        chip_report(c, RULE_PARAMETER_COUNT, ERROR, "set the index to 22h before sending pixels",
                    "%s got %d words or more in a row: a picture has gone into this register, and "
                    "will not reach the glass",
                    chip_command_text(c, f->index.code).text, BULK_WORDS);
}

/* The index stays, so a further word writes the same register again. */
void spfd_write_register(spfd *s, uint16_t value)
{
    chip *c = &s->tft.chip;
    const uint8_t bytes[] = {word_byte(value, 0), word_byte(value, 1)};
    spfd_open(s, false);
    chip_record(c, bytes, sizeof bytes);
    check_index(s);
    if (c->current.status == STATUS_TAKEN)
        store(s, c->by_code[c->current.cause.code], bytes);
    chip_close_command(c);
}

/* The register's fields, without the bits that belong to none. */
static uint32_t held_fields(const chip *c, uint8_t code)
{
    uint32_t word = 0;
    size_t id = 0;
    for (const field *f; (f = command_set_next_field(&spfd_registers, code, &id));)
        word |= field_code(f, c->reg[code]) << f->lsb;
    return word;
}

/* Seen on hardware: ordinary registers do not read back. */
uint32_t spfd_read_register(const spfd *s, uint8_t code)
{
    const chip *c = &s->tft.chip;
    bool is_nvm = code >= NVM1 && code <= NVM3 && reg_flag(c, F_CALB);
    if (admit(s, code) != STATUS_TAKEN)
        return UINT32_MAX;
    if (code == GRAM && !reg_flag(c, F_RM))
        return tft_pixel_at_counter(&s->tft);
    if (code == DEVICE_ID)
        return CHIP_ID;
    return is_nvm ? held_fields(c, code) : UINT32_MAX;
}
