#include "emu/input/otp_image.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/otp.h"
#include "emu/error.h"
#include "emu/input/hex_list.h"
#include "emu/input/lines.h"
#include "emu/input/words.h"

/*
 * Every real image has control bytes (small frame counts) or FFh (blank cells). Text has neither,
 * apart from the zero halves and the mark of UTF-16.
 */
static bool looks_like_text(const uint8_t *bytes, size_t count)
{
    bool marked = count >= 2 && bytes[0] >= 0xfe && bytes[1] >= 0xfe && bytes[0] != bytes[1];
    size_t zeros = 0;
    for (size_t i = marked ? 2 : 0; i < count; i++) {
        uint8_t byte = bytes[i];
        zeros += byte == 0;
        if (byte == UINT8_MAX || (byte != 0 && byte < ' ' && strchr("\t\n\r\f\x1a", byte) == NULL))
            return false;
    }
    if (zeros > 0)
        return marked || (2 * zeros == count && (bytes[0] | bytes[1]) < 0x80);
    return bytes[0] < 0x80 || bytes[0] == 0xef; /* or the mark of UTF-8 */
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
        if (!parse_hex_list(lines->text, BYTE_BITS, false, words, error) ||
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

bool read_otp_image(const char *path, uint8_t *cells, size_t capacity, vp_error *error)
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
