#include "controllers/misfit.h"

#include <inttypes.h>
#include <stdlib.h>

#include "controllers/chip.h"

#define LONGEST_LINE 1024
/* So many pixels must differ from the one above, to prove a shear that the count does not hint. */
#define LEAST_ROUGHNESS 250

static unsigned count_bits(uint8_t byte)
{
    uint8_t pairs = (uint8_t)(byte - (byte >> 1 & 0x55));
    uint8_t nibbles = (uint8_t)((pairs & 0x33) + (pairs >> 2 & 0x33));
    return (uint8_t)(nibbles + (nibbles >> 4)) & 0x0fU;
}

/* How much samples differ from those above them, if lines are this long. */
static size_t roughness(const picture_write *w, size_t length, size_t from)
{
    const uint8_t *samples = w->samples;
    uint32_t rough = 0;
    if (w->are_bits) {
#pragma omp simd reduction(+ : rough)
        for (size_t i = from; i < w->sample_count; i++)
            rough += count_bits(samples[i] ^ samples[i - length]);
    } else {
#pragma omp simd reduction(+ : rough)
        for (size_t i = from; i < w->sample_count; i++)
            rough += (uint32_t)abs(samples[i] - samples[i - length]);
    }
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

/* A pattern or a dither lines up at many lengths, and so proves none of them. */
static bool stands_out(const picture_write *w, size_t length)
{
    size_t near = MAX(length / 8, 1);
    size_t from = MAX(2 * length, w->window.length + 2);
    size_t own = roughness(w, length, from);
    for (size_t other = MAX(length / 2, 2); other < from; other++) {
        bool is_multiple = (other + near) % length <= 2 * near;
        if (!is_multiple && 5 * own >= 4 * roughness(w, other, from))
            return false;
    }
    return length > 3;
}

/* An end address that is one out, in one direction or both. */
static bool is_one_out(const picture_write *w, shape sent)
{
    int64_t longer = (int64_t)sent.length - w->window.length;
    int64_t taller = (int64_t)sent.lines - w->window.lines;
    return llabs(longer) == 1 && (taller == 0 || taller == longer);
}

static bool is_turned(shape sent, shape window, uint32_t unit)
{
    return sent.length == (window.lines + unit - 1) / unit &&
           (sent.lines + unit - 1) / unit == window.length;
}

/* The shapes that the usual mistakes give: the count alone is good evidence of these. */
static bool is_likely(const picture_write *w, shape sent)
{
    return is_one_out(w, sent) ||
           (sent.lines == w->window.lines && w->count % w->window.length != 0);
}

static bool is_sheared(const picture_write *w, shape sent)
{
    size_t programmed = w->window.length;
    uint64_t surplus = (uint64_t)llabs((int64_t)w->count - (int64_t)programmed * w->window.lines);
    if (is_likely(w, sent) && w->count % programmed != 0)
        return !is_smoother(w, programmed, sent.length, 2) || !lines_up(w, programmed);
    if (is_likely(w, sent) ||
        (surplus > 0 && is_turned(sent, w->window, w->are_bits ? BYTE_BITS : 1)))
        return is_smoother(w, sent.length, programmed, 3);
    /* A few units too many or too few leave the lines as they are. */
    if (surplus > 0 && surplus < programmed)
        return false;
    /* A picture may repeat every few lines, or along them. */
    bool may_repeat = !w->starts_mid_line && sent.lines != w->glass_lines &&
                      (sent.length % programmed == 0 || programmed % sent.length == 0);
    return !may_repeat && is_smoother(w, sent.length, programmed, 3) &&
           roughness(w, programmed, programmed) >= LEAST_ROUGHNESS && stands_out(w, sent.length) &&
           (programmed % sent.length == 0 || !lines_up(w, programmed));
}

static bool is_better(const picture_write *w, shape sent, shape best)
{
    if (best.length == 0)
        return true;
    return is_likely(w, sent) != is_likely(w, best) ? is_likely(w, sent)
                                                    : is_smoother(w, sent.length, best.length, 3);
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
        if ((uint64_t)sent.length * sent.lines == w->count && length != w->window.length &&
            is_sheared(w, sent) && is_better(w, sent, best))
            best = sent;
    }
    return best;
}

static uint16_t swap_bytes(uint32_t word)
{
    return (uint16_t)(word << BYTE_BITS | word >> BYTE_BITS);
}

/* An index register is 16 bits wide, however narrow its field. */
static uint32_t address_word(const chip *c, const field *f)
{
    const field whole = {.msb = 2 * BYTE_BITS - 1};
    return field_word(c->cls->host->value_bytes > 1 ? &whole : f, c->reg[f->command]);
}

swapped_address misfit_find_swapped_address(const chip *c)
{
    swapped_address found = {0};
    uint32_t most = MAX(c->cls->sources, c->cls->gates);
    for (const command_set *set = c->cls->commands; set != NULL; set = set->base) {
        for (size_t i = 0; i < set->field_count; i++) {
            const field *f = &set->fields[i];
            if (f->address == NOT_AN_ADDRESS || c->got_too_few[f->command])
                continue;
            uint32_t sent = address_word(c, f);
            bool is_narrow = f->msb < 2 * BYTE_BITS - 1;
            uint32_t top_bit = is_narrow ? BIT(f->msb) : 0;
            bool swapped = sent >= 2 * MAX(top_bit, most) && swap_bytes(sent) <= most;
            if (swapped && (found.field == NULL || f->address > found.field->address))
                found = (swapped_address){f, (uint16_t)sent};
        }
    }
    return found;
}

static const char *likely_mistake(const chip *c, shape sent, shape window)
{
    if (sent.length + 1 == window.length)
        return "the window's end address is one too far, or the width was rounded down";
    if (sent.length == window.length + 1)
        return "the window's end address is one short, or its width was rounded down";
    if (is_turned(sent, window, c->cls->display->ram->word_pixels))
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
                 sent.length, likely_mistake(c, sent, window));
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
