/* `panels`, `rules` and `explain`. */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "frontends/cli/cli.h"

#define ROW_FORMAT "%-23s %-13s %-9s %-7s %-5s %s\n"

typedef struct {
    char row[256];
    char aliases[256]; /* with commas between them */
} panel_entry;

static void describe_panel(const vp_panel *panel, panel_entry *entry)
{
    const char *busy = panel->busy_level ? "high" : "low";
    char controller[32];
    char size[32];
    snprintf(controller, sizeof controller, "%s%s", panel->chips > 1 ? "2 x " : "",
             panel->controller);
    snprintf(size, sizeof size, "%" PRIu32 "x%" PRIu32, panel->width, panel->height);
    snprintf(entry->row, sizeof entry->row, ROW_FORMAT, panel->name, controller, size, panel->film,
             panel->has_busy ? busy : "none", panel->description);
    entry->aliases[0] = '\0';
    for (size_t i = 0; vp_panel_alias(panel->name, i) != NULL; i++) {
        size_t length = strlen(entry->aliases);
        snprintf(entry->aliases + length, sizeof entry->aliases - length, "%s%s", i > 0 ? ", " : "",
                 vp_panel_alias(panel->name, i));
    }
}

static bool holds_word(const char *line, const char *word)
{
    for (; *line != '\0'; line++)
        if (strncasecmp(line, word, strlen(word)) == 0)
            return true;
    return false;
}

static bool holds_all_words(const panel_entry *entry, const arguments *args)
{
    for (size_t i = 0; i < args->operand_count; i++)
        if (!holds_word(entry->row, args->operands[i]) &&
            !holds_word(entry->aliases, args->operands[i]))
            return false;
    return true;
}

/* Only a search shows the aliases, so that the whole list keeps to a line for each module. */
int run_panels(const arguments *args)
{
    size_t found = 0;
    for (size_t i = 0; vp_panel_name(i) != NULL; i++) {
        vp_error error;
        panel_entry entry;
        vp_machine *machine = vp_open(vp_panel_name(i), &error);
        if (machine == NULL)
            return terminal_complain("%s", error.message);
        describe_panel(vp_panel_of(machine), &entry);
        vp_close(machine);
        if (!holds_all_words(&entry, args))
            continue;
        if (found++ == 0)
            terminal_put(terminal_for(stdout, args), BOLD, ROW_FORMAT, "name", "controller", "size",
                         "film", "busy", "description");
        fputs(entry.row, stdout);
        if (args->operand != NULL && entry.aliases[0] != '\0')
            printf("  also %s\n", entry.aliases);
    }
    if (found == 0)
        return terminal_complain("no built-in module matches '%.80s'%s; search for its controller "
                                 "or its size, or describe it in a module file",
                                 args->operand, args->operand_count > 1 ? " and the rest" : "");
    return EXIT_CLEAN;
}

int run_rules(const arguments *args)
{
    terminal out = terminal_for(stdout, args);
    for (size_t i = 0; vp_rule_name(i) != NULL; i++) {
        terminal_put(out, BOLD, "%-23s ", vp_rule_name(i));
        terminal_put(out, PLAIN, "%s\n", vp_rule_summary(vp_rule_name(i), NULL));
    }
    return EXIT_CLEAN;
}

int run_explain(const arguments *args)
{
    vp_error error;
    const char *explanation = vp_rule_explanation(args->operand, &error);
    if (explanation == NULL)
        return terminal_complain("%s", error.message);
    terminal_put(terminal_for(stdout, args), BOLD, "%s: %s\n\n", args->operand,
                 vp_rule_summary(args->operand, NULL));
    terminal_put_paragraphs(explanation);
    return EXIT_CLEAN;
}
