/*
 * A capture file, whatever its format: named channels, and then a stream of instants at which the
 * wanted ones change. It can be read again from the start, with other channels wanted.
 */
#ifndef EMU_READ_CAPTURE_SOURCE_H
#define EMU_READ_CAPTURE_SOURCE_H

#include "emu/machine/machine.h"
#include "emu/read/remarks.h"
#include "emu/text/lines.h"

#define CHANNEL_LIMIT 200000
#define CHANNEL_NAME_LIMIT 400 /* with its scopes */
#define WIRES 64
#define WIRE(n) (UINT64_C(1) << (n))
#define NO_CHANNEL UINT32_MAX
#define ANALYSER_BYTES 128
#define BATCH_INSTANTS 1024
#define NO_I2C "no chip here has an I2C bus: they take SPI or 8080"

typedef struct {
    char *path;       /* "top.spi.sck" */
    const char *name; /* its last part */
    uint32_t width;   /* zero for an analogue value */
    uint32_t depth;   /* of scopes */
    uint64_t key;     /* the format's own handle; channels that are one signal share it */
    /* A vector's declared range: the index of its lowest bit, and whether indices fall from there.
     */
    int32_t first_index;
    bool counts_down;
} channel;

/* Which bit of which channel each bit of `levels` is to show. */
typedef struct {
    uint64_t used;
    uint64_t idle; /* levels until a channel has one */
    struct {
        uint32_t channel, bit;
    } wires[WIRES];
    uint32_t strobe; /* a channel each of whose entries is a word, even if it repeats */
    bool lenient;    /* channels are only being counted, so one that is not logic is no fault */
    char analyser[ANALYSER_BYTES]; /* whose rows of a table are wanted; empty if it has but one */
} wiring;

typedef enum { INSTANT_LEVELS, INSTANT_WORD, INSTANT_ENV } instant_kind;

typedef struct {
    uint64_t ns;     /* from the start of the capture */
    uint64_t levels; /* after all the changes of this instant */
    uint64_t place;  /* a line of a text file, or a sample's number */
    instant_kind kind;
    env_setting env;
} instant;

#define ANALYSER_LIMIT 8
#define ANALYSER_PINS 24

/* The settings of an SPI or parallel decoder that were saved with the capture. */
typedef struct {
    struct {
        char title[16]; /* as the program has it: "Clock", "mosi", "D7" */
        uint64_t key;   /* of the channel */
    } pins[ANALYSER_PINS];
    size_t pin_count;
    const char *oddity; /* a setting that no chip here has, or NULL */
} saved_analyser;

typedef struct source source;

typedef struct {
    const char *name;
    /* Lists the channels. */
    bool (*open)(source *s, vp_error *error);
    /* Goes to the start, and takes note of `wiring`. */
    bool (*rewind)(source *s, vp_error *error);
    /*
     * Adds up to BATCH_INSTANTS, or none at the end. The first gives the starting levels, and the
     * last is at the end of the capture.
     */
    bool (*read)(source *s, vp_error *error);
    void (*close)(source *s); /* `own` may be NULL or half made */
    bool counts_samples;      /* places are samples, and not lines */
} source_format;

struct source {
    const source_format *format;
    void *own;
    char *name;
    FILE *file; /* it can seek, and text in it is UTF-8 */
    uint64_t file_bytes;

    channel *channels;
    size_t channel_count, channel_capacity;
    uint32_t sample_hz; /* zero if the file does not say */
    bool needs_rate;    /* it has no times without that */
    bool exact;         /* it was simulated, not sampled */
    bool decoded;       /* it has words, and no clock */
    bool may_be_cut;    /* it ends in a value, with nothing to show that this is whole */
    char panel[MODULE_NAME_LIMIT + 1], bus[16]; /* where a file of ours names them */

    bool has_ticks; /* its times lack only a unit, so words can be read without that */
    saved_analyser analysers[ANALYSER_LIMIT];
    size_t analyser_count;
    char remark[REMARK_BYTES]; /* on how the file was read, or "" */

    wiring wiring;
    instant batch[BATCH_INSTANTS];
    size_t count;
    double progress; /* from 0 to 1 */
};

extern const source_format vcd_format, csv_format, sigrok_format, dsview_format, saleae_format;

/* sniff.c. Does this file, just opened, hold anything but a trace? */
bool source_is_capture(const line_reader *r);
/* Gives NULL for an archive. Fails, with the way on, for a kind of file that is not read. */
bool sniff_format(const line_reader *r, const source_format **format, vp_error *error);

/* source.c */

/* Reads the rest of `r` if it must. Returns NULL on failure. */
source *source_open(line_reader *r, vp_error *error);
/* NULL is allowed. */
void source_close(source *s);
bool source_rewind(source *s, const wiring *w, vp_error *error);
/* Fills `batch`. `count` is zero at the end. */
bool source_read(source *s, vp_error *error);

/* For the formats. `scopes` is empty, or ends with a dot. */
bool source_add_channel(source *s, const char *scopes, const char *name, channel details,
                        vp_error *error);
/* "24 MHz". */
bool source_parse_rate(source *s, const char *words, vp_error *error);
/* The same from a file, where 0 Hz means that the rate is not known. */
bool source_take_stated_rate(source *s, const char *words, vp_error *error);
bool source_add_late_sample(source *s, uint64_t sample, uint64_t levels, vp_error *error);
/* The bits of `levels` that a channel with this value sets, and in `mask` all that it has. */
uint64_t source_wire_levels(const wiring *w, uint32_t channel_index, uint64_t value,
                            uint64_t *mask);

/* Adds an instant at a sample's time. The first 2^31 need one division, and are within any limit.
 */
static inline bool source_add_sample(source *s, uint64_t sample, uint64_t levels, vp_error *error)
{
    if (sample > INT32_MAX)
        return source_add_late_sample(s, sample, levels, error);
    s->batch[s->count++] = (instant){sample * NS_PER_S / s->sample_hz, levels, sample};
    return true;
}

#endif
