/* Machines and scenarios on several threads give the files that they give one after another. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/support.h"

#define THREADS 8
#define WAITS 3000 /* more than stay in memory */
#define PATH_BYTES 128

#define UC_SMALL "cmd 61|data 10 00 10|cmd 10|data ff*32|cmd 13|data 0f*32|"

static const struct {
    const char *module, *lines;
} chips[] = {
    {"controller: uc8151\nsize: 16x16\nrefresh: 500ms\n",
     RESET "cmd 00|data 1f|" UC_SMALL UC_UPDATE},
    {"controller: ssd1675b\nsize: 16x16\nfilm: bwr\nrefresh: 500ms\n",
     RESET "cmd 12|wait|cmd 24|data 0f*64|cmd 22|data f7|cmd 20|wait|"},
    {"controller: jd79686a\nchips: 2\nsize: 32x16\nrefresh: 500ms\n",
     RESET "cs 0 1|cmd 61|data 0 10 0 10|cmd 13|data f0*32|" UC_UPDATE},
    {"controller: spfd5408b\nsize: 16x16\n", TFT_SETUP REG("22", "f81f*480") TFT_ON},
};

/* cmocka is not for threads, so a job only notes what went wrong. */
typedef struct {
    size_t index;
    const char *folder;
    const vp_scenario *scenario;
    bool good;
    vp_error error;
} job;

typedef struct {
    char text[PATH_BYTES];
} path;

static path file_of(const char *folder, size_t index, const char *extension)
{
    path made;
    snprintf(made.text, sizeof made.text, "%s/%zu.%s", folder, index, extension);
    return made;
}

#define OWN(extension) file_of(j->folder, j->index, extension).text

static bool play_file(job *j, vp_machine *m, const char *file)
{
    vp_trace *trace = vp_trace_open(file, &j->error);
    vp_step step =
        trace != NULL && vp_trace_start(trace, m, &j->error) ? VP_STEP_ACTION : VP_STEP_FAILED;
    while (step != VP_STEP_FAILED && step != VP_STEP_END)
        step = vp_trace_step(trace, m, &j->error);
    vp_trace_close(trace);
    return step == VP_STEP_END;
}

static bool write_result(job *j, vp_result *result)
{
    bool good = result != NULL && vp_write_html(&result, 1, OWN("html"), &j->error) &&
                vp_write_junit(&result, 1, OWN("xml"), &j->error);
    vp_result_free(result);
    return good;
}

static bool save_and_load(job *j, vp_machine *m)
{
    vp_state *taken = vp_state_take(m);
    bool good = taken != NULL && vp_state_write(taken, OWN("state"), &j->error);
    vp_state *loaded = good ? vp_state_read(OWN("state"), &j->error) : NULL;
    good = loaded != NULL && vp_state_restore(m, loaded, &j->error);
    vp_state_free(taken);
    vp_state_free(loaded);
    return good;
}

static bool drive_and_write(job *j, vp_machine *m)
{
    vp_error *e = &j->error;
    if (!vp_record_vcd(m, e) || !vp_record_gif(m, e) || !vp_record_vpt(m, e) ||
        !vp_record_html(m, e) || !vp_record_history(m, e) ||
        !play_file(j, m, file_of(".", j->index % COUNT_OF(chips), "vpt").text))
        return false;
    for (size_t i = 0; i < WAITS; i++)
        vp_wait(m, "idle");
    vp_finish(m);
    return vp_write_png(m, OWN("png"), e) && vp_write_report(m, OWN("json"), e) &&
           vp_write_vcd(m, OWN("vcd"), e) && vp_write_gif(m, OWN("gif"), e) &&
           vp_write_vpt(m, OWN("vpt"), e) && write_result(j, vp_result_of(m, "run", false));
}

