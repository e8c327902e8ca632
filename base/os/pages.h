/* Memory from the system, by the page. Sizes are in bytes. NULL means that there is none.
 *
 * A forked child does not keep these pages. It would keep the old copy of each one that its parent
 * writes to, and so could double the size of a heap. */
#ifndef LAMC_BASE_OS_PAGES_H
#define LAMC_BASE_OS_PAGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t round_up(size_t amount, size_t unit) {
    return (amount + unit - 1) / unit * unit;
}

/* Zeroed pages, at the given place unless that is NULL. If the place is taken, it gives NULL. */
void *pages_map(void *place, size_t size);

/* As pages_map, at an aligned place where nothing else is likely to be mapped within the span. So
 * the caller can hope to map more pages right after these. */
void *pages_map_apart(size_t size, size_t alignment, uint64_t span);

/* As realloc: the pages may move, and after a failure the old ones are as they were. */
void *pages_remap(void *old, size_t old_size, size_t size);

/* The first gives back all of a mapping. The second gives back its end, or else returns false. */
void pages_unmap(void *start, size_t size);
bool pages_trim(void *start, size_t size);

/* A forked child calls this first. */
void pages_drop_inherited(void);

/* Makes the pages ready to be executed, or else writable. False if the system refuses. */
bool pages_protect(void *start, size_t size, bool executable);

/* Asks for huge pages there, which is only a hint. */
void pages_advise_huge(void *start, size_t size);

#endif
