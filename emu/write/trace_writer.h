/* The part of an observer that puts a machine's traffic into the lines of a trace. */
#ifndef EMU_WRITE_TRACE_WRITER_H
#define EMU_WRITE_TRACE_WRITER_H

#include "emu/machine/machine.h"

#define LINE_BYTES 700

typedef struct {
    observer observer;
    vp_text_listener *listener;
    void *context;
    const vp_machine *machine;

    uint64_t written_ns; /* the machine's time that the lines so far account for */
    phrase first_bus;    /* the `bus` line, as it was when the first word crossed it */
    uint32_t selected;
    bool video_named;
    bool has_just_waited; /* and done nothing to the chip since */
    bool video_active[RGB_PIN_COUNT];
    uint64_t vsync_ns, last_ns;

    /* The line under way. */
    const char *keyword; /* NULL if there is none */
    char line[LINE_BYTES];
    text out;
    uint32_t word, repeats, words;
    int digits;
} trace_writer;

/* The listener must be filled in. The header is the caller's to write. */
void trace_writer_start(trace_writer *s, const vp_machine *m);
PRINTF_LIKE(2) void trace_writer_line(trace_writer *s, const char *format, ...);
/* Writes the last line. It hears nothing more. */
void trace_writer_end(trace_writer *s);

notice_handler trace_writer_hear;

/* For the `on` table of a class whose struct begins with a trace_writer. */
#define TRACE_WRITER_NOTICES                                                                       \
    [ON_TRANSFER] = trace_writer_hear, [ON_BUS] = trace_writer_hear, [ON_ENV] = trace_writer_hear, \
    [ON_PIN] = trace_writer_hear, [ON_PORT_COMMAND] = trace_writer_hear,                           \
    [ON_PORT_DATA] = trace_writer_hear, [ON_PORT_READ] = trace_writer_hear,                        \
    [ON_PORT_DESELECT] = trace_writer_hear, [ON_PORT_VSYNC] = trace_writer_hear,                   \
    [ON_PORT_HSYNC] = trace_writer_hear, [ON_PORT_DOT] = trace_writer_hear,                        \
    [ON_HOST_WAIT] = trace_writer_hear

#endif
