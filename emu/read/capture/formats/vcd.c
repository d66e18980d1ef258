/* A VCD's value changes. Words are read in place, from a buffer that always holds a whole one. */
#include "emu/read/capture/formats/vcd.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/formats/decimal.h"

#define MOST_DIGITS 19 /* of a time, so that it fits 64 bits */
#define BATCH_MARGIN (ENV_COUNT + 3)

/* The surroundings, as our own files give them. */
static const struct {
    const char *name;
    env_name env;
    int32_t least, most;
} analogues[] = {
    {"temperature_c", ENV_TEMPERATURE, BOARD_COLDEST_MC, BOARD_HOTTEST_MC},
    {"vci_v", ENV_VCI, 0, BOARD_MOST_MV},
    {"vpp_v", ENV_VPP, 0, BOARD_MOST_MV},
};

static bool refill(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    size_t left = (size_t)(r->end - r->at);
    if (left >= VCD_WORD_LIMIT || r->at_end_of_file)
        return true;
    r->consumed_bytes += (size_t)(r->at - r->buffer);
    memmove(r->buffer, r->at, left);
    size_t added = fread(r->buffer + left, 1, VCD_BUFFER_BYTES - left, s->file);
    r->at_end_of_file = added < VCD_BUFFER_BYTES - left;
    r->at = r->buffer;
    r->end = r->buffer + left + added;
    *r->end = '\0';
    s->progress = (double)r->consumed_bytes / (double)(s->file_bytes + 1);
    return !ferror(s->file) || fail(error, "cannot read: %s", strerror(errno));
}

static void vcd_seek(source *s, uint64_t offset, uint64_t line)
{
    vcd_reader *r = s->own;
    fseeko(s->file, (off_t)offset, SEEK_SET);
    r->at = r->end = r->buffer;
    r->at_end_of_file = false;
    r->consumed_bytes = offset;
    r->line = line;
}

static uint8_t *word_end(uint8_t *at)
{
    while (*at > ' ')
        at++;
    return at;
}

static bool ends_line(const uint8_t *at)
{
    return *at == '\n' || (*at == '\r' && at[1] != '\n');
}

/* Leaves `at` on a word that is in the buffer, or at the end of the file. */
static bool skip_blanks(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    for (; refill(s, error); r->at++) {
        if (*r->at > ' ' || r->at == r->end)
            return true;
        if (*r->at == '\0')
            return fail(error, "this is not a text file: it holds a zero byte");
        r->line += ends_line(r->at);
    }
    return false;
}

static bool check_length(const vcd_reader *r, const uint8_t *end, vp_error *error)
{
    return (size_t)(end - r->at) < VCD_WORD_LIMIT ||
           fail(error, "a word is longer than the limit of %zu bytes", VCD_WORD_LIMIT);
}

const char *vcd_next_word(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    if (!skip_blanks(s, error) || !check_length(r, word_end(r->at), error))
        return NULL;
    size_t length = (size_t)(word_end(r->at) - r->at);
    memcpy(r->word, r->at, length);
    r->word[length] = '\0';
    r->at += length;
    return r->word;
}

/* Up to eight letters are kept whole, and more are mixed in. */
uint64_t vcd_key(const uint8_t *start, const uint8_t *end)
{
    const uint64_t prime = UINT64_C(0x100000001b3);
    uint64_t key = 0;
    for (const uint8_t *at = start; at < end; at++)
        key = (size_t)(at - start) < sizeof key ? key << BYTE_BITS | *at : (key * prime ^ *at) | 1;
    return key;
}

/* The key's slot, or the empty one where it belongs. */
static vcd_signal *slot_for(const vcd_reader *r, uint64_t key)
{
    uint64_t seed = key;
    size_t slot = noise_next(&seed) & r->slot_mask;
    while (r->signals[slot].key != key && r->signals[slot].key != 0)
        slot = (slot + 1) & r->slot_mask;
    return &r->signals[slot];
}

