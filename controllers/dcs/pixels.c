/* The pixel formats, and how each bus carries them: 7.6 of the ILI9341, and 8.8 of the ST7789. */
#include "controllers/dcs/dcs.h"

enum { RED_5 = 11, GREEN_6 = 5, FIVE_BITS = 0x1f, FOUR_BITS = 0x0f };
enum { TABLE_GREEN = 32, TABLE_BLUE = 96 }; /* in RGBSET */
/* With 18 bits on a bus of 16: three bytes a pixel, or two words, filled in one of three ways. */
enum { MDT_PACKED, MDT_BYTES, MDT_HIGH, MDT_LOW };
#define PIXEL_BITS (RGB_BYTES * CODE_BITS)
#define SPARE_BITS (32U - PIXEL_BITS)

/* Assumed: a format that the chip or the bus lacks is taken as 18 bits. */
packing dcs_packing(const chip *c, uint32_t format)
{
    uint8_t bus_bits = bus_table[c->board->bus].word_bits;
    bool is_wide = bus_bits >= 16;
    if (!field_is_listed(chip_field(c, F_DBI), format))
        format = FORMAT_18;
    if (format == FORMAT_16)
        return (packing){is_wide ? 16 : BYTE_BITS, 16};
    if (format == FORMAT_12 && c->board->bus != BUS_I80_9)
        return (packing){is_wide ? 12 : BYTE_BITS, 12};
    if (bus_bits % BYTE_BITS != 0)
        return (packing){bus_bits, PIXEL_BITS};
    return (packing){bus_bits, is_wide && reg_code(c, F_MDT) != MDT_PACKED ? 32 : 24};
}

static uint32_t pixel_of(uint32_t red, uint32_t green, uint32_t blue)
{
    return (red & CODE_MASK) << 2 * CODE_BITS | (green & CODE_MASK) << CODE_BITS |
           (blue & CODE_MASK);
}

static uint32_t from_bytes(uint32_t bytes)
{
    return pixel_of(bytes >> (2 * BYTE_BITS + 2), bytes >> (BYTE_BITS + 2), bytes >> 2);
}

static uint32_t to_bytes(uint32_t pixel)
{
    return (pixel >> 2 * CODE_BITS) << (2 * BYTE_BITS + 2) |
           (pixel >> CODE_BITS & CODE_MASK) << (BYTE_BITS + 2) | (pixel & CODE_MASK) << 2;
}

static low_bit low_bit_of(const chip *c)
{
    return dcs_traits_of(c)->low_bits[reg_code(c, F_EPF)];
}

/* i194, v259 */
static uint32_t widen_5(low_bit low, uint32_t code, uint32_t green)
{
    const uint32_t lows[] = {
        [LOW_FROM_TOP] = code >> 4,
        [LOW_FROM_GREEN] = green & 1,
        [LOW_ZERO] = 0,
        [LOW_ONE] = 1,
        [LOW_ZERO_UNLESS_FULL] = code == FIVE_BITS,
        [LOW_ONE_UNLESS_EMPTY] = code != 0,
        [LOW_FROM_GREEN_IF_EQUAL] = code == green >> 1 ? green & 1 : code >> 4,
    };
    return code << 1 | lows[low];
}

static bool swaps_bytes(const chip *c)
{
    bool is_narrow = bus_table[c->board->bus].word_bits < 16;
    return reg_flag(c, F_ENDIAN) && is_narrow &&
           (bus_is_parallel(c->board) || dcs_traits_of(c)->swaps_bytes_on_spi);
}

static uint32_t swapped(uint32_t word)
{
    return (word & UINT8_MAX) << BYTE_BITS | word >> BYTE_BITS;
}

static void widen_by_rule(const chip *c, uint32_t *pixels, size_t count)
{
    const uint8_t *table = c->loaded[RGBSET] ? c->reg[RGBSET] : NULL;
    low_bit low = low_bit_of(c);
    for (size_t i = 0; i < count; i++) {
        uint32_t red = pixels[i] >> RED_5;
        uint32_t green = pixels[i] >> GREEN_6 & CODE_MASK;
        uint32_t blue = pixels[i] & FIVE_BITS;
        pixels[i] = table != NULL
                        ? pixel_of(table[red], table[TABLE_GREEN + green], table[TABLE_BLUE + blue])
                        : pixel_of(widen_5(low, red, green), green, widen_5(low, blue, green));
    }
}

