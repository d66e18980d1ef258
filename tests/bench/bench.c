/*
 * `make bench`: runs the real program on traces written here, and sets the panel time that they
 * cover against the wall-clock time of the whole process. It reports, and judges nothing.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/support.h"

#define RUNS 7

typedef struct {
    const char *name;
    void (*write)(FILE *trace);
    int target_ratio, target_mb;
} benchmark;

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

static void write_fast_updates(FILE *trace)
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

static void write_full_refresh(FILE *trace)
{
    uint64_t seed = 2;
    put_lines(trace, "panel gdem1085t51|bus spi4 10MHz|" RESET);
    for (int plane = 0; plane < 4; plane++) {
        fprintf(trace, "cs %d\ncmd %s\n", plane / 2, plane % 2 ? "13" : "10");
        put_noise(trace, 480, 85, &seed);
    }
    put_lines(trace, "cs 0 1|" UC_UPDATE);
}

static const benchmark benchmarks[] = {
    {"gdew0154t8, 1,000 fast updates of noise", write_fast_updates, 1000, 32},
    {"gdem1085t51 (1360x480), one full refresh of noise", write_full_refresh, 200, 128},
};

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / (double)NS_PER_S;
}

static double time_replay(const char *program)
{
    unlink("report.json");
    double start_s = now_s();
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execl(program, "vpanel", "replay", "bench.vpt", "--report", "report.json", (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
        fputs("bench: the replay failed\n", stderr);
        exit(EXIT_FAILURE);
    }
    return now_s() - start_s;
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const benchmark *b, const char *program)
{
    FILE *trace = fopen("bench.vpt", "w");
    if (trace == NULL)
        exit(EXIT_FAILURE);
    b->write(trace);
    fclose(trace);

    double wall_s[RUNS];
    for (size_t run = 0; run < RUNS; run++)
        wall_s[run] = time_replay(program);
    qsort(wall_s, RUNS, sizeof wall_s[0], by_size);

    char *report = read_file("report.json", NULL);
    double panel_s = strtod(strstr(report, "\"time_ns\":") + strlen("\"time_ns\":"), NULL) / 1e9;
    free(report);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%s\n  %.1f s of panel time in %.1f ms: %.0f times real time (target %d)\n"
           "  peak memory %.1f MB (target under %d)\n",
           b->name, panel_s, wall_s[RUNS / 2] * 1000, panel_s / wall_s[RUNS / 2], b->target_ratio,
           (double)usage.ru_maxrss * 1024 / 1e6, b->target_mb);
}

int main(void)
{
    const char *program = getenv("VPANEL");
    if (program == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    int failed = 0;
    for (size_t i = 0; i < COUNT_OF(benchmarks); i++) {
        int status = 0;
        pid_t child = fork(); /* so that each has a peak of memory of its own */
        if (child == 0) {
            measure(&benchmarks[i], program);
            exit(EXIT_SUCCESS);
        }
        failed |= child < 0 || waitpid(child, &status, 0) < 0 || status != 0;
    }
    return failed | leave_scratch(NULL);
}
