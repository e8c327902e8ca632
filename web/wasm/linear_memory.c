/* base/os/pages.h for WebAssembly, whose one memory only grows.
 *
 * A heap must grow in place, so it gets a range that is set aside once, and that the next heap
 * reuses. The browser commits only the pages that are touched. All else comes from malloc.
 */
#include "base/os/pages.h"

#include "web/wasm/job.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The young spaces are mapped in full, but count against the limit only as they are used. */
enum { RANGE_SIZE = JOB_MEMORY + (64 << 20) };

static char *range;
static bool range_taken;
static size_t range_used; /* beyond this it has never been mapped, and is still zero */

static bool in_range(const char *place) {
    return range && place >= range && place < range + RANGE_SIZE;
}

void *pages_map(void *place, size_t size) {
    if (!place)
        return calloc(size, 1);
    if (!in_range(place) || size > RANGE_SIZE - (size_t)((char *)place - range))
        return NULL;
    size_t start = (size_t)((char *)place - range), end = start + size;
    if (start < range_used)
        memset(place, 0, (end < range_used ? end : range_used) - start);
    range_used = end > range_used ? end : range_used;
    return place;
}

void *pages_map_apart(size_t size, size_t alignment, uint64_t span) {
    (void)alignment; /* only huge pages need it */
    (void)span;
    if (!range) {
        void *grown = sbrk(RANGE_SIZE);
        range = (intptr_t)grown == -1 ? NULL : grown;
    }
    if (!range || range_taken || !pages_map(range, size))
        return NULL;
    range_taken = true;
    return range;
}

void *pages_remap(void *old, size_t old_size, size_t size) {
    (void)old_size;
    return realloc(old, size);
}

void pages_unmap(void *start, size_t size) {
    (void)size;
    if (start == range)
        range_taken = false;
    else
        free(start);
}

/* The pages stay, and are cleared if they are mapped again. */
bool pages_trim(void *start, size_t size) {
    (void)size;
    return in_range(start);
}

void pages_advise_huge(void *start, size_t size) {
    (void)start;
    (void)size;
}

/* No memory can be run as code here. */
bool pages_protect(void *start, size_t size, bool executable) {
    (void)start;
    (void)size;
    (void)executable;
    return false;
}
