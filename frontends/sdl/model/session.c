#include "frontends/sdl/model/session.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define LEAST_SPAN_NS 1000.0

static void compare_fields(session *s)
{
    bool changed[FIELD_LIMIT] = {false};
    bool any = false;
    size_t count = 0;
    for (const vp_field *f;
         count < FIELD_LIMIT && (f = vp_field_at(s->now, s->chip, count)) != NULL; count++) {
        changed[count] = count < s->field_count && s->field_codes[count] != f->code;
        any |= changed[count];
        s->field_codes[count] = f->code;
    }
    if (any || s->field_count == 0)
        memcpy(s->field_changed, changed, sizeof changed);
    s->field_count = count;
}

static void show_span(session *s, double from_ns, double span_ns)
{
    const recording *r = s->run;
    span_ns = fmax(fmin(span_ns, (double)(r->end_ns - r->start_ns)), LEAST_SPAN_NS);
    from_ns = fmax(fmin(from_ns, (double)r->end_ns - span_ns), (double)r->start_ns);
    s->from_ns = (uint64_t)from_ns;
    s->to_ns = s->from_ns + (uint64_t)span_ns;
}

static double span_of(const session *s)
{
    return (double)(s->to_ns - s->from_ns);
}

void session_seek(session *s, uint64_t ns)
{
    s->now_ns = MAX(MIN(ns, s->run->end_ns), s->run->start_ns);
    s->wanted_ns = s->now_ns == s->run->end_ns && ns > 0 ? NEVER : s->now_ns;
    s->is_at_finding = false;
    s->event = NULL;
    s->now = vp_past_seek(s->run->past, s->now_ns);
    s->revision++;
    compare_fields(s);
    if (s->now_ns < s->from_ns || s->now_ns > s->to_ns)
        show_span(s, (double)s->now_ns - span_of(s) / 2, span_of(s));
}

static bool load(session *s, const char *path, bool keeps_place)
{
    recording *loaded = recording_load(path, &s->options, &s->fault);
    if (loaded == NULL)
        return false;
    bool is_zoomed = keeps_place && s->to_ns - s->from_ns < s->run->end_ns - s->run->start_ns;
    if (!keeps_place || strcmp(loaded->panel.controller, s->run->panel.controller) != 0)
        s->field_count = 0;
    recording_free(s->run);
    s->run = loaded;
    s->fault.message[0] = '\0';
    s->finding = NOTHING;
    s->chip = MIN(s->chip, loaded->panel.chips - 1);
    show_span(s, is_zoomed ? (double)s->from_ns : 0, is_zoomed ? span_of(s) : INFINITY);
    uint64_t wanted_ns = keeps_place ? s->wanted_ns : 0;
    session_seek(s, wanted_ns);
    s->wanted_ns = wanted_ns;
    return true;
}

bool session_open(session *s, const char *path)
{
    return load(s, path, false);
}

bool session_reload(session *s)
{
    return strcmp(s->run->path, "-") != 0
               ? load(s, s->run->path, true)
               : vp_error_set(&s->fault, "standard input cannot be read again");
}

void session_close(session *s)
{
    recording_free(s->run);
    s->run = NULL;
}

static size_t break_index(const session *s, const char *name)
{
    size_t i = 0;
    while (i < s->break_count && strcasecmp(s->breaks[i].text, name) != 0)
        i++;
    return i;
}

bool session_breaks_on(const session *s, const char *name)
{
    return break_index(s, name) < s->break_count;
}

void session_toggle_break(session *s, const char *name)
{
    size_t i = break_index(s, name);
    if (i < s->break_count)
        s->breaks[i] = s->breaks[--s->break_count];
    else if (i < BREAK_LIMIT)
        snprintf(s->breaks[s->break_count++].text, sizeof(short_text), "%s", name);
}

/* The nearest stop on one side of an instant. */
typedef struct {
    uint64_t from_ns, best_ns;
    bool forward, found;
} search;

static bool consider(search *q, uint64_t ns)
{
    bool better =
        q->forward ? ns > q->from_ns && ns <= q->best_ns : ns < q->from_ns && ns >= q->best_ns;
    q->best_ns = better ? ns : q->best_ns;
    q->found |= better;
    return better;
}

/* A stop is where a command's last byte is in, so that its effect shows. */
static void find_command(const session *s, search *q, bool breaks_only)
{
    const recording *r = s->run;
    const event *present = command_until(r, q->from_ns, UINT8_MAX);
    size_t i = present != NULL ? (size_t)(present - r->events) : 0;
    for (; i < r->event_count; i = q->forward ? i + 1 : i - 1) {
        const event *e = &r->events[i];
        if (q->forward && e->ns > q->best_ns)
            return;
        if (e->is_command && (!breaks_only || session_breaks_on(s, e->name)) &&
            consider(q, e->end_ns))
            return;
    }
}

/* A rule's breakpoint stops at each repeat. */
static bool consider_repeats(const session *s, search *q, const finding *f)
{
    bool found = false;
    for (size_t i = 0; f->diagnostic != NULL; i++) {
        uint64_t ns = vp_fired_ns(s->run->machine, f->name, i);
        if (ns == NEVER)
            break;
        found |= (!q->found || ns != q->best_ns) && consider(q, ns);
    }
    return found;
}

/* Returns the one that it stops at, or NOTHING. */
static size_t find_finding(const session *s, search *q, bool breaks_only)
{
    size_t found = NOTHING;
    for (size_t i = 0; i < s->run->finding_count; i++) {
        const finding *f = &s->run->findings[i];
        if (finding_has_passed(f) || (breaks_only && !session_breaks_on(s, f->name)))
            continue;
        found = consider(q, f->time_ns) ? i : found;
        found = breaks_only && consider_repeats(s, q, f) ? i : found;
    }
    return found;
}

