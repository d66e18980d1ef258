/* What all the formats share. */
#include "emu/read/capture/source.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"
#include "emu/read/capture/formats/archive.h"
#include "emu/text/temp_file.h"

static const quantity sample_rate = {
    "a sample rate", "24MHz (Hz, kHz, MHz or GHz)",
    "1 Hz to 4 GHz", 1,
    4000000000,      {{"Hz", 0}, {"kHz", 3}, {"MHz", 6}, {"GHz", 9}, {"", 0}}};

static void copy_bytes(line_reader *r, FILE *to)
{
    size_t count = r->end - r->next;
    const uint8_t *from = r->buffer + r->next;
    do {
        if (fwrite(from, 1, count, to) != count)
            return;
        from = r->buffer;
    } while ((count = fread(r->buffer, 1, sizeof r->buffer, r->file)) > 0);
}

/* A capture is read more than once, so a pipe or UTF-16 is first copied to a file. */
static bool copy_to_temp_file(source *s, line_reader *r, vp_error *error)
{
    line_result result = LINE_END;
    s->file = temp_file_open(error);
    if (s->file == NULL) {
        error_prefix(error, s->name);
        return false;
    }
    if (r->encoding == ENCODING_UTF8)
        copy_bytes(r, s->file);
    while (r->encoding != ENCODING_UTF8 && !ferror(s->file) &&
           (result = lines_next(r, error)) == LINE_READ)
        fprintf(s->file, "%s\n", r->text);
    return result != LINE_FAILED &&
           (!ferror(r->file) || fail(error, "%s: cannot read: %s", s->name, strerror(errno))) &&
           temp_file_check(s->file, s->name, error);
}

static bool take_file(source *s, line_reader *r, vp_error *error)
{
    struct stat status;
    if (r->encoding == ENCODING_UTF8 && !r->borrowed && fstat(fileno(r->file), &status) == 0 &&
        S_ISREG(status.st_mode)) {
        s->file = r->file;
        r->file = NULL;
    } else if (!copy_to_temp_file(s, r, error)) {
        return false;
    }
    s->file_bytes = fstat(fileno(s->file), &status) == 0 ? (uint64_t)status.st_size : 0;
    rewind(s->file);
    return true;
}

static bool open_format(source *s, line_reader *r, vp_error *error)
{
    const source_format *format = NULL;
    if (!sniff_format(r, &format, error) || !take_file(s, r, error))
        return false;
    s->format = format != NULL ? format : archive_format(s, error);
    return s->format != NULL && s->format->open(s, error) &&
           (s->channel_count > 0 || fail(error, "%s: the capture has no logic channel", s->name));
}

source *source_open(line_reader *r, vp_error *error)
{
    source *s = calloc(1, sizeof *s);
    if (s == NULL || (s->name = strdup(r->name)) == NULL)
        vp_error_set(error, OUT_OF_MEMORY);
    else if (open_format(s, r, error))
        return s;
    source_close(s);
    return NULL;
}

void source_close(source *s)
{
    if (s == NULL)
        return;
    if (s->format != NULL)
        s->format->close(s);
    if (s->file != NULL)
        fclose(s->file);
    for (size_t i = 0; i < s->channel_count; i++)
        free(s->channels[i].path);
    free(s->channels);
    free(s->name);
    free(s);
}

bool source_rewind(source *s, const wiring *w, vp_error *error)
{
    if (s->needs_rate && s->sample_hz == 0)
        return fail(error,
                    "%s: %s, as in --sample-rate 24MHz, or 'sample-rate: 24MHz' in a scenario",
                    s->name,
                    s->has_ticks ? "the header has no $timescale; pass the rate of its ticks"
                                 : "the capture gives no times; pass its rate");
    s->wiring = *w;
    s->progress = 0;
    return s->format->rewind(s, error);
}

bool source_read(source *s, vp_error *error)
{
    s->count = 0;
    return s->format->read(s, error);
}

bool source_add_channel(source *s, const char *scopes, const char *name, channel details,
                        vp_error *error)
{
    size_t length = strlen(scopes) + strlen(name);
    if (s->channel_count == CHANNEL_LIMIT)
        return fail(error, "there are more than the limit of %d channels", CHANNEL_LIMIT);
    if (length > CHANNEL_NAME_LIMIT)
        return fail(error, "a channel's name is longer than the limit of %d bytes",
                    CHANNEL_NAME_LIMIT);
    if (s->channel_count == s->channel_capacity) {
        size_t capacity = 2 * s->channel_capacity + WIRES;
        channel *grown = realloc(s->channels, capacity * sizeof *grown);
        if (grown == NULL)
            return fail(error, OUT_OF_MEMORY);
        s->channels = grown;
        s->channel_capacity = capacity;
    }
    details.path = malloc(length + 1);
    if (details.path == NULL)
        return fail(error, OUT_OF_MEMORY);
    snprintf(details.path, length + 1, "%s%s", scopes, name);
    details.name = details.path + strlen(scopes);
    s->channels[s->channel_count++] = details;
    return true;
}

bool source_parse_rate(source *s, const char *words, vp_error *error)
{
    int64_t hz = 0;
    if (strstr(words, "mHz") != NULL) /* letter case is otherwise ignored */
        return fail(error, "the sample rate '%.40s' is under the limit of 1 Hz", words);
    if (!quantity_parse(words, &sample_rate, &hz, error))
        return false;
    s->sample_hz = (uint32_t)hz;
    return true;
}

bool source_take_stated_rate(source *s, const char *words, vp_error *error)
{
    bool is_unknown =
        words[strspn(words, "0., ")] == '\0' || name_equals(words + strspn(words, "0., "), "Hz");
    return is_unknown || source_parse_rate(s, words, error);
}

bool source_add_late_sample(source *s, uint64_t sample, uint64_t levels, vp_error *error)
{
    if (sample / s->sample_hz >= TIME_LIMIT_NS / NS_PER_S)
        return fail(error, "%s: sample %" PRIu64 " is past the limit of 100 years", s->name,
                    sample);
    s->batch[s->count++] = (instant){period_ns((period){1, s->sample_hz}, sample), levels, sample};
    return true;
}

uint64_t source_wire_levels(const wiring *w, uint32_t channel_index, uint64_t value, uint64_t *mask)
{
    uint64_t levels = 0;
    *mask = 0;
    for (uint64_t left = w->used; left != 0; left &= left - 1) {
        unsigned wire = lowest_bit(left);
        if (w->wires[wire].channel != channel_index)
            continue;
        *mask |= WIRE(wire);
        levels |= (value >> w->wires[wire].bit & 1) << wire;
    }
    return levels;
}
