/* The list of commands with its filter, and the source that they come from. */
#include <inttypes.h>

#include "frontends/sdl/draw/rows.h"

#define TITLE_WIDTH 96.0
#define SHOWN_BYTES 400 /* of a line, which may be very long */

static void draw_event(viewer *v, box row, size_t index, bool is_present)
{
    static const char *const chips[] = {"", "0 ", "1 ", ""};
    canvas *c = &v->canvas;
    const recording *r = v->session.run;
    const event *e = &r->events[index];
    bool is_past = e->ns <= v->session.now_ns;
    begin_row(v, &row, (hit){.kind = HIT_EVENT, .which = index}, is_present, e->name);
    print_time_and_line(v, &row, e->ns, e->line);
    colour ink = e->is_command ? BLUE : VIOLET;
    double name_width = characters(v, r->longest_name) + (r->panel.chips > 1 ? 3 : 1.5) * PAD;
    print(c, column(&row, name_width), MONO, is_past ? ink : FAINT, "%s%s",
          e->is_command && r->panel.chips > 1 ? chips[e->chips] : "", e->name);
    print(c, row, SANS, is_past ? INK : FAINT, "%s", e->text);
}

static void draw_filter(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const char *words = v->filter.words.text;
    box field = {body.x + TITLE_WIDTH, body.y - HEADER + 4, body.width - TITLE_WIDTH - PAD,
                 HEADER - 9};
    box line = {field.x + PAD / 2, field.y, field.width - PAD, ROW};
    fill(c, field, BACKDROP);
    add_hit(v, field, HIT_FILTER, 0);
    if (*words == '\0' && !v->is_typing) {
        print(c, line, SMALL, FAINT, "/  Filter");
        return;
    }
    print_right(c, line, SMALL, v->filter.count > 0 ? FAINT : RED, "%zu of %zu", v->filter.count,
                v->session.run->event_count);
    double end = print(c, line, SANS, BRIGHT, "%s", words);
    if (v->is_typing) {
        outline(c, field, BLUE);
        fill(c, (box){end + 1, field.y + 3, 1, field.height - 6}, BRIGHT);
    }
}

void draw_commands(viewer *v)
{
    const filter *f = &v->filter;
    box body = begin_pane(v, PANE_COMMANDS, "Commands");
    const event *e = session_event(&v->session);
    size_t present = e != NULL ? (size_t)(e - v->session.run->events) : NOTHING;
    draw_filter(v, body);
    rows list = begin_rows(v, (box){body.x, body.y + 2, body.width, body.height - 2}, LIST_COMMANDS,
                           f->count, e != NULL ? MAX(filter_until(f, present), 1) - 1 : 0);
    for (size_t i = list.first; i < list.end; i++)
        draw_event(v, row_at(&list, i), f->matches[i], f->matches[i] == present);
}

void draw_source(viewer *v)
{
    canvas *c = &v->canvas;
    box body = begin_pane(v, PANE_SOURCE, "Source");
    place at = session_place(&v->session);
    if (at.file == NULL) {
        print(c, inset(body, PAD), SANS, FAINT, "No line is known for this instant.");
        return;
    }
    box title = {body.x + TITLE_WIDTH, body.y - (HEADER + ROW) / 2, body.width - TITLE_WIDTH - PAD,
                 ROW};
    bool fits =
        text_width(c, SMALL, at.file) + characters(v, digit_count(at.line) + 1) < title.width;
    print_right(c, title, SMALL, INK, "%s:%" PRIu64, fits ? at.file : base_name(at.file), at.line);
    source_load(&v->source, at.file);
    if (v->source.count == 0)
        print_wrapped(c, inset(body, PAD), SANS, FAINT,
                      "It is no text, is too large, or cannot be read. In a capture, the number is "
                      "a sample's.");
    rows list = begin_rows(v, (box){body.x, body.y + 2, body.width, body.height - 2}, LIST_SOURCE,
                           v->source.count, (size_t)at.line - 1);
    for (size_t i = list.first; i < list.end; i++) {
        box row = row_at(&list, i);
        begin_row(v, &row, (hit){.kind = HIT_LINE, .which = i + 1}, i + 1 == at.line, NULL);
        print_right(c, column(&row, characters(v, digit_count(v->source.count) + 1)), MONO, FAINT,
                    "%zu", i + 1);
        column(&row, PAD / 2);
        print(c, row, MONO, i + 1 == at.line ? BRIGHT : INK, "%.*s", SHOWN_BYTES,
              v->source.lines[i]);
    }
}
