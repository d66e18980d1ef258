/*
 * A replay log holds all that was done to a machine, and its state at intervals. Machines are
 * deterministic, so any instant is the state before it and the entries since.
 */
#ifndef EMU_HISTORY_REPLAY_LOG_H
#define EMU_HISTORY_REPLAY_LOG_H

#include "emu/machine/bus/transfer.h"
#include "emu/read/capture/feed.h"

#define HISTORY_LIMIT_MIB 1024
#define KEYFRAME_BUDGET_MIB 128
#define KEYFRAME_LIMIT 256
#define FIRING_LIMIT 65536

enum { TRANSFER_DATA = BIT(0), TRANSFER_WIDE = BIT(1), TRANSFER_SENDS = BIT(2) };
enum {
    FEED_WORD = BIT(0),
    FEED_ALIGNED = BIT(1),
    FEED_VIDEO = BIT(2),
    FEED_ANY_ID = BIT(3),
    FEED_FIRST = BIT(4)
};

/*
 * A notice of an input. Where that had a `detail`, `value` is the place of a copy in the store. A
 * transfer has the selected chips in `which`. A capture's instant has its levels in `value`, the
 * last ones in `before`, and the place of its wiring in `count`.
 */
typedef struct {
    uint8_t kind, which;
    uint8_t flags; /* TRANSFER_... or FEED_... */
    uint32_t count;
    uint64_t value, before;
    uint64_t ns;
} log_entry;

/* The state just before entry `next`. */
typedef struct {
    vp_state *state;
    uint64_t ns;
    size_t next;
} keyframe;

typedef struct {
    void *items;
    size_t count, capacity;
} log_list;

typedef struct {
    observer observer;
    log_list entries, store, moments;
    log_list firings[RULE_COUNT]; /* their times */
    bool full;                    /* memory, or the limit, ran out */
    keyframe keyframes[KEYFRAME_LIMIT];
    size_t keyframe_count;
    uint64_t work, work_between; /* since the last keyframe, and the most; about 1 ns a unit */
    uint32_t wiring_at;
    uint64_t refresh_end_ns;
} replay_log;

/* NULL unless history is being recorded. */
const replay_log *replay_log_of(const vp_machine *m);

#endif
