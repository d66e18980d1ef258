#include "frontends/python/board.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/host/signal.h"

#define LEAST_LOOK_NS UINT64_C(1000)
#define MOST_LOOK_NS UINT64_C(1000000)
#define LOOK_SHARE 1000 /* of the time since the last traffic, which bounds the error of a wait */
#define EDGE_STEP_NS UINT64_C(100000) /* how late BUSY's edge may be seen */
#define LONGEST_TEST_NS (UINT64_C(1000000000) * 3600 * 24 * 365)
#define WORD_BITS 8

static const vp_pin panel_pins[PIN_WIRES] = {
    [PIN_CS] = VP_PIN_CS0,  [PIN_CS1] = VP_PIN_CS1,   [PIN_DC] = VP_PIN_DC,
    [PIN_RST] = VP_PIN_RST, [PIN_BUSY] = VP_PIN_BUSY, [PIN_TE] = VP_PIN_TE,
    [PIN_SCK] = VP_PIN_SCK, [PIN_MOSI] = VP_PIN_SDA,  [PIN_MISO] = VP_PIN_SDA};

static bool connect_wire(board *b, wire_id w, const char *words, vp_error *error)
{
    const char *digits = words + strspn(words, "GPIODgpiod");
    char *end = NULL;
    unsigned long number = strtoul(digits, &end, 10);
    if (w == PIN_WR || w == PIN_RD || w == PIN_DB || w == PIN_SRAM)
        return vp_error_set(error, "Python has only SPI, so no '%s'", host_wire_name(w));
    if (*digits < '0' || *digits > '9' || *end != '\0' || number >= BOARD_PINS - 1)
        return vp_error_set(error, "%s=%s: a pin is a number below %d, or a name such as GP4",
                            host_wire_name(w), words, BOARD_PINS - 1);
    if (b->pins[number].wire != PIN_WIRES)
        return vp_error_set(error, "%s and %s are both on pin %lu",
                            host_wire_name(b->pins[number].wire), host_wire_name(w), number);
    b->pins[number].wire = w;
    vp_host_pin_wired(b->host, (unsigned)number, host_wire_name(w));
    return true;
}

bool board_connect(board *b, vp_error *error)
{
    b->machine = b->host->machine;
    b->traffic_ns = vp_now_ns(b->machine);
    b->limit_ns = b->traffic_ns + LONGEST_TEST_NS;
    for (size_t pin = 0; pin < BOARD_PINS; pin++)
        b->pins[pin].wire = PIN_WIRES;
    for (wire_id w = 0; w < PIN_WIRES; w++)
        if (b->host->wires[w] != NULL && !connect_wire(b, w, b->host->wires[w], error))
            return false;
    return b->host->wires[PIN_DC] != NULL ||
           vp_error_set(error, "dc is needed, as in cs=17,dc=20,rst=21,busy=26");
}

board *vpy_open(vp_machine *machine, const char *pins, vp_error *error)
{
    board *b = calloc(1, sizeof *b);
    if (b == NULL || (b->host = calloc(1, sizeof *b->host)) == NULL) {
        vp_error_set(error, "out of memory");
        free(b);
        return NULL;
    }
    b->host->machine = machine;
    b->host->args.value[OPT_NOTES] = ""; /* so that nothing is printed */
    if (host_take_wires(b->host, pins, error) && board_connect(b, error))
        return b;
    vpy_close(b);
    return NULL;
}

void vpy_judge_wiring(board *b)
{
    host_judge_wiring(b->host);
}

void vpy_close(board *b)
{
    free(b->host->pin_words);
    free(b->host);
    free(b);
}

static int32_t stop(board *b)
{
    if (b->stop != NULL)
        b->stop(b);
    return BOARD_STOPPED;
}

static int32_t unless_time_is_up(board *b, int32_t result)
{
    return vp_now_ns(b->machine) < b->limit_ns ? result : stop(b);
}

static void delay(board *b, uint64_t ns)
{
    uint64_t now_ns = vp_now_ns(b->machine);
    vp_delay(b->machine, MIN(ns, b->limit_ns - MIN(now_ns, b->limit_ns)));
}

static bool is_signal(const board *b, const board_pin *p)
{
    return p->wire == (signal_pin(b->machine) == VP_PIN_TE ? PIN_TE : PIN_BUSY);
}

int32_t vpy_write(board *b, uint32_t pin, int32_t level)
{
    board_pin *p = &b->pins[pin % BOARD_PINS];
    vp_host_pin_written(b->host, pin, level, vp_now_ns(b->machine));
    if (p->wire == PIN_PWR)
        vp_set(b->machine, "vci", level ? "3.3V" : "0V", NULL);
    else if (p->wire != PIN_WIRES)
        vp_write_pin(b->machine, panel_pins[p->wire], level != 0);
    else
        delay(b, LEAST_LOOK_NS);
    p->is_output = true;
    p->level = level != 0;
    return unless_time_is_up(b, 0);
}

int32_t vpy_peek(const board *b, uint32_t pin)
{
    const board_pin *p = &b->pins[pin % BOARD_PINS];
    return p->wire == PIN_WIRES || p->wire == PIN_PWR ? BOARD_REFUSED
                                                      : vp_get_pin(b->machine, panel_pins[p->wire]);
}

