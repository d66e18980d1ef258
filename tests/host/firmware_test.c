/* The `firmware` step, and diagnostics that point into the firmware, on every host. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

#define HEAD "panel: gdew0154t8\nallow: [refresh-too-often]\n"
#define BOARD_PINS "cs=10,dc=9,rst=8,busy=7"
#define PI_PINS "dc=25,rst=17,busy=24"
#define T8 " --panel gdew0154t8 --pins "
#define AVR_GCC "avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -DNO_WAIT g/avr/epaper.c -o a.elf "

static const struct {
    const char *keys, *command;
} hosts[] = {
    {"exec: [g/linux/stripes.py], pins: '" PI_PINS "'", "exec g/linux/stripes.py" T8 PI_PINS},
    {"avr: g/avr/epaper.elf, pins: '" BOARD_PINS "'", "avr g/avr/epaper.elf" T8 BOARD_PINS},
    {"arduino: g/arduino/square.ino, pins: {cs: 10, dc: 9, rst: 8, busy: 7}",
     "arduino g/arduino/square.ino" T8 BOARD_PINS},
};

PRINTF_LIKE(2) static void expect(int status, const char *format, ...)
{
    char words[800];
    va_list values;
    va_start(values, format);
    vsnprintf(words, sizeof words, format, values);
    va_end(values);
    assert_int_equal(shell("[ -e g ] || cp -r \"$PROJECT\"/scenarios g"), 0);
    if (shell(words) != status)
        fail_msg("%s: %s%s", words, out, err);
}

PRINTF_LIKE(2) static void run(int status, const char *format, ...)
{
    char steps[800] = HEAD;
    va_list values;
    va_start(values, format);
    vsnprintf(steps + strlen(HEAD), sizeof steps - strlen(HEAD), format, values);
    va_end(values);
    write_text("s.yaml", steps);
    expect(status, "vpanel run s.yaml --junit r.xml --html r.html");
}

static void assert_file_has(const char *path, const char *part)
{
    char *text = read_file(path, NULL);
    assert_contains(text, part);
    free(text);
}

TEST(a_scenario_sees_what_the_command_line_does)
{
    for (size_t i = 0; i < COUNT_OF(hosts); i++) {
        expect(0, "vpanel %s --temperature 7C --png alone.png", hosts[i].command);
        run(0, "temperature: 7C\nsteps: [firmware: {%s}, expect: {golden: alone.png}]",
            hosts[i].keys);
    }
}

/* The refresh takes 6 s at 25 C, and 12.6 s at 0 C. */
TEST(steps_run_at_a_time_and_after_a_refresh)
{
    for (size_t i = 0; i < COUNT_OF(hosts); i++) {
        run(1,
            "matrix: {temperature: [25C, 0C]}\nsteps:\n- firmware: {%s, during: [\n"
            "    {at: 5s, expect: {busy: true}},\n"
            "    {after-refresh: 1, expect: {busy: false, power: on}},\n"
            "    {at: 20s, expect: {power: asleep}},\n"
            "    {after-refresh: 3, snap: never}]}",
            hosts[i].keys);
        assert_contains(out, "s.yaml:9: refresh 3 never came");
        assert_null(strstr(out, "s.yaml:6"));
        assert_null(strstr(out, "s.yaml:7"));
        assert_int_equal(strstr(out, "s.yaml:8") != NULL, i == 1); /* two refreshes in the cold */
    }
}

TEST(a_fault_reaches_the_firmware)
{
    for (size_t i = 0; i < COUNT_OF(hosts); i++) {
        run(0,
            "steps: [firmware: {%s, during: [{at: 1s, busy: stuck}]}, expect: {rule: "
            "wait-timeout}]",
            hosts[i].keys);
        run(0,
            "steps: [busy: stuck, firmware: {%s, during: [{at: 9s, busy: free}, {at: 14s, expect: "
            "{busy: true}}]}]",
            hosts[i].keys);
    }
    /* Power comes back with no reset, so the sketch hangs, or else reads a BUSY that has cleared.
     */
    run(1,
        "steps: [firmware: {%s, during: [{at: 1s, brown-out: 50ms}, {at: 1040ms, expect: {power: "
        "unpowered}}]}, expect: {pixel: {x: 70, y: 70, is: black}}]",
        hosts[2].keys);
    assert_null(strstr(out, "the power state is"));
    assert_contains(out, "not black");
}

TEST(firmware_that_is_stopped_leaves_no_half_refresh_and_no_blame)
{
    run(0,
        "strict: true\nsteps: [firmware: {%s, for: 1s}, expect: {busy: false, pixel: {x: 70, y: "
        "70, is: black}}]",
        hosts[2].keys);
}

TEST(a_fixed_delay_passes_when_warm_and_fails_at_its_own_line_when_cold)
{
    run(1, "matrix: {temperature: [25C, 0C]}\nsteps: [firmware: {arduino: g/arduino/impatient.ino, "
           "pins: 'cs=10,dc=9,rst=8'}]");
    assert_contains(out,
                    "pass  s [25C]\nFAIL  s [0C]\n      g/arduino/impatient.ino:57: error: DTM1");
    assert_contains(
        out,
        "from g/arduino/impatient.ino:38 show\n          from g/arduino/impatient.ino:28 setup\n");
    assert_contains(
        out,
        "from g/arduino/impatient.ino:42 show\n          from g/arduino/impatient.ino:27 setup\n");
    assert_file_has("r.html", "impatient.ino:38 show");
}

