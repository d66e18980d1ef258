/* The bus: commands and parameters go to the table, pixels to RAM, and reads get their dummies. */
#include <string.h>

#include "controllers/dcs/dcs.h"

#define READ_INDEX 0xd9 /* the ILI9341's, which its datasheet does not list */

static const command *taken(const chip *c)
{
    return c->current.status == STATUS_TAKEN && c->mode == CHIP_AWAKE
               ? c->by_code[c->current.cause.code]
               : NULL;
}

static bool takes_pixels(const chip *c)
{
    return taken(c) != NULL && taken(c)->stream != NULL;
}

static void write_command(dcs *d, uint8_t code)
{
    chip *c = &d->tft.chip;
    bool has_index =
        taken(c) != NULL && taken(c)->code == READ_INDEX && dcs_traits_of(c)->has_read_index;
    uint8_t index = c->reg[READ_INDEX][0] % BIT(4);
    chip_close_command(c);
    dcs_judge_wait(c, code);
    d->read_index = has_index && !bus_is_parallel(c->board) ? index : 0;
    d->replied = 0;
    d->reply_ended = false;
    chip_byte_target.write(c, false, code);
    if (c->by_code[code] == NULL && memchr(c->cls->ignored, code, sizeof c->cls->ignored) == NULL) {
        d->evidence.unknown_cause =
            d->evidence.has_unknown ? d->evidence.unknown_cause : c->current.cause;
        d->evidence.unknown[code] = d->evidence.has_unknown = true;
    }
}

static void write_transfer(void *c, bool is_data, uint32_t transfer)
{
    if (!is_data)
        write_command(c, (uint8_t)transfer);
    else if (takes_pixels(c))
        dcs_take_pixels(c, &transfer, 1, beat_once(tft_of(c)->chip.board->now_ns));
    else if (!tft_of(c)->chip.current.reading)
        chip_byte_target.write(c, true, transfer);
}

static bool stream(void *c, const uint32_t *transfers, size_t count, beat times)
{
    if (!takes_pixels(c))
        return false;
    dcs_take_pixels(c, transfers, count, times);
    return true;
}

/* Registers from B0h up read back, on the 8080 buses and when asked to on SPI. */
static bool reads_back(const chip *c)
{
    const command *cmd = taken(c);
    bool is_asked = dcs_of_const(c)->read_index > 0 || reg_flag(c, F_SPIRD);
    return cmd != NULL && cmd->reply == NULL && cmd->code >= FIRST_OWN_CODE &&
           (bus_is_parallel(c->board) || is_asked);
}

static bool is_replying(const void *c)
{
    return !dcs_of_const(c)->reply_ended && (chip_is_replying(c) || reads_back(c));
}

/* A byte of the reply, with no dummy before it. */
static uint8_t reply_byte(const chip *c, uint64_t index)
{
    const command *cmd = taken(c);
    index += MAX(dcs_of_const(c)->read_index, 1) - 1U;
    if (reads_back(c))
        return index < cmd->params ? c->reg[cmd->code][index] : 0;
    if (!chip_is_replying(c))
        return 0; /* assumed: probes for other chips get zeros */
    return (cmd->flags & CMD_ENDLESS) || index < cmd->replies ? cmd->reply(c, index) : 0;
}

static bool is_ram_read(const chip *c)
{
    return taken(c) != NULL && taken(c)->reply == dcs_reply_ram;
}

/* i38, i64: none before one byte, and one before more. */
static unsigned dummy_bits(const chip *c)
{
    if (bus_is_parallel(c->board))
        return BYTE_BITS;
    if (is_ram_read(c))
        return dcs_traits_of(c)->ram_dummy_bits;
    return dcs_of_const(c)->read_index == 0 && taken(c) != NULL && taken(c)->replies != 1;
}

