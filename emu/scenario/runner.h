/*
 * Scenarios are interpreted straight from their YAML, twice. The first pass only checks: it reads
 * every value and file, and runs a repeat's steps once. The second runs. One body of code does
 * both, so nothing that the first accepts can surprise the second.
 */
#ifndef EMU_SCENARIO_RUNNER_H
#define EMU_SCENARIO_RUNNER_H

#include <limits.h>

#include "controllers/epaper/epd.h"
#include "emu/machine/error.h"
#include "emu/machine/quantity.h"
#include "emu/read/text_trace.h"
#include "emu/scenario/result.h"
#include "emu/text/hex_list.h"
#include "emu/text/yaml_tree.h"
#include "emu/write/png.h"

#define STEP_LIMIT 1000000       /* with repeats */
#define WRITTEN_STEP_LIMIT 20000 /* with aliases and includes, but each repeat once */
#define NESTING_LIMIT 16         /* of repeats and includes */
#define RUN_LIMIT 256            /* in a matrix */

#define ANY_TURN QUARTERS

/* A file that a scenario names. The first pass reads it, and later ones find it here. */
typedef struct asset {
    struct asset *next;
    char *path;
    document *document;
    image image;
    hex_list bytes;
} asset;

typedef enum { AXIS_PANEL, AXIS_BUS, AXIS_TEMPERATURE, AXIS_COUNT } axis_name;

struct vp_scenario {
    document *document;
    asset *assets;
    size_t asset_bytes;
    string_list inputs; /* the paths of its assets, and of all else that it reads */
    size_t runs;
    char **names;
    bool runs_programs;
};

typedef struct {
    vp_scenario *scenario;
    const node *settings[AXIS_COUNT]; /* of this run; NULL if not given */
    vp_machine *machine;
    vp_error *error;
    bool checking;
    text_trace *lines;
    hex_list words;

    /* The first pass. */
    bool counting; /* it starts by following only repeats and includes */
    uint64_t written_steps, steps, multiplier;
    const document *including[NESTING_LIMIT + 1];
    size_t depth;

    /* The second. */
    vp_result *result;
    char *folder;          /* for its pictures */
    image glass;           /* as last painted */
    bool glass_is_current; /* no step but expectations has run since */
    bool update;
    bool writes_nothing;
    /* In a recorded run, the expectation that is being judged. */
    const char *expecting;
    const node *expected_at;
    size_t outcomes_before;
    uint32_t pictured_lines[FAILURE_LIMIT]; /* of the failures that have left pictures */
    size_t pictured_count;
    struct firmware_run *firmware; /* while it runs */
    uint64_t cut_short_commands;   /* vp_command_count + 1 when firmware was last stopped */
    const node *must_fire[RULE_COUNT], *must_not_fire[RULE_COUNT];
} runner;

/* Bad input, which ends the pass: `return refuse(r, node, ...)`. */
#define refuse(r, n, ...) (vp_error_set((r)->error, __VA_ARGS__), node_blame(n, (r)->error), false)

/* Lists of keys end with NULL. */
#define KEYS(...)                                                                                  \
    (const char *const[])                                                                          \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

/* A key of a step or of an expectation. `whole` is the map that holds it. */
typedef struct {
    const char *key;
    bool (*run)(runner *r, const node *value, const node *whole);
    const char *const *companions; /* further keys that may stand beside it */
    bool is_instant;               /* it sends nothing, so it can run beside firmware */
} verb;

/* values.c */

typedef struct {
    int64_t least, most;
    bool bounded_below, bounded_above;
} bounds;

