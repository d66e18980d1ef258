/*
 * libvpanel: a display module that you can run.
 *
 * A machine is one module (its chips and its glass) on a virtual clock. Drive it by whole
 * transfers, by pin edges or from a trace; then ask for the picture and the diagnostics.
 *
 * The library never prints and never exits. Machines share nothing, so each may run on a thread of
 * its own. Call on one machine from one thread at a time. Structs that the library hands out by
 * pointer may gain members at the end.
 *
 * libvpanel-core is the machine alone, and needs only libc and libm. It reads and writes no files.
 */
#ifndef VPANEL_H
#define VPANEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ==== What a driver's test needs ============================================================== */

/* Why a call failed, with the file and line where there is one. Pass NULL if you do not care. */
typedef struct {
    char message[2048];
} vp_error;

typedef struct vp_machine vp_machine;

/*
 * Makes a machine from a built-in module's name, or from the path of a module file: one that ends
 * in .yaml or .yml, or has a slash, in the whole library. It starts at time 0 with white glass, at
 * 25 C and 3.3 V, on the bus "spi4 4MHz", or "i80-16 2MHz" for the SPFD5408B. Returns NULL on
 * failure.
 */
vp_machine *vp_open(const char *panel, vp_error *error);

/* Frees it, and all that it has handed out. NULL is allowed. */
void vp_close(vp_machine *machine);

typedef enum {
    VP_PIN_RST,
    VP_PIN_BUSY, /* an output; on a module of several chips, busy if any one is */
    VP_PIN_CS0,
    VP_PIN_CS1,
    VP_PIN_DC, /* or RS */
    VP_PIN_SCK,
    VP_PIN_SDA, /* data in, and the chip's replies, even where those have a pin of their own */
    VP_PIN_WR,
    VP_PIN_RD,
    VP_PIN_ID, /* the strap of start-byte SPI */
    VP_PIN_VSYNC,
    VP_PIN_HSYNC,
    VP_PIN_ENABLE,
    VP_PIN_DOTCLK,
    VP_PIN_FMARK, /* an output, by which a host keeps step with a TFT's scan */
    VP_PIN_TE = VP_PIN_FMARK,
} vp_pin;

/*
 * The next four take the time that a microcontroller would, so a driver can be pointed straight at
 * them. It moves chip select and D/C itself.
 */

/* Sets the pin, and idles 125 ns before and after. */
void vp_write_pin(vp_machine *machine, vp_pin pin, bool level);
/*
 * Reads the pin, which takes 1 us, and up to 1 ms in a long wait. A pin that vp_poll_busy or
 * vp_poll_te has given up on reads as its other level, so that the driver's loop ends.
 */
bool vp_read_pin(vp_machine *machine, vp_pin pin);
/*
 * Exchanges bytes in mode 0, high bit first, at the bus rate. Either buffer may be NULL; without
 * `sent`, FFh is sent. False if time would pass its limit.
 */
bool vp_spi(vp_machine *machine, const uint8_t *sent, uint8_t *received, size_t count);

/* Lets so much time pass, with the pins as they are. */
bool vp_delay(vp_machine *machine, uint64_t ns);

/* Or, without pins: one chip-select period that sends bytes with D/C low. */
bool vp_command(vp_machine *machine, const uint8_t *bytes, size_t count);
/* The same, with D/C high. */
bool vp_data(vp_machine *machine, const uint8_t *bytes, size_t count);

/*
 * Idles until no chip is busy, and records the wait for the report; `label` may be NULL. Returns
 * false at once, with a `wait-timeout` diagnostic, if BUSY can never clear.
 */
bool vp_wait(vp_machine *machine, const char *label);

/*
 * Call when the input has ended. It lets a running refresh finish or a TFT settle, judges the last
 * command, and checks what was left on.
 */
void vp_finish(vp_machine *machine);

typedef enum { VP_NOTE, VP_WARNING, VP_ERROR } vp_severity;

/* How many are of that severity or worse. */
size_t vp_diagnostic_count(const vp_machine *machine, vp_severity least);

