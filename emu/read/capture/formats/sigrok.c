/* sigrok's .sr, versions 1 and 2: samples of all channels, a few bytes each, in one or more
 * members. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/read/capture/formats/archive.h"

#define BUFFER_BYTES ((size_t)1 << 17)
#define MOST_UNIT sizeof(uint64_t)

typedef struct {
    zip_t *zip;
    char base[MEMBER_NAME_BYTES / 2];
    uint64_t unit; /* bytes in a sample */
    uint64_t total_bytes, members;

    member member;
    uint64_t opened, read_bytes;
    uint64_t wanted;                              /* bits of eight bytes of samples */
    uint64_t levels_of[MOST_UNIT][UINT8_MAX + 1]; /* by a sample's byte, and its value */
    uint64_t first_sample;                        /* the number of the one at `samples` */
    size_t next, end;
    bool told, ended;
    uint64_t levels;
    /* The sample before the first lies just in front of it, and spare bytes follow the last. */
    uint8_t buffer[MOST_UNIT + BUFFER_BYTES + MOST_UNIT];
} sigrok_reader;

static bool take_key(source *s, const char *key, const char *value, vp_error *error)
{
    sigrok_reader *r = s->own;
    if (strcmp(key, "capturefile") == 0)
        snprintf(r->base, sizeof r->base, "%s", value);
    if (strcmp(key, "samplerate") == 0)
        return source_take_stated_rate(s, value, error);
    if (strcmp(key, "unitsize") == 0)
        return archive_key_number(value, MOST_UNIT, &r->unit, error);
    return archive_take_probe(s, key, value, 1, error);
}

/* Some files list probes that their samples have no room for. */
static void drop_absent_probes(source *s, uint64_t unit)
{
    size_t kept = 0;
    for (size_t i = 0; i < s->channel_count; i++) {
        if (s->channels[i].key < unit * BYTE_BITS)
            s->channels[kept++] = s->channels[i];
        else
            free(s->channels[i].path);
    }
    s->channel_count = kept;
}

static bool open_sigrok(source *s, vp_error *error)
{
    sigrok_reader *r = s->own = calloc(1, sizeof *r);
    if (r == NULL)
        return fail(error, OUT_OF_MEMORY);
    s->needs_rate = true;
    r->zip = archive_open(s, error);
    char *version = r->zip != NULL ? archive_read_text(s, r->zip, "version", error) : NULL;
    bool known = version != NULL &&
                 (((*version == '1' || *version == '2') && version[1] <= ' ') ||
                  fail(error, "%s: version: expected 1 or 2, not '%.20s'", s->name, version));
    free(version);
    if (!known || !archive_read_keys(s, r->zip, "metadata", take_key, error))
        return false;
    r->total_bytes = archive_bytes(r->zip, r->base, &r->members);
    drop_absent_probes(s, r->unit);
    if (r->base[0] == '\0' || r->unit == 0 || r->total_bytes == 0)
        return fail(error, "%s: the capture has no logic samples", s->name);
    return true;
}

static bool rewind_sigrok(source *s, vp_error *error)
{
    sigrok_reader *r = s->own;
    (void)error;
    archive_member_close(&r->member);
    r->opened = r->read_bytes = r->first_sample = r->next = r->end = r->wanted = 0;
    r->told = r->ended = false;
    memset(r->levels_of, 0, sizeof r->levels_of);
    for (uint32_t i = 0; i < s->channel_count; i++) {
        uint64_t bit = s->channels[i].key;
        uint64_t mask = 0;
        source_wire_levels(&s->wiring, i, 0, &mask);
        for (size_t value = 0; value <= UINT8_MAX; value++)
            r->levels_of[bit / BYTE_BITS][value] |= value >> bit % BYTE_BITS & 1 ? mask : 0;
        for (; mask != 0 && bit < WIRES; bit += r->unit * BYTE_BITS)
            r->wanted |= WIRE(bit);
    }
    if (MOST_UNIT % r->unit != 0) /* samples then fall anywhere in the eight bytes */
        r->wanted = UINT64_MAX;
    return true;
}

