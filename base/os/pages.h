/* Memory from the system, by the page. Sizes are in words. NULL means that there is none. */
#ifndef LAMC_BASE_OS_PAGES_H
#define LAMC_BASE_OS_PAGES_H

#include "runtime/layout.h"

#include <stdbool.h>
#include <stddef.h>

static inline size_t round_up(size_t amount, size_t unit) {
    return (amount + unit - 1) / unit * unit;
}

/* Zeroed. If a place is asked for and is taken, it gives NULL too. */
Word *pages_map(Word *place, size_t words);

/* As pages_map, at a place where nothing is likely to be mapped for CHAIN_LINK words. */
Word *pages_map_apart(size_t words, size_t alignment);

/* The pages may move. After a failure the old ones are as they were. */
Word *pages_remap(Word *old, size_t old_words, size_t words);

/* Whether the system has taken them back. */
bool pages_unmap(Word *start, size_t words);

/* Makes them executable, or else writable. False if the system refuses. */
bool pages_protect(Word *start, size_t words, bool executable);

/* Asks for huge pages there, which is only a hint. */
void pages_enlarge(Word *start, size_t words);

#endif
