/* The pane with tabs, and two of them: the diagnostics and the registers. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/draw/rows.h"

#define FIELD_COLUMN 104.0
#define LIST_SHARE 0.42

static void draw_registers(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const session *s = &v->session;
    size_t changed = 0;
    while (changed < s->field_count && !s->field_changed[changed])
        changed++;
    rows list = begin_rows(v, body, LIST_REGISTERS, s->field_count,
                           changed < s->field_count ? changed : NOTHING);
    uint32_t last_code = UINT32_MAX;
    for (size_t i = list.first; i < list.end; i++) {
        const vp_field *f = vp_field_at(s->now, s->chip, i);
        box row = row_at(&list, i);
        begin_row(v, &row, (hit){.kind = HIT_FIELD, .which = i}, false, NULL);
        if (s->field_changed[i])
            fill(c, (box){body.x, row.y, THUMB, ROW}, YELLOW);
        box name = column(&row, characters(v, s->run->longest_name + strlen("00h ")) + 2 * PAD);
        if (f->command_code != last_code)
            print(c, name, MONO, BLUE, "%02Xh %s", f->command_code, f->command);
        print(c, column(&row, FIELD_COLUMN), MONO, s->field_changed[i] ? YELLOW : FAINT, "%s",
              f->name);
        print(c, row, SANS, s->field_changed[i] ? YELLOW : INK, "%s", f->value);
        last_code = f->command_code;
    }
}

static void explain(viewer *v, box room, const finding *f)
{
    static const colour inks[] = {BRIGHT, GREEN, INK, FAINT};
    const vp_diagnostic *d = f->diagnostic;
    const char *parts[COUNT_OF(inks)] = {"This expectation holds.", "", "", ""};
    if (d != NULL)
        memcpy(parts,
               (const char *[]){d->message, d->fix, d->stack, vp_rule_explanation(d->rule, NULL)},
               sizeof parts);
    else if (f->expectation->failure != NULL)
        parts[0] = f->expectation->failure;
    double total = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        total +=
            print_wrapped(&v->canvas, (box){.width = room.width}, SANS, INK, parts[i]) + PAD / 2;
    box area = {room.x, room.y, room.width + PAD, room.height};
    clip_to(&v->canvas, area);
    rows shown = begin_rows(v, area, LIST_EXPLANATION, (size_t)ceil(total / ROW), NOTHING);
    room = (box){room.x, room.y - (double)shown.first * ROW, room.width, total};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        room.y += *parts[i] != '\0'
                      ? print_wrapped(&v->canvas, room, SANS, inks[i], parts[i]) + PAD / 2
                      : 0;
}

static void draw_finding(viewer *v, box row, size_t index, bool is_chosen)
{
    canvas *c = &v->canvas;
    const finding *f = &v->session.run->findings[index];
    const vp_diagnostic *d = f->diagnostic;
    begin_row(v, &row, (hit){.kind = HIT_FINDING, .which = index}, is_chosen,
              d != NULL ? f->name : NULL);
    print_time_and_line(v, &row, f->time_ns, f->line);
    print(c, row, MONO, finding_colour(f), d != NULL ? "%s" : "expect %s", f->name);
    row.width -= PAD;
    if (d == NULL)
        print_right(c, row, SMALL, FAINT, finding_has_passed(f) ? "holds" : "fails");
    else
        print_right(c, row, SMALL, FAINT, d->count > 1 ? "%s \u00d7%" PRIu64 : "%s",
                    vp_severity_name(d->severity), d->count);
}

static void draw_findings(viewer *v, box body)
{
    const recording *r = v->session.run;
    size_t chosen = v->session.finding != NOTHING ? v->session.finding : 0;
    v->scrolls[LIST_EXPLANATION].first *= chosen == v->explained;
    v->explained = chosen;
    box area = {body.x, body.y, body.width,
                ROW * fmin((double)r->finding_count, ceil(body.height * LIST_SHARE / ROW))};
    rows list = begin_rows(v, area, LIST_FINDINGS, r->finding_count, chosen);
    for (size_t i = list.first; i < list.end; i++)
        draw_finding(v, row_at(&list, i), i, i == chosen);
    box room = {body.x + PAD, body.y + area.height + PAD / 2, body.width - 2 * PAD,
                body.height - area.height - PAD / 2};
    if (r->finding_count == 0)
        print(&v->canvas, room, SANS, FAINT, "No rule fired.");
    else
        explain(v, room, &r->findings[chosen]);
}

void draw_details(viewer *v)
{
    static const struct {
        const char *name;
        void (*draw)(viewer *v, box body);
    } tabs[TABS] = {[TAB_FINDINGS] = {"Diagnostics", draw_findings},
                    [TAB_REGISTERS] = {"Registers", draw_registers},
                    [TAB_BYTES] = {"Bytes", draw_bytes},
                    [TAB_RAM] = {"RAM", draw_ram},
                    [TAB_WRITES] = {"Writes", draw_writes}};
    const session *s = &v->session;
    box body = begin_pane(v, PANE_DETAILS, "");
    point at = {body.x, body.y - HEADER};
    size_t count = 0;
    for (size_t i = 0; i < s->run->finding_count; i++)
        count += !finding_has_passed(&s->run->findings[i]);
    for (size_t i = 0; i < TABS; i++) {
        short_text label;
        snprintf(label.text, sizeof label.text, i == TAB_FINDINGS ? "%s (%zu)" : "%s", tabs[i].name,
                 count);
        at.x = draw_tab(v, at, label.text, v->tab == i, (hit){.kind = HIT_TAB, .which = i});
    }
    if (s->run->panel.chips > 1)
        print_right(&v->canvas,
                    (box){at.x, at.y + (HEADER - ROW) / 2, body.x + body.width - at.x - PAD, ROW},
                    SMALL, FAINT, "chip %u", s->chip);
    tabs[v->tab].draw(v, (box){body.x, body.y + 2, body.width, body.height - 4});
}
