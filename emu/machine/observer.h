/*
 * The one way in which recorders attach to a machine. An observer hears of what is done to the
 * machine and of what comes of it, and may look at it as time passes. It changes nothing.
 */
#ifndef EMU_MACHINE_OBSERVER_H
#define EMU_MACHINE_OBSERVER_H

#include "core/util.h"
#include "emu/vpanel.h"

/* The comments say what a notice of each kind holds. */
typedef enum {
    /* Inputs, just before they act. */
    ON_TRANSFER, /* detail: the transfer */
    ON_CLOCKS,   /* of the RGB interface. which: active pins; value: count; detail: words or NULL */
    ON_BUS,      /* which: the bus_kind; value: Hz */
    ON_VIDEO,    /* detail: the video_host */
    ON_ENV,      /* which: the env_name; value */
    ON_PIN,      /* which: the vp_pin; value */
    ON_DB,       /* value */
    ON_DOT,      /* value */
    ON_ASSUME,   /* a past that the input missed. which: the chip; value: whether it was set up */
    ON_POLL,     /* a look at BUSY or TE. which: the pin */
    ON_SKIP_BUSY,
    ON_FINISH, /* before and after vp_finish */

    /* The course of a whole transfer. detail: the transfer */
    ON_WORD, /* which: the word; value: its index */
    ON_TRANSFER_END,

    /* What a chip's ports make of pin edges, just before the chip hears of it. which: the chip */
    ON_PORT_COMMAND, /* value */
    ON_PORT_DATA,    /* value */
    ON_PORT_READ,
    ON_PORT_DESELECT,
    ON_PORT_VSYNC,
    ON_PORT_HSYNC,
    ON_PORT_DOT, /* value: the 18 lines */

    ON_REPORT,    /* vp_report. which: the severity; detail: the rule, the message and the fix */
    ON_WAIT,      /* detail: the wait_record */
    ON_HOST_WAIT, /* the host has seen BUSY clear, or never will. detail: when it was active */

    /* From readers, to whose types `detail` points. The machine only passes these on. */
    ON_SNAP,            /* its name */
    ON_CALLS,           /* a known_stack, which the present input has been found to come from */
    ON_CAPTURE_START,   /* the capture */
    ON_CAPTURE_INSTANT, /* a feed_step */
    ON_CAPTURE_END,
    NOTICE_KINDS
} notice_kind;

typedef struct {
    notice_kind kind;
    uint32_t which;
    uint64_t value;
    const void *detail;
} notice;

typedef struct {
    const char *label; /* may be NULL */
    uint64_t start_ns, ns;
    bool timed_out;
} wait_record;

typedef struct observer observer;
typedef void notice_handler(observer *self, const vp_machine *m, const notice *n);

/* Any of these may be NULL. */
typedef struct {
    /* Before time moves on, and at `next_ns`. Transfers then go word by word, which is slower. */
    void (*look)(observer *self, const vp_machine *m);
    void (*release)(observer *self); /* frees what it holds; the machine then frees it */
    notice_handler *on[NOTICE_KINDS];
} observer_class;

/* A recorder's own struct begins with this. */
struct observer {
    const observer_class *cls;
    observer *next;
    uint64_t next_ns; /* after a look, later than now */
    bool fixes_bus;   /* what it records could not follow a change to another kind of bus */
};

/* A zeroed struct of that size, or NULL with the error. */
void *observer_create(const observer_class *cls, size_t size, vp_error *error);
/* For one that is not attached. NULL is allowed. */
void observer_destroy(observer *o);

/* A machine has at most one observer of each class. It takes this one over, in place of the last.
 */
void machine_attach(vp_machine *m, observer *o);
/* Destroys the observer of that class, if there is one. */
void machine_detach(vp_machine *m, const observer_class *cls);
/* The observer of that class, or NULL. */
void *machine_observer(const vp_machine *m, const observer_class *cls);
/* Does what a notice with no `detail` told of: ON_BUS, and ON_ENV to ON_DOT; or ON_POLL. */
void machine_repeat_input(vp_machine *m, notice n);
/* The slow path of machine_notify. */
void machine_notify_all(const vp_machine *m, const notice *n);

#endif