/* Repeats fold into `count`. The rest describes the first occurrence. */
typedef struct {
    const char *rule;
    vp_severity severity;
    uint64_t time_ns;
    const char *file;    /* the input, or the firmware's source; NULL if neither is known */
    uint64_t line;       /* or the sample's number, in a capture that is not text */
    const char *excerpt; /* the start of that line, or "" */
    const char *message;
    const char *fix;
    uint64_t count;
    /* These two have a line "FILE:LINE function\n" for each call, innermost first; or are "". */
    const char *stack;
    const char *busy_stack; /* for a dropped command: where the work that held BUSY began */
    bool lacks_debug_info;  /* the firmware's calls are known, but not their lines */
} vp_diagnostic;

/*
 * In time order from index 0; NULL after the last. Valid until the next call on this machine. A
 * command is judged when the next one arrives, or at vp_finish.
 */
const vp_diagnostic *vp_diagnostic_at(vp_machine *machine, size_t index);

/* CIE L* of a pixel: 23 to 66 for ink, 2 to 100 on a TFT. NaN outside the picture. */
double vp_lightness(const vp_machine *machine, uint32_t x, uint32_t y);

/* Writes the glass as a PNG. It is not in libvpanel-core, which has vp_picture. */
bool vp_write_png(const vp_machine *machine, const char *path, vp_error *error);
/* Writes as a PNG any picture of width x height x 3 bytes. */
bool vp_write_rgb(const uint8_t *rgb, uint32_t width, uint32_t height, const char *path,
                  vp_error *error);
/* Writes FOLDER/NAME.png, making the folder. Bytes that are unsafe in a name become %XX. */
bool vp_write_snap(const vp_machine *machine, const char *folder, const char *name,
                   vp_error *error);
/* Writes the JSON report that docs/report.md describes. */
bool vp_write_report(const vp_machine *machine, const char *path, vp_error *error);

/* ==== The rest of libvpanel-core ============================================================== */

/* ---- The machine ----------------------------------------------------------------------------- */

typedef struct {
    const char *name;
    const char *description;
    const char *controller;
    const char *film; /* "bw", "bwr" or "tft" */
    uint32_t chips;
    uint32_t width, height; /* of the picture */
    bool busy_level;        /* the level of the BUSY pin while the chip works */
    bool has_busy;
} vp_panel;

/* What module it is. Valid until vp_close. */
const vp_panel *vp_panel_of(const vp_machine *machine);

/*
 * Changes the bus or the surroundings, in the words of a trace:
 *
 *   "bus"          "spi4 4MHz", "i80-8 1MHz", or only the kind or the rate
 *   "rgb"          "16 6MHz enable-high": how the host drives a TFT's RGB interface
 *   "temperature"  "25C"
 *   "vci"          "3.3V"; below 1.8 V the chip is off, and forgets all but its OTP
 *   "vpp"          "7.5V"
 *   "glass"        "whole" or "cracked", for a chip that can check
 *   "busy"         "free", or "stuck" for a BUSY line that stays active
 *   "oscillator"   "+5%" or "-5%": how far the chip's own clock is off
 *   "exposure"     "eye", or "frame" for pictures of a TFT in one polarity alone
 *   "start-id"     "0" or "1": the ID in the start byte that whole transfers imply
 */
bool vp_set(vp_machine *machine, const char *name, const char *value, vp_error *error);

enum { VP_SETTING_BYTES = 128 };

/* Gives a setting in words that vp_set takes, such as "spi4 4 MHz". False if there is no such one.
 */
bool vp_get(const vp_machine *machine, const char *name, char value[VP_SETTING_BYTES],
            vp_error *error);

/* ---- Time ------------------------------------------------------------------------------------ */

/* Calls that take time return false, and do nothing, if they would pass 100 years. */

/* The machine's clock. */
uint64_t vp_now_ns(const vp_machine *machine);

/* As vp_wait, until a TFT's FMARK or TE pin next rises. */
bool vp_wait_fmark(vp_machine *machine, const char *label);
/* When that pin next rises or falls, as things stand. UINT64_MAX if it never does. */
uint64_t vp_next_te_ns(const vp_machine *machine);

/* As vp_finish, for firmware that was stopped in mid-run: what it had yet to do is no fault. */
void vp_finish_early(vp_machine *machine);

/* ---- Whole transfers ------------------------------------------------------------------------- */

/* Each call is one chip-select period, and takes its time at the bus rate. */

/* Fills `bytes` with the chip's reply to the last command. */
bool vp_read(vp_machine *machine, uint8_t *bytes, size_t count);

