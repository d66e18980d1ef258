/* Expectations of the chip, and of the rules. */
#include <inttypes.h>
#include <string.h>

#include "controllers/epaper/epd.h"
#include "emu/machine/names.h"
#include "emu/scenario/runner.h"

#define MOST_KEYS 32

static bool take_chip(runner *r, const node *whole, const chip **c)
{
    uint64_t index = 0;
    bool good = value_optional(r, whole, "chip", r->machine->module.chips - 1U, &index);
    *c = r->machine->chips[good ? index : 0];
    return good;
}

/* Compares `words` with what `at` gives for each index. */
typedef uint32_t word_source(const chip *c, const uint64_t *place, size_t index);

static void compare_words(runner *r, const node *n, const char *what, const chip *c,
                          word_source *at, const uint64_t *place)
{
    for (size_t i = 0; !r->checking && i < r->words.count; i++) {
        if (r->words.wild[i] || r->words.values[i] == at(c, place, i))
            continue;
        runner_fail(r, n, "%s has %02" PRIX32 "h in word %zu, not %02" PRIX32 "h", what,
                    at(c, place, i), i + 1, r->words.values[i]);
        return;
    }
}

static uint32_t register_word(const chip *c, const uint64_t *code, size_t index)
{
    const uint8_t *bytes = c->reg[*code];
    return c->cls->host->value_bytes > 1 ? (uint32_t)bytes[0] << BYTE_BITS | bytes[1]
                                         : bytes[index];
}

static bool expect_fields(runner *r, const chip *c, uint8_t code, const node *map)
{
    for (size_t i = 0; i < map->count; i += 2) {
        const field *f = NULL;
        uint32_t meant = 0;
        char line[4 * sizeof(phrase)];
        text out = text_over(line, sizeof line);
        if (!value_field(r, code, map->items[i], map->items[i + 1], &f, &meant))
            return false;
        field_describe(f, field_code(f, c->reg[code]), &out);
        text_add(&out, ", not ");
        field_describe(f, meant, &out);
        if (!r->checking && field_code(f, c->reg[code]) != meant)
            runner_fail(r, map->items[i], "%s has %s", chip_command_text(c, code).text, line);
    }
    return true;
}

static bool expect_register(runner *r, const chip *c, const node *name, const node *value)
{
    unsigned word_bytes = c->cls->host->value_bytes;
    uint8_t code = 0;
    if (!value_command(r, name, &code))
        return false;
    size_t words = c->by_code[code] != NULL ? c->by_code[code]->params / word_bytes : 0;
    if (words == 0)
        return refuse(r, name, "%s stores nothing; to see a reply, use a step with 'read' and 'is'",
                      chip_command_text(c, code).text);
    if (value->kind == NODE_MAP && value->count > 0)
        return expect_fields(r, c, code, value);
    if (!value_words(r, value, word_bytes * BYTE_BITS, true))
        return false;
    if (r->words.count > words)
        return refuse(r, value, "%s holds %s", chip_command_text(c, code).text,
                      count_text(words, "word").text);
    compare_words(r, value, chip_command_text(c, code).text, c, register_word, &(uint64_t){code});
    return true;
}

static bool expect_registers(runner *r, const node *value, const node *whole)
{
    const chip *c = NULL;
    bool good = take_chip(r, whole, &c) &&
                ((value->kind == NODE_MAP && value->count > 0) ||
                 refuse(r, value, "expected a map of registers, such as {PSR: {REG_EN: 1}}"));
    for (size_t i = 0; good && i < value->count; i += 2)
        good = expect_register(r, c, value->items[i], value->items[i + 1]);
    return good;
}

enum { AT_PLANE, AT_X, AT_Y, AT_COUNT };

static uint32_t ram_word(const chip *c, const uint64_t *place, size_t index)
{
    if (c->cls->tft != NULL)
        return c->cls->display->ram->at(
                   c, (ram_cell){0, (uint32_t)(place[AT_X] + index), (uint32_t)place[AT_Y]}) &
               ~RAM_UNWRITTEN;
    return epd_of_const(c)->planes[place[AT_PLANE]].bytes[place[AT_Y]][place[AT_X] + index];
}

