/*
 * Clears the GDEW0154T8 and draws a chequerboard, in plain avr-libc.
 *
 *   vpanel avr epaper.elf --panel gdew0154t8 --pins cs=10,dc=9,rst=8,busy=7 --png glass.png
 *
 * On the ATmega2560 the pins are cs=PB0,dc=PB5,rst=PB4,busy=PD7. BIT_BANGED leaves the SPI unit
 * off, and NO_WAIT makes the mistake of not waiting for BUSY.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

#ifdef __AVR_ATmega2560__
enum { CS = _BV(PB0), SCK = _BV(PB1), MOSI = _BV(PB2), RST = _BV(PB4), DC = _BV(PB5) };
#else
enum { RST = _BV(PB0), DC = _BV(PB1), CS = _BV(PB2), MOSI = _BV(PB3), SCK = _BV(PB5) };
#endif

enum {
    PSR = 0x00,
    POF = 0x02,
    PON = 0x04,
    DSLP = 0x07,
    DTM1 = 0x10,
    DRF = 0x12,
    DTM2 = 0x13,
    TRES = 0x61
};
enum { BLACK_AND_WHITE_FROM_OTP = 0x1f, SLEEP_KEY = 0xa5, SIDE = 152, SQUARE = 8 };

static void data(uint8_t byte)
{
    PORTB &= ~CS;
#ifdef BIT_BANGED
    for (uint8_t mask = 0x80; mask != 0; mask >>= 1) {
        PORTB = byte & mask ? PORTB | MOSI : PORTB & ~MOSI;
        PORTB |= SCK;
        PORTB &= ~SCK;
    }
#else
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
#endif
    PORTB |= CS;
}

static void command(uint8_t code)
{
    PORTB &= ~DC;
    data(code);
    PORTB |= DC;
}

static void wait_until_idle(void)
{
    _delay_ms(1);
#ifndef NO_WAIT
    loop_until_bit_is_set(PIND, PD7);
#endif
}

static void start(void)
{
    PORTB = CS;
    DDRB = CS | SCK | MOSI | RST | DC;
#ifndef BIT_BANGED
    SPCR = _BV(SPE) | _BV(MSTR);
#endif
    _delay_ms(10);
    PORTB |= RST;
    wait_until_idle();
    command(PSR);
    data(BLACK_AND_WHITE_FROM_OTP);
    command(TRES);
    data(SIDE);
    data(0);
    data(SIDE);
    command(PON);
    wait_until_idle();
}

static void send_plane(uint8_t code, uint8_t squares)
{
    command(code);
    for (uint8_t y = 0; y < SIDE; y++)
        for (uint8_t column = 0; column < SIDE / SQUARE; column++)
            data((column ^ y / SQUARE) & 1 ? 0xff : squares);
}

static void show(uint8_t squares)
{
    send_plane(DTM1, 0xff);
    send_plane(DTM2, squares);
    command(DRF);
    wait_until_idle();
}

int main(void)
{
    start();
    show(0xff);
    show(0x00);
    command(POF);
    wait_until_idle();
    command(DSLP);
    data(SLEEP_KEY);
    cli();
    sleep_mode();
}
