/* Steps that make transfers: a command by name, its fields by name, and data from anywhere. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/names.h"
#include "emu/scenario/runner.h"

#define MOST_FIELDS 64
#define EXAMPLES 3 /* of a field's values, in a message */

static const chip *selected_chip(const runner *r)
{
    return r->machine->chips[r->machine->selected == BIT(1)];
}

/* Datasheets and traces give codes in hexadecimal, and YAML reads 12 as decimal. */
static bool check_decimal(runner *r, const node *n, uint8_t code)
{
    const chip *c = selected_chip(r);
    unsigned long as_hex = strtoul(n->text, NULL, 16);
    if (n->text[strspn(n->text, "0123456789")] != '\0' || as_hex == code || as_hex > UINT8_MAX ||
        c->by_code[as_hex] == NULL)
        return true;
    char message[4 * sizeof(phrase)];
    snprintf(message, sizeof message,
             "%.20s is decimal, so it means %02Xh; for %s, write 0x%02lx or its name", n->text,
             code, chip_command_text(c, (uint8_t)as_hex).text, as_hex);
    return runner_warn(r, n, message);
}

/* "PSR", a number, or "R03h". */
bool value_command(runner *r, const node *n, uint8_t *code)
{
    const chip *c = selected_chip(r);
    const char *names[COMMAND_CODES + 1] = {NULL};
    uint64_t number = 0;
    if (!value_text(r, n))
        return false;
    for (size_t i = 0, count = 0; i < COMMAND_CODES; i++) {
        *code = (uint8_t)i;
        if (c->by_code[i] != NULL && name_equals(names[count++] = c->by_code[i]->name, n->text))
            return true;
    }
    bool is_register =
        strchr("rR", *n->text) != NULL && strchr("hH", n->text[strlen(n->text) - 1]) != NULL;
    if (!value_parse_number(n->text + is_register, &number) && !is_digit(*n->text))
        return runner_refuse_unknown(r, n, "command", names);
    bool good = (is_register && number <= UINT8_MAX) || value_number(r, n, UINT8_MAX, &number);
    *code = (uint8_t)number;
    return good && check_decimal(r, n, *code);
}

/* Spaces do not count, and the unit may be left off. */
static bool says(const char *shown, const char *written)
{
    char a[sizeof(phrase)];
    char b[sizeof(phrase)];
    text first = text_over(a, sizeof a);
    text second = text_over(b, sizeof b);
    for (const char *at = written; *at != '\0'; at++)
        if (*at != ' ')
            text_add(&second, "%c", *at == ',' && is_digit(at[1]) ? '.' : *at);
    for (const char *at = shown; *at != '\0'; at++) {
        if (*at == ' ' && (is_digit(*shown) || *shown == '-') && name_equals(a, b))
            return true;
        if (*at != ' ')
            text_add(&first, "%c", *at);
    }
    return name_equals(a, b) || name_equals(shown, written);
}

static uint32_t code_count(const field *f)
{
    return BIT(f->msb - f->lsb + 1U);
}

/* Where `decode` shows a plain number, that number must not be taken for a code. */
static bool shows_numbers(const field *f)
{
    uint64_t number = 0;
    if (f->scale == NULL || f->scale->names == NULL)
        return f->scale != NULL && !f->scale->hex;
    for (uint32_t code = 0; code < code_count(f); code++)
        if (field_is_listed(f, code) && value_parse_number(f->scale->names[code], &number))
            return true;
    return false;
}

/* If no code means that, `examples` gets the first few meanings. */
static bool find_meaning(const field *f, const char *written, uint32_t *meant, text *examples)
{
    char shown[2 * sizeof(phrase)];
    size_t listed = 0;
    for (*meant = 0; *meant < code_count(f) && f->scale != NULL; ++*meant) {
        text out = text_over(shown, sizeof shown);
        field_describe(f, *meant, &out);
        const char *meaning = shown + strlen(f->name) + strlen("=");
        if (says(meaning, written))
            return true;
        if (field_is_listed(f, *meant) && listed++ < EXAMPLES)
            text_add(examples, "'%s', ", meaning);
    }
    return false;
}

