/* The library that vpanel-exec preloads. It stands in for parts of the C library. */
#ifndef FRONTENDS_LINUX_PRELOAD_PRELOAD_H
#define FRONTENDS_LINUX_PRELOAD_PRELOAD_H

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "frontends/linux/protocol.h"

/* The C library's own function. */
#define REAL(name)                                                                                 \
    __extension__({                                                                                \
        static void *_Atomic found;                                                                \
        if (found == NULL)                                                                         \
            found = dlsym(RTLD_NEXT, #name);                                                       \
        (__typeof__(&(name)))found;                                                                \
    })

#pragma GCC visibility push(hidden)

/* link.c */
/* False in a process that cannot reach vpanel-exec; its clocks are then the real ones. */
bool is_linked(void);
/* Replaces the call with its reply. Returns the result, or -1 with errno. `fd` may be NULL. */
int32_t call(packet *p, int *fd);
void begin_call(packet *p, call_kind kind, uint64_t inode, uint64_t value);
/* Ends a process that vpanel-exec has left behind. */
void leave_if_abandoned(void);
/* 0 for 0; otherwise it sets errno, and returns -1. */
int fail_with(int cause);
/* 0 unless it is one of our devices. */
uint64_t device_inode(int fd);

/* calls.c: adds the caller's stack to a packet that is otherwise whole. */
void add_calls(packet *p);

/* clocks.c */
struct timespec timespec_of(uint64_t ns);
struct timeval timeval_of(uint64_t ns);
/* The C library is left to refuse a time that is not. */
bool is_valid(const struct timespec *time);
bool is_virtual(clockid_t clock);
uint64_t virtual_ns(clockid_t clock);
/* The flag for a wait that ends at a reading of this clock. */
uint64_t until(clockid_t clock);
/* For a deadline whose clock is not told. */
clockid_t clock_of(const struct timespec *deadline);

/* waking.c */
typedef struct {
    sigset_t before;
    uint64_t left_ns, due_ns;
    bool is_listed;
} timed_wait;

/* Blocks all signals, so that none comes before the real wait begins. */
void prepare_wait(timed_wait *w);
/* Tells vpanel-exec, which sends WAKE_SIGNAL when the time is up. False if it is up already. */
bool begin_wait(timed_wait *w, uint64_t ns, uint64_t flags);
/* Whether WAKE_SIGNAL has come. */
bool is_woken(void);
/* A deadline on the real monotonic clock, that WAKE_SIGNAL moves into the past. */
const struct timespec *movable_deadline(uint64_t ns);
/* Sets left_ns and unblocks the signals. It keeps errno. */
void end_wait(timed_wait *w);

/* waits.c */
/* Returns 0, or -1 with EINTR; `ns` becomes what is left. */
int sleep_for(uint64_t *ns, uint64_t flags);

#pragma GCC visibility pop

#endif