/* The two rules that chips have after a reset get loops that the compiler can vectorise. */
static void widen_16(const chip *c, uint32_t *pixels, size_t count)
{
    low_bit low = low_bit_of(c);
    for (size_t i = 0, swaps = swaps_bytes(c) ? count : 0; i < swaps; i++)
        pixels[i] = swapped(pixels[i]);
    if (c->loaded[RGBSET] || low > LOW_FROM_GREEN) {
        widen_by_rule(c, pixels, count);
    } else if (low ==
               LOW_FROM_TOP) { /* NOLINT(bugprone-branch-clone): it cannot see into the loops */
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            pixels[i] = tft_widen_565(pixels[i]);
    } else {
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            uint32_t green = pixels[i] >> GREEN_6 & 1;
            pixels[i] = (pixels[i] & RGB565_RED) << 2 | (pixels[i] & RGB565_REST) << 1 |
                        green << 2 * CODE_BITS | green;
        }
    }
}

/* Assumed, as no figure shows it: the top two bits are copied, unless EPF asks for 0 or 1. */
static uint32_t widen_12(const chip *c, uint32_t word)
{
    static const size_t starts[RGB_BYTES] = {0, TABLE_GREEN, TABLE_BLUE};
    low_bit low = low_bit_of(c);
    uint32_t codes[RGB_BYTES];
    for (size_t i = 0; i < RGB_BYTES; i++) {
        uint32_t code = word >> 4 * (RGB_BYTES - 1 - i) & FOUR_BITS;
        uint32_t added = low == LOW_ONE ? 3 : code >> 2;
        codes[i] = c->loaded[RGBSET] ? c->reg[RGBSET][starts[i] + code]
                                     : code << 2 | (low == LOW_ZERO ? 0 : added);
    }
    return pixel_of(codes[0], codes[1], codes[2]);
}

static uint32_t from_two_words(uint32_t mdt, uint32_t words)
{
    if (mdt == MDT_BYTES)
        return from_bytes(words >> BYTE_BITS);
    return mdt == MDT_HIGH ? words >> SPARE_BITS : words & PIXEL_MASK;
}

void dcs_widen(const chip *c, uint32_t *pixels, size_t count)
{
    unsigned bits = dcs_packing(c, reg_code(c, F_DBI)).pixel_bits;
    if (bits == 16)
        widen_16(c, pixels, count);
    for (size_t i = 0; bits == 24 && i < count; i++)
        pixels[i] = from_bytes(pixels[i]);
    for (size_t i = 0; bits == 12 && i < count; i++)
        pixels[i] = widen_12(c, pixels[i]);
    for (size_t i = 0; bits == 32 && i < count; i++)
        pixels[i] = from_two_words(reg_code(c, F_MDT), pixels[i]);
}

static uint32_t narrow(const chip *c, unsigned bits, uint32_t pixel)
{
    uint32_t mdt = reg_code(c, F_MDT);
    if (bits == 12)
        return (pixel >> (2 * CODE_BITS + 2)) << BYTE_BITS |
               (pixel >> (CODE_BITS + 2) & FOUR_BITS) << 4 | (pixel >> 2 & FOUR_BITS);
    if (bits == 16)
        return swaps_bytes(c) ? swapped(tft_narrow_565(pixel)) : tft_narrow_565(pixel);
    if (bits == 24 || (bits == 32 && mdt == MDT_BYTES))
        return to_bytes(pixel) << (bits - 24);
    return bits == 32 && mdt == MDT_HIGH ? pixel << SPARE_BITS : pixel;
}

size_t dcs_encode(const chip *c, word_kind kind, const uint32_t *words, size_t count,
                  uint32_t *transfers)
{
    packing p =
        kind == WORD_PIXEL ? dcs_packing(c, reg_code(c, F_DBI)) : (packing){BYTE_BITS, BYTE_BITS};
    uint64_t bits = 0;
    unsigned held = 0;
    size_t made = 0;
    for (size_t i = 0; i < count; i++) {
        bits = bits << p.pixel_bits |
               (kind == WORD_PIXEL ? narrow(c, p.pixel_bits, words[i]) : words[i]);
        for (held += p.pixel_bits; held >= p.transfer_bits; held -= p.transfer_bits)
            transfers[made++] =
                (uint32_t)(bits >> (held - p.transfer_bits)) & (BIT(p.transfer_bits) - 1);
    }
    if (held > 0)
        transfers[made++] =
            (uint32_t)(bits << (p.transfer_bits - held)) & (BIT(p.transfer_bits) - 1);
    return made;
}
