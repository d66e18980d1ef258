/* The commands and fields of the standard, on which the whole family agrees. */
#include <string.h>

#include "controllers/dcs/dcs.h"

const scale dcs_lines = {"lines", .ranges = {{0, UINT16_MAX, 0, 1}}};

static const field fields[] = {
    [F_GC] = {"GC", GAMSET, 0, 7, 0,
              NAMES([1] = "curve 1", "curve 2", [4] = "curve 3", [8] = "curve 4")},
    [F_XS] = {"XS", CASET, 0, 15, 0, .address = ADDRESS_POSITION},
    [F_XE] = {"XE", CASET, 2, 15, 0, .address = ADDRESS_BOUND},
    [F_YS] = {"YS", RASET, 0, 15, 0, .address = ADDRESS_POSITION},
    [F_YE] = {"YE", RASET, 2, 15, 0, .address = ADDRESS_BOUND},
    [F_PSL] = {"PSL", PTLAR, 0, 15, 0},
    [F_PEL] = {"PEL", PTLAR, 2, 15, 0},
    [F_TFA] = {"TFA", VSCRDEF, 0, 15, 0, &dcs_lines},
    [F_VSA] = {"VSA", VSCRDEF, 2, 15, 0, &dcs_lines},
    [F_BFA] = {"BFA", VSCRDEF, 4, 15, 0, &dcs_lines},
    [F_TEM] = {"TEM", TEON, 0, 0, 0, NAMES("each frame", "each line too")},
    [F_MY] = {"MY", MADCTL, 0, 7, 7},
    [F_MX] = {"MX", MADCTL, 0, 6, 6},
    [F_MV] = {"MV", MADCTL, 0, 5, 5},
    [F_ML] = {"ML", MADCTL, 0, 4, 4},
    [F_BGR] = {"BGR", MADCTL, 0, 3, 3},
    [F_MH] = {"MH", MADCTL, 0, 2, 2},
    [F_VSP] = {"VSP", VSCSAD, 0, 15, 0},
    [F_DPI] = {"DPI", COLMOD, 0, 6, 4},
    [F_DBI] = {"DBI", COLMOD, 0, 2, 0,
               NAMES([FORMAT_12] = "12 bits", [FORMAT_16] = "16 bits", "18 bits")},
    [F_STS] = {"STS", STE, 0, 15, 0},
    [F_GTS] = {"GTS", GSCAN, 0, 9, 0},
    [F_DBV] = {"DBV", WRDISBV, 0, 7, 0},
    [F_BCTRL] = {"BCTRL", WRCTRLD, 0, 5, 5},
    [F_DD] = {"DD", WRCTRLD, 0, 3, 3},
    [F_BL] = {"BL", WRCTRLD, 0, 2, 2},
    [F_CABC] = {"C", WRCABC, 0, 1, 0,
                NAMES("off", "user interface", "still picture", "moving picture")},
    [F_CMB] = {"CMB", WRCABCMB, 0, 7, 0},
};

void dcs_close_left_out(chip *c)
{
    const command *cmd = c->by_code[c->current.cause.code];
    if (!c->current.reading &&
        memcmp(c->reg[cmd->code], cmd->reset, MIN(cmd->params, sizeof cmd->reset)) != 0)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "check this setting on a real module",
                    "%s is stored, but has no effect here: %s",
                    chip_command_text(c, cmd->code).text, cmd->title);
}

/* The order of the scan waits for a frame. That of the colours changes at once (i127). */
static void run_madctl(chip *c)
{
    dcs_run_mode(c);
    if (dcs_swaps_colours(c) != dcs_of(c)->swaps)
        dcs_replan(c);
}

static void run_inversion(chip *c)
{
    dcs_of(c)->inverted = c->current.cause.code == INVON;
    dcs_replan(c);
}

static void run_te(chip *c)
{
    dcs_of(c)->te_on = c->current.cause.code != TEOFF;
    if (c->current.cause.code == STE) /* i139 */
        reg_store(c, F_TEM, 0);
}

#define MODE .run = dcs_run_mode
#define STATUS(code_, title_)                                                                      \
    {                                                                                              \
        code_, #code_, title_, .replies = 1, .reply = dcs_reply_mode                               \
    }
#define RAM_WRITE                                                                                  \
    .flags = CMD_PICTURE, .run = dcs_run_write, .stream = dcs_discard, .close = dcs_close_write,   \
    .describe = dcs_describe_write
