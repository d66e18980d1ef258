/* Running the compiler and the linker. */
#include <cxxabi.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <deque>
#include <iterator>
#include <sstream>

#include "frontends/arduino/command/build.h"

namespace vpanel
{

static std::vector<char *> pointers_to(words &list)
{
    std::vector<char *> pointers(list.size() + 1);
    for (size_t i = 0; i < list.size(); i++)
        pointers[i] = list[i].data();
    return pointers;
}

/* In the C locale, so that its messages can be read here. */
static pid_t start(tool_run &run)
{
    words variables = {"LC_ALL=C"};
    for (char **variable = environ; *variable != nullptr; variable++)
        if (strncmp(*variable, "LC_ALL=", strlen("LC_ALL=")) != 0)
            variables.emplace_back(*variable);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, run.log.c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    pid_t process = 0;
    int cause = posix_spawnp(&process, run.command[0].c_str(), &files, nullptr,
                             pointers_to(run.command).data(), pointers_to(variables).data());
    posix_spawn_file_actions_destroy(&files);
    if (cause != 0)
        throw std::runtime_error(
            "cannot run '" + run.command[0] + "': " + strerror(cause) +
            "; a sketch needs g++, or the compiler that CXX names, and binutils");
    return process;
}

/* It waits for each by its number, since the window is a child of this process too. */
void run_tools(std::vector<tool_run> &runs)
{
    const size_t cores = static_cast<size_t>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
    std::deque<pid_t> running;
    for (size_t done = 0; done < runs.size(); done++) {
        int status = -1;
        while (running.size() < cores && done + running.size() < runs.size())
            running.push_back(start(runs[done + running.size()]));
        waitpid(running.front(), &status, 0);
        running.pop_front();
        runs[done].has_worked = status == 0;
    }
}

words words_of_variable(const char *name, const words &otherwise)
{
    const char *value = getenv(name);
    std::istringstream text(value != nullptr ? value : "");
    words found(std::istream_iterator<std::string>(text), {});
    return found.empty() ? otherwise : found;
}

std::string demangle(const std::string &symbol)
{
    char *text = symbol.rfind("_Z", 0) == 0
                     ? abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr)
                     : nullptr;
    std::string plain = text != nullptr ? text : symbol;
    free(text);
    return plain;
}

} // namespace vpanel
