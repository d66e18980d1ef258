/* The inside of a vp_machine, for the rest of the library. */
#ifndef EMU_MACHINE_MACHINE_H
#define EMU_MACHINE_MACHINE_H

#include "controllers/chip_control.h"
#include "controllers/dispatch.h"
#include "emu/machine/observer.h"
#include "emu/machine/place.h"
#include "emu/vpanel.h"

typedef struct file_name {
    struct file_name *next;
    char text[];
} file_name;

#define VIDEO_565_BITS 16

/* How the host drives a TFT's RGB interface. */
typedef struct {
    uint8_t bits; /* 6, 16 or 18 */
    uint32_t hz;
    bool active[RGB_PIN_COUNT]; /* as in rgb_port */
} video_host;

/* When a chip's present command last got a byte. */
typedef struct {
    uint64_t command_ns, count, ns;
} last_word;

/* What the host's looks at BUSY show of it. */
typedef struct {
    uint64_t last_ns;
    uint64_t began_ns; /* of the wait under way */
    bool waiting;      /* the last look found BUSY active */
    /* A run of looks in vain: at a BUSY that cannot clear, or at an idle one. */
    uint64_t since_ns, count;
    uint64_t command_ns;   /* of the last command before them */
    bool has_waited;       /* while it was active, so the host knows the polarity */
    uint64_t active_count; /* looks at an active BUSY since that command */
    bool hung;
} busy_polls;

/* Public structs, with the texts that are made for them. */
typedef struct {
    vp_diagnostic view;
    char excerpt[2 * sizeof(origin)];
    char busy_stack[STACK_TEXT_BYTES];
} shown_diagnostic;

typedef struct {
    vp_field view;
    char words[2 * sizeof(phrase)];
} shown_field;

#define MODULE_NAME_LIMIT 64
#define MODULE_DESCRIPTION_LIMIT 200

struct vp_machine {
    module module;
    char name[MODULE_NAME_LIMIT + 1], description[MODULE_DESCRIPTION_LIMIT + 1];
    vp_panel panel;
    board board;
    chip *chips[MAX_CHIPS];
    uint32_t bus_hz;
    uint8_t selected; /* a bit for each chip */
    video_host video;

    file_name *file_names;
    vp_listener *listener;
    void *listener_context;
    observer *observers;
    uint32_t observed;   /* a bit for each notice_kind that some observer wants */
    bool watched;        /* one of them looks, so transfers go word by word */
    bool times_commands; /* so that events have their `end_ns` */
    last_word last_words[MAX_CHIPS];
    busy_polls polls;
    uint64_t last_event_ns;
    /* What the public getters last gave. */
    struct {
        shown_diagnostic diagnostic;
        shown_field field;
        vp_optics optics;
        vp_ram ram;
        vp_pixel pixel;
        vp_scan scan;
        vp_supply supply;
    } inspected;
};

/* machine.c */

vp_machine *machine_create(const module *m, vp_error *error);
/* Of a built-in module. */
vp_machine *machine_create_named(const char *name, vp_error *error);
void machine_run_events_to(vp_machine *m, uint64_t time_ns);
/* Ends the work that holds BUSY now. Returns how much longer it would have taken. */
uint64_t machine_skip_busy(vp_machine *m);
/* Lets the chips finish their work, and a TFT settle. */
void machine_settle(vp_machine *m);
/* A trace has asked for a picture of that name. */
void machine_snap(vp_machine *m, const char *name);
/* Tells observers of ON_HOST_WAIT. */
void machine_notify_wait(const vp_machine *m, uint64_t start_ns, uint64_t end_ns);
/* A copy of the name that lives as long as the machine, for `board.origin`. */
const char *machine_keep_name(vp_machine *m, const char *name);

static inline void machine_notify(const vp_machine *m, notice n)
{
    if (m->observed & BIT(n.kind))
        machine_notify_all(m, &n);
}

static inline uint64_t machine_next_event_ns(const vp_machine *m)
{
    uint64_t next_ns = chip_next_event_ns(m->chips[0]);
    for (size_t i = 1; i < m->module.chips; i++)
        next_ns = MIN(next_ns, chip_next_event_ns(m->chips[i]));
    return next_ns;
}

