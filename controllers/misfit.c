#include "controllers/misfit.h"

#include <inttypes.h>
#include <stdlib.h>

#include "controllers/chip.h"

#define LONGEST_LINE 1024
/* So many samples must differ from the one above, to prove a shear that the count does not hint. */
#define LEAST_ROUGHNESS 250

/* How often a sample differs from the one above it, if lines are this long. */
static size_t roughness(const picture_write *w, size_t length, size_t from)
{
    size_t rough = 0;
#pragma omp simd reduction(+ : rough)
    for (size_t i = from; i < w->sample_count; i++)
        rough += w->samples[i] != w->samples[i - length];
    return rough;
}

/* True if lines of the first length are under so many quarters as rough as those of the second. */
static bool is_smoother(const picture_write *w, size_t length, size_t other, size_t quarters)
{
    size_t from = MAX(length, other);
    return 4 * roughness(w, length, from) < quarters * roughness(w, other, from);
}

/* At a picture's true width its columns line up, and at one more or less they do not. */
static bool lines_up(const picture_write *w, size_t length)
{
    return length > 1 && is_smoother(w, length, length - 1, 3) &&
           is_smoother(w, length, length + 1, 3);
}

/* The shapes that the usual mistakes give: the count alone is good evidence of these. */
static bool is_likely(const picture_write *w, shape sent)
{
    int64_t longer = (int64_t)sent.length - w->window.length;
    int64_t taller = (int64_t)sent.lines - w->window.lines;
    return taller == 0 || (llabs(longer) == 1 && taller == longer);
}

static bool is_sheared(const picture_write *w, shape sent)
{
    size_t programmed = w->window.length;
    if (is_likely(w, sent) && w->count % programmed != 0)
        return !is_smoother(w, programmed, sent.length, 2) || !lines_up(w, programmed);
    if (is_likely(w, sent) || sent.lines == w->glass_lines)
        return is_smoother(w, sent.length, programmed, 3);
    /* A few units too many or too few leave the lines as they are. */
    uint64_t surplus = (uint64_t)llabs((int64_t)w->count - (int64_t)programmed * w->window.lines);
    if (surplus > 0 && surplus < programmed)
        return false;
    /* A dither or a pattern may repeat every few lines. */
    return sent.length % programmed != 0 && programmed % sent.length != 0 &&
           is_smoother(w, sent.length, programmed, 2) &&
           roughness(w, programmed, programmed) >= LEAST_ROUGHNESS && lines_up(w, sent.length) &&
           !lines_up(w, programmed);
}

static bool is_better(const picture_write *w, shape sent, shape best)
{
    return best.length == 0 || is_smoother(w, sent.length, best.length, is_likely(w, best) ? 2 : 3);
}

shape misfit_find_shear(const picture_write *w)
{
    shape best = {0};
    bool fills_window = w->count == (uint64_t)w->window.length * w->window.lines;
    uint32_t first = fills_window ? w->turned_length : 1;
    uint32_t last = fills_window ? first : (uint32_t)MIN(w->count / 2, LONGEST_LINE);
    if (first == 0 || w->window.lines == 1 || w->count > UINT32_MAX)
        return best;
    for (uint32_t length = first; length <= last; length++) {
        shape sent = {length, (uint32_t)w->count / length};
        if (sent.length * sent.lines == w->count && length != w->window.length &&
            is_sheared(w, sent) && is_better(w, sent, best))
            best = sent;
    }
    return best;
}

static uint16_t swap_bytes(uint32_t word)
{
    return (uint16_t)(word << BYTE_BITS | word >> BYTE_BITS);
}

/* A TFT's register is 16 bits wide, however narrow its field. */
static uint32_t address_word(const chip *c, const field *f)
{
    const field whole = {.msb = 2 * BYTE_BITS - 1};
    return field_word(c->cls->tft != NULL ? &whole : f, c->reg[f->command]);
}

swapped_address misfit_find_swapped_address(const chip *c)
{
    swapped_address found = {0};
    uint32_t most = MAX(c->cls->sources, c->cls->gates);
    for (const command_set *set = c->cls->commands; set != NULL; set = set->base) {
        for (const field *f = set->fields; f < set->fields + set->field_count; f++) {
            if (f->address == NOT_AN_ADDRESS || c->got_too_few[f->command])
                continue;
            uint32_t sent = address_word(c, f);
            bool swapped = sent >= 2 * MAX(BIT(f->msb), most) && swap_bytes(sent) <= most;
            if (swapped && (found.field == NULL || f->address > found.field->address))
                found = (swapped_address){f, (uint16_t)sent};
        }
    }
    return found;
}

static const char *likely_mistake(shape sent, shape window)
{
    if (sent.length + 1 == window.length)
        return "the window's end address is one too far, or the width was rounded down";
    if (sent.length == window.length + 1)
        return "the window's end address is one short, or its width was rounded down";
    if ((sent.length > window.length) != (sent.lines > window.lines) && sent.lines != window.lines)
        return "its width and height look swapped";
    return "the window was made for another size";
}

misfit_cause misfit_explain(const chip *c, swapped_address swapped, shape sent, shape window)
{
    misfit_cause said = {""};
    text out = text_over(said.text, sizeof said.text);
    const field *f = swapped.field;
    if (f != NULL)
        text_add(&out, "; the two bytes of %s in %s look swapped: it got %04Xh, not %04Xh", f->name,
                 chip_command_text(c, f->command).text, swapped.sent, swap_bytes(swapped.sent));
    else if (sent.length > 0)
        text_add(&out, "; the picture has %" PRIu32 " lines of %" PRIu32 ", so %s", sent.lines,
                 sent.length, likely_mistake(sent, window));
    return said;
}

void misfit_report_misplaced(chip *c, swapped_address swapped)
{
    const shape none = {0};
    if (swapped.field != NULL && swapped.field->address == ADDRESS_POSITION)
        chip_report(c, RULE_RESERVED_VALUE, ERROR, "send the address's other byte first",
                    "%s puts its picture in the wrong place%s",
                    chip_command_text(c, c->blame->code).text,
                    misfit_explain(c, swapped, none, none).text);
}
