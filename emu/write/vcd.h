/* The VCD writer. It keeps the changes in a temporary file until the header can be written. */
#ifndef EMU_WRITE_VCD_H
#define EMU_WRITE_VCD_H

#include <stdio.h>

#include "core/epaper/waveform.h"
#include "emu/machine/bus/transfer.h"
#include "emu/read/capture/roles.h"
#include "emu/text/temp_file.h"

/* Beyond the pins, which are numbered by role. */
enum {
    SIGNAL_COMMAND = WIRES,
    SIGNAL_GROUP,
    SIGNAL_PHASE,
    SIGNAL_TEMPERATURE,
    SIGNAL_VCI,
    SIGNAL_VPP,
    SIGNAL_CURRENT,
    SIGNAL_CHARGE,
    SIGNAL_VCOM,
    SIGNAL_LUT, /* and the next three */
    SIGNAL_VREG1OUT = SIGNAL_LUT + WAVE_DATA_ROWS,
    SIGNAL_VCOMH,
    SIGNAL_VCOML,
    SIGNAL_COUNT
};

#define NO_VALUE INT32_MIN

typedef struct {
    uint64_t ns;
    int32_t value; /* analogue ones are in thousandths */
    uint8_t signal;
} change;

typedef struct vcd_writer {
    observer observer;
    FILE *body;
    bool failed;
    uint64_t start_ns, written_ns;
    int32_t first[SIGNAL_COUNT], written[SIGNAL_COUNT];
    bool moved[SIGNAL_COUNT];

    /* Changes wait here, in time order, since a word's edges are known only once it is over. */
    change *queue;
    size_t queued, capacity;

    /* vcd_probe.c */
    bool probed;
    uint64_t sampled_pins;
    int32_t sampled[SIGNAL_COUNT];
    uint64_t fmark_edges; /* since the last command */

    /* vcd_edges.c */
    bool in_transfer;
} vcd_writer;

/* vcd.c */
void vcd_put(vcd_writer *w, uint64_t ns, unsigned signal, int32_t value);
/* Takes a waiting change of that signal to that value back, and returns its time or TIME_NEVER. */
uint64_t vcd_retract(vcd_writer *w, unsigned signal, int32_t value);
/* Writes the changes that nothing after this instant can affect. */
void vcd_flush(vcd_writer *w, uint64_t now_ns);

/* vcd_probe.c: notes the pins and the chip's state as they are now. */
void vcd_probe(observer *self, const vp_machine *m);
void vcd_probe_charge(vcd_writer *w, const vp_machine *m);

/* vcd_edges.c: the edges that a whole transfer stands for. */
notice_handler vcd_begin_transfer, vcd_add_word, vcd_end_transfer;

#endif