/* Runs every event up to and including that instant. Most calls find none. */
static inline void machine_run_to(vp_machine *m, uint64_t time_ns)
{
    if (m->watched || machine_next_event_ns(m) <= time_ns)
        machine_run_events_to(m, time_ns);
    else
        m->board.now_ns = time_ns;
}

static inline bool machine_has_time_for(const vp_machine *m, uint64_t ns)
{
    return m->board.now_ns <= TIME_LIMIT_NS && ns <= TIME_LIMIT_NS - m->board.now_ns;
}

static inline bool machine_is_refreshing(const vp_machine *m)
{
    bool draws = false;
    for (chip *const *c = m->chips; c < m->chips + m->module.chips; c++)
        draws |= (*c)->job_count > 0 && (*c)->cls->tasks[(*c)->jobs[0].task].draws;
    return draws;
}

static inline bool machine_is_tft(const vp_machine *m)
{
    return m->module.controller->tft != NULL;
}

static inline bool machine_has_rgb(const vp_machine *m)
{
    return m->module.controller->host->rgb != NULL;
}

/* diagnostics.c: fills in `out`, and returns its view. */

const vp_diagnostic *diagnostic_show(const diagnostic *d, shown_diagnostic *out);

/* picture.c */

typedef struct {
    size_t chip, index; /* in that chip's sheet */
} glass_place;

/* For a pixel inside the picture. */
glass_place machine_place(const vp_machine *m, uint32_t x, uint32_t y);
/* False unless it is a TFT that has been lit. */
bool machine_measure_optics(const vp_machine *m, vp_optics *optics);

/* supply.c */
uint32_t machine_current_na(const vp_machine *m);
vp_supply machine_supply(const vp_machine *m);

/* bus/polling.c: reports a host that was stopped in a wait that could never end. */
void machine_judge_last_wait(vp_machine *m);

/* bus/taps.c */
void machine_tap_ports(vp_machine *m, bool on);

/* bus/video.c */
/* The 18 data lines, for a word of that many bits. */
uint32_t machine_video_wire(unsigned bits, uint32_t word);
bool machine_run_dot_clocks(vp_machine *m, unsigned active_pins, const uint32_t *words,
                            size_t count);
void machine_set_video(vp_machine *m, video_host host);

/* events.c */

/* Lists commands that are still open, so that the listener hears things in their order. */
void machine_list_commands(vp_machine *m);
/* When the chip's present command got its last byte. Call it too before time moves on. */
uint64_t machine_command_end_ns(vp_machine *m, const chip *c);
PRINTF_LIKE(5)
void machine_tell(vp_machine *m, vp_event_kind kind, uint64_t time_ns, const char *name,
                  const char *format, ...);

/* settings.c */

typedef struct {
    bool has_kind;
    bus_kind kind;
    uint32_t hz; /* zero if not given */
} bus_setting;

typedef enum {
    ENV_TEMPERATURE,
    ENV_VCI,
    ENV_VPP,
    ENV_GLASS,
    ENV_EXPOSURE,
    ENV_START_ID,
    ENV_BUSY,
    ENV_OSCILLATOR,
    ENV_COUNT
} env_name;

typedef struct {
    env_name name;
    int32_t milli; /* for a choice of two, 0 or 1 */
} env_setting;

bool setting_parse_bus(const char *words, bus_setting *setting, vp_error *error);
bool setting_parse_env(const char *name, const char *value, env_setting *setting, vp_error *error);
/* Fails if the chip has no such bus. */
bool machine_set_bus(vp_machine *m, bus_setting setting, vp_error *error);
/* Fails unless the chip has an RGB interface. */
bool machine_require_rgb(const vp_machine *m, vp_error *error);
void machine_set_env(vp_machine *m, env_setting setting);
env_setting machine_get_env(const vp_machine *m, env_name name);
/* As a trace has it: "temperature 25 C". */
phrase setting_env_text(env_setting setting);

#endif
