#include "frontends/sdl/model/lanes.h"

#include <string.h>

#define MOST_CHANGES 400000 /* so that zooming stays smooth */

static void fill_to(pin_lanes *l, size_t end)
{
    for (; l->filled < end; l->filled++)
        l->columns[l->filled] = (lane_column){l->pins, ~l->pins, l->db};
}

static bool hear(void *context, uint64_t ns, uint32_t pins, uint32_t db)
{
    pin_lanes *l = context;
    size_t index =
        MIN((size_t)((ns - l->from_ns) * l->count / (l->to_ns - l->from_ns)), l->count - 1);
    if (ns > l->from_ns) {
        fill_to(l, index + 1);
        lane_column *c = &l->columns[index];
        *c = (lane_column){c->high | pins, c->low | ~pins, db, c->db_changed || db != l->db};
    }
    l->pins = pins;
    l->db = db;
    return ++l->changes < MOST_CHANGES;
}

void lanes_update(pin_lanes *l, const session *s, size_t columns)
{
    char bus[VP_SETTING_BYTES] = "";
    columns = MAX(MIN(columns, LANE_COLUMNS), 1);
    if (l->count == columns && l->from_ns == s->from_ns && l->to_ns == s->to_ns)
        return;
    l->count = columns;
    l->from_ns = s->from_ns;
    l->to_ns = s->to_ns;
    l->filled = l->changes = 0;
    l->is_shown = s->to_ns - s->from_ns <= WIDEST_PINS_NS &&
                  vp_past_levels(s->run->scout, s->from_ns, s->to_ns, hear, l);
    if (!l->is_shown)
        return;
    fill_to(l, columns);
    vp_get(vp_past_seek(s->run->scout, s->from_ns), "bus", bus, NULL);
    l->is_parallel = strncmp(bus, "i80", strlen("i80")) == 0;
}
