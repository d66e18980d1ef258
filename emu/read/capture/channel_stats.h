/* How a capture's channels move, alone and beside each other. */
#ifndef EMU_READ_CAPTURE_CHANNEL_STATS_H
#define EMU_READ_CAPTURE_CHANNEL_STATS_H

#include "emu/read/capture/roles.h"

/* Of a channel, if another is taken for its clock. */
typedef struct {
    uint64_t rises_while_low;
    uint64_t clocked_edges;  /* its edges that have had a rise of the clock since the last */
    uint64_t edges_at_bytes; /* those of them that have had a multiple of eight */
    /* A frame is a stretch between two of its edges at a high clock. */
    uint64_t frames, i2c_frames, i2c_rises; /* those with the form of I2C's, and their clocks */
    uint64_t address_edges;                 /* in the first word of this frame, which is not zero */
    bool frame_has_start;
    uint64_t rises_at_edge, rises_at_frame;
} pair_stats;

/* Indices here count the listed channels. */
typedef struct {
    size_t count;
    uint32_t channels[LISTED_CHANNELS];
    uint64_t edges[LISTED_CHANNELS], rises[LISTED_CHANNELS];
    uint64_t last_edge[LISTED_CHANNELS]; /* the number of its instant */
    pair_stats by_clock[LISTED_CHANNELS][LISTED_CHANNELS];
    bool complete;
} channel_stats;

/*
 * Reads up to so many instants. The channels of `known` are listed first, and then those with usual
 * names. The caller frees it; NULL on failure.
 */
channel_stats *channel_stats_count(source *s, const wiring *known, uint64_t instants,
                                   vp_error *error);
/* Its index, or `count`. */
size_t channel_stats_find(const channel_stats *c, uint32_t channel_index);

/* choose.c: takes each pair that carries I2C for another bus's, and adds "A and B carry I2C; ". */
void map_set_i2c_aside(mapping *m, const channel_stats *c, text *out);

typedef bool channel_trait(const channel_stats *c, size_t clock, size_t index);
channel_trait channel_moves, channel_is_mostly_low, channel_is_always_low, channel_is_always_high,
    channel_goes_both_ways;
/* It changes, time after time, with that clock's traffic between. */
channel_trait channel_follows;
channel_trait channel_is_i2c_data;
/* As D/C does. */
channel_trait channel_changes_between_bytes;

#endif
