/*
 * The chips' command streams. The first byte chooses a module and how it starts, and the rest are
 * moves: a byte for the kind, and then its operands. Beyond the sanitizers' checks, whatever state
 * the traffic leaves must load again, and carry on to the same picture.
 */
#include <stdlib.h>
#include <string.h>

#include "controllers/chip.h"
#include "emu/machine/machine.h"
#include "emu/machine/state.h"
#include "tests/fuzz/fuzz.h"

#define MOVE_LIMIT 200
#define WORD_LIMIT 4096
#define VARIANTS 4
#define CHECK_SHARE 16 /* one input in so many has its state saved and loaded, which is slow */

/* Small glass keeps the runs quick. */
#define SMALL(chip, more) "controller: " chip "\nsize: 32x12\n" more
#define UC_READY RESET "cmd 10|data ff*48|cmd 13|data 0f*48|" UC_ON
#define SSD_READY "cmd 46|data f7|wait|cmd 47|data f7|wait|"

static const struct family {
    const char *name;
    const char *modules[VARIANTS];
    const char *ready;
} families[] = {
    {"uc8151",
     {SMALL("uc8151", ""), SMALL("uc8151", "film: bwr\n"), SMALL("uc8151", "otp: blank\n"),
      SMALL("uc8151", "transpose: true\nmirror: xy\nsource-offset: 8\ngate-offset: 3\n")},
     UC_READY},
    {"ssd1675b",
     {SMALL("ssd1675b", ""), SMALL("ssd1675b", "film: bwr\n"), SMALL("ssd1675b", "otp: blank\n"),
      SMALL("ssd1675b", "external-sensor: true\nsource-offset: 8\ngate-offset: 3\n")},
     SSD_READY},
    {"uc817x",
     {SMALL("uc8179", ""), SMALL("uc8179", "film: bwr\n"), SMALL("uc8179", "otp: blank\n"),
      SMALL("uc8176", "")},
     UC_READY},
    {"ssd16xx",
     {SMALL("ssd1680", "source-offset: 8\n"), SMALL("ssd1681", "film: bwr\n"), SMALL("ssd1683", ""),
      SMALL("ssd1675a", "")},
     SSD_READY},
    {"jd79686a",
     {SMALL("jd79686a", ""), SMALL("jd79686a", "film: bwr\nchips: 2\n"),
      SMALL("jd79686b", "chips: 2\n"), SMALL("jd79686b", "otp: blank\n")},
     UC_READY},
    {"spfd5408b",
     {SMALL("spfd5408b", ""), SMALL("spfd5408b", "subpixels: rgb\nmirror: x\n"),
      SMALL("spfd5408b", "transpose: true\n"), SMALL("spfd5408b", "gate-offset: 300\n")},
     TFT_SETUP TFT_ON},
    {"dcs",
     {SMALL("ili9341", ""), SMALL("st7789", "gate-offset: 300\n"),
      SMALL("st7735", "crystal: ips\n"),
      SMALL("st7735", "ram: 132x132\ntranspose: true\nsource-offset: 2\n")},
     DCS_AWAKE "TEON 00|" DCS_ON},
};

static struct {
    vp_machine *machine, *twin;
    vp_state *starts[2]; /* new, and set up */
} variants[VARIANTS];

typedef struct {
    const uint8_t *at, *end;
    vp_machine *m;
} script;

static uint32_t take(script *s)
{
    return s->at < s->end ? *s->at++ : 0;
}

static uint32_t words_take(script *s)
{
    uint32_t word = take(s);
    if (s->m->module.controller->host->value_bytes > 1)
        word |= take(s) << BYTE_BITS;
    return word | (word & 3) << 16;
}

static void send_command(script *s)
{
    uint32_t words[UINT8_MAX];
    uint32_t code = take(s);
    size_t count = take(s);
    for (size_t i = 0; i < count; i++)
        words[i] = words_take(s);
    vp_command_words(s->m, &code, 1);
    vp_data_words(s->m, words, count);
}

static size_t take_run(script *s, uint32_t *words)
{
    size_t count = take(s);
    count = count * count / 16 + count % 16;
    uint32_t word = words_take(s);
    for (size_t i = 0; i < count; i++)
        words[i] = word;
    return count;
}

static void send_run(script *s)
{
    uint32_t words[WORD_LIMIT];
    vp_data_words(s->m, words, take_run(s, words));
}

static void send_dots(script *s)
{
    uint32_t words[WORD_LIMIT];
    uint32_t choice = take(s);
    (choice & 1 ? vp_vsync : vp_hsync)(s->m);
    vp_blank(s->m, choice / 2);
    vp_dots(s->m, words, take_run(s, words));
}

static void read_words(script *s)
{
    uint32_t words[UINT8_MAX];
    vp_read_words(s->m, words, take(s));
}

static void delay(script *s)
{
    uint32_t choice = take(s);
    vp_delay(s->m, (uint64_t)(1 + choice % 4) << choice / 4 % 48);
}

static void wait(script *s)
{
    (machine_is_tft(s->m) ? vp_wait_fmark : vp_wait)(s->m, NULL);
}

static void move_pin(script *s)
{
    uint32_t choice = take(s);
    vp_write_pin(s->m, (vp_pin)(choice / 2 % (VP_PIN_FMARK + 1)), choice % 2);
}

static void clock_pins(script *s)
{
    uint32_t word = words_take(s);
    vp_spi(s->m, (const uint8_t[]){(uint8_t)word}, NULL, 1);
    vp_bus_write(s->m, word);
}

static void select_chips(script *s)
{
    vp_select(s->m, take(s) % 4);
}

