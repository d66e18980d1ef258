/* The lines of `decode`. */
#include <inttypes.h>

#include "frontends/cli/cli.h"

#define NS_PER_US 1000U
#define US_PER_MS 1000U
#define SHOWN_BYTES 5U
#define BYTES_COLUMNS 17

static void put_bytes(terminal out, const vp_event *event)
{
    size_t shown = event->kept < SHOWN_BYTES ? event->kept : SHOWN_BYTES;
    int columns = 0;
    for (size_t i = 0; i < shown; i++)
        columns += fprintf(out.file, "%02x ", event->bytes[i]);
    terminal_put(out, PLAIN, "%-*s ", BYTES_COLUMNS - columns, event->count > shown ? ".." : "");
}

void list_event(void *context, const vp_event *event)
{
    listing *list = context;
    terminal out = list->out;
    bool is_command = event->kind == VP_EVENT_COMMAND;
    if (!list->headed)
        terminal_put(out, BOLD, "%12s %6s  %s%-18s %-*s %s\n", "time (ms)", "line",
                     list->several_chips ? "chip " : "", "command", BYTES_COLUMNS, "bytes",
                     "meaning");
    list->headed = true;

    uint64_t us = event->time_ns / NS_PER_US;
    terminal_put(out, DIM, "%8" PRIu64 ".%03" PRIu64 " %6" PRIu64 "  ", us / US_PER_MS,
                 us % US_PER_MS, event->line);
    if (list->several_chips && is_command)
        terminal_put(out, PLAIN, "%-5" PRIu32, event->chip);
    else if (list->several_chips)
        terminal_put(out, PLAIN, "%5s", "");
    if (is_command && event->code >= 0)
        terminal_put(out, PLAIN, "%02" PRIX32 "h ", (uint32_t)event->code);
    else
        terminal_put(out, PLAIN, "%4s", "");
    terminal_put(out, is_command ? CYAN : YELLOW, "%-14s ", event->name);
    put_bytes(out, event);
    terminal_put_user_text(out, PLAIN, event->text);
    terminal_put(out, PLAIN, "\n");
}
