/* Sets simavr up, and runs it to the end. */
#include "frontends/avr/board.h"

#include <simavr/avr_eeprom.h>
#include <simavr/avr_uart.h>
#include <stdlib.h>
#include <string.h>

#define TICKS_PER_S 1000
#define TICKS_PER_S_WITH_INTERRUPTS 100000
#define SUPPLY_MV 5000
/* simavr follows a wild pointer before it notices, so all that one can reach must exist. */
#define DATA_REACH_BYTES (1U << 17)
#define FLASH_REACH_BYTES (1U << 25)

#define RJMP_TO_ITSELF 0xcfffU
#define WDTCSR 0x60 /* on both chips */
enum { WDE = 0x08, WDIE = 0x40 };

avr_io_t *board_find_unit(avr_io_t *from, const char *kind)
{
    while (from != NULL && strcmp(from->kind, kind) != 0)
        from = from->next;
    return from;
}

static void drop_message(avr_t *avr, const int level, const char *format, va_list values)
{
    (void)avr, (void)level, (void)format, (void)values;
}

static void sleep_in_no_time(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

static void print_byte(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq, (void)context;
    putchar((uint8_t)value);
}

/* avr-libc's exit(), and so the end of main: a jump to itself, which nothing can interrupt. */
static bool has_halted(const avr_t *avr)
{
    bool will_reset = (avr->data[WDTCSR] & (WDE | WDIE)) == WDE;
    return !avr->sreg[S_I] && word_at(avr, 0) == RJMP_TO_ITSELF && !will_reset;
}

static avr_cycle_count_t tick(avr_t *avr, avr_cycle_count_t when, void *context)
{
    board *b = context;
    bool listens = interrupts_watch_signal(b);
    (void)when;
    board_catch_up(b);
    ports_sense_signal(b, listens);
    interrupts_sense_level(b);
    b->has_timed_out = b->now_ns >= b->limit_ns;
    b->has_ended |= b->has_timed_out || has_halted(avr);
    if (b->has_ended) /* a sleeping CPU still goes on to the next timer */
        return avr->cycle + 1;
    uint64_t cycles = avr->frequency / (listens ? TICKS_PER_S_WITH_INTERRUPTS : TICKS_PER_S);
    double cycles_left = (double)(b->limit_ns - b->now_ns) * avr->frequency / NS_PER_S;
    return avr->cycle + 1 + (cycles_left < (double)cycles ? (uint64_t)cycles_left : cycles);
}

/* Comes after simavr's own peripherals have been reset. */
static avr_cycle_count_t first_tick(avr_t *avr, avr_cycle_count_t when, void *context)
{
    interrupts_reset(context);
    ports_reset(context);
    avr_cycle_timer_register(avr, tick(avr, when, context) - avr->cycle, tick, context);
    return 0;
}

/* A reset, such as the watchdog's, clears the registers and simavr's timers. */
static void restart(avr_io_t *io)
{
    board *b = (board *)io;
    /* By default simavr looks at its timers after every instruction. */
    b->avr->run_cycle_limit = UINT32_MAX;
    spi_reset(b);
    ports_drive(b);
    avr_cycle_timer_register(b->avr, 1, first_tick, b);
}

static bool widen(uint8_t **memory, size_t size, size_t wider_size)
{
    uint8_t *wider = calloc(wider_size, 1);
    if (wider == NULL)
        return false;
    memcpy(wider, *memory, size);
    free(*memory);
    *memory = wider;
    return true;
}

static void attach_uart(avr_t *avr)
{
    /* By default simavr prints lines itself, and sleeps in real time while firmware polls. */
    for (avr_io_t *io = avr->io_port; (io = board_find_unit(io, "uart")) != NULL; io = io->next) {
        avr_uart_t *uart = (avr_uart_t *)io;
        uart->flags = 0;
        if (uart->name == '0')
            avr_irq_register_notify(io->irq + UART_IRQ_OUTPUT, print_byte, NULL);
    }
}

bool board_start(board *b, image *im, uint32_t clock_hz)
{
    avr_global_logger_set(drop_message);
    avr_t *avr = b->avr = avr_make_mcu_by_name(im->chip->name);
    if (avr == NULL || avr_init(avr) != 0)
        return !terminal_complain("simavr cannot make an %s", im->chip->name);
    if (!widen(&avr->data, avr->ramend + 1U, DATA_REACH_BYTES) ||
        !widen(&avr->flash, avr->flashend + 1U, FLASH_REACH_BYTES))
        return !terminal_complain("out of memory");
    avr->frequency = clock_hz;
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MV;
    avr->sleep = sleep_in_no_time;
    avr_loadcode(avr, im->flash, im->flash_bytes, 0);
    avr_eeprom_desc_t eeprom = {im->eeprom, 0, im->chip->eeprom_bytes};
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    b->cycle_ns = ((uint64_t)NS_PER_S << FRACTION_BITS) / clock_hz;
    b->start_ns = b->now_ns = vp_now_ns(b->machine);
    b->signal = signal_pin(b->machine) == VP_PIN_TE ? WIRE_TE : WIRE_BUSY;
    b->signal_interrupt = mcu_interrupt_mask(im->chip, b->pins[b->signal]);
    attach_uart(avr);
    ports_attach(b);
    spi_attach(b, im->chip);
    b->io = (avr_io_t){.kind = "panel", .reset = restart};
    avr_register_io(avr, &b->io);
    restart(&b->io);
    return calls_attach(b, im);
}

bool board_run(board *b)
{
    avr_t *avr = b->avr;
    while (!b->has_ended && (avr->state == cpu_Running || avr->state == cpu_Sleeping))
        avr->run(avr);
    board_catch_up(b);
    fflush(stdout);
    return b->has_ended || avr->state == cpu_Done ||
           !terminal_complain(
               "the firmware crashed after %.3f ms: it ran off the end of flash, or reached "
               "outside RAM",
               (double)(b->now_ns - b->start_ns) / NS_PER_MS);
}
