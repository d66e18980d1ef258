/* A host on SPI and an analyser that watches it, for making captures that owe nothing to vpanel. */
#ifndef TESTS_SUPPORT_ANALYSER_H
#define TESTS_SUPPORT_ANALYSER_H

#include "tests/support/support.h"

enum { LINE_SCK, LINE_MOSI, LINE_CS, LINE_DC, LINE_RST, LINE_BUSY, LINES };

#define MOST_CHANGES 200000

/* Changes of level, at 1 MHz unless a test says otherwise. */
typedef struct {
    size_t count;
    struct {
        uint64_t sample;
        unsigned levels;
    } changes[MOST_CHANGES];
    uint64_t end;
} recording;

/*
 * Words, set apart by spaces: "c04" and "d98" send a byte in mode 0, at two samples a half bit and
 * in a select of its own; "dff*16" repeats; "o04" does so for another chip; "k3" gives 3 clocks;
 * "+500" waits that many samples; "r0", "b1", "s0" set reset, BUSY and select. All but the clock
 * start high, and words before the first time passes set the starting levels.
 */
const recording *record(const char *script);
/* With these names for the lines; NULL leaves one out. */
void write_vcd(const char *path, const recording *r, const char *timescale,
               const char *const names[LINES]);

/* Returns NULL, with the error, if it is refused. `map` may be NULL, and `panel` too. */
vp_machine *replay_file(const char *path, const char *panel, const char *map, vp_error *error);
/* What a replay says that it found and assumed. Valid until the next call. */
const char *remarks_of(const char *path, const char *panel);
/* As `decode --words` prints them, but with spaces; or the error. Valid until the next call. */
const char *words_of(const char *path, const char *name, const char *value);

#endif
