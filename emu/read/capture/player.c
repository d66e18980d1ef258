/* Playing a capture's instants into a machine: its time, its supply, reset, and the buses. */

#include "emu/machine/error.h"
#include "emu/read/capture/capture.h"

#define SUPPLY_MV 3300
/* Unless a capture ends with so long a silence, the firmware may have gone on to do the rest. */
#define LAST_REST_NS (500 * NS_PER_MS)
#define RULES_OF_THE_END                                                                           \
    (RULE_BIT(RULE_LEFT_POWERED) | RULE_BIT(RULE_POWER_SEQUENCE) | RULE_BIT(RULE_INCOMPLETE_WORD))
#define POWER_LINES (WIRE(ROLE_RST) | WIRE(ROLE_VDD))
#define CONTROL_LINES                                                                              \
    (WIRE(ROLE_RST) | WIRE(ROLE_VDD) | WIRE(ROLE_BUSY) | WIRE(ROLE_ID) | WIRE(ROLE_CS))

static bool has(const capture *c, role wire)
{
    return level_of(c->wiring.used, wire);
}

static bool is_selected(uint64_t levels)
{
    return !level_of(levels, ROLE_CS) || !level_of(levels, ROLE_CS1);
}

static bool bus_has_dc(const capture *c)
{
    return c->bus != BUS_SPI3 && c->bus != BUS_SPI_START;
}

static bool check_playable(capture *c, vp_machine *m, vp_error *error)
{
    if (!machine_set_bus(m, (bus_setting){true, c->bus, c->bus_hz}, error)) {
        error_prefix(error, c->source->name);
        return false;
    }
    if (!bus_has_dc(c) || has(c, ROLE_DC))
        return true;
    vp_error_set(error, "there is no D/C channel, so commands cannot be told from data; %s",
                 c->source->decoded ? "export the raw pins, or give the analyser D/C as MISO"
                                    : "name it with --map dc=..., or pass --bus spi3");
    channel_stats_explain(c->source, &c->wiring, error);
    return false;
}

static void remark_on_missing_lines(capture *c)
{
    const vp_machine *m = c->machine;
    if (!has(c, ROLE_CS) && !c->source->decoded)
        capture_remark(c, "there is no chip select, so all traffic is taken to be this chip's");
    if (m->module.chips > 1 && !has(c, ROLE_CS1))
        capture_remark(c, "there is no second chip select (cs1), so chip 1 hears nothing");
    if (!has(c, ROLE_RST))
        capture_remark(c, "there is no reset channel, so %s",
                       m->panel.has_busy
                           ? "a reset is assumed wherever a command follows deep sleep"
                           : "no reset is seen");
    if (!has(c, ROLE_BUSY) && m->panel.has_busy)
        capture_remark(c, "there is no BUSY channel, so busy times are the model's alone");
}

static void wire_feed(capture *c)
{
    vp_machine *m = c->machine;
    c->feed = feed_into(m, &c->wiring, has(c, ROLE_VSYNC));
    c->feed.on_reply = compare_reply;
    c->feed.context = c;
    m->board.slack_ns = c->slack_ns;
    m->board.any_id = !has(c, ROLE_ID);
}

bool capture_start(capture *c, vp_machine *m, vp_error *error)
{
    if (!capture_prepare(c, m->module.controller, error) || !check_playable(c, m, error))
        return false;
    capture_log *log = c->log = observer_create(&capture_log_class, sizeof *log, error);
    if (log == NULL)
        return false;
    machine_attach(m, &log->observer);
    text map = text_over(log->map, sizeof log->map);
    map_describe(c->source, &c->wiring, &map);
    log->format = c->source->format->name;
    log->bus = bus_table[c->bus].name;
    log->slack_ns = c->slack_ns;
    log->remarks = c->remarks;
    c->machine = m;
    c->offset_ns = m->board.now_ns;
    c->released_ns = TIME_NEVER;
    remark_on_missing_lines(c);
    wire_feed(c);
    if (!capture_assume_history(c, error))
        return false;
    if (c->transcript != NULL)
        machine_attach(m, c->transcript);
    c->transcript = NULL;
    machine_notify(m, (notice){ON_CAPTURE_START, .detail = c});
    return source_rewind(c->source, &c->wiring, error);
}

