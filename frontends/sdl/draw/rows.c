#include "frontends/sdl/draw/rows.h"

#include <inttypes.h>
#include <math.h>

#define TIME_COLUMN 84.0
#define TIME_DIGITS 6

rows begin_rows(viewer *v, box area, list_id list, size_t count, size_t followed)
{
    scroll *s = &v->scrolls[list];
    ptrdiff_t room = MAX((ptrdiff_t)(area.height / ROW), 1);
    ptrdiff_t wanted = (ptrdiff_t)followed;
    if (followed != s->followed && followed != NOTHING &&
        (wanted < s->first || wanted >= s->first + room - 1))
        s->first = wanted - room / 2;
    s->followed = followed;
    s->area = area;
    s->first = MAX(MIN(s->first, (ptrdiff_t)count - room), 0);
    if ((ptrdiff_t)count > room) {
        double height = fmax(area.height * (double)room / (double)count, ROW);
        double top = (area.height - height) * (double)s->first / (double)((ptrdiff_t)count - room);
        fill(&v->canvas, (box){area.x + area.width - THUMB, area.y + top, THUMB, height}, RULE);
    }
    area.width -= THUMB;
    return (rows){area, (size_t)s->first, MIN((size_t)(s->first + room), count)};
}

box row_at(const rows *r, size_t index)
{
    return (box){r->area.x, r->area.y + (double)(index - r->first) * ROW, r->area.width, ROW};
}

box column(box *row, double width)
{
    box taken = {row->x, row->y, width - PAD / 2, ROW};
    row->x += width;
    row->width -= width;
    return taken;
}

void begin_row(viewer *v, box *row, hit action, bool chosen, const char *name)
{
    if (chosen || inside(*row, v->pointer))
        fill(&v->canvas, *row, chosen ? CHOSEN : RAISED);
    add_hit(v, *row, action.kind, action.which);
    if (name != NULL && session_breaks_on(&v->session, name))
        print(&v->canvas, (box){row->x + THUMB, row->y, GUTTER, ROW}, SANS, RED, "\u25cf");
    column(row, GUTTER);
}

double characters(viewer *v, size_t count)
{
    return (double)count * text_width(&v->canvas, MONO, "0");
}

size_t digit_count(uint64_t number)
{
    return (size_t)snprintf(NULL, 0, "%" PRIu64, number);
}

void print_time_and_line(viewer *v, box *row, uint64_t ns, uint64_t line)
{
    size_t digits = digit_count(MAX(v->session.run->last_line, line));
    print_right(&v->canvas, column(row, TIME_COLUMN), MONO, FAINT, "%s",
                time_text(ns, TIME_DIGITS).text);
    print_right(&v->canvas, column(row, characters(v, digits + 2)), MONO, FAINT, "%" PRIu64, line);
    column(row, PAD / 2);
}
