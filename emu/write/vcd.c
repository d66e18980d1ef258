/* A run as a value change dump. Numbers go as single wires, since sigrok 0.5 stops at a vector. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/write/atomic_file.h"
#include "emu/write/vcd.h"

#define RETRACTABLE_NS NS_PER_US /* longer than any chip's least time between selects */
#define FIRST_IDENTIFIER '%'     /* after # and $, which simple readers stumble over */

/* A width of zero is a real number. */
static const struct {
    const char *name;
    unsigned width;
} others[SIGNAL_COUNT - WIRES] = {
    {"command", 8}, {"lut_group", 4}, {"lut_phase", 2}, {"temperature_c"}, {"vci_v"},  {"vpp_v"},
    {"supply_ua"},  {"charge_mc"},    {"vcom_v"},       {"lut0_v"},        {"lut1_v"}, {"lut2_v"},
    {"lut3_v"},     {"vreg1out_v"},   {"vcomh_v"},      {"vcoml_v"},
};

/* A bit of a number has its index after the number's identifier. */
static void put_value(FILE *out, unsigned signal, int32_t value)
{
    int identifier = FIRST_IDENTIFIER + (int)signal;
    if (signal < WIRES) {
        fputs((const char[]){(char)('0' + value), (char)identifier, '\n', '\0'}, out);
        return;
    }
    if (others[signal - WIRES].width == 0)
        fprintf(out, "r%s%d.%03d %c\n", value < 0 ? "-" : "", abs(value) / MILLI,
                abs(value) % MILLI, identifier);
    for (unsigned bit = others[signal - WIRES].width; bit-- > 0;)
        fprintf(out, "%c%c%u\n", value == NO_VALUE ? 'x' : '0' + (value >> bit & 1), identifier,
                bit);
}

void vcd_put(vcd_writer *w, uint64_t ns, unsigned signal, int32_t value)
{
    if (w->queued == w->capacity) {
        change *grown = realloc(w->queue, 2 * (w->capacity + WIRES) * sizeof *grown);
        w->failed |= grown == NULL;
        if (grown == NULL)
            return;
        w->queue = grown;
        w->capacity = 2 * (w->capacity + WIRES);
    }
    size_t at = w->queued++;
    for (; at > 0 && w->queue[at - 1].ns > ns; at--)
        w->queue[at] = w->queue[at - 1];
    w->queue[at] = (change){ns, value, (uint8_t)signal};
}

uint64_t vcd_retract(vcd_writer *w, unsigned signal, int32_t value)
{
    size_t at = w->queued;
    while (at > 0 && w->queue[at - 1].signal != signal)
        at--;
    if (at == 0 || w->queue[at - 1].value != value || w->queue[at - 1].ns == w->start_ns)
        return TIME_NEVER;
    uint64_t ns = w->queue[at - 1].ns;
    memmove(w->queue + at - 1, w->queue + at, (w->queued-- - at) * sizeof(change));
    return ns;
}

static void write_change(vcd_writer *w, change c)
{
    bool is_first = c.ns == w->start_ns;
    if (c.value == w->written[c.signal] && !is_first)
        return;
    w->written[c.signal] = c.value;
    w->first[c.signal] = is_first ? c.value : w->first[c.signal];
    if (is_first)
        return;
    if (c.ns > w->written_ns)
        fprintf(w->body, "#%" PRIu64 "\n", c.ns);
    w->written_ns = MAX(w->written_ns, c.ns);
    w->moved[c.signal] = true;
    put_value(w->body, c.signal, c.value);
}

void vcd_flush(vcd_writer *w, uint64_t now_ns)
{
    size_t done = 0;
    for (; done < w->queued && w->queue[done].ns + RETRACTABLE_NS < now_ns; done++)
        write_change(w, w->queue[done]);
    w->queued -= done;
    if (done > 0)
        memmove(w->queue, w->queue + done, w->queued * sizeof(change));
}

static void release(observer *self)
{
    vcd_writer *w = (vcd_writer *)self;
    if (w->body != NULL)
        fclose(w->body);
    free(w->queue);
}

static const observer_class vcd_class = {
    .look = vcd_probe,
    .release = release,
    .on = {[ON_TRANSFER] = vcd_begin_transfer,
           [ON_WORD] = vcd_add_word,
           [ON_TRANSFER_END] = vcd_end_transfer},
};

bool vp_record_vcd(vp_machine *m, vp_error *error)
{
    if (machine_observer(m, &vcd_class) != NULL)
        return true;
    vcd_writer *w = observer_create(&vcd_class, sizeof *w, error);
    if (w == NULL)
        return false;
    w->body = temp_file_open(error);
    if (w->body == NULL) {
        observer_destroy(&w->observer);
        return false;
    }
    w->start_ns = w->written_ns = m->board.now_ns;
    machine_attach(m, &w->observer);
    return true;
}

