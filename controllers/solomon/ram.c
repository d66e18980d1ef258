/* The two RAMs, and the address counter that walks their window (8.3 to 8.6). */
#include <stdlib.h>

#include "controllers/solomon/ssd.h"

/* Assumed: outside its window the counter runs on, and wraps at the width of its register. */
#define X_MASK 0x3f
#define Y_MASK 0x1ff

/* Start and end are in the direction of travel. */
typedef struct {
    uint16_t start, end;
    int step;
    uint16_t mask, size; /* `size` is the RAM's */
} axis;

typedef struct {
    axis x, y;
    bool y_first;
} walk;

static walk present_walk(const chip *c)
{
    return (walk){.x = {(uint16_t)reg_code(c, F_XSA), (uint16_t)reg_code(c, F_XEA),
                        reg_flag(c, F_ID0) ? 1 : -1, X_MASK, SSD_LINE_BYTES},
                  .y = {(uint16_t)reg_code(c, F_YSA), (uint16_t)reg_code(c, F_YEA),
                        reg_flag(c, F_ID1) ? 1 : -1, Y_MASK, SSD_GATES},
                  .y_first = reg_flag(c, F_AM)};
}

static uint16_t length(const axis *a)
{
    return (uint16_t)(abs(a->end - a->start) + 1);
}

static bool holds(const axis *a, uint16_t at)
{
    return at >= MIN(a->start, a->end) && at <= MAX(a->start, a->end);
}

/* Returns true when it carries. */
static bool step(const axis *a, uint16_t *at)
{
    bool carry = *at == a->end;
    *at = carry ? a->start : (uint16_t)((*at + a->step) & a->mask);
    return carry;
}

static void advance(ssd *s, const walk *w)
{
    if (w->y_first ? step(&w->y, &s->y) : step(&w->x, &s->x))
        (void)(w->y_first ? step(&w->x, &s->x) : step(&w->y, &s->y));
}

static bool in_ram(const ssd *s)
{
    return s->x < SSD_LINE_BYTES && s->y < SSD_GATES;
}

/* With X counting down, a byte's first bit is its highest source (8.3). */
static uint8_t oriented(const walk *w, uint8_t byte)
{
    if (w->x.step > 0)
        return byte;
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < BYTE_BITS; bit++)
        reversed = reversed << 1 | ((unsigned)byte >> bit & 1U);
    return (uint8_t)reversed;
}

/* 4Eh and 4Fh then show where the counter is, so that it is plain whether losing one matters. */
static void publish_counter(ssd *s)
{
    reg_store(&s->epd.chip, F_XAD, s->x);
    reg_store(&s->epd.chip, F_YAD, s->y);
}

static uint32_t bytes_before_counter(const ssd *s, const walk *w)
{
    if (!holds(&w->x, s->x) || !holds(&w->y, s->y))
        return 0;
    uint32_t across = (uint32_t)abs(s->x - w->x.start);
    uint32_t down = (uint32_t)abs(s->y - w->y.start);
    return w->y_first ? across * length(&w->y) + down : down * length(&w->x) + across;
}

void ssd_run_counter(chip *c)
{
    if (c->current.cause.code == X_COUNTER)
        ssd_of(c)->x = (uint16_t)reg_code(c, F_XAD);
    else
        ssd_of(c)->y = (uint16_t)reg_code(c, F_YAD);
}

/* Inferred from drivers: the two RAMs share the counter, and neither command resets it. */
void ssd_run_write(chip *c)
{
    ssd *s = ssd_of(c);
    walk w = present_walk(c);
    s->stray = s->overwritten = 0;
    s->skipped = bytes_before_counter(s, &w);
    epd_begin_write(
        &s->epd, c->current.cause.code == WRITE_RED,
        (area){MIN(w.x.start, w.x.end), length(&w.x), MIN(w.y.start, w.y.end), length(&w.y)});
    s->epd.write.by_columns = w.y_first;
    s->epd.write.wraps = true;
    s->epd.write.starts_mid_line = s->skipped % write_line_bytes(&s->epd.write) != 0;
}

