/* Results as JUnit XML, which CI services show. */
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

static void put_case(FILE *out, const vp_result *r)
{
    fputs("    <testcase name=\"", out);
    markup_put_text(out, r->name);
    fputs("\" classname=\"", out);
    markup_put_text(out, r->file);
    if (r->verdict == VP_PASSED && r->warnings.count == 0) {
        fputs("\"/>\n", out);
        return;
    }
    fputs("\">\n", out);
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
    for (size_t i = 0; i < list->count; i++)
        counts[list->results[i]->verdict]++;
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"vpanel\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
            list->count, counts[VP_FAILED], counts[VP_BROKEN]);
    for (size_t i = 0; i < list->count; i++)
        put_case(out, list->results[i]);
    return fputs("  </testsuite>\n</testsuites>\n", out) >= 0;
}

bool vp_write_junit(vp_result *const *results, size_t count, const char *path, vp_error *error)
{
    return atomic_file_write(path, write_suite, &(result_list){results, count}, error);
}
