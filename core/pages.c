#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "core/pages.h"

#include <stdlib.h>
#include <sys/mman.h>

#define HUGE_PAGE_BYTES ((size_t)2 << 20)

void *pages_allocate(size_t size)
{
    void *pages = NULL;
    if (size < HUGE_PAGE_BYTES)
        return malloc(size);
    if (posix_memalign(&pages, HUGE_PAGE_BYTES, size) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(pages, size, MADV_HUGEPAGE); /* only advice, so a failure does no harm */
#endif
    return pages;
}
