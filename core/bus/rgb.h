/*
 * A chip's RGB interface at pin level. VSYNC and HSYNC act as they become active. The 18 data
 * lines are sampled on one edge of DOTCLK, while ENABLE is active.
 */
#ifndef CORE_BUS_RGB_H
#define CORE_BUS_RGB_H

#include "core/bus/bus.h"
#include "core/state.h"

#define RGB_DATA_BITS 18

typedef enum { RGB_VSYNC, RGB_HSYNC, RGB_ENABLE, RGB_DOTCLK, RGB_PIN_COUNT } rgb_pin;

/* Least times, in ns. */
typedef struct {
    uint16_t cycle_ns, high_ns, low_ns;
    uint16_t enable_setup_ns, enable_hold_ns;
    uint16_t data_setup_ns, data_hold_ns;
} rgb_limits;

typedef struct {
    void (*vsync)(void *chip);
    void (*hsync)(void *chip);
    void (*dot)(void *chip, uint32_t lines);
} rgb_target;

typedef struct {
    board *board;
    const rgb_target *target;
    void *chip;

    /* The chip keeps these as its registers say. */
    bool active[RGB_PIN_COUNT]; /* for DOTCLK, the level after the edge that samples */
    bool follows_syncs;
    const rgb_limits *limits; /* NULL while it ignores DOTCLK */

    bool level[RGB_PIN_COUNT];
    uint32_t data;
    uint64_t changed_ns[RGB_PIN_COUNT]; /* TIME_NEVER until the first edge, as are these: */
    uint64_t data_changed_ns, sampled_ns;
    bool was_enabled;     /* at that sample */
    uint32_t line_clocks; /* since HSYNC; the chip sees those of the line that has ended */
    /* By RGB_VSYNC and RGB_HSYNC. */
    uint64_t active_ns[2];  /* how long the last pulse was */
    uint8_t long_pulses[2]; /* in a row that were longer than the rest after them */
} rgb_port;

extern const state_field rgb_state[];

/* Sets DOTCLK low and the rest high. The first three members must be filled in. */
void rgb_start(rgb_port *port);
void rgb_set_pin(rgb_port *port, rgb_pin pin, bool level);
void rgb_set_data(rgb_port *port, uint32_t lines);

#endif
