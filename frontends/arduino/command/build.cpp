/*
 * Every library is on the include path, and the compiler's lists of headers show which are used.
 * The files of a large one are compiled only while symbols are missing: a display library may have
 * a hundred drivers, and a sketch needs one.
 */
#include "frontends/arduino/command/build.h"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "emu/vpanel.h"

namespace vpanel
{

/* Firmware may loop for ever on purpose, and each of its calls must leave a frame. */
static const words COMMON_FLAGS = {"-DARDUINO=10819",
                                   "-w",
                                   "-O1",
                                   "-g1",
                                   "-fPIC",
                                   "-fno-finite-loops",
                                   "-fno-omit-frame-pointer",
                                   "-fno-optimize-sibling-calls",
                                   "-ffunction-sections",
                                   "-fdata-sections"};
/* The last two keep g++ from running on into other code where a `return` is missing. */
static const words CXX_FLAGS = {"-std=gnu++17", "-fpermissive", "-fsanitize=unreachable",
                                "-fsanitize-undefined-trap-on-error"};
constexpr size_t SMALL_LIBRARY_FILES = 12;
/* Nothing is exported, so that it can be unloaded; and a board never runs destructors. */
static const char EXPORTS[] = "{ local: *; };\n";
static const words LINK_FLAGS = {"-shared", "-Wl,--gc-sections", "-Wl,--wrap=__cxa_atexit"};

static words operator+(words first, const words &second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

static bool is_under(const fs::path &file, const fs::path &folder)
{
    return file.string().rfind((folder / "").string(), 0) == 0;
}

/* The line that has `part`, or else nothing. */
static std::string line_with(const std::string &text, const char *part)
{
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);)
        if (line.find(part) != std::string::npos)
            return line;
    return "";
}

/* This program's libraries have names too, such as crc32, that are not for sketches. */
static bool is_in_core(const std::string &symbol)
{
    Dl_info found = {};
    Dl_info own = {};
    return dladdr(dlsym(RTLD_DEFAULT, symbol.c_str()), &found) != 0 && dladdr(EXPORTS, &own) != 0 &&
           found.dli_fbase == own.dli_fbase;
}

namespace
{

class builder
{
  public:
    explicit builder(const build_request &request);
    builder(const builder &) = delete;
    ~builder()
    {
        close(lock);
    }
    fs::path build();

  private:
    [[noreturn]] void fail(const fs::path &log) const;
    void run(const words &command, const fs::path &log) const;
    void take_object(const fs::path &object);
    void compile_tabs();
    void compile(const paths &sources);
    words link();
    paths uncompiled_sources(size_t most_files) const;
    void prefer_namesakes();
    void stamp(const fs::path &output, const std::set<fs::path> &read) const;

    sketch own;
    paths folders;
    std::vector<library> libraries;
    words compiler;
    int lock = -1;
    const fs::file_time_type began = fs::file_time_type::clock::now();
    fs::path cache;
    std::string stem; /* of the sketch's files in the cache */

