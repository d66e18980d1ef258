#include "emu/read/log/pace.h"

#include <inttypes.h>
#include <string.h>

#define DAY_NS (NS_PER_S * 24 * 3600)
#define TFT_PAUSE "delay 150ms" /* longer than any that a TFT's datasheet asks for */

bool pace_reset(line_player *play, void *context)
{
    return play(context, "pin rst 0") && play(context, "delay 10ms") &&
           play(context, "pin rst 1") && play(context, "delay 10ms");
}

/* A clock that goes far back has passed midnight; otherwise the board has started again. */
static uint64_t logged_gap_ns(const log_pace *p, uint64_t log_ns)
{
    if (log_ns >= p->log_ns)
        return log_ns - p->log_ns;
    return p->log_ns < DAY_NS && p->log_ns - log_ns > DAY_NS / 2 ? log_ns + DAY_NS - p->log_ns : 0;
}

static bool follow_times(log_pace *p, console_log *log, const vp_machine *m, line_player *play,
                         void *context)
{
    char line[sizeof(phrase)];
    uint64_t gap_ns = p->has_time ? logged_gap_ns(p, log->time_ns) : 0;
    uint64_t spent_ns = m->board.now_ns - p->machine_ns;
    if (gap_ns > 0 && !p->uses_times)
        remarks_add(&log->remarks, "the log has no `delay` line, so its own times are used");
    p->uses_times |= gap_ns > 0;
    if (gap_ns == 0 && p->follows_pin) /* the pulse was too short for the log's clock to show */
        gap_ns = log->tick_ns;
    snprintf(line, sizeof line, "delay %" PRIu64 "us",
             (gap_ns - MIN(gap_ns, spent_ns)) / NS_PER_US);
    bool good = gap_ns < spent_ns + NS_PER_US || play(context, line);
    p->has_time = true;
    p->log_ns = log->time_ns;
    p->machine_ns = m->board.now_ns;
    return good;
}

static bool needs_reset(const chip *c)
{
    bool will_sleep = false;
    for (size_t i = 0; i < c->job_count; i++)
        will_sleep |= c->cls->tasks[c->jobs[i].task].sleeps;
    return c->mode != CHIP_AWAKE || will_sleep;
}

static bool be_patient(log_pace *p, console_log *log, const vp_machine *m, line_player *play,
                       void *context)
{
    const chip *first = m->chips[0];
    bool is_first = !p->is_patient;
    p->is_patient = true;
    if (is_first)
        remarks_add(&log->remarks,
                    "this log has no waits, so a patient host is assumed: it resets the chip at "
                    "the start and after deep sleep, "
                    "and %s before each command; faults of timing cannot show",
                    m->panel.has_busy ? "waits for BUSY" : "pauses for 150 ms");
    if (((is_first && m->board.now_ns == 0) || needs_reset(first)) && !pace_reset(play, context))
        return false;
    return m->panel.has_busy ? !vp_is_busy(m) || play(context, "wait") : play(context, TFT_PAUSE);
}

bool pace_before(log_pace *p, console_log *log, const vp_machine *m, const char *keyword,
                 line_player *play, void *context)
{
    if (strcmp(keyword, "delay") == 0 && !log->has_delays) {
        log->has_delays = true;
        if (p->uses_times)
            remarks_add(&log->remarks,
                        "line %" PRIu64
                        " is a `delay`, so the log's own times are used only before it",
                        log->lines->number);
    }
    bool good =
        log->has_delays || log->time_ns == TIME_NEVER || follow_times(p, log, m, play, context);
    p->follows_pin = strcmp(keyword, "pin") == 0;
    return good && (!log->is_foreign || strcmp(keyword, "cmd") != 0 ||
                    be_patient(p, log, m, play, context));
}
