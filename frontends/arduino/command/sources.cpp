/* Where a sketch's files and its libraries are, after Arduino's specifications of the two. */
#include <strings.h>

#include <algorithm>

#include "frontends/arduino/command/build.h"

namespace vpanel
{

static const words SOURCE_TYPES = {".cpp", ".c", ".cc", ".cxx"};
static const words HEADER_TYPES = {".h", ".hpp"};
static const words TAB_TYPES = {".ino", ".pde"};

static bool has_type(const fs::path &file, const words &types)
{
    return std::any_of(types.begin(), types.end(), [&](const std::string &type) {
        return strcasecmp(file.extension().c_str(), type.c_str()) == 0;
    });
}

/* In the order of their names, without hidden ones. None if there is no such folder. */
static paths list_folder(const fs::path &folder)
{
    paths found;
    std::error_code ignored;
    for (const fs::directory_entry &entry : fs::directory_iterator(folder, ignored))
        if (entry.path().filename().c_str()[0] != '.')
            found.push_back(entry.path());
    std::sort(found.begin(), found.end());
    return found;
}

/* NOLINTNEXTLINE(misc-no-recursion): links are not followed, so the folders bound it */
static void add_files(paths &list, const fs::path &folder, const words &types, bool goes_deeper)
{
    for (const fs::path &entry : list_folder(folder)) {
        if (fs::is_regular_file(entry) && has_type(entry, types))
            list.push_back(entry);
        else if (goes_deeper && !fs::is_symlink(entry))
            add_files(list, entry, types, true);
    }
}

static paths files_in(const fs::path &folder, const words &types)
{
    paths found;
    add_files(found, folder, types, false);
    return found;
}

/* An archive of a repository unpacks into NAME-BRANCH. */
static bool is_named_for(const fs::path &folder, const fs::path &tab)
{
    const std::string name = tab.stem();
    return folder.filename() == name || folder.filename() == name + "-main" ||
           folder.filename() == name + "-master";
}

static fs::path main_tab(const fs::path &given)
{
    std::error_code cause;
    fs::path full = fs::canonical(given, cause);
    if (cause)
        throw std::runtime_error(given.string() + ": cannot open: " + cause.message());
    if (fs::is_regular_file(full) && (has_type(full, TAB_TYPES) || has_type(full, {".cpp"})))
        return full;
    paths tabs = files_in(full, TAB_TYPES);
    for (const fs::path &tab : tabs)
        if (tabs.size() == 1 || is_named_for(full, tab))
            return tab;
    throw std::runtime_error(given.string() +
                             ": expected an .ino file, or a folder with one of its own name");
}

/* A folder of another name may hold many sketches, so only the one file is taken from it. */
sketch find_sketch(const fs::path &given)
{
    sketch s = {{main_tab(given)}, {}, {}};
    fs::path folder = s.tabs[0].parent_path();
    s.headers = files_in(folder, HEADER_TYPES);
    if (!is_named_for(folder, s.tabs[0]))
        return s;
    for (const fs::path &tab : files_in(folder, TAB_TYPES))
        if (tab != s.tabs[0])
            s.tabs.push_back(tab);
    s.sources = files_in(folder, SOURCE_TYPES);
    add_files(s.sources, folder / "src", SOURCE_TYPES, true);
    return s;
}

fs::path source_of(const fs::path &header)
{
    for (const std::string &type : SOURCE_TYPES)
        if (has_type(header, HEADER_TYPES) && fs::exists(fs::path(header).replace_extension(type)))
            return fs::path(header).replace_extension(type);
    return {};
}

paths library::sources() const
{
    paths found;
    add_files(found, headers, SOURCE_TYPES, headers.filename() == "src");
    if (headers.filename() != "src")
        add_files(found, headers / "utility", SOURCE_TYPES, false);
    return found;
}

static paths sketchbooks(const sketch &s)
{
    paths books = {s.tabs[0].parent_path().parent_path()};
    if (const char *chosen = getenv("ARDUINO_DIRECTORIES_USER"))
        books.emplace_back(chosen);
    if (const char *home = getenv("HOME"))
        books.insert(books.end(), {fs::path(home) / "Arduino", fs::path(home) / "sketchbook"});
    return books;
}

paths find_library_folders(const sketch &s, const words &given)
{
    paths folders;
    for (const std::string &folder : given) {
        if (!fs::is_directory(folder))
            throw std::runtime_error("--libraries: " + folder + " is not a folder");
        folders.push_back(fs::canonical(folder));
    }
    /* An example has its own library, and those that are installed beside that. */
    for (fs::path at = s.tabs[0]; at.has_relative_path(); at = at.parent_path()) {
        if (at.filename() == "examples" && fs::exists(at.parent_path() / "library.properties"))
            folders.push_back(at.parent_path());
        else if (at.filename() == "libraries")
            folders.push_back(at);
    }
    std::error_code ignored;
    for (const fs::path &book : sketchbooks(s))
        if (fs::is_directory(book / "libraries", ignored))
            folders.push_back(fs::canonical(book / "libraries"));
    return folders;
}

/* False if the folder is no library. */
static bool add_library(std::vector<library> &list, const fs::path &folder)
{
    for (const fs::path &headers : {folder / "src", folder}) {
        if (files_in(headers, HEADER_TYPES).empty())
            continue;
        fs::path full = fs::canonical(headers);
        if (std::none_of(list.begin(), list.end(),
                         [&](const library &l) { return l.headers == full; }))
            list.push_back({full});
        return true;
    }
    return false;
}

std::vector<library> find_libraries(const paths &folders)
{
    std::vector<library> found;
    for (const fs::path &folder : folders)
        if (!add_library(found, folder) || folder.filename() == "libraries")
            for (const fs::path &entry : list_folder(folder))
                add_library(found, entry);
    return found;
}

} // namespace vpanel
