/*
 * The JD79686B and BB, as far as the GDEM1085T51 needs them. No datasheet for them is public: all
 * of this is inferred from drivers, and whatever they do not show is assumed to be as on the A.
 */
#include "controllers/ultrachip/jd79686/jd.h"
#include "controllers/ultrachip/jd79686/jd79686.h"

enum { PSR_SECOND_BYTE = JD_FIELD_COUNT, BTST_FOURTH_BYTE, BTST_LAST_BYTES };

static const field fields[] = {
    UC_WINDOW_FIELDS(9),
    [PSR_SECOND_BYTE] = {"", PSR, 1, 7, 0},
    [BTST_FOURTH_BYTE] = {"", BTST, 3, 7, 0},
    [BTST_LAST_BYTES] = {"", BTST, 4, 15, 0},
};

static bool check_refresh(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    if (!reg_flag(c, UC_REG_EN))
        return jd_check_refresh(u, s);
    chip_report(c, RULE_NOT_MODELLED, WARNING, "clear REG_EN in PSR (00h) to use OTP",
                "the JD79686B's register LUTs are unpublished, so this refresh is not played and "
                "the picture is not the real one");
    return false;
}

/* The optional bytes are those that the A does not have. */
static void close_longer_register(chip *c)
{
    const command *cmd = c->by_code[c->current.cause.code];
    size_t known = (size_t)cmd->params - cmd->optional;
    if (c->current.count > known)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "nothing, unless the picture depends on it",
                    "%s is unpublished after byte %zu, so the rest has no effect here",
                    chip_command_text(c, cmd->code).text, known);
}

#define VENDOR(code_, name_)                                                                       \
    {                                                                                              \
        code_, name_, "Vendor set-up, of unknown meaning", .params = 1,                            \
                                                           .close = jd_note_unpublished            \
    }

static const command commands[] = {
    {PSR, "PSR", "Panel setting", .params = 2, .optional = 1, .reset = {0x8f, 0x0d},
     .flags = CMD_SETS_UP, .run = uc_run_psr, .close = close_longer_register,
     .harmless_if_dropped = command_always_harmless},
    {BTST, "BTST", "Booster soft start", .params = 6, .optional = 3, .reset = {0x17, 0x17, 0x17},
     .close = close_longer_register},
    JD_UNPUBLISHED(LUTC, "LUTC"),
    JD_UNPUBLISHED(LUTWW, "LUTWW"),
    JD_UNPUBLISHED(LUTBW, "LUTBW"),
    JD_UNPUBLISHED(LUTWB, "LUTWB"),
    JD_UNPUBLISHED(LUTBB, "LUTBB"),
    JD_UNPUBLISHED(0x2a, "R2AH"),
    JD_UNPUBLISHED(0x31, "R31H"),
    JD_UNPUBLISHED(0x32, "R32H"),
    VENDOR(0x4d, "R4DH"),
    {PTL, "PTL", "Partial window", .params = 9, .optional = 1,
     .reset = {0, 0, 0, 0x07, 0, 0, 0, 0, 1}},
    UC_PARTIAL_MODE_ROWS,
    VENDOR(0xa6, "RA6H"),
    VENDOR(0xae, "RAEH"),
    VENDOR(0xb4, "RB4H"),
    VENDOR(0xb6, "RB6H"),
    VENDOR(0xb7, "RB7H"),
    VENDOR(0xf7, "RF7H"),
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &jd_commands};

static const uc_traits traits = {JD_TRAITS, .check_refresh = check_refresh};

const chip_class jd79686b_class = {
    .name = "JD79686B", .commands = &command_table, .traits = &traits, JD_CLASS};
