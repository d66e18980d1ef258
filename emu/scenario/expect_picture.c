/* The glass against a picture: the one that was meant, or a golden one of how it looked before. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emu/machine/names.h"
#include "emu/scenario/glass.h"
#include "emu/scenario/golden.h"
#include "emu/write/atomic_file.h"
#include "emu/write/html_log.h"

typedef struct {
    const node *file;
    bool golden;
    picture_terms terms;
} request;

/* Of the region, lying as the glass does. */
typedef struct {
    image actual, expected, difference;
    uint64_t wrong;
    uint32_t first_x, first_y;
} comparison;

static bool take_request(runner *r, const node *value, request *q)
{
    q->file = value;
    q->terms = (picture_terms){r->machine->panel.width, r->machine->panel.height,
                               .tolerance = q->golden ? 0 : TFT_TOLERANCE,
                               .by_ink = q->golden ? NULL : r->machine};
    if (value->kind != NODE_TEXT &&
        (!value_check_keys(r, value,
                           KEYS("file", "region", "rotate", "tolerance", "wrong-pixels")) ||
         !value_needed(r, value, "file", &q->file)))
        return false;
    if (!q->golden && !machine_is_tft(r->machine) && node_get(value, "tolerance") != NULL)
        return refuse(r, node_get(value, "tolerance"),
                      "ink is right or wrong; use 'wrong-pixels', or 'golden'");
    return value_region(r, value, &q->terms.part) &&
           value_optional(r, value, "tolerance", UINT8_MAX, &q->terms.tolerance) &&
           value_optional(r, value, "wrong-pixels", UINT32_MAX, &q->terms.allowed_wrong) &&
           value_rotation(r, value, &q->terms.turns);
}

static bool lies_as(const image *file, unsigned turns, uint32_t width, uint32_t height)
{
    return turns % 2 != 0 ? file->width == height && file->height == width
                          : file->width == width && file->height == height;
}

/* The file may be of the region, or of the whole glass. */
static bool fits(const picture_terms *t, const image *file, unsigned turns)
{
    return lies_as(file, turns, t->part.width, t->part.height) ||
           lies_as(file, turns, t->glass_width, t->glass_height);
}

/* For a file that fits. Without pixels if memory is short. */
static image lay_out(const image *file, region part, unsigned turns)
{
    image turned = image_cut(file, (region){0, 0, file->width, file->height}, turns);
    if (turned.rgb == NULL || lies_as(file, turns, part.width, part.height))
        return turned;
    image cut = image_cut(&turned, part, 0);
    free(turned.rgb);
    return cut;
}

/* The difference has wrong pixels in red, on a pale copy of the glass. */
static void compare(const picture_terms *t, comparison *c)
{
    static const uint8_t mark[RGB_BYTES] = {UINT8_MAX, 0, 0};
    c->wrong = 0;
    for (uint32_t y = 0; y < t->part.height; y++) {
        for (uint32_t x = 0; x < t->part.width; x++) {
            const uint8_t *shown = image_at(&c->actual, x, y);
            const uint8_t *meant = image_at(&c->expected, x, y);
            bool right = t->by_ink == NULL
                             ? expect_is_near(shown, meant, t->tolerance)
                             : expect_shows_intended(t->by_ink, shown, meant, t->tolerance);
            memset(image_at(&c->difference, x, y), UINT8_MAX - (UINT8_MAX - shown[1]) / QUARTERS,
                   RGB_BYTES);
            if (right)
                continue;
            memcpy(image_at(&c->difference, x, y), mark, RGB_BYTES);
            c->first_x = c->wrong == 0 ? t->part.x + x : c->first_x;
            c->first_y = c->wrong++ == 0 ? t->part.y + y : c->first_y;
        }
    }
}

static bool compare_turn(const picture_terms *t, const image *file, unsigned turns, comparison *c)
{
    free(c->expected.rgb);
    c->expected = lay_out(file, t->part, turns);
    if (c->expected.rgb != NULL)
        compare(t, c);
    return c->expected.rgb != NULL;
}

