/* Where the panes are, and the gaps between them that can be dragged. */
#include <math.h>

#include "frontends/sdl/viewer.h"

#define GAP 6.0
#define BAR_HEIGHT 38.0
#define LEAST_SHARE 0.1

static const double usual_shares[SPLITS] = {[SPLIT_SIDE] = 0.615,
                                            [SPLIT_PLOTS] = 0.68,
                                            [SPLIT_PROBE] = 0.5,
                                            [SPLIT_SOURCE] = 0.34,
                                            [SPLIT_DETAILS] = 0.36};

static bool is_upright(size_t split)
{
    return split == SPLIT_SIDE || split == SPLIT_PROBE;
}

/* Takes the first part off `rest`. */
static box cut(viewer *v, box *rest, size_t split)
{
    box first = *rest;
    double share = v->shares[split] > 0 ? v->shares[split] : usual_shares[split];
    v->split_areas[split] = *rest;
    if (is_upright(split)) {
        first.width = round((rest->width - GAP) * share);
        *rest = (box){first.x + first.width + GAP, rest->y, rest->width - first.width - GAP,
                      rest->height};
        add_hit(v, (box){rest->x - GAP, rest->y, GAP, rest->height}, HIT_SPLIT, split);
    } else {
        first.height = round((rest->height - GAP) * share);
        *rest = (box){rest->x, first.y + first.height + GAP, rest->width,
                      rest->height - first.height - GAP};
        add_hit(v, (box){rest->x, rest->y - GAP, rest->width, GAP}, HIT_SPLIT, split);
    }
    return first;
}

void lay_out(viewer *v, box all)
{
    box *panes = v->panes;
    double timeline = timeline_height(v, all.width - 2 * GAP);
    box side = {GAP, BAR_HEIGHT + GAP, all.width - 2 * GAP,
                all.height - BAR_HEIGHT - timeline - 3 * GAP};
    panes[PANE_BAR] = (box){0, 0, all.width, BAR_HEIGHT};
    panes[PANE_TIMELINE] = (box){GAP, all.height - GAP - timeline, side.width, timeline};
    box main = cut(v, &side, SPLIT_SIDE);
    panes[PANE_PICTURE] = cut(v, &main, SPLIT_PLOTS);
    panes[PANE_WAVE] = cut(v, &main, SPLIT_PROBE);
    panes[PANE_PROBE] = main;
    panes[PANE_COMMANDS] = cut(v, &side, SPLIT_SOURCE);
    panes[PANE_SOURCE] = cut(v, &side, SPLIT_DETAILS);
    panes[PANE_DETAILS] = side;
}

void drag_split(viewer *v, size_t split)
{
    box area = v->split_areas[split];
    double share = is_upright(split) ? (v->pointer.x - area.x) / area.width
                                     : (v->pointer.y - area.y) / area.height;
    v->shares[split] = fmin(fmax(share, LEAST_SHARE), 1 - LEAST_SHARE);
}
