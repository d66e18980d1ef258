/*
 * `make bench`: what a panel costs simavr. For the baseline the same firmware runs as long with the
 * panel on ports that it never touches, so simavr's own handlers serve the ports that it does.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "tests/support/shell.h"

#define RUNS 5
#define BAD_INPUT 2 /* as the baseline's wiring is */
#define APART "cs=PL0,dc=PL1,sck=PL2,mosi=PL3,miso=PL4"
#define T8_PINS "cs=PB0,dc=PB5,rst=PB4,busy=PD7"
#define HEADERS "#include <avr/io.h>\n#include <util/delay.h>\n"

/* The worst cases: firmware that resets the panel, and then does nothing but send pixels. */
static const char serial[] =
    HEADERS "static void send(char c) { SPDR = c; while (!(SPSR & 128)); }\n"
            "int main(void) { DDRB = 0x37; SPCR = 0x50; _delay_ms(10); PORTB = 0x10; _delay_ms(10);"
            "for (;;) { PORTB = 0x10; send(0x10); PORTB = 0x30; for (int i = 0; i < 2888; i++) "
            "send(i); } }";
static const char parallel[] = HEADERS
    "static void put(char c) { PORTA = c; PORTC &= ~1; PORTC |= 1; }\n"
    "int main(void) { PORTC = 1; DDRA = DDRC = 255; _delay_ms(10); PORTC = 9; _delay_ms(10);"
    "put(0); put(0x22); PORTC = 11; for (char c = 0;; c++) put(c); }";

static const struct {
    const char *name, *source, *words, *wired, *apart;
} loads[] = {
    {"the e-paper example", NULL,
     "\"${VPANEL%/*}\"/scenarios/avr/epaper-mega.elf --panel gdew0154t8", T8_PINS, APART},
    {"SPI without a pause", serial, "own.elf --panel gdew0154t8", T8_PINS, APART},
    {"8-bit bus without a pause", parallel, "own.elf --panel " TFT,
     "db=PA,wr=PC0,dc=PC1,cs=PC2,rst=PC3", "db=PK,cs=PL0,dc=PL1,wr=PL2"},
};

static double children_cpu_s(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)usage.ru_utime.tv_sec + (double)usage.ru_utime.tv_usec / 1e6;
}

static double time_run(const char *words, const char *pins, bool is_wired)
{
    char line[256];
    snprintf(line, sizeof line, "vpanel avr %s --pins %s --for 1s", words, pins);
    double start_s = children_cpu_s();
    assert_int_equal(shell(line) != BAD_INPUT, is_wired);
    assert_contains(err, "of panel time");
    return children_cpu_s() - start_s;
}

int main(void)
{
    if (getenv("VPANEL") == NULL || enter_scratch(NULL) != 0)
        return EXIT_FAILURE;
    printf("simavr with a panel, 16 million cycles\n");
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        double wired_s[RUNS];
        double apart_s[RUNS];
        if (loads[i].source != NULL) {
            write_text("own.c", loads[i].source);
            assert_int_equal(
                shell("avr-gcc -mmcu=atmega2560 -DF_CPU=16000000 -Os own.c -o own.elf"), 0);
        }
        for (size_t run = 0; run < RUNS; run++) {
            wired_s[run] = time_run(loads[i].words, loads[i].wired, true);
            apart_s[run] = time_run(loads[i].words, loads[i].apart, false);
        }
        double with_s = median(wired_s, RUNS);
        double without_s = median(apart_s, RUNS);
        printf("  %s: %.2f s against %.2f s, %+.0f %% (target at most +15)\n", loads[i].name,
               with_s, without_s, 100 * (with_s / without_s - 1));
    }
    return leave_scratch(NULL);
}