/* As vp_command, for a bus of any width. Bits beyond its width are ignored. */
bool vp_command_words(vp_machine *machine, const uint32_t *words, size_t count);
/* As vp_data, likewise. */
bool vp_data_words(vp_machine *machine, const uint32_t *words, size_t count);
/* As vp_read, for a bus of any width. */
bool vp_read_words(vp_machine *machine, uint32_t *words, size_t count);

/* The next four drive a TFT's RGB interface, and return false on other modules. */

/* Begins a frame: one dot clock with VSYNC, and with the HSYNC of its first line. */
bool vp_vsync(vp_machine *machine);
/* Begins a line: one dot clock with HSYNC. */
bool vp_hsync(vp_machine *machine);
/* A dot clock for each word, with ENABLE active. */
bool vp_dots(vp_machine *machine, const uint32_t *words, size_t count);
/* So many dot clocks with ENABLE inactive. */
bool vp_blank(vp_machine *machine, size_t count);

/* Chooses the chips that transfers go to: bit n for chip n. False if there is no such chip. */
bool vp_select(vp_machine *machine, uint32_t chips);

/* ---- Pins ------------------------------------------------------------------------------------ */

/*
 * Pin changes take no time: put vp_delay between them. DC, SCK, SDA, ID and DOTCLK start low, the
 * other inputs high. Setting a pin that the module lacks, or an output, does nothing.
 */
void vp_set_pin(vp_machine *machine, vp_pin pin, bool level);
/* The level of an input or an output. Takes no time, and does not count as a wait. */
bool vp_get_pin(const vp_machine *machine, vp_pin pin);
/* True if there is a BUSY pin, and it is at the level that means busy. Likewise. */
bool vp_is_busy(const vp_machine *machine);

/* Sets the data lines of an 8080 bus, lowest in bit 0. */
void vp_set_db(vp_machine *machine, uint32_t word);
/* Reads them: the chip's word while RD is low. 0 if the bus is serial. */
uint32_t vp_get_db(const vp_machine *machine);
/* Sets the data lines of a TFT's RGB interface. */
void vp_set_dot(vp_machine *machine, uint32_t word);

/* ---- A driver's hardware layer --------------------------------------------------------------- */

/* As vp_spi, for one WR or RD strobe of an 8080 bus. */
void vp_bus_write(vp_machine *machine, uint32_t word);
uint32_t vp_bus_read(vp_machine *machine);

/*
 * Says that the host has looked at BUSY, so that the report lists its wait. Takes no time. Returns
 * false, with a `wait-timeout`, once it has looked for 60 s at a BUSY that can never clear, or at
 * an idle one as if the polarity were the other way.
 */
bool vp_poll_busy(vp_machine *machine);
/* The same for TE. A host that looks at it means to keep step, so its tears are warnings. */
bool vp_poll_te(vp_machine *machine);
/* Blames later traffic on this place in the firmware. `file` is copied; NULL is for no place. */
void vp_locate(vp_machine *machine, const char *file, uint64_t line);

typedef void vp_observer(void *context, const vp_machine *machine);

/*
 * Calls `observer` whenever so much time has passed. It may look, but not drive. It replaces the
 * last one; NULL only removes that.
 */
bool vp_every(vp_machine *machine, uint64_t period_ns, vp_observer *observer, void *context,
              vp_error *error);

/* Reads a time such as "10ms", in the words of a trace. */
bool vp_parse_time(const char *words, uint64_t *ns, vp_error *error);
/* Reads a rate such as "16MHz". */
bool vp_parse_rate(const char *words, uint64_t *hz, vp_error *error);

/* ---- The glass ------------------------------------------------------------------------------- */

/* These show the present instant, in mid-refresh too. Looking changes nothing. */

/* Fills width x height x 3 bytes with sRGB, top row first. */
void vp_picture(const vp_machine *machine, uint8_t *rgb);
/* The colour of the border around the pixels. */
void vp_border(const vp_machine *machine, uint8_t rgb[3]);

/* Field times time over an ink pixel's life; positive is towards black. NaN outside the picture. */
double vp_net_volt_seconds(const vp_machine *machine, uint32_t x, uint32_t y);

