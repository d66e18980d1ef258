#include "core/epaper/waveform.h"

void wave_add_frames(waveform *wave, uint32_t frames, period frame)
{
    wave_segment *s = wave->segments;
    if (frames == 0 && s->frame.hz != 0)
        return;
    while (s < wave->segments + WAVE_GROUPS - 1 && s[1].frames > 0)
        s++;
    bool is_new_rate =
        s->frames > 0 && (s->frame.cycles != frame.cycles || s->frame.hz != frame.hz);
    s += is_new_rate && s < wave->segments + WAVE_GROUPS - 1;
    *s = (wave_segment){s->frames + frames, frame};
}

uint32_t wave_frames(const waveform *wave)
{
    uint32_t frames = 0;
    for (size_t i = 0; i < WAVE_GROUPS && wave->segments[i].frames > 0; i++)
        frames += wave->segments[i].frames;
    return frames;
}

uint64_t wave_frame_ns(const waveform *wave, uint32_t frame)
{
    uint64_t ns = 0;
    for (size_t i = 0; i < WAVE_GROUPS && frame > 0 && wave->segments[i].frames > 0; i++) {
        uint32_t played = MIN(frame, wave->segments[i].frames);
        ns += period_ns(wave->segments[i].frame, played);
        frame -= played;
    }
    return ns;
}

uint32_t wave_frame_at(const waveform *wave, uint64_t ns)
{
    uint32_t frame = 0;
    for (size_t i = 0; i < WAVE_GROUPS && wave->segments[i].frames > 0; i++) {
        const wave_segment *s = &wave->segments[i];
        uint64_t length_ns = period_ns(s->frame, s->frames);
        if (ns < length_ns)
            return frame + (uint32_t)period_count(s->frame, ns);
        ns -= length_ns;
        frame += s->frames;
    }
    return frame;
}

void wave_describe_rates(const waveform *wave, text *out)
{
    for (size_t i = 0; i < WAVE_GROUPS && (i == 0 || wave->segments[i].frames > 0); i++)
        text_add(out, "%s%s", i > 0 ? ", " : "",
                 milli_text(period_millihertz(wave->segments[i].frame), "Hz").text);
}

static uint32_t pair_frames(const wave_group *group, size_t pair)
{
    return (uint32_t)group->frames[2 * pair] + group->frames[2 * pair + 1];
}

static uint32_t all_plays_of_pair(const wave_group *group, size_t pair)
{
    return pair_frames(group, pair) * (group->pair_extra[pair] + 1U);
}

uint32_t wave_group_frames(const wave_group *group)
{
    return (all_plays_of_pair(group, 0) + all_plays_of_pair(group, 1)) * group->repeat;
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

static void step_phase(wave_track *track, const wave_group *group)
{
    size_t pair = track->phase / 2;
    bool ends_pair = track->phase % 2 != 0;
    if (ends_pair && track->pair_pass < group->pair_extra[pair] && pair_frames(group, pair) > 0) {
        track->pair_pass++;
        track->phase--;
        return;
    }
    track->pair_pass = ends_pair ? 0 : track->pair_pass;
    track->phase = (track->phase + 1) % WAVE_PHASES;
    track->pass += track->phase == 0;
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
        step_phase(track, group);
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
                         .vcom = {.lut = &wave->vcom},
                         .frames = wave_frames(wave)};
}

bool wave_next(wave_player *player, wave_span *span)
{
    if (player->frame >= player->frames)
        return false;
    span->start_ns = player->ns;
    span->field_mv = present_field_mv(player);
    do {
        uint32_t frames = MIN(player->source.frames_left, player->vcom.frames_left);
        frames = MIN(frames, player->frames - player->frame);
        player->source.frames_left -= frames;
        player->vcom.frames_left -= frames;
        player->frame += frames;
    } while (player->frame < player->frames && present_field_mv(player) == span->field_mv);
    span->end_ns = player->ns = wave_frame_ns(player->wave, player->frame);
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
    frame %= wave_group_frames(group) / group->repeat;
    size_t pair = frame >= all_plays_of_pair(group, 0);
    frame = (frame - (pair > 0 ? all_plays_of_pair(group, 0) : 0)) % pair_frames(group, pair);
    bool is_second = frame >= group->frames[2 * pair];
    uint8_t phase = (uint8_t)(2 * pair + is_second);
    return (wave_spot){index, phase, group->mv[phase],
                       (is_second ? pair_frames(group, pair) : group->frames[phase]) - frame};
}
