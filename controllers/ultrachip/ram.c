/* The two planes, the resolution and the partial window. RAM is addressed in data order. */
#include <inttypes.h>
#include <string.h>

#include "controllers/ultrachip/uc.h"

uc_size uc_resolution(const uc *u)
{
    const chip *c = &u->epd.chip;
    int32_t sources = reg_value(c, UC_HRES);
    int32_t gates = reg_value(c, UC_VRES);
    if (sources == 0 || gates == 0) /* TRES is zero until it is written */
        return uc_traits_of(c)->sizes[reg_code(c, UC_RES)];
    return (uc_size){(uint16_t)MIN(sources, c->cls->sources), (uint16_t)MIN(gates, c->cls->gates)};
}

area uc_whole_area(const uc *u)
{
    uc_size size = uc_resolution(u);
    return (area){.columns = size.sources / BYTE_BITS, .lines = size.gates};
}

area uc_checked_window(uc *u, int32_t x, int32_t width, int32_t y, int32_t height)
{
    chip *c = &u->epd.chip;
    const char *fix = "keep the window inside the resolution, with its end after its start";
    uc_size size = uc_resolution(u);
    bool useless = width <= 0 || height <= 0 || x >= size.sources || y >= size.gates;
    if (useless || x + width > size.sources || y + height > size.gates)
        chip_report(c, RULE_INVALID_WINDOW, useless ? ERROR : WARNING, fix,
                    "%s uses the window x %" PRId32 " to %" PRId32 ", y %" PRId32 " to %" PRId32
                    " on a display of %u by %u; %s",
                    chip_command_text(c, c->blame->code).text, x, x + width - 1, y, y + height - 1,
                    size.sources, size.gates,
                    useless ? "it holds no pixel" : "the part beyond the edge is lost");
    if (useless)
        return (area){0};
    return (area){(uint16_t)((uint32_t)x / BYTE_BITS), (uint16_t)((uint32_t)width / BYTE_BITS),
                  (uint16_t)y, (uint16_t)height};
}

area uc_active_area(uc *u)
{
    chip *c = &u->epd.chip;
    if (!u->partial)
        return uc_whole_area(u);
    if (!c->loaded[PTL] && reg_code(c, UC_HRED) < BYTE_BITS)
        chip_report(c, RULE_INVALID_WINDOW, ERROR, "send PTL (90h) after PTIN (91h)",
                    "%s runs in partial mode with no window set, so it reaches only 8 pixels",
                    chip_command_text(c, c->blame->code).text);
    /* Inferred from drivers: the window is inclusive, and rounded out to whole bytes. */
    int32_t left = (int32_t)(reg_code(c, UC_HRST) & ~(BYTE_BITS - 1));
    int32_t right = (int32_t)(reg_code(c, UC_HRED) | (BYTE_BITS - 1));
    int32_t top = (int32_t)reg_code(c, UC_VRST);
    int32_t bottom = (int32_t)reg_code(c, UC_VRED);
    return uc_checked_window(u, left, right - left + 1, top, bottom - top + 1);
}

void uc_begin_write(uc *u, uint8_t plane_index, area into)
{
    u->complete[plane_index] = false;
    u->fresh[plane_index] = true;
    epd_begin_write(&u->epd, plane_index, into);
}

static bool fills_image(const chip *c)
{
    return uc_of_const(c)->program_mode && c->current.cause.code == DTM1;
}

void uc_run_dtm(chip *c)
{
    uc *u = uc_of(c);
    if (fills_image(c)) {
        memset(u->image, UC_OTP_BLANK, sizeof u->image);
        u->image_bytes = 0;
    } else {
        uc_begin_write(u, c->current.cause.code == DTM2, uc_active_area(u));
    }
}

