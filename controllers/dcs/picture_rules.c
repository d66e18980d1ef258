/* Pictures in the wrong format or the wrong place, named by their causes. */
#include <stdlib.h>

#include "controllers/dcs/dcs.h"

/* A window may fit another format by chance, and so may a burst that stops short on purpose. */
#define LEAST_PROOF_PIXELS 64
#define LEAST_SHORT_PROOF_PIXELS 1024
#define PROOF_BURSTS 8 /* in a row */

#define SLIGHT_SHIFT 2 /* look-alike modules differ by so many pixels */
#define HIGH_BYTE 0x100U

/* Swapped bytes make a picture of many colours this much rougher. */
#define ROUGHNESS_SAMPLES 256
#define LEAST_COLOURS 16
#define ROUGHER 3

#define FORMAT_FIX "send COLMOD (3Ah) after the reset: 55h for 16 bits a pixel, or 66h for 18"
#define OFFSET_FIX "add the module's offsets to CASET and RASET; they change with each rotation"

static text suspect(dcs *d, suspicion *s, rule broken, severity level, const char *fix)
{
    *s = (suspicion){true, broken, level, *d->tft.chip.blame, fix};
    return text_over(s->message, sizeof s->message);
}

static void report(dcs *d, suspicion *s)
{
    chip *c = &d->tft.chip;
    const cause *outer = c->blame;
    c->blame = &s->cause;
    if (s->stands)
        chip_report(c, s->broken, s->level, s->fix, "%s", s->message);
    c->blame = outer;
    s->stands = false;
}

static uint64_t capacity_of(const tft *t)
{
    return (uint64_t)tft_window_shape(t).length * tft_window_shape(t).lines;
}

/* The format in which the transfers would have filled the window exactly, or zero. */
static uint32_t fitting_format(const dcs *d)
{
    static const uint8_t formats[] = {FORMAT_16, FORMAT_18, FORMAT_12};
    const chip *c = &d->tft.chip;
    uint64_t capacity = capacity_of(&d->tft);
    /* Three quarters of a window is too usual to prove 12 bits. */
    size_t count = COUNT_OF(formats) - (d->tft.burst.count < capacity);
    for (size_t i = 0; i < count && d->tft.burst.from_corner; i++) {
        packing p = dcs_packing(c, formats[i]);
        if (field_is_listed(chip_field(c, F_DBI), formats[i]) &&
            c->current.count * p.transfer_bits == capacity * p.pixel_bits)
            return formats[i];
    }
    return 0;
}

/* Some drivers clear RAM before they set the chip up, and then draw over it. */
static bool proves_format(const dcs *d)
{
    const gram_burst *b = &d->tft.burst;
    uint64_t capacity = capacity_of(&d->tft);
    if (!d->tft.chip.loaded[COLMOD] && !d->tft.plan.lit)
        return false;
    return d->evidence.misfit_bursts >= PROOF_BURSTS ||
           (b->varied && tft_window_shape(&d->tft).lines > 1 &&
            capacity >= (b->count > capacity ? LEAST_PROOF_PIXELS : LEAST_SHORT_PROOF_PIXELS));
}

static bool judge_format(dcs *d)
{
    chip *c = &d->tft.chip;
    const field *f = chip_field(c, F_DBI);
    uint64_t capacity = capacity_of(&d->tft);
    uint32_t fitting = d->tft.burst.count != capacity ? fitting_format(d) : 0;
    d->evidence.misfit_bursts =
        fitting != 0 ? (uint8_t)MIN(d->evidence.misfit_bursts + 1, PROOF_BURSTS) : 0;
    d->evidence.garbled.stands &= d->tft.burst.count != capacity;
    bool is_proven = fitting != 0 && proves_format(d);
    if (!is_proven && (fitting == 0 || (capacity < LEAST_SHORT_PROOF_PIXELS &&
                                        d->evidence.misfit_bursts < PROOF_BURSTS)))
        return false;
    uint32_t set = field_is_listed(f, reg_code(c, F_DBI)) ? reg_code(c, F_DBI) : FORMAT_18;
    text out = suspect(d, &d->evidence.garbled,
                       d->tft.burst.count < capacity ? RULE_RAM_UNDERRUN : RULE_RAM_OVERRUN, ERROR,
                       FORMAT_FIX);
    text_add(&out, "the data for the window %s has %s a pixel, but %s %s, so it comes out garbled",
             tft_window_text(&d->tft).text, f->scale->names[fitting],
             c->loaded[COLMOD] ? "COLMOD (3Ah) is set to" : "with no COLMOD (3Ah) the chip takes",
             f->scale->names[set]);
    if (is_proven)
        report(d, &d->evidence.garbled);
    return true;
}

