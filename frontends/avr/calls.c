/*
 * The firmware's call stack. AVR code keeps no chain of frames, so the stack is searched for return
 * addresses. Opcodes are from the AVR instruction set manual.
 */
#include <limits.h>
#include <stdlib.h>

#include "frontends/avr/board.h"
#include "frontends/host/stacks.h"

enum {
    CALL = 0x940e, /* 1001 010k kkkk 111k, and 16 more bits of the address */
    CALL_MASK = 0xfe0e,
    RCALL = 0xd000, /* 1101 kkkk kkkk kkkk */
    RCALL_MASK = 0xf000,
    RCALL_BACK = 0x0800,
    ICALL = 0x9509, /* and EICALL */
    ICALL_MASK = 0xffef,
};

/* Addresses here count words. These two are targets that are none. */
#define NO_CALL UINT32_MAX
#define INDIRECT (UINT32_MAX - 1)

static uint32_t flash_word(const avr_t *avr, uint32_t address)
{
    return (uint32_t)avr->flash[2 * (size_t)address + 1] << CHAR_BIT |
           avr->flash[2 * (size_t)address];
}

/* Where the call leads that would return to this address. */
static uint32_t target_before(const call_finder *f, uint32_t back)
{
    if (back < 2 || back >= f->word_count)
        return NO_CALL;
    uint32_t first = flash_word(f->avr, back - 2);
    uint32_t last = flash_word(f->avr, back - 1);
    uint32_t offset = last & ~(uint32_t)RCALL_MASK;
    uint32_t target = NO_CALL;
    if ((first & CALL_MASK) == CALL)
        target = (first & 1U) << 2 * CHAR_BIT | last;
    else if ((last & ICALL_MASK) == ICALL)
        return INDIRECT;
    else if ((last & RCALL_MASK) == RCALL && offset != 0) /* `rcall .` only makes room */
        target = back + offset - 2 * (offset & RCALL_BACK);
    return target < f->word_count ? target : NO_CALL;
}

/*
 * A function's unwritten locals hold the return addresses of calls that are over, so one is taken
 * only if its call leads to `function`. If none does, that was jumped to, and the first is taken.
 * Returns 0 if there is none; otherwise `at` is left just after it.
 */
static uint32_t find_return(const call_finder *f, uint32_t function, uint32_t *at)
{
    const avr_t *avr = f->avr;
    uint32_t first = 0;
    for (uint32_t start = *at; start + avr->address_size <= avr->ramend + 1U; start++) {
        uint32_t back = 0;
        for (uint32_t i = 0; i < avr->address_size; i++)
            back = back << CHAR_BIT | avr->data[start + i];
        uint32_t target = target_before(f, back);
        bool fits = target == function || target == INDIRECT;
        if (fits || (target != NO_CALL && first == 0)) {
            *at = start + avr->address_size;
            first = back;
        }
        if (fits)
            break;
    }
    return first;
}

static size_t find_calls(void *context, vp_call calls[VP_CALL_LIMIT])
{
    const call_finder *f = context;
    uint32_t at = ((uint32_t)f->avr->data[R_SPH] << CHAR_BIT | f->avr->data[R_SPL]) + 1;
    uint32_t address = f->avr->pc / 2;
    size_t count = 0;
    /* The word before a return address is in the call. After the last, it wraps. */
    for (; address < f->word_count && count < VP_CALL_LIMIT;
         address = find_return(f, f->functions[address], &at) - 1)
        calls[count++] = (vp_call){f->path, NULL, 2 * (uint64_t)address};
    return count;
}

bool calls_attach(board *b, const image *im)
{
    call_finder *f = &b->calls;
    if (!wants_call_stacks())
        return true;
    *f = (call_finder){b->avr, b->host->args.operand, im->flash_bytes / 2};
    f->functions = calloc(f->word_count + 1, sizeof *f->functions);
    if (f->functions == NULL || !vp_find_calls(b->machine, find_calls, f, NULL))
        return !terminal_complain("out of memory");
    for (uint32_t back = 0; back < f->word_count; back++) {
        uint32_t target = target_before(f, back);
        if (target < INDIRECT)
            f->functions[target] = target;
    }
    for (uint32_t address = 1; address < f->word_count; address++)
        f->functions[address] = MAX(f->functions[address], f->functions[address - 1]);
    return true;
}
