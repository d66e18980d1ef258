#include "frontends/sdl/model/search.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define CLOSE_LOOKS 200 /* at commands; beyond so many, a change that was undone may be missed */

static bool holds(const char *text, const char *word, size_t length)
{
    for (; *text != '\0'; text++)
        if (strncasecmp(text, word, length) == 0)
            return true;
    return false;
}

static bool matches(const event *e, const char *words)
{
    char code[sizeof "ffffffffh"] = "";
    if (e->code >= 0 && *words != '\0')
        snprintf(code, sizeof code, "%02xh", (unsigned)e->code);
    for (size_t length = 0; *(words += strspn(words, " ")) != '\0'; words += length) {
        length = strcspn(words, " ");
        if (!holds(e->name, words, length) && !holds(e->text, words, length) &&
            !holds(code, words, length))
            return false;
    }
    return true;
}

void filter_apply(filter *f, const recording *r)
{
    free(f->matches);
    f->matches = malloc((r->event_count + 1) * sizeof *f->matches);
    f->count = 0;
    for (size_t i = 0; f->matches != NULL && i < r->event_count; i++)
        if (matches(&r->events[i], f->words.text))
            f->matches[f->count++] = i;
}

size_t filter_until(const filter *f, size_t event_index)
{
    size_t count = 0;
    for (size_t step = f->count; step > 0; step /= 2)
        while (count + step <= f->count && f->matches[count + step - 1] <= event_index)
            count += step;
    return count;
}

bool filter_step(const filter *f, session *s, bool forward)
{
    for (size_t i = 0; i < f->count; i++) {
        const event *e = &s->run->events[f->matches[forward ? i : f->count - 1 - i]];
        if (forward ? e->end_ns > s->now_ns : e->end_ns < s->now_ns) {
            session_choose_event(s, e);
            return true;
        }
    }
    return false;
}

static bool differs_at(const session *s, size_t index, uint64_t ns)
{
    return vp_field_at(vp_past_seek(s->run->scout, ns), s->chip, index)->code !=
           s->field_codes[index];
}

/* It differs at the first instant, and not at the second. */
static uint64_t bisect(const session *s, size_t index, uint64_t early_ns, uint64_t late_ns)
{
    while (late_ns - early_ns > 1) {
        uint64_t middle_ns = early_ns + (late_ns - early_ns) / 2;
        *(differs_at(s, index, middle_ns) ? &early_ns : &late_ns) = middle_ns;
    }
    return late_ns;
}

/* Its own command changes it most often, but so may a reset or the chip's work. */
uint64_t field_changed_ns(const session *s, size_t index)
{
    const recording *r = s->run;
    int32_t code = (int32_t)vp_field_at(s->now, s->chip, index)->command_code;
    uint64_t same_ns = s->now_ns;
    for (size_t i = events_until(r, s->now_ns), looks = 0; i-- > 0 && looks < CLOSE_LOOKS;) {
        const event *e = &r->events[i];
        const uint64_t instants[] = {MIN(e->end_ns, same_ns), MIN(e->ns, same_ns)};
        for (size_t k = 0; e->code == code && k < COUNT_OF(instants); k++, looks++) {
            if (differs_at(s, index, instants[k]))
                return bisect(s, index, instants[k], same_ns);
            same_ns = instants[k];
        }
    }
    return differs_at(s, index, r->start_ns) ? bisect(s, index, r->start_ns, same_ns) : NEVER;
}

static uint64_t gap_ns(const session *s, const event *e)
{
    return MAX(e->end_ns, s->now_ns) - MIN(e->end_ns, s->now_ns);
}

const event *event_of_line(const session *s, const char *file, uint64_t line)
{
    const event *found = NULL;
    for (const event *e = s->run->events; e < s->run->events + s->run->event_count; e++)
        if (e->line == line && e->file != NULL && strcmp(e->file, file) == 0 &&
            (found == NULL || gap_ns(s, e) < gap_ns(s, found)))
            found = e;
    return found;
}
