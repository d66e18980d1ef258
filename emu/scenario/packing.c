/* Values and pictures as the transfers that this chip, as it is now set, wants for them. */
#include <inttypes.h>
#include <stdlib.h>

#include "controllers/epaper/epd.h"
#include "emu/scenario/runner.h"

#define RED_MARGIN 64
#define MOST_PORCH_LINES 16

ink_kind pack_intended_ink(const module *m, const uint8_t *rgb)
{
    enum { RED_SHARE = 77, GREEN_SHARE = 150, BLUE_SHARE = 29 }; /* of 256, by ITU-R BT.601 */
    if (!film_is_linear(m->film) && rgb[0] > MAX(rgb[1], rgb[2]) + RED_MARGIN)
        return INK_RED;
    int luma = (RED_SHARE * rgb[0] + GREEN_SHARE * rgb[1] + BLUE_SHARE * rgb[2]) >> BYTE_BITS;
    return luma > INT8_MAX ? INK_WHITE : INK_BLACK;
}

static bool send_encoded(vp_machine *m, word_kind kind, const uint32_t *values, size_t count)
{
    const chip *c = m->chips[0];
    hex_list transfers = {0};
    bool good = true;
    for (size_t done = 0; good && done < count; transfers.count = 0) {
        size_t end = MIN(count, done + HEX_LIST_LIMIT / MOST_TRANSFERS_A_WORD);
        good = hex_list_reserve(&transfers, (end - done) * MOST_TRANSFERS_A_WORD, NULL);
        if (good)
            transfers.count =
                c->cls->host->encode(c, kind, values + done, end - done, transfers.values);
        good = good && (kind == WORD_COMMAND ? vp_command_words
                                             : vp_data_words)(m, transfers.values, transfers.count);
        done = end;
    }
    hex_list_free(&transfers);
    return good;
}

bool pack_send_values(vp_machine *m, bool is_data, const uint32_t *values, size_t count)
{
    if (m->module.controller->host->encode != NULL)
        return send_encoded(m, is_data ? WORD_VALUE : WORD_COMMAND, values, count);
    return (is_data ? vp_data_words : vp_command_words)(m, values, count);
}

static uint32_t pixel_of(const uint8_t *rgb)
{
    enum { BITS = RGB_DATA_BITS / RGB_BYTES };
    uint32_t packed = 0;
    for (size_t i = 0; i < RGB_BYTES; i++)
        packed = packed << BITS | (uint32_t)rgb[i] >> (BYTE_BITS - BITS);
    return packed;
}

static bool send_pixels(vp_machine *m, const image *picture)
{
    uint32_t *row = malloc(picture->width * sizeof *row);
    bool good = row != NULL;
    for (uint32_t y = 0; good && y < picture->height; y++) {
        for (uint32_t x = 0; x < picture->width; x++)
            row[x] = pixel_of(image_at(picture, x, y));
        good = send_encoded(m, WORD_PIXEL, row, picture->width);
    }
    free(row);
    return good;
}

/* The pixel that a source and a gate reach, by the module's wiring. */
static const uint8_t *wired_pixel(const module *kind, const image *picture, uint32_t source,
                                  uint32_t gate)
{
    uint32_t x = kind->transpose ? gate : source;
    uint32_t y = kind->transpose ? source : gate;
    return image_at(picture, kind->mirror_x ? picture->width - 1 - x : x,
                    kind->mirror_y ? picture->height - 1 - y : y);
}

/* Each line is padded with white to a whole byte. */
static bool send_plane(vp_machine *m, const chip *c, const image *picture, uint32_t first,
                       uint32_t sources)
{
    const module *kind = &m->module;
    bool bits[INK_KINDS];
    bool good = true;
    for (ink_kind colour = 0; colour < INK_KINDS; colour++)
        bits[colour] = c->cls->epaper->ram_bit(c, epd_of_const(c)->write.plane, colour);
    for (uint32_t gate = 0; good && gate < (kind->transpose ? picture->width : picture->height);
         gate++) {
        uint8_t line[IMAGE_SIDE_LIMIT / BYTE_BITS] = {0};
        size_t bytes = (sources + BYTE_BITS - 1) / BYTE_BITS;
        for (uint32_t i = 0; i < bytes * BYTE_BITS; i++) {
            ink_kind colour =
                i < sources ? pack_intended_ink(kind, wired_pixel(kind, picture, first + i, gate))
                            : INK_WHITE;
            line[i / BYTE_BITS] = (uint8_t)(line[i / BYTE_BITS] << 1 | bits[colour]);
        }
        good = vp_data(m, line, bytes);
    }
    return good;
}

