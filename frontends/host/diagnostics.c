/* Diagnostics as a compiler prints them, and the line that sums them up. */
#include <inttypes.h>
#include <string.h>

#include "frontends/host/terminal.h"

#define SEVERITIES (VP_ERROR + 1)

static const style looks[SEVERITIES] = {[VP_NOTE] = CYAN, [VP_WARNING] = YELLOW, [VP_ERROR] = RED};

static void put_time(terminal t, uint64_t ns)
{
    if ((double)ns < NS_PER_S)
        terminal_put(t, PLAIN, "%.3f ms", (double)ns / NS_PER_MS);
    else
        terminal_put(t, PLAIN, "%.3f s", (double)ns / NS_PER_S);
}

static void print_stack(terminal t, const char *heading, const char *stack)
{
    for (const char *end = NULL; (end = strchr(stack, '\n')) != NULL; stack = end + 1) {
        terminal_put(t, DIM, "       %c ", heading != NULL ? '=' : ' ');
        terminal_put(t, PLAIN, "%s %.*s\n", heading != NULL ? heading : "  from",
                     (int)(end - stack), stack);
        heading = NULL;
    }
}

static void print_one(terminal t, const vp_diagnostic *d, const char *firmware)
{
    if (d->file != NULL) {
        terminal_put_user_text(t, BOLD, d->file);
        terminal_put(t, BOLD, ":%" PRIu64 ": ", d->line);
    } else {
        terminal_put_user_text(t, BOLD, firmware != NULL ? firmware : "(an earlier run)");
        terminal_put(t, BOLD, ": ");
    }
    terminal_put(t, looks[d->severity], "%s: ", vp_severity_name(d->severity));
    terminal_put_user_text(t, PLAIN, d->message);
    terminal_put(t, PLAIN, " [");
    terminal_put(t, looks[d->severity], "%s", d->rule);
    terminal_put(t, PLAIN, "]\n");
    if (d->excerpt[0] != '\0') {
        terminal_put(t, DIM, "%6" PRIu64 " | ", d->line);
        terminal_put(t, PLAIN, "%s\n", d->excerpt);
    }
    terminal_put(t, DIM, "       = ");
    terminal_put(t, PLAIN, "at ");
    put_time(t, d->time_ns);
    if (d->count > 1)
        terminal_put(t, PLAIN, ", and %" PRIu64 " more time%s", d->count - 1,
                     d->count > 2 ? "s" : "");
    terminal_put(t, PLAIN, "\n");
    print_stack(t, "in", d->stack);
    print_stack(t, "BUSY since", d->busy_stack);
    terminal_put(t, DIM, "       = ");
    terminal_put(t, GREEN, "fix: ");
    terminal_put(t, PLAIN, "%s\n", d->fix);
}

static void put_count(terminal t, vp_severity level, size_t count)
{
    if (count == 0)
        terminal_put(t, PLAIN, "no %ss", vp_severity_name(level));
    else
        terminal_put(t, looks[level], "%zu %s%s", count, vp_severity_name(level),
                     count > 1 ? "s" : "");
}

static void print_summary(terminal t, const vp_machine *machine, const size_t counts[SEVERITIES],
                          bool notes_shown)
{
    terminal_put_user_text(t, BOLD, vp_panel_of(machine)->name);
    terminal_put(t, PLAIN, ": ");
    put_count(t, VP_ERROR, counts[VP_ERROR]);
    terminal_put(t, PLAIN, ", ");
    put_count(t, VP_WARNING, counts[VP_WARNING]);
    if (counts[VP_NOTE] > 0) {
        terminal_put(t, PLAIN, ", ");
        put_count(t, VP_NOTE, counts[VP_NOTE]);
        terminal_put(t, PLAIN, "%s", notes_shown ? "" : " (see --notes)");
    }
    terminal_put(t, PLAIN, " in ");
    put_time(t, vp_now_ns(machine));
    terminal_put(t, PLAIN, " of panel time\n");
}

static void print_optics(terminal t, const vp_optics *o)
{
    enum { PERCENT = 100 };
    terminal_put(t, PLAIN, "gamma %.2f, contrast %.0f:1, flicker %.0f %% under %s inversion",
                 o->gamma, o->contrast, o->flicker * PERCENT, o->line_inversion ? "line" : "frame");
    if (o->frame_hz > 0)
        terminal_put(t, PLAIN, " at %.1f Hz", o->frame_hz);
    terminal_put(t, PLAIN, "\n");
}

int host_print_diagnostics(vp_machine *machine, const arguments *args)
{
    terminal t = terminal_for(stderr, args);
    bool show_notes = args->value[OPT_NOTES] != NULL;
    size_t counts[SEVERITIES] = {0};
    fflush(stdout);
    bool lacks_debug_info = false;
    for (vp_severity level = VP_NOTE; level <= VP_ERROR; level++)
        counts[level] =
            vp_diagnostic_count(machine, level) - vp_diagnostic_count(machine, level + 1);
    /* Looking one up reads the firmware's debug information, which a clean run can do without. */
    size_t shown = vp_diagnostic_count(machine, show_notes ? VP_NOTE : VP_WARNING);
    for (size_t i = 0; shown > 0; i++) {
        const vp_diagnostic *d = vp_diagnostic_at(machine, i);
        if (d->severity == VP_NOTE && !show_notes)
            continue;
        shown--;
        print_one(t, d, args->firmware);
        lacks_debug_info |= d->lacks_debug_info;
    }
    if (lacks_debug_info)
        fputs("vpanel: for source lines, run an ELF file that was built with -g and is not "
              "stripped\n",
              stderr);
    const vp_optics *optics = vp_optics_of(machine);
    if (optics != NULL)
        print_optics(t, optics);
    print_summary(t, machine, counts, show_notes);
    bool strict = args->value[OPT_STRICT] != NULL;
    return counts[VP_ERROR] > 0 || (strict && counts[VP_WARNING] > 0) ? EXIT_FAULTS : EXIT_CLEAN;
}
