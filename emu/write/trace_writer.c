/* A capture as a trace that can be edited: taps between the chips' ports and the chips. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/read/capture/capture.h"

#define LINE_BYTES 700
#define WRAP_COLUMN 90
#define LEAST_DELAY_NS (20 * NS_PER_US)
#define DOT_HZ 10000000 /* the fastest at any width, so that delays can make up the rest */
#define RUN_LIMIT 1000000

typedef struct {
    scribe *scribe;
    chip *chip;
    const bus_target *inner;
} tap;

struct scribe {
    vp_text_listener *listener;
    void *context;
    vp_machine *machine;
    tap taps[MAX_CHIPS];

    uint64_t written_ns; /* the machine's time that the lines so far account for */
    phrase first_bus;
    bool has_words;
    uint32_t selected;
    bool video_named;
    bool video_active[RGB_PIN_COUNT];
    uint64_t vsync_ns, last_ns;

    /* The line under way. */
    const char *keyword; /* NULL if there is none */
    char line[LINE_BYTES];
    text out;
    uint32_t word, repeats, words;
    int digits;
};

scribe *scribe_create(vp_text_listener *listener, void *context)
{
    scribe *s = calloc(1, sizeof *s);
    if (s != NULL)
        *s = (scribe){listener, context, .selected = BIT(0), .vsync_ns = TIME_NEVER};
    return s;
}

static void end_run(scribe *s)
{
    if (s->repeats > 2)
        text_add(&s->out, " %0*" PRIx32 "*%" PRIu32, s->digits, s->word, s->repeats);
    for (uint32_t i = 0; s->repeats <= 2 && i < s->repeats; i++)
        text_add(&s->out, " %0*" PRIx32, s->digits, s->word);
    s->repeats = 0;
}

static void end_line(scribe *s)
{
    if (s->keyword == NULL)
        return;
    if (strcmp(s->keyword, "read") == 0)
        text_add(&s->out, " %" PRIu32, s->words);
    else
        end_run(s);
    s->listener(s->context, s->line);
    s->keyword = NULL;
    s->repeats = s->words = 0;
}

/* Delays until so long before now. */
static void catch_up(scribe *s, uint64_t lead_ns, uint64_t least_ns)
{
    char line[LINE_BYTES];
    uint64_t now_ns = s->machine->board.now_ns;
    end_line(s);
    if (now_ns < s->written_ns + lead_ns + least_ns)
        return;
    uint64_t us = (now_ns - lead_ns - s->written_ns) / NS_PER_US;
    snprintf(line, sizeof line, "delay %s", milli_text((int64_t)us, "ms").text);
    memmove(strrchr(line, ' '), strrchr(line, ' ') + 1, sizeof "ms");
    s->written_ns += us * NS_PER_US;
    s->listener(s->context, line);
}

void scribe_line(scribe *s, const char *format, ...)
{
    char line[LINE_BYTES];
    if (s == NULL)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    catch_up(s, 0, NS_PER_US);
    s->listener(s->context, line);
}

/* A rate is given in the largest unit that loses nothing. */
static phrase bus_line(bus_kind kind, uint32_t hz)
{
    phrase line = {""};
    text out = text_over(line.text, sizeof line.text);
    text_add(&out, "bus %s ", bus_table[kind].name);
    if (hz % MILLI == 0)
        text_add(&out, "%s", rate_text(hz).text);
    else
        text_add(&out, "%" PRIu32 " Hz", hz);
    return line;
}

const char *scribe_first_bus(const scribe *s)
{
    return s->first_bus.text;
}

bool scribe_bus(scribe *s, bus_kind kind, uint32_t hz, vp_error *error)
{
    if (s == NULL)
        return true;
    const vp_machine *m = s->machine;
    if (!s->has_words)
        s->first_bus = bus_line(kind, hz);
    else if (kind != m->board.bus)
        return fail(error,
                    "a trace is being recorded, and it has one kind of bus; set %s before "
                    "the first word is sent",
                    bus_table[kind].name);
    else if (hz != m->bus_hz)
        scribe_line(s, "%s", bus_line(kind, hz).text);
    return true;
}