/* A value is what `decode` shows. A number in hexadecimal or binary is the code itself. */
static bool find_code(runner *r, const field *f, const node *value, uint32_t *meant)
{
    uint64_t number = 0;
    bool is_decimal = value->text[strspn(value->text, "0123456789")] == '\0';
    bool is_number = value_parse_number(value->text, &number);
    bool is_code = is_number && (!is_decimal || !shows_numbers(f));
    char examples[(EXAMPLES + 1) * sizeof(phrase)];
    text listed = text_over(examples, sizeof examples);
    if ((!is_number || is_decimal) && find_meaning(f, value->text, meant, &listed))
        return true;
    *meant = (uint32_t)number;
    if (is_code)
        return number < code_count(f) ||
               refuse(r, value, "%s has %s, too few for %.20s", f->name,
                      count_text(f->msb - f->lsb + 1U, "bit").text, value->text);
    return refuse(r, value, "%s cannot be '%.40s'; write %s%s%sa code such as 0x1", f->name,
                  value->text, listed.length > 0 ? "a value such as " : "", examples,
                  listed.length > 0 ? "or " : "");
}

bool value_field(runner *r, uint8_t code, const node *key, const node *value, const field **found,
                 uint32_t *meant)
{
    const char *names[MOST_FIELDS] = {NULL};
    size_t count = 0;
    size_t id = 0;
    while ((*found = command_set_next_field(selected_chip(r)->cls->commands, code, &id)) != NULL) {
        if ((*found)->name[0] == '\0')
            continue;
        if (name_equals(names[count++] = (*found)->name, key->text))
            return value_text(r, value) && find_code(r, *found, value, meant);
    }
    return runner_refuse_unknown(r, key, "field", names);
}

/* Only time and memory can run out in a transfer, and malloc says when it was memory. */
static bool refuse_transfer(runner *r, const node *n)
{
    return refuse(r, n, "%s", errno == ENOMEM ? OUT_OF_MEMORY : PAST_TIME_LIMIT);
}

static bool send(runner *r, const node *n, bool is_data, const uint32_t *values, size_t count)
{
    return r->checking || pack_send_values(r->machine, is_data, values, count) ||
           refuse_transfer(r, n);
}

/* Where the chip takes 16-bit values, bytes go in pairs, high first. */
static bool send_bytes(runner *r, const node *n, const hex_list *bytes)
{
    size_t step = selected_chip(r)->cls->host->value_bytes;
    if (bytes->count % step != 0)
        return refuse(r, n, "a TFT takes 16-bit words, and this has an odd number of bytes");
    if (!hex_list_reserve(&r->words, bytes->count, r->error))
        return node_blame(n, r->error);
    for (size_t i = 0; i < bytes->count / step; i++)
        r->words.values[i] = step == 1
                                 ? bytes->values[i]
                                 : bytes->values[2 * i] << BYTE_BITS | bytes->values[2 * i + 1];
    return send(r, n, true, r->words.values, bytes->count / step);
}

/* Fields that are not named keep the values that the chip has. */
static bool send_fields(runner *r, const node *map, uint8_t code, uint8_t held[REGISTER_BYTES])
{
    const command *cmd = selected_chip(r)->by_code[code];
    uint32_t values[REGISTER_BYTES] = {0};
    if (map->kind != NODE_MAP || cmd == NULL || cmd->params == 0 || (cmd->flags & CMD_TABLE))
        return refuse(r, map, "expected a map of fields, for a command that takes some");
    for (size_t i = 0; i < map->count; i += 2) {
        const field *f = NULL;
        uint32_t meant = 0;
        if (node_get(map, map->items[i]->text) != map->items[i + 1])
            return refuse(r, map->items[i], "'%.40s' is given twice", map->items[i]->text);
        if (!value_field(r, code, map->items[i], map->items[i + 1], &f, &meant))
            return false;
        field_store(f, held, meant);
    }
    for (size_t i = 0; i < cmd->params; i++)
        values[i] = held[i];
    return send_bytes(r, map, &(hex_list){.values = values, .count = cmd->params});
}

static bool send_command(runner *r, const node *name, const node *fields, const node *picture)
{
    uint8_t code = 0;
    uint8_t held[REGISTER_BYTES];
    if (name == NULL)
        return fields == NULL || refuse(r, fields, "'fields' needs a 'cmd' beside it");
    if (!value_command(r, name, &code))
        return false;
    const command *cmd = selected_chip(r)->by_code[code];
    if (picture != NULL && (cmd == NULL || !(cmd->flags & CMD_PICTURE) || cmd->close == NULL))
        return refuse(r, picture, "%s does not write to RAM, so it takes no image",
                      chip_command_text(selected_chip(r), code).text);
    memcpy(held, selected_chip(r)->reg[code], sizeof held);
    return send(r, name, false, &(uint32_t){code}, 1) &&
           (fields == NULL || send_fields(r, fields, code, held));
}