/* What a TFT's supply and gamma registers make of it. */
typedef struct {
    double gamma;    /* the power that best fits the greys */
    double contrast; /* white over black */
    double flicker;  /* at mid grey, the two polarities' difference in light over their mean */
    bool line_inversion;
    double frame_hz; /* 0 where the host sets the pace */
    int32_t dc_mv;   /* left on the cell, as a mean over the greys */
    int32_t vci1_mv, ddvdh_mv, vgh_mv, vgl_mv, vreg1out_mv, vcomh_mv, vcoml_mv;
    int32_t positive_mv[64], negative_mv[64]; /* across the cell, from black to white */
} vp_optics;

/*
 * A TFT's optics as they are, or were when last lit; NULL if it never was. Valid until the next
 * call of this.
 */
const vp_optics *vp_optics_of(vp_machine *machine);

/* ---- The battery ----------------------------------------------------------------------------- */

typedef struct {
    const char *name; /* "deep_sleep", "idle", "rails_on" or "refreshing", as a lit TFT is */
    uint64_t time_ns; /* in a cascade, the mean of its chips' */
    uint64_t charge_nc;
    uint32_t current_na;
    bool is_assumed; /* the current is borrowed from another chip or module */
} vp_supply_state;

enum { VP_SUPPLY_STATES = 4 };

typedef struct {
    uint64_t charge_nc;  /* since time 0 */
    uint32_t current_na; /* now */
    vp_supply_state by_state[VP_SUPPLY_STATES];
} vp_supply;

/* What the module has drawn from its supply. Valid until the next call of this. */
const vp_supply *vp_supply_of(vp_machine *machine);

/* ---- Diagnostics ----------------------------------------------------------------------------- */

/* "note", "warning" or "error". */
const char *vp_severity_name(vp_severity severity);

/*
 * Copies them all into a list that ends with NULL, and that outlives the machine. Free it with
 * vp_list_free. NULL if memory is short.
 */
vp_diagnostic **vp_diagnostic_list(const vp_machine *machine);

/* Frees a list, and all that is in it. NULL is allowed. */
void vp_list_free(void *list);

/* Stops a rule from being reported from now on. False if there is no such rule. */
bool vp_allow(vp_machine *machine, const char *rule, vp_error *error);

/*
 * Adds a diagnostic for a fault that only the host can see, such as `wiring`. The texts are copied.
 * False if there is no such rule.
 */
bool vp_report(vp_machine *machine, const char *rule, vp_severity severity, const char *message,
               const char *fix, vp_error *error);

/* ---- Listening ------------------------------------------------------------------------------- */

typedef enum {
    VP_EVENT_COMMAND,
    VP_EVENT_RESET,
    VP_EVENT_WAIT,
    VP_EVENT_ENV,
    VP_EVENT_VSYNC
} vp_event_kind;

typedef struct {
    vp_event_kind kind; /* later releases may add kinds */
    uint64_t time_ns;
    const char *file;
    uint64_t line;
    const char *name; /* the datasheet's, for a command */
    const char *text; /* its fields in real units */

    /* For commands only. */
    uint32_t chip;
    int32_t code;         /* -1 for data that follows no command */
    uint64_t count;       /* of bytes written or read; a TFT's pixel is written as three */
    const uint8_t *bytes; /* the first `kept` of them */
    size_t kept;
    uint64_t end_ns; /* of the last byte, while history is recorded; otherwise time_ns */
} vp_event;

typedef void vp_listener(void *context, const vp_event *event);

/*
 * Tells `listener` of each command once its bytes are in, and of what happens between commands. A
 * command is told again if more bytes follow a wait. The listener must not drive the machine.
 * It replaces the last one; NULL only removes that.
 */
void vp_listen(vp_machine *machine, vp_listener *listener, void *context);

/* How many commands have reached its chips since it was opened. */
uint64_t vp_command_count(const vp_machine *machine);

/* ---- Inside the chip ------------------------------------------------------------------------- */

/* A struct that these return is valid until the same function is next called on that machine. */

typedef struct {
    const char *command; /* the register's name */
    uint32_t command_code;
    const char *name;
    uint32_t code;
    const char *value; /* in real units */
} vp_field;

/* The fields of a chip's registers, from index 0; NULL after the last. */
const vp_field *vp_field_at(vp_machine *machine, uint32_t chip, size_t index);

/* Copies them all, as vp_diagnostic_list does. The list is empty if there is no such chip. */
vp_field **vp_field_list(const vp_machine *machine, uint32_t chip);

