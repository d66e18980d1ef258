#include <stdio.h>

#include "tests/support/shell.h"

/* Polling the title, and not sleeping, keeps a slow machine from failing a test. */
static const char helpers[] =
    "export SDL_RENDER_DRIVER=software SDL_FRAMEBUFFER_ACCELERATION=0 ASAN_OPTIONS=detect_leaks=0\n"
    "unset WAYLAND_DISPLAY GDK_SCALE SDL_VIDEODRIVER\n"
    "title() {\n"
    "  for i in $(seq 600); do\n"
    "    w=$(xdotool search --name \"$1.* - vpanel\" 2>/dev/null) && return; sleep 0.05\n"
    "  done\n"
    "  echo \"no title '$1', but: $(xdotool search --name vpanel getwindowname)\" >&2\n"
    "  kill $!; exit 1\n"
    "}\n"
    "point() { xdotool mousemove --window $w $1 $2; }\n"
    "focus() { point 3 3; xdotool windowfocus --sync $w; }\n"
    "key() { xdotool key \"$@\"; }\n";

int shell_with_screen(const char *script)
{
    char all[4096];
    snprintf(all, sizeof all, "%s%s\n", helpers, script);
    write_text("screen.sh", all);
    /*
     * Tests that run at once would otherwise race for the first free number. Without -noreset, the
     * server restarts after each poll of the title, and turns our window away meanwhile.
     */
    int status = shell("timeout 120 xvfb-run -n $((100 + $$ % 800)) -a -s '-screen 0 1400x900x24 "
                       "-noreset' sh screen.sh");
    if (status != 0)
        print_error("%s%s", out, err);
    return status;
}
