/* The reads that every member answers: table 9.1 of the ST7789. */
#include "controllers/dcs/dcs.h"

uint8_t dcs_reply_id(const chip *c, uint64_t index)
{
    uint8_t code = c->current.cause.code;
    return dcs_traits_of(c)->id(c, code == RDDID ? (size_t)index : (size_t)(code - RDID1));
}

static uint32_t bit_if(bool set, unsigned position)
{
    return set ? BIT(position) : 0;
}

static uint32_t curve_number(const chip *c)
{
    return lowest_bit(reg_code(c, F_GC) | BIT(3));
}

uint8_t dcs_reply_status(const chip *c, uint64_t index)
{
    enum {
        TEM = 5,
        GCS,
        TE = 9,
        DISPLAY,
        INVERSION = 13,
        SCROLL = 15,
        NORMAL,
        AWAKE,
        PARTIAL,
        IDLE,
        FORMAT,
        ORDER = 23,
        BOOSTER = 31
    };
    const dcs *d = dcs_of_const(c);
    uint32_t status = bit_if(!d->tft.asleep, BOOSTER) | (c->reg[MADCTL][0] & ~3U) << ORDER |
                      reg_code(c, F_DBI) << FORMAT | bit_if(d->set.idle, IDLE) |
                      bit_if(d->set.partial, PARTIAL) | bit_if(!d->tft.asleep, AWAKE) |
                      bit_if(!d->set.partial, NORMAL) | bit_if(d->set.scrolling, SCROLL) |
                      bit_if(d->inverted, INVERSION) | bit_if(d->set.on, DISPLAY) |
                      bit_if(d->te_on, TE) | curve_number(c) << GCS |
                      bit_if(reg_flag(c, F_TEM), TEM);
    return (uint8_t)(status >> BYTE_BITS * (sizeof status - 1 - index));
}

uint8_t dcs_reply_mode(const chip *c, uint64_t index)
{
    const dcs *d = dcs_of_const(c);
    const dcs_traits *traits = dcs_traits_of(c);
    const dcs_modes *m = &d->set;
    bool awake = !d->tft.asleep;
    const uint32_t replies[] = {
        [RDDPM] = bit_if(awake, 7) | bit_if(m->idle, 6) | bit_if(m->partial, 5) | bit_if(awake, 4) |
                  bit_if(!m->partial, 3) | bit_if(m->on, 2),
        [RDDMADCTL] = c->reg[MADCTL][0] & ~3U,
        [RDDCOLMOD] = c->reg[COLMOD][0] & traits->colmod_mask,
        [RDDIM] = (bit_if(m->scrolling, 7) | bit_if(d->inverted, 5) | curve_number(c)) &
                  traits->image_mode_mask,
        [RDDSM] = bit_if(d->te_on, 7) | bit_if(reg_flag(c, F_TEM), 6),
        [RDDSDR] = d->self_test,
    };
    (void)index;
    return (uint8_t)replies[c->current.cause.code];
}

/* Both bytes are of the instant at which the command came. */
uint8_t dcs_reply_scan_line(const chip *c, uint64_t index)
{
    const raster *r = &tft_of_const(c)->raster;
    uint16_t line = raster_at(r, MAX(c->current.cause.time_ns, r->epoch_ns)).line;
    return word_byte(tft_of_const(c)->asleep ? 0 : line, index);
}

/* Of the command whose code comes before this one's. v235, v243. */
uint8_t dcs_reply_written(const chip *c, uint64_t index)
{
    uint8_t code = c->current.cause.code;
    if (code == RDDISBV && !reg_flag(c, F_BCTRL))
        return 0;
    return code == RDCABC ? (uint8_t)reg_code(c, F_CABC) : c->reg[code - 1][index];
}
