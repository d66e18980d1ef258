/* The system bus: from transfers to indexes, register words and pixels, and back (8.1; kin). */
#include "controllers/spfd5408b/spfd.h"

#define REALIGNING_ZEROS 4
#define CHUNK_TRANSFERS 256

/* How one word is spread over transfers, high part first. */
typedef struct {
    uint8_t transfers;
    struct {
        uint8_t lsb, bits;
    } slices[MOST_TRANSFERS_A_WORD];
    bool is_565;
} packing;

static const packing two_bytes = {2, {{0, 8}, {0, 8}}, true};
static const packing one_word = {1, {{0, 16}}, true};
static const packing two_high_bytes = {2, {{1, 8}, {1, 8}}};
static const packing two_halves = {2, {{0, 9}, {0, 9}}};
static const packing whole = {1, {{0, 18}}};

static const struct {
    const packing *of_register, *of_pixel;
    packing with_trireg[2];                 /* by DFM */
    uint8_t gram_dummies, register_dummies; /* transfers at the start of a read */
} buses[BUS_KINDS] = {
    [BUS_SPI_START] = {&two_bytes, &two_bytes, .gram_dummies = 5, .register_dummies = 1},
    [BUS_I80_8] = {&two_bytes,
                   &two_bytes,
                   {{3, {{0, 2}, {0, 8}, {0, 8}}}, {3, {{2, 6}, {2, 6}, {2, 6}}}},
                   2},
    [BUS_I80_9] = {&two_high_bytes, &two_halves, .gram_dummies = 2},
    [BUS_I80_16] = {&one_word, &one_word, {{2, {{0, 16}, {14, 2}}}, {2, {{0, 2}, {0, 16}}}}, 1},
    [BUS_I80_18] = {&whole, &whole, .gram_dummies = 1},
};

/* On 18 bits, a register's bytes are on DB17-10 and DB8-1. */
enum { HIGH_BYTE_LSB = 10, LOW_BYTE_LSB = 1 };

static uint32_t spread_over_18(uint32_t word)
{
    return word >> BYTE_BITS << HIGH_BYTE_LSB | (word & UINT8_MAX) << LOW_BYTE_LSB;
}

static bool is_pixel(const spfd *s, bool is_data)
{
    return is_data && s->front.index.code == GRAM;
}

static const packing *write_packing(const spfd *s, bool is_data)
{
    const chip *c = &s->tft.chip;
    const packing *triple = buses[c->board->bus].with_trireg;
    if (!is_pixel(s, is_data))
        return buses[c->board->bus].of_register;
    if (triple->transfers > 0 && reg_flag(c, F_TRIREG))
        return &triple[reg_code(c, F_DFM)];
    return buses[c->board->bus].of_pixel;
}

/* Returns true when the word is whole. */
static bool gather(const packing *p, uint32_t transfer, uint8_t *part, uint32_t *word)
{
    unsigned bits = p->slices[*part].bits;
    uint32_t slice = transfer >> p->slices[*part].lsb & (BIT(bits) - 1);
    *word = *part == 0 ? slice : *word << bits | slice;
    *part = *part + 1 < p->transfers ? *part + 1 : 0;
    return *part == 0;
}

static uint32_t scatter(const packing *p, uint32_t word, size_t part)
{
    for (size_t later = part + 1; later < p->transfers; later++)
        word >>= p->slices[later].bits;
    return (word & (BIT(p->slices[part].bits) - 1)) << p->slices[part].lsb;
}

size_t spfd_encode(const chip *c, word_kind kind, const uint32_t *words, size_t count,
                   uint32_t *transfers)
{
    const spfd *s = spfd_of_const(c);
    const packing *p = write_packing(s, kind != WORD_COMMAND);
    bool draws = is_pixel(s, kind != WORD_COMMAND);
    for (size_t i = 0; i < count; i++) {
        uint32_t word = draws && kind == WORD_VALUE ? tft_widen_565(words[i]) : words[i];
        if (draws && p->is_565)
            word = tft_narrow_565(word);
        else if (!draws && c->board->bus == BUS_I80_18)
            word = spread_over_18(word);
        for (size_t part = 0; part < p->transfers; part++)
            *transfers++ = scatter(p, word, part);
    }
    return count * p->transfers;
}

