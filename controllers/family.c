#include "controllers/family.h"

#include "controllers/chip.h"

#define LEAST_IN_FAVOUR 3 /* distinct commands */
#define NAMED_COMMANDS 3
#define NAMED_MODULES 3
#define ANY UINT16_MAX

/* Codes `first` to `last` take from `least` to `most` bytes. Reads are left out. */
typedef struct {
    uint8_t first, last;
    uint16_t least, most;
} form;

/* From the UC8151, UC8176, UC8179 and JD79686A datasheets. */
static const form ultrachip_forms[] = {
    {0x00, 0x00, 1, 2}, {0x01, 0x01, 4, 6},   {0x02, 0x02, 0, 1}, {0x03, 0x03, 1, 1},
    {0x04, 0x05, 0, 0}, {0x06, 0x06, 3, 7},   {0x07, 0x07, 1, 1}, {0x10, 0x10, 4, ANY},
    {0x11, 0x12, 0, 0}, {0x13, 0x15, 4, ANY}, {0x15, 0x15, 1, 1}, {0x20, 0x25, 6, 64},
    {0x30, 0x30, 1, 1}, {0x41, 0x41, 1, 1},   {0x50, 0x50, 1, 2}, {0x60, 0x60, 1, 1},
    {0x61, 0x61, 3, 4}, {0x65, 0x65, 3, 4},   {0x82, 0x82, 1, 1}, {0x90, 0x90, 6, 9},
    {0x91, 0x92, 0, 0}, {0xe0, 0xe0, 1, 1},   {0xe3, 0xe3, 1, 1}, {0xe5, 0xe5, 1, 1},
};

/* From the SSD1608, SSD1675B, SSD1680 and SSD1683 datasheets. */
static const form solomon_forms[] = {
    {0x01, 0x01, 3, 3},   {0x03, 0x03, 1, 2},   {0x04, 0x04, 1, 3}, {0x0c, 0x0c, 3, 5},
    {0x0f, 0x0f, 1, 2},   {0x10, 0x11, 1, 1},   {0x12, 0x12, 0, 0}, {0x18, 0x18, 1, 1},
    {0x1a, 0x1a, 1, 2},   {0x20, 0x20, 0, 0},   {0x21, 0x21, 1, 2}, {0x22, 0x22, 1, 1},
    {0x24, 0x24, 1, ANY}, {0x26, 0x26, 1, ANY}, {0x2c, 0x2c, 1, 1}, {0x32, 0x32, 29, 233},
    {0x37, 0x37, 5, 10},  {0x3a, 0x3c, 1, 1},   {0x3f, 0x3f, 1, 1}, {0x44, 0x44, 2, 4},
    {0x45, 0x45, 2, 4},   {0x46, 0x47, 1, 1},   {0x4e, 0x4f, 1, 2}, {0x74, 0x74, 1, 1},
    {0x7e, 0x7e, 1, 1},
};

/* The standard's commands, and the set-up registers of the ILI9341, ST7789 and ST7735. */
static const form dcs_forms[] = {
    {0x01, 0x01, 0, 0},   {0x10, 0x13, 0, 0}, {0x20, 0x21, 0, 0},   {0x26, 0x26, 1, 1},
    {0x28, 0x29, 0, 0},   {0x2a, 0x2b, 4, 4}, {0x2c, 0x2c, 2, ANY}, {0x30, 0x30, 4, 4},
    {0x33, 0x33, 6, 6},   {0x35, 0x36, 1, 1}, {0x37, 0x37, 1, 2},   {0x3a, 0x3a, 1, 1},
    {0xb1, 0xb7, 1, 6},   {0xbb, 0xbb, 1, 1}, {0xc0, 0xc7, 1, 2},   {0xcb, 0xd0, 2, 5},
    {0xe0, 0xe1, 14, 16},
};

/* The SPFD5408B and its kin, such as the ILI9325: every register holds 16 bits. */
static const form index_register_forms[] = {
    {0x00, 0x13, 2, 2}, {0x20, 0x21, 2, 2}, {0x22, 0x22, 2, ANY}, {0x28, 0x3f, 2, 2},
    {0x50, 0x53, 2, 2}, {0x60, 0x6a, 2, 2}, {0x80, 0x85, 2, 2},   {0x90, 0x98, 2, 2},
};

#define FORMS(table) table, COUNT_OF(table)

