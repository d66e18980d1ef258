/* The program's processes and threads, as /proc shows them. */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "frontends/linux/board.h"

#define TEXT_BYTES (TASK_LIMIT * sizeof "4194304")
#define PATH_BYTES (NAME_MAX + sizeof "/proc/2147483647/task//children")

/* The text is empty if the thread has gone. */
static void read_text(int folder, const char *thread, const char *name, char text[TEXT_BYTES])
{
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s", thread, name);
    int file = openat(folder, path, O_RDONLY);
    ssize_t size = file >= 0 ? read(file, text, TEXT_BYTES - 1) : 0;
    text[size > 0 ? size : 0] = '\0';
    if (file >= 0)
        close(file);
}

static uint64_t cpu_ns_of(pid_t process)
{
    clockid_t clock = 0;
    struct timespec used = {0};
    if (clock_getcpuclockid(process, &clock) == 0)
        clock_gettime(clock, &used);
    return ns_of(&used);
}

static void add_process(process_list *c, pid_t process)
{
    c->is_asleep &= c->process_count < TASK_LIMIT;
    if (c->process_count < TASK_LIMIT)
        c->processes[c->process_count++] = process;
}

bool is_counted(const process_list *c, pid_t process)
{
    for (size_t i = 0; i < c->process_count; i++)
        if (c->processes[i] == process)
            return true;
    return false;
}

static void add_children(const board *b, process_list *c, int folder, const char *thread)
{
    char text[TEXT_BYTES], *rest = text;
    read_text(folder, thread, "children", text);
    for (pid_t child; (child = (pid_t)strtol(rest, &rest, 10)) > 0;)
        if (child != b->program && !is_counted(&b->strangers, child))
            add_process(c, child);
}

static void add_thread(process_list *c, int folder, const char *thread)
{
    char text[TEXT_BYTES];
    read_text(folder, thread, "stat", text);
    /* The state follows the name, which is in brackets. */
    const char *name_end = strrchr(text, ')');
    bool is_zombie = name_end != NULL && strncmp(name_end, ") Z", strlen(") Z")) == 0;
    c->thread_count += !is_zombie;
    c->is_asleep &= is_zombie || (name_end != NULL && strncmp(name_end, ") S", strlen(") S")) == 0);
}

static void visit(const board *b, process_list *c, pid_t process)
{
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *threads = opendir(path);
    c->is_asleep &= threads != NULL;
    if (threads == NULL)
        return;
    for (const struct dirent *entry; (entry = readdir(threads)) != NULL;) {
        if (entry->d_name[0] == '.')
            continue;
        if (process != getpid())
            add_thread(c, dirfd(threads), entry->d_name);
        add_children(b, c, dirfd(threads), entry->d_name);
    }
    closedir(threads);
}

void list_processes(const board *b, process_list *c)
{
    uint64_t cpu_before_ns = 0;
    c->process_count = c->thread_count = c->cpu_ns = 0;
    c->is_asleep = true;
    if (b->program != 0)
        add_process(c, b->program);
    visit(b, c, getpid());
    for (size_t i = 0; i < c->process_count; i++) {
        cpu_before_ns += cpu_ns_of(c->processes[i]);
        visit(b, c, c->processes[i]);
    }
    for (size_t i = 0; i < c->process_count; i++)
        c->cpu_ns += cpu_ns_of(c->processes[i]);
    /* A thread that ran meanwhile may have woken one that was already counted. */
    c->is_asleep &= c->cpu_ns == cpu_before_ns;
}

bool awaits_outside(const board *b)
{
    char path[PATH_BYTES], text[TEXT_BYTES], *rest = NULL;
    snprintf(path, sizeof path, "/proc/%d", b->program);
    read_text(AT_FDCWD, path, "syscall", text);
    long number = strtol(text, &rest, 10);
    if (rest == text)
        return false;
    if (number == SYS_read)
        return strtol(rest, NULL, 0) == STDIN_FILENO && isatty(STDIN_FILENO);
    return number == SYS_connect || number == SYS_recvfrom;
}

void reap(board *b)
{
    process_list c;
    list_processes(b, &c);
    for (size_t i = 0; i < c.process_count; i++) {
        bool is_program = c.processes[i] == b->program;
        if (waitpid(c.processes[i], is_program ? &b->wait_status : NULL, WNOHANG) > 0 && is_program)
            b->program = 0;
    }
}

size_t end_family(board *b)
{
    process_list c;
    size_t ended = 0;
    /* Each round leaves the children of those that it ends to us. */
    for (bool goes_on = true; goes_on;) {
        list_processes(b, &c);
        b->program = 0;
        goes_on = false;
        for (size_t i = 0; i < c.process_count; i++) {
            pid_t process = c.processes[i], found = waitpid(process, NULL, WNOHANG);
            bool is_ended = found == 0 && kill(process, SIGKILL) == 0;
            if (is_ended)
                waitpid(process, NULL, 0);
            ended += is_ended;
            goes_on |= is_ended || found > 0;
        }
    }
    return ended;
}