static bool open_vcd(source *s, vp_error *error)
{
    static const char mark[] = "\xef\xbb\xbf";
    vcd_reader *r = s->own = calloc(1, sizeof *r);
    if (r == NULL)
        return fail(error, OUT_OF_MEMORY);
    vcd_seek(s, 0, 1);
    if (refill(s, error) && strncmp((const char *)r->at, mark, strlen(mark)) == 0)
        r->at += strlen(mark);
    if (!vcd_read_header(s, error))
        return false;
    r->body_offset = r->consumed_bytes + (size_t)(r->at - r->buffer);
    r->body_line = r->line;
    for (r->slot_mask = 1; r->slot_mask < 2 * s->channel_count;)
        r->slot_mask = 2 * r->slot_mask + 1;
    r->signals = calloc(r->slot_mask + 1, sizeof *r->signals);
    return r->signals != NULL || fail(error, OUT_OF_MEMORY);
}

static void note_channel(source *s, uint32_t index)
{
    vcd_reader *r = s->own;
    const channel *ch = &s->channels[index];
    vcd_signal *signal = slot_for(r, ch->key);
    uint64_t mask = 0;
    signal->key = ch->key;
    signal->ones |= source_wire_levels(&s->wiring, index, 1, &mask);
    signal->mask |= mask;
    signal->strobes |= index == s->wiring.strobe;
    for (size_t i = 0; ch->width == 0 && i < COUNT_OF(analogues); i++)
        if (name_equals(ch->name, analogues[i].name))
            signal->analogue = (uint8_t)(i + 1);
    if (ch->key < COUNT_OF(r->by_letter))
        r->by_letter[ch->key] = signal;
}

static bool rewind_vcd(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    (void)error;
    memset(r->signals, 0, (r->slot_mask + 1) * sizeof *r->signals);
    for (uint32_t i = 0; i < s->channel_count; i++)
        note_channel(s, i);
    vcd_seek(s, r->body_offset, r->body_line);
    r->has_time = r->told = r->ended = r->strobed = false;
    r->first_tick = r->tick = 0;
    r->tick_line = r->line;
    r->env_changes = 0;
    r->levels = s->wiring.idle;
    return true;
}

static inline uint64_t present_ns(const vcd_reader *r)
{
    uint64_t ticks = r->tick - r->first_tick;
    if (r->tick_hz != 0)
        return period_ns((period){1, r->tick_hz}, ticks);
    return r->ticks_per_ns == 1 ? ticks * r->ns_per_tick : ticks / r->ticks_per_ns;
}

static void tell_rest(source *s)
{
    vcd_reader *r = s->own;
    instant now = {present_ns(r), r->levels, r->tick_line, INSTANT_WORD};
    if (r->strobed)
        s->batch[s->count++] = now;
    now.kind = INSTANT_ENV;
    for (size_t i = 0; i < COUNT_OF(analogues); i++) {
        now.env = (env_setting){analogues[i].env, r->env_milli[i]};
        if (r->env_changes & BIT(i))
            s->batch[s->count++] = now;
    }
    r->strobed = false;
    r->env_changes = 0;
}

static inline void end_instant(source *s)
{
    vcd_reader *r = s->own;
    if (r->levels != r->told_levels || !r->told)
        s->batch[s->count++] = (instant){present_ns(r), r->levels, r->tick_line};
    r->told = true;
    r->told_levels = r->levels;
    if (r->strobed || r->env_changes != 0)
        tell_rest(s);
}

static bool reject(const vcd_reader *r, const char *why, vp_error *error)
{
    return fail(error, "'%.*s' %s", (int)MIN(word_end(r->at) - r->at, 40), r->at, why);
}

/* Changes before the first time count as being at it. */
static inline bool take_time(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    uint64_t tick = 0;
    uint8_t *end = r->at + 1 + take_digits(r->at + 1, &tick);
    if (*end > ' ' || end == r->at + 1 || end - r->at > MOST_DIGITS + 1)
        return reject(r, "is not a time of up to 19 digits", error);
    if (!r->has_time)
        r->first_tick = r->tick = tick;
    tick += r->jitters && tick + 1 == r->tick;
    if (tick < r->tick)
        return fail(error, "time runs backwards, from #%" PRIu64 " to #%" PRIu64, r->tick, tick);
    if (tick - r->first_tick > r->most_ticks)
        return reject(r, "is past the limit of 100 years", error);
    if (tick > r->tick)
        end_instant(s);
    r->has_time = true;
    r->tick = tick;
    r->tick_line = r->line;
    r->at = end;
    return true;
}

