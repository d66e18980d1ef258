/* The part that each channel of a capture plays, and how it is found. */
#ifndef EMU_READ_CAPTURE_ROLES_H
#define EMU_READ_CAPTURE_ROLES_H

#include "emu/read/capture/source.h"

#define DB_WIRES 18
#define BYTE_WIRES 9
#define LISTED_CHANNELS 24

/* Bits of an instant's `levels`. */
typedef enum {
    ROLE_CLK,
    ROLE_MOSI,
    ROLE_MISO,
    ROLE_CS,
    ROLE_CS1,
    ROLE_DC,
    ROLE_RST,
    ROLE_BUSY,
    ROLE_WR,
    ROLE_RD,
    ROLE_VSYNC, /* these four are in rgb_pin's order */
    ROLE_HSYNC,
    ROLE_ENABLE,
    ROLE_DOTCLK,
    ROLE_VDD,
    ROLE_POR, /* high at the start if the capture begins at power-up */
    ROLE_ID,
    ROLE_FMARK,
    /* Groups of wires, lowest bit first. */
    ROLE_DB,
    ROLE_DOT = ROLE_DB + DB_WIRES,
    ROLE_BYTE = ROLE_DOT + DB_WIRES,
    ROLE_END = ROLE_BYTE + BYTE_WIRES
} role;

static inline bool level_of(uint64_t levels, unsigned wire)
{
    return (levels & WIRE(wire)) != 0;
}

static inline uint32_t group_of(uint64_t levels, role first)
{
    return (uint32_t)(levels >> first) & (BIT(first == ROLE_BYTE ? BYTE_WIRES : DB_WIRES) - 1);
}

static inline unsigned group_width(const wiring *w, role first)
{
    return (unsigned)__builtin_popcount(group_of(w->used, first));
}

/* A wiring while it is being worked out. */
typedef struct {
    const source *source;
    wiring wiring;
    uint64_t settled; /* roles that the user has named, perhaps as `none` */
    bool parallel;
    uint32_t others[LISTED_CHANNELS]; /* channels that belong to another bus */
    size_t other_count;
    bool is_i2c; /* and nothing else */
} mapping;

/* map.c */

/* "clk", "db". NULL for the further wires of a group. */
const char *map_role_name(unsigned wire);
/* Adds "clk=D0,mosi=D1". */
bool map_apply(mapping *m, const char *words, vp_error *error);
void map_connect(mapping *m, unsigned wire, uint32_t channel_index, uint32_t bit);
/* True too for a channel of another bus. */
bool map_uses(const mapping *m, uint32_t channel_index);
/* The shortest name that `map_apply` takes for the channel. */
const char *map_channel_name(const source *s, uint32_t channel_index);
/* In the words that `map_apply` takes. */
void map_describe(const source *s, const wiring *w, text *out);

/* names.c */

/* Is there a channel with a usual name for this role? */
bool map_has_name_for(const mapping *m, role wanted);
/* Are there SPI's two lines, and not only the "clk" and "data" that any design has? */
bool map_names_spi(const mapping *m);
/* Is this a usual name for that role? */
bool map_is_name_for(const channel *ch, role wanted);
/* Does the name say that it is a display's, as "EPD_CLK" does? */
bool map_names_display(const channel *ch);
/* Gives the roles that are still open to the channels with usual names. Fails on a tie. */
bool map_assign_by_name(mapping *m, vp_error *error);

/* guess.c: adds the channels with their edge counts, and a map to try, to the error. */
void channel_stats_explain(source *s, const wiring *known, vp_error *error);

/* choose.c */

/*
 * Gives the roles that are still open their channels: by name, by the traffic where there are two
 * buses, and by the decoders that were saved. It says so in `remarks`.
 */
bool map_choose(mapping *m, source *s, remark_list *remarks, vp_error *error);
/* True if a parallel decoder was saved, and no serial one. */
bool map_has_parallel_analyser(const source *s);

#endif
