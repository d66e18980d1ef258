/* What came before the capture began. The firmware is not to be blamed for any of it. */
#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/read/capture/capture.h"

#define SEARCHED_WORDS 2000

/* These rest on settings that a capture in mid-life has missed. */
#define UNPROVABLE_RULES                                                                           \
    (RULE_BIT(RULE_REFRESH_WITHOUT_POWER) | RULE_BIT(RULE_UNINITIALISED_LUT) |                     \
     RULE_BIT(RULE_NO_WAVEFORM) | RULE_BIT(RULE_RAM_OVERRUN) | RULE_BIT(RULE_RAM_UNDERRUN) |       \
     RULE_BIT(RULE_ADDRESS_OUTSIDE_WINDOW) | RULE_BIT(RULE_INVALID_WINDOW) |                       \
     RULE_BIT(RULE_RESOLUTION_MISMATCH) | RULE_BIT(RULE_POWER_SEQUENCE) |                          \
     RULE_BIT(RULE_DC_IMBALANCE) | RULE_BIT(RULE_TEMPERATURE_RANGE) |                              \
     RULE_BIT(RULE_RESERVED_VALUE) | RULE_BIT(RULE_LEFT_POWERED) | RULE_BIT(RULE_STALE_RAM))

typedef struct {
    word_decoder decoder;
    const chip *chip;
    bool sets_up;
    bool has_code;
    uint8_t code;
} search;

/* Does a reset or a command of the set-up come before the first picture? */
static void hear_word(void *context, const vp_word *word)
{
    search *s = context;
    const command *cmd = s->has_code ? s->chip->by_code[s->code] : NULL;
    bool is_index =
        s->chip->cls->host->value_bytes > 1; /* of which only the last transfer counts */
    if (word->kind == VP_WORD_COMMAND) {
        s->has_code = true;
        s->code = (uint8_t)(word->value >> (is_index && word->bits % BYTE_BITS != 0));
        cmd = is_index ? NULL : s->chip->by_code[s->code];
    }
    s->sets_up = s->decoder.was_reset || (cmd != NULL && (cmd->flags & CMD_SETS_UP));
    s->decoder.stopped = s->sets_up || s->decoder.words > SEARCHED_WORDS ||
                         (cmd != NULL && (cmd->flags & CMD_PICTURE));
}

/* A simulation starts at power-up. Before a real panel has power, its reset and its select both
 * read low. */
static bool starts_unpowered(const capture *c, uint64_t levels)
{
    uint64_t both = WIRE(ROLE_RST) | WIRE(ROLE_CS);
    if (level_of(c->wiring.used, ROLE_POR))
        return level_of(levels, ROLE_POR);
    return c->source->exact || !level_of(levels, ROLE_VDD) ||
           ((c->wiring.used & both) == both && (levels & both) == 0);
}

static bool find_history(capture *c, history *found, vp_error *error)
{
    *found = FROM_POWER_UP;
    if (!source_rewind(c->source, &c->wiring, error) || !source_read(c->source, error))
        return false;
    if (c->source->count == 0 || starts_unpowered(c, c->source->batch[0].levels))
        return true;
    search *s = calloc(1, sizeof *s);
    if (s == NULL)
        return fail(error, OUT_OF_MEMORY);
    s->chip = c->machine->chips[0];
    s->decoder.listener = hear_word;
    s->decoder.context = s;
    bool good = feed_decode_words(&s->decoder, c->source, &c->wiring, c->bus, error);
    /* E-paper drivers start with a reset, and repeat some of their set-up later on. */
    bool lacks_reset = c->machine->panel.has_busy && level_of(c->wiring.used, ROLE_RST);
    *found = s->decoder.was_reset || (s->sets_up && !lacks_reset) ? FROM_SET_UP : FROM_MID_LIFE;
    free(s);
    return good;
}

bool capture_assume_history(capture *c, vp_error *error)
{
    vp_machine *m = c->machine;
    history found = FROM_POWER_UP;
    if (m->board.now_ns > 0) /* a saved state has the real one */
        return true;
    if (!find_history(c, &found, error))
        return false;
    for (size_t i = 0; found != FROM_POWER_UP && i < m->module.chips; i++) {
        machine_notify(m, (notice){ON_ASSUME, (uint32_t)i, found == FROM_MID_LIFE});
        chip_assume_past(m->chips[i], found == FROM_MID_LIFE);
    }
    if (found == FROM_MID_LIFE) {
        m->board.log.demoted = UNPROVABLE_RULES;
        capture_remark(c,
                       "the capture begins after the set-up, so the module's usual settings and "
                       "a white picture are assumed; until a reset, faults that rest on them are "
                       "only notes");
    } else if (found == FROM_SET_UP) {
        capture_remark(
            c, "the capture begins after power-up, so RAM and the glass are assumed to be white");
    }
    return true;
}
