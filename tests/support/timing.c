#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/support.h"

double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / (double)NS_PER_S;
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, by_size);
    return values[count / 2];
}

static double time_once(const char *const *words)
{
    double start_s = now_s();
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        dup2(STDOUT_FILENO, STDERR_FILENO);
        execvp(words[0], (char *const *)words);
        _exit(EXIT_FAILURE);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
        fprintf(stderr, "bench: %s failed, or is not installed; try `make deps-ci`\n", words[0]);
        exit(EXIT_FAILURE);
    }
    return now_s() - start_s;
}

double time_program(size_t runs, const char *output, const char *const *words)
{
    double wall_s[MOST_RUNS];
    for (size_t run = 0; run < runs; run++) {
        unlink(output); /* replacing a file would add a flush to the disk */
        wall_s[run] = time_once(words);
    }
    return median(wall_s, runs);
}

double time_copying(size_t runs, const char *path)
{
    return time_program(runs, "", (const char *[]){"cat", path, NULL});
}
