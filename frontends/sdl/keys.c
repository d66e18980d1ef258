/* The keys. The list under `?` is this table. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define PATH_BYTES 512
#define BACK 0x100

static void play(viewer *v, int unused)
{
    (void)unused;
    session_play(&v->session, !v->session.playing);
}

static void step(viewer *v, int by)
{
    if (!session_step(&v->session, (stride)(by & ~BACK), !(by & BACK)))
        vp_error_set(&v->notice, "There is no %s %s this instant.",
                     (by & ~BACK) == BY_BREAK ? "breakpoint" : "diagnostic",
                     by & BACK ? "before" : "after");
    else if (v->session.is_at_finding)
        viewer_choose_finding(v, v->session.finding);
}

static void jump(viewer *v, int to_end)
{
    v->session.playing = false;
    session_seek(&v->session, to_end ? NEVER : 0);
}

static void change_speed(viewer *v, int by)
{
    v->session.speed = by == 0 ? 0 : MAX(MIN(v->session.speed + by, FASTEST), SLOWEST);
}

static void toggle_break(viewer *v, int on_rule)
{
    session *s = &v->session;
    const event *e = command_until(s->run, s->now_ns, UINT8_MAX);
    if (on_rule && s->run->finding_count > 0)
        session_toggle_break(s, s->run->findings[s->finding != NOTHING ? s->finding : 0].name);
    else if (!on_rule && e != NULL)
        session_toggle_break(s, e->name);
}

static void choose_layer(viewer *v, int which)
{
    if (layer_name(&v->session, (layer)which) != NULL)
        v->layer = (layer)which;
}

static void zoom(viewer *v, int power)
{
    camera_zoom(&v->camera, (point){0, 0}, ldexp(1, power));
}

static void zoom_time(viewer *v, int power)
{
    timeline_zoom(&v->session, fmin(fmax(timeline_place(&v->session, v->session.now_ns), 0), 1),
                  ldexp(1, power));
}

static void rotate(viewer *v, int quarters)
{
    v->camera.turns += (unsigned)quarters;
    v->camera.shift = (point){0, 0};
}

static void fit(viewer *v, int unused)
{
    (void)unused;
    v->camera.zoom = 1;
    rotate(v, 0);
    timeline_zoom(&v->session, 0, 1 / (double)NEVER);
}

static void next_chip(viewer *v, int by)
{
    session_choose_chip(&v->session, v->session.chip + (uint32_t)by);
}

static void save(viewer *v, int whole_window)
{
    char path[PATH_BYTES];
    const char *name = base_name(v->session.run->path);
    const char *dot = strrchr(name, '.');
    const layer_picture *p = &v->picture;
    snprintf(path, sizeof path, "./%.*s-%" PRIu64 SAVED_MARK "%s.png",
             (int)(dot != NULL ? (size_t)(dot - name) : strlen(name)), name, v->session.now_ns,
             whole_window ? "window" : layer_keys[v->layer]);
    viewer_draw(v);
    if (whole_window
            ? canvas_write(&v->canvas, path, &v->notice)
            : p->rgb != NULL && vp_write_rgb(p->rgb, p->width, p->height, path, &v->notice))
        vp_error_set(&v->notice, "Saved %s", path);
}

static void reload(viewer *v, int unused)
{
    (void)unused;
    viewer_reload(v);
}

static void toggle(viewer *v, int offset)
{
    bool *flag = (bool *)((char *)v + offset);
    *flag = !*flag;
}

static void dismiss(viewer *v, int unused)
{
    (void)unused;
    if (v->shows_help || v->shows_only_picture) {
        v->shows_only_picture &= v->shows_help;
        v->shows_help = false;
        return;
    }
    v->probe.is_pinned = false;
    v->cursors_ns[0] = v->cursors_ns[1] = NEVER;
    v->filter.words.text[0] = '\0';
    filter_apply(&v->filter, v->session.run);
}

static void next_tab(viewer *v, int by)
{
    v->tab = (v->tab + (size_t)by) % TABS;
}

static void go_to_writer(viewer *v, int unused)
{
    const event *e = probe_writer(&v->probe, &v->session);
    (void)unused;
    if (e != NULL)
        session_choose_event(&v->session, e);
    else
        vp_error_set(&v->notice, v->probe.active ? "Nothing has written that pixel yet."
                                                 : "Point at a pixel first.");
}

static void go_to_match(viewer *v, int forward)
{
    if (!filter_step(&v->filter, &v->session, forward))
        vp_error_set(&v->notice, "There is no match %s this instant.",
                     forward ? "after" : "before");
}

static void place_cursor(viewer *v, int unused)
{
    (void)unused;
    viewer_place_cursor(v, v->session.now_ns);
}

static void hold(viewer *v, int unused)
{
    (void)unused;
    if (v->second.run != NULL)
        session_close(&v->second);
    else
        viewer_hold(v, NULL, &v->notice);
}

const binding bindings[] = {
    {"Space", "Play or pause", SDLK_SPACE, false, play},
    {"\u2190 \u2192", "Step by command", SDLK_LEFT, false, step, BY_COMMAND | BACK},
    {NULL, NULL, SDLK_RIGHT, false, step, BY_COMMAND},
    {"F  Shift F", "Step by frame, on or back", SDLK_f, false, step, BY_FRAME},
    {NULL, NULL, SDLK_f, true, step, BY_FRAME | BACK},
    {"P  Shift P", "Step by LUT phase, or TFT line", SDLK_p, false, step, BY_PART},
    {NULL, NULL, SDLK_p, true, step, BY_PART | BACK},
    {"D  Shift D", "Go to the next or last diagnostic", SDLK_d, false, step, BY_FINDING},
    {NULL, NULL, SDLK_d, true, step, BY_FINDING | BACK},
    {"B  Shift B", "Break on this command, or this rule", SDLK_b, false, toggle_break, false},
    {NULL, NULL, SDLK_b, true, toggle_break, true},
    {"G  Shift G", "Go to the next or last breakpoint", SDLK_g, false, step, BY_BREAK},
    {NULL, NULL, SDLK_g, true, step, BY_BREAK | BACK},
    {"Home End", "Go to the start or the end", SDLK_HOME, false, jump, false},
    {NULL, NULL, SDLK_END, false, jump, true},
    {"\u2191 \u2193 Backspace", "Faster, slower, real speed", SDLK_UP, false, change_speed, 1},
    {NULL, NULL, SDLK_DOWN, false, change_speed, -1},
    {NULL, NULL, SDLK_BACKSPACE, false, change_speed, 0},
    {"T  Shift T", "Zoom the timeline in or out", SDLK_t, false, zoom_time, 1},
    {NULL, NULL, SDLK_t, true, zoom_time, -1},
    {"Z  Shift Z", "Zoom the picture in or out", SDLK_z, false, zoom, 1},
    {NULL, NULL, SDLK_z, true, zoom, -1},
    {"R", "Rotate it", SDLK_r, false, rotate, 1},
    {"0", "Fit the picture and the timeline", SDLK_0, false, fit},
    {"1 to 8", "Choose a layer", SDLK_1, false, choose_layer, LAYER_GLASS},
    {NULL, NULL, SDLK_2, false, choose_layer, LAYER_RAM0},
    {NULL, NULL, SDLK_3, false, choose_layer, LAYER_RAM1},
    {NULL, NULL, SDLK_4, false, choose_layer, LAYER_UNWRITTEN},
    {NULL, NULL, SDLK_5, false, choose_layer, LAYER_GHOSTS},
    {NULL, NULL, SDLK_6, false, choose_layer, LAYER_CHARGE},
    {NULL, NULL, SDLK_7, false, choose_layer, LAYER_EXPECTED},
    {NULL, NULL, SDLK_8, false, choose_layer, LAYER_DIFFERENCE},
    {"V", "Give the picture the whole window", SDLK_v, false, toggle,
     offsetof(viewer, shows_only_picture)},
    {"H", "Hold this run beside the next, or let go", SDLK_h, false, hold},
    {"W", "Go to what wrote the probed pixel", SDLK_w, false, go_to_writer},
    {"/", "Filter the commands; Enter ends the typing", SDLK_SLASH, false, toggle,
     offsetof(viewer, is_typing)},
    {"N  Shift N", "Go to the next or last match", SDLK_n, false, go_to_match, true},
    {NULL, NULL, SDLK_n, true, go_to_match, false},
    {"M", "Put a cursor at this instant", SDLK_m, false, place_cursor},
    {"Tab  Shift Tab", "The next or last tab", SDLK_TAB, false, next_tab, 1},
    {NULL, NULL, SDLK_TAB, true, next_tab, TABS - 1},
    {"C", "The other chip of a cascade", SDLK_c, false, next_chip, 1},
    {"S  Shift S", "Save the layer, or the window, as a PNG", SDLK_s, false, save, false},
    {NULL, NULL, SDLK_s, true, save, true},
    {"F5", "Reload, as happens when the file changes", SDLK_F5, false, reload},
    {"? F1 Escape", "This list; clear the pin, filter and cursors", SDLK_QUESTION, false, toggle,
     offsetof(viewer, shows_help)},
    {NULL, NULL, SDLK_F1, false, toggle, offsetof(viewer, shows_help)},
    {NULL, NULL, SDLK_ESCAPE, false, dismiss},
    {"Q", "Quit", SDLK_q, false, toggle, offsetof(viewer, quits)},
    {NULL},
};

/* '?' and '/' are other keys on each keyboard, so they are taken as text. */
void type_text(viewer *v, const char *typed)
{
    char *words = v->filter.words.text;
    if (!v->is_typing) {
        if (*typed == '?' || *typed == '/')
            press_key(v, *typed, false);
    } else if (strlen(words) + strlen(typed) < sizeof v->filter.words.text) {
        memcpy(words + strlen(words), typed, strlen(typed) + 1);
        filter_apply(&v->filter, v->session.run);
    }
}

