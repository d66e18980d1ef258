/* Tables of pins or of decoded words: what the header's reader and the rows' share. */
#ifndef EMU_READ_CAPTURE_FORMATS_CSV_H
#define EMU_READ_CAPTURE_FORMATS_CSV_H

#include "emu/read/capture/source.h"

#define CSV_COLUMN_LIMIT 256
#define NO_COLUMN SIZE_MAX
#define DECODED_BITS 9
#define UNKNOWN_EXPONENT (-1) /* seconds if the first time has a fraction, and else ns */

typedef enum {
    CSV_PINS,     /* a column for each channel */
    CSV_PACKED,   /* one hexadecimal number for them all */
    CSV_WORDS,    /* columns for MOSI and MISO */
    CSV_LABELLED, /* one column: "MOSI: 0x46;  MISO: 0x00" */
} csv_layout;

/* A channel's key is its column, its bit if they are packed, or 0 and 1 for MOSI and MISO. */
typedef struct {
    line_reader lines;
    char delimiter;
    char *fields[CSV_COLUMN_LIMIT];
    size_t field_count;

    csv_layout layout;
    size_t columns;
    uint64_t header_lines;
    size_t time_column, type_column, name_column, value_columns[2];
    int time_exponent;   /* from its unit to ns */
    bool short_periods;  /* libsigrok 0.5: times are (n + 1) x the period, cut to whole units */
    bool counts_samples; /* the time column holds their numbers */
    bool bare_hex;

    /* By channel, in a table of volts. A level changes once it is a margin past the threshold. */
    struct {
        bool is_analogue;
        int64_t threshold_uv, margin_uv;
    } volts[CSV_COLUMN_LIMIT];

    uint64_t rows;
    int64_t first_time;
    char first_analyser[ANALYSER_BYTES];
    bool has_words; /* from the analyser that is wanted */
    instant last;
    bool last_told;
    uint64_t masks[CSV_COLUMN_LIMIT]; /* of each channel's wires */
    char previous_row[CSV_COLUMN_LIMIT];
} csv_reader;

/* csv_header.c */
bool csv_read_header(source *s, vp_error *error);

/* csv_volts.c */

/* Call after the header. If there are columns of volts, it reads the table for their thresholds. */
void csv_find_thresholds(source *s);
/* False if it is no number. */
bool csv_parse_uv(const char *words, int64_t *uv);

/* csv.c */

/* Goes back to the first row. */
bool csv_restart(source *s, vp_error *error);
/* Splits the present line into `fields`, in place. */
bool csv_split(csv_reader *r, vp_error *error);

#endif
