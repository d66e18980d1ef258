/* The real chip against the model: how long BUSY lasted, and what reads gave. */
#include <inttypes.h>

#include "emu/read/capture/capture.h"

#define RESPONSE_NS (100 * NS_PER_US) /* real chips raise BUSY within a microsecond */
#define NOTICEABLE_NS (5 * NS_PER_MS)
#define NOTICEABLE_PERCENT 10
#define UNSEEN_LEEWAY_PERCENT 20 /* assumed: how much sooner a chip may be done than the model */
#define PERCENT 100
#define REMARKED_PERIODS 8
#define SPIKE_NS (10 * NS_PER_US) /* assumed: an idle BUSY that is shorter than this is noise */
/* Assumed: a chip that is merely slow, or cold, is done within this multiple and this margin. */
#define HUNG_FACTOR 4
#define HUNG_MARGIN_NS (2 * NS_PER_S)

static chip *working_chip(const vp_machine *m)
{
    for (size_t i = 0; i < m->module.chips; i++)
        if (m->chips[i]->mode == CHIP_AWAKE && chip_is_busy(m->chips[i]))
            return m->chips[i];
    return NULL;
}

static bool has_busy(const capture *c)
{
    return level_of(c->wiring.used, ROLE_BUSY) && c->machine->panel.has_busy;
}

/* The real chip has finished, so the model does too. Its waveform still plays whole. */
static void skip_busy(capture *c)
{
    uint64_t skipped_ns = machine_skip_busy(c->machine);
    c->busy.record.modelled_ns += skipped_ns;
}

static finding period_finding(const capture *c, severity level, const char *fix)
{
    return (finding){.rule = RULE_READ_MISMATCH,
                     .severity = level,
                     .fix = fix,
                     .origin = &c->busy.cause.origin,
                     .time_ns = c->busy.record.time_ns,
                     .subject = c->busy.cause.code};
}

/* With no work in the model, an active line may only be a panel that has lost its supply. */
static void judge_unfinished(capture *c)
{
    const busy_record *r = &c->busy.record;
    if (!c->busy.trusted || r->modelled_ns == 0 ||
        r->captured_ns <= HUNG_FACTOR * r->modelled_ns + HUNG_MARGIN_NS)
        return;
    finding found = period_finding(
        c, WARNING, "check the supply and the booster's parts, and that this is the right module");
    diag_report(&c->machine->board.log, &found,
                "after %s, BUSY had not ended after %s in the capture, and lasted %s in the model; "
                "the real chip seems to have hung",
                r->after.text, duration_text(r->captured_ns).text,
                duration_text(r->modelled_ns).text);
}

static void judge_period(capture *c)
{
    const busy_record *r = &c->busy.record;
    uint64_t longer_ns = MAX(r->captured_ns, r->modelled_ns);
    uint64_t gap_ns = longer_ns - MIN(r->captured_ns, r->modelled_ns);
    if (gap_ns < NOTICEABLE_NS || gap_ns < longer_ns / NOTICEABLE_PERCENT)
        return;
    bool idle = r->captured_ns == 0;
    finding found = period_finding(
        c, idle ? WARNING : NOTE,
        idle ? "check the wiring and the supply, and that this is the right module"
             : "set the module's times in a module file, if the model is to match it");
    diag_report(&c->machine->board.log, &found,
                "after %s, BUSY lasted %s in the capture and %s in the model", r->after.text,
                duration_text(r->captured_ns).text, duration_text(r->modelled_ns).text);
}

static void close_period(capture *c)
{
    capture_log *log = c->log;
    const busy_record *r = &c->busy.record;
    c->busy.open = false;
    if (!has_busy(c) || !c->busy.trusted)
        return;
    if (r->unfinished)
        judge_unfinished(c);
    else
        judge_period(c);
    if (log->busy_count < REMARKED_PERIODS && !c->source->exact &&
        MAX(r->captured_ns, r->modelled_ns) >= NOTICEABLE_NS)
        capture_remark(c, "BUSY after %s: %s%s captured, %s modelled", r->after.text,
                       r->unfinished ? "over " : "", duration_text(r->captured_ns).text,
                       duration_text(r->modelled_ns).text);
    if (log->busy_count < COMPARISON_LIMIT)
        log->busy[log->busy_count++] = *r;
}

