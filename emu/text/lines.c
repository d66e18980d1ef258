#include "emu/text/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/utf8.h"
#include "emu/machine/error.h"

#define LINE_LIMIT_BYTES ((size_t)LINE_LIMIT_MIB << 20)
#define DOS_END_OF_FILE 0x1a
#define NO_UNIT UINT32_MAX
#define UTF16_ZERO_SHARE 16 /* at least one byte in so many */

static bool is_ascii(const uint8_t *bytes, size_t count)
{
    const uint64_t high_bits = UINT64_C(0x8080808080808080);
    uint64_t seen = 0;
    size_t at = 0;
    for (; at + sizeof seen <= count; at += sizeof seen)
        seen |= load_word(bytes + at);
    for (; at < count; at++)
        seen |= bytes[at];
    return (seen & high_bits) == 0;
}

/* Returns how many bytes are buffered, which is under `wanted` only at the end of the file. */
static size_t fill(line_reader *r, size_t wanted)
{
    size_t left = r->end - r->next;
    if (left < wanted) {
        memmove(r->buffer, r->buffer + r->next, left);
        r->next = 0;
        r->end = left + fread(r->buffer + left, 1, sizeof r->buffer - left, r->file);
        r->beyond_ascii |= !is_ascii(r->buffer, r->end);
    }
    return r->end - r->next;
}

static bool starts_with(line_reader *r, const char *mark, size_t length)
{
    return fill(r, length) >= length && memcmp(r->buffer + r->next, mark, length) == 0;
}

static bool skip_mark(line_reader *r, const char *mark)
{
    bool found = starts_with(r, mark, strlen(mark));
    r->next += found ? strlen(mark) : 0;
    return found;
}

/* Less those at even places. UTF-16 shows in the zero halves of its ASCII characters. */
static ptrdiff_t zeros_at_odd_places(const line_reader *r)
{
    ptrdiff_t lead = 0;
    for (size_t at = 0; at + 1 < r->end; at += 2)
        lead += (r->buffer[at + 1] == 0) - (r->buffer[at] == 0);
    return lead;
}

static bool detect_encoding(line_reader *r, vp_error *error)
{
    if (starts_with(r, "\xff\xfe\0\0", 4) || starts_with(r, "\0\0\xfe\xff", 4))
        return fail(error, "%s:1: the file is in UTF-32; save it as UTF-8", r->name);
    /* The noise at the start of a serial log may look like a mark. */
    ptrdiff_t lead = zeros_at_odd_places(r);
    ptrdiff_t least = (ptrdiff_t)(r->end / UTF16_ZERO_SHARE);
    if (lead >= least && (skip_mark(r, "\xff\xfe") || lead > 0))
        r->encoding = ENCODING_UTF16_LE;
    else if (-lead >= least && (skip_mark(r, "\xfe\xff") || lead < 0))
        r->encoding = ENCODING_UTF16_BE;
    if (ferror(r->file))
        return fail(error, "%s: cannot read: %s", r->name, strerror(errno));
    return true;
}

bool lines_open(line_reader *r, const char *path, vp_error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    memset(r, 0, offsetof(line_reader, buffer));
    r->name = strdup(is_stdin ? "<stdin>" : path);
    if (r->name == NULL)
        return fail(error, OUT_OF_MEMORY);
    r->borrowed = is_stdin;
    r->file = is_stdin ? stdin : fopen(path, "rb");
    if (r->file == NULL)
        return fail(error, "%s: cannot open: %s", path, strerror(errno));
    struct stat status;
    if (fstat(fileno(r->file), &status) == 0 && S_ISREG(status.st_mode))
        r->size = (uint64_t)status.st_size;
    return detect_encoding(r, error);
}

bool lines_open_bytes(line_reader *r, const void *bytes, size_t size, const char *name,
                      vp_error *error)
{
    memset(r, 0, offsetof(line_reader, buffer));
    r->name = strdup(name);
    r->size = size;
    r->file = fmemopen(NULL, size + 1, "w+"); /* the stream ends its content with a zero byte */
    if (r->name == NULL || r->file == NULL || (size > 0 && fwrite(bytes, size, 1, r->file) != 1) ||
        fseek(r->file, 0, SEEK_SET) != 0)
        return fail(error, OUT_OF_MEMORY);
    return detect_encoding(r, error);
}

bool lines_borrow(line_reader *r, FILE *file, const char *name, vp_error *error)
{
    memset(r, 0, offsetof(line_reader, buffer));
    r->file = file;
    r->borrowed = true;
    r->name = strdup(name);
    return r->name != NULL || fail(error, OUT_OF_MEMORY);
}

void lines_close(line_reader *r)
{
    if (r->file != NULL && !r->borrowed)
        fclose(r->file);
    free(r->name);
    free(r->text);
}

static bool append(line_reader *r, const void *bytes, size_t count, vp_error *error)
{
    size_t needed = r->length + count + 1;
    if (needed > LINE_LIMIT_BYTES + 1)
        return fail(error, "the line is longer than the limit of %d MiB", LINE_LIMIT_MIB);
    bool has_zero = memchr(bytes, 0, count) != NULL;
    if (has_zero && !r->takes_noise)
        return fail(error, NOT_TEXT);
    if (needed > r->capacity) {
        char *grown = realloc(r->text, 2 * needed);
        if (grown == NULL)
            return fail(error, OUT_OF_MEMORY);
        r->text = grown;
        r->capacity = 2 * needed;
    }
    memcpy(r->text + r->length, bytes, count);
    for (char *at = r->text + r->length; has_zero && at < r->text + r->length + count; at++)
        *at = (char)(*at == '\0' ? NOISE : *at);
    r->length += count;
    r->text[r->length] = '\0';
    return true;
}

