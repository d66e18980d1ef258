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
    return cycles / p.hz * NS_PER_S + cycles % p.hz * NS_PER_S / p.hz;
}

static inline int64_t period_millihertz(period p)
{
    return (int64_t)((UINT64_C(1000) * p.hz + p.cycles / 2) / p.cycles);
}

#endif
