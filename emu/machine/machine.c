/* The machine's life and its clock, which jumps from event to event. */
#include "emu/machine/machine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/tft/tft.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"

#define DEFAULT_TEMPERATURE_MC 25000
#define DEFAULT_VCI_MV 3300
#define DEFAULT_DOT_HZ 6000000

static vp_panel describe_panel(const module *m)
{
    uint32_t across = (uint32_t)m->sources * m->chips;
    return (vp_panel){.name = m->name,
                      .description = m->description,
                      .controller = m->controller->name,
                      .film = module_glass_name(m),
                      .chips = m->chips,
                      .width = m->transpose ? m->gates : across,
                      .height = m->transpose ? across : m->gates,
                      .busy_level = m->controller->busy_level,
                      .has_busy = m->controller->host->has_busy};
}

static bool create_chips(vp_machine *m)
{
    for (uint8_t i = 0; i < m->module.chips; i++) {
        m->chips[i] = chip_create(&m->module, &m->board, i);
        if (m->chips[i] == NULL)
            return false;
    }
    for (size_t i = 0; i < m->module.chips; i++) {
        m->chips[i]->owner = m;
        m->chips[i]->partner = m->chips[MAX_CHIPS - 1 - i];
        chip_supply_changed(m->chips[i]);
    }
    memset(m->module.otp_images, 0, sizeof m->module.otp_images); /* they are the caller's */
    return true;
}

vp_machine *machine_create(const module *kind, vp_error *error)
{
    vp_machine *m = calloc(1, sizeof *m);
    if (m != NULL) {
        m->module = *kind;
        snprintf(m->name, sizeof m->name, "%s", kind->name);
        snprintf(m->description, sizeof m->description, "%s", kind->description);
        m->module.name = m->name;
        m->module.description = m->description;
        m->panel = describe_panel(&m->module);
        m->board.temperature_mc = DEFAULT_TEMPERATURE_MC;
        m->board.vci_mv = DEFAULT_VCI_MV;
        m->board.bus = (uint8_t)kind->controller->host->usual_bus;
        m->bus_hz = kind->controller->host->usual_hz;
        m->video = (video_host){RGB_DATA_BITS, DEFAULT_DOT_HZ, {[RGB_DOTCLK] = true}};
        m->selected = BIT(0);
        if (create_chips(m))
            return m;
    }
    vp_close(m);
    vp_error_set(error, OUT_OF_MEMORY);
    return NULL;
}

vp_machine *machine_create_named(const char *name, vp_error *error)
{
    const module *kind = name_find_module(name, error);
    return kind != NULL ? machine_create(kind, error) : NULL;
}

void vp_close(vp_machine *m)
{
    if (m == NULL)
        return;
    for (size_t i = 0; i < MAX_CHIPS; i++)
        chip_destroy(m->chips[i]);
    for (observer *o = m->observers, *next = NULL; o != NULL; o = next) {
        next = o->next;
        observer_destroy(o);
    }
    while (m->file_names != NULL) {
        file_name *next = m->file_names->next;
        free(m->file_names);
        m->file_names = next;
    }
    free(m);
}

const vp_panel *vp_panel_of(const vp_machine *m)
{
    return &m->panel;
}

const char *machine_keep_name(vp_machine *m, const char *name)
{
    for (const file_name *kept = m->file_names; kept != NULL; kept = kept->next)
        if (strcmp(kept->text, name) == 0)
            return kept->text;
    size_t size = strlen(name) + 1;
    file_name *added = malloc(sizeof *added + size);
    if (added == NULL)
        return NULL;
    memcpy(added->text, name, size);
    added->next = m->file_names;
    m->file_names = added;
    return added->text;
}

uint64_t vp_now_ns(const vp_machine *m)
{
    return m->board.now_ns;
}

/* On a tie the lower chip goes first, so a master acts before its slave. */
static chip *soonest_chip(const vp_machine *m)
{
    chip *soonest = m->chips[0];
    for (size_t i = 1; i < m->module.chips; i++)
        if (chip_next_event_ns(m->chips[i]) < chip_next_event_ns(soonest))
            soonest = m->chips[i];
    return soonest;
}

static void run_events(vp_machine *m, uint64_t time_ns)
{
    for (chip *c = soonest_chip(m); chip_next_event_ns(c) <= time_ns; c = soonest_chip(m)) {
        m->board.now_ns = chip_next_event_ns(c);
        m->last_event_ns = m->board.now_ns;
        chip_run_event(c);
    }
    m->board.now_ns = time_ns;
}

static void run_watched(vp_machine *m, uint64_t time_ns)
{
    do {
        uint64_t next_ns = MIN(time_ns, machine_next_event_ns(m));
        for (size_t i = 0; m->times_commands && i < m->module.chips; i++)
            machine_command_end_ns(m, m->chips[i]);
        for (observer *o = m->observers; o != NULL; o = o->next) {
            if (o->cls->look != NULL)
                o->cls->look(o, m);
            next_ns = MIN(next_ns, o->next_ns);
        }
        run_events(m, next_ns);
    } while (m->board.now_ns < time_ns);
}

void machine_run_events_to(vp_machine *m, uint64_t time_ns)
{
    if (m->watched)
        run_watched(m, time_ns);
    else
        run_events(m, time_ns);
}

