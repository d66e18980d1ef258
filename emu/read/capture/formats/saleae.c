/*
 * Saleae Logic 2's .sal: for each channel, chunks of run lengths. The format is undocumented, so
 * every constant and sum that is known is checked, and a file that differs is refused.
 */
#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/formats/analysers.h"
#include "emu/read/capture/formats/tracks.h"

#define ADVICE "; export the capture from Logic as CSV"
#define MOST_SAMPLES (UINT64_C(1) << 56)
#define MOST_RATE_HZ 4e9

enum { U8 = 1, U16 = 2, U32 = 4, U64 = 8 };
enum { DIGITAL_TYPE = 100, INDEX_ENTRY_BYTES = 20 };

/* A failure leaves a zero, and is remembered, so that a whole header can be read and then judged.
 */
typedef struct {
    track *track;
    vp_error *error;
    bool good;
} cursor;

static uint8_t take_byte(cursor *c)
{
    track *t = c->track;
    if (t->next == t->end && c->good) {
        t->next = 0;
        c->good =
            archive_member_read(&t->member, t->buffer, TRACK_BUFFER_BYTES, &t->end, c->error) &&
            (t->end > 0 || member_fail(&t->member, c->error, "%s", "it is cut short"));
    }
    return c->good ? t->buffer[t->next++] : 0;
}

static uint64_t take_number(cursor *c, size_t size)
{
    uint8_t bytes[U64];
    for (size_t i = 0; i < size; i++)
        bytes[i] = take_byte(c);
    return load_little_endian(bytes, size);
}

static void skip(cursor *c, uint64_t count)
{
    for (; count > 0 && c->good; count--)
        take_byte(c);
}

static bool expect(cursor *c, bool holds, const char *otherwise)
{
    if (c->good && !holds)
        c->good = member_fail(&c->track->member, c->error, "at sample %" PRIu64 ", %s" ADVICE,
                              c->track->position, otherwise);
    return c->good;
}

static bool read_header(source *s, zip_t *zip, track *t, vp_error *error)
{
    static const char mark[] = "<SALEAE>";
    char name[MEMBER_NAME_BYTES];
    snprintf(name, sizeof name, "digital-%" PRIu64 ".bin", t->key);
    t->next = t->end = 0;
    cursor c = {t, error, archive_member_open(&t->member, s, zip, name, error)};
    bool known = take_number(&c, U64) == load_word((const uint8_t *)mark);
    t->version = (uint32_t)take_number(&c, U32);
    known &= (t->version == 1 || t->version == 2) && take_number(&c, U32) == DIGITAL_TYPE &&
             take_number(&c, U8) == 1;
    double rate_hz = 0;
    memcpy(&rate_hz, &(uint64_t){take_number(&c, U64)}, sizeof rate_hz);
    skip(&c, U64 + U64); /* the date */
    known &= take_number(&c, U16) == 0 && rate_hz >= 1 && rate_hz <= MOST_RATE_HZ;
    t->parts = take_number(&c, U64);
    if (expect(&c, known, "the header is not that of version 1 or 2"))
        s->sample_hz = (uint32_t)rate_hz;
    return c.good;
}

/* In version 1 the starting level follows the runs, so a second reader looks ahead for it. */
static bool scout_level(cursor *c, track *scout)
{
    cursor ahead = {scout, c->error, c->good};
    skip(&ahead, (uint64_t)5 * U64);
    skip(&ahead, take_number(&ahead, U64));
    uint64_t entries = take_number(&ahead, U64);
    skip(&ahead, U64 + U64);
    uint64_t level = take_number(&ahead, U32);
    if (expect(&ahead, entries > 0 && entries < MOST_SAMPLES && level <= 1, "an index is damaged"))
        skip(&ahead, (entries - 1) * INDEX_ENTRY_BYTES);
    c->good = ahead.good;
    return level != 0;
}

static track *scout_of(source *s, const track *t)
{
    track_set *set = s->own;
    return &set->scouts[t - set->tracks];
}

/* Returns the level that the chunk starts with. */
static bool start_chunk(source *s, cursor *c)
{
    track *t = c->track;
    uint64_t last_index_entries = t->version == 1 && t->part_end > 0 ? take_number(c, U64) : 0;
    skip(c, MIN(last_index_entries, MOST_SAMPLES) * INDEX_ENTRY_BYTES);
    uint64_t first = take_number(c, U64);
    uint64_t end = take_number(c, U64);
    uint64_t level = t->version == 1 ? scout_level(c, scout_of(s, t)) : take_number(c, U16);
    skip(c, t->version == 1 ? 3 * U64 : 0);
    t->part_bytes = take_number(c, U64);
    expect(c,
           (first == t->position || t->part_end == 0) && first < end && end < MOST_SAMPLES &&
               level <= 1,
           "a chunk does not follow on from the last");
    t->position = first;
    t->part_end = end;
    t->parts--;
    return level != 0;
}

