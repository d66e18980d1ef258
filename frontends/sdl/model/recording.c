#include "frontends/sdl/model/recording.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define RECENT_EVENTS 8

/* A command is told again after a wait, and once for each chip that it went to. */
static event *earlier_telling(recording *r, const vp_event *told)
{
    for (size_t i = r->event_count; i-- > 0 && i + RECENT_EVENTS >= r->event_count;) {
        event *e = &r->events[i];
        if (e->is_command && e->ns == told->time_ns && e->code == told->code &&
            ((e->chips >> told->chip & 1) || strcmp(e->text, told->text) == 0))
            return e;
    }
    return NULL;
}

static event *new_event(recording *r)
{
    if (r->event_count == r->event_room) {
        size_t room = MIN(2 * r->event_room + 1, EVENT_LIMIT);
        event *grown = room > r->event_room ? realloc(r->events, room * sizeof *grown) : NULL;
        if (grown == NULL)
            return NULL;
        r->events = grown;
        r->event_room = room;
    }
    r->events[r->event_count] = (event){.order = r->event_count};
    return &r->events[r->event_count++];
}

/* The name and the bytes are kept behind the text. */
static void hear(void *context, const vp_event *told)
{
    recording *r = context;
    bool is_command = told->kind == VP_EVENT_COMMAND;
    size_t text_size = strlen(told->text) + 1;
    size_t name_size = strlen(told->name) + 1;
    char *text = malloc(text_size + name_size + told->kept);
    event *e = is_command ? earlier_telling(r, told) : NULL;
    e = e == NULL && text != NULL ? new_event(r) : e;
    r->overflowed |= e == NULL || text == NULL;
    if (e == NULL || text == NULL) {
        free(text);
        return;
    }
    memcpy(text, told->text, text_size);
    memcpy(text + text_size, told->name, name_size);
    e->bytes =
        told->kept > 0 ? memcpy(text + text_size + name_size, told->bytes, told->kept) : NULL;
    e->kept = told->kept;
    e->count = told->count;
    r->longest_name = MAX(r->longest_name, name_size - 1);
    r->last_line = MAX(r->last_line, told->line);
    free(e->text);
    e->text = text;
    e->name = text + text_size;
    e->ns = told->time_ns;
    e->end_ns = told->end_ns;
    e->file = told->file;
    e->line = told->line;
    e->code = is_command ? told->code : -1;
    e->chips |= (uint8_t)(1U << told->chip);
    e->is_command = is_command;
}

static bool play_trace(recording *r, vp_trace *trace, const arguments *o, vp_error *error)
{
    if (!setup_prepare_trace(trace, o, error) ||
        (r->machine = setup_open_machine(trace, o, error)) == NULL ||
        !setup_prepare_machine(r->machine, o, false, error) ||
        !vp_record_history(r->machine, error))
        return false;
    vp_listen(r->machine, hear, r);
    if (!vp_trace_start(trace, r->machine, error) || !setup_start_machine(r->machine, o, error))
        return false;
    vp_step step = VP_STEP_ACTION;
    while (step != VP_STEP_END && step != VP_STEP_FAILED && !r->overflowed)
        step = vp_trace_step(trace, r->machine, error);
    vp_finish(r->machine);
    return step != VP_STEP_FAILED;
}

static bool load_trace(recording *r, const arguments *o, vp_error *error)
{
    if (o->value[OPT_FILTER] != NULL)
        return vp_error_set(error, "--filter applies only to a scenario");
    vp_trace *trace = vp_trace_open(r->path, error);
    bool good = trace != NULL && play_trace(r, trace, o, error);
    vp_trace_close(trace);
    return good;
}

