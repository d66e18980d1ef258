#include "frontends/host/host.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *host_wire_name(size_t index)
{
    static const char *const names[PIN_WIRES] = {
        [PIN_CS] = "cs",     [PIN_CS1] = "cs1", [PIN_DC] = "dc",     [PIN_RST] = "rst",
        [PIN_BUSY] = "busy", [PIN_SCK] = "sck", [PIN_MOSI] = "mosi", [PIN_MISO] = "miso",
        [PIN_WR] = "wr",     [PIN_RD] = "rd",   [PIN_DB] = "db",     [PIN_PWR] = "pwr",
        [PIN_SRAM] = "sram", [PIN_TE] = "te"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

size_t host_wire_index(const char *name)
{
    size_t i = 0;
    while (host_wire_name(i) != NULL && strcasecmp(name, host_wire_name(i)) != 0)
        i++;
    return i;
}

static bool take_wire(vp_host *h, char *item, vp_error *error)
{
    char *equals = strchr(item, '=');
    if (equals == NULL || equals[1] == '\0')
        return vp_error_set(error, "expected WIRE=PIN, not '%s'", item);
    *equals = '\0';
    size_t index = host_wire_index(item);
    const char *nearest = vp_nearest_name(item, host_wire_name);
    if (host_wire_name(index) == NULL && nearest != NULL)
        return vp_error_set(error, "unknown wire '%s'; did you mean '%s'?", item, nearest);
    if (host_wire_name(index) == NULL)
        return vp_error_set(error,
                            "unknown wire '%s'; expected cs, cs1, dc, rst, busy, te, sck, mosi, "
                            "miso, wr, rd, db, pwr or sram",
                            item);
    if (h->wires[index] != NULL)
        return vp_error_set(error, "'%s' is given twice", item);
    h->wires[index] = equals + 1;
    return index != PIN_TE || !vp_panel_of(h->machine)->has_busy ||
           vp_error_set(error, "e-paper has no te; is it busy=%s?", equals + 1);
}

bool host_take_wires(vp_host *h, const char *pins, vp_error *error)
{
    char *rest = NULL;
    for (size_t w = 0; w < PIN_WIRES; w++)
        h->use.wired[w] = NO_PIN;
    if (pins == NULL)
        return true;
    if ((h->pin_words = strdup(pins)) == NULL)
        return vp_error_set(error, "out of memory");
    for (char *item = strtok_r(h->pin_words, ",; ", &rest); item != NULL;
         item = strtok_r(NULL, ",; ", &rest))
        if (!take_wire(h, item, error))
            return false;
    return true;
}

/* A list of another length is for the front end to refuse. */
static const char *bus_of_lines(const char *list)
{
    static const char *const buses[] = {[9] = "i80-9", [16] = "i80-16", [18] = "i80-18"};
    size_t lines = 1;
    for (; *list != '\0'; list++)
        lines += *list == ':';
    return lines < COUNT_OF(buses) && buses[lines] != NULL ? buses[lines] : "i80-8";
}

static bool join_scenario(const vp_host *h, vp_error *error)
{
    const char *socket = h->args.value[OPT_SCENARIO];
    return socket == NULL || vp_scenario_join(h->machine, (int)strtol(socket, NULL, 10), error);
}

static bool set_up(vp_host *h, const char *panel, vp_error *error)
{
    const char *const *value = h->args.value;
    uint64_t for_ns = 0;
    panel = value[OPT_PANEL] != NULL ? value[OPT_PANEL] : panel;
    if (panel == NULL)
        return !terminal_complain("--panel is needed; `vpanel panels` lists the modules");
    if (value[OPT_FOR] != NULL && !vp_parse_time(value[OPT_FOR], &for_ns, error))
        return option_blame("--for", error);
    if (!output_check_paths(&h->args, h->args.firmware) ||
        (h->machine = vp_open(panel, error)) == NULL)
        return false;
    if (!host_take_wires(h, value[OPT_PINS], error))
        return option_blame("--pins", error);
    if (!setup_prepare_machine(h->machine, &h->args, true, error) || !join_scenario(h, error))
        return false;
    h->limit_ns = value[OPT_FOR] != NULL ? vp_now_ns(h->machine) + for_ns : UINT64_MAX;
    /* Here, since the kind of bus cannot change once a trace is being recorded. */
    const char *db = vp_host_wire(h, "db");
    if (db != NULL && !vp_set(h->machine, "bus", bus_of_lines(db), error))
        return option_blame("--pins: db", error);
    if (value[OPT_BUS] != NULL && !vp_set(h->machine, "bus", value[OPT_BUS], error))
        return option_blame("--bus", error);
    return setup_start_machine(h->machine, &h->args, error) &&
           (value[OPT_WINDOW] == NULL || live_open(&h->window, h->machine, h->args.firmware));
}

static vp_host *open_as(const subcommand *syntax, int argc, char **argv, const char *panel,
                        int *status)
{
    vp_error error = {""};
    vp_host *h = calloc(1, sizeof *h);
    *status = h != NULL ? EXIT_BAD_INPUT : terminal_complain("out of memory");
    bool parsed = h != NULL && option_parse_all(syntax, argc - 1, argv + 1, &h->args);
    if (parsed && h->args.value[OPT_HELP] != NULL) {
        option_print_help(syntax->operand != NULL ? "vpanel " : "", syntax);
        *status = EXIT_CLEAN;
    } else if (parsed) {
        h->args.firmware = h->args.operand != NULL ? h->args.operand : argv[0];
        if (set_up(h, panel, &error))
            return h;
    }
    if (error.message[0] != '\0')
        terminal_complain("%s", error.message);
    vp_host_abandon(h);
    return NULL;
}

vp_host *host_open(const subcommand *syntax, int argc, char **argv, int *status)
{
    output_guard(false);
    return open_as(syntax, argc, argv, NULL, status);
}

#define SUMMARY "Run this program against an emulated panel"

vp_host *vp_host_open(int argc, char **argv, const char *panel, int *status)
{
    const subcommand own = {argv[0], NULL, SUMMARY, "  --panel gdew0154t8 --png glass.png\n",
                            HOST_OPTIONS};
    return open_as(&own, argc, argv, panel, status);
}

vp_host *vp_host_open_board(int argc, char **argv, const char *panel, int *status)
{
    const subcommand own = {argv[0], NULL, SUMMARY,
                            "  --panel gdew0154t8 --pins cs=10,dc=9,rst=8,busy=7 --png glass.png\n",
                            BOARD_OPTIONS};
    return open_as(&own, argc, argv, panel, status);
}

vp_machine *vp_host_machine(const vp_host *h)
{
    return h->machine;
}

const char *vp_host_wire(const vp_host *h, const char *wire)
{
    return host_wire_name(host_wire_index(wire)) != NULL ? h->wires[host_wire_index(wire)] : NULL;
}

unsigned long long vp_host_limit_ns(const vp_host *h)
{
    return h->limit_ns;
}

void vp_host_cut_short(vp_host *h)
{
    h->is_cut_short = true;
}

static void finish_firmware(vp_machine *machine, void *context)
{
    vp_host *h = context;
    if (h->is_cut_short || vp_now_ns(machine) >= h->limit_ns)
        vp_finish_early(machine);
    else
        vp_finish(machine);
    host_judge_wiring(h);
}

int vp_host_close(vp_host *h)
{
    vp_error error = {""};
    int status = EXIT_BAD_INPUT;
    run_end end = {h->args.value[OPT_STATE] != NULL, finish_firmware, h};
    if (output_finish_machine(h->machine, &h->args, end, &error))
        status = h->args.value[OPT_SCENARIO] != NULL ? EXIT_CLEAN /* the scenario judges */
                                                     : host_print_diagnostics(h->machine, &h->args);
    else if (error.message[0] != '\0')
        terminal_complain("%s", error.message);
    live_close(&h->window, h->machine);
    vp_host_abandon(h);
    return status;
}

void vp_host_abandon(vp_host *h)
{
    if (h == NULL)
        return;
    live_close(&h->window, NULL);
    vp_close(h->machine);
    free(h->pin_words);
    free(h);
}
