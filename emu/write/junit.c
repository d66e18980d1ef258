/* Results as JUnit XML, which CI services show. */
#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "emu/write/atomic_file.h"
#include "emu/write/html_log.h"
#include "emu/write/result.h"

static void put_lines(FILE *out, char *const *lines, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        markup_put_text(out, lines[i]);
        fputc('\n', out);
    }
}

static void put_failure(FILE *out, const vp_result *r)
{
    const char *element = r->verdict == VP_BROKEN ? "error" : "failure";
    fprintf(out, "      <%s message=\"", element);
    markup_put_text(out, r->failure_count > 0 ? r->failures[0] : "");
    fputs("\">", out);
    put_lines(out, r->failures, r->failure_count);
    fprintf(out, "</%s>\n", element);
}

/* CI servers make a tree of the dots, as of Java's packages: "tests/boot.yaml" is "tests.boot". */
static void put_class(FILE *out, const char *path)
{
    char name[PATH_MAX];
    const char *dot = strrchr(path, '.');
    const char *end = dot != NULL && strchr(dot, '/') == NULL ? dot : path + strlen(path);
    size_t length = 0;
    for (const char *at = path; at < end && length < sizeof name - 1; at++) {
        bool starts_part = length == 0 || name[length - 1] == '.';
        if (!starts_part || (*at != '/' && *at != '.'))
            name[length++] = (char)(*at == '/' ? '.' : *at == '.' ? '_' : *at);
    }
    name[length] = '\0';
    markup_put_text(out, name);
}

static void put_time(FILE *out, uint64_t ns)
{
    fprintf(out, " time=\"%" PRIu64 ".%03" PRIu64 "\"", ns / NS_PER_S, ns % NS_PER_S / NS_PER_MS);
}

static void put_case(FILE *out, const vp_result *r)
{
    fputs("    <testcase name=\"", out);
    markup_put_text(out, r->name);
    fputs("\" classname=\"", out);
    put_class(out, r->file);
    fputs("\" file=\"", out);
    markup_put_text(out, r->file);
    fputc('"', out);
    put_time(out, r->panel_ns);
    if (r->verdict == VP_PASSED && r->warnings.count == 0) {
        fputs("/>\n", out);
        return;
    }
    fputs(">\n", out);
    if (r->verdict != VP_PASSED)
        put_failure(out, r);
    if (r->warnings.count > 0) {
        fputs("      <system-out>", out);
        put_lines(out, r->warnings.items, r->warnings.count);
        fputs("</system-out>\n", out);
    }
    if (r->verdict != VP_PASSED && r->output != NULL) {
        fputs("      <system-err>", out);
        markup_put_text(out, r->output);
        fputs("</system-err>\n", out);
    }
    fputs("    </testcase>\n", out);
}

static bool write_suite(FILE *out, const void *content)
{
    const result_list *list = content;
    size_t counts[VP_BROKEN + 1] = {0};
    uint64_t ns = 0;
    for (size_t i = 0; i < list->count; i++) {
        counts[list->results[i]->verdict]++;
        ns += MIN(list->results[i]->panel_ns, UINT64_MAX - ns);
    }
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"vpanel\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"",
            list->count, counts[VP_FAILED], counts[VP_BROKEN]);
    put_time(out, ns);
    fputs(">\n", out);
    for (size_t i = 0; i < list->count; i++)
        put_case(out, list->results[i]);
    return fputs("  </testsuite>\n</testsuites>\n", out) >= 0;
}

bool vp_write_junit(vp_result *const *results, size_t count, const char *path, vp_error *error)
{
    return atomic_file_write(path, write_suite, &(result_list){results, count}, error);
}
