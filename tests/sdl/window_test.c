/* `vpanel view` as a user meets it: the real window, with keys and a mouse. */
#include "tests/support/shell.h"

#include "frontends/sdl/viewer.h"

#define GALLERY "\"$PROJECT\"/scenarios"

/* The timeline's lanes run from x = 104 to 1264. */
TEST(an_epaper_run_is_stepped_dragged_saved_and_reloaded)
{
    write_text(
        "e.vpt",
        "panel gdew0154t8\nbus spi4 8kHz\ncmd 00\ndata 1f\ncmd 61\ndata 98 00 98\ncmd 10\n"
        "data ff*2888\ncmd 13\ndata f0*2888\ncmd 04\ndelay 214ms\ncmd 12\ndelay 5.7s\nsnap late\n"
        "delay 11.7s\n");
    assert_int_equal(
        shell_with_screen(
            "\"$VPANEL\" view e.vpt --at 0s & title 'Glass, 0 s'; focus\n"
            "key Right Right; title ' 6 ms'; key Left 3; title 'New plane, 2 ms'\n"
            "point 220 660; xdotool mousedown 1; title ' 2.34 s'; point 684 660; title ' 11.7 s'; "
            "xdotool mouseup 1\n"
            "point 36 58; xdotool click 1; title Glass; point 390 250; xdotool click 1 click 4\n"
            "key r question Escape s shift+s space; title playing; key Home; title ' 0 s'\n"
            "key Right; title ' 2 ms'; cp e.vpt good.vpt; echo nonsense >>e.vpt; title '2 ms, not "
            "reloaded'\n"
            "sed 's/8kHz/4kHz/' good.vpt >new; mv new e.vpt; title ' 2 ms - vpanel|none'; key "
            "Right; title ' 4 ms'\n"
            "key q; wait $!"),
        0);
    assert_int_equal(
        shell("vpanel replay good.vpt --snaps s; cmp s/late.png e-11700000000ns-glass.png && "
              "ls e-11700000000ns-window.png"),
        0);
}

TEST(a_tft_run_stops_at_its_tear_and_steps_by_frame)
{
    assert_int_equal(
        shell_with_screen("\"$VPANEL\" view " GALLERY
                          "/tearing.yaml --break tearing & title 'Glass, 255.1'; focus\n"
                          "key f; title ' 271.76'; key shift+p 2; title 'GRAM, 271.71'\n"
                          "xdotool windowsize $w 1000 600; key Home; title ' 0 s'; key q; wait $!"),
        0);
}

TEST(a_linked_file_reloads_beside_one_that_never_rests)
{
    assert_int_equal(
        shell_with_screen("mkdir real; printf 'panel gdew0154t8\\ndelay 1s\\n' >real/r.vpt; ln -s "
                          "real/r.vpt l.vpt\n"
                          "(while [ -e l.vpt ]; do echo >>log; sleep 0.02; done) &\n"
                          "\"$VPANEL\" view l.vpt --at 1s & title ' 1 s'; focus\n"
                          "echo junk >>l.vpt; title 'not reloaded'; rm l.vpt; key q; wait"),
        0);
}

static void open_unseen(viewer *v, screen *s, const char *path)
{
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    assert_true(viewer_open(v, path) && screen_open(s, 900, 560, &v->notice));
}

static void send_and_quit(viewer *v, screen *s, SDL_Event *events, size_t count)
{
    for (size_t i = 0; i < count; i++)
        SDL_PushEvent(&events[i]);
    SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
    v->quits = false;
    assert_true(screen_run(s, v, &v->notice));
}

static void press_on(viewer *v, screen *s, hit_kind kind, uint8_t button)
{
    assert_true(screen_show(s, v, &v->notice));
    for (size_t i = 0; i < v->hit_count; i++)
        if (v->hits[i].kind == kind)
            v->pointer = (point){v->hits[i].area.x + 1, v->hits[i].area.y + 1};
    send_and_quit(v, s, &(SDL_Event){.button = {.type = SDL_MOUSEBUTTONDOWN, .button = button}}, 1);
}

TEST(only_the_right_button_sets_a_breakpoint_and_only_the_left_ends_a_drag)
{
    static viewer v;
    screen s = {0};
    write_text("off.vpt", "panel gdew0154t8\ncmd 02\n");
    open_unseen(&v, &s, "off.vpt");
    press_on(&v, &s, HIT_EVENT, SDL_BUTTON_X1);
    assert_false(session_breaks_on(&v.session, "POF"));
    press_on(&v, &s, HIT_EVENT, SDL_BUTTON_RIGHT);
    assert_true(session_breaks_on(&v.session, "POF"));
    press_on(&v, &s, HIT_TIMELINE, SDL_BUTTON_LEFT);
    SDL_Event lift = {.button = {.type = SDL_MOUSEBUTTONUP, .button = SDL_BUTTON_RIGHT}};
    send_and_quit(&v, &s, &lift, 1);
    assert_true(v.dragging);
    viewer_close(&v);
    screen_close(&s);
}