/* A period is named for the model's work, or else for the last command. */
static void name_period(capture *c, const chip *working)
{
    busy_watch *b = &c->busy;
    const chip *first = c->machine->chips[0];
    bool by_command = first->current.status != STATUS_NO_COMMAND;
    b->cause = working != NULL ? working->jobs[0].cause : first->current.cause;
    b->record.after = (phrase){"the start"};
    if (by_command || working != NULL)
        b->record.after = chip_command_text(first, b->cause.code);
    if (!by_command && first->reset_fell_ns + b->cause.time_ns > 0 &&
        (working == NULL || working == first))
        b->record.after = (phrase){"a reset"};
}

static bool line_is_active(const capture *c)
{
    return level_of(c->feed.levels, ROLE_BUSY) == c->machine->panel.busy_level;
}

/* Returns true if the captured BUSY has just ended. */
static bool update(capture *c)
{
    vp_machine *m = c->machine;
    busy_watch *b = &c->busy;
    const chip *working = working_chip(m);
    uint64_t now_ns = m->board.now_ns;
    bool awake = m->chips[0]->mode == CHIP_AWAKE;
    bool was_captured = b->captured;
    b->record.captured_ns += b->captured ? now_ns - b->noted_ns : 0;
    b->record.modelled_ns += b->modelled ? now_ns - b->noted_ns : 0;
    b->noted_ns = now_ns;
    b->captured = has_busy(c) && awake && (line_is_active(c) || c->released_ns != TIME_NEVER);
    if (!b->open && (b->captured || working != NULL)) {
        *b = (busy_watch){b->trusted, b->captured, .open = true, .noted_ns = now_ns,
                          .record.time_ns = now_ns};
        name_period(c, working);
    }
    if (working != NULL && !b->modelled) {
        if (!b->follows_command) /* the line was active already, which is no part of this work */
            b->record = (busy_record){.time_ns = now_ns};
        b->follows_command = m->chips[0]->current.status != STATUS_NO_COMMAND;
        b->modelled_since_ns = now_ns;
        name_period(c, working);
    }
    b->modelled_until_ns = b->modelled ? now_ns : b->modelled_until_ns;
    b->modelled = working != NULL;
    b->draws |= working != NULL && working->cls->tasks[working->jobs[0].task].draws;
    b->open &= awake || b->modelled; /* a reset or sleep ends it, with nothing to compare */
    return was_captured && !b->captured;
}

void compare_busy(capture *c)
{
    busy_watch *b = &c->busy;
    bool ended = update(c);
    if (ended && b->modelled && c->machine->chips[0]->mode == CHIP_AWAKE) {
        skip_busy(c);
        update(c);
    }
    if (ended && c->machine->chips[0]->mode == CHIP_IN_RESET) /* the host may have given up */
        judge_unfinished(c);
    if (!b->open || b->captured || b->modelled)
        return;
    close_period(c);
    machine_notify_wait(c->machine, b->record.time_ns, c->machine->board.now_ns);
}

void compare_busy_moved(capture *c)
{
    bool released = c->busy.captured && !line_is_active(c) && !c->source->exact;
    c->released_ns = released ? c->machine->board.now_ns : TIME_NEVER;
    c->busy.trusted |= c->started;
}

void compare_settle(capture *c, uint64_t next_ns, bool acted_on)
{
    if (c->released_ns == TIME_NEVER || (!acted_on && next_ns - c->released_ns < SPIKE_NS))
        return;
    c->released_ns = TIME_NEVER;
    compare_busy(c);
}

