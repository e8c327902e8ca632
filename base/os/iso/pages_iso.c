/* Pages from the ISO C library alone, for the small runtime. It cannot map at a given place, so a
 * heap takes all of its room at once. Most systems give memory only to the pages that are used. */
#include "base/os/pages.h"

#include <stdlib.h>

void *pages_map(void *place, size_t size) {
    return place ? NULL : calloc(1, size);
}

void *pages_map_apart(size_t size, size_t alignment, uint64_t span) {
    (void)size, (void)alignment, (void)span;
    return NULL;
}

void *pages_remap(void *old, size_t old_size, size_t size) {
    (void)old_size;
    return realloc(old, size);
}

void pages_unmap(void *start, size_t size) {
    (void)size;
    free(start);
}

bool pages_trim(void *start, size_t size) {
    (void)start, (void)size;
    return false;
}

void pages_advise_huge(void *start, size_t size) {
    (void)start, (void)size;
}