/* Lines without power drift and chatter, and a word may have begun before the capture did. */
static void suppress_noise(capture *c, uint64_t levels)
{
    rule_set *suppressed = &c->machine->board.log.suppressed;
    bool may_chatter =
        !c->source->exact && (!level_of(levels, ROLE_RST) || c->short_resets.count > 0);
    *suppressed = c->feed.had_word ? RULE_BIT(RULE_BUS_TIMING) : 0;
    if (c->dark || may_chatter || !level_of(levels, ROLE_VDD))
        *suppressed |= RULE_BIT(RULE_BUS_TIMING) | RULE_BIT(RULE_INCOMPLETE_WORD);
    if (c->opening)
        *suppressed |= RULE_BIT(RULE_INCOMPLETE_WORD);
}

/* Without power, a real panel's reset and select both read low. */
static bool looks_unpowered(const capture *c, uint64_t levels)
{
    return !c->source->exact &&
           (!level_of(levels, ROLE_VDD) || (levels & (WIRE(ROLE_RST) | WIRE(ROLE_CS))) == 0);
}

/* A few short pulses are the firmware's. Many in a row, or any as the power goes, are the supply's.
 */
static void judge_short_resets(capture *c, bool power_went)
{
    short_resets *held = &c->short_resets;
    chip *first = c->machine->chips[0];
    bool chatters = power_went || held->count > COUNT_OF(held->causes);
    if (chatters && held->chatter == 0)
        held->first_chatter_ns = held->causes[0].time_ns;
    held->chatter += chatters ? held->count : 0;
    for (size_t i = 0; !chatters && i < held->count; i++) {
        first->blame = &held->causes[i];
        chip_judge_reset_pulse(first, held->low_ns[i]);
        first->blame = &first->current.cause;
    }
    held->count = 0;
}

static void set_reset(capture *c, bool level)
{
    vp_machine *m = c->machine;
    short_resets *held = &c->short_resets;
    const chip *first = m->chips[0];
    uint64_t low_ns = m->board.now_ns - first->reset_fell_ns;
    bool is_short = level && !c->dark && first->mode != CHIP_UNPOWERED &&
                    low_ns + c->slack_ns < first->cls->reset_min_ns;
    if (is_short && held->count < COUNT_OF(held->causes)) {
        held->low_ns[held->count] = low_ns;
        held->causes[held->count] = (cause){m->board.origin, m->board.now_ns};
    }
    held->count += is_short;
    m->board.log.suppressed |= RULE_BIT(RULE_RESET_TOO_SHORT);
    vp_set_pin(m, VP_PIN_RST, level);
    m->board.log.suppressed &= ~RULE_BIT(RULE_RESET_TOO_SHORT);
    m->board.log.demoted = 0;
    c->dark &= !level;
}

static void set_env(capture *c, env_setting env)
{
    if (env.name == ENV_VCI && env.milli == c->machine->board.vci_mv)
        return; /* our own files record the assumed supply too */
    machine_set_env(c->machine, env);
}

static void set_controls(capture *c, uint64_t changed, uint64_t levels)
{
    if ((changed & POWER_LINES) && c->busy.open && !c->busy.modelled) /* it cuts no work short */
        machine_notify_wait(c->machine, c->busy.record.time_ns, c->machine->board.now_ns);
    if (level_of(changed, ROLE_VDD))
        set_env(c, (env_setting){ENV_VCI, level_of(levels, ROLE_VDD) ? SUPPLY_MV : 0});
    if (level_of(changed, ROLE_RST))
        set_reset(c, level_of(levels, ROLE_RST));
    if (level_of(changed, ROLE_ID))
        vp_set_pin(c->machine, VP_PIN_ID, level_of(levels, ROLE_ID));
    c->opening &= !level_of(changed, c->feed.parallel != NULL ? ROLE_RST : ROLE_CS);
    if (level_of(changed, ROLE_BUSY))
        compare_busy_moved(c);
    suppress_noise(c, levels);
    compare_busy(c);
}

