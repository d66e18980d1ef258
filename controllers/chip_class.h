/* What makes a controller the one that it is: its sizes, buses, pins, tables and handlers. */
#ifndef CONTROLLERS_CHIP_CLASS_H
#define CONTROLLERS_CHIP_CLASS_H

#include "controllers/command.h"
#include "controllers/family.h"
#include "controllers/module.h"
#include "controllers/ram_view.h"
#include "core/bus/i80.h"
#include "core/bus/rgb.h"
#include "core/bus/spi.h"
#include "core/canvas.h"

/* Work that takes time: a power-on, a refresh, an OTP burn. Tasks run one at a time, in order. */
typedef struct {
    const char *doing; /* completes "the chip is ..." */
    bool exclusive;    /* commands are dropped while it runs or waits its turn */
    bool quiet;        /* BUSY stays idle */
    bool brief;        /* its length is a guess, so no setting is dropped because of it */
    bool sleeps;       /* it ends in deep sleep, so what it drops would have been ignored anyway */
    bool draws;        /* it is a refresh */
    bool burns;        /* it programs OTP */
    bool prepares;     /* its command is listed only after it, once the refresh can be described */
    bool lenient;      /* on a lenient chip, settings are taken unless a refresh waits behind it */
    uint64_t (*start)(chip *c); /* returns its length in ns */
    void (*end)(chip *c);
} task;

typedef enum {
    POWER_NONE,
    POWER_RESET,
    POWER_ASLEEP,
    POWER_OFF,
    POWER_ON,
    POWER_STATES
} power_state;

/* What the machine needs of a kind of display. `alarm` and `state_restored` may be NULL. */
typedef struct {
    bool (*create)(chip *c);
    void (*destroy)(chip *c);
    void (*surroundings_changed)(chip *c);
    void (*alarm)(chip *c); /* `alarm_ns` has come */
    void (*input_ended)(chip *c);
    void (*paint)(const chip *c, const canvas *onto);
    /* Index sources x gates is the border. */
    pixel_reading (*probe)(const chip *c, size_t index);
    void (*visit_state)(chip *c, state_visitor *v);
    bool (*state_is_valid)(const chip *c); /* beyond the ranges of single fields */
    void (*state_restored)(chip *c);
    void (*assume_white_ram)(chip *c);
    power_state (*power)(const chip *c); /* while it is awake, as is this: */
    supply_state (*supply)(const chip *c);
    const ram_view *ram;
} display_kind;

/* What a value is to the chip. One that follows a command to write RAM is a pixel in RGB565. */
typedef enum { WORD_COMMAND, WORD_VALUE, WORD_PIXEL /* of 18 bits */ } word_kind;

#define MOST_TRANSFERS_A_WORD 3

/* How a host reaches the chip. The members of a family share one. */
typedef struct {
    uint8_t buses; /* a bit for each bus_kind */
    bus_kind usual_bus;
    uint32_t usual_hz;
    bool has_busy;
    uint8_t value_bytes; /* of a command's code, and of each value after it */
    const bus_target *target;
    const rgb_target *rgb; /* NULL if there is no RGB interface */
    /*
     * The transfers for these words, on the present bus and in the present format. Returns how
     * many. NULL where each word is one transfer.
     */
    size_t (*encode)(const chip *c, word_kind kind, const uint32_t *words, size_t count,
                     uint32_t *transfers);
} host_interface;

struct chip_class {
    const char *name;
    size_t size; /* of the chip's own struct */
    family family;
    uint16_t sources, gates;
    const display_kind *display;
    const command_set *commands;
    const task *tasks;
    size_t task_count;
    const void *traits; /* for code that kin chips share */

    /* What its display_kind needs to know. The other is NULL. */
    const struct epd_class *epaper;
    const struct tft_class *tft;

    const host_interface *host;
    spi_timing spi;
    const i80_limits *i80; /* by IN_WRITE and IN_READ; NULL without such a bus */
    bool busy_level;
    bool is_lenient;       /* see `task` */
    bool is_idle_in_reset; /* as its BUSY pin shows it */
    uint32_t reset_min_ns;
    int32_t vci_min_mv, vci_max_mv;
    supply_current currents[SUPPLY_STATES];
    size_t otp_bytes;
    uint8_t otp_blank;
    uint8_t most_chips; /* in cascade */
    /* Commands that any BUSY drops, not only an exclusive task's. Zero ends the list. */
    const uint8_t *idle_only;
    /* Commands of its kin that drivers send to it, on modules that work. Zero ends the list. */
    uint8_t ignored[6];

    void (*power_up)(chip *c);      /* the supply has arrived */
    void (*halt)(chip *c);          /* reset has fallen, or the supply has gone: stop driving */
    void (*assume_set_up)(chip *c); /* as a working driver would have left it for this module */

    /* The rest may be NULL. */
    void (*manufacture)(chip *c); /* writes the module's factory OTP */
    void (*restart)(chip *c);     /* reset has risen */
    bool (*judge)(chip *c); /* true if it has judged the present command in the table's stead */
    void (*visit_state)(chip *c, state_visitor *v);
    bool (*state_is_valid)(const chip *c);
    void (*state_restored)(chip *c); /* works out again what follows from the registers */
};

static inline bool chip_takes_bus(const chip_class *cls, bus_kind kind)
{
    return (cls->host->buses & BIT(kind)) != 0;
}

#endif
