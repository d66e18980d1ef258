/*
 * Has a display driver print its traffic as a trace for `vpanel replay`. Copy this file into your
 * firmware. It is C99 and C++, needs no library, and takes 8 bytes of RAM, and about 60 for its
 * texts, on an AVR.
 *
 *     static void put(char c) { Serial.write(c); }
 *     static vpt trace = VPT_INIT(put);
 *
 *     void sendCommand(uint8_t code) { vpt_command(&trace, code); ... }
 *     void sendData(uint8_t value) { vpt_data(&trace, value); ... }
 *     void waitWhileBusy(void) { vpt_wait(&trace); ... }
 *
 * A run of equal words is printed once it ends, so call vpt_flush before any other output, and last
 * of all. This file is under the MIT licence.
 */
#ifndef VPANEL_TRACE_H
#define VPANEL_TRACE_H

#include <stdint.h>

typedef struct {
    void (*put)(char c);
    uint16_t repeats; /* of `word`, which are not yet printed */
    uint16_t word;
    uint8_t runs; /* on the open `data` line */
    uint8_t is_waiting;
} vpt;

#define VPT_INIT(put)                                                                              \
    {                                                                                              \
        put, 0, 0, 0, 0                                                                            \
    }

#define VPT_MOST_REPEATS 0xffffU
enum { VPT_RUNS_A_LINE = 16, VPT_DECIMAL = 10, VPT_HEX = 16 };

static inline void vpt_put_text(vpt *t, const char *words)
{
    while (*words != '\0')
        t->put(*words++);
}

static inline void vpt_put_number(vpt *t, uint32_t value, uint8_t base)
{
    uint32_t place = base == VPT_HEX ? VPT_HEX : 1; /* a byte has both its digits */
    while (value / base >= place)
        place *= base;
    for (; place > 0; place /= base) {
        uint8_t digit = (uint8_t)(value / place % base);
        t->put((char)(digit < VPT_DECIMAL ? '0' + digit : 'a' + digit - VPT_DECIMAL));
    }
}

static inline void vpt_end_run(vpt *t)
{
    if (t->repeats == 0)
        return;
    vpt_put_text(t, t->runs++ == 0 ? "data " : " ");
    vpt_put_number(t, t->word, VPT_HEX);
    if (t->repeats > 1) {
        t->put('*');
        vpt_put_number(t, t->repeats, VPT_DECIMAL);
    }
    t->repeats = 0;
}

/* Prints what is held back, and ends the line. */
static inline void vpt_flush(vpt *t)
{
    vpt_end_run(t);
    if (t->runs > 0)
        t->put('\n');
    t->runs = t->is_waiting = 0;
}

/* Any line of a trace, such as "panel gdew0154t8" or "bus spi4 8MHz". */
static inline void vpt_line(vpt *t, const char *line)
{
    vpt_flush(t);
    vpt_put_text(t, line);
    t->put('\n');
}

static inline void vpt_put_line(vpt *t, const char *action, uint32_t value, uint8_t base,
                                const char *end)
{
    vpt_flush(t);
    vpt_put_text(t, action);
    vpt_put_number(t, value, base);
    vpt_put_text(t, end);
}

/* A word is what one transfer on the bus carries: mostly a byte. */
static inline void vpt_command(vpt *t, uint16_t word)
{
    vpt_put_line(t, "cmd ", word, VPT_HEX, "\n");
}

static inline void vpt_data(vpt *t, uint16_t word)
{
    if (word != t->word)
        vpt_end_run(t);
    if (t->runs >= VPT_RUNS_A_LINE || t->repeats == VPT_MOST_REPEATS)
        vpt_flush(t);
    t->word = word;
    t->repeats++;
    t->is_waiting = 0;
}

static inline void vpt_data_bytes(vpt *t, const uint8_t *bytes, uint32_t count)
{
    while (count-- > 0)
        vpt_data(t, *bytes++);
}

static inline void vpt_reset_pin(vpt *t, uint8_t level)
{
    vpt_put_line(t, "pin rst ", level != 0, VPT_DECIMAL, "\n");
}

static inline void vpt_delay_ms(vpt *t, uint32_t ms)
{
    vpt_put_line(t, "delay ", ms, VPT_DECIMAL, "ms\n");
}

static inline void vpt_delay_us(vpt *t, uint32_t us)
{
    vpt_put_line(t, "delay ", us, VPT_DECIMAL, "us\n");
}

/* For a wait on BUSY. Calls in a row make one line, so this may stand inside the polling loop. */
static inline void vpt_wait(vpt *t)
{
    if (!t->is_waiting)
        vpt_line(t, "wait");
    t->is_waiting = 1;
}

#endif
