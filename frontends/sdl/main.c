/* `vpanel view`, and the window that --window starts. */
#include <strings.h>

#include "frontends/sdl/viewer.h"

#define MOST_SIDE 8192
#define MOST_SCALE 4

static const subcommand syntax = {
    "view", "FILE", "Debug a trace, a capture or a scenario in a window",
    "  vpanel view boot.vpt\n"
    "  vpanel view capture.sr --panel gdew0154t8 --break command-while-busy\n"
    "  vpanel view ghosting.yaml --at 7s --layer ghosts --screenshot window.png\n",
    INPUT_OPTIONS | OPTION(OPT_FILTER) | OPTION(OPT_AT) | OPTION(OPT_BREAK) | OPTION(OPT_LAYER) |
        OPTION(OPT_PROBE) | OPTION(OPT_BESIDE) | OPTION(OPT_SCREENSHOT) | OPTION(OPT_SIZE) |
        OPTION(OPT_SCALE)};

/* "1280x720" or "10,20". */
static bool parse_pair(const char *words, const char *separators, unsigned long pair[2])
{
    char *end = NULL;
    for (size_t i = 0; i < 2; i++, words = end + 1) {
        if (*words < '0' || *words > '9')
            return false;
        pair[i] = strtoul(words, &end, 10);
        if (i == 0 ? *end == '\0' || strchr(separators, *end) == NULL : *end != '\0')
            return false;
    }
    return true;
}

static bool choose_layer(viewer *v, const char *name, vp_error *error)
{
    for (v->layer = 0; v->layer < LAYERS; v->layer++)
        if (strcasecmp(name, layer_keys[v->layer]) == 0)
            return layer_name(&v->session, v->layer) != NULL ||
                   vp_error_set(error,
                                v->layer >= LAYER_EXPECTED
                                    ? "--layer: no picture has failed, so there is no '%s'"
                                    : "--layer: a TFT has no '%s'",
                                name);
    return vp_error_set(error,
                        "--layer takes glass, ram0, ram1, unwritten, ghosts, charge, expected or "
                        "difference, not '%s'",
                        name);
}

static bool set_break(session *s, const char *name, vp_error *error)
{
    bool is_known = vp_rule_summary(name, NULL) != NULL;
    for (size_t i = 0; i < s->run->event_count; i++)
        is_known |= s->run->events[i].is_command && strcasecmp(name, s->run->events[i].name) == 0;
    if (is_known && !session_breaks_on(s, name))
        session_toggle_break(s, name);
    return is_known ||
           vp_error_set(error, "--break: '%s' is no rule, and no command of this run", name);
}

static bool pin_probe(viewer *v, const char *words, vp_error *error)
{
    unsigned long at[2];
    if (!layer_update(&v->picture, &v->session, v->layer) || !parse_pair(words, ",", at) ||
        at[0] >= v->picture.width || at[1] >= v->picture.height)
        return vp_error_set(error, "--probe takes X,Y within %ux%u, not '%s'", v->picture.width,
                            v->picture.height, words);
    probe_aim(&v->probe, layer_is_ram(v->layer), (uint32_t)at[0], (uint32_t)at[1]);
    probe_pin(&v->probe, &v->session);
    return true;
}

static void go_to_first_stop(session *s)
{
    if (session_step(s, BY_BREAK, true))
        return;
    if (s->break_count > 0)
        fputs("vpanel: the run meets no breakpoint, so its end is shown\n", stderr);
    session_seek(s, NEVER);
}

