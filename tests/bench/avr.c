/*
 * `make bench`: what a panel costs simavr. For the baseline the same firmware runs as long with the
 * panel on ports that it never touches, so simavr's own handlers serve the ports that it does.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "tests/support/shell.h"

#define RUNS 5

static const struct {
    const char *name, *words, *wired, *apart;
} loads[] = {
    {"e-paper, two planes and a wait", "epaper-mega.elf --panel gdew0154t8 --for 2s",
     "cs=PB0,dc=PB5,rst=PB4,busy=PD7", "cs=PL0,dc=PL1,sck=PL2,mosi=PL3,miso=PL4"},
    {"TFT shield, filling", "shield-mega.elf --panel " TFT, "db=shield",
     "db=PK,cs=PL0,dc=PL1,wr=PL2"},
};

static double children_cpu_s(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)usage.ru_utime.tv_sec + (double)usage.ru_utime.tv_usec / 1e6;
}

static double time_run(const char *words, const char *pins, int status)
{
    char line[256];
    snprintf(line, sizeof line, "vpanel avr \"${VPANEL%%/*}\"/scenarios/avr/%s --pins %s", words,
             pins);
    double start_s = children_cpu_s();
    assert_int_equal(shell(line), status);
    return children_cpu_s() - start_s;
}

int main(void)
{
    if (getenv("VPANEL") == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    printf("simavr with a panel\n");
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        double wired_s[RUNS];
        double apart_s[RUNS];
        for (size_t run = 0; run < RUNS; run++) {
            wired_s[run] = time_run(loads[i].words, loads[i].wired, 0);
            apart_s[run] = time_run(loads[i].words, loads[i].apart, 2);
        }
        double with_s = median(wired_s, RUNS);
        double without_s = median(apart_s, RUNS);
        printf("  %s: %.2f s against %.2f s, %+.0f %% (target at most +15)\n", loads[i].name,
               with_s, without_s, 100 * (with_s / without_s - 1));
    }
    return leave_scratch(NULL);
}