/*
 * Leaves the best of the turns that may be tried in `c`, or no `expected` if none has the right
 * size. Returns false if memory is short.
 */
static bool compare_turns(const picture_terms *t, const image *file, comparison *c)
{
    unsigned best = ANY_TURN;
    unsigned last = ANY_TURN;
    uint64_t fewest = UINT64_MAX;
    for (unsigned turns = 0; turns < QUARTERS; turns++) {
        if ((t->turns != ANY_TURN && t->turns != turns) || !fits(t, file, turns))
            continue;
        if (!compare_turn(t, file, turns, c))
            return false;
        last = turns;
        best = c->wrong < fewest ? turns : best;
        fewest = MIN(fewest, c->wrong);
    }
    return best == last || compare_turn(t, file, best, c);
}

/* A line can fail again in a repeat, and included files have lines of the same number. */
static phrase name_failure(runner *r, const node *n)
{
    phrase stem = {""};
    size_t earlier = 0;
    for (size_t i = 0; i < r->pictured_count; i++)
        earlier += r->pictured_lines[i] == n->line;
    if (r->pictured_count < COUNT_OF(r->pictured_lines))
        r->pictured_lines[r->pictured_count++] = n->line;
    text out = text_over(stem.text, sizeof stem.text);
    text_add(&out, "line-%" PRIu32, n->line);
    if (earlier > 0)
        text_add(&out, ".%zu", earlier + 1);
    return stem;
}

static bool leave(runner *r, const node *n, phrase stem, const char *role, const image *picture)
{
    if (r->result->failure_count > FAILURE_LIMIT) /* as in a long repeat */
        return true;
    char name[2 * sizeof(phrase)];
    char path[PATH_MAX + sizeof name + sizeof "/.png"];
    snprintf(name, sizeof name, "%s-%s", stem.text, role);
    snprintf(path, sizeof path, "%s/%s.png", r->folder, name);
    html_log_add_picture(r->machine, name, picture);
    return r->writes_nothing ||
           (path_make_folder(r->folder, r->error) && image_write(picture, path, r->error)) ||
           node_blame(n, r->error);
}

static bool report(runner *r, const request *q, const image *file, const comparison *c)
{
    bool sized = c->expected.rgb != NULL;
    phrase stem = name_failure(r, q->file);
    char see[sizeof r->folder + sizeof stem + sizeof "; see /-*.png"] = "";
    if (!r->writes_nothing)
        snprintf(see, sizeof see, "; see %s/%s-*.png", r->folder, stem.text);
    if (sized) {
        runner_fail(r, q->file,
                    "the glass differs from %s in %s, first at %" PRIu32 ",%" PRIu32 "%s",
                    q->file->text, count_text(c->wrong, "pixel").text, c->first_x, c->first_y, see);
        outcome_point_at(r, c->first_x, c->first_y);
        outcome_add_pictures(r, &c->expected, &c->difference, q->terms.part);
    } else {
        runner_fail(
            r, q->file,
            "%s is %" PRIu32 "x%" PRIu32 ", and the glass or its region %" PRIu32 "x%" PRIu32,
            q->file->text, file->width, file->height, q->terms.part.width, q->terms.part.height);
    }
    return leave(r, q->file, stem, "actual", &c->actual) &&
           leave(r, q->file, stem, "expected", sized ? &c->expected : file) &&
           (!sized || leave(r, q->file, stem, "difference", &c->difference));
}

/* A file of the whole glass stays one, since other regions may be compared with it too. */
static region part_to_write(const request *q, const image *file, const image *shown, unsigned turns)
{
    bool is_whole = lies_as(file, turns, shown->width, shown->height);
    return is_whole ? (region){0, 0, shown->width, shown->height} : q->terms.part;
}

static image make_replacement(const request *q, const image *file, const image *shown)
{
    bool is_sideways = file->width == shown->height && file->width != shown->width;
    unsigned turns = q->terms.turns == ANY_TURN ? is_sideways : (unsigned)q->terms.turns;
    return image_cut(shown, part_to_write(q, file, shown, turns), QUARTERS - turns);
}