static bool expect_ram(runner *r, const node *value, const node *whole)
{
    bool is_tft = machine_is_tft(r->machine);
    const chip *c = NULL;
    const node *wanted = NULL;
    uint64_t place[AT_COUNT] = {0};
    if (!take_chip(r, whole, &c) || !value_check_keys(r, value, KEYS("is", "x", "y", "plane")))
        return false;
    size_t columns = is_tft ? c->cls->sources : c->cls->sources / BYTE_BITS;
    if (!value_optional(r, value, "plane", is_tft ? 0 : PLANES - 1, &place[AT_PLANE]) ||
        !value_optional(r, value, "x", columns - 1, &place[AT_X]) ||
        !value_optional(r, value, "y", c->cls->gates - 1U, &place[AT_Y]) ||
        !value_needed(r, value, "is", &wanted) ||
        !value_words(r, wanted, is_tft ? RGB_DATA_BITS : BYTE_BITS, true))
        return false;
    if (place[AT_X] + r->words.count > columns)
        return refuse(r, wanted, "the words run past the end of the line, which has %zu", columns);
    compare_words(r, wanted, "RAM", c, ram_word, place);
    return true;
}

static uint32_t otp_word(const chip *c, const uint64_t *address, size_t index)
{
    return epd_of_const(c)->otp.cells[*address + index];
}

static bool expect_otp(runner *r, const node *value, const node *whole)
{
    const chip *c = NULL;
    const node *wanted = NULL;
    uint64_t address = 0;
    if (!take_chip(r, whole, &c) || !value_check_keys(r, value, KEYS("is", "address")) ||
        !value_optional(r, value, "address", UINT16_MAX, &address) ||
        !value_needed(r, value, "is", &wanted) || !value_words(r, wanted, BYTE_BITS, true))
        return false;
    if (address + r->words.count > c->cls->otp_bytes)
        return refuse(r, wanted, "the %s has %zu bytes of OTP", c->cls->name, c->cls->otp_bytes);
    compare_words(r, wanted, "OTP", c, otp_word, &address);
    return true;
}

static bool expect_power(runner *r, const node *value, const node *whole)
{
    const chip *c = NULL;
    size_t wanted = 0;
    if (!take_chip(r, whole, &c) || !value_choice(r, value, chip_power_names, &wanted))
        return false;
    if (!r->checking && chip_power_state(c) != wanted)
        runner_fail(r, value, "the power state is '%s', not '%s'",
                    chip_power_names[chip_power_state(c)], chip_power_names[wanted]);
    return true;
}

static bool expect_busy(runner *r, const node *value, const node *whole)
{
    const vp_machine *m = r->machine;
    bool wanted = false;
    (void)whole;
    if (!m->panel.has_busy)
        return refuse(r, value, "the %s has no BUSY pin", m->panel.controller);
    if (!value_flag(r, value, &wanted))
        return false;
    if (!r->checking && vp_is_busy(m) != wanted)
        runner_fail(r, value, "BUSY is %s", wanted ? "idle" : "active");
    return true;
}

static bool take_bounds(runner *r, const node *value, const quantity *kind, bounds *b)
{
    return value_bounds(r, value, kind, b) &&
           (b->bounded_below || b->bounded_above || refuse(r, value, "expected 'min' or 'max'"));
}

static bool expect_charge(runner *r, const node *value, const node *whole)
{
    vp_supply supply = machine_supply(r->machine);
    size_t state = SUPPLY_STATES;
    bounds b;
    (void)whole;
    if (!value_check_keys(r, value, KEYS("max", "min", "state")) ||
        !take_bounds(r, value, &quantity_charge, &b) ||
        (node_get(value, "state") != NULL &&
         !value_choice(r, node_get(value, "state"),
                       KEYS("deep-sleep", "idle", "rails-on", "refreshing"), &state)))
        return false;
    uint64_t nc = state < SUPPLY_STATES ? supply.by_state[state].charge_nc : supply.charge_nc;
    if (!r->checking)
        runner_check_bounds(r, value, "the charge drawn", (int64_t)nc, b, charge_text);
    return true;
}

