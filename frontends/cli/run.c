/* `run`: checks every scenario, and then runs them. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "frontends/cli/cli.h"

#define DEFAULT_FOLDER "vpanel-out"
#define SHARD_LIMIT 10000
#define KEEP_OPEN_KIB 32768 /* of memory; past it, a scenario is read again when its turn comes */

/* Of a file: what outlasts its scenario, which is open only while that is cheap or needed. */
typedef struct {
    found_file *file;
    char **names; /* of its runs */
    size_t name_count;
    char **inputs; /* the files that it reads */
    size_t input_count;
    pthread_mutex_t lock;
    size_t runs_left;
} checked_file;

typedef struct {
    checked_file *checked;
    size_t run;
    const char *fault; /* if its file could not be read again */
} planned_run;

typedef struct {
    const arguments *args;
    terminal out;
    size_t threads, shard, shards;
    file_list list;
    checked_file *checked; /* one for each of the list */
    planned_run *runs;
    vp_result **results;
    size_t count;
    size_t verdicts[VP_BROKEN + 1];
} session;

/* Returns what follows the number, or NULL if it is not from 1 to `most`. */
static const char *take_count(const char *words, size_t most, size_t *count)
{
    char *end = NULL;
    *count = *words >= '0' && *words <= '9' ? strtoul(words, &end, 10) : 0;
    return *count >= 1 && *count <= most ? end : NULL;
}

static bool read_options(session *s)
{
    const char *jobs = s->args->value[OPT_JOBS];
    const char *shard = s->args->value[OPT_SHARD];
    const char *html = s->args->value[OPT_HTML];
    const char *junit = s->args->value[OPT_JUNIT];
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    s->threads = cores >= 1 && cores <= THREAD_LIMIT ? (size_t)cores : 1;
    s->shard = s->shards = 1;
    const char *rest = jobs != NULL ? take_count(jobs, THREAD_LIMIT, &s->threads) : "";
    if (rest == NULL || *rest != '\0')
        return !terminal_complain("-j takes a number from 1 to %d, not '%s'", THREAD_LIMIT, jobs);
    rest = shard != NULL ? take_count(shard, SHARD_LIMIT, &s->shard) : "/1";
    rest = rest != NULL && *rest == '/' ? take_count(rest + 1, SHARD_LIMIT, &s->shards) : NULL;
    if (rest == NULL || *rest != '\0' || s->shard > s->shards)
        return !terminal_complain("--shard takes I/N with I from 1 to N, such as 2/4, not '%s'",
                                  shard);
    bool takes_stdout =
        (html != NULL && strcmp(html, "-") == 0) || (junit != NULL && strcmp(junit, "-") == 0);
    s->out = terminal_for(takes_stdout ? stderr : stdout, s->args);
    return output_check_paths(s->args, NULL);
}

static void open_scenario(found_file *f)
{
    vp_error error;
    f->scenario = vp_scenario_open(f->path, &error);
    f->fault = f->scenario == NULL ? strdup(error.message) : NULL;
}

static void close_scenario(found_file *f)
{
    vp_scenario_close(f->scenario);
    f->scenario = NULL;
}

/* One block, which the caller frees: the pointers, and then the text. NULL if memory is short. */
static char **copy_list(const vp_scenario *scenario,
                        const char *(*item_at)(const vp_scenario *, size_t), size_t *count)
{
    size_t bytes = 0;
    for (; item_at(scenario, *count) != NULL; ++*count)
        bytes += sizeof(char *) + strlen(item_at(scenario, *count)) + 1;
    char **list = malloc(bytes + 1);
    char *next = list != NULL ? (char *)(list + *count) : NULL;
    for (size_t i = 0; list != NULL && i < *count; i++) {
        list[i] = next;
        next = stpcpy(next, item_at(scenario, i)) + 1;
    }
    return list;
}

static void check_file(void *context, size_t index)
{
    checked_file *c = &((session *)context)->checked[index];
    struct rusage used;
    open_scenario(c->file);
    if (c->file->scenario != NULL) {
        c->names = copy_list(c->file->scenario, vp_scenario_name, &c->name_count);
        c->inputs = copy_list(c->file->scenario, vp_scenario_input, &c->input_count);
    }
    if (getrusage(RUSAGE_SELF, &used) == 0 && used.ru_maxrss > KEEP_OPEN_KIB &&
        ((session *)context)->list.count > 1)
        close_scenario(c->file);
}

/* Returns the file of the scenario that --html or --junit would replace, or NULL. */
static const char *replaced_input(const session *s, const checked_file *c)
{
    for (size_t i = 0; i < c->input_count; i++)
        if (path_same_file(c->inputs[i], s->args->value[OPT_HTML]) ||
            path_same_file(c->inputs[i], s->args->value[OPT_JUNIT]))
            return c->inputs[i];
    return NULL;
}

