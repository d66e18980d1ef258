/* A `vpanel` that runs firmware for a scenario: its messages, its output, and its end. */
#ifndef EMU_SCENARIO_CHILD_H
#define EMU_SCENARIO_CHILD_H

#include <sys/types.h>

#include "emu/scenario/link.h"

#define CHILD_SOCKET "3" /* its number there */
#define OUTPUT_LIMIT_BYTES 65536

typedef struct {
    pid_t process;
    int socket, output; /* -1 once they are closed */
    uint64_t deadline_ms;
    bool has_timed_out;
    size_t taken, received; /* of `bytes` */
    uint8_t bytes[2 * LINK_BUFFER_BYTES];
    size_t printed_size;
    char printed[2 * OUTPUT_LIMIT_BYTES + 1]; /* the end of its standard output and error */
} child;

/* The first word is left for the program's path. NULL on failure. The caller frees it. */
child *child_start(const char **words, const char *folder, uint64_t timeout_ns, vp_error *error);
/*
 * Waits for the next message. Its bytes last until the next call. False if it has no more to say,
 * or has run out of time.
 */
bool child_receive(child *c, link_message *message, const char **bytes);
/* Stops it, unless it has been heard out. Returns its status, as `wait` gives it. */
int child_end(child *c);

#endif