static void edit_filter(viewer *v, SDL_Keycode key)
{
    enum { TAIL_MASK = 0xc0, TAIL = 0x80 }; /* of UTF-8 */
    char *words = v->filter.words.text;
    size_t length = strlen(words);
    bool enters = key == SDLK_RETURN || key == SDLK_KP_ENTER;
    v->is_typing = key != SDLK_ESCAPE && !enters;
    if (enters && length > 0 && !filter_step(&v->filter, &v->session, true))
        filter_step(&v->filter, &v->session, false);
    if (key != SDLK_BACKSPACE && key != SDLK_ESCAPE)
        return;
    while (length > 0 && (words[--length] & TAIL_MASK) == TAIL)
        continue;
    words[key == SDLK_ESCAPE ? 0 : length] = '\0';
    filter_apply(&v->filter, v->session.run);
}

void press_key(viewer *v, SDL_Keycode key, bool shifted)
{
    if (v->is_typing) {
        edit_filter(v, key);
        return;
    }
    for (const binding *b = bindings; b->act != NULL; b++) {
        /* Some keyboards need Shift for digits. */
        if (b->key == key && (b->shifted == shifted || (key >= SDLK_0 && key <= SDLK_9))) {
            v->notice.message[0] = '\0';
            b->act(v, b->argument);
        }
    }
}
