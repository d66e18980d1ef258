#include "core/words.h"

#include <string.h>

token words_take(const char **at)
{
    token taken = {{0}};
    const char *next = skip_separators(*at);
    for (size_t length = 0; *next != '\0' && separator_length(next) == 0; next++)
        if (length < sizeof taken.text - 1)
            taken.text[length++] = *next;
    *at = skip_separators(next);
    return taken;
}

void words_trim_end(char *line)
{
    size_t length = strlen(line);
    while (length > 0) {
        if (separator_length(&line[length - 1]) == 1)
            length -= 1;
        else if (length > 1 && separator_length(&line[length - 2]) == 2)
            length -= 2;
        else
            break;
        line[length] = '\0';
    }
}
