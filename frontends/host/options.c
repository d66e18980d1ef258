/* The table of options, and the parser that reads it. */
#include <string.h>

#include "frontends/host/common.h"

static const struct {
    const char *name;
    const char *value; /* NULL for a flag */
    const char *help;  /* NULL if it is not for people to give */
} options[OPT_COUNT] = {
    [OPT_PNG] = {"--png", "OUT", "write the glass as it ends up"},
    [OPT_SNAPS] = {"--snaps", "DIR", "write DIR/NAME.png at each `snap NAME` line"},
    [OPT_REPORT] = {"--report", "OUT", "write waits and diagnostics as JSON (- for stdout)"},
    [OPT_VCD] = {"--vcd", "OUT", "write the pins, BUSY and voltages for PulseView or GTKWave"},
    [OPT_ANIMATE] = {"--animate", "OUT", "write a GIF of the glass over time"},
    [OPT_HTML] = {"--html", "OUT", "write one page with pictures, timeline, waveforms, findings"},
    [OPT_JUNIT] = {"--junit", "OUT", "write the results as JUnit XML"},
    [OPT_OUT] = {"--out", "DIR", "put snaps and failed pictures here; the default is vpanel-out"},
    [OPT_UPDATE] = {"--update", NULL, "rewrite golden pictures that differ or are missing"},
    [OPT_JOBS] = {"-j", "N", "run so many at once; the default is one for each core"},
    [OPT_FILTER] = {"--filter", "TEXT", "take only scenario runs with this in their name or path"},
    [OPT_SHARD] = {"--shard", "I/N", "run only every Nth, starting from the Ith"},
    [OPT_AT] = {"--at", "TIME", "start paused at this instant, such as 1.5s"},
    [OPT_BREAK] = {"--break", "NAME", "pause at this command or rule; may be repeated"},
    [OPT_LAYER] = {"--layer", "NAME",
                   "glass, ram0, ram1, unwritten, ghosts, charge, expected or difference"},
    [OPT_BESIDE] = {"--beside", "WHAT",
                    "a second run: a file, a temperature, or a run of the matrix"},
    [OPT_PROBE] = {"--probe", "X,Y", "pin the probe to this pixel"},
    [OPT_SCREENSHOT] = {"--screenshot", "OUT",
                        "write the window as a PNG and exit; needs no display"},
    [OPT_SIZE] = {"--size", "WxH", "the window's size; the default is 1280x720"},
    [OPT_SCALE] = {"--scale", "N", "draw everything N times as large, for a HiDPI screen"},
    [OPT_RECORD] = {"--record", "OUT", "write the traffic as a .vpt trace"},
    [OPT_WINDOW] = {"--window", NULL, "show the glass in a window, at real speed while it changes"},
    [OPT_PINS] = {"--pins", "LIST", "the wiring, as in dc=9,rst=8,busy=7"},
    [OPT_BOARD] = {"--board", "NAME", "uno, esp32 or pico"},
    [OPT_LIBRARIES] = {"--libraries", "DIR", "a library, or a folder of them; may be repeated"},
    [OPT_INTERPRETER] = {"--interpreter", "NAME", "micropython, python3, or the path of one"},
    [OPT_MCU] = {"--mcu", "NAME", "atmega328p or atmega2560"},
    [OPT_CLOCK] = {"--clock", "RATE", "the CPU's clock; the default is 16MHz"},
    [OPT_FOR] = {"--for", "TIME", "stop after so much panel time, such as 10s"},
    [OPT_WORDS] = {"--words", NULL, "print only the words, as 'c 2a' and 'd 00'; needs no panel"},
    [OPT_VPT] = {"--vpt", NULL, "print the input as a trace that can be edited and replayed"},
    [OPT_LOG] = {"--log", NULL, "pass over other output among the lines of a trace"},
    [OPT_MAP] = {"--map", "LIST", "name a capture's channels: clk=D0,mosi=D1,cs=D2,dc=D3"},
    [OPT_SAMPLE_RATE] = {"--sample-rate", "R", "for a capture that gives no times, such as 24MHz"},
    [OPT_PANEL] = {"--panel", "NAME", "the module: a name from `vpanel panels`, or a .yaml file"},
    [OPT_BUS] = {"--bus", "KIND", "use this kind of bus, or a rate too: 'spi3 1MHz'"},
    [OPT_TEMPERATURE] = {"--temperature", "T", "start at this temperature, such as 5C"},
    [OPT_STATE] = {"--state", "FILE", "load this saved state; all but decode and view update it"},
    [OPT_ALLOW] = {"--allow", "RULE", "do not report this rule; may be repeated"},
    [OPT_STRICT] = {"--strict", NULL, "exit with 1 on a warning too"},
    [OPT_NOTES] = {"--notes", NULL, "also print notes: irregular but harmless traffic"},
    [OPT_COLOR] = {"--color", "WHEN", "auto, always or never"},
    [OPT_HELP] = {"--help", NULL, "print this help"},
    [OPT_SCENARIO] = {"--scenario-socket", "N"},
};

/* For `return refuse(...)` from a function whose failure is false or 0. */
#define refuse(...) (terminal_complain(__VA_ARGS__), false)

const char *option_name(size_t index)
{
    return index < OPT_COUNT ? options[index].name : NULL;
}

static void print_options(uint64_t wanted)
{
    enum { HELP_COLUMN = 20 };
    for (size_t id = 0; id < OPT_COUNT; id++) {
        if (!(wanted & OPTION(id)) || options[id].help == NULL)
            continue;
        int width =
            printf("  %s %s", options[id].name, options[id].value != NULL ? options[id].value : "");
        printf("%*s%s\n", HELP_COLUMN - width, "", options[id].help);
    }
}

