/* The RGB and VSYNC interfaces (8.2, 8.3). */
#include "controllers/spfd5408b/spfd.h"

enum { RIM_18, RIM_16, RIM_6 };

/* Tables 14-7 and 14-8. */
static const rgb_limits wide_limits = {100, 40, 40, 10, 20, 10, 40};
static const rgb_limits narrow_limits = {60, 25, 25, 10, 25, 10, 25};

void spfd_configure_video(spfd *s)
{
    chip *c = &s->tft.chip;
    rgb_port *port = &c->rgb;
    port->active[RGB_VSYNC] = reg_flag(c, F_VSPL);
    port->active[RGB_HSYNC] = reg_flag(c, F_HSPL);
    port->active[RGB_ENABLE] = reg_flag(c, F_EPL);
    port->active[RGB_DOTCLK] = !reg_flag(c, F_DPL);
    port->follows_syncs = reg_flag(c, F_RM) || reg_code(c, F_DM) != DM_INTERNAL;
    port->limits = reg_code(c, F_RIM) == RIM_6 ? &narrow_limits : &wide_limits;
    if (!reg_flag(c, F_RM) && reg_code(c, F_DM) != DM_RGB)
        port->limits = NULL;
}

void spfd_run_interface(chip *c)
{
    spfd *s = spfd_of(c);
    if (!reg_flag(c, F_RM))
        tft_end_burst(&s->tft);
    s->after_vsync &= reg_flag(c, F_RM);
    s->video_part = 0;
    spfd_configure_video(s);
    spfd_replan(c);
}

static bool takes_dots(const spfd *s)
{
    return reg_flag(&s->tft.chip, F_RM) && s->tft.chip.mode == CHIP_AWAKE && !s->tft.asleep;
}

static void drop_part(spfd *s)
{
    board *b = s->tft.chip.board;
    if (s->video_part == 0)
        return;
    finding found = board_finding(b, RULE_INCOMPLETE_WORD, WARNING,
                                  "on 6 bits, keep ENABLE active for a multiple of three clocks");
    diag_report(&b->log, &found, "a line ended after %u of a pixel's 3 dots, so the pixel is lost",
                s->video_part);
    s->video_part = 0;
}

/* 8.3 (e): each frame starts again from the address in R20h and R21h. */
void spfd_vsync(void *c)
{
    spfd *s = spfd_of(c);
    drop_part(s);
    if (takes_dots(s)) {
        s->tft.burst.whole_frame = s->after_vsync;
        s->after_vsync = true;
        tft_end_burst(&s->tft);
        s->tft.burst.whole_frame = false;
        spfd_load_address(s);
    }
    if (tft_start_frame(&s->tft))
        spfd_note_vsync(s);
}

/* 8.3 (b) and 6.2.42: DOTCLK times the work within a line. */
static void check_line_was_clocked(spfd *s)
{
    const chip *c = &s->tft.chip;
    int32_t needed = reg_value(c, F_RTNE);
    if (reg_code(c, F_DM) != DM_RGB || tft_scanned_gate(&s->tft) < 0 ||
        c->rgb.line_clocks >= (uint32_t)needed)
        return;
    finding found = board_finding(c->board, RULE_BUS_TIMING, WARNING,
                                  "keep DOTCLK running, between the sync pulses too");
    diag_report(&c->board->log, &found,
                "a line had %s of DOTCLK, and RTNE in R95h needs %d to drive its gate; it is shown "
                "here, but a real chip would not scan it",
                count_text(c->rgb.line_clocks, "cycle").text, needed);
}

void spfd_hsync(void *c)
{
    check_line_was_clocked(spfd_of(c));
    drop_part(spfd_of(c));
    tft_start_line(tft_of(c));
}

/* Table 6-12: 16 bits are on DB17-13 and DB11-1, and 6 bits on DB17-12. */
static bool gather(spfd *s, uint32_t lines, uint32_t *pixel)
{
    uint32_t mode = reg_code(&s->tft.chip, F_RIM);
    *pixel = lines;
    if (mode == RIM_16)
        *pixel = tft_widen_565(tft_narrow_565(lines));
    if (mode != RIM_6)
        return true;
    *pixel = s->video_partial =
        (s->video_partial << CODE_BITS | lines >> 2 * CODE_BITS) & PIXEL_MASK;
    s->video_part = (uint8_t)((s->video_part + 1) % RGB_BYTES);
    return s->video_part == 0;
}

void spfd_dot(void *c, uint32_t lines)
{
    spfd *s = spfd_of(c);
    const board *b = s->tft.chip.board;
    uint32_t pixel = 0;
    if (!takes_dots(s) || !gather(s, lines, &pixel))
        return;
    if (!s->tft.burst.open)
        tft_begin_burst(&s->tft, &(cause){*board_origin(b), b->now_ns, GRAM}, true);
    beat now = beat_once(b->now_ns);
    tft_write_pixels(&s->tft, &pixel, 1, &now);
}