static const struct {
    const char *name;
    const char *examples;
    const form *forms;
    size_t form_count;
} families[FAMILY_COUNT] = {
    [FAMILY_ULTRACHIP] = {"an UltraChip", "UC8151, UC8176, UC8179", FORMS(ultrachip_forms)},
    [FAMILY_SOLOMON] = {"a Solomon", "SSD1675, SSD1680, SSD1683", FORMS(solomon_forms)},
    [FAMILY_DCS] = {"a MIPI DCS", "ILI9341, ST7789, ST7735", FORMS(dcs_forms)},
    [FAMILY_INDEX_REGISTER] = {"an index-register", "SPFD5408B, ILI9325",
                               FORMS(index_register_forms)},
};

/* On a wide bus a 16-bit register takes one transfer, and so does a one-byte parameter. */
static uint64_t bytes_sent(const chip *c, family which)
{
    bool wide = bus_table[c->board->bus].word_bits >= 2 * BYTE_BITS;
    return c->tally.data_count << (wide && which == FAMILY_INDEX_REGISTER);
}

static bool fits_family(const chip *c, family which)
{
    uint8_t code = c->tally.command.code;
    uint64_t count = MIN(bytes_sent(c, which), ANY);
    for (size_t i = 0; i < families[which].form_count; i++) {
        const form *f = &families[which].forms[i];
        if (code >= f->first && code <= f->last && count >= f->least && count <= f->most)
            return true;
    }
    return false;
}

static bool fits_chip(const chip *c)
{
    const command *cmd = c->by_code[c->tally.command.code];
    uint64_t count = bytes_sent(c, c->cls->family);
    return (cmd != NULL && count > 0 && count == cmd->params) || fits_family(c, c->cls->family);
}

static void weigh_command(chip *c)
{
    family_tally *t = &c->tally;
    uint8_t code = t->command.code;
    if (!t->has_command || (code == 0 && t->data_count == 0)) /* the high byte of an index */
        return;
    bool fits_own = fits_chip(c);
    for (family other = 0; other < FAMILY_COUNT; other++) {
        family_evidence *e = &t->evidence[other];
        if ((fits_own ? e->against : e->in_favour)[code] || fits_family(c, other) == fits_own)
            continue;
        (fits_own ? e->against : e->in_favour)[code] = other != c->cls->family;
        if (!fits_own && !e->has_first)
            e->first = t->command;
        e->has_first |= !fits_own;
    }
}

void family_count_command(chip *c, uint8_t code)
{
    weigh_command(c);
    c->tally.has_command = true;
    c->tally.command = (cause){*board_origin(c->board), c->board->now_ns, code};
    c->tally.data_count = 0;
}

static int count_codes(const bool codes[COMMAND_CODES])
{
    int count = 0;
    for (size_t code = 0; code < COMMAND_CODES; code++)
        count += codes[code];
    return count;
}

/* Above zero if the traffic is that family's: most of what tells the two apart speaks for it. */
static int lead(const family_evidence *e)
{
    int in_favour = count_codes(e->in_favour);
    return in_favour < LEAST_IN_FAVOUR ? 0 : in_favour - 2 * count_codes(e->against);
}

static phrase some_codes(const bool codes[COMMAND_CODES])
{
    phrase list = {""};
    text out = text_over(list.text, sizeof list.text);
    for (size_t code = COMMAND_CODES, named = 0; code-- > 0 && named < NAMED_COMMANDS;) {
        if (codes[code]) {
            text_separate(&out, ++named < NAMED_COMMANDS ? ", " : " and ");
            text_add(&out, "%02zXh", code);
        }
    }
    return list;
}

static void name_modules(family which, text *out)
{
    size_t named = 0;
    for (const module *m = module_table; m < module_table + module_count; m++) {
        if (m->controller->family == which && named++ < NAMED_MODULES) {
            text_separate(out, ", ");
            text_add(out, "%s", m->name);
        }
    }
    if (named == 0)
        text_add(out, "none yet");
}

void family_judge(chip *c)
{
    const family_evidence *evidence = c->tally.evidence;
    weigh_command(c);
    family best = 0;
    for (family other = 1; other < FAMILY_COUNT; other++)
        best = lead(&evidence[other]) > lead(&evidence[best]) ? other : best;
    if (lead(&evidence[best]) <= 0)
        return;
    char modules[128];
    text out = text_over(modules, sizeof modules);
    name_modules(best, &out);
    c->blame = &evidence[best].first;
    chip_report(c, RULE_WRONG_CONTROLLER, ERROR,
                "use the driver for this controller, or the module that the driver is for",
                "this traffic is for %s controller (%s), not for the %s: %d commands, such as %s, "
                "have that family's form; built-in modules that have one: %s",
                families[best].name, families[best].examples, c->cls->name,
                count_codes(evidence[best].in_favour), some_codes(evidence[best].in_favour).text,
                modules);
    c->blame = &c->current.cause;
}
