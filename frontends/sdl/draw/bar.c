/* The bar along the top, and the list of keys. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define ICON 12
#define CLOCK_WIDTH 150.0
#define STATE_WIDTH 250.0
#define HELP_WIDTH 60.0
#define KEY_COLUMN 132.0
#define HELP_COLUMN 430.0
#define HELP_ROW 21.0
#define DIMMING 200
#define NS_A_SECOND UINT64_C(1000000000)

static void draw_play_button(viewer *v, box b)
{
    canvas *c = &v->canvas;
    box icon = {b.x + (b.width - ICON) / 2, b.y + (b.height - ICON) / 2, ICON / 3.0, ICON};
    fill(c, b, RAISED);
    add_hit(v, b, HIT_PLAY, 0);
    if (v->session.playing) {
        fill(c, icon, BRIGHT);
        fill(c, (box){icon.x + 2 * icon.width, icon.y, icon.width, ICON}, BRIGHT);
        return;
    }
    for (int i = 0; i < ICON * c->scale; i++) {
        double along = i / c->scale;
        fill(c, (box){icon.x + 1 + along, icon.y + along / 2, 1 / c->scale, ICON - along}, BRIGHT);
    }
}

void draw_bar(viewer *v)
{
    canvas *c = &v->canvas;
    const session *s = &v->session;
    const recording *r = s->run;
    const vp_moment *now = vp_moment_at(r->machine, moments_until(r, s->now_ns) - 1);
    box bar = v->panes[PANE_BAR];
    box button = inset((box){0, 0, bar.height, bar.height}, PAD / 2 + 1);
    box line = {bar.height + PAD / 2, (bar.height - ROW) / 2, CLOCK_WIDTH, ROW};
    fill(c, bar, PANE);
    draw_play_button(v, button);
    print(c, line, MONO, BRIGHT, "%" PRIu64 ".%09" PRIu64 " s", s->now_ns / NS_A_SECOND,
          s->now_ns % NS_A_SECOND);
    line = (box){line.x + CLOCK_WIDTH, line.y, STATE_WIDTH, ROW};
    line.x = print(c, line, SANS, s->speed != 0 ? YELLOW : FAINT,
                   s->speed < 0 ? "1/%d\u00d7" : "%d\u00d7", 1 << abs(s->speed));
    line.x = print(c, line, SANS, INK, "     power %s", now->power);
    if (now->busy || now->doing != NULL)
        print(c, line, SANS, BLUE, "     %s%s", now->busy ? "BUSY  " : "",
              now->doing != NULL ? now->doing : "");
    box help = {bar.width - HELP_WIDTH - PAD, line.y, HELP_WIDTH, ROW};
    print_right(c, help, SANS, FAINT, "?  Keys");
    add_hit(v, help, HIT_HELP, 0);
    box names = {bar.width / 2, line.y, help.x - PAD - bar.width / 2, ROW};
    print_right(c, names, SANS, FAINT, "%s   %s", r->panel.name, r->panel.controller);
    names.width -=
        text_width(c, SANS, r->panel.name) + text_width(c, SANS, r->panel.controller) + 3 * PAD;
    if (r->result != NULL) {
        bool passes = vp_result_verdict(r->result) == VP_PASSED;
        print_right(c, names, BOLD, passes ? GREEN : RED, passes ? "passes" : "fails");
        names.width -= text_width(c, BOLD, passes ? "passes" : "fails") + PAD;
    }
    print_right(c, names, BOLD, BRIGHT, "%s", r->name != NULL ? r->name : base_name(r->path));
}

static const binding mouse_help[] = {
    {"Wheel", "Zoom the picture or the timeline; scroll a list"},
    {"Drag", "Pan the picture; seek; move a pane's edge"},
    {"Click", "Pin the probe; go to a row's instant"},
    {"Right click", "Break on a row; put a cursor on the timeline"},
    {"Drop a file", "Open it"},
};

void draw_help(viewer *v)
{
    enum { MOST_LINES = 64 };
    canvas *c = &v->canvas;
    const binding *lines[MOST_LINES];
    size_t count = 0;
    for (const binding *b = bindings; b->act != NULL; b++)
        if (b->label != NULL)
            lines[count++] = b;
    for (size_t i = 0; i < COUNT_OF(mouse_help); i++)
        lines[count++] = &mouse_help[i];
    size_t rows = (count + 1) / 2;
    box all = {0, 0, c->width / c->scale, c->height / c->scale};
    box card = {0, 0, 2 * HELP_COLUMN + 2 * PAD, (double)(rows + 3) * HELP_ROW};
    card.x = round((all.width - card.width) / 2);
    card.y = round((all.height - card.height) / 2);
    veil(c, all, BACKDROP, DIMMING);
    fill(c, card, PANE);
    outline(c, card, RULE);
    print(c, inset(card, 2 * PAD), BOLD, BRIGHT, "Keys");
    for (size_t i = 0; i < count; i++) {
        box line = {card.x + 2 * PAD + (i >= rows) * (HELP_COLUMN - 2 * PAD),
                    card.y + PAD + (double)(i % rows + 2) * HELP_ROW, HELP_COLUMN, ROW};
        print(c, line, MONO, BLUE, "%s", lines[i]->label);
        line.x += KEY_COLUMN;
        print(c, line, SANS, INK, "%s", lines[i]->help);
    }
    add_hit(v, all, HIT_HELP, 0);
}
