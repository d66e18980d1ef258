/* One bit of RAM for each pixel, with a record of which bytes the host has written. */
#ifndef CONTROLLERS_EPAPER_PLANE_H
#define CONTROLLERS_EPAPER_PLANE_H

#include "core/util.h"

#define EPD_MAX_SOURCES 800
#define EPD_MAX_GATES 600
#define PLANE_LINE_BYTES (EPD_MAX_SOURCES / BYTE_BITS)

typedef struct {
    uint8_t bytes[EPD_MAX_GATES][PLANE_LINE_BYTES]; /* bit 7 is the first pixel */
    bool written[EPD_MAX_GATES][PLANE_LINE_BYTES];
} plane;

/* Fills a chip's part of the plane with noise, as at power-up. */
void plane_forget(plane *p, size_t columns, size_t lines, uint64_t seed);

static inline void plane_store(plane *p, size_t line, size_t column, uint8_t byte)
{
    p->bytes[line][column] = byte;
    p->written[line][column] = true;
}

/* Whole bytes across, by lines down. */
typedef struct {
    uint16_t column, columns;
    uint16_t line, lines;
} area;

/* NOLINTBEGIN(bugprone-macro-parentheses): a member name cannot take them */
#define AREA_STATE(type, member)                                                                   \
    STATE(type, member.column, uint16_t), STATE(type, member.columns, uint16_t),                   \
        STATE(type, member.line, uint16_t), STATE(type, member.lines, uint16_t)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline uint32_t area_bytes(area a)
{
    return (uint32_t)a.columns * a.lines;
}

area area_overlap(area a, area b);
/* The smallest area that holds both. Either may be empty. */
area area_union(area a, area b);

/* Eight pixels at a time: each bit of a byte moves to a byte of its own, the first pixel lowest. */
static inline uint64_t spread_bits(uint8_t byte)
{
    return (byte * UINT64_C(0x8040201008040201)) >> (BYTE_BITS - 1) & EACH_BYTE;
}

static inline bool area_holds(area a, size_t line, size_t column)
{
    return line - a.line < a.lines && column - a.column < a.columns;
}

static inline unsigned plane_bit(const plane *p, size_t line, size_t position)
{
    unsigned byte = p->bytes[line][position / BYTE_BITS];
    return byte >> (BYTE_BITS - 1 - position % BYTE_BITS) & 1U;
}

void plane_copy(plane *to, const plane *from, area part);

void plane_swap(plane *a, plane *b, area part);

#endif
