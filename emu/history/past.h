/* A second machine, which plays a replay log to any instant. */
#ifndef EMU_HISTORY_PAST_H
#define EMU_HISTORY_PAST_H

#include "emu/history/replay_log.h"

#define OFF_LOG SIZE_MAX

struct vp_past {
    const replay_log *log;
    vp_machine *machine;
    size_t next;       /* entry; OFF_LOG if the machine has left the log */
    uint64_t until_ns; /* of the seek that is under way */
};

/* The transfer that an entry of that kind stands for, with no buffer for a read. */
transfer past_transfer(const vp_past *p, const log_entry *e);
/* Plays the next entry, or the part of it that is in time. False if no whole one was. */
bool past_play_next(vp_past *p);

#endif
