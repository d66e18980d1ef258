/*
 * A tape holds all that was done to a machine, and its state at intervals. Machines are
 * deterministic, so any instant is the state before it and the entries since.
 */
#ifndef EMU_HISTORY_REPLAY_LOG_H
#define EMU_HISTORY_REPLAY_LOG_H

#include "emu/machine/bus/transfer.h"
#include "emu/read/capture/feed.h"

#define TAPE_LIMIT_MIB 1024
#define KEYFRAME_BUDGET_MIB 128
#define KEYFRAME_LIMIT 256

typedef enum {
    TAPE_TRANSFER,   /* value: place in the store; which: the chips; detail: TAPE_DATA... */
    TAPE_CLOCKS,     /* the same for the RGB interface; which: the active pins */
    TAPE_BUS,        /* value: Hz; which: the kind */
    TAPE_VIDEO,      /* value: place of a video_host */
    TAPE_ENV,        /* value; which: the name */
    TAPE_PIN,        /* value; which: the pin */
    TAPE_DB,         /* value */
    TAPE_DOT,        /* value */
    TAPE_FEED_START, /* value: the levels; count: place of the wiring; detail: TAPE_WORD... */
    TAPE_FEED,       /* and `before`: the last levels */
    TAPE_ASSUME,     /* which: the chip; value: whether it was set up */
    TAPE_HURRY,
    TAPE_FINISH,
    TAPE_KINDS
} tape_kind;

enum { TAPE_DATA = BIT(0), TAPE_WIDE = BIT(1), TAPE_SENDS = BIT(2) };
enum { TAPE_WORD = BIT(0), TAPE_ALIGNED = BIT(1), TAPE_HAS_VIDEO = BIT(2), TAPE_ANY_ID = BIT(3) };

typedef struct {
    uint8_t kind, which, detail;
    uint32_t count;
    uint64_t value, before;
    uint64_t ns;
} tape_entry;

/* The state just before entry `next`. */
typedef struct {
    vp_state *state;
    uint64_t ns;
    size_t next;
} keyframe;

typedef struct {
    void *items;
    size_t count, capacity;
} tape_list;

/* When a chip's present command last got a byte. */
typedef struct {
    uint64_t command_ns, count, ns;
} last_word;

typedef struct tape {
    watcher watcher;
    tape_list entries, store, moments;
    bool full; /* memory, or the limit, ran out */
    keyframe keyframes[KEYFRAME_LIMIT];
    size_t keyframe_count;
    uint64_t work, work_between; /* since the last keyframe, and the most; about 1 ns a unit */
    uint32_t wiring_at;
    uint64_t refresh_end_ns;
    last_word last_words[MAX_CHIPS];
} tape;

static inline tape *tape_of(const vp_machine *m)
{
    return (tape *)m->watchers[WATCH_TAPE];
}

/* Call these before the deed. They do nothing unless a tape is running. */
void tape_add(vp_machine *m, tape_entry entry, const void *bytes, size_t size);
void tape_transfer(vp_machine *m, const transfer *t);
/* With no instant, for feed_start. */
void tape_feed(vp_machine *m, const feed *f, uint64_t levels, const instant *now);

static inline void tape_note(vp_machine *m, tape_kind kind, unsigned which, uint64_t value)
{
    if (tape_of(m) != NULL)
        tape_add(m, (tape_entry){(uint8_t)kind, (uint8_t)which, .value = value}, NULL, 0);
}

/* When the chip's present command got its last byte, or without a tape, when it came. */
uint64_t tape_command_end_ns(const vp_machine *m, const chip *c);

#endif
