#include "emu/read/trace.h"

#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/machine/names.h"

static vp_trace *create(vp_error *error)
{
    vp_trace *t = calloc(1, sizeof *t);
    if (t == NULL)
        vp_error_set(error, OUT_OF_MEMORY);
    return t;
}

static vp_trace *read_header(vp_trace *t, bool is_open, vp_error *error)
{
    if (is_open && source_is_capture(&t->lines))
        t->capture = capture_open(&t->lines, error);
    else if (is_open)
        t->text = text_trace_open(&t->lines, error);
    if (t->capture != NULL || t->text != NULL)
        return t;
    vp_trace_close(t);
    return NULL;
}

vp_trace *vp_trace_open(const char *path, vp_error *error)
{
    vp_trace *t = create(error);
    return t != NULL ? read_header(t, lines_open(&t->lines, path, error), error) : NULL;
}

vp_trace *vp_trace_from_bytes(const void *bytes, size_t size, const char *name, vp_error *error)
{
    vp_trace *t = create(error);
    return t != NULL ? read_header(t, lines_open_bytes(&t->lines, bytes, size, name, error), error)
                     : NULL;
}

void vp_trace_close(vp_trace *t)
{
    if (t == NULL)
        return;
    capture_close(t->capture);
    text_trace_close(t->text);
    lines_close(&t->lines);
    free(t);
}

static const char *setting_at(size_t index)
{
    static const char *const names[] = {"bus", "map", "sample-rate", "log"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

bool vp_trace_set(vp_trace *t, const char *name, const char *value, vp_error *error)
{
    if (name_index(name, setting_at) < 0) {
        error_unknown(error, "setting", name, setting_at, "expected bus, map, sample-rate or log");
        return false;
    }
    if (name_equals(name, "log") && !name_equals(value, "yes"))
        return name_equals(value, "no") || fail(error, "expected yes or no, not '%.40s'", value);
    if (name_equals(name, "log"))
        return t->text != NULL
                   ? text_trace_allow_others(t->text, error)
                   : fail(error, "%s is a capture, and this applies only to logs", t->lines.name);
    if (t->capture != NULL)
        return capture_set(t->capture, name, value, error);
    if (name_equals(name, "bus"))
        return setting_parse_bus(value, &t->bus, error);
    return fail(error, "%s is a text trace, and this applies only to captures", t->lines.name);
}

vp_machine *vp_trace_machine(const vp_trace *t, vp_error *error)
{
    if (t->text != NULL)
        return text_trace_machine(t->text, error);
    const module *named = name_find_module(t->capture->source->panel, NULL);
    if (named != NULL)
        return vp_open(named->name, error);
    capture_suggest_panel(t->capture, error);
    return NULL;
}

bool vp_trace_start(const vp_trace *t, vp_machine *m, vp_error *error)
{
    if (t->capture != NULL)
        return capture_start(t->capture, m, error);
    return text_trace_start(t->text, m, error) && machine_set_bus(m, t->bus, error);
}

vp_step vp_trace_step(vp_trace *t, vp_machine *m, vp_error *error)
{
    vp_step step = t->text != NULL ? text_trace_step(t->text, m, error) : VP_STEP_END;
    if (step == VP_STEP_SNAP)
        machine_snap(m, text_trace_snap(t->text));
    if (t->text != NULL)
        return step;
    if (t->capture->machine == m)
        return capture_step(t->capture, error);
    vp_error_set(error, "call vp_trace_start with this machine first");
    return VP_STEP_FAILED;
}

const char *vp_trace_snap(const vp_trace *t)
{
    return t->text != NULL ? text_trace_snap(t->text) : NULL;
}

const char *vp_trace_remark(const vp_trace *t, size_t index)
{
    const remark_list *remarks =
        t->text != NULL ? text_trace_remarks(t->text) : &t->capture->remarks;
    return index < remarks->count ? remarks->lines[index] : NULL;
}

double vp_trace_progress(const vp_trace *t)
{
    if (t->capture != NULL)
        return t->capture->source->progress;
    return t->lines.size > 0 ? (double)ftello(t->lines.file) / (double)(t->lines.size + 1) : 0;
}

bool vp_trace_words(vp_trace *t, vp_word_listener *listener, void *context, vp_error *error)
{
    return t->text != NULL ? text_trace_words(t->text, t->bus, listener, context, error)
                           : capture_words(t->capture, listener, context, error);
}
