/*
 * vpanel-view. `vpanel view` has checked the options' names, and passes each as "--name=value",
 * with the file last.
 */
#include <strings.h>

#include "frontends/sdl/viewer.h"

#define EXIT_BAD_INPUT 2
#define LIST_LIMIT 64
#define MOST_SIDE 8192
#define MOST_SCALE 4

typedef struct {
    load_options load;
    const char *at, *screenshot, *size, *scale, *layer, *probe;
    const char *allowed[LIST_LIMIT], *breaks[LIST_LIMIT];
    size_t break_count;
} request;

static bool take_option(request *r, const char *word)
{
    const struct {
        const char *name;
        const char **value;
    } options[] = {{"--panel=", &r->load.panel},
                   {"--bus=", &r->load.bus},
                   {"--map=", &r->load.map},
                   {"--sample-rate=", &r->load.sample_rate},
                   {"--temperature=", &r->load.temperature},
                   {"--state=", &r->load.state},
                   {"--filter=", &r->load.filter},
                   {"--at=", &r->at},
                   {"--screenshot=", &r->screenshot},
                   {"--size=", &r->size},
                   {"--scale=", &r->scale},
                   {"--layer=", &r->layer},
                   {"--probe=", &r->probe},
                   {"--allow=", &r->allowed[r->load.allowed_count]},
                   {"--break=", &r->breaks[r->break_count]}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (strncmp(word, options[i].name, strlen(options[i].name)) != 0)
            continue;
        *options[i].value = word + strlen(options[i].name);
        r->load.allowed_count +=
            r->allowed[r->load.allowed_count] != NULL && r->load.allowed_count + 1 < LIST_LIMIT;
        r->break_count += r->breaks[r->break_count] != NULL && r->break_count + 1 < LIST_LIMIT;
        return true;
    }
    return false;
}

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
            return layer_name(&v->session.run->panel, v->layer) != NULL ||
                   say_error(error, "--layer: a TFT has no '%s'", name);
    return say_error(
        error, "--layer takes glass, ram0, ram1, unwritten, ghosts or charge, not '%s'", name);
}

static bool set_break(session *s, const char *name, vp_error *error)
{
    bool is_known = vp_rule_summary(name, NULL) != NULL;
    for (size_t i = 0; i < s->run->event_count; i++)
        is_known |= s->run->events[i].is_command && strcasecmp(name, s->run->events[i].name) == 0;
    if (is_known && !session_breaks_on(s, name))
        session_toggle_break(s, name);
    return is_known ||
           say_error(error, "--break: '%s' is no rule, and no command of this run", name);
}

static bool pin_probe(viewer *v, const char *words, vp_error *error)
{
    unsigned long at[2];
    if (!layer_update(&v->picture, &v->session, v->layer) || !parse_pair(words, ",", at) ||
        at[0] >= v->picture.width || at[1] >= v->picture.height)
        return say_error(error, "--probe takes X,Y within %ux%u, not '%s'", v->picture.width,
                         v->picture.height, words);
    probe_aim(&v->probe, layer_is_ram(v->layer), (uint32_t)at[0], (uint32_t)at[1]);
    probe_study(&v->probe, &v->session);
    v->pinned = true;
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

/* With no time given, a window plays from the start, and a screenshot is of the first stop. */
static bool take_place(viewer *v, const request *r, vp_error *error)
{
    session *s = &v->session;
    uint64_t ns = 0;
    for (size_t i = 0; i < r->break_count; i++)
        if (!set_break(s, r->breaks[i], error))
            return false;
    if (r->at != NULL && !vp_parse_time(r->at, &ns, error))
        return say_error(error, "--at: %s", error->message);
    if (ns > s->run->end_ns)
        fprintf(stderr, "vpanel: the run ends at %s, so that is what is shown\n",
                time_text(s->run->end_ns, 4).text);
    if (r->at != NULL)
        session_seek(s, ns);
    else if (r->screenshot != NULL)
        go_to_first_stop(s);
    else
        session_play(s, true);
    return (r->layer == NULL || choose_layer(v, r->layer, error)) &&
           (r->probe == NULL || pin_probe(v, r->probe, error));
}

static bool show(viewer *v, const request *r, vp_error *error)
{
    unsigned long size[] = {1280, 720};
    char *end = NULL;
    screen s = {.scale = r->scale != NULL ? strtod(r->scale, &end) : 0};
    if (end != NULL && (*end != '\0' || !(s.scale >= 1 && s.scale <= MOST_SCALE)))
        return say_error(error, "--scale takes a number from 1 to %d, not '%s'", MOST_SCALE,
                         r->scale);
    double scale = MAX(s.scale, 1);
    if (r->size != NULL &&
        (!parse_pair(r->size, "xX", size) || size[0] < LEAST_WIDTH || size[1] < LEAST_HEIGHT ||
         (double)MAX(size[0], size[1]) * scale > MOST_SIDE))
        return say_error(error, "--size takes WxH from %dx%d, and up to %d pixels a side, not '%s'",
                         LEAST_WIDTH, LEAST_HEIGHT, MOST_SIDE, r->size);
    if (r->screenshot == NULL) {
        bool good = screen_open(&s, (int)size[0], (int)size[1], error) && screen_run(&s, v, error);
        screen_close(&s);
        return good;
    }
    if (!canvas_resize(&v->canvas, (int)((double)size[0] * scale), (int)((double)size[1] * scale),
                       scale, error))
        return false;
    viewer_draw(v);
    return canvas_write(&v->canvas, r->screenshot, error);
}

static bool run(viewer *v, int count, char **words, vp_error *error)
{
    static request r;
    if (count == 2 && strcmp(words[0], "--live") == 0) {
        screen s = {0};
        bool good = screen_open(&s, LEAST_WIDTH, LEAST_HEIGHT, error) &&
                    live_run(&s, v, base_name(words[1]), error);
        screen_close(&s);
        return good;
    }
    bool understood = count > 0;
    for (int i = 0; i + 1 < count; i++)
        understood &= take_option(&r, words[i]);
    if (!understood)
        return say_error(error, "start this as `vpanel view FILE`");
    r.load.allowed = r.allowed;
    v->session.options = r.load;
    if (!viewer_open(v, words[count - 1]))
        return say_error(error, "%s", v->session.fault.message);
    return take_place(v, &r, error) && show(v, &r, error);
}

int main(int argc, char **argv)
{
    static viewer v;
    vp_error error;
    bool good = run(&v, argc - 1, argv + 1, &error);
    if (!good)
        fprintf(stderr, "vpanel: error: %s\n", error.message);
    viewer_close(&v);
    return good ? EXIT_SUCCESS : EXIT_BAD_INPUT;
}
