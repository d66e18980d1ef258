#include "frontends/sdl/draw/canvas.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

bool canvas_resize(canvas *c, int width, int height, double scale, vp_error *error)
{
    bool rescaled = scale != c->scale;
    uint32_t *pixels = realloc(c->pixels, sizeof *pixels * (size_t)width * (size_t)height);
    if (pixels == NULL)
        return vp_error_set(error, "out of memory");
    c->pixels = pixels;
    c->width = width;
    c->height = height;
    c->scale = scale;
    return !rescaled || open_faces(c, error);
}

void canvas_free(canvas *c)
{
    close_faces(c);
    free(c->pixels);
}

bool canvas_write(const canvas *c, const char *path, vp_error *error)
{
    size_t count = (size_t)c->width * (size_t)c->height;
    uint8_t *rgb = malloc(count * CHANNELS);
    if (rgb == NULL)
        return vp_error_set(error, "out of memory");
    for (size_t i = 0; i < count * CHANNELS; i++)
        rgb[i] = (uint8_t)(c->pixels[i / CHANNELS] >> (CHANNELS - 1 - i % CHANNELS) * CHAR_BIT);
    bool written = vp_write_rgb(rgb, (uint32_t)c->width, (uint32_t)c->height, path, error);
    free(rgb);
    return written;
}

static int within(double value, int least, int most)
{
    return (int)fmax(fmin(round(value), most), least);
}

/* However thin a box is, it keeps a pixel. */
pixel_box in_pixels(const canvas *c, box b)
{
    const pixel_box *clip = &c->clip;
    double left = b.x * c->scale;
    double top = b.y * c->scale;
    double right = fmax((b.x + b.width) * c->scale, round(left) + (b.width > 0));
    double bottom = fmax((b.y + b.height) * c->scale, round(top) + (b.height > 0));
    return (pixel_box){within(left, clip->left, clip->right), within(top, clip->top, clip->bottom),
                       within(right, clip->left, clip->right),
                       within(bottom, clip->top, clip->bottom)};
}

void clip_to(canvas *c, box b)
{
    c->clip = (pixel_box){0, 0, c->width, c->height};
    c->clip = in_pixels(c, b);
}

void fill(canvas *c, box b, colour ink)
{
    pixel_box p = in_pixels(c, b);
    for (int y = p.top; y < p.bottom; y++) {
        uint32_t *row = c->pixels + (ptrdiff_t)y * c->width;
        for (int x = p.left; x < p.right; x++)
            row[x] = ink;
    }
}

void veil(canvas *c, box b, colour ink, unsigned alpha)
{
    pixel_box p = in_pixels(c, b);
    for (int y = p.top; y < p.bottom; y++) {
        uint32_t *row = c->pixels + (ptrdiff_t)y * c->width;
        for (int x = p.left; x < p.right; x++)
            row[x] = blend(row[x], ink, alpha);
    }
}

void outline(canvas *c, box b, colour ink)
{
    fill(c, (box){b.x, b.y, b.width, 1}, ink);
    fill(c, (box){b.x, b.y + b.height - 1, b.width, 1}, ink);
    fill(c, (box){b.x, b.y, 1, b.height}, ink);
    fill(c, (box){b.x + b.width - 1, b.y, 1, b.height}, ink);
}

/* Each column of pixels is covered from the curve's height at its left to that at its right. */
void plot(canvas *c, box b, const float *values, size_t count, point range, colour ink)
{
    const double half_width = 0.75 * c->scale;
    pixel_box p = in_pixels(c, b);
    double before = NAN;
    for (int x = p.left; x < p.right; x++) {
        double share = fmax((x / c->scale - b.x) / b.width, 0) * (double)(count - 1);
        size_t i = MIN((size_t)share, count - 2);
        double value = values[i] + (values[i + 1] - values[i]) * (share - (double)i);
        double height = (b.y + b.height * (range.y - value) / (range.y - range.x)) * c->scale;
        double top = fmin(before, height) - half_width;
        double bottom = fmax(before, height) + half_width;
        for (int y = within(floor(top), c->clip.top, c->clip.bottom);
             y < c->clip.bottom && y < bottom; y++) {
            uint32_t *pixel = &c->pixels[(ptrdiff_t)y * c->width + x];
            *pixel =
                blend(*pixel, ink, (unsigned)(UINT8_MAX * (fmin(bottom, y + 1) - fmax(top, y))));
        }
        before = height;
    }
}
