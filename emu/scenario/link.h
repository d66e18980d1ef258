/*
 * How a scenario's panel follows firmware that runs in a process of its own.
 *
 * The firmware drives a machine there, which starts from the state of the scenario's, and sends all
 * that it does to it over a socket. Machines are deterministic, so the two stay alike, and no call
 * has to wait for an answer. It waits only at a stop, where the scenario looks at the panel and may
 * change its surroundings.
 */
#ifndef EMU_SCENARIO_LINK_H
#define EMU_SCENARIO_LINK_H

#include "emu/machine/machine.h"

/* A message has one of these kinds, or the notice_kind of an input. */
enum {
    /* From the firmware's side. */
    LINK_HELLO = NOTICE_KINDS, /* texts: the release */
    LINK_STACK,                /* for each call a uint64_t, its file, and its function or "" */
    LINK_STOPPED,              /* value: the refreshes that have ended */
    LINK_REPORT,               /* which: the severity; texts: the rule, the message and the fix */
    LINK_ENDED,                /* which: whether it was cut short; value: as for a stop */
    /* To it. */
    LINK_STATE, /* the bytes of the state */
    LINK_GO,    /* until `ns`, or until `value` refreshes have ended */
};

#define LINK_BUFFER_BYTES 65536 /* and the most that follows a message from the firmware's side */
#define NO_STACK UINT32_MAX

typedef struct {
    uint16_t kind, which;
    uint32_t size;  /* of the bytes that follow */
    uint32_t stack; /* that this input came from, counted from 1; 0 if it was not asked for */
    uint32_t unused;
    uint64_t value, ns;
} link_message;

/* link.c. False once the other side has gone. */
bool link_send(int socket, const void *bytes, size_t size);

#endif