static bool load_scenario(recording *r, const arguments *o, vp_error *error)
{
    for (option_id id = 0; id < OPT_COUNT; id++)
        if ((INPUT_OPTIONS & OPTION(id)) && o->value[id] != NULL)
            return vp_error_set(
                error, "%s: a scenario has its own panel and settings; only --filter applies",
                r->path);
    r->scenario = vp_scenario_open(r->path, error);
    if (r->scenario == NULL)
        return false;
    if (vp_scenario_runs_programs(r->scenario) && !path_same_file(r->path, o->operand))
        return vp_error_set(error,
                            "%s runs programs, so dropping it is not enough; if you trust it, name "
                            "it to `vpanel view`",
                            r->path);
    for (size_t run = 0; (r->name = vp_scenario_name(r->scenario, run)) != NULL; run++) {
        if (option_matches_filter(o, r->name)) {
            r->machine = vp_scenario_record(r->scenario, run, hear, r, &r->result, error);
            return r->machine != NULL;
        }
    }
    return vp_error_set(error, "%s: %s", r->path,
                        o->value[OPT_FILTER] != NULL
                            ? "no run's name matches the filter"
                            : "this is a module or a list of steps, not a scenario");
}

static int by_time(const void *left, const void *right)
{
    const event *a = left;
    const event *b = right;
    if (a->ns != b->ns)
        return a->ns < b->ns ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

static bool gather(recording *r, vp_error *error)
{
    if (r->overflowed || !findings_gather(r))
        return vp_error_set(
            error,
            "%s: the run needs more memory than there is, or has more than the limit of %d events",
            r->path, EVENT_LIMIT);
    for (const vp_moment *at; (at = vp_moment_at(r->machine, r->moment_count)) != NULL;
         r->moment_count++)
        r->most_current_na = MAX(r->most_current_na, at->current_na);
    if (r->event_count > 0)
        qsort(r->events, r->event_count, sizeof *r->events, by_time);
    const vp_field *f = NULL;
    for (size_t i = 0; (f = vp_field_at(r->machine, 0, i)) != NULL; i++)
        r->longest_name = MAX(r->longest_name, strlen(f->command));
    r->panel = *vp_panel_of(r->machine);
    r->end_ns = vp_now_ns(r->machine);
    r->past = vp_past_open(r->machine, error);
    r->scout = r->past != NULL ? vp_past_open(r->machine, error) : NULL;
    if (r->scout == NULL)
        return vp_error_set(error, "%s: %s", r->path, error->message);
    r->start_ns = vp_moment_at(r->machine, 0)->time_ns;
    return true;
}

recording *recording_load(const char *path, const arguments *options, vp_error *error)
{
    const char *dot = strrchr(path, '.');
    bool is_scenario =
        dot != NULL && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
    recording *r = calloc(1, sizeof *r);
    if (r == NULL || (r->path = strdup(path)) == NULL)
        vp_error_set(error, "out of memory");
    else if ((is_scenario ? load_scenario : load_trace)(r, options, error) && gather(r, error))
        return r;
    recording_free(r);
    return NULL;
}

void recording_free(recording *r)
{
    if (r == NULL)
        return;
    vp_past_close(r->past);
    vp_past_close(r->scout);
    vp_close(r->machine);
    vp_result_free(r->result);
    vp_scenario_close(r->scenario);
    for (size_t i = 0; i < r->event_count; i++)
        free(r->events[i].text);
    free(r->events);
    vp_list_free(r->diagnostics);
    free(r->findings);
    free(r->path);
    free(r);
}

static size_t count_until(const recording *r, uint64_t ns, size_t count,
                          uint64_t (*time_of)(const recording *, size_t))
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (time_of(r, middle) <= ns)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static uint64_t event_time(const recording *r, size_t index)
{
    return r->events[index].ns;
}

static uint64_t moment_time(const recording *r, size_t index)
{
    return vp_moment_at(r->machine, index)->time_ns;
}

size_t events_until(const recording *r, uint64_t ns)
{
    return count_until(r, ns, r->event_count, event_time);
}

size_t moments_until(const recording *r, uint64_t ns)
{
    return count_until(r, ns, r->moment_count, moment_time);
}

const event *command_until(const recording *r, uint64_t ns, unsigned chips)
{
    for (size_t i = events_until(r, ns); i-- > 0;)
        if (r->events[i].is_command && (r->events[i].chips & chips))
            return &r->events[i];
    return NULL;
}