void scribe_wait(scribe *s, uint64_t from_ns)
{
    if (s == NULL)
        return;
    uint64_t waited_ns = s->machine->board.now_ns - from_ns;
    catch_up(s, waited_ns - MIN(waited_ns, LEAST_DELAY_NS), 2 * LEAST_DELAY_NS);
    s->listener(s->context, "wait");
    s->written_ns = s->machine->board.now_ns;
}

/* A line of start-byte SPI is a whole chip select, so it may be cut only between 16-bit words. */
static void add_word(scribe *s, const char *keyword, uint32_t word, unsigned bits, period time)
{
    uint64_t word_ns = period_ns(time, 1);
    bool is_framed = s->machine->board.bus == BUS_SPI_START && strcmp(keyword, "dots") != 0;
    bool may_cut = !is_framed || (s->words % 2 == 0 && strcmp(keyword, "read") != 0);
    bool paused = s->machine->board.now_ns > s->last_ns + BYTE_BITS * word_ns + LEAST_DELAY_NS;
    bool full = s->out.length > WRAP_COLUMN || s->words >= RUN_LIMIT;
    bool own_line = strcmp(keyword, "cmd") == 0 && !machine_is_tft(s->machine);
    s->last_ns = s->machine->board.now_ns;
    s->has_words = true;
    if (s->keyword != keyword || (may_cut && (paused || full || own_line))) {
        catch_up(s, word_ns * (1U + is_framed), LEAST_DELAY_NS);
        s->written_ns += is_framed ? word_ns : 0;
        s->keyword = keyword;
        s->digits = (int)(bits + 3) / 4;
        s->out = text_over(s->line, sizeof s->line);
        text_add(&s->out, "%s", keyword);
    }
    if (word != s->word)
        end_run(s);
    s->word = word;
    s->repeats++;
    s->words++;
    s->written_ns += word_ns;
}

/* Of chips that are selected together, the first speaks for both. */
static void hear(const tap *t, const char *keyword, uint32_t word)
{
    scribe *s = t->scribe;
    const vp_machine *m = s->machine;
    const bus_info *bus = &bus_table[m->board.bus];
    uint32_t selected = m->module.chips == 1 ? BIT(0) : 0;
    for (size_t i = 0; m->module.chips > 1 && i < m->module.chips; i++)
        selected |= m->chips[i]->port.level[SPI_CS] ? 0 : BIT(i);
    if (t->chip->index > 0 && (selected & BIT(0)))
        return;
    if (selected != s->selected) {
        const char *alone = selected == BIT(0) ? "cs 0" : "cs 1";
        end_line(s);
        s->listener(s->context, selected == (BIT(0) | BIT(1)) ? "cs 0 1" : alone);
    }
    s->selected = selected;
    add_word(s, keyword, word, bus->word_bits, (period){bus->word_clocks, m->bus_hz});
}

/* For one that passes the ports by. Call it as the transfer begins. */
void scribe_transfer(scribe *s, const transfer *t, uint64_t end_ns)
{
    static const char *const selections[] = {NULL, "cs 0", "cs 1", "cs 0 1"};
    const vp_machine *m = s->machine;
    const char *keyword = t->is_data ? "data" : "cmd";
    if (m->selected == 0)
        return;
    catch_up(s, 0, NS_PER_US);
    if (m->selected != s->selected)
        s->listener(s->context, selections[m->selected]);
    s->selected = m->selected;
    uint64_t start_ns = s->written_ns;
    for (size_t i = 0; i < t->count; i++)
        add_word(s, t->sent != NULL ? keyword : "read",
                 t->sent != NULL ? sent_word(t, i) & bus_word_mask(&m->board) : 0,
                 bus_table[m->board.bus].word_bits,
                 (period){bus_table[m->board.bus].word_clocks, m->bus_hz});
    end_line(s);
    s->written_ns = start_ns + (end_ns - m->board.now_ns);
}

static void tap_write(void *context, bool is_data, uint32_t word)
{
    const tap *t = context;
    hear(t, is_data ? "data" : "cmd", word);
    t->inner->write(t->chip, is_data, word);
}

