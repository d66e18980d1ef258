/* The part that every host for firmware has. */
#ifndef FRONTENDS_HOST_HOST_H
#define FRONTENDS_HOST_HOST_H

#include <sys/types.h>

#include "frontends/host/common.h"
#include "frontends/host/pin_use.h"
#include "frontends/host/vpanel-host.h"

#define HOST_OPTIONS                                                                               \
    (OUTPUT_OPTIONS | OPTION(OPT_RECORD) | OPTION(OPT_WINDOW) | OPTION(OPT_PANEL) |                \
     OPTION(OPT_BUS) | OPTION(OPT_TEMPERATURE) | OPTION(OPT_STATE) | OPTION(OPT_ALLOW) |           \
     OPTION(OPT_STRICT) | OPTION(OPT_NOTES) | OPTION(OPT_COLOR))
#define BOARD_OPTIONS (HOST_OPTIONS | OPTION(OPT_PINS) | OPTION(OPT_FOR) | OPTION(OPT_SCENARIO))

typedef struct {
    pid_t viewer; /* 0 if there is none */
    int socket;
    bool is_open, was_busy;
    uint8_t *rgb; /* the last picture, and room for the next */
    double due_s;
} live_window;

struct vp_host {
    arguments args;
    vp_machine *machine;
    uint64_t limit_ns;
    char *pin_words;
    const char *wires[PIN_WIRES];
    live_window window;
    board_use use;
    bool is_cut_short;
};

/* host.c. For `vpanel NAME`, whose first operand is the firmware; else as vp_host_open. */
vp_host *host_open(const subcommand *syntax, int argc, char **argv, int *status);
/* The names that --pins takes, by wire_id; NULL after the last. */
const char *host_wire_name(size_t index);
size_t host_wire_index(const char *name);
/* Fills in `wires` from a list such as "dc=9,rst=8", which may be NULL. */
bool host_take_wires(vp_host *h, const char *pins, vp_error *error);

/* wiring.c: reports `wiring`, once the machine has finished. */
void host_judge_wiring(vp_host *h);

/* live.c */
bool live_open(live_window *w, vp_machine *machine, const char *title);
/* With a machine, shows its last picture and waits for the user to close the window. */
void live_close(live_window *w, const vp_machine *machine);

#endif
