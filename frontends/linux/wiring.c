/* Which GPIO line goes to which pin of the panel. */
#include <stdlib.h>

#include "frontends/linux/board.h"

/* So that a loop on a line that nothing drives reaches the time limit. */
#define UNWIRED_READ_NS 1000000
#define UNWIRED_PATIENCE_NS (60 * BILLION)

static const wire wires[] = {
    {"dc", VP_PIN_DC, false, true},
    {"rst", VP_PIN_RST},
    {"busy", VP_PIN_BUSY},
    {"te", VP_PIN_TE},
    {"cs", VP_PIN_CS0},
    {"cs1", VP_PIN_CS1},
    {"sck", VP_PIN_SCK},
    {"mosi", VP_PIN_SDA},
    {"miso", VP_PIN_SDA},
    {"pwr", .is_power = true},
};

static bool connect_wire(board *b, const wire *w, const char *words)
{
    char *end = NULL;
    unsigned long number = strtoul(words, &end, 10);
    if (*end != '\0' || number >= LINE_COUNT)
        return !terminal_complain("--pins: %s=%s: expected a GPIO line from 0 to %d", w->name,
                                  words, LINE_COUNT - 1);
    line *l = &b->lines[number];
    if (l->wire != NULL)
        return !terminal_complain("--pins: %s and %s are both on line %lu", l->wire->name, w->name,
                                  number);
    l->wire = w;
    vp_host_pin_wired(b->host, (unsigned)number, w->name);
    l->level = w->is_power || vp_get_pin(b->machine, w->pin);
    return true;
}

bool wire_up(board *b, const vp_host *host)
{
    static const char *const parallel[] = {"wr", "rd", "db"};
    for (size_t i = 0; i < COUNT_OF(parallel); i++)
        if (vp_host_wire(host, parallel[i]) != NULL)
            return !terminal_complain("--pins: 'exec' has no parallel bus, so no '%s'",
                                      parallel[i]);
    if (vp_host_wire(host, "sram") != NULL)
        return !terminal_complain("--pins: 'exec' has no sram; only sketches do");
    for (const wire *w = wires; w < wires + COUNT_OF(wires); w++) {
        const char *words = vp_host_wire(host, w->name);
        /* The default bus has a D/C wire; one chosen with --bus may not. */
        if (words == NULL && w->is_needed && host->args.value[OPT_BUS] == NULL)
            return !terminal_complain("--pins needs %s, as in --pins dc=25,rst=17,busy=24",
                                      w->name);
        if (words != NULL && !connect_wire(b, w, words))
            return false;
    }
    return true;
}

line *line_to(board *b, vp_pin pin)
{
    for (line *l = b->lines; l < b->lines + LINE_COUNT; l++)
        if (l->wire != NULL && !l->wire->is_power && l->wire->pin == pin)
            return l;
    return NULL;
}

void drive_line(board *b, line *l, bool level)
{
    vp_host_pin_written(b->host, (unsigned)(l - b->lines), level, vp_now_ns(b->machine));
    if (l->wire != NULL && (l->wire->pin == VP_PIN_BUSY || l->wire->pin == VP_PIN_TE))
        return;
    if (l->wire != NULL && !l->wire->is_power) {
        vp_write_pin(b->machine, l->wire->pin, level);
        b->was_clocked |= l->wire->pin == VP_PIN_SCK && level;
    } else if (l->wire != NULL && level != l->level) {
        vp_set(b->machine, "vci", level ? "3.3V" : "0V", NULL);
    }
    l->level = level;
    b->unwired = NULL;
}

/* A program that ignores our BUSY, and long watches a line that goes nowhere, has BUSY there. */
static void watch_unwired(board *b, const line *l)
{
    const line *busy = line_to(b, VP_PIN_BUSY);
    if (b->unwired == NULL)
        b->unwired_since_ns = vp_now_ns(b->machine);
    b->unwired = l;
    pass_time(b, UNWIRED_READ_NS);
    if (vp_panel_of(b->machine)->has_busy && (busy == NULL || !busy->was_claimed) &&
        !b->has_own_limit && (l->flags & GPIO_V2_LINE_FLAG_OUTPUT) == 0 &&
        vp_now_ns(b->machine) - b->unwired_since_ns >= UNWIRED_PATIENCE_NS)
        b->state = HUNG_ON_UNWIRED;
}

bool sense_line(board *b, const line *l)
{
    if ((l->flags & GPIO_V2_LINE_FLAG_OUTPUT) == 0)
        vp_host_pin_read(b->host, (unsigned)(l - b->lines), vp_now_ns(b->machine));
    if (l->wire == NULL || l->wire->is_power) {
        watch_unwired(b, l);
        return l->level;
    }
    bool level = vp_read_pin(b->machine, l->wire->pin);
    if (l->wire->pin == signal_pin(b->machine) && !signal_poll(b->machine))
        b->state = HUNG_ON_SIGNAL;
    return level;
}
