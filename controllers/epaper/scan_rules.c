/* `resolution-mismatch`: what the scan leaves out of the glass, and of the picture that was sent.
 */
#include "controllers/epaper/epd.h"

static size_t count_in_use(const int16_t *outputs, size_t count)
{
    size_t used = 0;
    for (size_t i = 0; i < count; i++)
        used += outputs[i] != SCAN_UNUSED;
    return used;
}

/* True if a line of RAM holds something that the glass at the same gate does not show. */
static bool differs_from_glass(const epd *e, const refresh *r, size_t line)
{
    const module *m = e->chip.module;
    const plane *picture = &e->planes[r->picture_plane];
    unsigned white = e->chip.cls->epaper->ram_bit(&e->chip, r->picture_plane, INK_WHITE);
    const ink_pixel *pixels = &e->glass.pixels[(line - m->first_gate) * m->sources];
    for (size_t source = 0; source < m->sources; source++) {
        int16_t position = r->pixel_of_source[m->first_source + source];
        if (position < 0 || !picture->written[line][(size_t)position / BYTE_BITS])
            continue;
        ink now = ink_unpack(pixels[source].ink);
        if ((plane_bit(picture, line, (size_t)position) == white) != (2 * ink_whiteness(&now) > 1))
            return true;
    }
    return false;
}

/* Lines that were sent for this refresh and would change the glass, but which no gate shows. */
static size_t count_lost_lines(const epd *e, const refresh *r)
{
    const module *m = e->chip.module;
    bool shown[EPD_MAX_GATES] = {false};
    for (size_t gate = m->first_gate; gate < (size_t)m->first_gate + m->gates; gate++)
        if (r->line_of_gate[gate] >= 0)
            shown[r->line_of_gate[gate]] = true;
    area sent = area_overlap(e->sent[r->picture_plane].bounds,
                             (area){0, PLANE_LINE_BYTES, m->first_gate, m->gates});
    size_t lost = 0;
    for (size_t line = sent.line; line < (size_t)sent.line + sent.lines; line++)
        lost +=
            !shown[line] && r->line_of_gate[line] == SCAN_UNUSED && differs_from_glass(e, r, line);
    return lost;
}

void epd_check_resolution(epd *e, const refresh *r)
{
    chip *c = &e->chip;
    const module *m = c->module;
    const shape none = {0};
    const char *fix =
        "program the size of the glass after every reset, and check where the scan starts";
    size_t sources = count_in_use(r->pixel_of_source, c->cls->sources);
    size_t gates = count_in_use(r->line_of_gate, c->cls->gates);
    size_t covered_sources = count_in_use(r->pixel_of_source + m->first_source, m->sources);
    size_t covered_gates = count_in_use(r->line_of_gate + m->first_gate, m->gates);
    if (covered_sources == m->sources && covered_gates == m->gates) {
        e->has_covered_glass = true;
        if (gates > (size_t)m->first_gate + m->gates)
            chip_report(c, RULE_RESOLUTION_MISMATCH, NOTE, fix,
                        "the chip scans %zu gates, but the glass has %u", gates, m->gates);
        return;
    }
    misfit_cause cause_text = misfit_explain(c, misfit_find_swapped_address(c), none, none);
    size_t lost = count_lost_lines(e, r);
    /* A driver that has shown that it knows the size is using the smaller one as a window. */
    bool is_window = e->has_covered_glass && lost == 0 && c->errors == 0;
    if (lost > 1)
        chip_report(c, RULE_RESOLUTION_MISMATCH, ERROR, fix,
                    "the picture is cut short, as the chip %s: it scans %zu of "
                    "the glass's %u, so %s of what was sent are never shown%s",
                    gates < m->gates ? "is set to too few gates"
                                     : "starts its scan at another gate",
                    covered_gates, m->gates, count_text(lost, "line").text, cause_text.text);
    else
        chip_report(c, RULE_RESOLUTION_MISMATCH, is_window ? NOTE : WARNING, fix,
                    "the chip drives %zu sources by %zu gates, which reach only %zu by %zu of the "
                    "glass's %u by %u; the rest is not updated%s",
                    sources, gates, covered_sources, covered_gates, m->sources, m->gates,
                    cause_text.text);
}
