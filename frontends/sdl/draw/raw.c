/* The raw facts: a command's bytes, RAM in hexadecimal, and each write of a pixel. */
#include <inttypes.h>
#include <limits.h>
#include <math.h>

#include "frontends/sdl/draw/rows.h"

#define CODE_BITS 6
#define TFT_DIGITS 5
#define ADDRESS_CHARACTERS 9

/* The most cells of so many characters that fit a row, as a power of two. */
static size_t cells_a_row(viewer *v, box body, size_t cell_characters)
{
    double room =
        (body.width - GUTTER - characters(v, ADDRESS_CHARACTERS)) / characters(v, cell_characters);
    return (size_t)1 << (unsigned)log2(fmax(room, 1));
}

void draw_bytes(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const event *e = session_event(&v->session);
    box line = {body.x + PAD, body.y, body.width - 2 * PAD, body.height};
    if (e == NULL) {
        print(c, line, SANS, FAINT, "No command has come yet.");
        return;
    }
    print(c, line, MONO, BLUE, e->code >= 0 ? "%s  %02Xh" : "%s", e->name, (unsigned)e->code);
    print_right(c, line, SMALL, FAINT,
                e->kept < e->count ? "%" PRIu64 " bytes; the first %zu" : "%" PRIu64 " bytes",
                e->count, e->kept);
    line.y += ROW;
    line.y += print_wrapped(c, line, SANS, INK, e->text) + PAD / 2;
    size_t each = cells_a_row(v, body, sizeof "00");
    rows list = begin_rows(v, (box){body.x, line.y, body.width, body.y + body.height - line.y},
                           LIST_BYTES, (e->kept + each - 1) / each, NOTHING);
    for (size_t i = list.first; i < list.end; i++) {
        box row = row_at(&list, i);
        print_right(c, column(&row, characters(v, ADDRESS_CHARACTERS) - PAD), MONO, FAINT, "%zu ",
                    i * each);
        for (size_t k = i * each; k < MIN((i + 1) * each, e->kept); k++)
            print(c, column(&row, characters(v, sizeof "00") + 1), MONO, INK, "%02x", e->bytes[k]);
    }
}

/* Eight pixels of e-paper, or one of a TFT. */
static uint32_t cell_at(const session *s, uint32_t plane, uint32_t x, uint32_t y, uint32_t pixels)
{
    uint32_t cell = 0;
    uint32_t unwritten = 0;
    for (uint32_t i = 0; i < pixels; i++) {
        uint32_t word = vp_ram_at(s->now, s->chip, plane, x + i, y);
        cell = cell << 1 | (word & ~VP_UNWRITTEN);
        unwritten |= word & VP_UNWRITTEN;
    }
    return cell | unwritten;
}

/* The columns are those about the probe. */
void draw_ram(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const session *s = &v->session;
    const vp_pixel *probed =
        v->probe.active && v->probe.planes > 0 && v->probe.pixel.chip == s->chip ? &v->probe.pixel
                                                                                 : NULL;
    vp_ram ram = *vp_ram_of(s->now, s->chip);
    uint32_t plane = ram.planes > 1 && v->layer != LAYER_RAM0;
    uint32_t pixels = ram.planes > 1 ? CHAR_BIT : 1;
    int digits = ram.planes > 1 ? 2 : TFT_DIGITS;
    uint32_t each = (uint32_t)cells_a_row(v, body, (size_t)digits + 1) * pixels;
    uint32_t left = probed != NULL ? (uint32_t)probed->ram_x / each * each : 0;
    uint32_t right = MIN(left + each, ram.width);
    print(c, (box){body.x + PAD, body.y, body.width - PAD, ROW}, SMALL, FAINT,
          "%s, x %u to %u. Yellow was never written.", plane_label(s, plane), left, right - 1);
    rows list = begin_rows(v, (box){body.x, body.y + ROW, body.width, body.height - ROW}, LIST_RAM,
                           ram.height, probed != NULL ? (size_t)probed->ram_y : NOTHING);
    for (uint32_t y = (uint32_t)list.first; y < list.end; y++) {
        box row = row_at(&list, y);
        print_right(c, column(&row, characters(v, ADDRESS_CHARACTERS) - PAD), MONO, FAINT, "y %u ",
                    y);
        for (uint32_t x = left; x < right; x += pixels) {
            uint32_t cell = cell_at(s, plane, x, y, pixels);
            box room = column(&row, characters(v, (size_t)digits + 1) + 1);
            if (probed != NULL && (int32_t)y == probed->ram_y &&
                (uint32_t)probed->ram_x - x < pixels)
                fill(c, (box){room.x - 2, room.y, room.width + 1, ROW}, CHOSEN);
            print(c, room, MONO, cell & VP_UNWRITTEN ? YELLOW : INK, "%0*x", digits,
                  cell & ~VP_UNWRITTEN);
        }
    }
}

short_text word_text(const session *s, uint32_t plane, uint32_t word)
{
    const uint32_t mask = (1U << CODE_BITS) - 1;
    const vp_ram *ram = vp_ram_of(s->now, s->chip);
    short_text said;
    if (ram->planes > 1)
        snprintf(said.text, sizeof said.text, "%s: %u", plane_label(s, plane), word & 1);
    else
        snprintf(said.text, sizeof said.text,
                 ram->is_bgr ? "B %u G %u R %u, as BGR" : "R %u G %u B %u",
                 word >> 2 * CODE_BITS & mask, word >> CODE_BITS & mask, word & mask);
    return said;
}

void draw_writes(viewer *v, box body)
{
    canvas *c = &v->canvas;
    const probe *p = &v->probe;
    size_t present = NOTHING;
    if (!p->is_pinned || p->write_count == 0) {
        print(c, inset(body, PAD), SANS, FAINT,
              !p->is_pinned ? "Click a pixel to list its writes." : "No write has been found.");
        return;
    }
    for (size_t i = 0; i < p->write_count && p->writes[i].by->ns <= v->session.now_ns; i++)
        present = i;
    rows list = begin_rows(v, body, LIST_WRITES, p->write_count, present);
    for (size_t i = list.first; i < list.end; i++) {
        const pixel_write *w = &p->writes[i];
        box row = row_at(&list, i);
        begin_row(v, &row,
                  (hit){.kind = HIT_EVENT, .which = (size_t)(w->by - v->session.run->events)},
                  i == present, NULL);
        print_time_and_line(v, &row, w->by->ns, w->by->line);
        print(c, column(&row, characters(v, v->session.run->longest_name + 2)), MONO, BLUE, "%s",
              w->by->name);
        print(c, row, SANS, INK, "%s", word_text(&v->session, w->plane, w->word).text);
    }
}