void spfd_drop_part(spfd *s, const char *why)
{
    bus_front *f = &s->front;
    if (f->part == 0)
        return;
    const char *what = f->part_is_data ? "a register's word" : "an index";
    finding found = board_finding(s->tft.chip.board, RULE_INCOMPLETE_WORD, WARNING,
                                  "send every index and value as 16 bits, and whole pixels; a "
                                  "driver with one-byte commands is for another chip");
    found.subject = f->part_is_data;
    diag_report(&s->tft.chip.board->log, &found,
                "%s after %u of the %u transfers of %s, which is lost", why, f->part,
                write_packing(s, f->part_is_data)->transfers,
                is_pixel(s, f->part_is_data) ? "a pixel" : what);
    f->part = 0;
}

void spfd_clear_port(chip *c)
{
    spfd_of(c)->front = (bus_front){0};
}

static void set_index(spfd *s, uint16_t word)
{
    chip_close_command(&s->tft.chip);
    s->front.index =
        (cause){*board_origin(s->tft.chip.board), s->tft.chip.board->now_ns, word_byte(word, 1)};
    s->front.index_high = word_byte(word, 0);
    s->front.words = 0;
}

static bool pixels_reach_gram(const spfd *s)
{
    return s->tft.burst.open && !s->tft.burst.by_video;
}

static void record_pixels(spfd *s, const uint32_t *pixels, size_t count)
{
    size_t i = 0;
    for (; i < count && s->tft.chip.current.count < REGISTER_BYTES; i++) {
        const uint8_t codes[RGB_BYTES] = {(uint8_t)(pixels[i] >> 2 * CODE_BITS),
                                          pixels[i] >> CODE_BITS & CODE_MASK,
                                          pixels[i] & CODE_MASK};
        chip_record(&s->tft.chip, codes, sizeof codes);
    }
    s->tft.chip.current.count += (count - i) * RGB_BYTES;
}

/* Returns how many pixels the transfers complete. */
static size_t unpack(bus_front *f, packing p, const uint32_t *transfers, size_t count,
                     uint32_t *pixels)
{
    size_t made = 0;
    uint8_t part = f->part;
    uint32_t word = f->partial;
    if (p.transfers == 1) {
        uint32_t mask = BIT(p.slices[0].bits) - 1;
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            pixels[i] = transfers[i] & mask;
        made = count;
        word = transfers[count - 1] & mask;
    }
    for (size_t i = made; i < count; i++)
        if (gather(&p, transfers[i], &part, &word))
            pixels[made++] = word;
    size_t narrow = p.is_565 ? made : 0;
#pragma omp simd
    for (size_t i = 0; i < narrow; i++)
        pixels[i] = tft_widen_565(pixels[i]);
    f->part = part;
    f->partial = word;
    return made;
}

static void take_pixels(spfd *s, const uint32_t *transfers, size_t count, beat times)
{
    const packing *p = write_packing(s, true);
    for (size_t done = 0; done < count; done += CHUNK_TRANSFERS) {
        uint32_t pixels[CHUNK_TRANSFERS];
        uint64_t first_end = done + p->transfers - 1 - s->front.part;
        beat pixel_times = {times.start_ns,
                            times.first_cycles + first_end * times.spacing.cycles,
                            {p->transfers * times.spacing.cycles, times.spacing.hz}};
        size_t made =
            unpack(&s->front, *p, transfers + done, MIN(count - done, CHUNK_TRANSFERS), pixels);
        record_pixels(s, pixels, made);
        if (made > 0 && pixels_reach_gram(s))
            tft_write_pixels(&s->tft, pixels, made, &pixel_times);
    }
}

/* Kin: on the narrow parallel buses, four zeros with RS low put the count back in step. */
static bool realigns(spfd *s, bool is_data, uint32_t transfer)
{
    bus_front *f = &s->front;
    const board *b = s->tft.chip.board;
    bool counts = !is_data && transfer == 0 && (b->bus == BUS_I80_8 || b->bus == BUS_I80_9);
    f->zeros = counts ? f->zeros + 1 : 0;
    if (f->zeros < REALIGNING_ZEROS)
        return false;
    f->zeros = f->part = 0;
    set_index(s, DEVICE_ID);
    return true;
}

