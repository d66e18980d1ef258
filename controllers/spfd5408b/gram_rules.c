/* A burst of pixels against its window. */
#include <inttypes.h>

#include "controllers/spfd5408b/spfd.h"

#define NARROWEST_WINDOW 5 /* 6.2.29: HEA - HSA is at least 4 */

void spfd_begin_burst(spfd *s, const cause *why, bool by_video)
{
    const axis *axes = s->walk.axes;
    spfd_end_burst(s);
    s->burst = (gram_burst){.open = true,
                            .by_video = by_video,
                            .cause = *why,
                            .from_corner = s->at[ACROSS] == axes[ACROSS].start &&
                                           s->at[DOWN] == axes[DOWN].start,
                            .frame = NO_FRAME};
}

static phrase window_text(const spfd *s)
{
    const axis *axes = s->walk.axes;
    phrase result = {""};
    text out = text_over(result.text, sizeof result.text);
    text_add(&out, "x %u to %u, y %u to %u", axes[ACROSS].low, axes[ACROSS].high, axes[DOWN].low,
             axes[DOWN].high);
    return result;
}

static void judge_window(spfd *s)
{
    chip *c = &s->chip;
    const axis *across = &s->walk.axes[ACROSS];
    const axis *down = &s->walk.axes[DOWN];
    if (across->low > across->high || down->low > down->high)
        chip_report(c, RULE_INVALID_WINDOW, s->burst.count > 1 ? ERROR : WARNING,
                    "keep each start at or below its end, whichever way I/D steps",
                    "pixels are written to the window %s, which is back to front",
                    window_text(s).text);
    else if (across->high >= SPFD_COLUMNS || down->high >= SPFD_LINES)
        chip_report(c, RULE_INVALID_WINDOW, WARNING, "end the window by column 239 and line 319",
                    "pixels are written to the window %s, which reaches past GRAM",
                    window_text(s).text);
    else if (s->burst.stray > 0)
        chip_report(c, RULE_ADDRESS_OUTSIDE_WINDOW, WARNING,
                    "set R20h and R21h after the window, to an address inside it",
                    "%s went outside the window %s, and a real chip may put them elsewhere",
                    count_text(s->burst.stray, "pixel").text, window_text(s).text);
    else if (across->high - across->low + 1 < NARROWEST_WINDOW || down->low == down->high)
        chip_report(c, RULE_INVALID_WINDOW, NOTE, "nothing: working drivers use such windows",
                    "the window %s is smaller than the datasheet's least, 5 by 2",
                    window_text(s).text);
}

static void judge_short(spfd *s, uint64_t capacity)
{
    const gram_burst *b = &s->burst;
    const axis *axes = s->walk.axes;
    uint64_t row = axes[s->walk.fast].sent;
    uint64_t rows = axes[!s->walk.fast].sent;
    bool sheared =
        b->count == (row - 1) * (rows - 1) || (b->count == (row - 1) * rows && b->count % row != 0);
    bool whole_gram = capacity == (uint64_t)SPFD_COLUMNS * SPFD_LINES;
    if (b->by_video)
        chip_report(&s->chip, RULE_RAM_UNDERRUN, WARNING,
                    "match the window to the host's picture, and check RIM in R0Ch and EPL in R0Fh",
                    "a frame on the RGB interface had %s for a window of %" PRIu64,
                    count_text(b->count, "pixel").text, capacity);
    else if (b->from_corner && b->varied && sheared)
        chip_report(&s->chip, RULE_RAM_UNDERRUN, WARNING,
                    "ends are inclusive: send x + width - 1 and y + height - 1",
                    "the picture is one pixel narrower than the window %s, so it is sheared",
                    window_text(s).text);
    else if (b->from_corner && !whole_gram)
        chip_report(&s->chip, RULE_RAM_UNDERRUN, NOTE, "nothing, if that is meant",
                    "GRAM (22h) got %s for a window of %" PRIu64,
                    count_text(b->count, "pixel").text, capacity);
}

static void judge_count(spfd *s)
{
    const gram_burst *b = &s->burst;
    uint64_t capacity = (uint64_t)s->walk.axes[ACROSS].sent * s->walk.axes[DOWN].sent;
    if (b->count < capacity)
        judge_short(s, capacity);
    else if (b->count % capacity != 0 || (b->by_video && b->count > capacity))
        chip_report(&s->chip, RULE_RAM_OVERRUN, b->varied ? WARNING : NOTE,
                    "make the picture and the window agree",
                    "%s came for the window %s, which takes %" PRIu64
                    "; the rest wraps round and overwrites its start",
                    count_text(b->count, "pixel").text, window_text(s).text, capacity);
}

void spfd_end_burst(spfd *s)
{
    chip *c = &s->chip;
    const cause *outer = c->blame;
    if (s->burst.open && s->burst.count > 0) {
        c->blame = &s->burst.cause;
        judge_window(s);
        if (!s->burst.by_video || s->burst.whole_frame) /* 8.4: the switch-over cuts frames */
            judge_count(s);
        c->blame = outer;
        s->drawn_cause = s->has_drawn ? s->drawn_cause : s->burst.cause;
        s->has_drawn = true;
    }
    s->burst.open = false;
}

void spfd_describe_gram(const chip *c, text *out)
{
    const spfd *s = spfd_of_const(c);
    const transaction *t = &c->current;
    if (t->reading) {
        text_add(out, " the pixel at %u,%u", s->at[ACROSS], s->at[DOWN]);
        return;
    }
    text_add(out, "%s for %s", count_text(t->count / RGB_BYTES, "pixel").text, window_text(s).text);
    if (t->count > 0 && s->burst.open && !s->burst.by_video && !s->burst.varied)
        text_add(out, ", all R %u G %u B %u", t->bytes[0], t->bytes[1], t->bytes[2]);
}