static inline const vcd_signal *take_signal(vcd_reader *r, uint8_t *id, vp_error *error)
{
    uint8_t *end = word_end(id);
    const vcd_signal *signal = end == id + 1 ? r->by_letter[*id] : slot_for(r, vcd_key(id, end));
    if (signal != NULL && signal->key != 0 && end < r->at + VCD_WORD_LIMIT) {
        r->at = end;
        return signal;
    }
    if (check_length(r, end, error))
        reject(r, end == id ? "names no signal" : "changes a signal that was never declared",
               error);
    return NULL;
}

/* VHDL's weak levels, L and H, count as 0 and 1. */
static inline uint8_t strengthen(uint8_t value)
{
    uint8_t letter = value | ('a' - 'A');
    return letter == 'l' ? '0' : letter == 'h' ? '1' : value;
}

/* x and z leave a wire as it was. */
static inline bool take_scalar(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    uint8_t value = strengthen(*r->at);
    const vcd_signal *signal = take_signal(r, r->at + 1, error);
    if (signal != NULL && is_digit((char)value))
        r->levels = (r->levels & ~signal->mask) | (value == '1' ? signal->ones : 0);
    return signal != NULL;
}

/* A short value is padded with zeros, or with its first letter if that is x or z. */
static void set_vector(source *s, const vcd_signal *signal, const uint8_t *bits, size_t count)
{
    vcd_reader *r = s->own;
    uint8_t padding = strengthen(*bits) == '1' ? '0' : *bits;
    bool known = true;
    if (signal->strobes && r->strobed)
        end_instant(s);
    for (uint64_t left = signal->mask; left != 0; left &= left - 1) {
        unsigned wire = lowest_bit(left);
        size_t bit = s->wiring.wires[wire].bit;
        uint8_t value = strengthen(bit < count ? bits[count - 1 - bit] : padding);
        known &= is_digit((char)value);
        if (is_digit((char)value))
            r->levels = (r->levels & ~WIRE(wire)) | (uint64_t)(value == '1') << wire;
    }
    r->strobed |= signal->strobes && known;
}

static bool set_analogue(vcd_reader *r, size_t index, const uint8_t *value, vp_error *error)
{
    enum { MILLI_EXPONENT = 3 };
    int64_t milli = 0;
    const char *end = decimal_parse((const char *)value, MILLI_EXPONENT, &milli);
    if (end == NULL || *end > ' ' || milli < analogues[index].least ||
        milli > analogues[index].most)
        return fail(error, "%s is not a number within its limits", analogues[index].name);
    r->env_milli[index] = (int32_t)milli;
    r->env_changes |= BIT(index);
    return true;
}

/* A vector, a real number or a string: the value, blanks, then the identifier. */
static bool take_wide(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    bool is_vector = (*r->at | ('a' - 'A')) == 'b';
    uint8_t *value = r->at + 1;
    size_t count = (size_t)(word_end(value) - value);
    uint8_t *id = value + count + strspn((const char *)value + count, " \t\r\n");
    if (is_vector && (count == 0 || strspn((const char *)value, "01xXzZuUwWlLhH-") != count))
        return reject(r, "is not a vector of bits", error);
    const vcd_signal *signal = take_signal(r, id, error);
    for (const uint8_t *at = value + count; signal != NULL && at < id; at++)
        r->line += ends_line(at);
    if (signal != NULL && is_vector)
        set_vector(s, signal, value, count);
    else if (signal != NULL && signal->analogue > 0)
        return set_analogue(r, signal->analogue - 1U, value, error);
    return signal != NULL;
}