/* All in pixels. */
typedef struct {
    uint32_t planes, width, height;
    uint32_t window_x, window_y, window_width, window_height;
    uint32_t counter_x, counter_y;
    bool is_bgr; /* a TFT's highest bits show as blue */
} vp_ram;

#define VP_UNWRITTEN 0x80000000U

/* The size, window and address counter of a chip's RAM. NULL if there is no such chip. */
const vp_ram *vp_ram_of(vp_machine *machine, uint32_t chip);
/* The datasheet's name for a plane of RAM, in the chip's present mode. NULL after the last. */
const char *vp_plane_name(const vp_machine *machine, uint32_t plane);

/* A bit, or a TFT's 18 bits; with VP_UNWRITTEN if it is noise, or outside the RAM. */
uint32_t vp_ram_at(const vp_machine *machine, uint32_t chip, uint32_t plane, uint32_t x,
                   uint32_t y);

typedef struct {
    uint32_t chip;
    int32_t ram_x, ram_y; /* as the registers are now; -1 if no RAM reaches it */
    int32_t lut;          /* 0 to 3 in the present or last refresh; -1 if it followed none */
} vp_pixel;

/* What is behind a pixel of the picture. NULL outside it. */
const vp_pixel *vp_pixel_at(vp_machine *machine, uint32_t x, uint32_t y);
/* Fills width x height values of vp_net_volt_seconds. */
void vp_charge_map(const vp_machine *machine, float *volt_seconds);

/* Pairs of times are a start and an end. An end that is up to the host is UINT64_MAX. */
typedef struct {
    bool running;              /* a refresh, or a TFT's scan */
    uint64_t frame_ns[2];      /* while it is: the present frame */
    uint64_t part_ns[2];       /* and the present phase of the LUTs, or a TFT's line */
    uint64_t start_ns, end_ns; /* of the present or last refresh */
    uint32_t frames, frame;    /* its length, and its place while it runs */
    int32_t x, y;              /* the column or row of the picture that a TFT scans; else -1 */
} vp_scan;

/* Where the refresh, or a TFT's scan, has got to. Never NULL. */
const vp_scan *vp_scan_of(vp_machine *machine);

enum { VP_LUT_VCOM = 4, VP_FLOATING = INT32_MIN };

/* The datasheet's name for LUT 0 to 3, or VCOM's, likewise. NULL after those, and on a TFT. */
const char *vp_lut_name(const vp_machine *machine, uint32_t lut);

/*
 * The voltage of LUT 0 to 3, or of VCOM from its DC level, in a frame of the present or last
 * refresh. Returns the frames left of that phase, or 0 past the end.
 */
uint32_t vp_lut_level(const vp_machine *machine, uint32_t lut, uint32_t frame, int32_t *mv);

/* ---- Saved state ----------------------------------------------------------------------------- */

/* All that decides a machine's future, in mid-refresh too; not its diagnostics or its waits. */
typedef struct vp_state vp_state;

/* Copies it from the machine. The caller frees it; NULL if memory is short. */
vp_state *vp_state_take(const vp_machine *machine);
/* Frees it. NULL is allowed. */
void vp_state_free(vp_state *state);
/*
 * Loads it. Fails, and leaves the machine as it was, if the state is damaged or of another module.
 */
bool vp_state_restore(vp_machine *machine, const vp_state *state, vp_error *error);

/* Returns how many bytes it takes, and fills `bytes` with them if they fit. */
size_t vp_state_to_bytes(const vp_state *state, void *bytes, size_t capacity);

/*
 * From such bytes, or from the content of a file, which is compressed and needs the whole library.
 * The caller frees it; NULL on failure.
 */
vp_state *vp_state_from_bytes(const void *bytes, size_t size, vp_error *error);

/* ---- Names ----------------------------------------------------------------------------------- */

/* The release of this header. */
#define VP_VERSION "0.2.0"
#define VP_VERSION_MAJOR 0
#define VP_VERSION_MINOR 2
#define VP_VERSION_PATCH 0
#define VP_VERSION_AT_LEAST(major, minor)                                                          \
    (VP_VERSION_MAJOR > (major) || (VP_VERSION_MAJOR == (major) && VP_VERSION_MINOR >= (minor)))

