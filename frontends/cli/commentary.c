/* Remarks on a capture as they arise, and progress on a terminal. */
#include <time.h>
#include <unistd.h>

#include "frontends/cli/cli.h"

#define QUIET_S 0.5 /* a shorter run shows no progress */
#define REDRAW_S 0.1
#define PERCENT 100

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NS_PER_S;
}

/* A listing on the same terminal shows progress enough. */
commentary commentary_start(const vp_trace *trace, const arguments *args)
{
    return (commentary){.out = terminal_for(stderr, args),
                        .trace = trace,
                        .live = isatty(STDERR_FILENO) && !(args->lists && isatty(STDOUT_FILENO)),
                        .started_s = now_s()};
}

static void erase_bar(commentary *c)
{
    if (c->bar_shown)
        fputs("\r\033[K", c->out.file);
    c->bar_shown = false;
}

static void print_remarks(commentary *c)
{
    for (const char *remark; (remark = vp_trace_remark(c->trace, c->remarks)) != NULL;
         c->remarks++) {
        erase_bar(c);
        terminal_put(c->out, DIM, "vpanel: ");
        terminal_put_user_text(c->out, PLAIN, remark);
        terminal_put(c->out, PLAIN, "\n");
    }
}

void commentary_update(commentary *c)
{
    print_remarks(c);
    double at_s = c->live ? now_s() : 0;
    if (!c->live || at_s < c->started_s + QUIET_S || at_s < c->drawn_s + REDRAW_S)
        return;
    double done = vp_trace_progress(c->trace);
    c->drawn_s = at_s;
    c->bar_shown |= done > 0;
    if (done > 0)
        fprintf(c->out.file, "\rvpanel: %3.0f %% read", done * PERCENT);
}

void commentary_end(commentary *c)
{
    print_remarks(c);
    erase_bar(c);
}