/* High bits first: six in the first byte and seven in later ones, each under a bit for "more". */
static void take_run(cursor *c)
{
    enum { FIRST_MORE = 0x40, LATER_MORE = 0x80, LATER_BITS = 7 };
    track *t = c->track;
    uint8_t byte = take_byte(c);
    uint64_t length = byte & (FIRST_MORE - 1);
    uint64_t used = 1;
    for (bool more = (byte & FIRST_MORE) != 0; more && length < MOST_SAMPLES; used++) {
        byte = take_byte(c);
        length = length << LATER_BITS | (byte & (LATER_MORE - 1));
        more = (byte & LATER_MORE) != 0;
    }
    bool fits = used <= t->part_bytes && length < t->part_end - t->position &&
                (used == t->part_bytes) == (length + 1 == t->part_end - t->position);
    if (!expect(c, fits, "the runs do not add up to their chunk"))
        return;
    t->part_bytes -= used;
    t->position += length + 1;
}

static bool begin(source *s, track *t, vp_error *error)
{
    track_set *set = s->own;
    scout_of(s, t)->key = t->key;
    return read_header(s, set->zip, t, error) &&
           (t->version != 1 || read_header(s, set->zip, scout_of(s, t), error));
}

/* The level flips after each run but a chunk's last. */
static bool advance(source *s, track *t, bool start, vp_error *error)
{
    cursor c = {t, error, !start || begin(s, t, error)};
    t->edge = NO_EDGE;
    while (c.good && t->edge == NO_EDGE && (t->position < t->part_end || t->parts > 0)) {
        if (t->position == t->part_end) {
            t->edge = start_chunk(s, &c) != t->level ? t->position : NO_EDGE;
        } else {
            take_run(&c);
            t->edge = t->position < t->part_end ? t->position : NO_EDGE;
        }
    }
    s->progress = 1 - (double)t->member.left / (double)(t->member.size + 1);
    return c.good;
}

/* Older files have the type and the number on the row itself. */
static const char *name_of(const json_t *meta, json_int_t number)
{
    const json_t *rows = json_object_get(json_object_get(meta, "data"), "rowsSettings");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const json_t *inner = json_object_get(row, "channel");
        const char *type = json_string_value(json_object_get(inner != NULL ? inner : row, "type"));
        const json_t *index =
            inner != NULL ? json_object_get(inner, "deviceChannel") : json_object_get(row, "index");
        if (type != NULL && name_equals(type, "digital") && json_is_integer(index) &&
            json_integer_value(index) == number)
            return json_string_value(json_object_get(row, "name"));
    }
    return NULL;
}

static bool list_channels(source *s, const json_t *meta, vp_error *error)
{
    track_set *set = s->own;
    for (unsigned number = 0; number < ARCHIVE_CHANNEL_LIMIT; number++) {
        char file[MEMBER_NAME_BYTES];
        char unnamed[MEMBER_NAME_BYTES];
        snprintf(file, sizeof file, "digital-%u.bin", number);
        snprintf(unnamed, sizeof unnamed, "Channel %u", number);
        const char *name = name_of(meta, number);
        if (archive_has(set->zip, file) &&
            !source_add_channel(s, "", name != NULL ? name : unnamed,
                                (channel){.width = 1, .key = number}, error)) {
            error_prefix(error, s->name);
            return false;
        }
    }
    set->count = s->channel_count > 0; /* the rate is in each channel's header */
    set->tracks[0].key = set->count > 0 ? s->channels[0].key : 0;
    return set->count == 0 || read_header(s, set->zip, &set->tracks[0], error);
}

static bool open_saleae(source *s, vp_error *error)
{
    if (!tracks_open(s, error))
        return false;
    track_set *set = s->own;
    set->advance = advance;
    char *words = archive_read_text(s, set->zip, "meta.json", error);
    if (words == NULL)
        return false;
    json_error_t why;
    json_t *meta = json_loads(words, JSON_DECODE_ANY, &why);
    bool good = meta != NULL ? list_channels(s, meta, error)
                             : fail(error, "%s: meta.json:%d: %s", s->name, why.line, why.text);
    analysers_of_saleae(s, meta);
    json_decref(meta);
    free(words);
    return good;
}

const source_format saleae_format = {"Saleae",    open_saleae,  tracks_rewind,
                                     tracks_read, tracks_close, true};