#define RAM_READ                                                                                   \
    .flags = CMD_ENDLESS, .run = dcs_run_read, .reply = dcs_reply_ram, .close = dcs_close_read

/* Windows and areas reset to the whole of RAM, whose size is the chip's own. */
static const command commands[] = {
    ROW(NOP, "No operation", .flags = CMD_SHUTDOWN),
    ROW(SWRESET, "Software reset", .flags = CMD_SETS_UP, .run = dcs_run_swreset),
    ROW(RDDID, "Read the three IDs", .replies = 3, .reply = dcs_reply_id),
    ROW(RDDST, "Read status", .replies = 4, .reply = dcs_reply_status),
    STATUS(RDDPM, "Read the power mode"),
    STATUS(RDDMADCTL, "Read MADCTL"),
    STATUS(RDDCOLMOD, "Read the pixel format"),
    STATUS(RDDIM, "Read the image mode"),
    STATUS(RDDSM, "Read the signal mode"),
    STATUS(RDDSDR, "Read the self-test"),
    ROW(SLPIN, "Sleep", .flags = CMD_SHUTDOWN, .run = dcs_run_sleep),
    ROW(SLPOUT, "Wake", .flags = CMD_SETS_UP, .run = dcs_run_sleep),
    ROW(PTLON, "Partial mode", MODE),
    ROW(NORON, "Normal mode", MODE),
    ROW(INVOFF, "Inversion off", .run = run_inversion),
    ROW(INVON, "Inversion on", .run = run_inversion),
    ROW(GAMSET, "Preset gamma curve", .params = 1, .reset = {0x01}, LEFT_OUT),
    ROW(DISPOFF, "Display off", .flags = CMD_SHUTDOWN, MODE),
    ROW(DISPON, "Display on", MODE),
    ROW(CASET, "Window: first and last column", .params = 4, .optional = 2),
    ROW(RASET, "Window: first and last row", .params = 4, .optional = 2),
    ROW(RAMWR, "Write pixels", RAM_WRITE),
    ROW(RAMRD, "Read pixels", RAM_READ),
    ROW(PTLAR, "Partial area", BYTES(4), MODE),
    ROW(VSCRDEF, "Scroll areas", BYTES(6), MODE),
    ROW(TEOFF, "TE off", .run = run_te),
    ROW(TEON, "TE on", .params = 1, .optional = 1, .run = run_te),
    ROW(MADCTL, "Order of addresses, scan and colours", .params = 1, .run = run_madctl),
    ROW(VSCSAD, "Scroll start", BYTES(2), MODE),
    ROW(IDMOFF, "Idle mode off", MODE),
    ROW(IDMON, "Idle mode: eight colours", MODE),
    ROW(COLMOD, "Pixel format", .params = 1, .reset = {0x66}),
    ROW(RDID1, "Read ID1", .replies = 1, .reply = dcs_reply_id),
    ROW(RDID2, "Read ID2", .replies = 1, .reply = dcs_reply_id),
    ROW(RDID3, "Read ID3", .replies = 1, .reply = dcs_reply_id),
};

const command_set dcs_commands = {commands, COUNT_OF(commands), fields, COUNT_OF(fields), NULL};

static const command later_commands[] = {
    ROW(RAMWRC, "Write pixels, from the counter", RAM_WRITE),
    ROW(RAMRDC, "Read pixels, from the counter", RAM_READ),
    ROW(STE, "TE on, at a line", BYTES(2), .run = run_te),
    ROW(GSCAN, "Read the scan's line", .replies = 2, .reply = dcs_reply_scan_line),
    ROW(WRDISBV, "Backlight: brightness", .params = 1, LEFT_OUT),
    ROW(RDDISBV, "Read WRDISBV", .replies = 1, .reply = dcs_reply_written),
    ROW(WRCTRLD, "Backlight: control", .params = 1, LEFT_OUT),
    ROW(RDCTRLD, "Read WRCTRLD", .replies = 1, .reply = dcs_reply_written),
    ROW(WRCABC, "Backlight: CABC mode", .params = 1, LEFT_OUT),
    ROW(RDCABC, "Read WRCABC", .replies = 1, .reply = dcs_reply_written),
    ROW(WRCABCMB, "Backlight: least brightness under CABC", .params = 1, LEFT_OUT),
    ROW(RDCABCMB, "Read WRCABCMB", .replies = 1, .reply = dcs_reply_written),
};

const command_set dcs_later_commands = {later_commands, COUNT_OF(later_commands), NULL, 0,
                                        &dcs_commands};