static void words_take(spfd *s, bool is_data, uint32_t word)
{
    if (s->tft.chip.board->bus == BUS_I80_18)
        word = word >> HIGH_BYTE_LSB << BYTE_BITS | (uint8_t)(word >> LOW_BYTE_LSB);
    if (is_data)
        spfd_write_register(s, (uint16_t)word);
    else
        set_index(s, (uint16_t)word);
}

static void write_transfer(void *c, bool is_data, uint32_t transfer)
{
    spfd *s = spfd_of(c);
    bus_front *f = &s->front;
    if (is_data)
        s->tft.chip.tally.data_count++;
    else /* the 9-bit and 18-bit buses leave their lowest line out of an index */
        chip_note_command(
            c,
            (uint8_t)(transfer >> (bus_table[s->tft.chip.board->bus].word_bits % BYTE_BITS != 0)));
    if (is_data != f->part_is_data)
        spfd_drop_part(s, is_data ? "RS rose" : "RS fell");
    f->part_is_data = is_data;
    f->replied = 0;
    if (realigns(s, is_data, transfer))
        return;
    if (is_pixel(s, is_data)) {
        spfd_open(s, false);
        take_pixels(s, &transfer, 1, beat_once(s->tft.chip.board->now_ns));
    } else if (gather(write_packing(s, is_data), transfer, &f->part, &f->partial)) {
        words_take(s, is_data, f->partial);
    }
}

static bool stream(void *c, const uint32_t *transfers, size_t count, beat times)
{
    spfd *s = spfd_of(c);
    const transaction *t = &s->tft.chip.current;
    if (t->status == STATUS_NO_COMMAND || t->reading || !is_pixel(s, s->front.part_is_data))
        return false;
    s->front.replied = 0;
    s->tft.chip.tally.data_count += count;
    take_pixels(s, transfers, count, times);
    return true;
}

static unsigned dummies(const spfd *s, bool is_data)
{
    size_t bus = s->tft.chip.board->bus;
    return is_pixel(s, is_data) ? buses[bus].gram_dummies : buses[bus].register_dummies;
}

/* 6.2.21: on 8 and 16 bits, the lowest bits of red and blue cannot be read. */
static const packing *read_packing(const spfd *s, bool is_data)
{
    size_t bus = s->tft.chip.board->bus;
    return is_pixel(s, is_data) ? buses[bus].of_pixel : buses[bus].of_register;
}

/* 6.2.2: a read with RS low gives the ID. The word repeats for as long as the host reads. */
static uint32_t peek(const void *c, bool is_data)
{
    const spfd *s = spfd_of_const(c);
    const board *b = s->tft.chip.board;
    const packing *p = read_packing(s, is_data);
    uint32_t word = spfd_read_register(s, is_data ? s->front.index.code : DEVICE_ID);
    if (s->front.replied < dummies(s, is_data))
        return 0; /* inferred from a driver that probes for another chip with one such byte */
    if (word == UINT32_MAX)
        return bus_word_mask(b);
    if (is_pixel(s, is_data) && p->is_565)
        word = tft_narrow_565(word);
    else if (!is_pixel(s, is_data) && b->bus == BUS_I80_18)
        word = spread_over_18(word);
    return scatter(p, word, (s->front.replied - dummies(s, is_data)) % p->transfers);
}

static uint32_t read_transfer(void *c, bool is_data)
{
    spfd *s = spfd_of(c);
    bus_front *f = &s->front;
    uint32_t transfer = peek(s, is_data);
    spfd_drop_part(s, "a read came");
    f->zeros = 0;
    if (is_data) {
        const uint8_t bytes[] = {(uint8_t)(transfer >> BYTE_BITS), (uint8_t)transfer};
        size_t narrow = bus_table[s->tft.chip.board->bus].word_bits == BYTE_BITS;
        spfd_open(s, true);
        chip_record(&s->tft.chip, bytes + narrow, sizeof bytes - narrow);
    }
    if (++f->replied >= dummies(s, is_data) + read_packing(s, is_data)->transfers)
        f->replied = (uint8_t)dummies(s, is_data);
    return transfer;
}

static void deselect(void *c)
{
    spfd_drop_part(spfd_of(c), "chip select rose");
    spfd_of(c)->front.replied = 0;
}

const bus_target spfd_bus_target = {peek, read_transfer, write_transfer, .deselect = deselect,
                                    .stream = stream};