int64_t vpy_look_ns(board *b)
{
    uint64_t idle_ns = vp_now_ns(b->machine) - b->traffic_ns;
    delay(b, MIN(MAX(idle_ns / LOOK_SHARE, LEAST_LOOK_NS), MOST_LOOK_NS));
    return unless_time_is_up(b, 0) < 0 ? BOARD_STOPPED : (int64_t)vp_now_ns(b->machine);
}

/* A pin with no wire is for the caller to answer, by its pull. */
int32_t vpy_read(board *b, uint32_t pin)
{
    const board_pin *p = &b->pins[pin % BOARD_PINS];
    vp_host_pin_read(b->host, pin, vp_now_ns(b->machine));
    if (vpy_peek(b, pin) == BOARD_REFUSED) {
        bool hangs = vpy_look_ns(b) < 0 ||
                     (b->host->use.pins[pin % BOARD_PINS].gap_reads % LOOK_SHARE == 0 &&
                      vp_host_is_miswired(b->host));
        return hangs ? stop(b) : BOARD_REFUSED;
    }
    bool level = vp_read_pin(b->machine, panel_pins[p->wire]);
    return is_signal(b, p) && !signal_poll(b->machine) ? stop(b) : unless_time_is_up(b, level);
}

int64_t vpy_sleep(board *b, int64_t ns, int32_t watches)
{
    vp_machine *m = b->machine;
    uint64_t end_ns = vp_now_ns(m) + (uint64_t)MAX(ns, 1);
    bool level = vp_get_pin(m, signal_pin(m));
    while (watches && signal_may_change(m) && vp_now_ns(m) < MIN(end_ns, b->limit_ns)) {
        uint64_t next_ns = vp_is_busy(m) ? vp_now_ns(m) + EDGE_STEP_NS : vp_next_te_ns(m);
        delay(b, MIN(next_ns, end_ns) - vp_now_ns(m));
        if (vp_get_pin(m, signal_pin(m)) != level)
            return (int64_t)(end_ns - vp_now_ns(m));
    }
    delay(b, end_ns - vp_now_ns(m));
    return unless_time_is_up(b, 0);
}

static bool set_up_spi(board *b, uint32_t hz, uint32_t mode)
{
    char words[sizeof "4294967295Hz"];
    if ((mode & SPI_CLOCKING) % SPI_CLOCKING != 0 && !b->has_warned_of_mode) {
        vp_report(b->machine, "bus-timing", VP_WARNING,
                  "SPI is in mode 1 or 2, where data changes as the chip samples it; here it "
                  "arrives whole, but a real chip may take wrong bits",
                  "use SPI mode 0 or 3", NULL);
        b->has_warned_of_mode = true;
    }
    if (hz == b->bus_hz)
        return true;
    snprintf(words, sizeof words, "%" PRIu32 "Hz", hz);
    b->bus_hz = vp_set(b->machine, "bus", words, NULL) ? hz : 0;
    return b->bus_hz != 0;
}

/* Where the program moves no select of its own, the unit does, or else the wire is tied low. */
static void select_chip(board *b, uint32_t mode, bool is_selected)
{
    enum { CE0 = 8, CE1 = 7 }; /* of a Raspberry Pi */
    uint32_t unit = mode / SPI_SELECT;
    unsigned pin = unit > 1 ? CE1 : CE0;
    const board_pin *own = &b->pins[pin];
    wire_id w = unit > 1 && vp_panel_of(b->machine)->chips > 1 ? PIN_CS1 : PIN_CS;
    if (unit > 0 && own->wire == w && !own->is_output)
        vp_host_pin_written(b->host, pin, !is_selected, vp_now_ns(b->machine));
    else if (b->host->wires[w] != NULL)
        return;
    vp_write_pin(b->machine, panel_pins[w], !is_selected);
}

static uint8_t reversed(uint8_t byte)
{
    unsigned result = 0;
    for (unsigned bit = 0; bit < WORD_BITS; bit++)
        result = result << 1 | ((unsigned)byte >> bit & 1U);
    return (uint8_t)result;
}

static void exchange_reversed(board *b, const uint8_t *sent, uint8_t *received, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = reversed(sent[i]);
        vp_spi(b->machine, &byte, &byte, 1);
        if (received != NULL)
            received[i] = reversed(byte);
    }
}

int32_t vpy_spi(board *b, uint32_t hz, uint32_t mode, const uint8_t *sent, uint8_t *received,
                uint32_t count)
{
    if (!set_up_spi(b, hz, mode))
        return BOARD_REFUSED;
    select_chip(b, mode, true);
    if (mode & SPI_LSB_FIRST)
        exchange_reversed(b, sent, received, count);
    else
        vp_spi(b->machine, sent, received, count);
    vp_host_bits_sent(b->host, (uint64_t)count * WORD_BITS);
    select_chip(b, mode, false);
    b->traffic_ns = vp_now_ns(b->machine);
    return unless_time_is_up(b, 0);
}
