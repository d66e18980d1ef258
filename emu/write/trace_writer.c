#include "emu/write/trace_writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "emu/machine/bus/transfer.h"

#define WRAP_COLUMN 90
#define LEAST_DELAY_NS (20 * NS_PER_US)
#define DOT_HZ 10000000 /* the fastest at any width, so that delays can make up the rest */
#define RUN_LIMIT 1000000

static void end_run(trace_writer *s)
{
    if (s->repeats > 2)
        text_add(&s->out, " %0*" PRIx32 "*%" PRIu32, s->digits, s->word, s->repeats);
    for (uint32_t i = 0; s->repeats <= 2 && i < s->repeats; i++)
        text_add(&s->out, " %0*" PRIx32, s->digits, s->word);
    s->repeats = 0;
}

static void end_line(trace_writer *s)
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
static void catch_up(trace_writer *s, uint64_t lead_ns, uint64_t least_ns)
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

void trace_writer_line(trace_writer *s, const char *format, ...)
{
    char line[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    catch_up(s, 0, NS_PER_US);
    s->listener(s->context, line);
    s->has_just_waited = false;
}

static phrase bus_line(bus_kind kind, uint32_t hz)
{
    phrase line = {""};
    text out = text_over(line.text, sizeof line.text);
    text_add(&out, "bus %s %s", bus_table[kind].name, exact_rate_text(hz).text);
    return line;
}

static void hear_bus(trace_writer *s, const notice *n)
{
    phrase line = bus_line((bus_kind)n->which, (uint32_t)n->value);
    if (!s->observer.fixes_bus)
        s->first_bus = line;
    else if (n->value != s->machine->bus_hz)
        trace_writer_line(s, "%s", line.text);
}

static void hear_env(trace_writer *s, const notice *n)
{
    trace_writer_line(s, "env %s",
                      setting_env_text((env_setting){(env_name)n->which, (int32_t)n->value}).text);
}

static void hear_pin(trace_writer *s, const notice *n)
{
    vp_pin pin = (vp_pin)n->which;
    if ((pin == VP_PIN_RST || pin == VP_PIN_ID) && vp_get_pin(s->machine, pin) != (n->value != 0))
        trace_writer_line(s, "pin %s %d", pin == VP_PIN_RST ? "rst" : "id", n->value != 0);
}

static void hear_wait(trace_writer *s, const notice *n)
{
    const wait_record *wait = n->detail;
    uint64_t waited_ns = s->machine->board.now_ns - wait->start_ns;
    if (s->has_just_waited && wait->ns == 0)
        return;
    catch_up(s, waited_ns - MIN(waited_ns, LEAST_DELAY_NS), 2 * LEAST_DELAY_NS);
    s->listener(s->context, "wait");
    s->written_ns = MAX(s->written_ns, wait->start_ns + wait->ns);
    s->has_just_waited = true;
}

/* A line of start-byte SPI is a whole chip select, so it may be cut only between 16-bit words. */
static void add_word(trace_writer *s, const char *keyword, uint32_t word, unsigned bits,
                     period time)
{
    uint64_t word_ns = period_ns(time, 1);
    bool is_framed = s->machine->board.bus == BUS_SPI_START && strcmp(keyword, "dots") != 0;
    bool may_cut = !is_framed || (s->words % 2 == 0 && strcmp(keyword, "read") != 0);
    bool paused = s->machine->board.now_ns > s->last_ns + BYTE_BITS * word_ns + LEAST_DELAY_NS;
    bool full = s->out.length > WRAP_COLUMN || s->words >= RUN_LIMIT;
    bool own_line =
        strcmp(keyword, "cmd") == 0 && s->machine->module.controller->host->value_bytes == 1;
    s->last_ns = s->machine->board.now_ns;
    s->observer.fixes_bus = true;
    s->has_just_waited = false;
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
static void hear_word(trace_writer *s, const notice *n)
{
    static const char *const keywords[] = {
        [ON_PORT_COMMAND] = "cmd", [ON_PORT_DATA] = "data", [ON_PORT_READ] = "read"};
    const vp_machine *m = s->machine;
    const bus_info *bus = &bus_table[m->board.bus];
    uint32_t selected = m->module.chips == 1 ? BIT(0) : 0;
    for (size_t i = 0; m->module.chips > 1 && i < m->module.chips; i++)
        selected |= m->chips[i]->port.level[SPI_CS] ? 0 : BIT(i);
    if (n->which > 0 && (selected & BIT(0)))
        return;
    if (selected != s->selected) {
        const char *alone = selected == BIT(0) ? "cs 0" : "cs 1";
        end_line(s);
        s->listener(s->context, selected == (BIT(0) | BIT(1)) ? "cs 0 1" : alone);
    }
    s->selected = selected;
    add_word(s, keywords[n->kind], (uint32_t)n->value, bus->word_bits,
             (period){bus->word_clocks, m->bus_hz});
}

/* A whole transfer passes the ports by. */
static void hear_transfer(trace_writer *s, const notice *n)
{
    const transfer *t = n->detail;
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
    s->written_ns = start_ns + (edge_ns(m, t, t->count, 0) - m->board.now_ns);
}

static void hear_deselect(trace_writer *s, const notice *n)
{
    (void)n;
    end_line(s);
}

/* The trace drives all 18 lines, in the polarities that the chip has been set to. */
static void name_video(trace_writer *s)
{
    const bool *active = s->machine->chips[0]->rgb.active;
    if (s->video_named && memcmp(active, s->video_active, sizeof s->video_active) == 0)
        return;
    s->video_named = true;
    memcpy(s->video_active, active, sizeof s->video_active);
    trace_writer_line(s, "rgb 18 10MHz%s%s%s%s", active[RGB_VSYNC] ? " vsync-high" : "",
                      active[RGB_HSYNC] ? " hsync-high" : "",
                      active[RGB_ENABLE] ? " enable-high" : "",
                      active[RGB_DOTCLK] ? "" : " falling-edge");
}

/* A trace's `vsync` has the HSYNC of the first line in it. */
static void hear_sync(trace_writer *s, const notice *n)
{
    uint64_t now_ns = s->machine->board.now_ns;
    if (n->kind == ON_PORT_HSYNC && s->vsync_ns == now_ns)
        return;
    name_video(s);
    trace_writer_line(s, "%s", n->kind == ON_PORT_VSYNC ? "vsync" : "hsync");
    s->written_ns += NS_PER_S / DOT_HZ;
    s->vsync_ns = n->kind == ON_PORT_VSYNC ? now_ns : s->vsync_ns;
}

static void hear_dot(trace_writer *s, const notice *n)
{
    name_video(s);
    add_word(s, "dots", (uint32_t)n->value, RGB_DATA_BITS, (period){1, DOT_HZ});
}

void trace_writer_hear(observer *self, const vp_machine *m, const notice *n)
{
    static void (*const handlers[NOTICE_KINDS])(trace_writer *, const notice *) = {
        [ON_TRANSFER] = hear_transfer, [ON_BUS] = hear_bus,
        [ON_ENV] = hear_env,           [ON_PIN] = hear_pin,
        [ON_PORT_COMMAND] = hear_word, [ON_PORT_DATA] = hear_word,
        [ON_PORT_READ] = hear_word,    [ON_PORT_DESELECT] = hear_deselect,
        [ON_PORT_VSYNC] = hear_sync,   [ON_PORT_HSYNC] = hear_sync,
        [ON_PORT_DOT] = hear_dot,      [ON_HOST_WAIT] = hear_wait,
    };
    trace_writer *s = (trace_writer *)self;
    if (s->machine == m)
        handlers[n->kind](s, n);
}

void trace_writer_start(trace_writer *s, const vp_machine *m)
{
    s->machine = m;
    s->selected = BIT(0);
    s->vsync_ns = TIME_NEVER;
    s->written_ns = m->board.now_ns;
    s->first_bus = bus_line(m->board.bus, m->bus_hz);
}

void trace_writer_end(trace_writer *s)
{
    if (s->machine != NULL)
        catch_up(s, 0, LEAST_DELAY_NS);
    s->machine = NULL;
    s->observer.fixes_bus = false;
}
