/* `not-modelled`, for settings that a refresh runs with and that the model leaves out. */
#include "controllers/ultrachip/uc.h"

/* They shape the supplies and gates, or act within a frame. */
static const uint8_t inert_fields[] = {
    UC_VGHL_LV, UC_PHA_STRENGTH, UC_PHA_OFF, UC_PHB_STRENGTH, UC_PHB_OFF, UC_PHC_STRENGTH,
    UC_PHC_OFF, UC_CDI,          UC_S2G,     UC_G2S,          UC_VCOM_W,  UC_SD_W,
};

static void note_inert_fields(chip *c)
{
    char names[COUNT_OF(inert_fields) * sizeof ", PHA_STRENGTH"];
    text list = text_over(names, sizeof names);
    for (size_t i = 0; i < COUNT_OF(inert_fields); i++) {
        const field *f = chip_field(c, inert_fields[i]);
        if (field_code(f, c->reg[f->command]) == field_code(f, c->by_code[f->command]->reset))
            continue;
        text_separate(&list, ", ");
        text_add(&list, "%s", f->name);
    }
    if (list.length > 0)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "check them against the module's datasheet",
                    "the booster and gates are ideal here, so a wrong value would not show "
                    "in: %s",
                    names);
}

static bool plays_with_all_gates_on(const uc_settings *s, const waveform *wave)
{
    for (size_t i = 0; i < WAVE_GROUPS; i++)
        if ((s->xon & BIT(i)) && wave_group_frames(&wave->rows[ROW_UNSCANNED].groups[i]) > 0)
            return true;
    return false;
}

/* True if a line of the glass that XON would put on the sources is given no field. */
static bool spares_a_line(const module *m, const refresh *r)
{
    bool unscanned_follow = (r->wave.driven_rows & BIT(ROW_UNSCANNED)) != 0;
    for (size_t gate = 0; gate < m->gates; gate++) {
        int16_t line = r->line_of_gate[m->first_gate + gate];
        if (line == SCAN_IDLE || (line < 0 && !unscanned_follow))
            return true;
    }
    return false;
}

void uc_report_left_out(uc *u, const uc_settings *s, const refresh *r)
{
    chip *c = &u->epd.chip;
    bool spares_pixels = u->follow_vcom && reg_flag(c, UC_BWR);
    note_inert_fields(c);
    if (plays_with_all_gates_on(s, &r->wave) && (spares_pixels || spares_a_line(c->module, r)))
        chip_report(c, RULE_NOT_MODELLED, WARNING, "clear XON for a partial refresh",
                    "XON turns all gates on in a refresh that spares some pixels; real ones would "
                    "be driven with their column, but here they keep still");
}
