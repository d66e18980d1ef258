/* How much faster than real time a Python program's full refresh is under `vpanel exec`. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/support.h"

#define PYTHON "/usr/bin/python3"
#define LEAST_SPEED_UP 20

static double panel_time_s(const char *path)
{
    vp_state *state = vp_state_read(path, NULL);
    vp_machine *m = vp_open("gdew0154t8", NULL);
    bool restored = state != NULL && m != NULL && vp_state_restore(m, state, NULL);
    double time_s = restored ? (double)vp_now_ns(m) / NS_PER_S : 0;
    vp_state_free(state);
    vp_close(m);
    return time_s;
}

int main(void)
{
    if (getenv("VPANEL") == NULL || enter_scratch(NULL) != 0)
        return 1;
    const char *const start[] = {PYTHON, "-c", "import gpiod, spidev", NULL};
    const char *const refresh[] = {getenv("VPANEL"),
                                   "exec",
                                   "--panel=gdew0154t8",
                                   "--pins=dc=25,rst=17,busy=24",
                                   "--state=end.state",
                                   "--",
                                   PYTHON,
                                   project_path("scenarios/linux/stripes.py"),
                                   NULL};
    double start_s = time_program(MOST_RUNS, "end.state", start);
    double wall_s = time_program(MOST_RUNS, "end.state", refresh);
    double panel_s = panel_time_s("end.state");
    printf("exec, a Python program's full refresh: %.2f s of panel time in %.0f ms, after %.0f ms "
           "for Python's start: %.0f times real time (at least %d wanted)\n",
           panel_s, (wall_s - start_s) * 1e3, start_s * 1e3, panel_s / (wall_s - start_s),
           LEAST_SPEED_UP);
    return leave_scratch(NULL);
}
