/* The rules that the command table alone can decide, judged once a command's bytes are all in. */
#include <inttypes.h>
#include <string.h>

#include "controllers/dispatch.h"

/* More surplus bytes than this are not a sibling chip's longer register, but misdirected data. */
#define BULK_BYTES 8
/* And so many are a picture. The second figure leaves room for the longest LUT of any sibling. */
#define PICTURE_BYTES 64
#define PICTURE_OR_LUT_BYTES 256

static phrase subject(const chip *c)
{
    return chip_command_text(c, c->current.cause.code);
}

static const command *entry(const chip *c)
{
    return c->by_code[c->current.cause.code];
}

static bool has_flag(const chip *c, unsigned flag)
{
    return entry(c) != NULL && (entry(c)->flags & flag) != 0;
}

static bool would_draw(const chip *c)
{
    return has_flag(c, CMD_PICTURE) && (entry(c)->draws == NULL || entry(c)->draws(c));
}

static void report_unlisted(chip *c, const field *f, uint32_t code)
{
    bool works = field_is_known_to_work(f, code);
    chip_report(
        c, RULE_RESERVED_VALUE, works ? NOTE : WARNING, "use a value from the datasheet's table",
        "%s sets %s to %02" PRIX32 "h, which the datasheet does not list%s", subject(c).text,
        f->name, code, works ? ", though vendors' code has such values" : "");
}

static void judge_fields(chip *c)
{
    const transaction *t = &c->current;
    size_t count = (size_t)MIN(t->count, entry(c)->params);
    uint8_t used[REGISTER_BYTES] = {0};
    size_t id = 0;
    bool has_fields = false;
    for (const field *f; (f = command_set_next_field(c->cls->commands, t->cause.code, &id));) {
        has_fields = true;
        field_store(f, used, UINT32_MAX);
        if (field_extent(f) <= count && !field_is_listed(f, field_code(f, t->bytes)))
            report_unlisted(c, f, field_code(f, t->bytes));
    }
    for (size_t i = 0; has_fields && i < count && !has_flag(c, CMD_TABLE); i++)
        if ((t->bytes[i] & ~used[i]) != 0)
            chip_report(c, RULE_RESERVED_VALUE, NOTE, "send 0 in unused bits",
                        "%s has %02Xh in byte %zu, where bits %02Xh belong to no field",
                        subject(c).text, t->bytes[i], i + 1, t->bytes[i] & ~used[i] & UINT8_MAX);
}

static bool tail_is_zero(const chip *c)
{
    for (uint64_t i = c->current.count; i < entry(c)->params; i++)
        if (c->reg[entry(c)->code][i] != 0)
            return false;
    return true;
}

static void judge_too_few(chip *c)
{
    const command *cmd = entry(c);
    uint64_t count = c->current.count;
    bool harmless = count + cmd->optional >= cmd->params;
    if (has_flag(c, CMD_TABLE))
        harmless &= tail_is_zero(c);
    const char *effect = "the rest of the register keeps its old value";
    severity level = harmless ? NOTE : WARNING;
    if (cmd->run != NULL && count + cmd->optional < cmd->params &&
        cmd->harmless_if_dropped != command_always_harmless) {
        effect = "it does not act";
        level = has_flag(c, CMD_PICTURE) ? ERROR : level;
    }
    chip_report(c, RULE_PARAMETER_COUNT, level, "send all the bytes, in this chip's layout",
                "%s got %" PRIu64 " of its %s; %s", subject(c).text, count,
                count_text(cmd->params, "byte").text, effect);
}

static void judge_too_many(chip *c)
{
    const command *cmd = entry(c);
    uint64_t extra = c->current.count - cmd->params;
    if (extra >= (has_flag(c, CMD_TABLE) ? PICTURE_OR_LUT_BYTES : PICTURE_BYTES))
        chip_report(c, RULE_PARAMETER_COUNT, ERROR,
                    "send the command that writes RAM straight before the picture",
                    "%s takes %s but got %" PRIu64
                    ": a picture has gone into this register, and will not reach the glass",
                    subject(c).text, count_text(cmd->params, "byte").text, c->current.count);
    else
        chip_report(c, RULE_PARAMETER_COUNT, extra > BULK_BYTES ? WARNING : NOTE,
                    "check for a missing command byte, or a sibling chip's layout",
                    "%s takes %s but got %" PRIu64 "; the extra ones are discarded",
                    subject(c).text, count_text(cmd->params, "byte").text, c->current.count);
}

/* Of data that went nowhere. */
static severity discard_severity(const chip *c)
{
    return c->current.count >= PICTURE_OR_LUT_BYTES ? ERROR : WARNING;
}

static void judge_taken(chip *c)
{
    const command *cmd = entry(c);
    uint64_t count = c->current.count;
    if (cmd->reply != NULL) {
        if (count > cmd->replies && !has_flag(c, CMD_ENDLESS))
            chip_report(c, RULE_PARAMETER_COUNT, NOTE, "read no more than the command gives",
                        "%s gives %s but was read for %" PRIu64 "; the rest is undefined",
                        subject(c).text, count_text(cmd->replies, "byte").text, count);
        return;
    }
    judge_fields(c);
    c->got_too_few[cmd->code] = count + cmd->optional < cmd->params;
    if (count < cmd->params && !c->board->cut_short)
        judge_too_few(c);
    else if (count > cmd->params && cmd->stream == NULL)
        judge_too_many(c);
}

