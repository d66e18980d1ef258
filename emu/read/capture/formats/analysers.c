#include "emu/read/capture/formats/analysers.h"

#include <string.h>

#include "emu/machine/names.h"

#define LOW_BIT_FIRST "takes the lowest bit first"
#define SELECT_HIGH "takes the select to be active high"

static const char *text_at(const json_t *object, const char *key)
{
    const char *found = json_string_value(json_object_get(object, key));
    return found != NULL ? found : "";
}

static saved_analyser *add_analyser(source *s, const char *kind)
{
    bool is_wanted = name_starts_with(kind, "spi") || name_starts_with(kind, "parallel") ||
                     name_equals(kind, "Simple Parallel");
    return is_wanted && s->analyser_count < ANALYSER_LIMIT ? &s->analysers[s->analyser_count++]
                                                           : NULL;
}

static void add_pin(saved_analyser *a, const char *title, const json_t *number)
{
    if (!json_is_integer(number) || json_integer_value(number) < 0 || a->pin_count == ANALYSER_PINS)
        return;
    snprintf(a->pins[a->pin_count].title, sizeof a->pins[0].title, "%s", title);
    a->pins[a->pin_count++].key = (uint64_t)json_integer_value(number);
}

void analysers_of_saleae(source *s, const json_t *meta)
{
    const json_t *list = json_object_get(json_object_get(meta, "data"), "analyzers");
    for (size_t i = 0; i < json_array_size(list); i++) {
        saved_analyser *a = add_analyser(s, text_at(json_array_get(list, i), "type"));
        const json_t *rows = json_object_get(json_array_get(list, i), "settings");
        for (size_t row = 0; a != NULL && row < json_array_size(rows); row++) {
            const char *title = text_at(json_array_get(rows, row), "title");
            const json_t *setting = json_object_get(json_array_get(rows, row), "setting");
            const json_t *value = json_object_get(setting, "value");
            if (name_equals(text_at(setting, "type"), "Channel"))
                add_pin(a, title, value);
            else if (json_number_value(value) == 1 && name_equals(title, "Significant Bit"))
                a->oddity = LOW_BIT_FIRST;
            else if (json_number_value(value) == 1 && name_equals(title, "Enable Line"))
                a->oddity = SELECT_HIGH;
        }
    }
}

/* Each decoder has an "id" such as "1:spi", and a list such as [{"clk": 12}, {"cs": 13}]. */
void analysers_of_dsview(source *s, const char *decoders)
{
    json_t *list = json_loads(decoders, 0, NULL);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *decoder = json_array_get(list, i);
        const json_t *options = json_object_get(decoder, "options");
        const json_t *pins = json_object_get(decoder, "channel");
        const char *id = text_at(decoder, "id");
        saved_analyser *a = add_analyser(s, id + strspn(id, "0123456789:"));
        for (size_t pin = 0; a != NULL && pin < json_array_size(pins); pin++) {
            void *first = json_object_iter(json_array_get(pins, pin));
            if (first != NULL)
                add_pin(a, json_object_iter_key(first), json_object_iter_value(first));
        }
        if (a != NULL && name_equals(text_at(options, "bitorder"), "lsb-first"))
            a->oddity = LOW_BIT_FIRST;
        if (a != NULL && name_equals(text_at(options, "cs_polarity"), "active-high"))
            a->oddity = SELECT_HIGH;
    }
    json_decref(list);
}
