/* Traffic as a trace: a machine's to a file, or an input's to a listener. */
#include "emu/machine/error.h"
#include "emu/read/trace.h"
#include "emu/text/temp_file.h"
#include "emu/write/atomic_file.h"
#include "emu/write/trace_writer.h"

typedef struct {
    trace_writer writer;
    FILE *lines; /* all but the header */
    const char *panel;
} recording;

static void keep_line(void *context, const char *line)
{
    fprintf(context, "%s\n", line);
}

static void release(observer *self)
{
    recording *r = (recording *)self;
    if (r->lines != NULL)
        fclose(r->lines);
}

static const observer_class recording_class = {.release = release, .on = {TRACE_WRITER_NOTICES}};

bool vp_record_vpt(vp_machine *m, vp_error *error)
{
    if (machine_observer(m, &recording_class) != NULL)
        return fail(error, "a trace has been recorded already");
    recording *r = observer_create(&recording_class, sizeof *r, error);
    if (r == NULL)
        return false;
    r->panel = m->name;
    r->writer.listener = keep_line;
    r->writer.context = r->lines = temp_file_open(error);
    if (r->lines == NULL) {
        observer_destroy(&r->writer.observer);
        return false;
    }
    trace_writer_start(&r->writer, m);
    machine_attach(m, &r->writer.observer);
    return true;
}

static bool write_lines(FILE *out, const void *content)
{
    const recording *r = content;
    fprintf(out, "panel %s\n%s\n", r->panel, r->writer.first_bus.text);
    return temp_file_copy(r->lines, out);
}

bool vp_write_vpt(vp_machine *m, const char *path, vp_error *error)
{
    recording *r = machine_observer(m, &recording_class);
    if (r == NULL)
        return fail(error, "call vp_record_vpt before driving the machine");
    trace_writer_end(&r->writer);
    return temp_file_check(r->lines, path, error) && atomic_file_write(path, write_lines, r, error);
}

static void start_transcript(observer *self, const vp_machine *m, const notice *n)
{
    trace_writer *writer = (trace_writer *)self;
    const capture *c = n->detail;
    if (writer->listener == NULL)
        return;
    trace_writer_start(writer, m);
    for (size_t i = 0; i < c->remarks.count; i++)
        trace_writer_line(writer, "# %s", c->remarks.lines[i]);
    trace_writer_line(writer, "panel %s", m->module.name);
    trace_writer_line(writer, "%s", writer->first_bus.text);
}

/* The machine may go on to play another capture, of which this listener must not hear. */
static void end_transcript(observer *self, const vp_machine *m, const notice *n)
{
    trace_writer *writer = (trace_writer *)self;
    (void)m, (void)n;
    trace_writer_end(writer);
    writer->listener = NULL;
}

bool vp_trace_transcribe(vp_trace *t, vp_text_listener *listener, void *context, vp_error *error)
{
    static const observer_class transcript_class = {
        .on = {TRACE_WRITER_NOTICES, [ON_CAPTURE_START] = start_transcript,
               [ON_CAPTURE_END] = end_transcript}};
    if (t->text != NULL) {
        text_trace_transcribe(t->text, listener, context);
        return true;
    }
    trace_writer *writer = observer_create(&transcript_class, sizeof *writer, error);
    if (writer == NULL)
        return false;
    writer->listener = listener;
    writer->context = context;
    observer_destroy(t->capture->transcript);
    t->capture->transcript = &writer->observer;
    return true;
}
