/* Virtual time: a 64-bit count of nanoseconds since the supply first became stable. */
#ifndef CORE_CLOCK_H
#define CORE_CLOCK_H

#include <stdint.h>

#define NS_PER_US UINT64_C(1000)
#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S UINT64_C(1000000000)

#define TIME_NEVER UINT64_MAX
/* 100 years. It leaves room to add the longest waveform or transfer without overflow. */
#define TIME_LIMIT_NS (UINT64_C(36525) * 86400 * NS_PER_S)

/* A length of time as so many cycles of an oscillator. Multiples of it never drift. */
typedef struct {
    uint32_t cycles;
    uint32_t hz;
} period;

static inline uint64_t period_ns(period p, uint64_t count)
{
    uint64_t cycles = count * p.cycles;
    if (cycles <= UINT64_MAX / NS_PER_S) /* one division is enough */
        return cycles * NS_PER_S / p.hz;
    return cycles / p.hz * NS_PER_S + cycles % p.hz * NS_PER_S / p.hz;
}

/* The most periods that fit: the inverse of period_ns. */
static inline uint64_t period_count(period p, uint64_t ns)
{
    return (ns / NS_PER_S * p.hz + ((ns % NS_PER_S + 1) * p.hz - 1) / NS_PER_S) / p.cycles;
}

/* Evenly spaced instants, such as the ends of the words of a transfer. */
typedef struct {
    uint64_t start_ns;
    uint64_t first_cycles; /* from the start to instant 0 */
    period spacing;
} beat;

static inline beat beat_once(uint64_t ns)
{
    return (beat){ns, 0, {0, 1}};
}

static inline uint64_t beat_ns(const beat *b, uint64_t index)
{
    uint64_t cycles = b->first_cycles + index * b->spacing.cycles;
    return b->start_ns + (cycles == 0 ? 0 : period_ns((period){1, b->spacing.hz}, cycles));
}

static inline int64_t period_millihertz(period p)
{
    return (int64_t)((UINT64_C(1000) * p.hz + p.cycles / 2) / (p.cycles > 0 ? p.cycles : 1));
}

#endif