/* That of the library, such as "0.2.0". */
const char *vp_version(void);

/* For a host's own failures: fills in the error as printf would, and returns false. */
#ifdef __GNUC__
__attribute__((format(printf, 2, 3)))
#endif
bool vp_error_set(vp_error *error, const char *format, ...);

/* The built-in modules and the rules, from index 0. NULL after the last. */
const char *vp_panel_name(size_t index);
const char *vp_rule_name(size_t index);
/* Other names that vp_open takes for a built-in module, such as a product's. NULL after the last.
 */
const char *vp_panel_alias(const char *panel, size_t index);

/* A line, and some paragraphs, on a rule. NULL if there is no such rule. */
const char *vp_rule_summary(const char *rule, vp_error *error);
const char *vp_rule_explanation(const char *rule, vp_error *error);

/* Of the names that `name_at` lists, the one that `word` looks like a misspelling of, or NULL. */
const char *vp_nearest_name(const char *word, const char *(*name_at)(size_t index));

/* ==== Only in the whole of libvpanel ========================================================== */

/*
 * As vp_open, from the text of a module file. `name` stands for its path: in messages, as the
 * module's name if it gives none, and for the files that it names.
 */
vp_machine *vp_open_bytes(const void *bytes, size_t size, const char *name, vp_error *error);

/* ---- The firmware's source ------------------------------------------------------------------- */

/* With a function, a line of a source file. Without one, an address in an ELF file. */
typedef struct {
    const char *file, *function;
    uint64_t line_or_address;
} vp_call;

enum { VP_CALL_LIMIT = 16 };
/* Fills in the calls that the firmware is in now, innermost first, and returns their count. */
typedef size_t vp_call_finder(void *context, vp_call calls[VP_CALL_LIMIT]);
/*
 * Until vp_finish, asks `finder` at each command and each fault, so that diagnostics point into
 * the firmware. The texts are copied. Debug information is read only when it is needed.
 */
bool vp_find_calls(vp_machine *machine, vp_call_finder *finder, void *context, vp_error *error);

/* ---- Traces and captures --------------------------------------------------------------------- */

typedef struct vp_trace vp_trace;

/*
 * Opens a trace or a capture, told apart by content, and reads its header. "-" is standard input.
 * NULL on failure.
 */
vp_trace *vp_trace_open(const char *path, vp_error *error);

/* The same, from a copy of these bytes. `name` stands for the path. */
vp_trace *vp_trace_from_bytes(const void *bytes, size_t size, const char *name, vp_error *error);
/* Frees it. NULL is allowed. Diagnostics stay valid. */
void vp_trace_close(vp_trace *trace);

/*
 * Says how to read it; call this before the functions below.
 *
 *   "bus"          as for vp_set
 *   "log"          "yes": other output lies among the lines of a text trace
 *   "map"          "clk=D0,mosi=D1": a capture's channels that their names do not give away
 *   "sample-rate"  "24MHz", for a capture that has no times
 */
bool vp_trace_set(vp_trace *trace, const char *name, const char *value, vp_error *error);

/* Opens the module that the trace names. A module file's path counts from the trace's folder. */
vp_machine *vp_trace_machine(const vp_trace *trace, vp_error *error);
/* Applies the `bus` and `env` lines before the first action. Call it once, before stepping. */
bool vp_trace_start(const vp_trace *trace, vp_machine *machine, vp_error *error);

typedef enum { VP_STEP_FAILED, VP_STEP_END, VP_STEP_ACTION, VP_STEP_SNAP } vp_step;

/* Plays one line, or a stretch of a capture. */
vp_step vp_trace_step(vp_trace *trace, vp_machine *machine, vp_error *error);
/* After VP_STEP_SNAP, the snap's name. Valid until the next step. */
const char *vp_trace_snap(const vp_trace *trace);

/* What was found, assumed and passed over so far, from index 0; NULL after the last. */
const char *vp_trace_remark(const vp_trace *trace, size_t index);
/* How much has been played: from 0 to 1, or 0 where the length is not known. */
double vp_trace_progress(const vp_trace *trace);

typedef void vp_text_listener(void *context, const char *line);

/*
 * Call before vp_trace_start, and step to the end: `listener` gets the input as lines of a trace.
 */
bool vp_trace_transcribe(vp_trace *trace, vp_text_listener *listener, void *context,
                         vp_error *error);