/* No tool drags files under Xvfb, so this one comes by SDL's queue. */
TEST(a_dropped_file_opens_and_a_bad_one_leaves_the_run)
{
    static viewer v;
    static SDL_Event drops[3]; /* the window frees their text */
    drops[0].drop = (SDL_DropEvent){.type = SDL_DROPFILE, .file = SDL_strdup("tft.vpt")};
    drops[1].drop = (SDL_DropEvent){.type = SDL_DROPFILE, .file = SDL_strdup("none.vpt")};
    drops[2].drop = (SDL_DropEvent){.type = SDL_DROPTEXT, .file = SDL_strdup("ink.vpt")};
    screen s = {0};
    write_text("ink.vpt", "panel gdew0154t8\n");
    write_text("tft.vpt", "panel " TFT "\n");
    open_unseen(&v, &s, "ink.vpt");
    send_and_quit(&v, &s, drops, COUNT_OF(drops));
    memset(drops, 0, sizeof drops); /* so that a leak shows under the sanitizers */
    assert_string_equal(v.session.run->panel.name, TFT);
    assert_contains(v.session.fault.message, "none.vpt: cannot open");
    viewer_close(&v);
    screen_close(&s);
}

TEST(a_screenshot_needs_no_display_and_a_window_says_what_to_do_instead)
{
    assert_int_equal(
        shell("unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER; for layer in glass ram0 unwritten "
              "ghosts charge; do "
              "vpanel view " GALLERY
              "/mistakes.vpt --at 3s --layer $layer --probe 5,5 --size 900x560 "
              "--screenshot $layer.png || exit; cksum <$layer.png; done | sort -u | wc -l"),
        0);
    assert_contains(out, "5");
    assert_int_equal(
        shell("unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER; vpanel view " GALLERY "/demo.vpt"),
        2);
    assert_contains(err, "replay FILE --png");
}

TEST(bad_options_and_files_give_their_cause)
{
    write_text("empty.vpt", "panel gdew0154t8\n");
    assert_int_equal(shell("vpanel view empty.vpt --probe 0,0 --screenshot x.png"), 0);
    assert_int_equal(shell("vpanel view empty.vpt --at soon"), 2);
    assert_contains(err, "--at: expected a time");
    assert_int_equal(shell("vpanel view empty.vpt --probe 152,0"), 2);
    assert_int_equal(shell("vpanel view empty.vpt --break DRF"), 2);
    assert_int_equal(shell("vpanel view empty.vpt --size 10x10"), 2);
    assert_int_equal(shell("vpanel view empty.vpt --screenshot empty.vpt"), 2);
    assert_int_equal(shell("vpanel view none.vpt"), 2);
    assert_contains(err, "none.vpt: cannot open");
}

TEST(the_help_gives_the_debuggers_own_files_and_statuses)
{
    assert_int_equal(shell("vpanel view --help"), 0);
    assert_contains(out, "FILE may also be a .yaml scenario");
    assert_contains(out, "Exit status: 0, whatever the diagnostics");
    assert_int_equal(shell("vpanel view " GALLERY "/mistakes.vpt --screenshot x.png"), 0);
}

/* Line 9 writes the pixel that the golden picture has otherwise. */
static void write_failing_scenario(const char *panel, const char *set_up, const char *command,
                                   const char *right, const char *wrong, const char *show)
{
    char text[1024];
    for (int is_wrong = 0; is_wrong <= 1; is_wrong++) {
        snprintf(text, sizeof text,
                 "panel: %s\nsteps:\n%s- {cmd: %s, data: %s}\n%s- delay: 7s\n- expect: {golden: "
                 "g.png}\n",
                 panel, set_up, command, is_wrong ? wrong : right, show);
        write_text("f.yaml", text);
        assert_int_equal(shell(is_wrong ? "vpanel run f.yaml" : "vpanel run f.yaml --update"),
                         is_wrong);
    }
}

