/* `make bench`: 200 scenarios, copied in turn from the gallery's first pictures and lessons. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/support.h"

#define SCENARIOS 200

static const char *const typical[] = {"first-uc8151", "first-ssd1675b", "first-jd79686a",
                                      "red",          "four-greys",     "cold",
                                      "mistakes",     "scrolling"};

static double time_runs(const char *jobs)
{
    return time_program(MOST_RUNS, "",
                        (const char *[]){getenv("VPANEL"), "run", "suite", "-j", jobs, NULL});
}

int main(void)
{
    char path[64];
    if (getenv("VPANEL") == NULL || enter_scratch(NULL) != 0 || mkdir("suite", 0777) != 0 ||
        symlink(project_path("scenarios/pictures"), "suite/pictures") != 0 ||
        symlink(project_path("scenarios/parts"), "suite/parts") != 0 ||
        symlink(project_path("scenarios/golden"), "suite/golden") != 0)
        return EXIT_FAILURE;
    for (size_t i = 0; i < SCENARIOS; i++) {
        snprintf(path, sizeof path, "scenarios/%s.yaml", typical[i % COUNT_OF(typical)]);
        char *words = read_file(project_path(path), NULL);
        snprintf(path, sizeof path, "suite/%03zu.yaml", i);
        write_text(path, words);
        free(words);
    }
    double alone_s = time_runs("1");
    double paired_s = time_runs("2");
    printf("%d scenarios\n  %.2f s with -j 2 (target under 2); %.2f times as fast as -j 1 (target "
           "1.6)\n",
           SCENARIOS, paired_s, alone_s / paired_s);
    return leave_scratch(NULL);
}
