#include "emu/output/recording.h"

bool copy_spool(FILE *spool, FILE *out)
{
    char buffer[BUFSIZ];
    if (fflush(spool) != 0 || ferror(spool))
        return false;
    rewind(spool);
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, spool)) > 0;)
        if (fwrite(buffer, 1, count, out) != count)
            return false;
    return !ferror(spool) && fseek(spool, 0, SEEK_END) == 0;
}
