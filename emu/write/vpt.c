/* A machine's traffic as a trace. */
#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/read/capture/capture.h"
#include "emu/text/temp_file.h"
#include "emu/write/atomic_file.h"

typedef struct {
    watcher watcher;
    scribe *scribe;
    FILE *lines;
    const char *panel;
} transcript;

static void keep_line(void *context, const char *line)
{
    fprintf(context, "%s\n", line);
}

static void look(watcher *self, const vp_machine *m)
{
    (void)self, (void)m;
}

static void destroy(watcher *self)
{
    transcript *t = (transcript *)self;
    if (t->lines != NULL)
        fclose(t->lines);
    free(t->scribe);
    free(t);
}

bool vp_record_vpt(vp_machine *m, vp_error *error)
{
    if (m->watchers[WATCH_VPT] != NULL)
        return fail(error, "a trace has been recorded already");
    transcript *t = calloc(1, sizeof *t);
    if (t == NULL)
        return fail(error, OUT_OF_MEMORY);
    t->watcher = (watcher){look, destroy, TIME_NEVER};
    t->panel = m->name;
    t->lines = temp_file_open(error);
    m->scribe = t->scribe = t->lines != NULL ? scribe_create(keep_line, t->lines) : NULL;
    if (t->scribe == NULL) {
        if (t->lines != NULL)
            error_set(error, OUT_OF_MEMORY);
        destroy(&t->watcher);
        return false;
    }
    machine_watch(m, WATCH_VPT, &t->watcher);
    scribe_start(t->scribe, m, NULL);
    return true;
}

static bool write_lines(FILE *out, const void *content)
{
    const transcript *t = content;
    fprintf(out, "panel %s\n%s\n", t->panel, scribe_first_bus(t->scribe));
    return temp_file_copy(t->lines, out);
}

bool vp_write_vpt(vp_machine *m, const char *path, vp_error *error)
{
    transcript *t = (transcript *)m->watchers[WATCH_VPT];
    if (t == NULL)
        return fail(error, "call vp_record_vpt before driving the machine");
    scribe_end(t->scribe);
    m->scribe = NULL;
    return temp_file_check(t->lines, path, error) && atomic_file_write(path, write_lines, t, error);
}
