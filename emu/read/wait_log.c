#include "emu/read/wait_log.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/text/temp_file.h"

#define RECENT_BYTES 65536
#define LABEL_BYTES PATH_MAX /* as much as a report shows */

/* As stored: this, and then the label without its zero byte. */
typedef struct {
    uint64_t start_ns, ns;
    uint32_t label_length;
    uint16_t has_label, timed_out;
} entry;

/* Where no temporary file can be had, they stay in memory. */
static bool make_room(wait_log *log)
{
    if (log->size > 0 && log->older == NULL)
        log->older = temp_file_open(NULL);
    if (log->older != NULL) {
        if (!ferror(log->older))
            fwrite(log->recent, 1, log->size, log->older);
        log->size = 0;
        return true;
    }
    size_t capacity = MAX(2 * log->capacity, RECENT_BYTES);
    uint8_t *grown = realloc(log->recent, capacity);
    if (grown == NULL)
        return false;
    log->recent = grown;
    log->capacity = capacity;
    return true;
}

static void add_wait(observer *self, const vp_machine *m, const notice *n)
{
    wait_log *log = (wait_log *)self;
    wait_record wait = *(const wait_record *)n->detail;
    (void)m;
    const char *label = wait.label != NULL ? wait.label : "";
    entry e = {wait.start_ns, wait.ns, (uint32_t)strnlen(label, LABEL_BYTES - 1),
               wait.label != NULL, wait.timed_out};
    if (!log->lost && sizeof e + e.label_length > log->capacity - log->size)
        log->lost = !make_room(log);
    if (log->lost)
        return;
    memcpy(log->recent + log->size, &e, sizeof e);
    memcpy(log->recent + log->size + sizeof e, label, e.label_length);
    log->size += sizeof e + e.label_length;
}

bool wait_log_check(const wait_log *log, const char *path, vp_error *error)
{
    return (!log->lost || fail(error, "%s: cannot write: " OUT_OF_MEMORY, path)) &&
           (log->older == NULL || temp_file_check(log->older, path, error));
}

static bool visit_entries(FILE *in, wait_visitor *visit, void *context)
{
    char label[LABEL_BYTES];
    for (entry e; fread(&e, sizeof e, 1, in) == 1;) {
        if (e.label_length >= sizeof label || fread(label, 1, e.label_length, in) != e.label_length)
            return false;
        label[e.label_length] = '\0';
        if (!visit(context,
                   &(wait_record){e.has_label ? label : NULL, e.start_ns, e.ns, e.timed_out}))
            return false;
    }
    return !ferror(in);
}

bool wait_log_visit(const wait_log *log, wait_visitor *visit, void *context)
{
    bool good = true;
    if (log->older != NULL) {
        good = fseek(log->older, 0, SEEK_SET) == 0 && visit_entries(log->older, visit, context);
        good = fseek(log->older, 0, SEEK_END) == 0 && good;
    }
    if (!good || log->size == 0)
        return good;
    FILE *recent = fmemopen(log->recent, log->size, "rb");
    if (recent == NULL)
        return false;
    good = visit_entries(recent, visit, context);
    fclose(recent);
    return good;
}

static void release(observer *self)
{
    wait_log *log = (wait_log *)self;
    if (log->older != NULL)
        fclose(log->older);
    free(log->recent);
}

static const observer_class wait_log_class = {.release = release, .on[ON_WAIT] = add_wait};

vp_machine *wait_log_attach(vp_machine *m, vp_error *error)
{
    observer *log = m != NULL ? observer_create(&wait_log_class, sizeof(wait_log), error) : NULL;
    if (log == NULL) {
        vp_close(m);
        return NULL;
    }
    machine_attach(m, log);
    return m;
}

const wait_log *wait_log_of(const vp_machine *m)
{
    return machine_observer(m, &wait_log_class);
}
