/* `make bench`: `vpanel avr` against simavr with nothing attached, on the same firmware. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "tests/support/shell.h"

#define RUNS 7
#define T8 "--panel gdew0154t8 --pins cs=PB0,dc=PB5,rst=PB4,busy=PD7"
#define BUILT "\"${VPANEL%/*}\"/"
#define COMPILE "avr-gcc -mmcu=atmega2560 -DF_CPU=16000000 -Os -o own.elf "
#define HEADERS "#include <avr/io.h>\n#include <util/delay.h>\n"

/* The worst cases: firmware that resets the panel, and then does nothing but send pixels. */
static const char serial[] =
    HEADERS "static void send(char c) { SPDR = c; while (!(SPSR & 128)); }\n"
            "int main(void) { DDRB = 0x37; SPCR = 0x50; SPSR = DOUBLE; _delay_ms(10); PORTB = 0x10;"
            "_delay_ms(10); for (;;) { PORTB = 0x10; send(0x10); PORTB = 0x30;"
            "for (int i = 0; i < 2888; i++) send(i); } }";
static const char bit_banged[] =
    HEADERS "static void send(char c) { for (char i = 0; i < 8; i++, c <<= 1) {"
            "if (c & 128) PORTB |= 4; else PORTB &= ~4; PORTB |= 2; PORTB &= ~2; } }\n"
            "int main(void) { DDRB = 0x37; _delay_ms(10); PORTB = 0x10; _delay_ms(10);"
            "for (;;) { PORTB = 0x10; send(0x10); PORTB = 0x30; for (int i = 0; i < 2888; i++) "
            "send(i); } }";
static const char parallel[] = HEADERS
    "static void put(char c) { PORTA = c; PORTC &= ~1; PORTC |= 1; }\n"
    "int main(void) { PORTC = 1; DDRA = DDRC = 255; _delay_ms(10); PORTC = 9; _delay_ms(10);"
    "put(0); put(0x22); PORTC = 11; for (char c = 0;; c++) put(c); }";

static const struct {
    const char *name, *build, *options;
} loads[] = {
    {"the e-paper example", "cp " BUILT "scenarios/avr/epaper-mega.elf own.elf", T8},
    {"SPI at clock/4 without a pause", COMPILE "-DDOUBLE=0 serial.c", T8},
    {"SPI at clock/2 without a pause", COMPILE "-DDOUBLE=1 serial.c", T8},
    {"bit-banged SPI without a pause", COMPILE "bit-banged.c", T8},
    {"an 8-bit bus without a pause", COMPILE "parallel.c",
     "--panel " TFT " --pins db=PA,wr=PC0,dc=PC1,cs=PC2,rst=PC3"},
};

static double children_cpu_s(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static double time_run(const char *words)
{
    double start_s = children_cpu_s();
    assert_in_range(shell(words), 0, 1);
    return children_cpu_s() - start_s;
}

static void compare(const char *name, const char *options)
{
    double ours_s[RUNS];
    double bare_s[RUNS];
    double tuned_s[RUNS];
    char line[256];
    snprintf(line, sizeof line, "vpanel avr own.elf %s --for 1s", options);
    for (size_t run = 0; run < RUNS; run++) {
        ours_s[run] = time_run(line);
        assert_contains(err, "of panel time");
        bare_s[run] = time_run(BUILT "tests/bench/bare_simavr own.elf || exit 2");
        tuned_s[run] = time_run(BUILT "tests/bench/bare_simavr own.elf tuned || exit 2");
    }
    double with_s = median(ours_s, RUNS);
    printf("  %s: %.0f ms; %+.0f %% on bare simavr (target at most +15), %+.0f %% on it tuned\n",
           name, with_s * MILLI, 100 * (with_s / median(bare_s, RUNS) - 1),
           100 * (with_s / median(tuned_s, RUNS) - 1));
}

int main(void)
{
    if (getenv("VPANEL") == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    printf("simavr with a panel, 16 million cycles\n");
    write_text("serial.c", serial);
    write_text("bit-banged.c", bit_banged);
    write_text("parallel.c", parallel);
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        assert_int_equal(shell(loads[i].build), 0);
        compare(loads[i].name, loads[i].options);
    }
    return leave_scratch(NULL);
}