/* Pixels fill the wide buses: three bytes each on 16 lines, and 18 bits on 9 or 18. */
static uint32_t wide_pixels(const chip *c, uint64_t index)
{
    unsigned bus_bits = bus_table[c->board->bus].word_bits;
    uint32_t pixel = 0;
    if (bus_bits % BYTE_BITS == 0)
        return (uint32_t)reply_byte(c, 2 * index) << BYTE_BITS | reply_byte(c, 2 * index + 1);
    unsigned each = RGB_BYTES * CODE_BITS / bus_bits;
    for (size_t i = 0; i < RGB_BYTES; i++)
        pixel = pixel << CODE_BITS | (uint32_t)reply_byte(c, index / each * RGB_BYTES + i) >> 2;
    return pixel >> bus_bits * (each - 1 - index % each) & bus_word_mask(c->board);
}

static bool reads_wide(const chip *c)
{
    return is_ram_read(c) && bus_table[c->board->bus].word_bits > BYTE_BITS;
}

static uint32_t peek(const void *c, bool is_data)
{
    uint64_t replied = dcs_of_const(c)->replied;
    uint64_t end_bit = (replied + 1) * BYTE_BITS;
    if (!is_data || end_bit <= dummy_bits(c))
        return 0;
    if (reads_wide(c))
        return wide_pixels(c, replied - 1);
    end_bit -= dummy_bits(c);
    uint64_t last = (end_bit - 1) / BYTE_BITS;
    uint32_t pair =
        (last > 0 ? (uint32_t)reply_byte(c, last - 1) << BYTE_BITS : 0) | reply_byte(c, last);
    return pair >> ((last + 1) * BYTE_BITS - end_bit) & UINT8_MAX;
}

/* How many bytes of the reply have gone out whole. */
static uint64_t bytes_replied(const chip *c)
{
    uint64_t bits = MAX(dcs_of_const(c)->replied * BYTE_BITS, dummy_bits(c)) - dummy_bits(c);
    unsigned bus_bits = bus_table[c->board->bus].word_bits;
    if (!reads_wide(c))
        return bits / BYTE_BITS;
    return bits / BYTE_BITS * bus_bits / (bus_bits % BYTE_BITS == 0 ? BYTE_BITS : CODE_BITS);
}

static uint32_t read_transfer(void *target, bool is_data)
{
    chip *c = target;
    uint32_t transfer = peek(c, is_data);
    if (!is_data || taken(c) == NULL || takes_pixels(c))
        return transfer;
    if (taken(c)->reply == NULL && !c->current.reading) {
        c->current.reading = true;
        c->current.count = 0;
    }
    dcs_of(c)->replied++;
    while (c->current.count < bytes_replied(c)) {
        uint8_t byte = reply_byte(c, c->current.count);
        chip_record(c, &byte, 1);
    }
    return transfer;
}

/* With no D/C pin, nothing else could end a read. */
static void deselect(void *c)
{
    dcs_of(c)->reply_ended = tft_of(c)->chip.board->bus == BUS_SPI3;
}

bool dcs_is_reading_back(chip *c)
{
    return c->current.reading;
}

static const bus_target target = {peek,        read_transfer, write_transfer,
                                  is_replying, deselect,      stream};

const host_interface dcs_host = {
    .buses = BIT(BUS_SPI4) | BIT(BUS_SPI3) | BIT(BUS_I80_8) | BIT(BUS_I80_9) | BIT(BUS_I80_16) |
             BIT(BUS_I80_18),
    .usual_bus = BUS_SPI4,
    .usual_hz = 4000000, /* slow enough for reads too */
    .value_bytes = 1,
    .target = &target,
    .encode = dcs_encode,
};

/* i238, v41, s31. Reads have the figures for registers; those for RAM are not checked. */
const i80_limits dcs_i80[] = {
    [IN_WRITE] =
        {.cycle_ns = 66, .high_ns = 15, .low_ns = 15, .data_setup_ns = 10, .data_hold_ns = 10},
    [IN_READ] = {.cycle_ns = 160, .high_ns = 90, .low_ns = 45},
};