static void begin(capture *c, const instant *now)
{
    uint64_t levels = now->levels;
    bool from_power_up = level_of(levels, ROLE_POR);
    c->dark = !level_of(levels, ROLE_RST) && !from_power_up;
    c->opening = !from_power_up && (c->feed.parallel != NULL || !level_of(levels, ROLE_CS));
    c->first_levels = levels;
    c->busy.trusted = from_power_up && has(c, ROLE_BUSY);
    machine_notify(c->machine,
                   (notice){ON_CAPTURE_INSTANT, .detail = &(feed_step){&c->feed, now, true}});
    feed_start(&c->feed, levels);
    uint64_t at_rest = WIRE(ROLE_RST) | WIRE(ROLE_VDD) | (levels & WIRE(ROLE_CS));
    set_controls(c, levels ^ at_rest, levels);
    c->started = true;
}

static inline void advance(capture *c, uint64_t time_ns)
{
    vp_machine *m = c->machine;
    if (!m->watched && m->module.chips == 1 && chip_next_event_ns(m->chips[0]) > time_ns) {
        m->board.now_ns = time_ns; /* as for nearly every edge */
        return;
    }
    for (uint64_t next_ns; (next_ns = machine_next_event_ns(m)) <= time_ns; compare_busy(c))
        machine_run_to(m, next_ns);
    machine_run_to(m, time_ns);
}

/* Firmware that works wakes a sleeping chip with a reset, which this capture cannot show. */
static void assume_reset(capture *c)
{
    c->dark = true;
    set_reset(c, false);
    set_reset(c, true);
    machine_skip_busy(c->machine);
    machine_notify_wait(c->machine, c->machine->board.now_ns, c->machine->board.now_ns);
}

/* Data may follow a command that has made the chip busy. */
static bool begins_data(const capture *c, const instant *now)
{
    if (c->bus != BUS_SPI3)
        return level_of(now->levels, ROLE_DC);
    if (now->kind == INSTANT_WORD)
        return level_of(now->levels, ROLE_BYTE + BYTE_BITS);
    return c->machine->chips[0]->port.bit_count > 0 || level_of(now->levels, ROLE_MOSI);
}

static void before_edge(capture *c, const instant *now)
{
    uint64_t levels = now->levels;
    const chip *first = c->machine->chips[0];
    bool selected = is_selected(levels);
    if (c->short_resets.count > 0 && selected &&
        (first->port.bit_count + 1U >= BYTE_BITS || bus_is_parallel(&c->machine->board))) {
        judge_short_resets(c, false);
        suppress_noise(c, levels);
    }
    if (first->mode == CHIP_ASLEEP && selected && !begins_data(c, now) && !has(c, ROLE_RST))
        assume_reset(c);
    if (c->busy.open && selected && !begins_data(c, now))
        compare_before_edge(c);
}

static void after_edge(capture *c, uint64_t levels)
{
    vp_machine *m = c->machine;
    c->last_edge_ns = m->board.now_ns;
    c->had_traffic |= is_selected(levels);
    /* On the 8080 bus a word's transfers may span selects, so only RS shows where one starts. */
    if (c->opening && c->feed.parallel != NULL && is_selected(levels) &&
        level_of(levels ^ c->first_levels, ROLE_DC)) {
        c->opening = false;
        suppress_noise(c, levels);
    }
    advance(c, m->board.now_ns);
    if (c->busy.open || m->chips[0]->job_count + m->chips[m->module.chips - 1]->job_count > 0)
        compare_after_edge(c);
}

/* Call before time moves on: the lines have kept their last levels until `now`. */
static void judge_wait(capture *c, const instant *now, bool is_acted_on)
{
    uint64_t time_ns = c->offset_ns + now->ns;
    const chip *first = c->machine->chips[0];
    if (c->short_resets.count > 0 && looks_unpowered(c, c->feed.levels) &&
        time_ns - first->reset_fell_ns >= first->cls->reset_min_ns)
        judge_short_resets(c, true);
    if (c->released_ns != TIME_NEVER)
        compare_settle(c, time_ns, is_acted_on);
}

