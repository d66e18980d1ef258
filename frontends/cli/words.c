/* `decode --words`. */
#include <stdlib.h>

#include "frontends/cli/cli.h"

#define WORDS_BETWEEN_UPDATES 4096

typedef struct {
    commentary talk;
    uint64_t count;
} word_printer;

static void print_word(void *context, const vp_word *word)
{
    static const char letters[] = {
        [VP_WORD_COMMAND] = 'c', [VP_WORD_DATA] = 'd', [VP_WORD_READ] = 'r'};
    word_printer *p = context;
    if (p->count++ % WORDS_BETWEEN_UPDATES == 0) {
        if (!output_check_listing())
            exit(EXIT_BAD_INPUT); /* a listener has no other way to stop an endless input */
        commentary_update(&p->talk);
    }
    putc_unlocked(letters[word->kind], stdout);
    putc_unlocked(' ', stdout);
    for (uint32_t digit = (word->bits + 3) / 4; digit-- > 0;)
        putc_unlocked("0123456789abcdef"[word->value >> 4 * digit & 0xf], stdout);
    putc_unlocked('\n', stdout);
}

int print_words(vp_trace *trace, const arguments *args)
{
    vp_error error;
    word_printer p = {commentary_start(trace, args)};
    bool good = vp_trace_words(trace, print_word, &p, &error);
    commentary_end(&p.talk);
    fflush(stdout);
    return good ? EXIT_CLEAN : terminal_complain("%s", error.message);
}