    std::set<fs::path> inputs, tried;
    words objects;
    fs::path first_failure; /* its log */
};

builder::builder(const build_request &request)
    : own(find_sketch(request.sketch)), folders(find_library_folders(own, request.libraries)),
      libraries(find_libraries(folders)),
      compiler(words_of_variable("CXX", {"g++"}) + COMMON_FLAGS + request.board_flags +
               words_of_variable("CXXFLAGS", {}) + words{"-I", request.core_headers})
{
    for (const library &l :
         libraries) /* after the system's, of which a library may have a namesake */
        compiler = compiler + words{"-idirafter", l.headers};
    cache = lock_cache(compiler + words{vp_version()}, lock);
    stem = cache / digest(words(own.tabs.begin(), own.tabs.end()) +
                          words(own.sources.begin(), own.sources.end()) +
                          words(own.headers.begin(), own.headers.end()));
    compiler = compiler + words{"-I", cache};
}

/* Of the libraries that have Name.h, the one called Name is meant. */
void builder::prefer_namesakes()
{
    for (const library &l : libraries) {
        const fs::path name = (l.headers.filename() == "src" ? l.headers.parent_path() : l.headers)
                                  .filename()
                                  .string() +
                              ".h";
        auto has_it = [&](const library &other) { return fs::exists(other.headers / name); };
        if (has_it(l) && !fs::exists(cache / name) &&
            &*std::find_if(libraries.begin(), libraries.end(), has_it) != &l)
            write_file(cache / name, "#include \"" + (l.headers / name).string() + "\"\n");
    }
}

/* A file that was saved meanwhile may have been read as it was before. */
void builder::stamp(const fs::path &output, const std::set<fs::path> &read) const
{
    std::error_code ignored;
    if (std::none_of(read.begin(), read.end(), [&](const fs::path &file) {
            const fs::file_time_type saved = fs::last_write_time(file, ignored);
            return !is_under(file, cache) && saved > began &&
                   saved <= fs::file_time_type::clock::now();
        }))
        write_stamp(output, read);
}

void builder::fail(const fs::path &log) const
{
    const std::string said = read_file(log);
    const std::string fatal = line_with(said, "fatal error: ");
    std::string cause = "the sketch does not build: " + line_with(said, "error");
    std::cerr << said;
    if (fatal.find("No such file") != std::string::npos ||
        fatal.find("not found") != std::string::npos) {
        cause += "\n  no library has that header; install one in the sketchbook, or name it with "
                 "--libraries. If it is the board's own, it is not emulated";
        for (const fs::path &folder : folders)
            cause += "\n  searched " + folder.string();
    }
    throw std::runtime_error(cause);
}

void builder::run(const words &command, const fs::path &log) const
{
    std::vector<tool_run> runs = {{command, log, false}};
    run_tools(runs);
    if (!runs[0].has_worked)
        fail(log);
}

void builder::take_object(const fs::path &object)
{
    std::set<fs::path> read = read_dependencies(object.string() + ".d");
    stamp(object, read);
    inputs.merge(read);
    objects.push_back(object);
}

void builder::compile_tabs()
{
    const std::string object = stem + ".o";
    const std::string log = stem + ".log";
    std::string whole = "#include <Arduino.h>\n";
    for (const fs::path &tab : own.tabs)
        whole += "#include \"" + tab.string() + "\"\n";
    if (!is_fresh(object)) {
        write_file(stem + ".cpp", whole + "#include <vpanel_sketch.h>\n");
        run(compiler + CXX_FLAGS +
                words{"-I", own.tabs[0].parent_path(), "-E", "-MD", "-MT", "o", "-MF",
                      object + ".d", stem + ".cpp", "-o", stem + ".ii"},
            log);
        write_file(stem + ".ii", add_prototypes(read_file(stem + ".ii"), own.tabs));
        run(compiler + CXX_FLAGS + words{"-c", stem + ".ii", "-o", object}, log);
    }
    take_object(object);
    tried.insert(own.tabs.begin(), own.tabs.end());
}

/* A failure is only noted, since the file may be for hardware that the sketch does not use. */
void builder::compile(const paths &sources)
{
    std::vector<tool_run> runs;
    for (const fs::path &source : sources) {
        const std::string object = cache / (digest({source}) + ".o");
        words command = compiler + (source.extension() == ".c" ? words{"-x", "c"} : CXX_FLAGS);
        if (is_under(source, own.tabs[0].parent_path()))
            command = command + words{"-I", own.tabs[0].parent_path()};
        if (fs::is_directory(source.parent_path() / "utility"))
            command = command + words{"-I", source.parent_path() / "utility"};
        tried.insert(source);
        if (is_fresh(object))
            take_object(object);
        else
            runs.push_back({command + words{"-MD", "-MT", "o", "-MF", object + ".d", "-c", source,
                                            "-o", object},
                            object + ".log", false});
    }
    run_tools(runs);
    for (const tool_run &done : runs) {
        if (done.has_worked)
            take_object(done.command.back());
        else if (first_failure.empty())
            first_failure = done.log;
    }
}

/* Returns the symbols that neither the objects nor this program have. */
words builder::link()
{
    const std::string log = stem + ".log";
    write_file(stem + ".exports", EXPORTS);
    run(words_of_variable("CXX", {"g++"}) + words_of_variable("CXXFLAGS", {}) + LINK_FLAGS +
            objects +
            words{"-Xlinker", "--version-script=" + stem + ".exports", "-o", stem + ".new.so"},
        log);
    run({"nm", "--dynamic", "--undefined-only", stem + ".new.so"}, log);
    std::istringstream listing(read_file(log));
    words missing;
    for (std::string kind, symbol; listing >> kind >> symbol;)
        if (kind == "U" && symbol.find('@') == std::string::npos && !is_in_core(symbol))
            missing.push_back(symbol);
    return missing;
}

paths builder::uncompiled_sources(size_t most_files) const
{
    std::set<fs::path> found;
    for (const library &l : libraries) {
        if (std::any_of(inputs.begin(), inputs.end(),
                        [&](const fs::path &file) { return is_under(file, l.headers); })) {
            paths sources = l.sources();
            if (sources.size() <= most_files)
                found.insert(sources.begin(), sources.end());
        }
    }
    for (const fs::path &file : inputs)
        if (std::none_of(libraries.begin(), libraries.end(),
                         [&](const library &l) { return is_under(file, l.headers); }))
            found.insert(source_of(file));
    paths left;
    std::copy_if(found.begin(), found.end(), std::back_inserter(left), [&](const fs::path &source) {
        return !source.empty() && tried.count(source) == 0 && inputs.count(source) == 0;
    });
    return left;
}

/* A file is mostly named after its class, and a mangled name has the length before each part. */
paths likely_sources(const paths &sources, const words &missing)
{
    paths likely;
    std::copy_if(
        sources.begin(), sources.end(), std::back_inserter(likely), [&](const fs::path &source) {
            const std::string name = source.stem();
            return std::any_of(missing.begin(), missing.end(), [&](const std::string &symbol) {
                return symbol.find(std::to_string(name.size()) + name) != std::string::npos;
            });
        });
    return likely.empty() ? sources : likely;
}

fs::path builder::build()
{
    fs::path output = stem + ".so";
    if (is_fresh(output))
        return output;
    prefer_namesakes();
    compile_tabs();
    compile(own.sources);
    if (!first_failure.empty())
        fail(first_failure);
    for (;;) {
        for (paths small; !(small = uncompiled_sources(SMALL_LIBRARY_FILES)).empty();)
            compile(small);
        const words missing = link();
        const paths sources = uncompiled_sources(SIZE_MAX);
        if (missing.empty())
            break;
        if (sources.empty() && !first_failure.empty())
            fail(first_failure);
        if (sources.empty())
            throw std::runtime_error("the sketch does not link: undefined reference to " +
                                     demangle(missing[0]));
        compile(likely_sources(sources, missing));
    }
    fs::rename(stem + ".new.so", output);
    stamp(output, inputs);
    return output;
}

} // namespace

fs::path build_sketch(const build_request &request)
{
    return builder(request).build();
}

} // namespace vpanel