typedef enum { VP_WORD_COMMAND, VP_WORD_DATA, VP_WORD_READ } vp_word_kind;

typedef struct {
    vp_word_kind kind;
    uint32_t value;
    uint32_t bits;
} vp_word;

typedef void vp_word_listener(void *context, const vp_word *word);

/* Instead of playing it: tells `listener` of every word to or from chip 0. It needs no machine. */
bool vp_trace_words(vp_trace *trace, vp_word_listener *listener, void *context, vp_error *error);

/* ---- Files ----------------------------------------------------------------------------------- */

/* A file is replaced whole or not at all. The path "-" is standard output. */

/*
 * Start a recording before driving the machine, and write it after vp_finish. Recording changes no
 * result.
 */

/* Starts to record the pins and voltages. */
bool vp_record_vcd(vp_machine *machine, vp_error *error);
/* Starts to record the glass over time. */
bool vp_record_gif(vp_machine *machine, vp_error *error);
/* Starts to record the traffic. A machine can do so only once. */
bool vp_record_vpt(vp_machine *machine, vp_error *error);
/* Writes that traffic as a trace, and stops recording it. */
bool vp_write_vpt(vp_machine *machine, const char *path, vp_error *error);
/* Writes the pins and voltages as a Value Change Dump. */
bool vp_write_vcd(vp_machine *machine, const char *path, vp_error *error);
/* Writes the glass over time as a GIF, and discards the recording. */
bool vp_write_gif(vp_machine *machine, const char *path, vp_error *error);

/* Reads a file that vp_state_write made. The caller frees it; NULL on failure. */
vp_state *vp_state_read(const char *path, vp_error *error);
/* Writes a state to a file. */
bool vp_state_write(const vp_state *state, const char *path, vp_error *error);

/* ---- Scenarios and results ------------------------------------------------------------------- */

typedef struct vp_scenario vp_scenario;
typedef struct vp_result vp_result;

/* Reads a YAML scenario and checks all of it, with the files that it names. NULL on failure. */
vp_scenario *vp_scenario_open(const char *path, vp_error *error);
/* Frees it. NULL is allowed. */
void vp_scenario_close(vp_scenario *scenario);
/*
 * The name of each run of its matrix, from 0; NULL after the last. A module file or a list of steps
 * has none.
 */
const char *vp_scenario_name(const vp_scenario *scenario, size_t run);
/* The files that it reads, itself first and golden pictures left out; NULL after the last. */
const char *vp_scenario_input(const vp_scenario *scenario, size_t index);

/* True if it has a `firmware` step. To run it is then to trust it, as one would a script. */
bool vp_scenario_runs_programs(const vp_scenario *scenario);
/*
 * For a host that a `firmware` step has started. It makes the machine like the scenario's, and
 * until vp_finish sends that all which is done to its pins and settings.
 */
bool vp_scenario_join(vp_machine *machine, int socket, vp_error *error);

enum {
    VP_RUN_UPDATE = 1, /* rewrite golden pictures that differ, if the run passes otherwise */
    VP_RUN_HTML = 2,   /* keep what vp_write_html shows */
    VP_RUN_STRICT = 4, /* a warning fails it too */
    VP_RUN_HOLD = 8,   /* with VP_RUN_UPDATE: leave the writing to vp_write_updates */
};

/*
 * Does one run, with VP_RUN_ flags. Snaps and failed pictures go under `folder`. Runs may share a
 * scenario across threads. The caller frees the result; NULL if memory is short.
 */
vp_result *vp_scenario_run(const vp_scenario *scenario, size_t run, const char *folder,
                           uint32_t flags);

/* For a machine that you drive yourself: from now on, keeps what vp_write_html shows. */
bool vp_record_html(vp_machine *machine, vp_error *error);
/*
 * After vp_finish, makes a result of its diagnostics; with `strict`, a warning fails it too. The
 * caller frees it; NULL if memory is short.
 */
vp_result *vp_result_of(const vp_machine *machine, const char *name, bool strict);
/* A broken result, likewise, for a file that could not be run. */
vp_result *vp_result_of_error(const char *name, const char *message);
/* Frees it. NULL is allowed. */
void vp_result_free(vp_result *result);

/* A run is broken if bad input or an unwritable output stopped it. */
typedef enum { VP_PASSED, VP_FAILED, VP_BROKEN } vp_verdict;

