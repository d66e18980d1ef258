/* The options that set a trace and a machine up. */
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "frontends/host/common.h"

bool option_blame(const char *name, vp_error *error)
{
    return vp_error_set(error, "%s: %s", name, error->message);
}

bool option_matches_filter(const arguments *args, const char *name)
{
    const char *filter = args->value[OPT_FILTER];
    for (; filter != NULL && *name != '\0'; name++)
        if (strncasecmp(name, filter, strlen(filter)) == 0)
            return true;
    return filter == NULL;
}

bool setup_prepare_trace(vp_trace *trace, const arguments *args, vp_error *error)
{
    static const option_id settings[] = {OPT_BUS, OPT_MAP, OPT_SAMPLE_RATE};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const char *name = option_name(settings[i]);
        const char *value = args->value[settings[i]];
        if (value != NULL && !vp_trace_set(trace, name + strlen("--"), value, error))
            return option_blame(name, error);
    }
    return args->value[OPT_LOG] == NULL || vp_trace_set(trace, "log", "yes", error);
}

vp_machine *setup_open_machine(const vp_trace *trace, const arguments *args, vp_error *error)
{
    const char *panel = args->value[OPT_PANEL];
    return panel != NULL ? vp_open(panel, error) : vp_trace_machine(trace, error);
}

static bool set_temperature(vp_machine *machine, const arguments *args, vp_error *error)
{
    const char *temperature = args->value[OPT_TEMPERATURE];
    return temperature == NULL || vp_set(machine, "temperature", temperature, error) ||
           option_blame("--temperature", error);
}

static bool start_recording(vp_machine *machine, const arguments *args, vp_error *error)
{
    return (args->value[OPT_VCD] == NULL || vp_record_vcd(machine, error)) &&
           (args->value[OPT_ANIMATE] == NULL || vp_record_gif(machine, error)) &&
           (args->value[OPT_HTML] == NULL || vp_record_html(machine, error));
}

static bool allow_rules(vp_machine *machine, const arguments *args, vp_error *error)
{
    for (size_t i = 0; i < args->allowed.count; i++)
        if (!vp_allow(machine, args->allowed.items[i], error))
            return option_blame("--allow", error);
    return true;
}

/* To a command that will write it, a state file that does not exist yet means a new module. */
static bool load_state(vp_machine *machine, const char *path, bool may_be_new, vp_error *error)
{
    if (path == NULL || (may_be_new && access(path, F_OK) != 0 && errno == ENOENT))
        return true;
    vp_state *state = vp_state_read(path, error);
    bool loaded = state != NULL && vp_state_restore(machine, state, error);
    vp_state_free(state);
    if (loaded)
        fprintf(stderr, "vpanel: carrying on from the saved state, at %.3f s of panel time\n",
                (double)vp_now_ns(machine) / NS_PER_S);
    return loaded;
}

bool setup_prepare_machine(vp_machine *machine, const arguments *args, bool keep_state,
                           vp_error *error)
{
    return allow_rules(machine, args, error) &&
           load_state(machine, args->value[OPT_STATE], keep_state, error);
}

bool setup_start_machine(vp_machine *machine, const arguments *args, vp_error *error)
{
    return (args->value[OPT_RECORD] == NULL || vp_record_vpt(machine, error)) &&
           set_temperature(machine, args, error) && start_recording(machine, args, error);
}