TEST(keys_lead_from_a_failed_picture_to_the_line_that_wrote_the_wrong_ink)
{
    write_failing_scenario(
        "gdew0154t8",
        "- {cmd: PSR, data: 1f}\n- {cmd: TRES, data: 98 00 98}\n- {cmd: DTM1, data: ff*2888}\n"
        "- {cmd: DTM2, data: 00*2888}\n- cmd: PON\n- wait\n",
        "DTM2", "ff*2888", "ff*2000 fe ff*887", "- cmd: DRF\n");
    assert_int_equal(
        shell_with_screen("\"$VPANEL\" view f.yaml & title 'f.yaml:12: Difference'; focus\n"
                          "key 7; title Expected; key w; title 'f.yaml:9: '\n"
                          "key slash; xdotool type tres; key Return; title 'f.yaml:4: '\n"
                          "key Escape d; title 'f.yaml:1[02]: '; key q; wait $!"),
        0);
}

/* The picture's middle is at 394,255, and the probe's link at 620,467. */
TEST(the_mouse_does_so_on_a_tft)
{
    write_failing_scenario(ST7789,
                           "- cmd: SLPOUT\n- delay: 5ms\n- {cmd: COLMOD, data: [0x55]}\n- {cmd: "
                           "RAMWR, data: 00*153600}\n"
                           "- cmd: DISPON\n- {cmd: RASET, data: 00 90 00 af}\n",
                           "RAMWR", "00*15360", "ff*15360",
                           "- {cmd: RASET, data: 00 00 00 00}\n- {cmd: RAMWR, data: 00*480}\n");
    assert_int_equal(
        shell_with_screen(
            "\"$VPANEL\" view f.yaml & title 'f.yaml:13: Difference'; focus\n"
            "link() { for i in $(seq 50); do point 620 467; xdotool click 1; sleep 0.1;\n"
            "  xdotool getwindowname $w | grep -q \"f.yaml:$1:\" && return; done; kill $!; exit 1; "
            "}\n"
            "point 394 200; xdotool click 1; link 6; key End\n"
            "point 394 255; xdotool click 1; link 9; key q; wait $!"),
        0);
}

TEST(a_gap_is_dragged_and_the_picture_takes_the_window_pixel_for_pixel)
{
    static viewer v;
    screen s = {0};
    write_text("wide.vpt", "panel gdem1085t51\n");
    open_unseen(&v, &s, "wide.vpt");
    press_on(&v, &s, HIT_SPLIT, SDL_BUTTON_LEFT);
    double height = v.panes[PANE_DETAILS].height;
    move_pointer(&v, (point){v.pointer.x, v.pointer.y + 40});
    viewer_draw(&v);
    assert_near(v.panes[PANE_DETAILS].height, height - 40, 3);
    press_key(&v, SDLK_v, false);
    viewer_draw(&v);
    assert_true(v.camera.fit == 1 && v.panes[PANE_PICTURE].width == 900);
    viewer_close(&v);
    screen_close(&s);
}

TEST(a_second_run_keeps_in_step)
{
    static viewer v;
    screen s = {0};
    write_text("w.vpt", "panel gdew0154t8\ncmd 00\ndata 1f\ncmd 04\nwait\ncmd 12\nwait\n");
    open_unseen(&v, &s, "w.vpt");
    assert_true(viewer_hold(&v, "0C", &v.notice));
    session_seek(&v.session, NEVER);
    assert_true(screen_show(&s, &v, &v.notice));
    assert_int_equal(v.second.now_ns, v.session.now_ns);
    assert_true(vp_is_busy(v.second.now) && !vp_is_busy(v.session.now)); /* the cold is slower */
    assert_false(viewer_hold(&v, "warm", &v.notice));
    viewer_close(&v);
    screen_close(&s);
}

RUN_TESTS(T(an_epaper_run_is_stepped_dragged_saved_and_reloaded),
          T(a_tft_run_stops_at_its_tear_and_steps_by_frame),
          T(a_linked_file_reloads_beside_one_that_never_rests),
          T(only_the_right_button_sets_a_breakpoint_and_only_the_left_ends_a_drag),
          T(a_dropped_file_opens_and_a_bad_one_leaves_the_run),
          T(a_screenshot_needs_no_display_and_a_window_says_what_to_do_instead),
          T(bad_options_and_files_give_their_cause),
          T(the_help_gives_the_debuggers_own_files_and_statuses),
          T(keys_lead_from_a_failed_picture_to_the_line_that_wrote_the_wrong_ink),
          T(the_mouse_does_so_on_a_tft),
          T(a_gap_is_dragged_and_the_picture_takes_the_window_pixel_for_pixel),
          T(a_second_run_keeps_in_step))
