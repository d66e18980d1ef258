/* The .vpt text trace, read and played a line at a time. docs/traces.md has the format. */
#ifndef EMU_READ_TEXT_TRACE_H
#define EMU_READ_TEXT_TRACE_H

#include "emu/machine/machine.h"
#include "emu/read/remarks.h"
#include "emu/text/lines.h"

typedef struct text_trace text_trace;

/* These are the vp_trace functions, for this format. The reader must outlive the trace. */
text_trace *text_trace_open(line_reader *lines, vp_error *error);
void text_trace_close(text_trace *t);
bool text_trace_allow_others(text_trace *t, vp_error *error);
const remark_list *text_trace_remarks(const text_trace *t);
vp_machine *text_trace_machine(const text_trace *t, vp_error *error);
void text_trace_transcribe(text_trace *t, vp_text_listener *listener, void *context);
bool text_trace_start(const text_trace *t, vp_machine *m, vp_error *error);
vp_step text_trace_step(text_trace *t, vp_machine *m, vp_error *error);
const char *text_trace_snap(const text_trace *t);
bool text_trace_words(text_trace *t, bus_setting bus, vp_word_listener *listener, void *context,
                      vp_error *error);

/* For lines that come from elsewhere, one at a time. Playing changes the line. */
text_trace *text_trace_create(vp_error *error);
bool text_trace_play_line(text_trace *t, vp_machine *m, char *line, vp_error *error);

#endif