TEST(a_failure_keeps_the_output_and_says_why)
{
    run(1, "steps: [firmware: {exec: [sh, -c, 'echo \"<a>\" {panel}; exit 3'], pins: dc=1}]");
    assert_contains(out, "s.yaml:3: 'sh' failed with exit status 3");
    assert_contains(out, "| <a> gdew0154t8\n");
    assert_file_has("r.xml", "<system-err>&#60;a&#62; gdew0154t8");
    assert_file_has("r.html", "&#60;a&#62; gdew0154t8");
    run(1, "steps: [firmware: {exec: [yes], pins: dc=1, timeout: 200ms}]");
    assert_contains(out, "stopped after 200 ms of real time");
    expect(0, "echo 'int puts(const char *); int main(void) { puts(\"hi\"); for (;;); }' | cc -x c "
              "- -o spin");
    run(1, "steps: [firmware: {exec: [./spin], pins: dc=1, timeout: 500ms}]");
    assert_contains(out, "| hi\n");
    run(1, "steps: [firmware: {arduino: g/arduino/square.ino, pins: 'cs=9,dc=10,rst=8,busy=7'}]");
    assert_contains(out, "cs and dc are swapped");
}

TEST(bad_input_stops_the_run_with_its_cause)
{
    static const char *const rows[][2] = {
        {"exec: [no-such-program], pins: dc=1", "cannot run 'no-such-program'"},
        {"exec: python3 app.py, pins: dc=1", "as a list"},
        {"avr: none.elf, pins: dc=1", "none.elf: cannot open"},
        {"avr: g/avr/epaper.elf, pins: dd=1", "did you mean 'dc'?"},
        {"avr: g/avr/epaper.elf, board: uno, pins: dc=1", "unknown key 'board'"},
        {"arduino: bad.ino, pins: dc=1", "bad.ino:1:16: error: 'nothing' was not declared"},
        {"arduino: bad.ino", "'pins' is missing"},
        {"pins: dc=1", "'arduino' or 'micropython'"},
        {"exec: [true], pins: dc=1, during: [{at: 1s, cmd: PON}]", "'cmd' cannot run while"},
        {"exec: [true], pins: dc=1, during: [{snap: a}]", "'at' or 'after-refresh'"},
        {"exec: [true], pins: dc=1, for: 1s, during: [{at: 2s, snap: a}]", "after the end"},
    };
    write_text("bad.ino", "void setup() { nothing(); }\nvoid loop() {}\n");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        run(2, "steps: [firmware: {%s}]", rows[i][0]);
        assert_contains(*err != '\0' ? err : out, rows[i][1]);
        assert_contains(*err != '\0' ? err : out, "s.yaml:3:");
    }
}

TEST(an_avr_has_lines_from_dwarf_and_from_stabs_or_is_told_how)
{
    static const char *const flags[] = {"-gdwarf-2", "-gstabs+"};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        expect(1, AVR_GCC "%s && vpanel avr a.elf --report r.json" T8 BOARD_PINS, flags[i]);
        assert_file_has("r.json", "\"where\": \"g/avr/epaper.c:43\"");
        assert_file_has("r.json",
                        "\"g/avr/epaper.c:93 show\", \"g/avr/epaper.c:103 main\"], \"busy_stack\"");
        assert_file_has("r.json", "\"g/avr/epaper.c:102 main\"]}");
    }
    expect(1, AVR_GCC "&& vpanel avr a.elf" T8 BOARD_PINS);
    assert_contains(err, "built with -g");
}

TEST(linux_programs_have_lines_in_c_and_in_python)
{
    expect(
        0,
        "sed 's/send_and_wait(DRF)/send(DRF, 0, 0), send(0xee, 0, 0), usleep(7000000)/; s/^static "
        "//' "
        "g/linux/stripes.c >a.c && cc -g a.c -lgpiod -o a && vpanel exec ./a --notes" T8 PI_PINS);
    assert_contains(err, "= in a.c:24 send\n           from a.c:57 main\n");
    expect(0, "strip a && vpanel exec ./a --notes" T8 PI_PINS);
    assert_contains(err, "built with -g");
    expect(0, "sed 45d g/linux/stripes.py >a.py && vpanel exec /usr/bin/python3 a.py" T8 PI_PINS);
    assert_contains(err, "= in a.py:24 send\n           from a.py:45 <module>\n       = BUSY since "
                         "a.py:24 send\n           from a.py:44 <module>\n");
}

TEST(exec_looks_like_a_pi_and_says_what_cannot_work)
{
    expect(1, "vpanel exec" T8 PI_PINS
              " -- sh -c 'cat /proc/device-tree/compatible | tr \"\\0\" +; grep ^Hardware "
              "/proc/cpuinfo; test -d /sys/bus/platform/drivers/gpiomem-bcm2835 && echo found'");
    assert_string_equal(out, "raspberrypi,4-model-b+brcm,bcm2711+Hardware\t: BCM2835\nfound\n");
    expect(1, "vpanel exec" T8 PI_PINS " -- cat /dev/gpiomem");
    assert_contains(err, "rpi-lgpio");
    expect(1, "echo 'int main(void) { return 1; }' | cc -static -x c - -o a && vpanel exec ./a" T8
                  PI_PINS);
    assert_contains(err, "'./a' is linked statically");
}

RUN_TESTS(T(a_scenario_sees_what_the_command_line_does), T(steps_run_at_a_time_and_after_a_refresh),
          T(a_fault_reaches_the_firmware),
          T(firmware_that_is_stopped_leaves_no_half_refresh_and_no_blame),
          T(a_fixed_delay_passes_when_warm_and_fails_at_its_own_line_when_cold),
          T(a_failure_keeps_the_output_and_says_why), T(bad_input_stops_the_run_with_its_cause),
          T(an_avr_has_lines_from_dwarf_and_from_stabs_or_is_told_how),
          T(linux_programs_have_lines_in_c_and_in_python),
          T(exec_looks_like_a_pi_and_says_what_cannot_work))
