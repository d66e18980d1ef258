/* The library that vpanel-exec preloads. It stands in for parts of the C library. */
#ifndef FRONTENDS_LINUX_PRELOAD_PRELOAD_H
#define FRONTENDS_LINUX_PRELOAD_PRELOAD_H

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <string.h>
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
/* False in a process that has lost the socket; its clocks are then the real ones. */
bool is_linked(void);
/* Replaces the call with its reply. Returns the result, or -1 with errno. `fd` may be NULL. */
int32_t call(packet *p, int *fd);
void begin_call(packet *p, call_kind kind, uint64_t inode, uint64_t value);
/* 0 unless it is one of our devices. */
uint64_t device_inode(int fd);

/* clocks.c */
uint64_t ns_of(const struct timespec *time);
struct timespec timespec_of(uint64_t ns);
uint64_t virtual_ns(clockid_t clock);
/* With CALL_SLEEP or CALL_AWAIT. True if an edge ended it. */
bool spend(call_kind kind, uint64_t ns);

#pragma GCC visibility pop

#endif
