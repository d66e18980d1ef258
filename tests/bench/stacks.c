/* What it costs each host to find the firmware's call stacks. */
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/support.h"

#define MOST_PERCENT 20
#define ROUNDS 5

/* The worst case: nothing but commands, each with a byte of data. */
static const char sketch[] = "#include <SPI.h>\n"
                             "void send(int dc, int b) { digitalWrite(9, dc); digitalWrite(10, 0); "
                             "SPI.transfer(b); digitalWrite(10, 1); }\n"
                             "void set(int code, int b) { send(0, code); send(1, b); }\n"
                             "void setup() { pinMode(9, OUTPUT); pinMode(10, OUTPUT); for (int i = "
                             "0; i < 30000; i++) set(0x50, 0x97); }\n"
                             "void loop() {}\n";
static const char script[] =
    "import gpiod, spidev\n"
    "spi = spidev.SpiDev(0, 0); chip = gpiod.Chip('gpiochip0'); dc = chip.get_line(25)\n"
    "dc.request('a', gpiod.LINE_REQ_DIR_OUT)\n"
    "def send(level, byte): dc.set_value(level); spi.writebytes([byte])\n"
    "def put(code, byte): send(0, code); send(1, byte)\n"
    "for _ in range(1000): put(0x50, 0x97)\n";
static const char program[] =
    "#include <fcntl.h>\n#include <gpiod.h>\n#include <unistd.h>\n"
    "int spi; struct gpiod_line *dc;\n"
    "void send(int level, char byte) { gpiod_line_set_value(dc, level); write(spi, &byte, 1); }\n"
    "int main(void) { spi = open(\"/dev/spidev0.0\", O_RDWR);\n"
    "  dc = gpiod_chip_get_line(gpiod_chip_open(\"/dev/gpiochip0\"), 25); "
    "gpiod_line_request_output(dc, \"a\", 0);\n"
    "  for (int i = 0; i < 1000; i++) { send(0, 0x50); send(1, 0x97); } }\n";

/* The two take turns, so that a busy spell of the machine falls on both. */
static void compare(const char *what, const char *const *words)
{
    double ratios[ROUNDS];
    time_program(1, "none", words); /* a sketch is built here */
    for (size_t i = 0; i < ROUNDS; i++) {
        ratios[i] = time_program(3, "none", words);
        setenv("VPANEL_NO_STACKS", "1", 1);
        ratios[i] /= time_program(3, "none", words);
        unsetenv("VPANEL_NO_STACKS");
    }
    printf("call stacks, %s: %+.0f %% (at most %d wanted)\n", what,
           (median(ratios, ROUNDS) - 1) * 100, MOST_PERCENT);
}

int main(void)
{
    char here[4096];
    const char *vpanel = getenv("VPANEL");
    if (vpanel == NULL || enter_scratch(NULL) != 0)
        return 1;
    setenv("XDG_CACHE_HOME", getcwd(here, sizeof here), 1);
    write_text("a.ino", sketch);
    write_text("a.py", script);
    write_text("a.c", program);
    if (system("cc -g -w a.c -lgpiod -o a") != 0)
        return 1;
    compare("a sketch of 30,000 commands",
            (const char *[]){vpanel, "arduino", "a.ino", "--panel=gdew0154t8", "--pins=cs=10,dc=9",
                             NULL});
    compare("1,000 commands from Python",
            (const char *[]){vpanel, "exec", "--panel=gdew0154t8", "--pins=dc=25",
                             "/usr/bin/python3", "a.py", NULL});
    compare("1,000 commands from C",
            (const char *[]){vpanel, "exec", "--panel=gdew0154t8", "--pins=dc=25", "./a", NULL});
    compare("the AVR example, with a note to look up",
            (const char *[]){vpanel, "avr", project_path("scenarios/avr/epaper.elf"),
                             "--panel=gdew0154t8", "--pins=cs=10,dc=9,rst=8,busy=7", "--notes",
                             NULL});
    return leave_scratch(NULL);
}
