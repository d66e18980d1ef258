/* What the tests share. They drive machines through the public API, mostly with short traces. */
#ifndef TESTS_SUPPORT_SUPPORT_H
#define TESTS_SUPPORT_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

#include "core/clock.h"
#include "core/util.h"
#include "emu/vpanel.h"

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests_name(__FILE__, tests, enter_scratch, leave_scratch);         \
    }
#define T(name) cmocka_unit_test(name)

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, wanted, slack)                                                          \
    assert_between(value, (wanted) - (slack), (wanted) + (slack))
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_between(double value, double low, double high, const char *what, const char *file,
                   int line);
void check_contains(const char *text, const char *part, const char *file, int line);

/* files.c. Tests run in a scratch folder of their own. */

int enter_scratch(void **state);
int leave_scratch(void **state);
/* The full path of a file of the repository, valid until the next call. */
const char *project_path(const char *relative);
void write_bytes(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);
/* With a zero byte after the end. `size` may be NULL. The caller frees it. */
char *read_file(const char *path, size_t *size);

/* archives.c */

typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
} zip_member;

void write_zip(const char *path, const zip_member *members, size_t count);

/* timing.c, for the benchmarks. */

#define MOST_RUNS 7

double now_s(void);
double median(double *values, size_t count);
/* The median wall-clock time of a program, whose output file is removed before each run. */
double time_program(size_t runs, const char *output, const char *const *words);
/* The floor of any work on a file: the time that `cat` takes to copy it to nowhere. */
double time_copying(size_t runs, const char *path);

/* workloads.c: 1,000 fast updates of noise, and one full refresh of it on 1360x480 and on 800x480.
 */

void write_fast_updates(FILE *trace);
void write_full_refresh(FILE *trace);
void write_large_refresh(FILE *trace);

/* command_names.c */

#define TRAFFIC_BYTES 65536

/* As a trace, valid until the next call. "PLL 3a|DRF" becomes "cmd 30", "data 3a" and "cmd 12". */
const char *spell_out(const vp_machine *m, const char *lines);

/* machines.c */

vp_machine *open_panel(const char *name);
/* Plays trace lines, with '|' for the ends of lines. A line may be a command's name and its data.
 */
PRINTF_LIKE(2) void play(vp_machine *m, const char *format, ...);
/* How long BUSY lasts from now. */
double busy_ms(vp_machine *m);
/* What `decode` says of the commands in these lines. Valid until the next call. */
const char *decoded(vp_machine *m, const char *lines);
/* The caller frees it. */
uint8_t *take_picture(const vp_machine *m, size_t *size);
void assert_same_outcome(vp_machine *a, vp_machine *b);
/* Ends the input of both, and compares their diagnostics too. */
void compare_and_close(vp_machine *a, vp_machine *b);
/* Closes it, and returns a new one that its saved state was loaded into. */
vp_machine *reopen_from_state(vp_machine *m, const char *panel);
void assert_same_state(const vp_machine *a, const vp_machine *b);

/* 'W'hite, 'B'lack, 'R'ed, or 'g'rey for anything between. */
char ink_at(const vp_machine *m, uint32_t x, uint32_t y);
#define assert_ink(m, x, y, wanted) assert_int_equal(ink_at(m, x, y), wanted)

/* The worst vp_severity at which the rule has fired, or SILENT. */
#define SILENT (-1)
int severity_of(vp_machine *m, const char *rule);
/* Ends the input, fails on any error or warning, and closes the machine. */
#define close_clean(m) check_clean_and_close(m, __FILE__, __LINE__)
void check_clean_and_close(vp_machine *m, const char *file, int line);

/* Two traces that differ only in the middle: one breaks the rule, and one just does not. */
typedef struct {
    const char *rule;
    vp_severity severity;
    const char *before, *fires, *just_does_not, *after;
} rule_case;

void check_rule_cases(const char *panel, const rule_case *cases, size_t count);

/* The table of command 30h, which two datasheets share. The set-up loads a LUT of 98 frames. */
void check_frame_rates(const char *panel, const char *set_up);

/* traffic.c: seeded random traffic that is sensible often enough to reach refreshes and OTP. */