void ssd_stream_ram(chip *c, const uint8_t *bytes, size_t count)
{
    ssd *s = ssd_of(c);
    walk w = present_walk(c);
    plane *into = &s->epd.planes[s->epd.write.plane];
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = oriented(&w, bytes[i]);
        if (!in_ram(s) || !holds(&w.x, s->x) || !holds(&w.y, s->y)) {
            s->stray += s->stray < UINT32_MAX;
            s->overwritten +=
                in_ram(s) && into->written[s->y][s->x] && into->bytes[s->y][s->x] != byte;
        }
        if (in_ram(s))
            plane_store(into, s->y, s->x, byte);
        advance(s, &w);
    }
    publish_counter(s);
    epd_count_write(&s->epd, bytes, count);
}

static const char *window_fault(const walk *w)
{
    const axis *const axes[] = {&w->x, &w->y};
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        if ((axes[i]->end - axes[i]->start) * axes[i]->step < 0)
            return "runs against the entry mode";
        if (MAX(axes[i]->start, axes[i]->end) >= axes[i]->size)
            return "reaches past the RAM";
    }
    return NULL;
}

static void judge_addresses(chip *c, const walk *w)
{
    ssd *s = ssd_of(c);
    ram_write *written = &s->epd.write;
    misfit_cause why = misfit_explain(c, written->swapped, (shape){0}, (shape){0});
    const char *fault = window_fault(w);
    /* Bytes beyond the RAM are harmless while the rest stay in step, as in a wide window. */
    bool in_step =
        (w->x.end - w->x.start) * w->x.step >= 0 && (w->y.end - w->y.start) * w->y.step >= 0;
    uint32_t harmful = written->varied ? s->stray : s->overwritten;
    bool spoilt = harmful > write_line_bytes(written) && (fault == NULL || !in_step);
    if (fault != NULL)
        chip_report(c, RULE_INVALID_WINDOW, spoilt ? ERROR : WARNING,
                    "give 44h and 45h start then end, in the direction that 11h sets",
                    "%s uses the window X %u to %u, Y %u to %u, which %s; %s went astray%s",
                    chip_command_text(c, c->blame->code).text, w->x.start, w->x.end, w->y.start,
                    w->y.end, fault, count_text(s->stray, "byte").text, why.text);
    else if (s->stray > 0)
        chip_report(c, RULE_ADDRESS_OUTSIDE_WINDOW, spoilt ? ERROR : WARNING,
                    "set the counter with 4Eh and 4Fh after setting the window",
                    "%s put %s outside the window X %u to %u, Y %u to %u, so the picture is "
                    "shifted%s",
                    chip_command_text(c, c->blame->code).text, count_text(s->stray, "byte").text,
                    w->x.start, w->x.end, w->y.start, w->y.end, why.text);
    written->reported = spoilt;
    if (s->stray > 0)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "keep the window in the RAM, and the counter in it",
                    "how the counter moves outside the window or the RAM is unpublished, so where "
                    "those bytes land is assumed");
}

/* A picture that fits its window, but starts inside it and so wraps. */
static void judge_roll(chip *c)
{
    ssd *s = ssd_of(c);
    ram_write *written = &s->epd.write;
    uint32_t capacity = area_bytes(written->window);
    if (!written->varied || written->count > capacity || s->skipped + written->count <= capacity)
        return;
    bool slight = MIN(s->skipped, capacity - s->skipped) == write_line_bytes(written);
    chip_report(c, RULE_RAM_OVERRUN, slight ? WARNING : ERROR,
                "set the counter to the window's start with 4Eh and 4Fh",
                "%s began %s into its window, so the picture is shifted and its end wraps round%s",
                chip_command_text(c, c->blame->code).text, count_text(s->skipped, "byte").text,
                misfit_explain(c, written->swapped, (shape){0}, (shape){0}).text);
    written->reported |= !slight;
}

/* Some drivers fill one window a line at a time, so writes add up until the window changes. */
void ssd_close_write(chip *c)
{
    walk w = present_walk(c);
    if (epd_of(c)->write.count == 0)
        return;
    judge_addresses(c, &w);
    judge_roll(c);
    epd_end_write(epd_of(c), true);
}