static bool read_back(runner *r, const node *count, const node *wanted)
{
    vp_machine *m = r->machine;
    uint64_t words = 0;
    if (count == NULL)
        return wanted == NULL || refuse(r, wanted, "'is' needs a 'read' beside it");
    if (!value_number(r, count, HEX_LIST_LIMIT, &words) ||
        (wanted != NULL && !value_words(r, wanted, bus_table[m->board.bus].word_bits, true)))
        return false;
    if (wanted != NULL && r->words.count != words)
        return refuse(r, wanted, "the step reads %s but lists %zu", count_text(words, "word").text,
                      r->words.count);
    hex_list got = {0};
    bool good = r->checking ||
                (hex_list_reserve(&got, words, NULL) && vp_read_words(m, got.values, words)) ||
                refuse_transfer(r, count);
    for (size_t i = 0; good && !r->checking && wanted != NULL && i < words; i++) {
        if (r->words.wild[i] || r->words.values[i] == got.values[i])
            continue;
        runner_fail(r, wanted, "word %zu of the read is %02" PRIX32 "h, not %02" PRIX32 "h", i + 1,
                    got.values[i], r->words.values[i]);
        break;
    }
    hex_list_free(&got);
    return good;
}

/* Chooses the turn where any will do. The window is known only as the scenario runs. */
static bool check_image_fits(runner *r, const node *file, const image *pixels, size_t *turns)
{
    char why[sizeof(vp_error) / 2];
    text out = text_over(why, sizeof why);
    text unwanted = text_over((char[1]){0}, 1);
    bool sideways = *turns != ANY_TURN && *turns % 2 != 0;
    uint32_t width = sideways ? pixels->height : pixels->width;
    uint32_t height = sideways ? pixels->width : pixels->height;
    bool fits = pack_image_fits(r->machine, width, height, &out);
    /* NOLINTNEXTLINE(readability-suspicious-call-argument): it is turned */
    bool fits_turned = pack_image_fits(r->machine, height, width, &unwanted);
    if (*turns == ANY_TURN) {
        *turns = !fits;
        fits |= fits_turned;
    }
    return fits || refuse(r, file, "%s is %" PRIu32 "x%" PRIu32 "%s, and does not fit %s%s",
                          file->text, width, height, sideways ? " once turned" : "", why,
                          !fits_turned ? ""
                          : sideways   ? "; leave 'rotate' out"
                                       : "; turn it, as in image: {file: NAME, rotate: 90}");
}

static bool step_image(runner *r, const node *value)
{
    const node *file = value;
    size_t turns = 0;
    if (value->kind == NODE_MAP &&
        (!value_check_keys(r, value, KEYS("file", "rotate")) ||
         !value_needed(r, value, "file", &file) || !value_rotation(r, value, &turns)))
        return false;
    const image *pixels = value_image(r, file);
    if (pixels == NULL || r->checking)
        return pixels != NULL;
    if (!check_image_fits(r, file, pixels, &turns))
        return false;
    image turned =
        image_cut(pixels, (region){0, 0, pixels->width, pixels->height}, (unsigned)turns);
    bool sent = turned.rgb != NULL && pack_send_image(r->machine, &turned);
    free(turned.rgb);
    return sent || refuse_transfer(r, file);
}

bool step_transfer(runner *r, const node *value, const node *whole)
{
    const node *data = node_get(whole, "data");
    const node *file = node_get(whole, "file");
    const node *picture = node_get(whole, "image");
    unsigned bits = selected_chip(r)->cls->host->value_bytes * BYTE_BITS;
    const hex_list *bytes = NULL;
    errno = 0;
    return (whole->kind == NODE_MAP || value_text(r, value)) &&
           send_command(r, node_get(whole, "cmd"), node_get(whole, "fields"), picture) &&
           (data == NULL || (value_words(r, data, bits, false) &&
                             send(r, data, true, r->words.values, r->words.count))) &&
           (file == NULL ||
            ((bytes = value_file(r, file)) != NULL && send_bytes(r, file, bytes))) &&
           (picture == NULL || step_image(r, picture)) &&
           read_back(r, node_get(whole, "read"), node_get(whole, "is"));
}

bool step_frame(runner *r, const node *value, const node *whole)
{
    (void)whole;
    if (!machine_require_rgb(r->machine, r->error))
        return node_blame(value, r->error);
    const image *picture = value_image(r, value);
    errno = 0;
    return picture != NULL &&
           (r->checking || pack_send_frame(r->machine, picture) || refuse_transfer(r, value));
}
