#include "emu/read/capture/formats/tracks.h"

#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"

bool tracks_open(source *s, vp_error *error)
{
    track_set *set = s->own = calloc(1, sizeof *set);
    if (set == NULL)
        return fail(error, OUT_OF_MEMORY);
    s->needs_rate = true;
    set->zip = archive_open(s, error);
    return set->zip != NULL;
}

static void close_members(track_set *set)
{
    for (; set->count > 0; set->count--) {
        archive_member_close(&set->tracks[set->count - 1].member);
        archive_member_close(&set->scouts[set->count - 1].member);
    }
}

/* Each track starts low, with an edge at sample 0 if it is really high. */
bool tracks_rewind(source *s, vp_error *error)
{
    track_set *set = s->own;
    close_members(set);
    set->told = set->ended = false;
    for (uint32_t i = 0; i < s->channel_count; i++) {
        uint64_t mask = 0;
        source_wire_levels(&s->wiring, i, 0, &mask);
        if (mask == 0)
            continue;
        track *t = &set->tracks[set->count++];
        memset(t, 0, offsetof(track, buffer));
        t->key = s->channels[i].key;
        t->mask = mask;
        if (!set->advance(s, t, true, error))
            return false;
    }
    return true;
}

static bool take_instant(source *s, vp_error *error)
{
    track_set *set = s->own;
    uint64_t sample = set->told ? NO_EDGE : 0;
    uint64_t last = 0;
    uint64_t levels = s->wiring.idle & ~s->wiring.used;
    for (const track *t = set->tracks; t < set->tracks + set->count; t++)
        sample = MIN(sample, t->edge);
    for (track *t = set->tracks; t < set->tracks + set->count; t++) {
        if (t->edge == sample && sample != NO_EDGE) {
            t->level = !t->level;
            if (!set->advance(s, t, false, error))
                return false;
        }
        levels |= t->level ? t->mask : 0;
        last = MAX(last, t->position);
    }
    set->told = true;
    set->ended = sample == NO_EDGE;
    return source_add_sample(s, set->ended ? last : sample, levels, error);
}

bool tracks_read(source *s, vp_error *error)
{
    const track_set *set = s->own;
    while (s->count < BATCH_INSTANTS && !set->ended)
        if (!take_instant(s, error))
            return false;
    if (s->count > 0 && set->total_samples > 0)
        s->progress = MIN((double)s->batch[s->count - 1].place / (double)set->total_samples, 1);
    return true;
}

void tracks_close(source *s)
{
    track_set *set = s->own;
    if (set != NULL && set->zip != NULL) {
        close_members(set);
        zip_discard(set->zip);
    }
    free(set);
}