/* Chunks join in the order of their numbers, whatever the archive's. */
static bool open_next_member(source *s, vp_error *error)
{
    sigrok_reader *r = s->own;
    char name[MEMBER_NAME_BYTES];
    bool whole = archive_has(r->zip, r->base);
    snprintf(name, sizeof name, "%s-%" PRIu64, r->base, r->opened + 1);
    r->opened = whole ? r->members : r->opened + 1;
    return archive_member_open(&r->member, s, r->zip, whole ? r->base : name, error);
}

static bool refill(source *s, vp_error *error)
{
    sigrok_reader *r = s->own;
    uint8_t *samples = r->buffer + MOST_UNIT;
    size_t room = BUFFER_BYTES / r->unit * r->unit;
    memmove(r->buffer, samples + r->end - MOST_UNIT, MOST_UNIT);
    r->first_sample += r->end / r->unit;
    r->next = r->end = 0;
    while (r->end < room && (r->member.file != NULL || r->opened < r->members)) {
        size_t got = 0;
        if ((r->member.file == NULL && !open_next_member(s, error)) ||
            !archive_member_read(&r->member, samples + r->end, room - r->end, &got, error))
            return false;
        r->end += got;
    }
    r->read_bytes += r->end;
    s->progress = (double)r->read_bytes / (double)r->total_bytes;
    return r->end % r->unit == 0 || member_fail(&r->member, error, "%s", "it ends inside a sample");
}

/* The offset of the next sample that differs from the one before, eight bytes at a time. */
static inline size_t skip_idle(const sigrok_reader *r, size_t at, size_t unit)
{
    const uint8_t *samples = r->buffer + MOST_UNIT;
    for (; at < r->end; at += sizeof(uint64_t)) {
        uint64_t changes = (load_word(samples + at) ^ load_word(samples + at - unit)) & r->wanted;
        if (changes != 0)
            return (at + lowest_bit(changes) / BYTE_BITS) / unit * unit;
    }
    return r->end;
}

static inline bool take_samples(source *s, size_t unit, vp_error *error)
{
    sigrok_reader *r = s->own;
    size_t at = r->next;
    while (s->count < BATCH_INSTANTS && (at = r->told ? skip_idle(r, at, unit) : at) < r->end) {
        uint64_t sample = r->first_sample + at / unit;
        uint64_t levels = s->wiring.idle & ~s->wiring.used;
        for (size_t i = 0; i < unit; i++)
            levels |= r->levels_of[i][r->buffer[MOST_UNIT + at++]];
        if ((!r->told || levels != r->levels) && !source_add_sample(s, sample, levels, error))
            return false;
        r->told = true;
        r->levels = levels;
    }
    r->next = MIN(at, r->end);
    return true;
}

static bool read_sigrok(source *s, vp_error *error)
{
    sigrok_reader *r = s->own;
    while (s->count < BATCH_INSTANTS && !r->ended) {
        if (r->next == r->end && !refill(s, error))
            return false;
        r->ended = r->end == 0;
        if (r->ended)
            return !r->told || source_add_sample(s, r->first_sample, r->levels, error);
        /* The usual size gets a copy of the loop with no divisions. */
        if (r->unit == 1 && !take_samples(s, 1, error))
            return false;
        if (r->unit > 1 && !take_samples(s, r->unit, error))
            return false;
    }
    return true;
}

static void close_sigrok(source *s)
{
    sigrok_reader *r = s->own;
    if (r != NULL && r->zip != NULL) {
        archive_member_close(&r->member);
        zip_discard(r->zip);
    }
    free(r);
}

const source_format sigrok_format = {"sigrok",    open_sigrok,  rewind_sigrok,
                                     read_sigrok, close_sigrok, true};
