/* Which modules a capture fits: its words are tried on each, and the complaints counted. */
#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/read/capture/capture.h"

#define TRIED_WORDS 200000
#define SUGGESTIONS 4
#define IS_DATA BIT(31)

typedef struct {
    word_decoder decoder;
    size_t count;
    uint32_t words[TRIED_WORDS];
} sample;

static void keep_word(void *context, const vp_word *word)
{
    sample *s = context;
    if (word->kind != VP_WORD_READ)
        s->words[s->count++] = word->value | (word->kind == VP_WORD_DATA ? IS_DATA : 0);
    s->decoder.stopped = s->count == TRIED_WORDS;
}

static void wake(vp_machine *m)
{
    vp_set_pin(m, VP_PIN_RST, false);
    vp_delay(m, NS_PER_MS);
    vp_set_pin(m, VP_PIN_RST, true);
    vp_wait(m, NULL);
}

/* Times are left out: each command waits for BUSY, and a chip that sleeps is woken. */
static void try_words(vp_machine *m, const sample *s)
{
    vp_select(m, BIT(m->module.chips) - 1);
    wake(m);
    for (size_t i = 0, end = 0; i < s->count; i = end) {
        while (end < s->count && (s->words[end] & IS_DATA) == (s->words[i] & IS_DATA))
            end++;
        if (s->words[i] & IS_DATA)
            vp_data_words(m, s->words + i, end - i);
        else if (!m->panel.has_busy)
            vp_command_words(m, s->words + i, end - i);
        for (; i < end && !(s->words[i] & IS_DATA) && m->panel.has_busy; i++) {
            if (chip_is_busy(m->chips[0]) && !vp_wait(m, NULL))
                wake(m);
            vp_command_words(m, s->words + i, 1);
        }
    }
    vp_finish(m);
}

enum { PER_FAMILY = 10000, PER_UNKNOWN = 100, PER_SIZE = 10, PER_DETAIL = 1 };

/* UINT64_MAX if it cannot be tried. */
static uint64_t misfit(const module *kind, bus_kind bus, const sample *s)
{
    static const uint16_t weights[RULE_COUNT] = {
        [RULE_UNKNOWN_COMMAND] = PER_UNKNOWN, [RULE_RESOLUTION_MISMATCH] = PER_SIZE,
        [RULE_RAM_OVERRUN] = PER_SIZE,        [RULE_RAM_UNDERRUN] = PER_SIZE,
        [RULE_INVALID_WINDOW] = PER_SIZE,     [RULE_NO_WAVEFORM] = PER_SIZE,
        [RULE_PARAMETER_COUNT] = PER_DETAIL,  [RULE_RESERVED_VALUE] = PER_DETAIL,
        [RULE_WRONG_CONTROLLER] = PER_FAMILY};
    vp_machine *m = chip_takes_bus(kind->controller, bus) ? machine_create(kind, NULL) : NULL;
    if (m == NULL)
        return UINT64_MAX;
    machine_set_bus(m, (bus_setting){true, bus}, NULL);
    try_words(m, s);
    uint64_t sum = 0;
    for (const diagnostic *d = m->board.log.entries; d < m->board.log.entries + m->board.log.count;
         d++)
        sum += d->severity > NOTE || d->rule == RULE_RESOLUTION_MISMATCH ? weights[d->rule] : 0;
    vp_close(m);
    return sum;
}

static void list_best(const capture *c, const sample *s, text *out)
{
    uint64_t least = UINT64_MAX;
    char names[SUGGESTIONS * (MODULE_NAME_LIMIT + 2)] = "";
    text list = text_over(names, sizeof names);
    size_t listed = 0;
    for (const module *kind = module_table; kind < module_table + module_count; kind++) {
        uint64_t score = misfit(kind, c->bus, s);
        if (score < least) {
            least = score;
            list = text_over(names, sizeof names);
            listed = 0;
        }
        if (score == least && listed++ < SUGGESTIONS) {
            text_separate(&list, ", ");
            text_add(&list, "%s", kind->name);
        }
    }
    if (least >= PER_UNKNOWN)
        text_add(out, "No chip here has all of its commands; the nearest is %s", names);
    else if (least >= PER_SIZE)
        text_add(out,
                 "Its commands fit %s, but its size fits no built-in module: describe yours in a "
                 "module file",
                 names);
    else
        text_add(out, "Its commands and size fit %s", names);
}

bool capture_suggest_panel(capture *c, vp_error *error)
{
    char advice[REMARK_BYTES];
    text out = text_over(advice, sizeof advice);
    if (!capture_prepare(c, NULL, error))
        return false;
    sample *s = calloc(1, sizeof *s);
    if (s == NULL)
        return fail(error, OUT_OF_MEMORY);
    s->decoder.listener = keep_word;
    s->decoder.context = s;
    if (feed_decode_words(&s->decoder, c->source, &c->wiring, c->bus, error) &&
        (s->count > 0 || capture_refuse_silence(c, error))) {
        if (c->bus == BUS_SPI4 && !level_of(c->wiring.used, ROLE_DC))
            text_add(&out, "With no D/C channel, its commands cannot be told from its data");
        else
            list_best(c, s, &out);
        vp_error_set(error, "%s: a capture does not name its module; pass --panel",
                     c->source->name);
        error_advise(error, advice);
    }
    free(s);
    return false;
}
