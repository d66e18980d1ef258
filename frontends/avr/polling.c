/*
 * The two loops that avr-gcc makes of `while (!(REGISTER & BIT));`. A turn changes nothing but the
 * cycle count, so turns can be counted instead of run. Opcodes are from the AVR instruction set
 * manual.
 */
#include "frontends/avr/board.h"

enum {
    IN = 0xb000, /* 1011 0AAd dddd AAAA */
    IN_MASK = 0xf800,
    SBI_SKIP = 0x9900, /* SBIC and SBIS: 1001 10s1 AAAA Abbb */
    SBI_SKIP_MASK = 0xfd00,
    SBR_SKIP = 0xfc00, /* SBRC and SBRS: 1111 11sr rrrr 0bbb */
    SBR_SKIP_MASK = 0xfc08,
    SKIPS_IF_SET = 0x0200,
    REGISTER_BITS = 0x01f0,
    BIT_NUMBER = 0x0007,
    LDS = 0x9000, /* 1001 000d dddd 0000, and an address */
    LDS_MASK = 0xfe0f,
    AND = 0x2000, /* 0010 00rd dddd rrrr */
    AND_MASK = 0xfc00,
    ANDI = 0x7000, /* 0111 KKKK dddd KKKK, on r16 to r31 */
    ANDI_MASK = 0xf000,
    RJMP_NEXT = 0xd000, /* less the words that it goes back */
};

/* The words of the loop that starts with the present instruction, or 0. */
static uint32_t loop_words(const avr_t *avr)
{
    uint32_t first = word_at(avr, 0);
    if ((first & SBI_SKIP_MASK) == SBI_SKIP)
        return word_at(avr, 1) == RJMP_NEXT - 2 ? 2 : 0;
    uint32_t test = word_at(avr, 1);
    bool tests_it = (first & IN_MASK) == IN && (test & SBR_SKIP_MASK) == SBR_SKIP &&
                    ((first ^ test) & REGISTER_BITS) == 0;
    return tests_it && word_at(avr, 2) == RJMP_NEXT - 3 ? 3 : 0;
}

static uint32_t destination(uint32_t word)
{
    return (word & REGISTER_BITS) >> 4;
}

uint8_t board_tested_bits(const avr_t *avr)
{
    enum { LOOKED_AHEAD = 3, LOW_BITS = 0x0f, HIGH_REGISTER = 0x10 };
    uint32_t load = word_at(avr, 0);
    uint32_t loaded = destination(load);
    if ((load & SBI_SKIP_MASK) == SBI_SKIP)
        return (uint8_t)(1U << (load & BIT_NUMBER));
    for (uint32_t at = (load & LDS_MASK) == LDS ? 2 : 1; at <= LOOKED_AHEAD; at++) {
        uint32_t word = word_at(avr, at);
        uint32_t source = (word >> 5 & HIGH_REGISTER) | (word & LOW_BITS);
        if ((word & SBR_SKIP_MASK) == SBR_SKIP && destination(word) == loaded)
            return (uint8_t)(1U << (word & BIT_NUMBER));
        if ((word & ANDI_MASK) == ANDI && (destination(word) | HIGH_REGISTER) == loaded)
            return (uint8_t)((word >> 4 & ~(uint32_t)LOW_BITS) | (word & LOW_BITS));
        if ((word & AND_MASK) == AND && (destination(word) == loaded) != (source == loaded))
            return avr->data[source == loaded ? destination(word) : source];
    }
    return 0;
}

void board_skip_polling(board *b, uint8_t value, uint8_t steady_bits, uint64_t cycle)
{
    avr_t *avr = b->avr;
    uint32_t words = loop_words(avr);
    if (words == 0 || avr->interrupt_state != 0 || cycle <= avr->cycle)
        return;
    uint32_t test = word_at(avr, words - 2);
    uint32_t bit = 1U << (test & BIT_NUMBER);
    if (!(steady_bits & bit) || ((value & bit) != 0) == ((test & SKIPS_IF_SET) != 0))
        return;
    /* This read stands for the last one before that cycle, or before simavr's next timer. */
    uint64_t room =
        cycle - avr->cycle < avr->run_cycle_count ? cycle - avr->cycle : avr->run_cycle_count;
    uint32_t turn_cycles = words + 1; /* the jump takes two */
    uint64_t skipped = (room - 1) / turn_cycles * turn_cycles;
    avr->cycle += skipped;
    avr->run_cycle_count -= skipped;
}