/* Windows that no mistake of one pixel explains. They lose much of the picture. */
static bool judge_gross_window(dcs *d)
{
    tft *t = &d->tft;
    chip *c = &t->chip;
    const dcs_window *w = &d->window;
    shape sent = tft_window_shape(t);
    shape ram =
        w->mv ? (shape){c->cls->gates, c->cls->sources} : (shape){c->cls->sources, c->cls->gates};
    swapped_address swapped = misfit_find_swapped_address(c);
    bool is_turned = sent.length > ram.length + ram.length / 8 &&
                     t->burst.count == capacity_of(t) && sent.length <= ram.lines &&
                     sent.lines > ram.length / 2 && sent.lines <= ram.length;
    bool is_wider = sent.length + HIGH_BYTE <= ram.length &&
                    t->burst.count == (uint64_t)(sent.length + HIGH_BYTE) * sent.lines;
    bool is_taller = sent.lines + HIGH_BYTE <= ram.lines &&
                     t->burst.count == (uint64_t)sent.length * (sent.lines + HIGH_BYTE);
    if (swapped.field != NULL)
        chip_report(c, RULE_INVALID_WINDOW, ERROR, "send the high byte of each address first",
                    "pixels are written to the window x %u to %u, y %u to %u, far past GRAM%s",
                    w->first[0], w->last[0], w->first[1], w->last[1],
                    misfit_explain(c, swapped, (shape){0}, sent).text);
    else if (is_turned)
        chip_report(c, RULE_INVALID_WINDOW, ERROR,
                    "change MV in MADCTL (36h), or exchange width and height",
                    "the picture for the window %s lies across GRAM, so its right side is lost%s",
                    tft_window_text(t).text,
                    dcs_flips_of(c).mv ? "; the chip's own register of flips has changed MV" : "");
    else if (is_wider || is_taller)
        chip_report(
            c, RULE_RAM_OVERRUN, ERROR, "keep addresses in 16 bits, and send both bytes",
            "the picture is 256 %s than the window %s, so %s has lost the high byte of its end",
            is_wider ? "pixels wider" : "lines taller", tft_window_text(t).text,
            is_wider ? "CASET (2Ah)" : "RASET (2Bh)");
    return swapped.field != NULL || is_turned || is_wider || is_taller;
}

/* The glass along one axis of RAM, as the address counter now counts. */
static axis glass_along(const tft *t, size_t along)
{
    const module *m = t->chip.module;
    dcs_flips flips = dcs_flips_of(&t->chip);
    unsigned size = along == ACROSS ? t->chip.cls->sources : t->chip.cls->gates;
    unsigned length = along == ACROSS ? m->sources : m->gates;
    unsigned first = along == ACROSS ? m->first_source : m->first_gate;
    if (t->walk.flips[along] != (along == ACROSS ? flips.sources : flips.gates))
        first = size - first - length;
    return (axis){(uint16_t)first, (uint16_t)(first + length - 1), .mask = UINT16_MAX};
}

static void say_offsets(const tft *t, text *out)
{
    text_add(out, "with this MADCTL the glass starts at x %u, y %u",
             glass_along(t, t->walk.fast).low, glass_along(t, !t->walk.fast).low);
}

typedef struct {
    bool has_noise, is_plain, hides_pixels;
} ram_survey;

static ram_survey survey(const tft *t)
{
    const module *m = t->chip.module;
    uint32_t corner = tft_line(t, m->first_gate)[m->first_source];
    ram_survey found = {.is_plain = true};
    for (size_t line = 0; line < t->chip.cls->gates; line++) {
        for (size_t column = 0; column < t->chip.cls->sources; column++) {
            uint32_t pixel = tft_line(t, line)[column];
            bool is_seen = line - m->first_gate < m->gates && column - m->first_source < m->sources;
            found.has_noise |= is_seen && (pixel & UNWRITTEN);
            found.is_plain &= !is_seen || pixel == corner;
            found.hides_pixels |= !is_seen && !(pixel & UNWRITTEN);
        }
    }
    return found;
}

/* Whole windows of one width, each below the last, make one picture. */
static void add_band(dcs *d)
{
    const tft *t = &d->tft;
    const axis *fast = &t->walk.axes[t->walk.fast];
    const axis *slow = &t->walk.axes[!t->walk.fast];
    axis *picture = d->evidence.bands;
    if (picture[t->walk.fast].low == fast->low && picture[t->walk.fast].high == fast->high &&
        picture[!t->walk.fast].high + 1 == slow->low) {
        picture[!t->walk.fast].high = slow->high;
    } else {
        d->evidence.is_suspect_picture = false;
        picture[t->walk.fast] = *fast;
        picture[!t->walk.fast] = *slow;
    }
}

/* A picture of the glass's size, in another place. A scroll may yet bring it in. */
static void judge_offset(dcs *d)
{
    const tft *t = &d->tft;
    const axis *picture = d->evidence.bands;
    int shift = 0;
    add_band(d);
    for (size_t i = 0; i < AXES; i++) {
        axis glass = glass_along(t, i);
        /* Bands that go on past the size of the glass are filling all of RAM. */
        d->evidence.shifted.stands &=
            !(d->evidence.is_suspect_picture && axis_length(&picture[i]) > axis_length(&glass));
        if (axis_length(&picture[i]) != axis_length(&glass))
            return;
        shift = MAX(shift, abs(picture[i].low - glass.low));
    }
    if (shift == 0 || d->set.scrolling || d->evidence.shifted.stands || survey(t).is_plain)
        return;
    d->evidence.is_suspect_picture = true;
    text out = suspect(d, &d->evidence.shifted, RULE_INVALID_WINDOW,
                       shift > SLIGHT_SHIFT ? ERROR : NOTE, OFFSET_FIX);
    text_add(&out, "a picture of the glass's size went to x %u, y %u, but ",
             picture[t->walk.fast].low, picture[!t->walk.fast].low);
    say_offsets(t, &out);
}

