/* `make bench-web`: the page's library in Node, against the program, on 1,000 fast updates. */
#include <stdlib.h>

#include "tests/support/support.h"

#define MOST_RATIO 3

static double time_node(const char *trace, const char *options)
{
    const char *const words[] = {
        "/usr/bin/env", "node", project_path("tests/web/replay.js"), getenv("WEB"), trace,
        options,        NULL};
    return time_program(MOST_RUNS, "glass.rgb", words);
}

int main(void)
{
    if (getenv("VPANEL") == NULL || getenv("WEB") == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    FILE *trace = fopen("bench.vpt", "w");
    if (trace == NULL)
        return EXIT_FAILURE;
    write_fast_updates(trace);
    fclose(trace);
    write_text("empty.vpt", "panel gdew0154t8\n");
    const char *const native[] = {getenv("VPANEL"), "replay", "bench.vpt", "--png=glass.png", NULL};
    double native_s = time_program(MOST_RUNS, "glass.png", native);
    double start_s = time_node("empty.vpt", "{}");
    printf("the page's library, 1,000 fast updates, after Node's start\n"
           "  %.1f times the program's %.0f ms (target at most %d); %.1f times with the slider's "
           "history\n",
           (time_node("bench.vpt", "{}") - start_s) / native_s, native_s * 1e3, MOST_RATIO,
           (time_node("bench.vpt", "{\"history\": \"yes\"}") - start_s) / native_s);
    return leave_scratch(NULL);
}
