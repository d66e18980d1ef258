#include "emu/machine/quantity.h"

#include <string.h>

#include "core/board.h"
#include "core/clock.h"
#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"

/* Options are not decoded as files are, so the micro and degree signs are in Latin-1 too. */
const quantity quantity_time = {
    "a time",
    "10ms (ns, us, ms or s)",
    "0 to 100 years",
    0,
    (int64_t)TIME_LIMIT_NS,
    {{"ns", 0}, {"us", 3}, {"\u00b5s", 3}, {"\u03bcs", 3}, {"\xb5s", 3}, {"ms", 6}, {"s", 9}}};
const quantity quantity_rate = {"a rate",           "4MHz (Hz, kHz or MHz)",
                                "1 Hz to 1000 MHz", 1,
                                FASTEST_BUS_HZ,     {{"Hz", 0}, {"kHz", 3}, {"MHz", 6}}};
const quantity quantity_temperature = {
    "a temperature",   "25C",
    "-100 C to 125 C", BOARD_COLDEST_MC,
    BOARD_HOTTEST_MC,  {{"C", 3}, {"\u00b0C", 3}, {"\260C", 3}, {"\u2103", 3}}};
const quantity quantity_voltage = {"a voltage", "3.3V (V or mV)", "0 V to 20 V",
                                   0,           BOARD_MOST_MV,    {{"V", 3}, {"mV", 0}}};

const quantity quantity_current = {
    "a current",    "35uA (nA, uA or mA)",
    "0 to 500 mA",  0,
    SUPPLY_MOST_NA, {{"nA", 0}, {"uA", 3}, {"\u00b5A", 3}, {"\u03bcA", 3}, {"mA", 6}}};

const quantity quantity_charge = {"a charge",
                                  "50mC (uC, mC or C)",
                                  "0 to 1000000 C",
                                  0,
                                  INT64_C(1000000000000000),
                                  {{"uC", 3}, {"\u00b5C", 3}, {"\u03bcC", 3}, {"mC", 6}, {"C", 9}}};

typedef struct {
    bool negative;
    const char *whole, *fraction;
    size_t whole_digits, fraction_digits;
    bool comma;
} number;

static number take_number(const char **at)
{
    static const char digits[] = "0123456789";
    static const char typeset_minus[] = "\u2212";
    const char *next = *at;
    number n = {0};
    if (strncmp(next, typeset_minus, strlen(typeset_minus)) == 0) {
        n.negative = true;
        next += strlen(typeset_minus);
    } else if (*next == '-' || *next == '+') {
        n.negative = *next++ == '-';
    }
    n.whole = next;
    n.whole_digits = strspn(next, digits);
    next += n.whole_digits;
    if ((*next == '.' || *next == ',') && is_digit(next[1])) {
        n.comma = *next++ == ',';
        n.fraction = next;
        n.fraction_digits = strspn(next, digits);
    }
    *at = next + n.fraction_digits;
    return n;
}

/* "1,500" is one and a half in some countries and fifteen hundred in others. */
static bool is_ambiguous(const number *n)
{
    return n->comma && n->fraction_digits == 3 && n->whole_digits >= 1 && n->whole_digits <= 3 &&
           n->whole[0] != '0';
}

static int digit_at(const number *n, size_t index)
{
    if (index < n->whole_digits)
        return n->whole[index] - '0';
    index -= n->whole_digits;
    return index < n->fraction_digits ? n->fraction[index] - '0' : 0;
}

/* Saturates. */
static int64_t scale_number(const number *n, size_t exponent)
{
    int64_t value = 0;
    size_t digits = n->whole_digits + exponent;
    for (size_t i = 0; i < digits; i++) {
        if (value >= INT64_MAX / 10)
            return n->negative ? INT64_MIN : INT64_MAX;
        value = value * 10 + digit_at(n, i);
    }
    value += digit_at(n, digits) >= 5;
    return n->negative ? -value : value;
}

static const unit_name *find_unit(const quantity *kind, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(kind->units) && kind->units[i].name != NULL; i++)
        if (name_equals(name, kind->units[i].name))
            return &kind->units[i];
    return NULL;
}

/* The longest unit that it starts with, as "ms" for "msec", or else one that is spelt alike. */
static const char *nearest_unit(const quantity *kind, const char *written)
{
    const char *names[COUNT_OF(kind->units) + 1] = {NULL};
    const char *best = "";
    for (size_t i = 0; i < COUNT_OF(kind->units) && kind->units[i].name != NULL; i++) {
        names[i] = kind->units[i].name;
        if (strlen(names[i]) > strlen(best) && name_starts_with(written, names[i]))
            best = names[i];
    }
    return *best != '\0' ? best : name_nearest_listed(written, names);
}

bool quantity_parse(const char *words, const quantity *kind, int64_t *value, vp_error *error)
{
    words = skip_separators(words);
    const char *at = words;
    number n = take_number(&at);
    token written = words_take(&at);
    const unit_name *found = find_unit(kind, written.text);
    const char *meant =
        found == NULL && n.whole_digits > 0 ? nearest_unit(kind, written.text) : NULL;
    if (meant != NULL && *meant != '\0')
        return fail(error, "expected %s such as %s, not '%.40s'; did you mean '%s'?", kind->what,
                    kind->example, words, meant);
    if (n.whole_digits + n.fraction_digits == 0 || found == NULL || *at != '\0')
        return fail(error, "expected %s such as %s, not '%.40s'", kind->what, kind->example, words);
    if (is_ambiguous(&n))
        return fail(error,
                    "the comma in '%.40s' could mark decimals or thousands; use a point, or leave "
                    "it out",
                    words);
    *value = scale_number(&n, found->exponent);
    if (*value < kind->least || *value > kind->most)
        return fail(error, "'%.40s' is out of range: %s must be from %s", words, kind->what,
                    kind->range);
    return true;
}

static bool parse_unsigned(const char *words, const quantity *kind, uint64_t *value,
                           vp_error *error)
{
    int64_t parsed = 0;
    bool good = quantity_parse(words, kind, &parsed, error);
    *value = good ? (uint64_t)parsed : 0;
    return good;
}

bool vp_parse_time(const char *words, uint64_t *ns, vp_error *error)
{
    return parse_unsigned(words, &quantity_time, ns, error);
}

bool vp_parse_rate(const char *words, uint64_t *hz, vp_error *error)
{
    return parse_unsigned(words, &quantity_rate, hz, error);
}
