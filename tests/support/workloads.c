/* The traces that the benchmarks time. */
#include "tests/support/support.h"

static void put_lines(FILE *trace, const char *lines)
{
    for (; *lines != '\0'; lines++)
        fputc(*lines == '|' ? '\n' : *lines, trace);
}

/* Noise is the worst picture: no two neighbours share a history, and no byte repeats. */
static void put_noise(FILE *trace, size_t lines, size_t line_bytes, uint64_t *seed)
{
    for (size_t line = 0; line < lines; line++) {
        fputs("data", trace);
        for (size_t i = 0; i < line_bytes; i++)
            fprintf(trace, " %02x", (uint8_t)noise_next(seed));
        fputc('\n', trace);
    }
}

void write_fast_updates(FILE *trace)
{
    uint64_t seed = 1;
    put_lines(trace, "panel gdew0154t8|bus spi4 4MHz|" T8_REG UC_FAST("21") T8_PLANES("ff", "ff"));
    put_lines(trace, UC_ON);
    for (int update = 0; update < 1000; update++) {
        put_lines(trace, "cmd 13|");
        put_noise(trace, 76, 38, &seed);
        put_lines(trace, UC_REFRESH);
    }
    put_lines(trace, UC_OFF);
}

void write_full_refresh(FILE *trace)
{
    uint64_t seed = 2;
    put_lines(trace, "panel gdem1085t51|bus spi4 10MHz|" RESET);
    for (int plane = 0; plane < 4; plane++) {
        fprintf(trace, "cs %d\ncmd %s\n", plane / 2, plane % 2 ? "13" : "10");
        put_noise(trace, 480, 85, &seed);
    }
    put_lines(trace, "cs 0 1|" UC_UPDATE);
}

void write_large_refresh(FILE *trace)
{
    uint64_t seed = 3;
    put_lines(trace, "panel gdew075t7|bus spi4 10MHz|" RESET "cmd 00|data 1f|");
    for (int plane = 0; plane < 2; plane++) {
        fprintf(trace, "cmd %s\n", plane % 2 ? "13" : "10");
        put_noise(trace, 480, 100, &seed);
    }
    put_lines(trace, UC_UPDATE);
}
