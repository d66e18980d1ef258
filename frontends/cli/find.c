/* The scenario files that `run` is given, and those in the folders that it is given. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "frontends/cli/cli.h"

#define FOLDER_DEPTH_LIMIT 32

static bool add_file(file_list *list, const char *path, bool named)
{
    found_file *grown = realloc(list->files, (list->count + 1) * sizeof *grown);
    if (grown == NULL)
        return !terminal_complain("out of memory");
    list->files = grown;
    grown[list->count] = (found_file){.path = strdup(path), .named = named};
    if (grown[list->count].path == NULL)
        return !terminal_complain("out of memory");
    list->count++;
    return true;
}

static bool is_yaml(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot != NULL && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

/* In the order of their names. Links to folders are not followed, so there can be no loop. */
/* NOLINTNEXTLINE(misc-no-recursion): FOLDER_DEPTH_LIMIT bounds it */
static bool add_folder(file_list *list, const char *folder, unsigned depth)
{
    struct dirent **entries = NULL;
    if (depth > FOLDER_DEPTH_LIMIT)
        return !terminal_complain("%s: folders nest deeper than the limit of %d", folder,
                                  FOLDER_DEPTH_LIMIT);
    int count = scandir(folder, &entries, is_visible, alphasort);
    bool good = count >= 0 || !terminal_complain("%s: cannot read: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX + sizeof entries[i]->d_name];
        struct stat status;
        snprintf(path, sizeof path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                 entries[i]->d_name);
        if (good && lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            good = add_folder(list, path, depth + 1);
        else if (good && is_yaml(path) && (stat(path, &status) != 0 || S_ISREG(status.st_mode)))
            good = add_file(list, path, false);
        free(entries[i]);
    }
    free(entries);
    return good;
}

bool find_scenarios(const arguments *args, file_list *list)
{
    for (size_t i = 0; i < args->operand_count; i++) {
        struct stat status;
        const char *path = args->operands[i];
        bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
        if (!(is_folder ? add_folder(list, path, 0) : add_file(list, path, true)))
            return false;
    }
    return true;
}
