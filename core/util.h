/* Small helpers that every layer uses. */
#ifndef CORE_UTIL_H
#define CORE_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define BIT(n) (1U << (n))
#define BYTE_BITS 8U
#define EACH_BYTE UINT64_C(0x0101010101010101)
#define MILLI 1000

#define PRINTF_LIKE(format_index)                                                                  \
    __attribute__((format(printf, (format_index), (format_index) + 1)))

static inline int64_t clamp(int64_t value, int64_t low, int64_t high)
{
    return MAX(low, MIN(value, high));
}

/* Division that rounds down, as a sensor's two's complement reading does. */
static inline int32_t floor_div(int32_t value, int32_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

/* Byte 0 or 1 of a word that goes out high byte first. */
static inline uint8_t word_byte(uint16_t word, uint64_t index)
{
    return (uint8_t)(index == 0 ? word >> BYTE_BITS : word);
}

static inline void store_little_endian(uint8_t *bytes, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++, value >>= BYTE_BITS)
        bytes[i] = (uint8_t)value;
}

static inline uint64_t load_little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << BYTE_BITS | bytes[size];
    return value;
}

/* Eight bytes, the first lowest. Compilers make one load of it. */
static inline uint64_t load_word(const uint8_t *b)
{
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

static inline void store_word(uint8_t *b, uint64_t word)
{
#pragma GCC unroll 8 /* into one store */
    for (size_t i = 0; i < sizeof word; i++)
        b[i] = (uint8_t)(word >> i * BYTE_BITS);
}

/* The number of the lowest bit that is set. There must be one. */
static inline unsigned lowest_bit(uint64_t bits)
{
    return (unsigned)__builtin_ctzll(bits);
}

/* The SplitMix64 generator: the same stream on every machine, from any seed. */
static inline uint64_t noise_next(uint64_t *state)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

#endif