/* `word` may go on with "=VALUE". Returns OPT_COUNT after complaining. */
static option_id find_option(const subcommand *sub, const char *word)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    if (strcmp(name, "-h") == 0 || strcmp(name, options[OPT_HELP].name) == 0)
        return OPT_HELP;
    for (size_t id = 0; id < OPT_COUNT; id++) {
        if (strcmp(name, options[id].name) != 0)
            continue;
        if (sub->options & OPTION(id))
            return (option_id)id;
        terminal_complain("'%s' does not take %s", sub->name, name);
        return OPT_COUNT;
    }
    const char *nearest = vp_nearest_name(name, option_name);
    if (nearest != NULL)
        terminal_complain("unknown option '%s'; did you mean '%s'?", name, nearest);
    else
        terminal_complain("unknown option '%s'; --help lists them", name);
    return OPT_COUNT;
}

static bool store_option(arguments *args, option_id id, const char *value)
{
    if (id == OPT_COLOR && strcmp(value, "auto") != 0 && strcmp(value, "always") != 0 &&
        strcmp(value, "never") != 0)
        return refuse("--color takes auto, always or never, not '%s'", value);
    value_list *const lists[OPT_COUNT] = {[OPT_ALLOW] = &args->allowed,
                                          [OPT_BREAK] = &args->breaks,
                                          [OPT_LIBRARIES] = &args->libraries};
    if (lists[id] != NULL && lists[id]->count == REPEAT_LIMIT)
        return refuse("%s may be given at most %d times", options[id].name, REPEAT_LIMIT);
    if (lists[id] != NULL)
        lists[id]->items[lists[id]->count++] = value;
    args->value[id] = value;
    return true;
}

/* Returns how many words it used, or 0 after complaining. */
static int take_option(const subcommand *sub, int count, char **words, arguments *args)
{
    if (strncmp(words[0], "-j", 2) == 0 && words[0][2] != '\0' && words[0][2] != '=' &&
        (sub->options & OPTION(OPT_JOBS)))
        return store_option(args, OPT_JOBS, words[0] + 2);
    option_id id = find_option(sub, words[0]);
    if (id == OPT_COUNT)
        return 0;
    const char *equals = strchr(words[0], '=');
    if (options[id].value == NULL) {
        if (equals != NULL)
            return refuse("%s takes no value", options[id].name);
        return store_option(args, id, "");
    }
    const char *value = count > 1 && strncmp(words[1], "--", 2) != 0 ? words[1] : "";
    if (equals != NULL)
        value = equals + 1;
    if (*value == '\0')
        return refuse("%s needs a value: %s %s", options[id].name, options[id].name,
                      options[id].value);
    if (!store_option(args, id, value))
        return 0;
    return equals != NULL ? 1 : 2;
}

bool option_parse_all(const subcommand *sub, int count, char **words, arguments *args)
{
    bool options_ended = false;
    for (int i = 0; i < count;) {
        int used = 1;
        if (!options_ended && strcmp(words[i], "--") == 0)
            options_ended = true;
        else if (!options_ended && words[i][0] == '-' && words[i][1] != '\0')
            used = take_option(sub, count - i, words + i, args);
        else if (sub->operand != NULL &&
                 (args->operand_count == 0 || strstr(sub->operand, "...") != NULL))
            words[args->operand_count++] = words[i]; /* over words that have been read */
        else
            return refuse("'%s' does not expect '%s'; see its --help", sub->name, words[i]);
        if (used == 0)
            return false;
        i += used;
    }
    args->operands = words;
    args->operand = args->operand_count > 0 ? words[0] : NULL;
    if (sub->operand != NULL && sub->operand[0] != '[' && args->operand == NULL &&
        args->value[OPT_HELP] == NULL)
        return refuse("'%s' needs a %s; see `vpanel %s --help`", sub->name, sub->operand,
                      sub->name);
    return true;
}

const char option_exit_statuses[] =
    "Exit status: 0 if there is no error diagnostic; 1 if there is one (or, with\n"
    "--strict, a warning) or a failed expectation; 2 for bad usage, bad input or an\nunwritable "
    "output.\n";

static const char debugger_statuses[] =
    "Exit status: 0, whatever the diagnostics; 2 for bad usage, bad input, an\n"
    "unwritable output or no display.\n";

void option_print_help(const char *command, const subcommand *sub)
{
    bool is_debugger = (sub->options & OPTION(OPT_BREAK)) != 0;
    printf("Usage: %s%s%s%s%s\n\n%s.\n", command, sub->name, sub->operand != NULL ? " " : "",
           sub->operand != NULL ? sub->operand : "", sub->options != 0 ? " [OPTION]..." : "",
           sub->summary);
    if (sub->options != 0) {
        if (sub->options & OPTION(OPT_MAP))
            printf("FILE is a .vpt trace or a console's log of one; a capture (.sr, .dsl, .sal, "
                   "VCD\nor CSV); or - for standard input.\n");
        if (is_debugger)
            printf("FILE may also be a .yaml scenario. In the window, ? lists the keys.\n");
        printf("\nOptions:\n");
        print_options(sub->options);
    }
    printf("\nExamples:\n%s", sub->examples);
    if (sub->options != 0)
        printf("\n%s", is_debugger ? debugger_statuses : option_exit_statuses);
}