/* With no time, breakpoint or failure, a window plays, and a screenshot is of the end. */
static bool take_place(viewer *v, const arguments *args, vp_error *error)
{
    session *s = &v->session;
    uint64_t ns = 0;
    for (size_t i = 0; i < args->breaks.count; i++)
        if (!set_break(s, args->breaks.items[i], error))
            return false;
    if (args->value[OPT_AT] != NULL && !vp_parse_time(args->value[OPT_AT], &ns, error))
        return vp_error_set(error, "--at: %s", error->message);
    if (ns > s->run->end_ns)
        fprintf(stderr, "vpanel: the run ends at %s, so that is what is shown\n",
                time_text(s->run->end_ns, 4).text);
    if (args->value[OPT_AT] != NULL || s->break_count > 0) {
        session_seek(s, ns);
        v->layer = LAYER_GLASS;
    }
    bool is_placed = args->value[OPT_AT] != NULL || s->is_at_finding;
    if (!is_placed && args->value[OPT_SCREENSHOT] != NULL)
        go_to_first_stop(s);
    else if (!is_placed)
        session_play(s, true);
    if (args->value[OPT_BESIDE] != NULL && !viewer_hold(v, args->value[OPT_BESIDE], error))
        return option_blame("--beside", error);
    return (args->value[OPT_LAYER] == NULL || choose_layer(v, args->value[OPT_LAYER], error)) &&
           (args->value[OPT_PROBE] == NULL || pin_probe(v, args->value[OPT_PROBE], error));
}

static bool show(viewer *v, const arguments *args, vp_error *error)
{
    unsigned long size[] = {1280, 720};
    char *end = NULL;
    screen s = {.scale = args->value[OPT_SCALE] != NULL ? strtod(args->value[OPT_SCALE], &end) : 0};
    if (end != NULL && (*end != '\0' || !(s.scale >= 1 && s.scale <= MOST_SCALE)))
        return vp_error_set(error, "--scale takes a number from 1 to %d, not '%s'", MOST_SCALE,
                            args->value[OPT_SCALE]);
    double scale = MAX(s.scale, 1);
    if (args->value[OPT_SIZE] != NULL &&
        (!parse_pair(args->value[OPT_SIZE], "xX", size) || size[0] < LEAST_WIDTH ||
         size[1] < LEAST_HEIGHT || (double)MAX(size[0], size[1]) * scale > MOST_SIDE))
        return vp_error_set(error,
                            "--size takes WxH from %dx%d, and up to %d pixels a side, not '%s'",
                            LEAST_WIDTH, LEAST_HEIGHT, MOST_SIDE, args->value[OPT_SIZE]);
    if (args->value[OPT_SCREENSHOT] == NULL) {
        bool good = screen_open(&s, (int)size[0], (int)size[1], error) && screen_run(&s, v, error);
        screen_close(&s);
        return good;
    }
    if (!canvas_resize(&v->canvas, (int)((double)size[0] * scale), (int)((double)size[1] * scale),
                       scale, error))
        return false;
    probe_study(&v->probe, &v->session);
    viewer_draw(v);
    return canvas_write(&v->canvas, args->value[OPT_SCREENSHOT], error);
}

static bool show_live(viewer *v, const char *firmware, vp_error *error)
{
    screen s = {0};
    bool good = screen_open(&s, LEAST_WIDTH, LEAST_HEIGHT, error) &&
                live_run(&s, v, base_name(firmware), error);
    screen_close(&s);
    return good;
}

static bool debug(viewer *v, const arguments *args, vp_error *error)
{
    v->session.options = *args;
    if (!viewer_open(v, args->operand))
        return vp_error_set(error, "%s", v->session.fault.message);
    return take_place(v, args, error) && show(v, args, error);
}

int main(int argc, char **argv)
{
    static viewer v;
    arguments args = {0};
    vp_error error;
    bool is_live = argc == 3 && strcmp(argv[1], "--live") == 0;
    output_guard(false);
    if (!is_live && !option_parse_all(&syntax, argc - 1, argv + 1, &args))
        return EXIT_BAD_INPUT;
    if (args.value[OPT_HELP] != NULL) {
        option_print_help("vpanel ", &syntax);
        return EXIT_CLEAN;
    }
    if (!output_check_paths(&args, is_live || strcmp(args.operand, "-") == 0 ? NULL : args.operand))
        return EXIT_BAD_INPUT;
    bool good = is_live ? show_live(&v, argv[2], &error) : debug(&v, &args, &error);
    viewer_close(&v);
    return good ? EXIT_CLEAN : terminal_complain("%s", error.message);
}
