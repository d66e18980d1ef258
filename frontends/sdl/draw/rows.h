/* Lists: rows that scroll, cut into columns. */
#ifndef FRONTENDS_SDL_DRAW_ROWS_H
#define FRONTENDS_SDL_DRAW_ROWS_H

#include "frontends/sdl/viewer.h"

#define GUTTER 16.0
#define THUMB 3.0

typedef struct {
    box area;
    size_t first, end;
} rows;

/* A row that has newly become the one to follow is brought into view. The wheel scrolls it. */
rows begin_rows(viewer *v, box area, list_id list, size_t count, size_t followed);
box row_at(const rows *r, size_t index);
/* Makes it a link, and takes the gutter off it. `name` is that of its breakpoint, or NULL. */
void begin_row(viewer *v, box *row, hit action, bool chosen, const char *name);
/* Takes a column off the row's left. */
box column(box *row, double width);
/* Of so many characters of the fixed-width face. */
double characters(viewer *v, size_t count);
size_t digit_count(uint64_t number);
/* The two columns that most lists begin with. */
void print_time_and_line(viewer *v, box *row, uint64_t ns, uint64_t line);

#endif
