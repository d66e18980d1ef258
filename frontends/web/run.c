/* Playing a file for the page, as `vpanel replay` does. */
#include <stdlib.h>
#include <string.h>

#include "frontends/web/web.h"

#define CHANNELS 3
#define ENDED 2
#define FAILED (-1)

web_run the_run;

static void close_run(web_run *r)
{
    vp_past_close(r->past);
    vp_trace_close(r->trace);
    vp_close(r->machine);
    json_decref(r->commands);
    json_decref(r->remarks);
    free(r->rgb);
    *r = (web_run){0};
}

/* A command is told again after a wait, and then takes its own place. */
static void hear(void *context, const vp_event *e)
{
    web_run *r = context;
    size_t count = json_array_size(r->commands);
    const json_t *last = json_array_get(r->commands, count - 1);
    bool is_again = last != NULL && e->kind == VP_EVENT_COMMAND && e->chip == 0 &&
                    json_real_value(json_object_get(last, "ns")) == (double)e->time_ns &&
                    json_integer_value(json_object_get(last, "code")) == e->code;
    r->command_count += !is_again;
    if (r->command_count > LISTED_COMMANDS)
        return;
    if (is_again)
        json_array_remove(r->commands, count - 1);
    json_array_append_new(r->commands,
                          json_pack("{sf sf sI si so so}", "ns", (double)e->time_ns, "end_ns",
                                    (double)e->end_ns, "line", (json_int_t)e->line, "code",
                                    e->kind == VP_EVENT_COMMAND ? e->code : -1, "name",
                                    json_text(e->name), "text", json_text(e->text)));
}

static const char *option(const json_t *options, const char *name)
{
    const char *value = json_string_value(json_object_get(options, name));
    return value != NULL && *value != '\0' ? value : NULL;
}

static bool blame(const char *name, vp_error *error)
{
    return vp_error_set(error, "--%s: %s", name, error->message);
}

static bool open_input(web_run *r, const char *path, const json_t *options)
{
    static const char *const settings[] = {"bus", "map", "sample-rate", "log"};
    const char *panel = option(options, "panel");
    if ((r->trace = vp_trace_open(path, &r->error)) == NULL)
        return false;
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        const char *value = option(options, settings[i]);
        if (value != NULL && !vp_trace_set(r->trace, settings[i], value, &r->error))
            return blame(settings[i], &r->error);
    }
    r->machine = panel != NULL ? vp_open(panel, &r->error) : vp_trace_machine(r->trace, &r->error);
    return r->machine != NULL;
}

static bool start(web_run *r, const json_t *options)
{
    const char *temperature = option(options, "temperature");
    return vp_trace_start(r->trace, r->machine, &r->error) &&
           (temperature == NULL || vp_set(r->machine, "temperature", temperature, &r->error) ||
            blame("temperature", &r->error));
}

bool web_open(const char *path, const char *options)
{
    web_run *r = &the_run;
    json_t *given = json_loads(options, 0, NULL);
    close_run(r);
    r->commands = json_array();
    r->remarks = json_array();
    bool good = open_input(r, path, given);
    if (good && option(given, "history") != NULL) {
        good = vp_record_history(r->machine, &r->error);
        vp_listen(r->machine, hear, r);
    }
    good = good && start(r, given);
    json_decref(given);
    return good;
}

static bool end_run(web_run *r)
{
    const vp_panel *panel = vp_panel_of(r->machine);
    vp_finish(r->machine);
    for (size_t i = 0; vp_trace_remark(r->trace, i) != NULL; i++)
        json_array_append_new(r->remarks, json_text(vp_trace_remark(r->trace, i)));
    r->past = vp_past_open(r->machine, NULL);
    r->rgb = malloc((size_t)panel->width * panel->height * CHANNELS);
    return r->rgb != NULL || vp_error_set(&r->error, "out of memory");
}

double web_step(uint32_t count)
{
    web_run *r = &the_run;
    for (uint32_t i = 0; i < count; i++) {
        vp_step step = vp_trace_step(r->trace, r->machine, &r->error);
        if (step == VP_STEP_FAILED || step == VP_STEP_END)
            return step == VP_STEP_END && end_run(r) ? ENDED : FAILED;
    }
    return vp_trace_progress(r->trace);
}

vp_machine *machine_at(double ns)
{
    const web_run *r = &the_run;
    bool is_end = r->past == NULL || ns >= (double)vp_now_ns(r->machine);
    return is_end ? r->machine : vp_past_seek(r->past, (uint64_t)ns);
}

const uint8_t *web_picture(double ns)
{
    vp_picture(machine_at(ns), the_run.rgb);
    return the_run.rgb;
}

bool web_write_report(const char *path)
{
    return vp_write_report(the_run.machine, path, &the_run.error);
}

static void write_line(void *out, const char *line)
{
    fprintf(out, "%s\n", line);
}

bool web_write_trace(const char *input, const char *options, const char *path)
{
    static web_run again;
    json_t *given = json_loads(options, 0, NULL);
    FILE *out = fopen(path, "w");
    bool good = (out != NULL || vp_error_set(&again.error, "out of memory")) &&
                open_input(&again, input, given) &&
                vp_trace_transcribe(again.trace, write_line, out, &again.error) &&
                start(&again, given);
    for (vp_step step = VP_STEP_ACTION; good && step != VP_STEP_END; good = step != VP_STEP_FAILED)
        step = vp_trace_step(again.trace, again.machine, &again.error);
    the_run.error = again.error;
    close_run(&again);
    json_decref(given);
    return (out == NULL || fclose(out) == 0) && good;
}
