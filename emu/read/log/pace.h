/* The time between the lines of a log that does not give it as a trace does. */
#ifndef EMU_READ_LOG_PACE_H
#define EMU_READ_LOG_PACE_H

#include "emu/machine/machine.h"
#include "emu/read/log/console.h"

/* Starts zeroed. */
typedef struct {
    bool has_time, uses_times, is_patient, follows_pin;
    uint64_t log_ns, machine_ns; /* of the last line that had a time */
} log_pace;

/* Plays a line of a trace. */
typedef bool line_player(void *context, const char *line);

/* Call before a line is played. It plays the delays, waits and resets that the log leaves out. */
bool pace_before(log_pace *p, console_log *log, const vp_machine *m, const char *keyword,
                 line_player *play, void *context);
bool pace_reset(line_player *play, void *context);

#endif
