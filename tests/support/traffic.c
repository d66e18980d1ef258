#include <stdlib.h>
#include <string.h>

#include "controllers/chip.h"
#include "emu/machine/names.h"
#include "tests/support/support.h"

typedef struct {
    uint64_t seed;
    const module *module;
    move *next, *end;
} generator;

static uint32_t below(generator *g, uint32_t limit)
{
    return (uint32_t)(noise_next(&g->seed) % limit);
}

static move *add(generator *g, move_kind kind, uint64_t amount)
{
    static move discarded;
    move *added = g->next < g->end ? g->next++ : &discarded;
    *added = (move){.kind = kind, .amount = amount};
    return added;
}

static void add_bytes(generator *g, move_kind kind, const uint8_t *bytes, size_t count)
{
    move *added = add(g, kind, 0);
    added->count = count;
    for (size_t i = 0; i < count; i++)
        added->bytes[i] = bytes[i];
}

/* Small numbers keep waveforms short and windows on the glass. */
static uint8_t random_byte(generator *g, uint8_t usual)
{
    static const uint8_t keys[] = {0xa5, 0xff, 0x40, 0x80, 0x03};
    uint32_t choice = below(g, 10);
    if (choice < 4)
        return usual;
    if (choice < 7)
        return (uint8_t)below(g, 4);
    return choice < 8 ? keys[below(g, COUNT_OF(keys))] : (uint8_t)below(g, 256);
}

static void add_random_command(generator *g)
{
    const command *cmd = NULL;
    uint8_t code = 0;
    do {
        code = (uint8_t)below(g, COMMAND_CODES);
        cmd = command_set_find(g->module->controller->commands, code);
    } while (cmd == NULL && below(g, 200) != 0);
    add_bytes(g, DO_COMMAND, &code, 1);

    uint8_t bytes[sizeof g->next->bytes];
    size_t count = cmd != NULL ? (size_t)cmd->params + cmd->replies : 0;
    if (cmd != NULL && cmd->stream != NULL)
        count = below(g, sizeof bytes);
    else if (below(g, 8) == 0)
        count = below(g, (uint32_t)count + 3);
    for (size_t i = 0; i < count; i++)
        bytes[i] = random_byte(g, cmd != NULL && i < sizeof cmd->reset ? cmd->reset[i] : 0);
    add_bytes(g, cmd != NULL && cmd->reply != NULL ? DO_READ : DO_DATA, bytes, count);
}

/* Commands that start a refresh, whichever family the chip is of. */
static void add_update(generator *g)
{
    bool has_pon = !g->module->controller->busy_level;
    add_bytes(g, DO_COMMAND, (const uint8_t[]){has_pon ? 0x04 : 0x7f}, 1);
    add_bytes(g, DO_COMMAND, (const uint8_t[]){has_pon ? 0x12 : 0x20}, 1);
    add(g, DO_DELAY, below(g, 8000) * NS_PER_MS);
}

static void add_reset(generator *g)
{
    add(g, DO_RESET, 0);
    add(g, DO_DELAY, below(g, 2000) * NS_PER_US);
    add(g, DO_RESET, 1);
    add(g, DO_DELAY, below(g, 4000) * NS_PER_US);
}

static void add_setting(generator *g)
{
    static const char *const settings[][2] = {
        {"temperature", "-20C"}, {"temperature", "3.7C"}, {"temperature", "25C"},
        {"temperature", "70C"},  {"vpp", "7.5V"},         {"vpp", "0V"},
        {"vci", "2.2V"},         {"vci", "0V"},
    };
    const char *const *chosen = settings[below(g, COUNT_OF(settings))];
    move *added = add(g, DO_SET, 0);
    added->name = chosen[0];
    added->value = chosen[1];
    if (strcmp(chosen[0], "vci") != 0)
        return;
    add_random_command(g);
    added = add(g, DO_SET, 0);
    added->name = "vci";
    added->value = "3.3V";
}

void random_traffic(const char *panel, uint64_t seed, move *moves)
{
    generator g = {seed, name_find_module(panel, NULL), moves, moves + TRAFFIC_MOVES};
    add_reset(&g);
    while (g.next < g.end) {
        uint32_t choice = below(&g, 100);
        if (choice < 70)
            add_random_command(&g);
        else if (choice < 85)
            add(&g, DO_DELAY, noise_next(&g.seed) % (UINT64_C(1) << below(&g, 38)));
        else if (choice < 90)
            add_update(&g);
        else if (choice < 95)
            add_reset(&g);
        else if (choice < 98)
            add_setting(&g);
        else
            add(&g, DO_SELECT, 1 + below(&g, BIT(g.module->chips) - 1));
    }
}

void make_move(vp_machine *m, move *next)
{
    if (next->kind == DO_COMMAND)
        assert_true(vp_command(m, next->bytes, next->count));
    else if (next->kind == DO_DATA)
        assert_true(vp_data(m, next->bytes, next->count));
    else if (next->kind == DO_READ)
        assert_true(vp_read(m, next->bytes, next->count));
    else if (next->kind == DO_DELAY)
        assert_true(vp_delay(m, next->amount));
    else if (next->kind == DO_RESET)
        vp_set_pin(m, VP_PIN_RST, next->amount != 0);
    else if (next->kind == DO_SELECT)
        assert_true(vp_select(m, (uint32_t)next->amount));
    else
        assert_true(vp_set(m, next->name, next->value, NULL));
}