/* An expectation has failed. The run goes on. */
PRINTF_LIKE(3) void runner_fail(runner *r, const node *n, const char *format, ...);
/* Tells of something that fails no run, even a strict one. False if memory is short. */
bool runner_warn(runner *r, const node *n, const char *message);
bool runner_refuse_unknown(runner *r, const node *n, const char *what, const char *const *names);
/* It must be a map, with no key but these and none twice. */
bool value_check_keys(runner *r, const node *map, const char *const *keys);
bool value_needed(runner *r, const node *map, const char *key, const node **value);
bool value_text(runner *r, const node *n);
bool value_choice(runner *r, const node *n, const char *const *choices, size_t *index);
bool value_flag(runner *r, const node *n, bool *flag);
/* "97", "0x61", "61h" or "0b1100001". */
bool value_parse_number(const char *words, uint64_t *value);
bool value_number(runner *r, const node *n, uint64_t most, uint64_t *value);
/* The same for a key that may be absent, which leaves the value as it is. */
bool value_optional(runner *r, const node *map, const char *key, uint64_t most, uint64_t *value);
bool value_quantity(runner *r, const node *n, const quantity *kind, int64_t *value);
/* The map's `rotate`, if it has one, in quarter turns or as ANY_TURN. */
bool value_rotation(runner *r, const node *map, size_t *turns);
/* Reads `min` and `max` from the map; its other keys are the caller's. */
bool value_bounds(runner *r, const node *map, const quantity *kind, bounds *b);
/* Misses unless the value is within them. */
void runner_check_bounds(runner *r, const node *n, const char *what, int64_t value, bounds b,
                         phrase (*say)(int64_t));
/* A list of numbers, or text in a trace's syntax, into `words`. */
bool value_words(runner *r, const node *n, unsigned bits, bool allow_wild);
/* One value stands for a list of one. */
size_t node_item_count(const node *n);
const node *node_item_at(const node *n, size_t index);

/* assets.c */

/* Adds the node's text, with {panel}, {bus} and {temperature} filled in. */
bool value_fill_marks(runner *r, const node *n, bool refuses_others, text *out);
/* From the folder of the node's file, with those filled in. */
bool value_path(runner *r, const node *n, char path[PATH_MAX]);
bool path_is_same_file(const char *a, const char *b);
/* In the first pass, adds it to the inputs. */
bool runner_note_input(runner *r, const char *path);
/* NULL after refusing. */
const document *value_document(runner *r, const node *n);
const image *value_image(runner *r, const node *n);
const hex_list *value_file(runner *r, const node *n);
void assets_free(asset *first);

/* steps.c */
extern const verb step_verbs[];
bool steps_run(runner *r, const node *list);
/* One of those that can run beside firmware. */
bool step_run_instant(runner *r, const node *step);

/* firmware.c */

bool step_firmware(runner *r, const node *value, const node *whole);

/* traffic.c */
bool value_command(runner *r, const node *n, uint8_t *code);
/* The field of that command that the key names, and the code that the value means. */
bool value_field(runner *r, uint8_t code, const node *key, const node *value, const field **found,
                 uint32_t *meant);
bool step_transfer(runner *r, const node *value, const node *whole);
bool step_frame(runner *r, const node *value, const node *whole);

/* packing.c */
ink_kind pack_intended_ink(const module *m, const uint8_t *rgb);
/* These send to the present command. They return false if time or memory runs out. */
bool pack_send_values(vp_machine *m, bool is_data, const uint32_t *values, size_t count);
bool pack_send_image(vp_machine *m, const image *picture);
/* False, with the sizes in `why`, if its lines would not be those of the present window. */
bool pack_image_fits(const vp_machine *m, uint32_t width, uint32_t height, text *why);
bool pack_send_frame(vp_machine *m, const image *picture);

/* expect.c */
extern const verb expect_verbs[];
bool step_expect(runner *r, const node *value, const node *whole);
void expect_judge_rules(runner *r, bool strict);

/* expect_glass.c */
bool expect_picture(runner *r, const node *value, const node *whole);
bool expect_golden(runner *r, const node *value, const node *whole);
bool expect_pixel(runner *r, const node *value, const node *whole);
bool expect_ghosting(runner *r, const node *value, const node *whole);
bool expect_volt_seconds(runner *r, const node *value, const node *whole);
bool expect_gamma(runner *r, const node *value, const node *whole);
bool expect_contrast(runner *r, const node *value, const node *whole);
bool expect_flicker(runner *r, const node *value, const node *whole);

/* scenario.c */
extern const char *const scenario_keys[];
/* For a run that has a panel. NULL after refusing it. */
const char *scenario_panel_name(runner *r);
/* True if the matrix has that axis. */
bool scenario_varies(const runner *r, axis_name which);

/* outcomes.c. These do nothing unless the run is recorded. */
void outcome_begin(runner *r, const node *n, const char *key);
void outcome_end(runner *r);
void outcome_fail(runner *r, const node *n, const char *message);
/* These two add to a failure of the present expectation, if it has had one. */
void outcome_point_at(runner *r, uint32_t x, uint32_t y);
void outcome_add_pictures(runner *r, const image *expected, const image *difference, region part);

#endif
