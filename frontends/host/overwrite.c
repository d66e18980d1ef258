/* Keeps outputs off the files that users have made, as after a slip such as `--html *.yaml`. */
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "frontends/host/common.h"

#define HEAD_BYTES 4096
#define OWN_VCD_MARK "$version vpanel "

static const char scenario[] = "a scenario", trace[] = "a trace", capture[] = "a capture";

typedef struct {
    const char *mark, *kind;
} file_sign;

static const file_sign extensions[] = {
    {".yaml", scenario}, {".yml", scenario}, {".vpt", trace},   {".sr", capture},
    {".csv", capture},   {".dsl", capture},  {".sal", capture},
};

/* At the start of a line. */
static const file_sign openings[] = {
    {"steps:", scenario},    {"panel:", scenario},  {"panel ", trace},     {"cmd ", trace},
    {"$timescale", capture}, {"$version", capture}, {"$date", capture},    {"$var ", capture},
    {"PK\3\4", capture},     {"<SALEAE>", capture}, {"Time [s]", capture}, {"Time[s]", capture},
};

/* Dropping zeros and all that is not ASCII leaves the text of any encoding. */
static void read_head(const char *path, char head[HEAD_BYTES])
{
    FILE *in = fopen(path, "rb");
    size_t length = 0;
    for (int byte, count = 1; in != NULL && count < HEAD_BYTES && (byte = getc(in)) != EOF; count++)
        if (byte > 0 && byte <= INT8_MAX)
            head[length++] = (char)byte;
    head[length] = '\0';
    if (in != NULL)
        fclose(in);
}

static const char *kind_by_content(const char *head)
{
    for (const char *line = head; *line != '\0'; line += strcspn(line, "\r\n")) {
        line += strspn(line, " \t\r\n");
        for (size_t i = 0; i < COUNT_OF(openings); i++)
            if (strncasecmp(line, openings[i].mark, strlen(openings[i].mark)) == 0)
                return openings[i].kind;
    }
    return NULL;
}

static const char *kind_by_name(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot != NULL && i < COUNT_OF(extensions); i++)
        if (strcasecmp(dot, extensions[i].mark) == 0)
            return extensions[i].kind;
    return NULL;
}

/* What kind of input the output would replace, or NULL. An earlier output of its own kind may go.
 */
static const char *replaced_kind(option_id output, const char *path)
{
    struct stat status;
    char head[HEAD_BYTES];
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size == 0)
        return NULL;
    read_head(path, head);
    const char *held = kind_by_content(head);
    const char *kind = held != NULL ? held : kind_by_name(path);
    bool is_own = output == OPT_VCD ? strncmp(head, OWN_VCD_MARK, strlen(OWN_VCD_MARK)) == 0
                                    : output == OPT_RECORD && kind == trace;
    return is_own ? NULL : kind;
}

bool path_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (a == NULL || b == NULL)
        return false;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool output_check_paths(const arguments *args, const char *input)
{
    static const option_id outputs[] = {OPT_PNG,   OPT_REPORT, OPT_VCD,    OPT_ANIMATE,   OPT_HTML,
                                        OPT_JUNIT, OPT_STATE,  OPT_RECORD, OPT_SCREENSHOT};
    const char *const *value = args->value;
    if (value[OPT_STATE] != NULL && strcmp(value[OPT_STATE], "-") == 0)
        return !terminal_complain("--state needs a file, since it is both read and written");
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        const char *path = value[outputs[i]];
        for (size_t j = i + 1; j < COUNT_OF(outputs); j++)
            if (path_same_file(path, value[outputs[j]]))
                return !terminal_complain("%s: an output would replace another one", path);
        if (path_same_file(path, input))
            return !terminal_complain("%s: an output would replace %s", path,
                                      args->firmware != NULL ? "the firmware" : "the trace itself");
        /* A state is read first, which refuses any other file. */
        const char *kind =
            path != NULL && outputs[i] != OPT_STATE ? replaced_kind(outputs[i], path) : NULL;
        if (kind != NULL)
            return !terminal_complain(
                "%s: an output would replace %s; name another file, or remove this one", path,
                kind);
    }
    return true;
}