static unsigned distance(uint32_t a, uint32_t b)
{
    unsigned sum = 0;
    for (unsigned shift = 0; shift < RGB_BYTES * CODE_BITS; shift += CODE_BITS)
        sum += (unsigned)abs((int)(a >> shift & CODE_MASK) - (int)(b >> shift & CODE_MASK));
    return sum;
}

static uint32_t with_bytes_swapped(uint32_t pixel)
{
    uint32_t word = tft_narrow_565(pixel);
    return tft_widen_565((word & UINT8_MAX) << BYTE_BITS | word >> BYTE_BITS);
}

/* Compares neighbours, at places that are spread over the window. */
static void judge_byte_order(dcs *d)
{
    const tft *t = &d->tft;
    const axis *axes = t->walk.axes;
    uint64_t seed = 0;
    uint64_t colours = 0; /* a bit for each hash */
    unsigned as_sent = 0;
    unsigned swapped = 0;
    if (capacity_of(t) < LEAST_SHORT_PROOF_PIXELS || reg_code(&t->chip, F_DBI) != FORMAT_16 ||
        !tft_in_gram(t, axes[ACROSS].high, axes[DOWN].high) || axis_length(&axes[ACROSS]) < 2)
        return;
    for (size_t i = 0; i < ROUGHNESS_SAMPLES; i++) {
        size_t x = axes[ACROSS].low + noise_next(&seed) % (axis_length(&axes[ACROSS]) - 1);
        size_t y = axes[DOWN].low + noise_next(&seed) % axis_length(&axes[DOWN]);
        uint32_t left = tft_pixel_at(t, x, y);
        uint32_t right = tft_pixel_at(t, x + 1, y);
        colours |= UINT64_C(1) << noise_next(&(uint64_t){left}) % (BYTE_BITS * sizeof colours);
        as_sent += distance(left, right);
        swapped += distance(with_bytes_swapped(left), with_bytes_swapped(right));
    }
    if (__builtin_popcountll(colours) >= LEAST_COLOURS &&
        as_sent > ROUGHER * swapped + ROUGHNESS_SAMPLES)
        chip_report(&d->tft.chip, RULE_COLOUR_SETTING, WARNING,
                    "send the high byte of each pixel first",
                    "the picture for the window %s is far smoother with the two bytes of each "
                    "pixel swapped, so its colours look scrambled",
                    tft_window_text(t).text);
}

bool dcs_judge_burst(chip *c)
{
    dcs *d = dcs_of(c);
    const tft *t = &d->tft;
    if (t->burst.varied && (t->asleep || !d->set.on) && !d->evidence.unseen.stands &&
        d->has_shown) {
        text out = suspect(d, &d->evidence.unseen, RULE_POWER_SEQUENCE, WARNING, WAKE_FIX);
        text_add(&out, "a picture is written after %s, and the glass is never lit again",
                 t->asleep ? "SLPIN (10h)" : "DISPOFF (28h)");
    }
    if (d->window.first[0] > d->window.last[0] || d->window.first[1] > d->window.last[1])
        return false;
    if (judge_format(d) || (t->burst.varied && judge_gross_window(d)))
        return true;
    if (t->burst.from_corner && t->burst.count == capacity_of(t)) {
        judge_offset(d);
        if (t->burst.varied)
            judge_byte_order(d);
    }
    return false;
}

void dcs_report_suspicions(chip *c)
{
    report(dcs_of(c), &dcs_of(c)->evidence.garbled);
    report(dcs_of(c), &dcs_of(c)->evidence.shifted);
}

void dcs_report_unseen(dcs *d)
{
    report(d, &d->evidence.unseen);
}

const char *dcs_explain_noise(chip *c, text *out)
{
    dcs *d = dcs_of(c);
    suspicion *s = d->evidence.garbled.stands ? &d->evidence.garbled : &d->evidence.shifted;
    ram_survey ram = survey(&d->tft);
    if (s->stands) {
        s->stands = false;
        c->blame = &s->cause;
        text_add(out, ": %s", s->message);
        return s->fix;
    }
    if (d->shown.scrolling && !ram.has_noise) {
        text_add(out, "; the scroll brings in rows that the glass hides");
    } else if (ram.hides_pixels) {
        text_add(out, "; pixels went to RAM that the glass hides, so an offset looks forgotten: ");
        say_offsets(&d->tft, out);
        c->blame = &d->tft.drawn_cause;
        return OFFSET_FIX;
    }
    return NULL;
}
