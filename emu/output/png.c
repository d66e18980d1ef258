/* The glass as a PNG file. */
#include <limits.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "core/colour.h"
#include "core/text.h"
#include "emu/error.h"
#include "emu/input/utf8.h"
#include "emu/output/atomic_file.h"

static bool write_picture(FILE *out, const void *content)
{
    const vp_machine *m = content;
    const vp_panel *panel = vp_panel_of(m);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = panel->width,
                       .height = panel->height,
                       .format = PNG_FORMAT_RGB};
    uint8_t *rgb = malloc((size_t)panel->width * panel->height * RGB_BYTES);
    if (rgb == NULL)
        return false;
    vp_picture(m, rgb);
    bool written = png_image_write_to_stdio(&image, out, 0, rgb, 0, NULL) != 0;
    free(rgb);
    return written;
}

bool vp_write_png(const vp_machine *m, const char *path, vp_error *error)
{
    return write_atomically(path, write_picture, m, error);
}

/* Escaping '%' too keeps different names in different files. */
static void add_file_name(text *out, const char *name)
{
    for (const char *at = name; *at != '\0';) {
        size_t length = utf8_length(at);
        bool hides = at == name && *at == '.';
        if (length == 0 || hides || (uint8_t)*at < ' ' || strchr("/\\%\x7f", *at) != NULL) {
            text_add(out, "%%%02X", (uint8_t)*at);
            length = 1;
        } else {
            text_add(out, "%.*s", (int)length, at);
        }
        at += length;
    }
}

bool vp_write_snap(const vp_machine *m, const char *folder, const char *name, vp_error *error)
{
    char path[PATH_MAX];
    text out = text_over(path, sizeof path);
    if (*folder == '\0')
        return fail(error, "the folder for snaps has an empty name");
    text_add(&out, "%s/", folder);
    add_file_name(&out, name);
    text_add(&out, ".png");
    if (out.length == sizeof path - 1)
        return fail(error, "%.200s...: cannot write: the path is too long", path);
    return make_folder(folder, error) && vp_write_png(m, path, error);
}
