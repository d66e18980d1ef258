/* A machine's traffic as a trace. */
#include <stdlib.h>

#include "emu/capture/capture.h"
#include "emu/error.h"
#include "emu/output/atomic_file.h"

typedef struct {
    watcher watcher;
    scribe *scribe;
    FILE *lines;
    char *bytes;
    size_t size;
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
    free(t->bytes);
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
    t->lines = open_memstream(&t->bytes, &t->size);
    m->scribe = t->scribe = t->lines != NULL ? scribe_create(keep_line, t->lines) : NULL;
    if (t->scribe == NULL) {
        destroy(&t->watcher);
        return fail(error, OUT_OF_MEMORY);
    }
    machine_watch(m, WATCH_VPT, &t->watcher);
    scribe_start(t->scribe, m, NULL);
    return true;
}

static bool write_lines(FILE *out, const void *content)
{
    const transcript *t = content;
    return fwrite(t->bytes, 1, t->size, out) == t->size;
}

bool vp_write_vpt(vp_machine *m, const char *path, vp_error *error)
{
    transcript *t = (transcript *)m->watchers[WATCH_VPT];
    if (t == NULL)
        return fail(error, "call vp_record_vpt before driving the machine");
    scribe_end(t->scribe);
    m->scribe = NULL;
    if (fflush(t->lines) != 0 || ferror(t->lines))
        return fail(error, OUT_OF_MEMORY);
    return write_atomically(path, write_lines, t, error);
}
