/*
 * A logic analyser's or a simulator's capture, played into a machine.
 *
 *   source --> map, names --> bus_detect --> late_start --> player --> feed --> the chips' ports
 *   (formats/)  which channel   which bus     what came        |
 *               is which pin                  before           +--> compare (BUSY, reads)
 */
#ifndef EMU_READ_CAPTURE_CAPTURE_H
#define EMU_READ_CAPTURE_CAPTURE_H

#include "emu/machine/bus/transfer.h"
#include "emu/read/capture/feed.h"
#include "emu/read/capture/log.h"

/* How much of the chip's life the capture holds. */
typedef enum { FROM_POWER_UP, FROM_SET_UP, FROM_MID_LIFE } history;

/* Resets that were too short, held back until it is plain that they are not chatter. */
typedef struct {
    uint64_t count;
    uint64_t low_ns[3];
    cause causes[3];
    uint64_t chatter, first_chatter_ns; /* all those that proved to be */
} short_resets;

/* BUSY in the capture and in the model, while either is active. */
typedef struct {
    bool trusted; /* the captured line has moved */
    bool captured, modelled;
    bool open, draws, blamed;
    bool follows_command; /* one has set off work in the model */
    uint64_t noted_ns, modelled_since_ns, modelled_until_ns;
    busy_record record;
    cause cause;
} busy_watch;

typedef struct {
    source *source;
    char *map_words;
    bus_setting asked_bus;

    wiring wiring;
    bus_kind bus;
    uint32_t bus_hz;   /* as measured at the start */
    uint64_t slack_ns; /* how far a measured time may fall short of the true one */
    remark_list remarks;

    vp_machine *machine;
    feed feed;
    uint64_t offset_ns; /* the machine's time at the capture's start */
    uint64_t last_edge_ns;
    bool started, ended, had_traffic;
    bool dark;    /* reset has been low since the start, so the panel may have no power yet */
    bool opening; /* the present word may have begun before the capture did */
    uint64_t first_levels, moved; /* the wires at the start, and those that have changed since */
    uint64_t released_ns; /* when BUSY went idle, while that may be a spike; else TIME_NEVER */
    short_resets short_resets;
    busy_watch busy;
    capture_log *log;     /* the machine's */
    observer *transcript; /* to attach as playing starts, or NULL */
} capture;

/* capture.c */

/* Takes what `r` has open. NULL on failure. */
capture *capture_open(line_reader *r, vp_error *error);
void capture_close(capture *c);
bool capture_set(capture *c, const char *name, const char *value, vp_error *error);
/* Finds the map and the bus, for this chip or, with NULL, for any. */
bool capture_prepare(capture *c, const chip_class *cls, vp_error *error);
bool capture_words(capture *c, vp_word_listener *listener, void *context, vp_error *error);
/* Fails, with the channels' edge counts, because no word was found. */
bool capture_refuse_silence(capture *c, vp_error *error);
PRINTF_LIKE(2) void capture_remark(capture *c, const char *format, ...);

/* bus_detect.c: reads the start of the capture for its bus, its rate and its sample period. */
bool capture_detect_bus(capture *c, const chip_class *cls, vp_error *error);

/* late_start.c: sets the machine up for what the capture missed. */
bool capture_assume_history(capture *c, vp_error *error);

/* suggest.c: fails, naming the modules that the traffic fits. */
bool capture_suggest_panel(capture *c, vp_error *error);

/* player.c */
bool capture_start(capture *c, vp_machine *m, vp_error *error);
/* Plays a batch of instants. */
vp_step capture_step(capture *c, vp_error *error);

/* compare.c */

/* Call whenever BUSY may have changed, in the capture or in the model. */
void compare_busy(capture *c);
/* Call when the captured line has changed, before compare_busy. */
void compare_busy_moved(capture *c);
/* Call before time moves on to `next_ns`. An idle BUSY is believed once it lasts, or is acted on.
 */
void compare_settle(capture *c, uint64_t next_ns, bool acted_on);
/* Call before, and after, an edge that may complete a word. */
void compare_before_edge(capture *c);
void compare_after_edge(capture *c);
void compare_reply(void *c, size_t chip_index, uint32_t modelled, uint32_t captured);
void compare_end(capture *c);

#endif