static uint64_t pins_of(const vp_machine *m, const vcd_writer *w)
{
    uint64_t pins = WIRE(ROLE_CS) | WIRE(ROLE_RST) | WIRE(ROLE_VDD) | WIRE(ROLE_POR);
    uint64_t video = (WIRE(RGB_PIN_COUNT) - 1) << ROLE_VSYNC | (WIRE(DB_WIRES) - 1) << ROLE_DOT;
    pins |= m->panel.has_busy ? WIRE(ROLE_BUSY) : WIRE(ROLE_FMARK);
    pins |= m->module.chips > 1 ? WIRE(ROLE_CS1) : 0;
    pins |= w->moved[ROLE_VSYNC] || w->moved[ROLE_DOTCLK] ? video : 0;
    if (bus_is_parallel(&m->board))
        return pins | WIRE(ROLE_WR) | WIRE(ROLE_RD) | WIRE(ROLE_DC) |
               (uint64_t)bus_word_mask(&m->board) << ROLE_DB;
    pins |= m->board.bus == BUS_SPI4 ? WIRE(ROLE_DC) : 0;
    pins |= m->board.bus == BUS_SPI_START ? WIRE(ROLE_ID) | WIRE(ROLE_MISO) : 0;
    return pins | WIRE(ROLE_CLK) | WIRE(ROLE_MOSI);
}

static void declare_pin(FILE *out, unsigned signal)
{
    unsigned group = signal >= ROLE_DOT ? ROLE_DOT : ROLE_DB;
    fprintf(out, "$var wire 1 %c ", FIRST_IDENTIFIER + (int)signal);
    if (signal >= ROLE_DB)
        fprintf(out, "%s%u $end\n", map_role_name(group), signal - group);
    else
        fprintf(out, "%s $end\n", signal == ROLE_ID ? "im0" : map_role_name(signal));
}

/* GTKWave joins the bits of a number again. */
static void declare_other(FILE *out, unsigned signal)
{
    int identifier = FIRST_IDENTIFIER + (int)signal;
    const char *name = others[signal - WIRES].name;
    if (others[signal - WIRES].width == 0)
        fprintf(out, "$var real 64 %c %s $end\n", identifier, name);
    for (unsigned bit = others[signal - WIRES].width; bit-- > 0;)
        fprintf(out, "$var wire 1 %c%u %s[%u] $end\n", identifier, bit, name, bit);
}

static bool is_declared(const vp_machine *m, const vcd_writer *w, unsigned signal)
{
    bool for_ink = signal == SIGNAL_GROUP || signal == SIGNAL_PHASE ||
                   (signal >= SIGNAL_VCOM && signal < SIGNAL_VREG1OUT);
    if (signal < WIRES)
        return w->moved[signal] || level_of(pins_of(m, w), signal);
    return machine_is_tft(m) ? !for_ink : signal < SIGNAL_VREG1OUT;
}

static bool write_dump(FILE *out, const void *content)
{
    const vp_machine *m = content;
    const vcd_writer *w = machine_observer(m, &vcd_class);
    fprintf(out, "$version vpanel %s $end\n", vp_version());
    const module *built_in = name_find_module(m->name, NULL);
    if (built_in != NULL) /* a module file's name would be of no use to a reader */
        fprintf(out, "$comment panel %s $end\n", built_in->name);
    fprintf(out, "$comment bus %s $end\n$timescale 1 ns $end\n$scope module vpanel $end\n",
            bus_table[m->board.bus].name);
    for (unsigned signal = 0; signal < SIGNAL_COUNT; signal++)
        if (is_declared(m, w, signal))
            (signal < WIRES ? declare_pin : declare_other)(out, signal);
    fprintf(out, "$upscope $end\n$enddefinitions $end\n#%" PRIu64 "\n", w->start_ns);
    for (unsigned signal = 0; signal < SIGNAL_COUNT; signal++)
        if (is_declared(m, w, signal))
            put_value(out, signal, signal == ROLE_POR ? w->start_ns == 0 : w->first[signal]);
    /* sigrok makes no sample of the last instant, so one follows it. */
    return temp_file_copy(w->body, out) &&
           fprintf(out, "#%" PRIu64 "\n", MAX(w->written_ns + RETRACTABLE_NS, m->board.now_ns)) > 0;
}

bool vp_write_vcd(vp_machine *m, const char *path, vp_error *error)
{
    vcd_writer *w = machine_observer(m, &vcd_class);
    if (w == NULL)
        return fail(error, "%s: nothing was recorded; call vp_record_vcd first", path);
    vcd_probe(&w->observer, m);
    vcd_probe_charge(w, m);
    vcd_flush(w, TIME_NEVER);
    return (!w->failed || fail(error, OUT_OF_MEMORY)) && temp_file_check(w->body, path, error) &&
           atomic_file_write(path, write_dump, m, error);
}