static void store(uc *u, const uint8_t *bytes, size_t count)
{
    const chip_class *cls = u->epd.chip.cls;
    plane *into = &u->epd.planes[u->epd.write.plane];
    area window = u->epd.write.window;
    /* Assumed: the address stops at the end of the window, and does not wrap. */
    for (uint32_t at = u->epd.write.count; count > 0 && at < area_bytes(window);) {
        size_t line = window.line + at / window.columns;
        size_t column = window.column + at % window.columns;
        size_t run = MIN(count, window.columns - at % window.columns);
        for (size_t i = 0; i < run && line < cls->gates && column + i < cls->sources / BYTE_BITS;
             i++)
            plane_store(into, line, column + i, bytes[i]);
        bytes += run;
        count -= run;
        at += (uint32_t)run;
    }
}

void uc_stream_ram(chip *c, const uint8_t *bytes, size_t count)
{
    uc *u = uc_of(c);
    if (fills_image(c)) {
        size_t taken = MIN(count, c->cls->otp_bytes - u->image_bytes);
        memcpy(u->image + u->image_bytes, bytes, taken);
        u->image_bytes = (uint16_t)(u->image_bytes + taken);
        return;
    }
    store(u, bytes, count);
    epd_count_write(&u->epd, bytes, count);
    u->complete[u->epd.write.plane] = u->epd.write.count >= area_bytes(u->epd.write.window);
}

void uc_close_ram(chip *c)
{
    if (c->current.count <= c->by_code[c->current.cause.code]->params)
        return;
    if (!fills_image(c))
        epd_end_write(epd_of(c), false);
    else if (c->current.count > c->cls->otp_bytes)
        chip_report(c, RULE_RAM_OVERRUN, WARNING, "send no more than OTP holds",
                    "DTM1 (10h) got an OTP image of %s; the part past %zu is discarded",
                    count_text(c->current.count, "byte").text, c->cls->otp_bytes);
}

void uc_describe_ram(const chip *c, text *out)
{
    static const char *const roles[2][PLANES] = {{"black/white", "red"}, {"old", "new"}};
    const uc *u = uc_of_const(c);
    const ram_write *w = &u->epd.write;
    area a = u->epd.write.window;
    if (c->current.count < c->by_code[c->current.cause.code]->params)
        return;
    text_separate(out, ": ");
    if (fills_image(c)) {
        text_add(out, "OTP image, %s", count_text(c->current.count, "byte").text);
        return;
    }
    text_add(out, "%s plane, %s for %ux%u at %u,%u", roles[reg_code(c, UC_BWR)][w->plane],
             count_text(w->count, "byte").text, a.columns * BYTE_BITS, a.lines,
             a.column * BYTE_BITS, a.line);
    if (w->count > 0 && !w->varied)
        text_add(out, ", all %02Xh", w->last_byte);
}

/* Assumed: with the supplies off it starts no refresh. */
void uc_run_dsp(chip *c)
{
    uc *u = uc_of(c);
    bool both_fresh = u->fresh[0] && u->fresh[1];
    u->data_flag = u->complete[0] && u->complete[1];
    u->fresh[0] = u->fresh[1] = false;
    if (!u->data_flag || chip_exclusive_job(c) != NULL)
        return;
    if (!both_fresh && uc_traits_of(c)->dsp_wants_both)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "start the refresh with DRF (12h)",
                    "DSP (11h) starts no refresh here, as one plane came before the last DSP; a "
                    "working driver relies on that, but the datasheet has it start one");
    else if (uc_will_be_powered(c))
        uc_run_drf(c);
    else
        chip_report(c, RULE_REFRESH_WITHOUT_POWER, NOTE, "send PON (04h), then DRF (12h)",
                    "DSP (11h) follows two whole planes, but starts no refresh with the drive "
                    "voltages off");
}

uint8_t uc_reply_dsp(const chip *c, uint64_t index)
{
    (void)index;
    return (uint8_t)(uc_of_const(c)->data_flag << chip_field(c, UC_DATA_FLAG)->lsb);
}

void uc_run_ptin(chip *c)
{
    uc_of(c)->partial = true;
}

void uc_run_ptout(chip *c)
{
    uc_of(c)->partial = false;
}

bool uc_ptin_is_harmless(const chip *c)
{
    return uc_of_const(c)->partial;
}

bool uc_ptout_is_harmless(const chip *c)
{
    return !uc_of_const(c)->partial;
}
