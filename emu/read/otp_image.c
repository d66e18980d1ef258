#include "emu/read/otp_image.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/epaper/otp.h"
#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/text/hex_list.h"
#include "emu/text/lines.h"

static bool is_text_character(uint32_t c)
{
    return c >= ' ' || (c != 0 && strchr("\t\n\r\f\x1a", (int)c) != NULL);
}

/* `high` is the place of a character's high byte. With no mark, most of them must be ASCII. */
static bool looks_like_utf16(const uint8_t *bytes, size_t count, size_t high)
{
    enum { BYTE_ORDER_MARK = 0xfeff };
    size_t ascii = 0;
    bool marked = false;
    for (size_t i = 0; i + 1 < count; i += 2) {
        uint32_t c = (uint32_t)bytes[i + high] << BYTE_BITS | bytes[i + 1 - high];
        if (!is_text_character(c) || c == UINT16_MAX ||
            (i == 0 && c > INT8_MAX && c != BYTE_ORDER_MARK))
            return false;
        marked |= i == 0 && c == BYTE_ORDER_MARK;
        ascii += c <= INT8_MAX;
    }
    return count % 2 == 0 && (marked ? ascii > 0 : 2 * ascii > count / 2);
}

/* Every real image has control bytes (small frame counts) or FFh (blank cells). Text has neither.
 */
static bool looks_like_text(const uint8_t *bytes, size_t count)
{
    enum { UTF8_MARK_START = 0xef };
    for (size_t i = 0; i < count; i++)
        if (bytes[i] == UINT8_MAX || !is_text_character(bytes[i]))
            return looks_like_utf16(bytes, count, 0) || looks_like_utf16(bytes, count, 1);
    return bytes[0] <= INT8_MAX || bytes[0] == UTF8_MARK_START;
}

static bool too_large(size_t capacity, vp_error *error)
{
    return fail(error, "the image is larger than the chip's %zu bytes of OTP", capacity);
}

static bool read_words(line_reader *lines, hex_list *words, uint8_t *cells, size_t capacity,
                       vp_error *error)
{
    size_t count = 0;
    line_result result;
    while ((result = lines_next(lines, error)) == LINE_READ) {
        lines->text[strcspn(lines->text, "#")] = '\0';
        if (*skip_separators(lines->text) == '\0')
            continue;
        if (!hex_list_parse(lines->text, BYTE_BITS, false, words, error) ||
            (words->count > capacity - count && !too_large(capacity, error))) {
            error_locate(error, lines->name, lines->number);
            return false;
        }
        for (size_t i = 0; i < words->count; i++)
            cells[count++] = (uint8_t)words->values[i];
    }
    return result == LINE_END && (count > 0 || fail(error, "%s: the image is empty", lines->name));
}

static bool read_text(const char *path, uint8_t *cells, size_t capacity, vp_error *error)
{
    line_reader *lines = malloc(sizeof *lines);
    hex_list words = {0};
    if (lines == NULL)
        return fail(error, OUT_OF_MEMORY);
    bool good = lines_open(lines, path, error) && read_words(lines, &words, cells, capacity, error);
    lines_close(lines);
    hex_list_free(&words);
    free(lines);
    return good;
}

bool otp_image_read(const char *path, uint8_t *cells, size_t capacity, vp_error *error)
{
    uint8_t start[OTP_CAPACITY + 2] = {0};
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return fail(error, "%s: cannot open: %s", path, strerror(errno));
    size_t count = fread(start, 1, sizeof start, file);
    int failure = ferror(file) ? errno : 0;
    fclose(file);
    if (failure != 0)
        return fail(error, "%s: cannot read: %s", path, strerror(failure));
    if (looks_like_text(start, count))
        return read_text(path, cells, capacity, error);
    if (count > capacity)
        return too_large(capacity, error);
    memcpy(cells, start, count);
    return true;
}