/* With no scan running, or where the host sets its pace, the next change of any kind serves. */
static void find_beat(const session *s, search *q, stride by)
{
    const recording *r = s->run;
    bool looks_back = !q->forward && s->now_ns > r->start_ns;
    const vp_scan *scan = vp_scan_of(looks_back ? vp_past_seek(r->scout, s->now_ns - 1) : s->now);
    uint64_t edge_ns = (by == BY_FRAME ? scan->frame_ns : scan->part_ns)[q->forward];
    if (scan->running && edge_ns != NEVER && consider(q, edge_ns))
        return;
    size_t moment = moments_until(r, s->now_ns - looks_back) - !q->forward;
    size_t next = events_until(r, s->now_ns - looks_back) - !q->forward;
    if (moment < r->moment_count)
        consider(q, vp_moment_at(r->machine, moment)->time_ns);
    if (scan->running && next < r->event_count)
        consider(q, r->events[next].ns);
}

/* Several may share an instant, so a chosen one leads to its neighbour in the list. */
static bool step_to_neighbour(session *s, bool forward)
{
    const finding *all = s->run->findings;
    size_t next = s->finding;
    if (next == NOTHING || all[next].time_ns != s->now_ns)
        return false;
    do
        next = forward ? next + 1 : next - 1;
    while (next < s->run->finding_count && finding_has_passed(&all[next]));
    if (next >= s->run->finding_count)
        return false;
    session_choose_finding(s, next);
    return true;
}

static bool go_to_stop(session *s, search q, stride by)
{
    if (by == BY_COMMAND || (by == BY_BREAK && s->break_count > 0))
        find_command(s, &q, by == BY_BREAK);
    if (by == BY_FRAME || by == BY_PART)
        find_beat(s, &q, by);
    size_t found = by >= BY_FINDING ? find_finding(s, &q, by == BY_BREAK) : NOTHING;
    const finding *all = s->run->findings;
    for (size_t i = found; found != NOTHING && by == BY_FINDING && q.forward && i-- > 0 &&
                           all[i].time_ns == q.best_ns;)
        found = finding_has_passed(&all[i]) ? found : i;
    s->finding = found != NOTHING ? found : s->finding;
    if (q.found || by < BY_FINDING)
        session_seek(s, q.best_ns);
    s->is_at_finding |= found != NOTHING && all[found].time_ns == s->now_ns;
    return q.found || by < BY_FINDING;
}

bool session_step(session *s, stride by, bool forward)
{
    search q = {s->now_ns, forward ? s->run->end_ns : s->run->start_ns, forward};
    s->playing = false;
    return (by == BY_FINDING && step_to_neighbour(s, forward)) || go_to_stop(s, q, by);
}

void session_play(session *s, bool playing)
{
    if (playing && s->now_ns == s->run->end_ns)
        session_seek(s, 0);
    s->playing = playing;
}

void session_tick(session *s, uint64_t wall_ns)
{
    if (!s->playing)
        return;
    uint64_t ahead_ns = (uint64_t)ceil(ldexp((double)wall_ns, s->speed));
    uint64_t limit_ns = s->now_ns + MIN(ahead_ns, s->run->end_ns - s->now_ns);
    /* One more, to tell a stop at the limit from none. */
    search q = {s->now_ns, limit_ns + 1, true};
    if (s->break_count > 0)
        find_command(s, &q, true);
    size_t found = find_finding(s, &q, true);
    s->playing = q.best_ns > limit_ns && limit_ns < s->run->end_ns;
    s->finding = found != NOTHING && q.best_ns <= limit_ns ? found : s->finding;
    session_seek(s, MIN(q.best_ns, limit_ns));
}

void session_choose_chip(session *s, uint32_t chip)
{
    s->chip = chip % s->run->panel.chips;
    s->field_count = 0;
    session_seek(s, s->now_ns);
}

void session_choose_finding(session *s, size_t index)
{
    s->playing = false;
    s->finding = index;
    session_seek(s, s->run->findings[index].time_ns);
    s->is_at_finding = true;
}

void session_choose_event(session *s, const event *e)
{
    s->playing = false;
    session_seek(s, e->end_ns);
    s->event = e;
}

const event *session_event(const session *s)
{
    return s->event != NULL ? s->event : command_until(s->run, s->now_ns, UINT8_MAX);
}

place session_place(const session *s)
{
    const event *e = session_event(s);
    if (s->is_at_finding)
        return (place){s->run->findings[s->finding].file, s->run->findings[s->finding].line};
    return e != NULL ? (place){e->file, e->line} : (place){0};
}

const vp_expectation *session_failed_picture(const session *s)
{
    const vp_expectation *found = NULL;
    for (size_t i = 0; i < s->run->finding_count; i++) {
        const vp_expectation *e = s->run->findings[i].expectation;
        if (e != NULL && e->expected != NULL && e->difference != NULL &&
            (found == NULL || i == s->finding))
            found = e;
    }
    return found;
}

uint64_t timeline_time(const session *s, double share)
{
    return s->from_ns + (uint64_t)(fmin(fmax(share, 0), 1) * span_of(s));
}

double timeline_place(const session *s, uint64_t ns)
{
    return (ns >= s->from_ns ? (double)(ns - s->from_ns) : -(double)(s->from_ns - ns)) / span_of(s);
}

void timeline_zoom(session *s, double share, double factor)
{
    double span_ns = fmax(span_of(s) / factor, LEAST_SPAN_NS);
    show_span(s, (double)timeline_time(s, share) - share * span_ns, span_ns);
}

void timeline_pan(session *s, double shares)
{
    show_span(s, (double)s->from_ns + shares * span_of(s), span_of(s));
}