/* Nothing is written yet: the run may still fail, and another may need the file as it is. */
static bool hold_update(runner *r, const request *q, const image *file, const char *path,
                        bool matches)
{
    char place[PATH_MAX + sizeof(phrase)];
    snprintf(place, sizeof place, "%s:%" PRIu32, q->file->document->path, q->file->line);
    golden_use *use = malloc(sizeof *use);
    if (use == NULL)
        return fail(r->error, OUT_OF_MEMORY);
    *use = (golden_use){
        .path = strdup(path),
        .place = strdup(place),
        .terms = q->terms,
        .actual = image_cut(&r->glass, q->terms.part, 0),
    };
    if (!matches)
        use->replacement = make_replacement(q, file, &r->glass);
    if (use->path == NULL || use->place == NULL || use->actual.rgb == NULL ||
        (!matches && use->replacement.rgb == NULL)) {
        golden_uses_free(use);
        return fail(r->error, OUT_OF_MEMORY);
    }
    return golden_use_add(r->result, use) ||
           refuse(r, q->file, "--update takes at most %d golden pictures from a run", GOLDEN_LIMIT);
}

static bool is_match(const picture_terms *t, const comparison *c)
{
    return c->expected.rgb != NULL && c->wrong <= t->allowed_wrong;
}

bool golden_use_holds(const golden_use *use, const image *file)
{
    comparison c = {.actual = use->actual,
                    .difference = image_create(use->actual.width, use->actual.height)};
    bool holds = c.difference.rgb != NULL && compare_turns(&use->terms, file, &c) &&
                 is_match(&use->terms, &c);
    free(c.expected.rgb);
    free(c.difference.rgb);
    return holds;
}

/* `path` is given if the file may be rewritten. One that still matches is left alone. */
static bool judge(runner *r, const request *q, const image *file, const char *path)
{
    const image *shown = runner_glass(r);
    if (shown == NULL)
        return false;
    comparison c = {.actual = image_cut(shown, q->terms.part, 0),
                    .difference = image_create(q->terms.part.width, q->terms.part.height)};
    bool good =
        (c.actual.rgb != NULL && c.difference.rgb != NULL && compare_turns(&q->terms, file, &c)) ||
        fail(r->error, OUT_OF_MEMORY);
    if (good && path != NULL)
        good = hold_update(r, q, file, path, is_match(&q->terms, &c));
    else if (good && !is_match(&q->terms, &c))
        good = report(r, q, file, &c);
    free(c.actual.rgb);
    free(c.expected.rgb);
    free(c.difference.rgb);
    return good;
}

bool expect_picture(runner *r, const node *value, const node *whole)
{
    request q = {0};
    (void)whole;
    const image *file = take_request(r, value, &q) ? value_image(r, q.file) : NULL;
    return file != NULL && (r->checking || judge(r, &q, file, NULL));
}

static bool is_png_name(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && name_equals(dot, ".png");
}

/* It is read at the last moment, since it may be missing, or about to be written. */
bool expect_golden(runner *r, const node *value, const node *whole)
{
    request q = {.golden = true};
    char path[PATH_MAX];
    (void)whole;
    if (!take_request(r, value, &q) || !value_path(r, q.file, path))
        return false;
    if (!is_png_name(path)) /* --update would replace whatever it is */
        return refuse(r, q.file, "a golden picture's name must end in .png");
    if (r->checking)
        return true;
    if (!r->update && access(path, F_OK) != 0) {
        runner_fail(r, q.file, "%s does not exist; look at the glass, and make it with --update",
                    path);
        const image *shown = runner_glass(r);
        return shown != NULL && leave(r, q.file, name_failure(r, q.file), "actual", shown);
    }
    image file = image_read(path, r->error);
    bool is_lacking = file.width == 0; /* or else it is sound, and memory is short */
    bool good = file.rgb != NULL || (r->update && is_lacking)
                    ? judge(r, &q, &file, r->update ? path : NULL)
                    : node_blame(q.file, r->error);
    free(file.rgb);
    return good;
}
