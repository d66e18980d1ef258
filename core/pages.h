/* Memory for large arrays. On a large glass, faults on small pages would take half of a run. */
#ifndef CORE_PAGES_H
#define CORE_PAGES_H

#include <stddef.h>

/* As malloc, but in huge pages where the size and the system allow. */
void *pages_allocate(size_t size);

#endif
