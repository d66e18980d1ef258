/* The commands, the registers and the diagnostics. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define GUTTER 16.0
#define TIME_COLUMN 84.0
#define LINE_COLUMN 46.0
#define NAME_COLUMN 112.0
#define FIELD_COLUMN 104.0
#define THUMB 3.0
#define FOOT_ROWS 3
#define LISTED_FINDINGS 4
#define TIME_DIGITS 6

typedef struct {
    box area;
    size_t first, end;
} rows;

/* A row that has newly become the one to follow is brought into view. */
static rows begin_rows(viewer *v, box area, scroll *s, size_t count, size_t followed)
{
    ptrdiff_t room = MAX((ptrdiff_t)(area.height / ROW), 1);
    ptrdiff_t wanted = (ptrdiff_t)followed;
    if (followed != s->followed && followed != NOTHING &&
        (wanted < s->first || wanted >= s->first + room - 1))
        s->first = wanted - room / 2;
    s->followed = followed;
    s->first = MAX(MIN(s->first, (ptrdiff_t)count - room), 0);
    if ((ptrdiff_t)count > room) {
        double height = fmax(area.height * (double)room / (double)count, ROW);
        double top = (area.height - height) * (double)s->first / (double)((ptrdiff_t)count - room);
        fill(&v->canvas, (box){area.x + area.width - THUMB, area.y + top, THUMB, height}, RULE);
    }
    area.width -= THUMB;
    return (rows){area, (size_t)s->first, MIN((size_t)(s->first + room), count)};
}

static box row_at(const rows *r, size_t index)
{
    return (box){r->area.x, r->area.y + (double)(index - r->first) * ROW, r->area.width, ROW};
}

/* Takes a column off the row's left. */
static box column(box *row, double width)
{
    box taken = {row->x, row->y, width - PAD / 2, ROW};
    row->x += width;
    row->width -= width;
    return taken;
}

static void begin_row(viewer *v, box *row, hit action, bool chosen, const char *name)
{
    if (chosen)
        fill(&v->canvas, *row, CHOSEN);
    add_hit(v, *row, action.kind, action.which);
    if (session_breaks_on(&v->session, name))
        print(&v->canvas, (box){row->x + THUMB, row->y, GUTTER, ROW}, SANS, RED, "\u25cf");
    column(row, GUTTER);
}

static void draw_event(viewer *v, box row, size_t index, size_t present)
{
    static const char *const chips[] = {"", "0 ", "1 ", ""};
    canvas *c = &v->canvas;
    const recording *r = v->session.run;
    const event *e = &r->events[index];
    bool is_past = e->ns <= v->session.now_ns;
    begin_row(v, &row, (hit){.kind = HIT_EVENT, .which = index}, index == present, e->name);
    print_right(c, column(&row, TIME_COLUMN), MONO, FAINT, "%s",
                time_text(e->ns, TIME_DIGITS).text);
    print_right(c, column(&row, LINE_COLUMN), MONO, FAINT, "%" PRIu64, e->line);
    column(&row, PAD / 2);
    colour ink = e->is_command ? BLUE : VIOLET;
    double name_width =
        (double)r->longest_name * text_width(c, MONO, "0") + (r->panel.chips > 1 ? 3 : 1.5) * PAD;
    print(c, column(&row, name_width), MONO, is_past ? ink : FAINT, "%s%s",
          e->is_command && r->panel.chips > 1 ? chips[e->chips] : "", e->name);
    print(c, row, SANS, is_past ? INK : FAINT, "%s", e->text);
}

void draw_commands(viewer *v)
{
    canvas *c = &v->canvas;
    const recording *r = v->session.run;
    box body = begin_pane(v, PANE_COMMANDS, "Commands");
    box foot = {body.x + PAD, body.y + body.height - FOOT_ROWS * ROW - 2, body.width - 2 * PAD,
                FOOT_ROWS * ROW};
    const event *e = command_until(r, v->session.now_ns, UINT8_MAX);
    size_t present = e != NULL ? (size_t)(e - r->events) : NOTHING;
    rows list = begin_rows(v, (box){body.x, body.y + 2, body.width, foot.y - body.y - 4},
                           &v->commands, r->event_count, e != NULL ? present : 0);
    for (size_t i = list.first; i < list.end; i++)
        draw_event(v, row_at(&list, i), i, present);
    fill(c, (box){body.x, foot.y - 2, body.width, 1}, RAISED);
    if (e == NULL)
        return;
    print_right(c,
                (box){body.x + NAME_COLUMN, body.y - (HEADER + ROW) / 2,
                      body.width - NAME_COLUMN - PAD, ROW},
                SMALL, FAINT, "%s:%" PRIu64, e->file != NULL ? base_name(e->file) : "", e->line);
    box name = column(&foot, NAME_COLUMN + 2 * PAD);
    print(c, name, MONO, BLUE, "%s", e->name);
    name.y += ROW;
    if (e->code >= 0)
        print(c, name, MONO, FAINT, "%02Xh", (unsigned)e->code);
    print_wrapped(c, foot, SANS, INK, e->text);
}

