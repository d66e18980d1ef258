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

/* The most periods that fit: the inverse of period_ns. */
static inline uint64_t period_count(period p, uint64_t ns)
{
    return (ns / NS_PER_S * p.hz + ((ns % NS_PER_S + 1) * p.hz - 1) / NS_PER_S) / p.cycles;
}

/* Steps through the same instants as period_ns gives, without a division for each. */
typedef struct {
    uint64_t ns, step_ns;
    uint64_t rest, step_rest, hz; /* the parts of a nanosecond, in units of 1 / hz */
} ticker;

/* It stands that many cycles after the start, and steps by the period. */
static inline ticker ticker_at(period p, uint64_t start_ns, uint64_t cycles)
{
    return (ticker){.ns = start_ns + period_ns((period){1, p.hz}, cycles),
                    .step_ns = period_ns(p, 1),
                    .rest = cycles % p.hz * NS_PER_S % p.hz,
                    .step_rest = p.cycles * NS_PER_S % p.hz,
                    .hz = p.hz};
}

static inline void ticker_step(ticker *t)
{
    t->rest += t->step_rest;
    uint64_t carry = t->rest >= t->hz;
    t->rest -= carry ? t->hz : 0;
    t->ns += t->step_ns + carry;
}

static inline int64_t period_millihertz(period p)
{
    return (int64_t)((UINT64_C(1000) * p.hz + p.cycles / 2) / p.cycles);
}

#endif