static void report_file(void *context, size_t index)
{
    session *s = context;
    const checked_file *c = &s->checked[index];
    const found_file *f = c->file;
    if (c->names == NULL || c->inputs == NULL)
        terminal_complain("%s", f->fault != NULL ? f->fault : "out of memory");
    else if (f->named && c->name_count == 0)
        terminal_complain(
            "%s:1:1: this is a module or a list of steps to include; a scenario has 'panel' "
            "and 'steps'",
            f->path);
    else if (replaced_input(s, c) != NULL)
        terminal_complain("%s: an output would replace this file, which %s reads",
                          replaced_input(s, c), f->path);
    else
        return;
    s->verdicts[VP_BROKEN]++;
}

/* With `runs` still NULL, it only counts. Returns how many match, in all the shards. */
static size_t choose_runs(session *s)
{
    size_t matched = s->count = 0;
    for (checked_file *c = s->checked; c < s->checked + s->list.count; c++) {
        c->runs_left = 0;
        for (size_t run = 0; run < c->name_count; run++) {
            if ((!option_matches_filter(s->args, c->names[run]) &&
                 !option_matches_filter(s->args, c->file->path)) ||
                matched++ % s->shards != s->shard - 1)
                continue;
            if (s->runs != NULL)
                s->runs[s->count] = (planned_run){c, run};
            c->runs_left++;
            s->count++;
        }
    }
    return matched;
}

/* So that a CI server shows the cause, and not a missing or stale file. */
static void write_faults(session *s)
{
    const char *junit = s->args->value[OPT_JUNIT];
    vp_error error;
    s->results = junit != NULL ? calloc(s->list.count, sizeof(vp_result *)) : NULL;
    for (size_t i = 0; s->results != NULL && i < s->list.count; i++) {
        const found_file *f = &s->list.files[i];
        if (replaced_input(s, &s->checked[i]) != NULL)
            return;
        if (f->fault != NULL &&
            (s->results[s->count] = vp_result_of_error(f->path, f->fault)) != NULL)
            s->count++;
    }
    if (s->count > 0 && !vp_write_junit(s->results, s->count, junit, &error))
        terminal_complain("%s", error.message);
}

static bool plan(session *s)
{
    if (!find_scenarios(s->args, &s->list))
        return false;
    s->checked = calloc(s->list.count + 1, sizeof *s->checked);
    if (s->checked == NULL)
        return !terminal_complain("out of memory");
    for (size_t i = 0; i < s->list.count; i++)
        s->checked[i] = (checked_file){&s->list.files[i], .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!run_jobs(&(job_list){s->list.count, check_file, report_file, s}, s->threads))
        return false;
    if (s->verdicts[VP_BROKEN] > 0) {
        write_faults(s);
        return false;
    }
    if (choose_runs(s) == 0)
        return !terminal_complain(s->args->value[OPT_FILTER] != NULL
                                      ? "no scenario's name or path matches the filter"
                                      : "there is no scenario in those folders");
    s->runs = calloc(s->count + 1, sizeof *s->runs);
    s->results = calloc(s->count + 1, sizeof(vp_result *));
    return (s->runs != NULL && s->results != NULL && choose_runs(s) > 0) ||
           !terminal_complain("out of memory");
}

static void run_one(void *context, size_t index)
{
    session *s = context;
    const char *const *value = s->args->value;
    uint32_t flags = (value[OPT_UPDATE] != NULL ? VP_RUN_UPDATE | VP_RUN_HOLD : 0U) |
                     (value[OPT_HTML] != NULL ? VP_RUN_HTML : 0U) |
                     (value[OPT_STRICT] != NULL ? VP_RUN_STRICT : 0U);
    checked_file *c = s->runs[index].checked;
    pthread_mutex_lock(&c->lock);
    if (c->file->scenario == NULL && c->file->fault == NULL)
        open_scenario(c->file);
    const vp_scenario *scenario = c->file->scenario;
    s->runs[index].fault = c->file->fault;
    pthread_mutex_unlock(&c->lock);
    if (scenario != NULL)
        s->results[index] =
            vp_scenario_run(scenario, s->runs[index].run,
                            value[OPT_OUT] != NULL ? value[OPT_OUT] : DEFAULT_FOLDER, flags);
    pthread_mutex_lock(&c->lock);
    if (--c->runs_left == 0)
        close_scenario(c->file);
    pthread_mutex_unlock(&c->lock);
}

/* Lines of advice may follow the first. */
static void put_lines(terminal out, style look, const char *message)
{
    vp_error lines;
    char *rest = NULL;
    snprintf(lines.message, sizeof lines.message, "%s", message);
    for (const char *line = strtok_r(lines.message, "\n", &rest); line != NULL;
         line = strtok_r(NULL, "\n", &rest)) {
        terminal_put(out, PLAIN, "      ");
        terminal_put_user_text(out, look, line);
        terminal_put(out, PLAIN, "\n");
    }
}