static void judge_no_command(chip *c)
{
    if (c->current.count > 0)
        chip_report(c, RULE_PARAMETER_COUNT, discard_severity(c),
                    "send a command first, with D/C low",
                    "%s of data came with no command before them, and are discarded",
                    count_text(c->current.count, "byte").text);
}

static void judge_unknown(chip *c)
{
    uint8_t code = c->current.cause.code;
    bool is_known = code != 0 && memchr(c->cls->ignored, code, sizeof c->cls->ignored) != NULL;
    severity level = discard_severity(c);
    chip_report(c, RULE_UNKNOWN_COMMAND, is_known && level == WARNING ? NOTE : level,
                "check that the driver is for this controller",
                "the %s has no command %02Xh; it is ignored with its %s of data", c->cls->name,
                code, count_text(c->current.count, "byte").text);
}

const char *chip_busy_fix(const chip *c)
{
    return c->cls->busy_level ? "wait for BUSY to go low before sending it"
                              : "wait for BUSY to go high before sending it";
}

/* A lost setting is not an error yet: it becomes one if a refresh runs without it. */
static void judge_busy(chip *c)
{
    const transaction *t = &c->current;
    const command *cmd = entry(c);
    const char *doing = c->cls->tasks[t->busy_task].doing;
    if (t->harmless || cmd == NULL) {
        chip_report_busy(c, &t->busy_origin, NOTE,
                         "%s was dropped because the chip is %s; it would have changed nothing",
                         subject(c).text, doing);
        return;
    }
    bool spoils = would_draw(c);
    chip_report_busy(c, &t->busy_origin, spoils ? ERROR : WARNING,
                     "%s was dropped because the chip is %s, so %s", subject(c).text, doing,
                     spoils ? "the glass will not show this picture" : "it never takes effect");
    if (!has_flag(c, CMD_PICTURE | CMD_SHUTDOWN) && cmd->reply == NULL) {
        c->too_late[cmd->code] =
            (!c->lost[cmd->code] || c->too_late[cmd->code]) && chip_has_waiting_refresh(c);
        c->lost[cmd->code] = true;
        c->lost_busy_origin = t->busy_origin;
        c->lost_byte[cmd->code] = t->bytes[0];
    }
}

/* A refresh is not blamed for what came after it. That is held against the next one. */
void chip_judge_losses(chip *c)
{
    for (size_t code = 0; code < COMMAND_CODES; code++) {
        if (c->lost[code] && !c->too_late[code])
            chip_report_busy(
                c, &c->lost_busy_origin, ERROR,
                "this refresh runs without %s, which the chip dropped while it was busy",
                chip_command_text(c, (uint8_t)code).text);
        c->lost[code] &= c->too_late[code];
        c->too_late[code] = false;
    }
}

/* Lost settings would have been reset anyway before the chip could run again. */
static severity loss_severity(const chip *c)
{
    if (would_draw(c))
        return ERROR;
    return has_flag(c, CMD_SHUTDOWN | CMD_PICTURE) ? NOTE : WARNING;
}

static const char *loss_effect(const chip *c)
{
    return would_draw(c) ? ", so the glass will not show this picture" : "";
}

static void judge_asleep(chip *c)
{
    c->lost_byte[c->current.cause.code] = c->current.bytes[0];
    chip_report(c, RULE_COMMAND_WHILE_ASLEEP, loss_severity(c),
                "pulse reset to wake the chip, then initialise it again",
                "%s was ignored because the chip is in deep sleep%s", subject(c).text,
                loss_effect(c));
}

static void judge_in_reset(chip *c)
{
    chip_report(c, RULE_POWER_SEQUENCE, loss_severity(c), "raise the reset pin first",
                "%s was ignored because the chip is held in reset%s", subject(c).text,
                loss_effect(c));
}

static void judge_unstarted(chip *c)
{
    chip_report(c, RULE_POWER_SEQUENCE, loss_severity(c), "pulse reset after every power-up",
                "%s was ignored because the chip has had no reset since power-up%s",
                subject(c).text, loss_effect(c));
}

static void judge_unpowered(chip *c)
{
    chip_report(c, RULE_POWER_SEQUENCE, loss_severity(c), "switch the supply on first",
                "%s was ignored because the chip has no supply%s", subject(c).text, loss_effect(c));
}

void chip_judge_command(chip *c)
{
    static void (*const judges[])(chip *) = {
        [STATUS_NO_COMMAND] = judge_no_command, [STATUS_TAKEN] = judge_taken,
        [STATUS_UNKNOWN] = judge_unknown,       [STATUS_BUSY] = judge_busy,
        [STATUS_ASLEEP] = judge_asleep,         [STATUS_IN_RESET] = judge_in_reset,
        [STATUS_UNSTARTED] = judge_unstarted,   [STATUS_UNPOWERED] = judge_unpowered,
    };
    if (c->cls->judge == NULL || !c->cls->judge(c))
        judges[c->current.status](c);
}