/* The host speaks while the model is busy. Is the real chip known, or likely, to be idle? */
void compare_before_edge(capture *c)
{
    const busy_watch *b = &c->busy;
    const chip *working = working_chip(c->machine);
    if (working == NULL || (b->captured && b->trusted))
        return;
    uint64_t now_ns = c->machine->board.now_ns;
    uint64_t busy_for_ns = now_ns - b->modelled_since_ns;
    bool seen_idle = b->trusted && has_busy(c) && busy_for_ns > RESPONSE_NS + c->slack_ns;
    bool likely_idle = !b->trusted && !c->source->exact &&
                       chip_work_left_ns(working) / UNSEEN_LEEWAY_PERCENT <
                           busy_for_ns / (PERCENT - UNSEEN_LEEWAY_PERCENT);
    if (!seen_idle && !likely_idle)
        return;
    skip_busy(c);
    compare_busy(c);
}

/* The model has finished a refresh, and has taken a command that the real chip was too busy for. */
void compare_after_edge(capture *c)
{
    busy_watch *b = &c->busy;
    chip *first = c->machine->chips[0];
    const transaction *t = &first->current;
    uint64_t now_ns = c->machine->board.now_ns;
    bool overran = b->open && b->trusted && b->draws && b->captured && !b->modelled && !b->blamed &&
                   now_ns - b->modelled_until_ns > c->slack_ns;
    if (overran && t->status == STATUS_TAKEN && t->cause.time_ns == now_ns &&
        !(first->by_code[t->cause.code]->flags & CMD_WHILE_BUSY)) {
        b->blamed = true;
        chip_report(first, RULE_COMMAND_WHILE_BUSY,
                    first->by_code[t->cause.code]->flags & CMD_PICTURE ? ERROR : WARNING,
                    "wait for BUSY before sending it",
                    "%s came while the captured BUSY was still active, so the real chip dropped "
                    "it; the model had finished, and took it",
                    chip_command_text(first, t->cause.code).text);
    }
    if (b->modelled != (working_chip(c->machine) != NULL))
        compare_busy(c);
}

/* An e-paper chip's replies are readings and secrets, which the model can only stand in for. */
void compare_reply(void *context, size_t chip_index, uint32_t modelled, uint32_t captured)
{
    capture *c = context;
    vp_machine *m = c->machine;
    chip *replier = m->chips[chip_index];
    capture_log *log = c->log;
    bool is_tft = machine_is_tft(m);
    uint8_t code = replier->current.cause.code;
    bool audible = c->bus != BUS_SPI_START || level_of(c->wiring.used, ROLE_MISO);
    if (!audible || c->feed.had_word)
        return;
    if (log->read_count < COMPARISON_LIMIT)
        log->reads[log->read_count++] = (read_record){m->board.now_ns, code, captured, modelled};
    bool is_vague = is_tft && (modelled == 0 || modelled == bus_word_mask(&m->board));
    bool both = !level_of(c->feed.levels, ROLE_CS) && !level_of(c->feed.levels, ROLE_CS1);
    finding found =
        board_finding(&m->board, RULE_READ_MISMATCH, is_tft && code == 0 ? WARNING : NOTE,
                      "check that this is the right module; the report lists every read");
    found.subject = COMMAND_CODES + code;
    if (captured != modelled && !is_vague && !both)
        diag_report(&m->board.log, &found,
                    "a read of %s gave %02" PRIX32 "h in the capture and %02" PRIX32
                    "h in the model",
                    chip_command_text(replier, code).text, captured, modelled);
}

void compare_end(capture *c)
{
    busy_watch *b = &c->busy;
    compare_settle(c, c->machine->board.now_ns, true);
    update(c);
    const chip *working = working_chip(c->machine);
    b->record.unfinished = b->captured;
    b->record.modelled_ns += working != NULL ? chip_work_left_ns(working) : 0;
    if (b->open && (b->captured || b->noted_ns - b->modelled_since_ns > RESPONSE_NS))
        close_period(c);
    if (has_busy(c) && !b->trusted)
        capture_remark(c, "BUSY never moves, so busy times are the model's alone; check that it is "
                          "wired, and that the panel has power");
}