static void change_setting(script *s)
{
    static const char *const settings[][2] = {
        {"temperature", "-100C"},
        {"temperature", "3C"},
        {"temperature", "25C"},
        {"temperature", "125C"},
        {"vpp", "7.5V"},
        {"vpp", "0V"},
        {"vci", "0V"},
        {"vci", "2.2V"},
        {"vci", "3.3V"},
        {"vci", "20V"},
        {"glass", "cracked"},
        {"oscillator", "-50%"},
        {"oscillator", "+50%"},
        {"exposure", "frame"},
        {"start-id", "1"},
        {"bus", "spi3"},
        {"bus", "spi4"},
        {"bus", "spi-start"},
        {"bus", "i80-8"},
        {"bus", "i80-9"},
        {"bus", "i80-16"},
        {"bus", "i80-18"},
        {"bus", "1kHz"},
        {"bus", "100MHz"},
        {"rgb", "6 1MHz"},
        {"rgb", "16 6MHz enable-high"},
    };
    const char *const *chosen = settings[take(s) % COUNT_OF(settings)];
    vp_set(s->m, chosen[0], chosen[1], NULL);
}

/* As the debugger does. */
static void look(script *s)
{
    uint32_t x = take(s);
    uint32_t y = take(s);
    uint8_t border[3];
    int32_t mv = 0;
    vp_field_at(s->m, 0, x);
    vp_ram_of(s->m, x % 2);
    vp_ram_at(s->m, 0, y % 2, x, y);
    vp_pixel_at(s->m, x, y);
    vp_scan_of(s->m);
    vp_lut_level(s->m, x % (VP_LUT_VCOM + 1), y, &mv);
    vp_border(s->m, border);
    vp_lightness(s->m, x, y);
}

enum { MOVE_COMMAND, MOVE_WAIT };

static void (*const moves[])(script *s) = {
    [MOVE_COMMAND] = send_command,
    [MOVE_WAIT] = wait,
    send_run,
    send_dots,
    read_words,
    delay,
    move_pin,
    clock_pins,
    select_chips,
    change_setting,
    look,
};

static void ignore_event(void *context, const vp_event *event)
{
    (void)context, (void)event;
}

static const struct family *family_named(const char *name)
{
    const struct family *f = families;
    while (strcmp(f->name, name) != 0)
        f++;
    return f;
}

static void check_state(vp_machine *m, vp_machine *twin)
{
    vp_error error;
    vp_state *state = vp_state_take(m);
    if (!vp_state_restore(twin, state, &error))
        fail_msg("%s", error.message);
    vp_state_free(state);
    vp_finish(m);
    vp_finish(twin);
    assert_same_outcome(m, twin);
}

static void run_chip(const uint8_t *bytes, size_t size)
{
    script s = {bytes, bytes + size};
    uint32_t choice = take(&s);
    s.m = variants[choice % VARIANTS].machine;
    state_load_own(s.m, variants[choice % VARIANTS].starts[choice / VARIANTS % 2]);
    s.m->board.log = (diag_log){0};
    for (size_t i = 0; i < MOVE_LIMIT && s.at < s.end; i++)
        moves[take(&s) % COUNT_OF(moves)](&s);
    if (size % CHECK_SHARE == 0)
        check_state(s.m, variants[choice % VARIANTS].twin);
    vp_finish(s.m);
    free(take_picture(s.m, &size));
}

/* A seed for each command: with its reset values, and then an update in both families' words. */
static void write_seed(const vp_machine *m, size_t variant, const command *cmd)
{
    static const uint8_t update[] = {MOVE_WAIT,    MOVE_COMMAND, 0x12, 0,        MOVE_WAIT,
                                     MOVE_COMMAND, 0x20,         0,    MOVE_WAIT};
    uint8_t seed[4 + REGISTER_BYTES + sizeof update] = {
        (uint8_t)(VARIANTS + variant), MOVE_COMMAND, cmd->code,
        (uint8_t)(cmd->params / m->module.controller->host->value_bytes)};
    char path[32];
    memcpy(seed + 4, cmd->reset, sizeof cmd->reset);
    memcpy(seed + 4 + cmd->params, update, sizeof update);
    snprintf(path, sizeof path, "corpus/seed-%zu-%02x", variant, cmd->code);
    write_bytes(path, seed, 4 + cmd->params + sizeof update);
}

static void prepare(const char *name)
{
    const struct family *f = family_named(name);
    for (size_t i = 0; i < VARIANTS; i++) {
        write_text("module.yaml", f->modules[i]);
        vp_machine *m = variants[i].machine = open_panel("module.yaml");
        variants[i].twin = open_panel("module.yaml");
        variants[i].starts[0] = vp_state_take(m);
        play(m, "%s", f->ready);
        variants[i].starts[1] = vp_state_take(m);
        vp_listen(m, ignore_event, NULL);
        for (size_t code = 0; code < COMMAND_CODES; code++)
            if (m->chips[0]->by_code[code] != NULL)
                write_seed(m, i, m->chips[0]->by_code[code]);
    }
}

const fuzz_target chip_targets[] = {
    {"uc8151", run_chip, SEED("\0"), prepare},   {"ssd1675b", run_chip, SEED("\0"), prepare},
    {"uc817x", run_chip, SEED("\0"), prepare},   {"ssd16xx", run_chip, SEED("\0"), prepare},
    {"jd79686a", run_chip, SEED("\0"), prepare}, {"spfd5408b", run_chip, SEED("\0"), prepare},
    {"dcs", run_chip, SEED("\0"), prepare},      {NULL},
};
