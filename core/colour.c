#include "core/colour.h"

#include "core/detmath.h"

/* The inverse of CIELAB's cube root with a straight toe. */
static double expand(double t)
{
    const double knee = 6.0 / 29;
    return t > knee ? t * t * t : 3 * knee * knee * (t - 4.0 / 29);
}

static uint8_t encode(double light)
{
    const double toe = 0.0031308;
    if (light <= 0)
        return 0;
    double coded = light <= toe ? 12.92 * light : 1.055 * det_exp(det_log(light) / 2.4) - 0.055;
    return (uint8_t)(MIN(coded, 1) * UINT8_MAX + 0.5);
}

void colour_lab_to_srgb(lab colour, uint8_t rgb[RGB_BYTES])
{
    /* XYZ to linear sRGB with the white point folded in: each row sums to 1, so grey stays grey. */
    static const double matrix[RGB_BYTES][3] = {
        {3.07995, -1.53714, -0.54281},
        {-0.92126, 1.87601, 0.04525},
        {0.05289, -0.20403, 1.15114},
    };
    double fy = (colour.l + 16) / 116;
    double x = expand(fy + colour.a / 500);
    double y = expand(fy);
    double z = expand(fy - colour.b / 200);
    for (size_t i = 0; i < RGB_BYTES; i++)
        rgb[i] = encode(y + matrix[i][0] * (x - y) + matrix[i][2] * (z - y));
}

static double compress(double t)
{
    const double knee = 6.0 / 29;
    return t > knee * knee * knee ? det_exp(det_log(t) / 3) : t / (3 * knee * knee) + 4.0 / 29;
}

lab colour_light_to_lab(const double light[RGB_BYTES])
{
    /* The inverse of the matrix above. */
    static const double matrix[3][RGB_BYTES] = {
        {0.43395, 0.37621, 0.18984},
        {0.21267, 0.71515, 0.07218},
        {0.01776, 0.10947, 0.87277},
    };
    double f[3];
    for (size_t i = 0; i < COUNT_OF(f); i++)
        f[i] =
            compress(matrix[i][0] * light[0] + matrix[i][1] * light[1] + matrix[i][2] * light[2]);
    return (lab){116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
}

static double decode(double coded)
{
    const double toe = 0.04045;
    return coded <= toe ? coded / 12.92 : det_exp(det_log((coded + 0.055) / 1.055) * 2.4);
}

void colour_make_srgb_table(uint8_t codes[UINT16_MAX + 1])
{
    size_t light = 0;
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        double next_starts = decode((code + 0.5) / UINT8_MAX) * UINT16_MAX;
        for (; light <= UINT16_MAX && (double)light < next_starts; light++)
            codes[light] = (uint8_t)code;
    }
}