/* $dumpvars and its kin only bracket ordinary changes. */
static bool take_keyword(source *s, vp_error *error)
{
    const char *next = vcd_next_word(s, error);
    if (next == NULL || !name_equals(next, "$comment"))
        return next != NULL;
    while ((next = vcd_next_word(s, error)) != NULL && !name_equals(next, "$end"))
        if (*next == '\0')
            return fail(error, "the file ends inside a comment");
    return next != NULL;
}

static bool take_other(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    if (*r->at <= ' ')
        return skip_blanks(s, error);
    if (strchr("bBrRsS", *r->at) != NULL)
        return take_wide(s, error);
    if (strchr("xXzZuUwWlLhH-", *r->at) != NULL)
        return take_scalar(s, error);
    return *r->at == '$' ? take_keyword(s, error) : reject(r, "is not a value change", error);
}

/*
 * Nearly all of a file is lines such as "#125" and "1!". This takes a run of them with its state in
 * registers, and leaves whatever is out of the ordinary to the functions above.
 */
static void take_plain_lines(source *s)
{
    vcd_reader *r = s->own;
    uint8_t *at = r->at;
    const uint8_t *last = r->end - VCD_WORD_LIMIT;
    instant *next = s->batch + s->count;
    uint64_t levels = r->levels;
    uint64_t line = r->line;
    for (; at <= last && next < s->batch + BATCH_INSTANTS - BATCH_MARGIN; line++) {
        if (*at == '#') {
            uint64_t tick = 0;
            size_t digits = take_digits(at + 1, &tick);
            if (at[digits + 1] != '\n' || digits > MOST_DIGITS || tick <= r->tick ||
                tick - r->first_tick > r->most_ticks)
                break;
            *next = (instant){present_ns(r), levels, r->tick_line};
            next += levels != r->told_levels;
            r->told_levels = levels;
            r->tick = tick;
            r->tick_line = line;
            at += digits + 2;
            continue;
        }
        const vcd_signal *signal = r->by_letter[at[1]];
        if ((*at | 1) != '1' || at[2] != '\n' || signal == NULL)
            break;
        levels = (levels & ~signal->mask) | (signal->ones & -(uint64_t)(*at & 1));
        at += sizeof "1!";
    }
    s->count = (size_t)(next - s->batch);
    r->at = at;
    r->levels = levels;
    r->line = line;
}

static bool read_changes(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    bool good = true;
    while (good && s->count < BATCH_INSTANTS - BATCH_MARGIN) {
        if (r->has_time && r->told && !r->strobed && r->env_changes == 0 &&
            (size_t)(r->end - r->at) >= VCD_WORD_LIMIT)
            take_plain_lines(s);
        if ((size_t)(r->end - r->at) < VCD_WORD_LIMIT && (!refill(s, error) || r->at == r->end))
            return r->at == r->end && !ferror(s->file);
        uint8_t first = *r->at;
        if (first == '0' || first == '1')
            good = take_scalar(s, error);
        else if (first == '#')
            good = take_time(s, error);
        else
            good = take_other(s, error);
        if (good && (*r->at == '\n' || *r->at == ' '))
            r->line += *r->at++ == '\n';
    }
    return good;
}

static bool read_vcd(source *s, vp_error *error)
{
    vcd_reader *r = s->own;
    r->tick_hz = s->has_ticks ? s->sample_hz : 0;
    r->most_ticks = r->ticks_per_ns == 1 ? TIME_LIMIT_NS / r->ns_per_tick : UINT64_MAX;
    r->most_ticks = s->has_ticks ? TIME_LIMIT_NS / NS_PER_S * r->tick_hz : r->most_ticks;
    if (!read_changes(s, error)) {
        error_locate(error, s->name, r->line);
        return false;
    }
    if (s->count == 0 && !r->ended) {
        r->ended = true;
        r->told = false;
        end_instant(s);
    }
    return true;
}

static void close_vcd(source *s)
{
    vcd_reader *r = s->own;
    if (r != NULL)
        free(r->signals);
    free(r);
}

const source_format vcd_format = {"VCD", open_vcd, rewind_vcd, read_vcd, close_vcd};