void ssd_describe_write(const chip *c, text *out)
{
    const ram_write *written = &epd_of_const(c)->write;
    walk w = present_walk(c);
    text_add(out, "%s RAM, %s for X %u to %u, Y %u to %u", written->plane ? "red" : "black/white",
             count_text(written->count, "byte").text, w.x.start, w.x.end, w.y.start, w.y.end);
    if (written->count > 0 && !written->varied)
        text_add(out, ", all %02Xh", written->last_byte);
}

uint8_t ssd_reply_ram(const chip *c, uint64_t index)
{
    const ssd *s = ssd_of_const(c);
    walk w = present_walk(c);
    if (index == 0 || !in_ram(s))
        return UNDRIVEN_BYTE;
    return oriented(&w, s->epd.planes[reg_code(c, F_READ_RAM)].bytes[s->y][s->x]);
}

/* Table 7-1 has reads advance the counter, and 8.6 has them not. Only the first is of any use. */
void ssd_replied_ram(chip *c, uint64_t index)
{
    walk w = present_walk(c);
    if (index > 0)
        advance(ssd_of(c), &w);
    publish_counter(ssd_of(c));
}

/* Assumed: the pattern covers the whole RAM, whatever the window. */
void ssd_run_fill(chip *c)
{
    ssd *s = ssd_of(c);
    size_t ram = c->current.cause.code == FILL_RED ? RED_RAM : BW_RAM;
    size_t fields = ram == RED_RAM ? F_FILL_RED : F_FILL_BW;
    size_t first = reg_code(c, fields + FILL_FIRST);
    size_t height = (size_t)reg_value(c, fields + FILL_HEIGHT);
    size_t columns = (size_t)reg_value(c, fields + FILL_WIDTH) / BYTE_BITS;
    for (size_t line = 0; line < SSD_GATES; line++)
        for (size_t column = 0; column < SSD_LINE_BYTES; column++)
            plane_store(&s->epd.planes[ram], line, column,
                        (first + line / height + column / columns) % 2 ? UINT8_MAX : 0);
    s->epd.shortfalls[ram] = (shortfall){0};
    epd_note_sent(&s->epd, ram, (area){0, SSD_LINE_BYTES, 0, SSD_GATES}, false);
    walk w = present_walk(c);
    if (length(&w.x) < SSD_LINE_BYTES || length(&w.y) < SSD_GATES)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "open the window to the whole RAM first",
                    "the datasheet does not say if the window limits %s, so it fills the whole RAM",
                    chip_command_text(c, c->blame->code).text);
    chip_enqueue(c, TASK_SHORT);
}

/* Assumed: CRC-16/CCITT-FALSE over the window of the RAM that 41h selects, in address order. */
void ssd_run_crc(chip *c)
{
    enum { POLYNOMIAL = 0x1021, TOP_BIT = 0x8000 };
    ssd *s = ssd_of(c);
    const plane *ram = &s->epd.planes[reg_code(c, F_READ_RAM)];
    walk w = present_walk(c);
    unsigned crc = UINT16_MAX;
    for (uint16_t y = 0; y < SSD_GATES; y++) {
        for (uint16_t x = 0; x < SSD_LINE_BYTES; x++) {
            if (!holds(&w.x, x) || !holds(&w.y, y))
                continue;
            crc ^= (unsigned)ram->bytes[y][x] << BYTE_BITS;
            for (size_t bit = 0; bit < BYTE_BITS; bit++)
                crc = crc << 1 ^ (crc & TOP_BIT ? POLYNOMIAL : 0);
        }
    }
    s->crc = (uint16_t)crc;
    chip_report(c, RULE_NOT_MODELLED, NOTE, "do not compare it with a real chip's",
                "the CRC's algorithm is unpublished, so CRC (34h) uses an assumed CRC-16");
    chip_enqueue(c, TASK_SHORT);
}

uint8_t ssd_reply_crc(const chip *c, uint64_t index)
{
    return word_byte(ssd_of_const(c)->crc, index);
}

ram_cursor ssd_ram_cursor(const chip *c)
{
    const ssd *s = ssd_of_const(c);
    walk w = present_walk(c);
    return (ram_cursor){(uint32_t)MIN(w.x.start, w.x.end) * BYTE_BITS,
                        MIN(w.y.start, w.y.end),
                        (uint32_t)length(&w.x) * BYTE_BITS,
                        length(&w.y),
                        s->x * BYTE_BITS,
                        s->y};
}
