/* Choosing the subcommand, and help. */
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "frontends/cli/cli.h"

#define PLAY_OPTIONS (INPUT_OPTIONS | OPTION(OPT_STRICT) | OPTION(OPT_NOTES) | OPTION(OPT_COLOR))

static const subcommand subcommands[] = {
    {"replay", "FILE", "Play a trace or a capture: the picture and the mistakes",
     "  vpanel replay boot.vpt --png glass.png\n"
     "  vpanel replay capture.sr --panel gdew0154t8 --animate glass.gif\n"
     "  vpanel replay boot.vpt --snaps pictures --report report.json --strict\n"
     "  vpanel replay boot.vpt --temperature 5C --allow refresh-too-often\n"
     "  vpanel replay monday.vpt --panel my-module.yaml --state week.state\n"
     "  ./firmware | vpanel replay - --panel gdew0154t8 --png glass.png\n",
     PLAY_OPTIONS | OUTPUT_OPTIONS | OPTION(OPT_SNAPS), run_replay},
    {"decode", "FILE", "List a trace's or a capture's commands, in real units",
     "  vpanel decode boot.vpt\n"
     "  vpanel decode boot.vpt | grep LUT\n"
     "  vpanel decode capture.sal --words\n"
     "  vpanel decode capture.vcd --panel gdew0154t8 --vpt > boot.vpt\n",
     PLAY_OPTIONS | OPTION(OPT_WORDS) | OPTION(OPT_VPT), run_decode},
    {"run", "PATH...", "Run YAML scenarios, from files and folders",
     "  vpanel run scenarios\n"
     "  vpanel run tests -j 4 --junit results.xml --html results.html\n"
     "  vpanel run tests --filter ghost --update\n",
     OPTION(OPT_HTML) | OPTION(OPT_JUNIT) | OPTION(OPT_OUT) | OPTION(OPT_UPDATE) |
         OPTION(OPT_JOBS) | OPTION(OPT_FILTER) | OPTION(OPT_SHARD) | OPTION(OPT_STRICT) |
         OPTION(OPT_COLOR),
     run_scenarios},
    {"view", "FILE", "Debug a trace, a capture or a scenario in a window",
     .program = "vpanel-view"},
    {"exec", "PROGRAM", "Run a Linux program that uses spidev and GPIO", .program = "vpanel-exec"},
    {"avr", "FILE", "Run an AVR binary that drives the panel", .program = "vpanel-avr"},
    {"arduino", "SKETCH", "Build and run an Arduino sketch that drives the panel",
     .program = "vpanel-arduino"},
    {"micropython", "SCRIPT", "Run a MicroPython script that drives the panel",
     .program = "vpanel-micropython"},
    {"panels", "[WORD...]", "List or search the built-in modules and their aliases",
     "  vpanel panels\n"
     "  vpanel panels ssd1680\n"
     "  vpanel panels waveshare 2in13\n",
     0, run_panels},
    {"rules", NULL, "List the mistakes that vpanel can name", "  vpanel rules\n", 0, run_rules},
    {"explain", "RULE", "Say what a rule means and how to satisfy it",
     "  vpanel explain command-while-busy\n", 0, run_explain},
};

static const char *subcommand_at(size_t index)
{
    return index < COUNT_OF(subcommands) ? subcommands[index].name : NULL;
}

static void print_usage(FILE *out)
{
    fputs("vpanel shows what a display's glass would show, when, and what the firmware\n"
          "got wrong.\n\nUsage: vpanel COMMAND [ARGUMENT] [OPTION]...\n\nCommands:\n",
          out);
    for (const subcommand *sub = subcommands; sub < subcommands + COUNT_OF(subcommands); sub++)
        fprintf(out, "  %-11s %-9s %s\n", sub->name, sub->operand != NULL ? sub->operand : "",
                sub->summary);
    fprintf(out,
            "\nExamples:\n%s  vpanel decode boot.vpt\n\n"
            "`vpanel COMMAND --help` lists a command's options; `vpanel --version` gives\n"
            "the release.\n\n%s",
            subcommands[0].examples, option_exit_statuses);
}

static const subcommand *find_subcommand(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        if (strcmp(name, subcommands[i].name) == 0)
            return &subcommands[i];
    const char *nearest = vp_nearest_name(name, subcommand_at);
    if (nearest != NULL)
        terminal_complain("unknown command '%s'; did you mean '%s'?", name, nearest);
    else
        terminal_complain("unknown command '%s'; `vpanel --help` lists them", name);
    return NULL;
}

/* Such a program has libraries that this one can then do without. It returns only if it fails. */
static int run_program(const char *program, char **words)
{
    char path[PATH_MAX];
    if (!path_beside_program(program, path, sizeof path))
        return terminal_complain(
            "%s was not built; `make deps all` gets its libraries and builds it", program);
    words[0] = path;
    execv(path, words);
    return terminal_complain("%s: %s", path, strerror(errno));
}

static int run(int count, char **words)
{
    bool help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                strcmp(words[0], "help") == 0;
    if (strcmp(words[0], "--version") == 0) {
        printf("vpanel %s\n", vp_version());
        return EXIT_CLEAN;
    }
    if (help && count == 1) {
        print_usage(stdout);
        return EXIT_CLEAN;
    }
    arguments args = {0};
    const subcommand *sub = find_subcommand(words[help]);
    if (sub != NULL && sub->program != NULL)
        return run_program(sub->program, help ? (char *[]){words[0], "--help", NULL} : words);
    if (sub == NULL || (!help && !option_parse_all(sub, count - 1, words + 1, &args)))
        return EXIT_BAD_INPUT;
    if (!help && args.value[OPT_HELP] == NULL)
        return sub->run(&args);
    option_print_help("vpanel ", sub);
    return EXIT_CLEAN;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_BAD_INPUT;
    }
    int status = run(argc - 1, argv + 1);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_BAD_INPUT)
        return terminal_complain("cannot write to standard output: %s", strerror(errno));
    return status;
}
