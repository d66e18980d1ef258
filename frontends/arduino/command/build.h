/* Building a sketch into a shared object, as the Arduino IDE builds it for a board. */
#ifndef FRONTENDS_ARDUINO_COMMAND_BUILD_H
#define FRONTENDS_ARDUINO_COMMAND_BUILD_H

#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

/* These throw std::runtime_error, with the cause for the user. */
namespace vpanel
{

namespace fs = std::filesystem;
using words = std::vector<std::string>;
using paths = std::vector<fs::path>;

/* sources.cpp */

struct sketch {
    paths tabs;    /* the .ino files, the main one first */
    paths sources; /* the C and C++ files that go with them */
    paths headers; /* beside them; a new one may change what is built */
};

struct library {
    fs::path headers; /* the folder */
    paths sources() const;
};

sketch find_sketch(const fs::path &given);
/* The folders that the user has named, and after them the sketchbooks. */
paths find_library_folders(const sketch &s, const words &given);
std::vector<library> find_libraries(const paths &folders);
/* The source file beside a header of that name, or nothing. */
fs::path source_of(const fs::path &header);

/* prototypes.cpp: takes preprocessed text, and declares the tabs' functions before they are used.
 */
std::string add_prototypes(const std::string &text, const paths &tabs);

/* cache.cpp */

std::string read_file(const fs::path &path);
void write_file(const fs::path &path, const std::string &text);
/* For file names that stand for these words. */
std::string digest(const words &parts);
/* The folder for things built in this way. It is this process's alone until the lock is closed. */
fs::path lock_cache(const words &recipe, int &lock);
/* The files that a compiler's -MD has listed, but for the system's. */
std::set<fs::path> read_dependencies(const fs::path &list);
/* Notes how the inputs of an output are now. */
void write_stamp(const fs::path &output, const std::set<fs::path> &inputs);
/* True if none of those has changed. */
bool is_fresh(const fs::path &output);

/* tools.cpp */

struct tool_run {
    words command;
    fs::path log; /* gets all that it prints */
    bool has_worked;
};

/* As many at once as there are cores. */
void run_tools(std::vector<tool_run> &runs);
/* An environment variable's words, or else these. */
words words_of_variable(const char *name, const words &otherwise);
std::string demangle(const std::string &symbol);

/* build.cpp */

struct build_request {
    fs::path sketch, core_headers;
    words board_flags, libraries;
};

/* Returns the shared object. Compilers' messages go to standard error. */
fs::path build_sketch(const build_request &request);

} // namespace vpanel

#endif
