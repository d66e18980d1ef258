/* `vpanel arduino`: builds a sketch and loads it; after a deep sleep, loads it afresh. */
#include <dlfcn.h>
#include <limits.h>
#include <setjmp.h>
#include <string.h>
#include <strings.h>

#include "frontends/arduino/board.h"
#include "frontends/arduino/command/build.h"

extern "C" {
#include "frontends/host/host.h"
}

using namespace vpanel;

static const subcommand syntax = {
    "arduino",
    "SKETCH",
    "Build an Arduino sketch with its libraries, and run it against an emulated panel",
    "  vpanel arduino app.ino --panel gdew0154t8 --pins cs=10,dc=9,rst=8,busy=7 --png glass.png\n"
    "  vpanel arduino Clock --board esp32 --libraries lib --panel gdeh0213b73 --for 120s \\\n"
    "      --pins cs=5,dc=17,rst=16,busy=4 --animate glass.gif\n",
    BOARD_OPTIONS | OPTION(OPT_BOARD) | OPTION(OPT_LIBRARIES),
    nullptr,
    nullptr};

/* With the macros that libraries test. __AVR__ is left out, since it means registers. */
static const struct board_kind {
    const char *name;
    board_pins pins;
    words flags;
} boards[] = {
    {"uno", UNO_PINS, {"-DARDUINO_ARCH_AVR", "-DARDUINO_AVR_UNO"}},
    {"esp32",
     {18, 23, 19, NONE},
     {"-DARDUINO_ARCH_ESP32", "-DARDUINO_ESP32_DEV", "-DESP32", "-funsigned-char"}},
    {"pico",
     {18, 19, 16, 26},
     {"-DARDUINO_ARCH_RP2040", "-DARDUINO_RASPBERRY_PI_PICO", "-funsigned-char"}},
};

static struct {
    void (*first)(), (*again)();
    char *rtc_start, *rtc_end;
} loaded;

static std::string rtc_memory;
static jmp_buf boot;

extern "C" void vpanel_sketch_loaded(void (*first)(), void (*again)(), char *rtc_start,
                                     char *rtc_end)
{
    loaded = {first, again, rtc_start, rtc_end};
    if (!rtc_memory.empty())
        rtc_memory.copy(rtc_start, static_cast<size_t>(rtc_end - rtc_start));
}

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sketch's destructors are registered here */
extern "C" int __wrap___cxa_atexit(void (*)(void *), void *, void *)
{
    return 0;
}

[[noreturn]] static void boot_again()
{
    rtc_memory.assign(loaded.rtc_start, loaded.rtc_end);
    longjmp(boot, 1);
}

static const board_kind &choose_board(const char *name)
{
    for (const board_kind &board : boards)
        if (name == nullptr || strcasecmp(name, board.name) == 0)
            return board;
    throw std::runtime_error("--board takes uno, esp32 or pico, not '" + std::string(name) + "'");
}

static fs::path core_headers()
{
    char path[PATH_MAX];
    if (!path_beside_program("include/vpanel-arduino", path, sizeof path))
        throw std::runtime_error(
            "cannot find the folder include/vpanel-arduino beside vpanel-arduino");
    return fs::canonical(path);
}

/* Loading it runs the constructors of its globals. */
[[noreturn]] static void run(const char *path)
{
    static void *object;
    if (setjmp(boot) != 0 && object != nullptr)
        dlclose(object);
    reboot = nullptr;
    object = dlopen(path, RTLD_NOW);
    if (object == nullptr)
        leave(terminal_complain("cannot load the sketch: %s", dlerror()));
    reboot = boot_again;
    run_sketch(loaded.first, loaded.again);
}

int main(int argc, char **argv)
{
    int status = EXIT_BAD_INPUT;
    vp_host *host = host_open(&syntax, argc, argv, &status);
    if (host == nullptr)
        return status;
    fs::path object;
    try {
        const board_kind &board = choose_board(host->args.value[OPT_BOARD]);
        const value_list &folders = host->args.libraries;
        object = build_sketch({host->args.operand, core_headers(), board.flags,
                               words(folders.items, folders.items + folders.count)});
        skip_own_calls();
        start_run(host, board.pins);
    } catch (const std::exception &cause) {
        vp_host_abandon(host);
        return terminal_complain("%s", cause.what());
    }
    run(object.c_str());
}
