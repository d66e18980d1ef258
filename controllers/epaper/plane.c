#include "controllers/epaper/plane.h"

#include <string.h>

void plane_forget(plane *p, size_t columns, size_t lines, uint64_t seed)
{
    uint64_t noise = 0;
    for (size_t line = 0; line < lines; line++) {
        for (size_t column = 0; column < columns; column++) {
            noise = column % sizeof noise == 0 ? noise_next(&seed) : noise >> BYTE_BITS;
            p->bytes[line][column] = (uint8_t)noise;
        }
    }
    memset(p->written, 0, lines * sizeof p->written[0]);
}

area area_overlap(area a, area b)
{
    int column = MAX(a.column, b.column);
    int line = MAX(a.line, b.line);
    int columns = MIN(a.column + a.columns, b.column + b.columns) - column;
    int lines = MIN(a.line + a.lines, b.line + b.lines) - line;
    if (columns <= 0 || lines <= 0)
        return (area){0};
    return (area){(uint16_t)column, (uint16_t)columns, (uint16_t)line, (uint16_t)lines};
}

area area_union(area a, area b)
{
    if (area_bytes(a) == 0 || area_bytes(b) == 0)
        return area_bytes(a) == 0 ? b : a;
    int column = MIN(a.column, b.column);
    int line = MIN(a.line, b.line);
    int columns = MAX(a.column + a.columns, b.column + b.columns) - column;
    int lines = MAX(a.line + a.lines, b.line + b.lines) - line;
    return (area){(uint16_t)column, (uint16_t)columns, (uint16_t)line, (uint16_t)lines};
}

void plane_copy(plane *to, const plane *from, area part)
{
    for (size_t line = part.line; line < (size_t)part.line + part.lines; line++) {
        memcpy(&to->bytes[line][part.column], &from->bytes[line][part.column], part.columns);
        memcpy(&to->written[line][part.column], &from->written[line][part.column], part.columns);
    }
}

void plane_swap(plane *a, plane *b, area part)
{
    for (size_t line = part.line; line < (size_t)part.line + part.lines; line++) {
        for (size_t column = part.column; column < (size_t)part.column + part.columns; column++) {
            uint8_t byte = a->bytes[line][column];
            bool written = a->written[line][column];
            a->bytes[line][column] = b->bytes[line][column];
            a->written[line][column] = b->written[line][column];
            b->bytes[line][column] = byte;
            b->written[line][column] = written;
        }
    }
}