static void draw_registers(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const session *s = &v->session;
    size_t changed = 0;
    while (changed < s->field_count && !s->field_changed[changed])
        changed++;
    rows list = begin_rows(v, body, &v->registers, s->field_count,
                           changed < s->field_count ? changed : NOTHING);
    uint32_t last_code = UINT32_MAX;
    for (size_t i = list.first; i < list.end; i++) {
        const vp_field *f = vp_field_at(s->now, s->chip, i);
        box row = row_at(&list, i);
        if (s->field_changed[i])
            fill(c, (box){row.x, row.y, THUMB, ROW}, YELLOW);
        column(&row, GUTTER);
        box name = column(
            &row,
            (double)(s->run->longest_name + strlen("00h ")) * text_width(c, MONO, "0") + 2 * PAD);
        if (f->command_code != last_code)
            print(c, name, MONO, BLUE, "%02Xh %s", f->command_code, f->command);
        print(c, column(&row, FIELD_COLUMN), MONO, s->field_changed[i] ? YELLOW : FAINT, "%s",
              f->name);
        print(c, row, SANS, s->field_changed[i] ? YELLOW : INK, "%s", f->value);
        last_code = f->command_code;
    }
}

static void explain(viewer *v, box room, const vp_diagnostic *d)
{
    const char *const parts[] = {d->message, d->fix, vp_rule_explanation(d->rule, NULL)};
    static const colour inks[] = {BRIGHT, GREEN, FAINT};
    double total = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        total +=
            print_wrapped(&v->canvas, (box){.width = room.width}, SANS, INK, parts[i]) + PAD / 2;
    box area = {room.x, room.y, room.width + PAD, room.height};
    clip_to(&v->canvas, area);
    add_hit(v, area, HIT_EXPLANATION, 0);
    rows shown = begin_rows(v, area, &v->explanation, (size_t)ceil(total / ROW), NOTHING);
    room = (box){room.x, room.y - (double)shown.first * ROW, room.width, total};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        room.y += print_wrapped(&v->canvas, room, SANS, inks[i], parts[i]) + PAD / 2;
}

/* A scenario's verdict. Returns the height that it took. */
static double draw_verdict(viewer *v, box body)
{
    const vp_result *result = v->session.run->result;
    const char *failure = result != NULL ? vp_result_failure(result, 0) : NULL;
    box room = {body.x + PAD, body.y, body.width - 2 * PAD, FOOT_ROWS * ROW};
    if (result == NULL)
        return 0;
    return fmin(print_wrapped(&v->canvas, room, SANS, failure != NULL ? RED : GREEN,
                              failure != NULL ? failure : "The scenario passes."),
                room.height) +
           2;
}

static void draw_findings(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const recording *r = v->session.run;
    size_t chosen = v->session.finding != NOTHING ? v->session.finding : 0;
    v->explanation.first = chosen == v->explained ? v->explanation.first : 0;
    v->explained = chosen;
    double top = body.y + draw_verdict(v, body);
    box area = {body.x, top, body.width, ROW * (double)MIN(r->finding_count, LISTED_FINDINGS)};
    rows list = begin_rows(v, area, &v->findings, r->finding_count, chosen);
    for (size_t i = list.first; i < list.end; i++) {
        const vp_diagnostic *d = r->findings[i];
        box row = row_at(&list, i);
        begin_row(v, &row, (hit){.kind = HIT_FINDING, .which = i}, i == chosen, d->rule);
        print_right(c, column(&row, TIME_COLUMN), MONO, FAINT, "%s",
                    time_text(d->time_ns, TIME_DIGITS).text);
        print_right(c, column(&row, LINE_COLUMN), MONO, FAINT, "%" PRIu64, d->line);
        column(&row, PAD / 2);
        column(&row,
               print(c, row, MONO, severity_colour(d->severity), "%s", d->rule) - row.x + PAD / 2);
        row.width -= PAD;
        print_right(c, row, SMALL, FAINT, d->count > 1 ? "%s \u00d7%" PRIu64 : "%s",
                    vp_severity_name(d->severity), d->count);
    }
    top += area.height + PAD / 2;
    box room = {body.x + PAD, top, body.width - 2 * PAD, body.y + body.height - top};
    if (r->finding_count == 0)
        print(c, room, SANS, FAINT, "No rule fired.");
    else
        explain(v, room, r->findings[chosen]);
}

void draw_details(viewer *v)
{
    const session *s = &v->session;
    box body = begin_pane(v, PANE_DETAILS, "");
    point tab = {body.x, body.y - HEADER};
    short_text label;
    snprintf(label.text, sizeof label.text,
             s->run->panel.chips > 1 ? "Registers of chip %u" : "Registers", s->chip);
    tab.x =
        draw_tab(v, tab, label.text, !v->shows_findings, (hit){.kind = HIT_TAB, .which = false});
    snprintf(label.text, sizeof label.text, "Diagnostics (%zu)", s->run->finding_count);
    draw_tab(v, tab, label.text, v->shows_findings, (hit){.kind = HIT_TAB, .which = true});
    (v->shows_findings ? draw_findings
                       : draw_registers)(v, (box){body.x, body.y + 2, body.width, body.height - 4});
}