static void play_instant(capture *c, const instant *now)
{
    vp_machine *m = c->machine;
    uint64_t changed = now->levels ^ c->feed.levels;
    bool is_edge = now->kind == INSTANT_WORD ||
                   (changed & now->levels & (WIRE(ROLE_CLK) | WIRE(ROLE_WR) | WIRE(ROLE_RD)));
    judge_wait(c, now, (is_edge && is_selected(now->levels)) || (changed & POWER_LINES) != 0);
    advance(c, c->offset_ns + now->ns);
    m->board.origin.line = now->place;
    if (!c->started) {
        begin(c, now);
        changed = 0;
    }
    c->moved |= changed;
    if (changed & POWER_LINES & ~now->levels) /* the other lines may sink in the same sample */
        suppress_noise(c, now->levels);
    if (is_edge)
        before_edge(c, now);
    if (m->watched)
        machine_notify(m, (notice){ON_CAPTURE_INSTANT, .detail = &(feed_step){&c->feed, now}});
    feed_instant(&c->feed, now);
    if (is_edge)
        after_edge(c, now->levels);
    if (changed & CONTROL_LINES)
        set_controls(c, changed, now->levels);
    if (now->kind == INSTANT_ENV)
        set_env(c, now->env);
}

/* More traffic could mend too few bytes, but not too many, nor bytes with no command. */
static bool awaits_bytes(const vp_machine *m)
{
    for (size_t i = 0; i < m->module.chips; i++) {
        const transaction *t = &m->chips[i]->current;
        const command *cmd = m->chips[i]->by_code[t->cause.code];
        if (t->status != STATUS_NO_COMMAND && cmd != NULL && t->count < cmd->params)
            return true;
    }
    return false;
}

static void remark_on_lines(capture *c)
{
    const short_resets *resets = &c->short_resets;
    if (resets->chatter > 0)
        capture_remark(c, "reset chatters %s from %s on, which is put down to the supply",
                       count_text(resets->chatter, "time").text,
                       duration_text(resets->first_chatter_ns).text);
    if (bus_has_dc(c) && c->had_traffic && !level_of(c->moved, ROLE_DC))
        capture_remark(c, "D/C never moves, so every word is taken as %s; check that it is wired",
                       level_of(c->feed.levels, ROLE_DC) ? "data" : "a command");
}

static vp_step end(capture *c, vp_error *error)
{
    vp_machine *m = c->machine;
    judge_short_resets(c, looks_unpowered(c, c->feed.levels));
    compare_end(c);
    remark_on_lines(c);
    machine_notify(m, (notice){ON_CAPTURE_END});
    m->board.log.suppressed = 0;
    bool at_rest =
        !c->busy.captured && !c->busy.modelled &&
        m->board.now_ns - MAX(c->last_edge_ns, c->busy.modelled_until_ns) >= LAST_REST_NS;
    if (!at_rest && !level_of(c->feed.levels, ROLE_POR)) { /* our own files end with their run */
        m->board.log.demoted |=
            RULES_OF_THE_END | (awaits_bytes(m) ? RULE_BIT(RULE_PARAMETER_COUNT) : 0);
        m->board.cut_short = machine_is_tft(m); /* it may stop in mid-picture */
    }
    return c->had_traffic || has(c, ROLE_POR) || capture_refuse_silence(c, error) ? VP_STEP_END
                                                                                  : VP_STEP_FAILED;
}

static bool check_time(const capture *c, vp_error *error)
{
    const source *from = c->source;
    return from->count == 0 || from->batch[from->count - 1].ns + c->offset_ns <= TIME_LIMIT_NS ||
           fail(error, "%s: virtual time would pass its limit of 100 years", from->name);
}

vp_step capture_step(capture *c, vp_error *error)
{
    vp_machine *m = c->machine;
    source *from = c->source;
    if (c->ended)
        return VP_STEP_END;
    if (!source_read(from, error) || !check_time(c, error)) {
        machine_notify(m, (notice){ON_CAPTURE_END});
        return VP_STEP_FAILED;
    }
    c->ended = from->count == 0;
    if (c->ended)
        return end(c, error);
    m->board.origin = (origin){.file = machine_keep_name(m, from->name)};
    for (size_t i = 0; i < from->count; i++)
        play_instant(c, &from->batch[i]);
    m->board.origin = (origin){0};
    return VP_STEP_ACTION;
}