/* Takes a CR or LF. Returns false for the LF of a CR LF pair, which ends no further line. */
static bool ends_line(line_reader *r, uint32_t character)
{
    bool paired = r->after_cr && character == '\n' && r->length == 0;
    r->after_cr = character == '\r';
    return !paired;
}

static line_result read_utf8(line_reader *r, vp_error *error)
{
    while (fill(r, 1) > 0) {
        const uint8_t *start = r->buffer + r->next;
        const uint8_t *lf = memchr(start, '\n', r->end - r->next);
        size_t count = lf != NULL ? (size_t)(lf - start) : r->end - r->next;
        const uint8_t *cr = memchr(start, '\r', count);
        count = cr != NULL ? (size_t)(cr - start) : count;
        if (!append(r, start, count, error))
            return LINE_FAILED;
        r->next += count;
        if (r->next < r->end && ends_line(r, r->buffer[r->next++]))
            return LINE_READ;
    }
    return LINE_END;
}

static uint32_t peek_unit(line_reader *r)
{
    if (fill(r, 2) < 2)
        return NO_UNIT;
    const uint8_t *at = r->buffer + r->next;
    size_t high = r->encoding == ENCODING_UTF16_LE;
    return (uint32_t)at[high] << BYTE_BITS | at[1 - high];
}

static uint32_t take_utf16(line_reader *r)
{
    enum { HIGH_HALF = 0xd800, LOW_HALF = 0xdc00, HALF_BITS = 10, BEYOND_BMP = 0x10000 };
    uint32_t unit = peek_unit(r);
    r->next += 2;
    if (unit < HIGH_HALF || unit >= LOW_HALF + BIT(HALF_BITS))
        return unit;
    uint32_t low = peek_unit(r) - LOW_HALF;
    if (unit >= LOW_HALF || low >= BIT(HALF_BITS))
        return REPLACEMENT_CHARACTER;
    r->next += 2;
    return BEYOND_BMP + ((unit - HIGH_HALF) << HALF_BITS | low);
}

static line_result read_utf16(line_reader *r, vp_error *error)
{
    while (peek_unit(r) != NO_UNIT) {
        uint32_t character = take_utf16(r);
        char encoded[UTF8_LONGEST] = "";
        if (character == '\r' || character == '\n') {
            if (ends_line(r, character))
                return LINE_READ;
        } else if (!append(r, encoded, utf8_encode(character, encoded), error)) {
            return LINE_FAILED;
        }
    }
    if (r->next == r->end)
        return LINE_END;
    vp_error_set(error, "the file ends in the middle of a UTF-16 character");
    return LINE_FAILED;
}

/* A byte order mark can start any line of files that were joined end to end. */
static void trim_marks(line_reader *r, bool is_last)
{
    static const char mark[] = "\xef\xbb\xbf";
    size_t skipped = 0;
    while (strncmp(r->text + skipped, mark, strlen(mark)) == 0)
        skipped += strlen(mark);
    r->length -= skipped;
    if (skipped > 0)
        memmove(r->text, r->text + skipped, r->length + 1);
    if (is_last && r->length > 0 && r->text[r->length - 1] == DOS_END_OF_FILE)
        r->text[--r->length] = '\0';
}

/* A code page leaves no mark, so the commonest is assumed. Others garble only free text. */
static bool convert_legacy(line_reader *r, vp_error *error)
{
    if (!r->beyond_ascii || is_ascii((const uint8_t *)r->text, r->length) || utf8_is_valid(r->text))
        return true;
    size_t capacity = UTF8_LONGEST * (r->length + 1);
    char *converted = malloc(capacity);
    if (converted == NULL)
        return fail(error, OUT_OF_MEMORY);
    utf8_from_western(converted, r->text);
    free(r->text);
    r->text = converted;
    r->capacity = capacity;
    r->length = strlen(converted);
    return true;
}

line_result lines_next(line_reader *r, vp_error *error)
{
    line_result result = LINE_FAILED;
    r->length = 0;
    r->number++;
    if (append(r, "", 0, error))
        result = r->encoding == ENCODING_UTF8 ? read_utf8(r, error) : read_utf16(r, error);
    if (result != LINE_FAILED && ferror(r->file)) {
        vp_error_set(error, "cannot read: %s", strerror(errno));
        result = LINE_FAILED;
    }
    if (result == LINE_FAILED || !convert_legacy(r, error)) {
        error_locate(error, r->name, r->number);
        return LINE_FAILED;
    }
    trim_marks(r, result == LINE_END);
    return r->length > 0 ? LINE_READ : result;
}

void lines_peek(const line_reader *r, char *head, size_t size)
{
    size_t step = r->encoding == ENCODING_UTF8 ? 1 : 2;
    size_t length = 0;
    for (size_t at = r->next + (r->encoding == ENCODING_UTF16_BE); at < r->end && length < size - 1;
         at += step)
        if (r->buffer[at] <= INT8_MAX)
            head[length++] = (char)(r->buffer[at] != 0 ? r->buffer[at] : NOISE);
    head[length] = '\0';
}

const char *lines_after(const char *line)
{
    const char *end = line + strcspn(line, "\r\n");
    end += *end == '\r';
    return end + (*end == '\n');
}
