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
    size_t finding = v->session.finding;
    if (!session_step(&v->session, (stride)(by & ~BACK), !(by & BACK)))
        vp_error_set(&v->notice, "There is no %s %s this instant.",
                     (by & ~BACK) == BY_BREAK ? "breakpoint" : "diagnostic",
                     by & BACK ? "before" : "after");
    v->shows_findings |= v->session.finding != finding;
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
        session_toggle_break(s, s->run->findings[s->finding != NOTHING ? s->finding : 0]->rule);
    else if (!on_rule && e != NULL)
        session_toggle_break(s, e->name);
}

static void choose_layer(viewer *v, int which)
{
    if (layer_name(&v->session.run->panel, (layer)which) != NULL)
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
    v->pinned &= v->shows_help;
    v->shows_help = false;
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
    {"1 to 6", "Choose a layer", SDLK_1, false, choose_layer, LAYER_GLASS},
    {NULL, NULL, SDLK_2, false, choose_layer, LAYER_RAM0},
    {NULL, NULL, SDLK_3, false, choose_layer, LAYER_RAM1},
    {NULL, NULL, SDLK_4, false, choose_layer, LAYER_UNWRITTEN},
    {NULL, NULL, SDLK_5, false, choose_layer, LAYER_GHOSTS},
    {NULL, NULL, SDLK_6, false, choose_layer, LAYER_CHARGE},
    {"Tab", "Registers or diagnostics", SDLK_TAB, false, toggle, offsetof(viewer, shows_findings)},
    {"C", "The other chip of a cascade", SDLK_c, false, next_chip, 1},
    {"S  Shift S", "Save the layer, or the window, as a PNG", SDLK_s, false, save, false},
    {NULL, NULL, SDLK_s, true, save, true},
    {"F5", "Reload, as happens when the file changes", SDLK_F5, false, reload},
    {"? F1 Escape", "Show this list; close it, or free the probe", SDLK_QUESTION, false, toggle,
     offsetof(viewer, shows_help)},
    {NULL, NULL, SDLK_F1, false, toggle, offsetof(viewer, shows_help)},
    {NULL, NULL, SDLK_ESCAPE, false, dismiss},
    {"Q", "Quit", SDLK_q, false, toggle, offsetof(viewer, quits)},
    {NULL},
};

void press_key(viewer *v, SDL_Keycode key, bool shifted)
{
    for (const binding *b = bindings; b->act != NULL; b++) {
        /* Some keyboards need Shift for digits. */
        if (b->key == key && (b->shifted == shifted || (key >= SDLK_0 && key <= SDLK_9))) {
            v->notice.message[0] = '\0';
            b->act(v, b->argument);
        }
    }
}
