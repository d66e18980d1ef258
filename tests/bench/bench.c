/*
 * `make bench`: sets the panel time that a piece of work covers against the wall-clock time that it
 * takes. It reports, and judges nothing.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/epaper/glass.h"
#include "tests/support/support.h"

#define RUNS MOST_RUNS

typedef struct {
    const char *name;
    void (*write)(FILE *trace);
    int target_ratio, target_mb;
    size_t pixels, refreshes;
} benchmark;

static const benchmark benchmarks[] = {
    {"gdew0154t8, 1,000 fast updates of noise", write_fast_updates, 1000, 32, (size_t)152 * 152,
     1000},
    {"gdem1085t51 (1360x480), one full refresh of noise", write_full_refresh, 200, 128,
     (size_t)1360 * 480, 1},
    {"gdew075t7 (800x480), one full refresh of noise", write_large_refresh, 300, 32,
     (size_t)800 * 480, 1},
};

/* Between two buffers that have been touched before. */
static double time_memcpy(size_t size, size_t times)
{
    void *(*volatile copy)(void *, const void *, size_t) = memcpy; /* so that every call is made */
    uint8_t *bytes = malloc(2 * size);
    double wall_s[RUNS];
    if (bytes == NULL)
        exit(EXIT_FAILURE);
    memset(bytes, 1, 2 * size);
    for (size_t run = 0; run < RUNS; run++) {
        double start_s = now_s();
        for (size_t i = 0; i < times; i++)
            copy(bytes + size, bytes, size);
        wall_s[run] = now_s() - start_s;
    }
    free(bytes);
    return median(wall_s, RUNS);
}

static void measure(const benchmark *b, const char *program)
{
    FILE *trace = fopen("bench.vpt", "w");
    if (trace == NULL)
        exit(EXIT_FAILURE);
    b->write(trace);
    fclose(trace);

    double wall_s = time_program(
        RUNS, "report.json",
        (const char *[]){program, "replay", "bench.vpt", "--report", "report.json", NULL});
    char *report = read_file("report.json", NULL);
    double panel_s = strtod(strstr(report, "\"time_ns\":") + strlen("\"time_ns\":"), NULL) / 1e9;
    free(report);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%s\n  %.1f s of panel time in %.1f ms: %.0f times real time (target %d)\n"
           "  peak memory %.1f MB (target under %d)\n",
           b->name, panel_s, wall_s * 1000, panel_s / wall_s, b->target_ratio,
           (double)usage.ru_maxrss * 1024 / 1e6, b->target_mb);
    printf("  floor: %.1f ms to copy the trace, and %.1f ms to copy the pixels once a refresh\n",
           time_copying(RUNS, "bench.vpt") * 1000,
           time_memcpy(b->pixels * sizeof(ink_pixel), b->refreshes) * 1000);
}

#define TFT_PIXELS ((size_t)240 * 320)

/* Two pictures of noise in turn, so that every pixel changes in every frame. */
static uint32_t tft_frames[2][TFT_PIXELS];

static void send_by_transfer(vp_machine *m, const uint32_t *words)
{
    vp_data_words(m, words, TFT_PIXELS);
}

/* The same memory, as two bytes a pixel. */
static void send_by_spi(vp_machine *m, const uint32_t *words)
{
    vp_data(m, (const uint8_t *)words, 2 * TFT_PIXELS);
}

static void send_by_pins(vp_machine *m, const uint32_t *words)
{
    vp_set_pin(m, VP_PIN_DC, true);
    vp_set_pin(m, VP_PIN_CS0, false);
    for (size_t i = 0; i < TFT_PIXELS; i++) {
        vp_set_pin(m, VP_PIN_WR, false);
        vp_set_db(m, words[i]);
        vp_delay(m, 50);
        vp_set_pin(m, VP_PIN_WR, true);
        vp_delay(m, 75);
    }
    vp_set_pin(m, VP_PIN_CS0, true);
}

#define SPFD5408B(entry_mode) TFT, "bus i80-16 8MHz|" TFT_READY REG("3", entry_mode) "cmd 22"
#define DCS(panel, set_up) panel, "bus spi4 62.5MHz|" DCS_AWAKE DCS_ON set_up "RAMWR"

static const struct {
    const char *name, *panel, *set_up;
    void (*send)(vp_machine *m, const uint32_t *words);
    int frames, target_millions;
} tft_benchmarks[] = {
    {"spfd5408b, whole transfers of noise, line by line", SPFD5408B("1030"), send_by_transfer, 300,
     100},
    {"spfd5408b, whole transfers of noise, column by column", SPFD5408B("1038"), send_by_transfer,
     300, 100},
    {"spfd5408b, pin edges", SPFD5408B("1030"), send_by_pins, 40, 8},
    {"st7789, whole SPI transfers of noise, line by line", DCS(ST7789, ""), send_by_spi, 300, 100},
    {"ili9341, whole SPI transfers of noise, column by column",
     DCS(ILI9341, "MADCTL 28|CASET 00 00 01 3f|RASET 00 00 00 ef|"), send_by_spi, 300, 100},
};

/* Through the library, with the display on and the bus at the family's fastest. */
static void measure_tft(size_t index)
{
    uint64_t seed = 3;
    for (size_t i = 0; i < (size_t)2 * TFT_PIXELS; i++)
        tft_frames[i % 2][i / 2] = (uint32_t)noise_next(&seed);
    vp_machine *m = open_panel(tft_benchmarks[index].panel);
    play(m, "%s", tft_benchmarks[index].set_up);
    uint64_t began_ns = vp_now_ns(m);
    double wall_s[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        double start_s = now_s();
        for (int frame = 0; frame < tft_benchmarks[index].frames; frame++)
            tft_benchmarks[index].send(m, tft_frames[frame % 2]);
        wall_s[run] = now_s() - start_s;
    }
    double panel_s = (double)(vp_now_ns(m) - began_ns) / NS_PER_S / RUNS;
    vp_close(m);
    double millions = tft_benchmarks[index].frames * (TFT_PIXELS / 1e6) / median(wall_s, RUNS);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%s\n  %.0f million pixels a second (target %d): %.1f times real time\n"
           "  peak memory %.1f MB (target under 32)\n",
           tft_benchmarks[index].name, millions, tft_benchmarks[index].target_millions,
           panel_s / median(wall_s, RUNS), (double)usage.ru_maxrss * 1024 / 1e6);
    printf("  floor: %.0f million pixels a second to copy them\n",
           MILLI * (TFT_PIXELS / 1e6) / time_memcpy(sizeof tft_frames[0], MILLI));
}

int main(void)
{
    const char *program = getenv("VPANEL");
    if (program == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    int failed = 0;
    for (size_t i = 0; i < COUNT_OF(benchmarks) + COUNT_OF(tft_benchmarks); i++) {
        int status = 0;
        pid_t child = fork(); /* so that each has a peak of memory of its own */
        if (child == 0) {
            if (i < COUNT_OF(benchmarks))
                measure(&benchmarks[i], program);
            else
                measure_tft(i - COUNT_OF(benchmarks));
            exit(EXIT_SUCCESS);
        }
        failed |= child < 0 || waitpid(child, &status, 0) < 0 || status != 0;
    }
    return failed | leave_scratch(NULL);
}
