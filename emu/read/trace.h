/* The inside of a vp_trace: a text trace or a capture, whichever the input holds. */
#ifndef EMU_READ_TRACE_H
#define EMU_READ_TRACE_H

#include "emu/read/capture/capture.h"
#include "emu/read/text_trace.h"

struct vp_trace {
    line_reader lines;
    text_trace *text; /* one of these two is NULL */
    capture *capture;
    bus_setting bus;
};

#endif
