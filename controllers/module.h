/* A module is data: which chips, wired how, to what glass, with what in OTP. */
#ifndef CONTROLLERS_MODULE_H
#define CONTROLLERS_MODULE_H

#include "controllers/supply.h"
#include "core/epaper/film.h"
#include "core/tft/crystal.h"

#define MAX_CHIPS 2

typedef struct chip_class chip_class;

/* Assumed where no time is known: black-and-white modules take 3.25 to 4.62 s, red 12 to 19 s. */
#define USUAL_REFRESH_MS 4000
#define USUAL_RED_REFRESH_MS 12000

/* Factory waveforms are secret. Ours are designed to last as long as theirs. */
typedef struct {
    uint32_t full_ms;      /* at 25 C; zero leaves OTP blank */
    uint32_t fast_ms;      /* for partial updates; zero, here and below, if there is none */
    uint32_t short_ms;     /* a quicker full refresh, under a temperature that the host forces */
    uint32_t grey_ms;      /* four greys, likewise */
    bool red_mode;         /* made for the chip's three-colour mode, even on black-and-white film */
    bool ping_pong;        /* a Solomon chip swaps its RAMs after a partial update */
    uint16_t cold_percent; /* their length at 0 C; zero for the usual */
} factory_otp;

#define MOST_RESET_VALUES 16
#define RESET_VALUE_BYTES 10

/* What a register holds after a reset, where the module's OTP or NVM overrides the datasheet. */
typedef struct {
    uint8_t code;
    uint8_t count; /* of bytes; zero ends the list */
    uint8_t bytes[RESET_VALUE_BYTES];
} reset_value;

typedef struct {
    const char *name;
    const char *description;
    const chip_class *controller;
    uint8_t chips; /* side by side, chip 0 first */

    /* The outputs of each chip that reach visible pixels. */
    uint16_t sources, gates;
    uint16_t first_source, first_gate;
    /* From the front, sources run right and gates down. Transposing comes before mirroring. */
    bool transpose, mirror_x, mirror_y;

    /* These three are for a TFT only. */
    const crystal *crystal;
    bool blue_first; /* the colour filter is blue where GRAM has its highest bits */
    bool inverts;    /* a pin or NVM has the chip invert its data */

    supply_current currents[SUPPLY_STATES]; /* of each chip; zero for the controller's */
    reset_value reset_values[MOST_RESET_VALUES];

    /* The rest is for e-paper only. */
    const film *film;
    uint32_t speed_permille;
    int32_t coldest_mc, hottest_mc;
    uint32_t rest_s;       /* the least time from one update to the next; zero if none is stated */
    bool rest_is_borrowed; /* from another module of the same maker */

    /* How long the booster takes beyond the times that its registers set. */
    uint32_t rails_rise_us, rails_fall_us;
    int32_t vcom_mv;      /* the DC level that its glass needs; zero if that is not known */
    bool external_sensor; /* an LM75 answers on the chip's I2C pins */
    factory_otp factory;
    const uint8_t *otp_images[MAX_CHIPS]; /* all of OTP, or NULL; read only at creation */
} module;

#define USUAL_VCOM_MV (-1500) /* assumed: the middle of the chips' ranges */

static inline int32_t module_vcom_mv(const module *m)
{
    return m->vcom_mv != 0 ? m->vcom_mv : USUAL_VCOM_MV;
}

/* "bw", "bwr" or "tft". */
const char *module_glass_name(const module *m);

extern const module module_table[];
extern const size_t module_count;

typedef struct {
    const char *name, *module;
} module_alias;

extern const module_alias module_aliases[];
extern const size_t module_alias_count;

#endif
