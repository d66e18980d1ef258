#include "emu/read/image.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"

image image_create(uint32_t width, uint32_t height)
{
    return (image){width, height, calloc(MAX((size_t)width * height, 1), RGB_BYTES)};
}

image image_of_glass(const vp_machine *m)
{
    image made = image_create(vp_panel_of(m)->width, vp_panel_of(m)->height);
    if (made.rgb != NULL)
        vp_picture(m, made.rgb);
    return made;
}

image image_read(const char *path, vp_error *error)
{
    static const png_color white = {UINT8_MAX, UINT8_MAX, UINT8_MAX};
    png_image png = {.version = PNG_IMAGE_VERSION};
    image made = {0};
    bool begun = png_image_begin_read_from_file(&png, path) != 0;
    if (begun && MAX(png.width, png.height) > IMAGE_SIDE_LIMIT) {
        png_image_free(&png);
        vp_error_set(error, "%s: the picture is larger than the limit of %d pixels a side", path,
                     IMAGE_SIDE_LIMIT);
        return made;
    }
    png.format = PNG_FORMAT_RGB;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    made = begun ? image_create(png.width, png.height) : made;
    if (made.rgb != NULL && png_image_finish_read(&png, &white, made.rgb, 0, NULL))
        return made;
    png_image_free(&png);
    if (begun && made.rgb == NULL) {
        vp_error_set(error, "%s: " OUT_OF_MEMORY, path);
        return made;
    }
    vp_error_set(error, "%s: cannot read it as a PNG: %s", path, png.message);
    free(made.rgb);
    return (image){0};
}

image image_cut(const image *from, region part, unsigned quarter_turns)
{
    bool sideways = quarter_turns % 2 != 0;
    image made =
        sideways ? image_create(part.height, part.width) : image_create(part.width, part.height);
    for (uint32_t y = 0; made.rgb != NULL && y < part.height; y++) {
        if (quarter_turns % QUARTERS == 0) {
            memcpy(image_at(&made, 0, y), image_at(from, part.x, part.y + y),
                   (size_t)part.width * RGB_BYTES);
            continue;
        }
        for (uint32_t x = 0; x < part.width; x++) {
            const uint32_t along[QUARTERS] = {x, part.height - 1 - y, part.width - 1 - x, y};
            memcpy(image_at(&made, along[quarter_turns % QUARTERS],
                            along[(quarter_turns + 3) % QUARTERS]),
                   image_at(from, part.x + x, part.y + y), RGB_BYTES);
        }
    }
    return made;
}
