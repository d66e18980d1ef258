#include "emu/machine/names.h"

#include <string.h>

#include "controllers/chip.h"
#include "emu/machine/error.h"

#define LONGEST_NAME 64

const char *vp_version(void)
{
    return VP_VERSION;
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool name_equals(const char *a, const char *b)
{
    for (; *a != '\0' && lower(*a) == lower(*b); a++)
        b++;
    return *a == *b;
}

bool name_starts_with(const char *whole, const char *start)
{
    for (; *start != '\0' && lower(*whole) == lower(*start); start++)
        whole++;
    return *start == '\0';
}

ptrdiff_t name_index(const char *word, const char *(*name_at)(size_t index))
{
    for (size_t i = 0; name_at(i) != NULL; i++)
        if (name_equals(word, name_at(i)))
            return (ptrdiff_t)i;
    return -1;
}

/* Letters to insert, delete, change or swap. Both strings are at most LONGEST_NAME long. */
static size_t edit_distance(const char *a, const char *b)
{
    uint8_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {0};
    size_t a_length = strlen(a);
    size_t b_length = strlen(b);
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            int best = (int)(i + j);
            if (i > 0 && j > 0)
                best = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                           cost[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1])));
            if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
                lower(a[i - 2]) == lower(b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a_length][b_length];
}

typedef struct {
    const char *name;
    size_t distance;
} candidate;

static void consider(const char *word, const char *name, candidate *best)
{
    size_t length = strlen(word);
    if (length > LONGEST_NAME || strlen(name) > LONGEST_NAME)
        return;
    size_t distance = edit_distance(word, name);
    bool part_of_it = length > 3 && distance + length == strlen(name);
    if (distance < best->distance && (distance <= (length + 1) / 3 || part_of_it))
        *best = (candidate){name, distance};
}

const char *vp_nearest_name(const char *word, const char *(*name_at)(size_t index))
{
    candidate best = {NULL, SIZE_MAX};
    for (size_t i = 0; name_at(i) != NULL; i++)
        consider(word, name_at(i), &best);
    return best.name;
}

const char *name_nearest_listed(const char *word, const char *const *names)
{
    candidate best = {NULL, SIZE_MAX};
    for (; *names != NULL; names++)
        consider(word, *names, &best);
    return best.name;
}

const char *vp_panel_name(size_t index)
{
    return index < module_count ? module_table[index].name : NULL;
}

const char *vp_panel_alias(const char *panel, size_t index)
{
    for (const module_alias *a = module_aliases; a < module_aliases + module_alias_count; a++)
        if (name_equals(a->module, panel) && index-- == 0)
            return a->name;
    return NULL;
}

static const char *name_or_alias_at(size_t index)
{
    if (index < module_count)
        return module_table[index].name;
    return index - module_count < module_alias_count ? module_aliases[index - module_count].name
                                                     : NULL;
}

static const module *module_named(const char *name)
{
    ptrdiff_t index = name_index(name, name_or_alias_at);
    if (index >= (ptrdiff_t)module_count)
        index = name_index(module_aliases[(size_t)index - module_count].module, vp_panel_name);
    return index >= 0 ? &module_table[index] : NULL;
}

const module *name_find_module(const char *name, vp_error *error)
{
    const module *found = module_named(name);
    if (found != NULL || error == NULL)
        return found;
    /* Part numbers that differ by a letter often differ in their controller too. */
    const char *nearest = vp_nearest_name(name, name_or_alias_at);
    found = nearest != NULL ? module_named(nearest) : NULL;
    if (found == NULL)
        vp_error_set(error, "unknown panel '%.80s'; `vpanel panels` lists them", name);
    else
        vp_error_set(
            error,
            "unknown panel '%.80s'; did you mean '%s'? That has the %s, and yours may have "
            "another controller",
            name, nearest, found->controller->name);
    return NULL;
}

const char *vp_rule_name(size_t index)
{
    return index < RULE_COUNT ? rule_table[index].name : NULL;
}

const rule_info *name_find_rule(const char *name, vp_error *error)
{
    ptrdiff_t index = name_index(name, vp_rule_name);
    if (index >= 0)
        return &rule_table[index];
    error_unknown(error, "rule", name, vp_rule_name, "`vpanel rules` lists them");
    return NULL;
}

const char *vp_rule_summary(const char *name, vp_error *error)
{
    const rule_info *info = name_find_rule(name, error);
    return info != NULL ? info->summary : NULL;
}

const char *vp_rule_explanation(const char *name, vp_error *error)
{
    const rule_info *info = name_find_rule(name, error);
    return info != NULL ? info->explanation : NULL;
}

const char *vp_severity_name(vp_severity level)
{
    static const char *const names[] = {"note", "warning", "error"};
    return (size_t)level < COUNT_OF(names) ? names[level] : NULL;
}
