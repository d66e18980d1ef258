/* The two RAMs, and the address counter that walks their window (8.3 to 8.6). */
#include "controllers/counter.h"
#include "controllers/solomon/ssd.h"

typedef struct {
    axis x, y;
    bool y_first;
} walk;

/* The registers give a start and an end, which need not lie as the entry mode steps. */
static axis axis_from(const chip *c, size_t start_field, size_t end_field, size_t up_field)
{
    const field *f = chip_field(c, start_field);
    uint16_t start = (uint16_t)reg_code(c, start_field);
    uint16_t end = (uint16_t)reg_code(c, end_field);
    uint16_t mask = (uint16_t)(BIT(f->msb + 1U) - 1);
    return (axis){
        MIN(start, end), MAX(start, end), start, end, reg_flag(c, up_field) ? 1 : mask, mask};
}

static walk present_walk(const chip *c)
{
    return (walk){axis_from(c, F_XSA, F_XEA, F_ID0), axis_from(c, F_YSA, F_YEA, F_ID1),
                  reg_flag(c, F_AM)};
}

static bool runs_backwards(const axis *a)
{
    return a->step == 1 ? a->end < a->start : a->end > a->start;
}

static area window_of(const walk *w)
{
    return (area){w->x.low, (uint16_t)axis_length(&w->x), w->y.low, (uint16_t)axis_length(&w->y)};
}

static void advance(ssd *s, const walk *w)
{
    if (w->y_first ? axis_advance(&w->y, &s->y, 1) : axis_advance(&w->x, &s->x, 1))
        (void)(w->y_first ? axis_advance(&w->x, &s->x, 1) : axis_advance(&w->y, &s->y, 1));
}

static bool in_ram(const ssd *s)
{
    return area_holds(epd_whole_ram(&s->epd.chip), s->y, s->x);
}

/* With X counting down, a byte's first bit is its highest source (8.3). */
static uint8_t oriented(const walk *w, uint8_t byte)
{
    if (w->x.step == 1)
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
    if (!axis_holds(&w->x, s->x) || !axis_holds(&w->y, s->y))
        return 0;
    uint32_t across = axis_offset(&w->x, s->x);
    uint32_t down = axis_offset(&w->y, s->y);
    return w->y_first ? across * axis_length(&w->y) + down : down * axis_length(&w->x) + across;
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
    epd_begin_write(&s->epd, c->current.cause.code == WRITE_RED, window_of(&w));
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
        if (!in_ram(s) || !axis_holds(&w.x, s->x) || !axis_holds(&w.y, s->y)) {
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

static const char *window_fault(const chip *c, const walk *w)
{
    area ram = epd_whole_ram(c);
    if (runs_backwards(&w->x) || (w->x.high < ram.columns && runs_backwards(&w->y)))
        return "runs against the entry mode";
    return w->x.high >= ram.columns || w->y.high >= ram.lines ? "reaches past the RAM" : NULL;
}

static void judge_addresses(chip *c, const walk *w)
{
    ssd *s = ssd_of(c);
    ram_write *written = &s->epd.write;
    misfit_cause why = misfit_explain(c, written->swapped, (shape){0}, (shape){0});
    const char *fault = window_fault(c, w);
    /* Bytes beyond the RAM are harmless while the rest stay in step, as in a wide window. */
    bool in_step = !runs_backwards(&w->x) && !runs_backwards(&w->y);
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
    area whole = epd_whole_ram(c);
    size_t first = reg_code(c, fields + FILL_FIRST);
    size_t height = (size_t)reg_value(c, fields + FILL_HEIGHT);
    size_t columns = (size_t)reg_value(c, fields + FILL_WIDTH) / BYTE_BITS;
    if (height == 0 || columns == 0) /* no chip lacks these fields */
        return;
    for (size_t line = 0; line < whole.lines; line++)
        for (size_t column = 0; column < whole.columns; column++)
            plane_store(&s->epd.planes[ram], line, column,
                        (first + line / height + column / columns) % 2 ? UINT8_MAX : 0);
    s->epd.shortfalls[ram] = (shortfall){0};
    epd_note_sent(&s->epd, ram, whole, false);
    walk w = present_walk(c);
    if (axis_length(&w.x) < whole.columns || axis_length(&w.y) < whole.lines)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "open the window to the whole RAM first",
                    "the datasheet does not say if the window limits %s, so it fills the whole RAM",
                    chip_command_text(c, c->blame->code).text);
    chip_enqueue(c, TASK_SHORT);
}

/*
 * Assumed: CRC-16/CCITT-FALSE over the RAM that 41h selects, in address order. It covers the
 * window, or in counter mode so many bytes from address 0.
 */
void ssd_run_crc(chip *c)
{
    enum { POLYNOMIAL = 0x1021, TOP_BIT = 0x8000 };
    ssd *s = ssd_of(c);
    const plane *ram = &s->epd.planes[reg_code(c, F_READ_RAM)];
    walk w = present_walk(c);
    bool counted = reg_flag(c, F_CRC_MODE);
    area part = counted ? epd_whole_ram(c) : area_overlap(window_of(&w), epd_whole_ram(c));
    size_t count = MIN(area_bytes(part), counted ? reg_code(c, F_CRC_COUNT) : UINT32_MAX);
    unsigned crc = UINT16_MAX;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = ram->bytes[part.line + i / part.columns][part.column + i % part.columns];
        crc ^= (unsigned)byte << BYTE_BITS;
        for (size_t bit = 0; bit < BYTE_BITS; bit++)
            crc = crc << 1 ^ (crc & TOP_BIT ? POLYNOMIAL : 0);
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
    return (ram_cursor){w.x.low * BYTE_BITS, w.y.low,          axis_length(&w.x) * BYTE_BITS,
                        axis_length(&w.y),   s->x * BYTE_BITS, s->y};
}