static bool expect_current(runner *r, const node *value, const node *whole)
{
    bounds b;
    (void)whole;
    if (!value_check_keys(r, value, KEYS("max", "min")) ||
        !take_bounds(r, value, &quantity_current, &b))
        return false;
    if (!r->checking)
        runner_check_bounds(r, value, "the supply current", machine_supply(r->machine).current_na,
                            b, current_text);
    return true;
}

static bool note_rules(runner *r, const node *value, const node **by_rule)
{
    for (size_t i = 0; i < node_item_count(value); i++) {
        const node *name = node_item_at(value, i);
        if (!value_text(r, name))
            return false;
        const rule_info *info = name_find_rule(name->text, r->error);
        if (info == NULL)
            return node_blame(name, r->error);
        if (r->machine->board.log.allowed[info - rule_table])
            return refuse(r, name, "'%s' is also under 'allow', so it is never reported",
                          info->name);
        by_rule[info - rule_table] = name;
    }
    return node_item_count(value) > 0 || refuse(r, value, "the list is empty");
}

static bool expect_rule(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return note_rules(r, value, r->must_fire);
}

static bool expect_no_rule(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return note_rules(r, value, r->must_not_fire);
}

const verb expect_verbs[] = {
    {"picture", expect_picture},
    {"golden", expect_golden},
    {"pixel", expect_pixel},
    {"ghosting", expect_ghosting},
    {"volt-seconds", expect_volt_seconds},
    {"gamma", expect_gamma},
    {"contrast", expect_contrast},
    {"flicker", expect_flicker},
    {"registers", expect_registers},
    {"ram", expect_ram},
    {"otp", expect_otp},
    {"power", expect_power},
    {"busy", expect_busy},
    {"charge", expect_charge},
    {"current", expect_current},
    {"rule", expect_rule},
    {"no-rule", expect_no_rule},
    {NULL},
};

/* The glass, BUSY and the rules belong to the whole module. */
static bool check_chip_is_used(runner *r, const node *map)
{
    static const char *const of_a_chip[] = {"registers", "ram", "otp", "power", NULL};
    for (const char *const *key = of_a_chip; *key != NULL; key++)
        if (node_get(map, *key) != NULL)
            return true;
    return node_get(map, "chip") == NULL ||
           refuse(r, node_get(map, "chip"), "'chip' applies only to registers, ram, otp and power");
}

bool step_expect(runner *r, const node *value, const node *whole)
{
    const char *keys[MOST_KEYS] = {NULL};
    size_t count = 0;
    size_t given = 0;
    (void)whole;
    for (; expect_verbs[count].key != NULL; count++)
        keys[count] = expect_verbs[count].key;
    keys[count] = "chip";
    if (!value_check_keys(r, value, keys) || !check_chip_is_used(r, value))
        return false;
    for (const verb *v = expect_verbs; v->key != NULL; v++) {
        const node *wanted = node_get(value, v->key);
        if (wanted == NULL)
            continue;
        given++;
        outcome_begin(r, wanted, v->key);
        if (!v->run(r, wanted, value))
            return false;
        outcome_end(r);
    }
    return given > 0 || refuse(r, value, "this expects nothing");
}

void expect_judge_rules(runner *r, bool strict)
{
    const diag_log *log = &r->machine->board.log;
    rule_set excused = 0;
    for (rule each = 0; each < RULE_COUNT; each++) {
        const diagnostic *first = log->entries;
        while (first < log->entries + log->count && first->rule != each)
            first++;
        bool fired = first < log->entries + log->count;
        if (r->must_fire[each] != NULL && !fired)
            runner_fail(r, r->must_fire[each], "%s did not fire", rule_table[each].name);
        if (r->must_not_fire[each] != NULL && fired) {
            source_place at = place_of(&first->origin);
            runner_fail(r, r->must_not_fire[each], "%s fired at %s:%" PRIu64 ": %s",
                        rule_table[each].name, at.file != NULL ? at.file : "an earlier run",
                        at.line, first->message);
        }
        excused |=
            r->must_fire[each] != NULL || r->must_not_fire[each] != NULL ? RULE_BIT(each) : 0;
    }
    result_add_diagnostics(r->result, r->machine, strict, excused);
}
