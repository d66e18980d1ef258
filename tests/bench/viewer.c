/* `make bench`: the debugger's seeks, and its frames with SDL's software renderer. */
#include <sys/resource.h>

#include "tests/support/support.h"

#include "frontends/sdl/viewer.h"

#define SEEKS 300
#define FRAMES 120
#define FRAME_NS (NS_PER_S / 60)

static viewer shown;

static void load(void (*write)(FILE *trace))
{
    FILE *trace = fopen("bench.vpt", "w");
    if (trace == NULL)
        exit(EXIT_FAILURE);
    write(trace);
    if (fclose(trace) != 0 || !viewer_open(&shown, "bench.vpt"))
        exit(EXIT_FAILURE);
}

static void measure_seeks(void)
{
    uint64_t seed = 1;
    double worst_s = 0;
    struct rusage usage;
    load(write_fast_updates);
    for (size_t i = 0; i < SEEKS; i++) {
        double start_s = now_s();
        session_seek(&shown.session, noise_next(&seed) % shown.session.run->end_ns);
        layer_update(&shown.picture, &shown.session, LAYER_GLASS);
        double took_s = now_s() - start_s;
        worst_s = MAX(worst_s, took_s);
    }
    getrusage(RUSAGE_SELF, &usage);
    printf("the debugger, 1,000 fast updates\n  the slowest of %d random seeks %.1f ms (target "
           "under 50)\n"
           "  peak memory %.0f MB (target under 256)\n",
           SEEKS, worst_s * 1000, (double)usage.ru_maxrss * 1024 / 1e6);
}

static bool measure_frames(void)
{
    screen s = {0};
    vp_error error;
    setenv("SDL_VIDEODRIVER", "dummy", 0);
    SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
    load(write_full_refresh);
    bool good = screen_open(&s, 1280, 720, &error);
    session_seek(&shown.session, NS_PER_S);
    session_play(&shown.session, true);
    double start_s = now_s();
    for (size_t i = 0; good && i < FRAMES; i++) {
        session_tick(&shown.session, FRAME_NS);
        good = screen_show(&s, &shown, &error) && vp_scan_of(shown.session.now)->running;
    }
    printf(
        "the debugger, 1360x480 in mid-refresh\n  %.0f frames a second at 1280x720 (target 60)\n",
        FRAMES / (now_s() - start_s));
    screen_close(&s);
    return good;
}

int main(void)
{
    if (enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    measure_seeks();
    bool good = measure_frames();
    viewer_close(&shown);
    return leave_scratch(NULL) == 0 && good ? EXIT_SUCCESS : EXIT_FAILURE;
}
