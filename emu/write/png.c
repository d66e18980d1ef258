#include "emu/write/png.h"

#include <limits.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "core/colour.h"
#include "core/text.h"
#include "emu/machine/error.h"
#include "emu/write/atomic_file.h"

static png_image describe(const image *from)
{
    return (png_image){.version = PNG_IMAGE_VERSION,
                       .width = from->width,
                       .height = from->height,
                       .format = PNG_FORMAT_RGB,
                       /* Ink has few shades, so the filters that this leaves out gain nothing. */
                       .flags = PNG_IMAGE_FLAG_FAST};
}

static bool write_picture(FILE *out, const void *content)
{
    const image *from = content;
    png_image png = describe(from);
    return png_image_write_to_stdio(&png, out, 0, from->rgb, 0, NULL) != 0;
}

bool image_write(const image *from, const char *path, vp_error *error)
{
    return atomic_file_write(path, write_picture, from, error);
}

uint8_t *image_encode(const image *from, size_t *size)
{
    char *bytes = NULL;
    FILE *out = open_memstream(&bytes, size);
    if (out == NULL)
        return NULL;
    bool written = write_picture(out, from);
    if (fclose(out) == 0 && written)
        return (uint8_t *)bytes;
    free(bytes);
    return NULL;
}

bool vp_write_png(const vp_machine *m, const char *path, vp_error *error)
{
    image shown = image_of_glass(m);
    bool written =
        shown.rgb != NULL ? image_write(&shown, path, error) : fail(error, OUT_OF_MEMORY);
    free(shown.rgb);
    return written;
}

bool vp_write_rgb(const uint8_t *rgb, uint32_t width, uint32_t height, const char *path,
                  vp_error *error)
{
    return image_write(&(image){width, height, (uint8_t *)rgb}, path, error);
}

bool vp_write_snap(const vp_machine *m, const char *folder, const char *name, vp_error *error)
{
    char path[PATH_MAX];
    text out = text_over(path, sizeof path);
    if (*folder == '\0')
        return fail(error, "the folder for snaps has an empty name");
    text_add(&out, "%s", folder);
    path_add_name(&out, name);
    text_add(&out, ".png");
    if (out.length == sizeof path - 1)
        return fail(error, "%.200s...: cannot write: the path is too long", path);
    return path_make_folder(folder, error) && vp_write_png(m, path, error);
}
