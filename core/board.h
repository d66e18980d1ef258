/* The world that the chips of one machine share: the time, the supplies, and the log. */
#ifndef CORE_BOARD_H
#define CORE_BOARD_H

#include "core/diag.h"

#define BOARD_COLDEST_MC (-100000)
#define BOARD_HOTTEST_MC 125000
#define BOARD_MOST_PPM 500000
#define BOARD_MOST_MV 20000

typedef struct {
    uint64_t now_ns;
    int32_t temperature_mc; /* thousandths of a degree Celsius */
    int32_t vci_mv;
    bool vci_is_stated; /* by the user: until then it is only our assumption */
    int32_t vpp_mv;
    int32_t oscillator_ppm; /* how fast the chips' own clocks run, beyond their nominal rate */
    bool glass_cracked;
    bool busy_stuck;    /* the BUSY line stays active, whatever the chips do */
    bool one_frame;     /* pictures of a TFT show one frame, and not the mean that the eye sees */
    uint8_t bus;        /* a bus_kind */
    bool id_pin;        /* on start-byte SPI, the ID that the chip answers to */
    bool start_id;      /* and the one in the start byte of whole transfers */
    bool any_id;        /* the ID pin is unknown, so both are answered to */
    bool follows_fmark; /* the host has waited for FMARK, or polled it */
    bool cut_short;     /* the input is ending because its time is up, not because it is done */
    uint64_t slack_ns;  /* how far a time between pin changes may fall short of the true one */
    origin origin;      /* the place in the input that is being played */
    /* If it is set, it fills in `origin.calls`. Those are dear to find, and seldom needed. */
    void (*find_calls)(void *context);
    void *calls_context;
    diag_log log;
} board;

static inline const origin *board_origin(const board *b)
{
    if (b->find_calls != NULL)
        b->find_calls(b->calls_context);
    return &b->origin;
}

static inline uint32_t board_oscillator_hz(const board *b, uint32_t nominal_hz)
{
    const int64_t million = 1000000;
    return (uint32_t)((int64_t)nominal_hz * (million + b->oscillator_ppm) / million);
}

/* A finding about the input that is being played now. */
static inline finding board_finding(const board *b, rule broken, severity level, const char *fix)
{
    return (finding){.rule = broken,
                     .severity = level,
                     .fix = fix,
                     .origin = board_origin(b),
                     .time_ns = b->now_ns};
}

#endif