/* How the run came out. */
vp_verdict vp_result_verdict(const vp_result *result);
/* "FILE:LINE: what was wrong", from index 0; NULL after the last. */
const char *vp_result_failure(const vp_result *result, size_t index);
/* "FILE:LINE: warning: ...", for those that did not fail it; likewise. */
const char *vp_result_warning(const vp_result *result, size_t index);
/* The last 64 KiB that its firmware printed, unless the run passed; else "". */
const char *vp_result_output(const vp_result *result);
/* The golden pictures that VP_RUN_UPDATE wrote, from index 0; NULL after the last. */
const char *vp_result_update(const vp_result *result, size_t index);

typedef struct {
    const char *key; /* such as "golden"; or "step", for another step that failed */
    uint64_t time_ns;
    const char *file;
    uint64_t line;
    const char *failure;                  /* NULL if it holds */
    int32_t x, y;                         /* of the first wrong pixel, or -1 */
    const uint8_t *expected, *difference; /* as from vp_picture, for a failed picture; or NULL */
} vp_expectation;

/* Those of a run of vp_scenario_record, from index 0; NULL after the last. */
const vp_expectation *vp_result_expectation(const vp_result *result, size_t index);

/*
 * Writes the golden pictures of those results of VP_RUN_HOLD that passed. Runs that need different
 * pictures in one file, or would replace one of the `inputs`, become broken and write nothing.
 */
void vp_write_updates(vp_result *const *results, size_t count, const char *const *inputs,
                      size_t input_count);

/* Writes results as JUnit XML. */
bool vp_write_junit(vp_result *const *results, size_t count, const char *path, vp_error *error);
/* Writes results as one page. For pictures, use VP_RUN_HTML or vp_record_html. */
bool vp_write_html(vp_result *const *results, size_t count, const char *path, vp_error *error);

/* ---- History --------------------------------------------------------------------------------- */

/* From now on, keeps what is needed to go back. Call it again after vp_state_restore. */
bool vp_record_history(vp_machine *machine, vp_error *error);
/*
 * Runs a scenario with its history recorded, and writes no files. The caller closes the machine
 * and frees the result. NULL if the run is broken. `listener` may be NULL.
 */
vp_machine *vp_scenario_record(const vp_scenario *scenario, size_t run, vp_listener *listener,
                               void *context, vp_result **result, vp_error *error);

typedef struct {
    uint64_t time_ns;
    bool busy;
    const char *power; /* "unpowered", "reset", "asleep", "off" or "on" */
    const char *doing; /* such as "refreshing"; NULL while idle */
    uint32_t current_na;
} vp_moment;

/* Each change of those in the history, from index 0; NULL after the last. */
const vp_moment *vp_moment_at(const vp_machine *machine, size_t index);
/* Each instant at which a rule fired, up to 65,536, roughly in order. UINT64_MAX after the last. */
uint64_t vp_fired_ns(const vp_machine *machine, const char *rule, size_t index);

typedef struct vp_past vp_past;

/* A place in a finished history. Close it before the machine. NULL on failure. */
vp_past *vp_past_open(const vp_machine *recorded, vp_error *error);
/* Frees it. NULL is allowed. */
void vp_past_close(vp_past *past);
/* The machine as it was then, without diagnostics. Look at it, but do not drive or close it. */
vp_machine *vp_past_seek(vp_past *past, uint64_t ns);
/*
 * The end of the transfer that, by that instant, had last written a pixel of RAM or set off the
 * work that did; UINT64_MAX if none had. Seek again afterwards.
 */
uint64_t vp_past_written_ns(vp_past *past, uint64_t ns, uint32_t chip, uint32_t plane, uint32_t x,
                            uint32_t y);

/* Bit n of `pins` is the level of vp_pin n. Return false to hear no more. */
typedef bool vp_level_listener(void *context, uint64_t ns, uint32_t pins, uint32_t db);
/*
 * Tells of the host's bus pins and reset at `from_ns`, and wherever they may change up to `to_ns`.
 * False if the listener stopped it. Seek again afterwards.
 */
bool vp_past_levels(vp_past *past, uint64_t from_ns, uint64_t to_ns, vp_level_listener *listener,
                    void *context);

#ifdef __cplusplus
}
#endif

#endif