/* A second machine reads what the first wrote as a capture. */
static void *run_machines(void *context)
{
    job *j = context;
    path module = file_of(".", j->index % COUNT_OF(chips), "yaml");
    vp_machine *m = vp_open(module.text, &j->error);
    vp_machine *again = vp_open(module.text, &j->error);
    j->good = m != NULL && again != NULL && drive_and_write(j, m) &&
              play_file(j, again, OWN("vcd")) && vp_write_png(again, OWN("again.png"), &j->error) &&
              save_and_load(j, again);
    vp_close(m);
    vp_close(again);
    return NULL;
}

static void *run_scenario(void *context)
{
    job *j = context;
    vp_result *result = vp_scenario_run(j->scenario, j->index, j->folder, VP_RUN_HTML);
    const char *failure = result != NULL ? vp_result_failure(result, 0) : "no result";
    snprintf(j->error.message, sizeof j->error.message, "%s", failure != NULL ? failure : "");
    j->good = write_result(j, result) && failure == NULL;
    return NULL;
}

static void run_both_ways(void *(*work)(void *), const vp_scenario *scenario)
{
    job serial[THREADS];
    job parallel[THREADS];
    pthread_t threads[THREADS];
    mkdir("serial", S_IRWXU);
    mkdir("parallel", S_IRWXU);
    /* In parallel first, so that whatever is set up on first use is raced for. */
    for (size_t i = 0; i < THREADS; i++) {
        parallel[i] = (job){i, "parallel", scenario};
        assert_int_equal(pthread_create(&threads[i], NULL, work, &parallel[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (size_t i = 0; i < THREADS; i++) {
        serial[i] = (job){i, "serial", scenario};
        work(&serial[i]);
        if (!serial[i].good || !parallel[i].good)
            fail_msg("job %zu: %s %s", i, serial[i].error.message, parallel[i].error.message);
    }
}

static void assert_same_files(const char *extension)
{
    for (size_t i = 0; i < THREADS; i++) {
        size_t sizes[2];
        char *serial = read_file(file_of("serial", i, extension).text, &sizes[0]);
        char *parallel = read_file(file_of("parallel", i, extension).text, &sizes[1]);
        if (sizes[0] == 0 || sizes[0] != sizes[1] || memcmp(serial, parallel, sizes[0]) != 0)
            fail_msg("%s differs", file_of("parallel", i, extension).text);
        free(serial);
        free(parallel);
    }
}

static void write_inputs(void)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        char *lines = strdup(chips[i].lines);
        for (char *at = lines; (at = strchr(at, '|')) != NULL;)
            *at = '\n';
        write_text(file_of(".", i, "vpt").text, lines);
        write_text(file_of(".", i, "yaml").text, chips[i].module);
        free(lines);
    }
}

TEST(every_chip_and_writer_gives_the_same_bytes_on_threads)
{
    static const char *const extensions[] = {"png",  "json", "vcd",   "gif",      "vpt",
                                             "html", "xml",  "state", "again.png"};
    write_inputs();
    run_both_ways(run_machines, NULL);
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        assert_same_files(extensions[i]);
}

TEST(the_runs_of_one_scenario_share_its_files)
{
    static const uint8_t black[16 * 16 * 3];
    vp_error error;
    write_inputs();
    assert_true(vp_write_rgb(black, 16, 16, "black.png", NULL));
    write_text("part.yaml", "- replay: '{panel}.vpt'\n- snap: end\n");
    write_text("s.yaml",
               "matrix: {panel: [0.yaml, 1.yaml, 2.yaml, 3.yaml], temperature: [20C, 30C]}\n"
               "allow: [uninitialised-ram]\n"
               "steps:\n- include: part.yaml\n"
               "- expect: {picture: {file: black.png, wrong-pixels: 256,\n"
               "                     region: [0, 0, 16, 16]}}\n");
    vp_scenario *scenario = vp_scenario_open("s.yaml", &error);
    if (scenario == NULL)
        fail_msg("%s", error.message);
    run_both_ways(run_scenario, scenario);
    vp_scenario_close(scenario);
    assert_same_files("html");
    assert_same_files("xml");
}

RUN_TESTS(T(every_chip_and_writer_gives_the_same_bytes_on_threads),
          T(the_runs_of_one_scenario_share_its_files))
