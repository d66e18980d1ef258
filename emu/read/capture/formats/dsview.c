/* DSView's .dsl, versions 2 and 3: for each channel, blocks of one bit a sample, lowest first. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/read/capture/formats/analysers.h"
#include "emu/read/capture/formats/tracks.h"

#define MOST_SAMPLES (UINT64_C(1) << 48)

static bool take_key(source *s, const char *key, const char *value, vp_error *error)
{
    track_set *set = s->own;
    if (strcmp(key, "version") == 0 && strcmp(value, "2") != 0 && strcmp(value, "3") != 0)
        return fail(error, "version %.20s cannot be read; export the capture as VCD or CSV", value);
    if (strcmp(key, "device mode") == 0 && strcmp(value, "0") != 0)
        return fail(error, "this is an analogue capture");
    if (strcmp(key, "samplerate") == 0)
        return source_take_stated_rate(s, value, error);
    if (strcmp(key, "total samples") == 0)
        return archive_key_number(value, MOST_SAMPLES, &set->total_samples, error);
    if (strcmp(key, "total blocks") == 0)
        return archive_key_number(value, MOST_SAMPLES, &set->total_blocks, error);
    return archive_take_probe(s, key, value, 0, error);
}

/* `part_end` is the number of the sample after the buffer's last. */
static bool refill(source *s, track *t, vp_error *error)
{
    const track_set *set = s->own;
    for (t->end = 0; t->end == 0;) {
        char name[MEMBER_NAME_BYTES];
        if (t->member.file == NULL) {
            snprintf(name, sizeof name, "L-%" PRIu64 "/%" PRIu64, t->key, t->parts++);
            if (!archive_member_open(&t->member, s, set->zip, name, error))
                return false;
        }
        if (!archive_member_read(&t->member, t->buffer, TRACK_BUFFER_BYTES, &t->end, error))
            return false;
    }
    t->part_end += t->end * BYTE_BITS;
    return true;
}

/* Skips idle samples 64 at a time. */
static bool advance(source *s, track *t, bool start, vp_error *error)
{
    const uint64_t total = ((const track_set *)s->own)->total_samples;
    const uint64_t idle = t->level ? UINT64_MAX : 0;
    (void)start;
    for (; t->position < total; t->position = MIN(t->part_end, total)) {
        if (t->position == t->part_end && !refill(s, t, error))
            return false;
        uint64_t first = t->part_end - t->end * BYTE_BITS;
        size_t at = (size_t)(t->position - first) / BYTE_BITS;
        uint64_t changes = (load_word(t->buffer + at) ^ idle) & UINT64_MAX
                                                                    << t->position % BYTE_BITS;
        while (changes == 0 && (at += sizeof changes) < t->end)
            changes = load_word(t->buffer + at) ^ idle;
        t->edge = changes != 0 ? first + at * BYTE_BITS + lowest_bit(changes) : NO_EDGE;
        if (t->edge < MIN(t->part_end, total)) {
            t->position = t->edge;
            return true;
        }
    }
    t->edge = NO_EDGE;
    return true;
}

/* A save between cursors has the count of all the samples, and the count of its own blocks. */
static void fit_to_blocks(source *s)
{
    track_set *set = s->own;
    char folder[MEMBER_NAME_BYTES];
    uint64_t blocks = 0;
    snprintf(folder, sizeof folder, "L-%" PRIu64 "/",
             s->channel_count > 0 ? s->channels[0].key : 0);
    uint64_t samples = archive_bytes(set->zip, folder, &blocks) * BYTE_BITS;
    if (blocks != set->total_blocks || samples == 0 || samples >= set->total_samples)
        return;
    snprintf(s->remark, sizeof s->remark,
             "the file holds %" PRIu64 " of its %" PRIu64
             " samples, as when it is saved between cursors",
             samples, set->total_samples);
    set->total_samples = samples;
}

static bool open_dsview(source *s, vp_error *error)
{
    if (!tracks_open(s, error))
        return false;
    track_set *set = s->own;
    set->advance = advance;
    if (!archive_read_keys(s, set->zip, "header", take_key, error))
        return false;
    fit_to_blocks(s);
    char *decoders = archive_read_text(s, set->zip, "decoders", NULL);
    if (decoders != NULL)
        analysers_of_dsview(s, decoders);
    free(decoders);
    return set->total_samples > 0 || fail(error, "%s: the capture has no samples", s->name);
}

const source_format dsview_format = {"DSView",    open_dsview,  tracks_rewind,
                                     tracks_read, tracks_close, true};
