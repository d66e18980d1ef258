/* Archives that keep each channel apart: their edges, merged into instants. */
#ifndef EMU_READ_CAPTURE_FORMATS_TRACKS_H
#define EMU_READ_CAPTURE_FORMATS_TRACKS_H

#include "emu/read/capture/formats/archive.h"

#define TRACK_BUFFER_BYTES ((size_t)1 << 15)
#define NO_EDGE UINT64_MAX

typedef struct {
    uint64_t key, mask; /* the channel's, and its wires */
    bool level;         /* until `edge` */
    uint64_t edge;      /* the next sample with the other level, or NO_EDGE */
    uint64_t position;  /* samples so far; in the end, all of them */
    member member;
    uint64_t parts, part_end, part_bytes; /* the format's own: blocks or chunks */
    uint32_t version;
    size_t next, end;
    uint8_t buffer[TRACK_BUFFER_BYTES + sizeof(uint64_t)];
} track;

typedef struct {
    zip_t *zip;
    uint64_t total_samples, total_blocks; /* where the file says */
    /* Finds the edge after `level` has been set; `start` is true before the first. */
    bool (*advance)(source *s, track *t, bool start, vp_error *error);
    bool told, ended;
    size_t count;
    track tracks[ARCHIVE_CHANNEL_LIMIT];
    track scouts[ARCHIVE_CHANNEL_LIMIT]; /* for a format that must look ahead in a track */
} track_set;

/* Makes `own`, and opens the archive. */
bool tracks_open(source *s, vp_error *error);
bool tracks_rewind(source *s, vp_error *error);
bool tracks_read(source *s, vp_error *error);
void tracks_close(source *s);

#endif