/* A picture of a whole cascade gives each selected chip its half. */
bool pack_send_image(vp_machine *m, const image *picture)
{
    const module *kind = &m->module;
    uint32_t sources = kind->transpose ? picture->height : picture->width;
    uint8_t selected = m->selected;
    bool good = true;
    if (machine_is_tft(m))
        return send_pixels(m, picture);
    if (kind->chips == 1 || sources != (uint32_t)kind->sources * kind->chips)
        return send_plane(m, m->chips[selected == BIT(1)], picture, 0, sources);
    for (uint32_t i = 0; good && i < kind->chips; i++) {
        m->selected = (uint8_t)BIT(i);
        good = !(selected & BIT(i)) ||
               send_plane(m, m->chips[i], picture, i * kind->sources, kind->sources);
    }
    m->selected = selected;
    return good;
}

static bool fits_chip(const chip *c, uint32_t length, uint32_t lines, text *why)
{
    shape window = c->cls->display->ram->write_shape(c);
    uint32_t unit = c->cls->display->ram->word_pixels;
    uint32_t units = (length + unit - 1) / unit;
    if (window.length == 0 || (lines == 1 && units <= window.length) ||
        (units == window.length && lines <= window.lines))
        return true;
    text_add(why, "the window, which takes %" PRIu32 " lines of %" PRIu32 " pixels", window.lines,
             window.length * unit);
    return false;
}

/* It may be a band that is less tall than the window. */
bool pack_image_fits(const vp_machine *m, uint32_t width, uint32_t height, text *why)
{
    const module *kind = &m->module;
    bool is_transposed = kind->transpose && !machine_is_tft(m);
    uint32_t length = is_transposed ? height : width;
    if (kind->chips > 1 && length == (uint32_t)kind->sources * kind->chips)
        length = kind->sources;
    for (size_t i = 0; i < kind->chips; i++)
        if ((m->selected & BIT(i)) &&
            !fits_chip(m->chips[i], length, is_transposed ? width : height, why))
            return false;
    return true;
}

static size_t dots_of(unsigned bits, const uint8_t *rgb, uint32_t *dots)
{
    enum { RED_AT = 11, GREEN_AT = 5 };
    dots[0] = pixel_of(rgb);
    if (bits == VIDEO_565_BITS)
        dots[0] = (uint32_t)(rgb[0] >> 3 << RED_AT | rgb[1] >> 2 << GREEN_AT | rgb[2] >> 3);
    if (bits >= VIDEO_565_BITS)
        return 1;
    for (size_t i = 0; i < RGB_BYTES; i++)
        dots[i] = (uint32_t)rgb[i] >> (BYTE_BITS - bits);
    return RGB_BYTES;
}

/* The picture starts at line 1, and the frame has room for the longest porches after it. */
bool pack_send_frame(vp_machine *m, const image *picture)
{
    uint32_t *dots = malloc((size_t)picture->width * RGB_BYTES * sizeof *dots);
    bool good = dots != NULL && vp_vsync(m);
    for (uint32_t y = 0;
         good && y < MAX(picture->height, m->module.controller->gates) + MOST_PORCH_LINES; y++) {
        size_t count = 0;
        for (uint32_t x = 0; y < picture->height && x < picture->width; x++)
            count += dots_of(m->video.bits, image_at(picture, x, y), dots + count);
        good = vp_hsync(m) &&
               (y < picture->height ? vp_dots(m, dots, count) : vp_blank(m, picture->width));
    }
    free(dots);
    return good;
}