uint64_t machine_skip_busy(vp_machine *m)
{
    uint64_t skipped_ns = 0;
    machine_notify(m, (notice){ON_SKIP_BUSY});
    for (size_t i = 0; i < m->module.chips; i++) {
        uint64_t ns = chip_skip_busy(m->chips[i]);
        skipped_ns = MAX(skipped_ns, ns);
    }
    return skipped_ns;
}

bool vp_delay(vp_machine *m, uint64_t ns)
{
    if (!machine_has_time_for(m, ns))
        return false;
    machine_run_to(m, m->board.now_ns + ns);
    return true;
}

static const chip *first_busy_chip(const vp_machine *m)
{
    for (size_t i = 0; i < m->module.chips; i++)
        if (chip_is_busy(m->chips[i]))
            return m->chips[i];
    return NULL;
}

static void report_timeout(vp_machine *m, const chip *stuck)
{
    static const char *const names[MAX_CHIPS] = {"chip 0", "chip 1"};
    finding found =
        board_finding(&m->board, RULE_WAIT_TIMEOUT, ERROR,
                      "give the chip its supply and a whole reset pulse before waiting");
    found.subject = stuck->mode;
    diag_report(&m->board.log, &found, "BUSY will never clear, because %s %s; the host would hang",
                m->module.chips > 1 ? names[stuck->index] : "the chip", chip_stuck_reason(stuck));
}

static bool end_wait(vp_machine *m, const char *label, wait_record wait, const char *if_timed_out)
{
    wait.label = label;
    machine_notify(m, (notice){ON_WAIT, .detail = &wait});
    if (m->listener != NULL)
        machine_tell(m, VP_EVENT_WAIT, wait.start_ns, "wait", "%s%s%s", label != NULL ? label : "",
                     label != NULL ? ": " : "",
                     wait.timed_out ? if_timed_out : duration_text(wait.ns).text);
    return !wait.timed_out;
}

void machine_notify_wait(const vp_machine *m, uint64_t start_ns, uint64_t end_ns)
{
    machine_notify(
        m, (notice){ON_HOST_WAIT, .detail = &(wait_record){NULL, start_ns, end_ns - start_ns}});
}

bool vp_wait(vp_machine *m, const char *label)
{
    wait_record wait = {.start_ns = m->board.now_ns};
    machine_list_commands(m);
    const chip *busy = first_busy_chip(m);
    for (; busy != NULL && chip_stuck_reason(busy) == NULL; busy = first_busy_chip(m))
        machine_run_to(m, busy->job_end_ns);
    wait.ns = m->board.now_ns - wait.start_ns;
    wait.timed_out = busy != NULL || (m->board.busy_stuck && m->panel.has_busy);
    finding stuck = board_finding(&m->board, RULE_WAIT_TIMEOUT, ERROR, "give the wait a time-out");
    if (busy != NULL)
        report_timeout(m, busy);
    else if (wait.timed_out)
        diag_report(&m->board.log, &stuck,
                    "BUSY will never clear, because the line is stuck; the host would hang");
    machine_notify_wait(m, wait.start_ns, m->board.now_ns);
    return end_wait(m, label, wait, "BUSY never clears");
}

bool vp_wait_fmark(vp_machine *m, const char *label)
{
    const tft_class *cls = m->module.controller->tft;
    const char *why_not = "this module has no such pin";
    wait_record wait = {.start_ns = m->board.now_ns};
    uint64_t pulse_ns = cls != NULL ? tft_next_mark_ns(tft_of(m->chips[0]), &why_not) : TIME_NEVER;
    finding found = board_finding(&m->board, RULE_WAIT_TIMEOUT, ERROR,
                                  cls != NULL ? cls->fixes.no_mark : "wait on BUSY");
    m->board.follows_fmark = true;
    wait.timed_out = pulse_ns == TIME_NEVER;
    if (wait.timed_out)
        diag_report(&m->board.log, &found, "%s will never come, because %s; the host would hang",
                    cls != NULL ? cls->mark_name : "FMARK", why_not);
    else
        machine_run_to(m, pulse_ns);
    wait.ns = m->board.now_ns - wait.start_ns;
    return end_wait(m, label, wait, "the pulse never comes");
}

void machine_snap(vp_machine *m, const char *name)
{
    if (machine_is_tft(m))
        tft_judge_snap(tft_of(m->chips[0]));
    machine_notify(m, (notice){ON_SNAP, .detail = name});
}

void machine_settle(vp_machine *m)
{
    for (size_t i = 0; i < m->module.chips; i++)
        while (m->chips[i]->job_count > 0)
            machine_run_to(m, m->chips[i]->job_end_ns);
    while (machine_is_tft(m) && tft_settled_ns(tft_of(m->chips[0])) > m->board.now_ns)
        machine_run_to(m, tft_settled_ns(tft_of(m->chips[0])));
}

void vp_finish(vp_machine *m)
{
    m->board.find_calls = NULL; /* the firmware has ended */
    m->board.origin.calls = NULL;
    machine_notify(m, (notice){ON_FINISH});
    for (size_t i = 0; i < m->module.chips; i++)
        chip_close_command(m->chips[i]);
    machine_settle(m);
    for (size_t i = 0; i < m->module.chips; i++)
        chip_end_input(m->chips[i]);
    m->board.cut_short = false;
    machine_notify(m, (notice){ON_FINISH}); /* so that observers see the last moment */
}

void vp_finish_early(vp_machine *m)
{
    machine_judge_last_wait(m);
    m->board.cut_short = true;
    vp_finish(m);
}