typedef enum { DO_COMMAND, DO_DATA, DO_READ, DO_DELAY, DO_RESET, DO_SELECT, DO_SET } move_kind;

typedef struct {
    move_kind kind;
    uint64_t amount; /* ns, the level of reset, or the chips to select */
    const char *name, *value;
    size_t count;
    uint8_t bytes[400];
} move;

#define TRAFFIC_MOVES 400

/* Fills TRAFFIC_MOVES moves. */
void random_traffic(const char *panel, uint64_t seed, move *moves);
/* By whole transfers. A read leaves its bytes in the move. */
void make_move(vp_machine *m, move *next);

/* Pieces of traces. The GDEW0154T8's planes are 19 bytes by 152 lines. */

#define RESET "pin rst 0|delay 1ms|pin rst 1|wait|"
#define T8_OTP "cmd 00|data 1f|cmd 61|data 98 00 98|"
/* LUTs from registers, +-11 V, 100 Hz. */
#define T8_REG "cmd 00|data 3f|cmd 61|data 98 00 98|cmd 01|data 03 00 2b 2b 03|cmd 30|data 3a|"
#define T8_PLANES(old, new) "cmd 10|data " old "*2888|cmd 13|data " new "*2888|"
#define UC_LUTS(vcom, ww, bw, wb, bb)                                                              \
    "cmd 20|data " vcom " 00*2|cmd 21|data " ww "|cmd 22|data " bw "|cmd 23|data " wb              \
    "|cmd 24|data " bb "|"
#define UC_PULSE(levels, frames) levels " " frames " 00 00 00 01 00*36"
/* Drives changed pixels only, for that many frames (in hexadecimal). */
#define UC_FAST(frames)                                                                            \
    UC_LUTS(UC_PULSE("00", frames), UC_PULSE("00", frames), UC_PULSE("80", frames),                \
            UC_PULSE("40", frames), UC_PULSE("00", frames))
#define UC_ON "cmd 04|wait|"
#define UC_REFRESH "cmd 12|wait|"
#define UC_OFF "cmd 02|wait|"
#define UC_UPDATE UC_ON UC_REFRESH UC_OFF

/* A DCS chip on a bus of eight bits, with 16 bits a pixel. */

#define ILI9341 "ili9341-240x320"
#define ST7789 "st7789-240x320"
#define ST7735 "st7735-128x160"
#define DCS_AWAKE "SLPOUT|delay 120ms|COLMOD 55|"
#define DCS_ON "DISPON|delay 100ms|"

/* The SPFD5408B on i80-16. */

#define TFT "spfd5408b-240x320"
#define REG(index, value) "cmd " index "|data " value "|"
/* The trims and VCOM of ST's evaluation boards, with a VCI1 that keeps the supplies in range. */
#define TFT_GAMMA_A                                                                                \
    REG("30", "0b0d")                                                                              \
    REG("31", "1923")                                                                              \
    REG("32", "1c26")                                                                              \
    REG("33", "261c")                                                                              \
    REG("34", "2419")                                                                              \
    REG("35", "0d0b")                                                                              \
    REG("36", "1006")                                                                              \
    REG("37", "0610")                                                                              \
    REG("38", "0706")                                                                              \
    REG("39", "0304")                                                                              \
    REG("3a", "0e05")                                                                              \
    REG("3b", "0e01") REG("3c", "010e") REG("3d", "050e") REG("3e", "0403") REG("3f", "0607")
#define TFT_SUPPLY                                                                                 \
    REG("11", "1") REG("12", "18d") REG("13", "1400") REG("29", "e") REG("10", "12b0")
#define TFT_SETUP                                                                                  \
    REG("1", "100")                                                                                \
    REG("3", "1030")                                                                               \
    REG("8", "202") REG("60", "2700") REG("61", "1") TFT_GAMMA_A TFT_SUPPLY "delay 80ms|"
#define TFT_FILL(colour) REG("20", "0") REG("21", "0") REG("22", colour "*76800")
#define TFT_ON REG("7", "112")
#define TFT_READY TFT_SETUP TFT_FILL("0") TFT_ON

#endif
