#include "core/epaper/waveform.h"

uint32_t wave_group_frames(const wave_group *group)
{
    uint32_t frames = 0;
    for (size_t phase = 0; phase < WAVE_PHASES; phase++)
        frames += group->frames[phase];
    return frames * group->repeat;
}

uint32_t wave_lut_frames(const wave_lut *lut)
{
    uint32_t frames = 0;
    for (size_t group = 0; group < WAVE_GROUPS; group++)
        frames += wave_group_frames(&lut->groups[group]);
    return frames;
}

bool wave_lut_drives(const wave_lut *lut)
{
    for (const wave_group *group = lut->groups; group < lut->groups + WAVE_GROUPS; group++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            if (group->repeat > 0 && group->frames[phase] > 0 && group->mv[phase] != 0 &&
                group->mv[phase] != WAVE_FLOATING)
                return true;
    return false;
}

/* Moves on to the next phase that has frames, if the present one is used up. */
static void load_phase(wave_track *track)
{
    while (track->frames_left == 0) {
        if (track->group == WAVE_GROUPS) {
            track->frames_left = UINT32_MAX;
            track->mv = 0;
            return;
        }
        const wave_group *group = &track->lut->groups[track->group];
        if (track->pass >= group->repeat) {
            track->group++;
            track->pass = 0;
            continue;
        }
        track->frames_left = group->frames[track->phase];
        track->mv = group->mv[track->phase];
        track->phase = (track->phase + 1) % WAVE_PHASES;
        track->pass += track->phase == 0;
    }
}

static int32_t present_field_mv(wave_player *player)
{
    load_phase(&player->source);
    load_phase(&player->vcom);
    if (!player->driven || player->source.mv == WAVE_FLOATING || player->vcom.mv == WAVE_FLOATING)
        return 0;
    return player->source.mv - player->vcom.mv;
}

wave_player wave_play(const waveform *wave, uint32_t row)
{
    return (wave_player){.wave = wave,
                         .driven = (wave->driven_rows & BIT(row)) != 0,
                         .source = {.lut = &wave->rows[row]},
                         .vcom = {.lut = &wave->vcom}};
}

bool wave_next(wave_player *player, wave_span *span)
{
    const waveform *wave = player->wave;
    if (player->frame >= wave->frames)
        return false;
    span->start_ns = period_ns(wave->frame, player->frame);
    span->field_mv = present_field_mv(player);
    do {
        uint32_t frames = MIN(player->source.frames_left, player->vcom.frames_left);
        frames = MIN(frames, wave->frames - player->frame);
        player->source.frames_left -= frames;
        player->vcom.frames_left -= frames;
        player->frame += frames;
    } while (player->frame < wave->frames && present_field_mv(player) == span->field_mv);
    span->end_ns = period_ns(wave->frame, player->frame);
    return true;
}

bool wave_drives_after(const waveform *wave, uint32_t row, uint64_t time_ns)
{
    wave_player player = wave_play(wave, row);
    for (wave_span span; wave_next(&player, &span);)
        if (span.field_mv != 0 && span.end_ns > time_ns)
            return true;
    return false;
}

wave_spot wave_lut_at(const wave_lut *lut, uint32_t frame)
{
    uint8_t index = 0;
    for (; index < WAVE_GROUPS && frame >= wave_group_frames(&lut->groups[index]); index++)
        frame -= wave_group_frames(&lut->groups[index]);
    if (index == WAVE_GROUPS)
        return (wave_spot){.group = index, .frames_left = UINT32_MAX};
    const wave_group *group = &lut->groups[index];
    uint8_t phase = 0;
    for (frame %= wave_group_frames(group) / group->repeat; frame >= group->frames[phase]; phase++)
        frame -= group->frames[phase];
    return (wave_spot){index, phase, group->mv[phase], group->frames[phase] - frame};
}
