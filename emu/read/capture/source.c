/* Telling a capture's format from its content, and what all the formats share. */
#include "emu/read/capture/source.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"
#include "emu/read/capture/formats/archive.h"
#include "emu/text/temp_file.h"

#define SNIFF_BYTES 4096
#define BLANK_ROW " \t\r\n\f,;\""
#define ZIP_MARK "PK\3\4"
#define SALEAE_MARK "<SALEAE>"
#define GZIP_MARK "\x1f\x8b"
#define DIGITS "0123456789"

static const quantity sample_rate = {
    "a sample rate", "24MHz (Hz, kHz, MHz or GHz)",
    "1 Hz to 4 GHz", 1,
    4000000000,      {{"Hz", 0}, {"kHz", 3}, {"MHz", 6}, {"GHz", 9}, {"", 0}}};

static bool starts_with(const line_reader *r, const char *mark)
{
    return r->end - r->next >= strlen(mark) && memcmp(r->buffer + r->next, mark, strlen(mark)) == 0;
}

/* The start of the text, as far as it is ASCII. */
static void sniff(const line_reader *r, char head[SNIFF_BYTES])
{
    size_t step = r->encoding == ENCODING_UTF8 ? 1 : 2;
    size_t length = 0;
    for (size_t at = r->next + (r->encoding == ENCODING_UTF16_BE);
         at < r->end && length < SNIFF_BYTES - 1; at += step)
        if (r->buffer[at] <= INT8_MAX)
            head[length++] = (char)r->buffer[at];
    head[length] = '\0';
}

static bool has_delimiter(const char *line)
{
    return strcspn(line, ",;\t") < strcspn(line, "\r\n");
}

/* No line of a trace starts with a number, and a table's second row does. */
static bool looks_like_table(const char *head)
{
    static const char *const openings[] = {"CSV", "Time", "sep=", "name"};
    const char *first = head + strspn(head, BLANK_ROW);
    const char *first_end = first + strcspn(first, "\r\n");
    const char *second = first_end + strspn(first_end, BLANK_ROW);
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (name_starts_with(first, openings[i]))
            return true;
    return *first != '#' && has_delimiter(first) && (is_digit(*second) || *second == '-');
}

/* What the table's reader passes over on its way to the header. */
static bool is_remark(const char *line)
{
    const char *first = line + strspn(line, " \t\"");
    return *first == '#' || *first == ';' || name_starts_with(first, "sep=") ||
           strspn(line, BLANK_ROW) >= strcspn(line, "\r\n");
}

static const char *next_line(const char *line)
{
    const char *end = line + strcspn(line, "\r\n");
    end += *end == '\r';
    return end + (*end == '\n');
}

/* Line numbers, or 0 for none. A title is text above the table that is not marked as a comment. */
typedef struct {
    size_t title, table;
} table_place;

/* After a command, rows of numbers are a trace's data that has been wrapped. */
static table_place find_table(const char *head)
{
    size_t title = 0;
    size_t number = 1;
    for (const char *line = head; *line != '\0'; line = next_line(line), number++) {
        if (is_remark(line))
            continue;
        if (has_delimiter(line) &&
            (looks_like_table(line) || (title == 0 && looks_like_table(head))))
            return (table_place){title, number};
        if (name_starts_with(line + strspn(line, BLANK_ROW), "cmd"))
            break;
        title = title == 0 ? number : title;
    }
    return (table_place){0, 0};
}

/* NULL for a trace, or an archive. */
static const source_format *text_format(const line_reader *r)
{
    char head[SNIFF_BYTES];
    sniff(r, head);
    const char *first = head + strspn(head, BLANK_ROW);
    if (*first == '$' || strncmp(first, "META ", strlen("META ")) == 0)
        return &vcd_format;
    return looks_like_table(head) || find_table(head).table != 0 ? &csv_format : NULL;
}

static bool check_untitled(const line_reader *r, vp_error *error)
{
    char head[SNIFF_BYTES];
    sniff(r, head);
    table_place found = find_table(head);
    return found.title == 0 ||
           fail(error,
                "%s:%zu: there is text above the table that starts at line %zu; delete those "
                "rows, or start each with '#'",
                r->name, found.title, found.table);
}

static bool is_scenario(const line_reader *r)
{
    char head[SNIFF_BYTES];
    sniff(r, head);
    for (const char *line = head; *line != '\0'; line = next_line(line))
        if (name_starts_with(line, "steps:"))
            return text_format(r) != &vcd_format;
    return false;
}

/* "spi-1: 35", or "13-105 spi-1: 35". */
static bool is_annotation(const line_reader *r)
{
    static const char decoder[] = "spi-";
    char head[SNIFF_BYTES];
    sniff(r, head);
    const char *at = head + strspn(head, BLANK_ROW DIGITS "-");
    if (strncmp(at, decoder, strlen(decoder)) != 0)
        return false;
    at += strlen(decoder);
    return at[strspn(at, DIGITS)] == ':';
}

static bool has_extension(const line_reader *r, const char *extension)
{
    const char *dot = strrchr(r->name, '.');
    return dot != NULL && strcasecmp(dot + 1, extension) == 0;
}

/* With no content, only the name tells a failed export from a trace that does nothing. */
static bool is_empty_capture(const line_reader *r)
{
    static const char *const extensions[] = {"sr", "dsl", "sal", "vcd", "csv"};
    for (size_t i = 0; i < COUNT_OF(extensions) && r->next == r->end; i++)
        if (has_extension(r, extensions[i]))
            return true;
    return false;
}

/* What to do instead, for a kind of file that is not read; else NULL. */
static const char *unread_kind(const line_reader *r)
{
    if (is_empty_capture(r))
        return "the file is empty; save or export the capture again";
    if (starts_with(r, SALEAE_MARK))
        return "this is one channel of a Saleae binary export; save the whole capture as .sal, or "
               "export it as CSV";
    if (starts_with(r, GZIP_MARK))
        return "this file is compressed; unpack it with gunzip, or pipe it in through zcat";
    if (is_annotation(r))
        return "this is the text of sigrok's SPI decoder, which lacks D/C and times; pass the .sr "
               "file itself, or export its pins with -O vcd";
    if (is_scenario(r))
        return "this is a scenario, not a trace or a capture; give it to `vpanel run`";
    /* That format has no published mark, so its name must tell. */
    if (has_extension(r, "logicdata") && text_format(r) == NULL && !starts_with(r, ZIP_MARK))
        return "Logic 1's own files are not read; export the capture from it as CSV or VCD";
    return NULL;
}

bool source_is_capture(const line_reader *r)
{
    return starts_with(r, ZIP_MARK) || unread_kind(r) != NULL || text_format(r) != NULL;
}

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
    const char *advice = unread_kind(r);
    if (advice != NULL)
        return fail(error, "%s: %s", s->name, advice);
    const source_format *format = starts_with(r, ZIP_MARK) ? NULL : text_format(r);
    if ((format == &csv_format && !check_untitled(r, error)) || !take_file(s, r, error))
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
                    "%s: the capture gives no times; pass its rate, as in --sample-rate 24MHz, or "
                    "'sample-rate: 24MHz' in a scenario",
                    s->name);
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
