/* What has been built before, and whether it still holds. */
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "frontends/arduino/command/build.h"

namespace vpanel
{

std::string read_file(const fs::path &path)
{
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

void write_file(const fs::path &path, const std::string &text)
{
    fs::path temporary = path.string() + ".new";
    if (!(std::ofstream(temporary) << text << std::flush))
        throw std::runtime_error(path.string() + ": cannot write: " + strerror(errno));
    fs::rename(temporary, path);
}

std::string digest(const words &parts)
{
    std::string all;
    std::ostringstream digits;
    for (const std::string &part : parts)
        all += part + '\n';
    digits << std::hex << std::hash<std::string>()(all);
    return digits.str();
}

/* Code is loaded from it, so one under /tmp must be the user's own. */
static fs::path cache_root()
{
    const char *chosen = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    fs::path root = fs::absolute(chosen != nullptr && *chosen != '\0'
                                     ? fs::path(chosen)
                                     : fs::path(home != nullptr ? home : "/") / ".cache") /
                    "vpanel";
    std::error_code ignored;
    fs::create_directories(root, ignored);
    if (access(root.c_str(), W_OK) == 0)
        return root;

    struct stat status = {};
    fs::path spare = fs::temp_directory_path() / ("vpanel-" + std::to_string(geteuid()));
    mkdir(spare.c_str(), S_IRWXU);
    if (lstat(spare.c_str(), &status) != 0 || status.st_mode != (S_IFDIR | S_IRWXU) ||
        status.st_uid != geteuid())
        throw std::runtime_error("cannot write to " + root.string() +
                                 "; XDG_CACHE_HOME names another folder");
    return spare;
}

fs::path lock_cache(const words &recipe, int &lock)
{
    fs::path folder = cache_root() / digest(recipe);
    fs::create_directories(folder);
    lock = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    flock(lock, LOCK_EX);
    return folder;
}

/* It is a rule for make: blanks and '#' have a backslash before them, and '$' is doubled. */
std::set<fs::path> read_dependencies(const fs::path &list)
{
    std::set<fs::path> found;
    std::string text = read_file(list) + '\n';
    std::string name;
    for (size_t at = text.find(':') + 1; at < text.size(); at++) {
        bool is_escaped =
            (text[at] == '\\' && strchr(" #\n", text[at + 1]) != nullptr) || text[at] == '$';
        char c = text[at += is_escaped];
        if (c != '\n' && (c != ' ' || is_escaped)) {
            name += c;
            continue;
        }
        if (!name.empty() && name.rfind("/usr/include/", 0) != 0 &&
            name.rfind("/usr/lib/gcc/", 0) != 0)
            found.insert(fs::absolute(name).lexically_normal());
        name.clear();
    }
    return found;
}

static std::string stamp_of(const std::set<fs::path> &files)
{
    std::ostringstream text;
    for (const fs::path &file : files) {
        struct stat status = {};
        stat(file.c_str(), &status);
        text << status.st_ctim.tv_sec << '.' << status.st_ctim.tv_nsec << ',' << status.st_size
             << ' ' << file.string() << '\n';
    }
    return text.str();
}

void write_stamp(const fs::path &output, const std::set<fs::path> &inputs)
{
    std::set<fs::path> files = inputs;
    files.insert(output);
    write_file(output.string() + ".stamp", stamp_of(files));
}

bool is_fresh(const fs::path &output)
{
    const std::string stamp = read_file(output.string() + ".stamp");
    std::istringstream lines(stamp);
    std::set<fs::path> files;
    for (std::string line; std::getline(lines, line);)
        files.insert(line.substr(line.find(' ') + 1));
    return !stamp.empty() && stamp == stamp_of(files);
}

} // namespace vpanel
