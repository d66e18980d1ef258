#include "core/utf8.h"
#include "emu/write/html_log.h"

#include <string.h>

/* XML has no way to write most control characters, or U+FFFE and U+FFFF. */
void markup_put_text(FILE *out, const char *words)
{
    for (size_t length = 0; *words != '\0'; words += MAX(length, 1)) {
        length = utf8_length(words);
        bool barred =
            strncmp(words, "\xef\xbf\xbe", 3) == 0 || strncmp(words, "\xef\xbf\xbf", 3) == 0;
        if (strncmp(words, "\r\n", 2) == 0) /* as Serial.println ends a line */
            continue;
        if (length == 0 || barred || ((uint8_t)*words < ' ' && *words != '\n' && *words != '\t'))
            fputs("\ufffd", out);
        else if (strchr("<>&\"'\n", *words) != NULL)
            fprintf(out, "&#%d;", *words);
        else
            fwrite(words, 1, length, out);
    }
}
