/* `panels`, `rules` and `explain`. */
#include <inttypes.h>

#include "frontends/cli/cli.h"

int run_panels(const arguments *args)
{
    terminal_put(terminal_for(stdout, args), BOLD, "%-23s %-13s %-9s %-5s %-5s %s\n", "name",
                 "controller", "size", "film", "busy", "description");
    for (size_t i = 0; vp_panel_name(i) != NULL; i++) {
        vp_error error;
        vp_machine *machine = vp_open(vp_panel_name(i), &error);
        if (machine == NULL)
            return terminal_complain("%s", error.message);
        const vp_panel *panel = vp_panel_of(machine);
        const char *busy = panel->busy_level ? "high" : "low";
        char controller[32];
        char size[32];
        snprintf(controller, sizeof controller, "%s%s", panel->chips > 1 ? "2 x " : "",
                 panel->controller);
        snprintf(size, sizeof size, "%" PRIu32 "x%" PRIu32, panel->width, panel->height);
        printf("%-23s %-13s %-9s %-5s %-5s %s\n", panel->name, controller, size, panel->film,
               panel->has_busy ? busy : "none", panel->description);
        vp_close(machine);
    }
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