static uint32_t tap_read(void *context, bool is_data)
{
    const tap *t = context;
    if (is_data)
        hear(t, "read", 0);
    return t->inner->read(t->chip, is_data);
}

static uint32_t tap_peek(const void *context, bool is_data)
{
    const tap *t = context;
    return t->inner->peek(t->chip, is_data);
}

static bool tap_is_replying(const void *context)
{
    const tap *t = context;
    return t->inner->is_replying(t->chip);
}

static void tap_deselect(void *context)
{
    const tap *t = context;
    end_line(t->scribe);
    if (t->inner->deselect != NULL)
        t->inner->deselect(t->chip);
}

/* The trace drives all 18 lines, in the polarities that the chip has been set to. */
static void name_video(scribe *s)
{
    const bool *active = s->machine->chips[0]->rgb.active;
    if (s->video_named && memcmp(active, s->video_active, sizeof s->video_active) == 0)
        return;
    s->video_named = true;
    memcpy(s->video_active, active, sizeof s->video_active);
    scribe_line(s, "rgb 18 10MHz%s%s%s%s", active[RGB_VSYNC] ? " vsync-high" : "",
                active[RGB_HSYNC] ? " hsync-high" : "", active[RGB_ENABLE] ? " enable-high" : "",
                active[RGB_DOTCLK] ? "" : " falling-edge");
}

static void put_sync(scribe *s, const char *keyword)
{
    name_video(s);
    scribe_line(s, "%s", keyword);
    s->written_ns += NS_PER_S / DOT_HZ;
}

static void tap_vsync(void *context)
{
    const tap *t = context;
    put_sync(t->scribe, "vsync");
    t->scribe->vsync_ns = t->chip->board->now_ns;
    t->chip->cls->tft->rgb.vsync(t->chip);
}

static void tap_hsync(void *context)
{
    const tap *t = context;
    if (t->scribe->vsync_ns != t->chip->board->now_ns)
        put_sync(t->scribe, "hsync");
    t->chip->cls->tft->rgb.hsync(t->chip);
}

static void tap_dot(void *context, uint32_t lines)
{
    const tap *t = context;
    name_video(t->scribe);
    add_word(t->scribe, "dots", lines, RGB_DATA_BITS, (period){1, DOT_HZ});
    t->chip->cls->tft->rgb.dot(t->chip, lines);
}

static void put_header(scribe *s, const capture *c)
{
    for (size_t i = 0; i < c->remarks.count; i++)
        scribe_line(s, "# %s", c->remarks.lines[i]);
    scribe_line(s, "panel %s", s->machine->module.name);
    scribe_line(s, "%s", s->first_bus.text);
}

void scribe_start(scribe *s, vp_machine *m, const capture *c)
{
    static const bus_target bus_taps = {tap_peek, tap_read, tap_write, tap_is_replying,
                                        tap_deselect};
    static const rgb_target video_taps = {tap_vsync, tap_hsync, tap_dot};
    if (s == NULL)
        return;
    s->machine = m;
    s->written_ns = m->board.now_ns;
    s->first_bus = bus_line(m->board.bus, m->bus_hz);
    if (c != NULL)
        put_header(s, c);
    for (size_t i = 0; i < m->module.chips; i++) {
        chip *ch = m->chips[i];
        s->taps[i] = (tap){s, ch, ch->port.target};
        ch->port.target = ch->i80.target = &bus_taps;
        ch->rgb.target = &video_taps;
        ch->port.chip = ch->i80.chip = ch->rgb.chip = &s->taps[i];
    }
}

void scribe_end(scribe *s)
{
    if (s == NULL || s->machine == NULL)
        return;
    catch_up(s, 0, LEAST_DELAY_NS);
    for (size_t i = 0; i < s->machine->module.chips; i++) {
        chip *ch = s->taps[i].chip;
        ch->port.target = ch->i80.target = s->taps[i].inner;
        ch->rgb.target = ch->cls->tft != NULL ? &ch->cls->tft->rgb : NULL;
        ch->port.chip = ch->i80.chip = ch->rgb.chip = ch;
    }
    s->machine = NULL;
}
