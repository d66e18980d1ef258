#include "emu/write/html_log.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/epaper/epd.h"
#include "emu/machine/error.h"

#define PICTURED_REFRESHES 12

void html_log_add_picture(const vp_machine *m, const char *caption, const image *picture)
{
    html_log *s = html_log_of(m);
    if (s == NULL || s->picture_count == HTML_PICTURES)
        return;
    image shown = picture != NULL ? *picture : image_of_glass(m);
    html_picture *added = &s->pictures[s->picture_count];
    snprintf(added->caption, sizeof added->caption, "%s, at %s", caption,
             duration_text(m->board.now_ns).text);
    added->png = shown.rgb != NULL ? image_encode(&shown, &added->size) : NULL;
    added->width = shown.width;
    s->picture_count += added->png != NULL;
    if (picture == NULL)
        free(shown.rgb);
}

static bool same_wave(const waveform *a, const waveform *b)
{
    return memcmp(a->segments, b->segments, sizeof a->segments) == 0 &&
           memcmp(a->rows, b->rows, sizeof a->rows) == 0 &&
           memcmp(&a->vcom, &b->vcom, sizeof a->vcom) == 0;
}

static void note_wave(html_log *s, const vp_machine *m, const glass *g)
{
    html_wave *found = s->waves;
    while (found < s->waves + s->wave_count && !same_wave(&found->wave, &g->wave))
        found++;
    s->lost_waves += found == s->waves + HTML_WAVES;
    if (found == s->waves + HTML_WAVES)
        return;
    if (found == s->waves + s->wave_count)
        s->waves[s->wave_count++] = (html_wave){g->wave, g->started_ns};
    for (uint32_t row = 0; found->count == 0 && row < WAVE_DATA_ROWS; row++)
        found->lut_names[row] = vp_lut_name(m, row);
    found->count++;
}

/* A task is known by its kind and its end. One that is cut short ends now. */
static void follow_chip(html_log *s, const chip *c)
{
    html_span *running = &s->running[c->index];
    const task *present = c->job_count > 0 ? &c->cls->tasks[c->jobs[0].task] : NULL;
    uint64_t now_ns = c->board->now_ns;
    if (present == running->task && (present == NULL || c->job_end_ns == running->end_ns))
        return;
    running->end_ns = now_ns;
    s->lost_spans += running->task != NULL && s->span_count == HTML_SPANS;
    if (running->task != NULL && now_ns > running->start_ns && s->span_count < HTML_SPANS)
        s->spans[s->span_count++] = *running;
    *running = (html_span){now_ns, c->job_end_ns, present, c->index};
    if (present != NULL && present->draws && epd_of_const(c)->glass.driving)
        note_wave(s, c->owner, &epd_of_const(c)->glass);
}

static void look(observer *self, const vp_machine *m)
{
    html_log *s = (html_log *)self;
    bool drawing = machine_is_refreshing(m);
    for (size_t i = 0; i < m->module.chips; i++)
        follow_chip(s, m->chips[i]);
    char caption[sizeof(phrase)];
    if (s->was_drawing && !drawing && ++s->refreshes <= PICTURED_REFRESHES) {
        snprintf(caption, sizeof caption, "after refresh %" PRIu64, s->refreshes);
        html_log_add_picture(m, caption, NULL);
    }
    s->was_drawing = drawing;
}

static void add_snap(observer *self, const vp_machine *m, const notice *n)
{
    (void)self;
    html_log_add_picture(m, n->detail, NULL);
}

static void release(observer *self)
{
    html_log *s = (html_log *)self;
    for (size_t i = 0; i < s->picture_count; i++)
        free(s->pictures[i].png);
}

static const observer_class html_log_class = {
    .look = look, .release = release, .on[ON_SNAP] = add_snap};

html_log *html_log_of(const vp_machine *m)
{
    return machine_observer(m, &html_log_class);
}

bool vp_record_html(vp_machine *m, vp_error *error)
{
    observer *log = observer_create(&html_log_class, sizeof(html_log), error);
    if (log != NULL)
        machine_attach(m, log);
    return log != NULL;
}