static void put_output(terminal out, const char *output)
{
    enum { SHOWN_LINES = 20, SHOWN_BYTES = 300 };
    const char *start = output + strlen(output);
    for (size_t lines = 0; start > output && (start[-1] != '\n' || lines++ < SHOWN_LINES);)
        start--;
    if (*output != '\0')
        terminal_put(out, DIM, "      the %s output:\n",
                     start > output ? "end of the firmware's" : "firmware's");
    for (; *start != '\0'; start += *start == '\n') {
        char line[SHOWN_BYTES];
        snprintf(line, sizeof line, "%.*s", (int)strcspn(start, "\r\n"), start);
        terminal_put(out, DIM, "      | ");
        terminal_put_user_text(out, PLAIN, line);
        terminal_put(out, PLAIN, "\n");
        start += strcspn(start, "\n");
    }
}

static void report_run(void *context, size_t index)
{
    static const char *const words[] = {"pass", "FAIL", "STOP"};
    session *s = context;
    const vp_result *result = s->results[index];
    vp_verdict verdict = result != NULL ? vp_result_verdict(result) : VP_BROKEN;
    const planned_run *planned = &s->runs[index];
    const char *line = NULL;
    s->verdicts[verdict]++;
    terminal_put(s->out, verdict == VP_PASSED ? GREEN : RED, "%s  ", words[verdict]);
    terminal_put_user_text(s->out, PLAIN, planned->checked->names[planned->run]);
    terminal_put(s->out, PLAIN, "\n");
    for (size_t i = 0; result != NULL && (line = vp_result_failure(result, i)) != NULL; i++)
        put_lines(s->out, PLAIN, line);
    for (size_t i = 0; result != NULL && (line = vp_result_warning(result, i)) != NULL; i++)
        put_lines(s->out, YELLOW, line);
    if (result == NULL)
        put_lines(s->out, PLAIN, planned->fault != NULL ? planned->fault : "out of memory");
    else
        put_output(s->out, vp_result_output(result));
    for (size_t i = 0; result != NULL && (line = vp_result_update(result, i)) != NULL; i++) {
        terminal_put(s->out, YELLOW, "      wrote ");
        terminal_put_user_text(s->out, PLAIN, line);
        terminal_put(s->out, PLAIN, "\n");
    }
    fflush(s->out.file);
}

static void report_later(void *context, size_t index)
{
    (void)context, (void)index;
}

static bool write_updates(session *s)
{
    size_t count = 0;
    for (size_t i = 0; i < s->list.count; i++)
        count += s->checked[i].input_count;
    const char **inputs = calloc(count + 1, sizeof *inputs);
    if (inputs == NULL)
        return !terminal_complain("out of memory");
    for (size_t i = 0, at = 0; i < s->list.count; at += s->checked[i++].input_count)
        memcpy(inputs + at, s->checked[i].inputs, s->checked[i].input_count * sizeof *inputs);
    vp_write_updates(s->results, s->count, inputs, count);
    free(inputs);
    return true;
}

/* With --update, a run's verdict is known only once all have said what they need. */
static bool run_all(session *s)
{
    if (s->args->value[OPT_UPDATE] == NULL)
        return run_jobs(&(job_list){s->count, run_one, report_run, s}, s->threads);
    if (!run_jobs(&(job_list){s->count, run_one, report_later, s}, s->threads) || !write_updates(s))
        return false;
    for (size_t i = 0; i < s->count; i++)
        report_run(s, i);
    return true;
}

static int conclude(session *s)
{
    const char *junit = s->args->value[OPT_JUNIT];
    const char *html = s->args->value[OPT_HTML];
    size_t failed = s->verdicts[VP_FAILED] + s->verdicts[VP_BROKEN];
    vp_error error;
    terminal_put(s->out, failed > 0 ? RED : GREEN, "%zu passed, %zu failed\n",
                 s->verdicts[VP_PASSED], failed);
    for (size_t i = 0; i < s->count; i++)
        if (s->results[i] == NULL)
            return terminal_complain("a run could not start, so no results are written");
    if ((junit != NULL && !vp_write_junit(s->results, s->count, junit, &error)) ||
        (html != NULL && !vp_write_html(s->results, s->count, html, &error)))
        return terminal_complain("%s", error.message);
    fflush(stdout);
    if (!output_check_listing() || s->verdicts[VP_BROKEN] > 0)
        return EXIT_BAD_INPUT;
    return failed > 0 ? EXIT_FAULTS : EXIT_CLEAN;
}

int run_scenarios(const arguments *args)
{
    session s = {.args = args};
    int status = EXIT_BAD_INPUT;
    output_guard(true);
    if (read_options(&s) && plan(&s) && run_all(&s))
        status = conclude(&s);
    for (size_t i = 0; s.results != NULL && i < s.count; i++)
        vp_result_free(s.results[i]);
    for (size_t i = 0; i < s.list.count; i++) {
        vp_scenario_close(s.list.files[i].scenario);
        free(s.list.files[i].path);
        free(s.list.files[i].fault);
        free(s.checked != NULL ? s.checked[i].names : NULL);
        free(s.checked != NULL ? s.checked[i].inputs : NULL);
    }
    free(s.list.files);
    free(s.checked);
    free(s.runs);
    free(s.results);
    return status;
}
