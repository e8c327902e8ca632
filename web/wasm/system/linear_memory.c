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
enum { YOUNG_SIZE = 64 << 20, WASM_PAGE_SIZE = 1 << 16, HEAP_RANGES = 2 };

typedef struct {
    size_t size;
    char *start; /* NULL until it is first needed */
    bool taken;
    size_t used; /* beyond this it has never been mapped, and is still zero */
} HeapRange;

/* Only an assertion has two heaps at once, and each of those has less than half of the memory. */
static HeapRange ranges[HEAP_RANGES] = {{.size = JOB_MEMORY + YOUNG_SIZE},
                                        {.size = JOB_MEMORY / 2 + YOUNG_SIZE}};

static HeapRange *range_of(const char *place) {
    for (HeapRange *range = ranges; range < ranges + HEAP_RANGES; range++)
        if (range->start && place >= range->start && place < range->start + range->size)
            return range;
    return NULL;
}

void *pages_map(void *place, size_t size) {
    if (!place)
        return calloc(size, 1);
    HeapRange *range = range_of(place);
    if (!range)
        return NULL;
    size_t start = (size_t)((char *)place - range->start), end = start + size;
    if (size > range->size - start)
        return NULL;
    if (start < range->used)
        memset(place, 0, (end < range->used ? end : range->used) - start);
    range->used = end > range->used ? end : range->used;
    return place;
}

void *pages_map_apart(size_t size, size_t alignment, uint64_t span) {
    (void)alignment; /* only huge pages need it */
    (void)span;
    HeapRange *range = &ranges[ranges[0].taken];
    if (!range->start) {
        /* One more page keeps a heap from growing into the next range. */
        void *grown = sbrk((intptr_t)(range->size + WASM_PAGE_SIZE));
        range->start = (intptr_t)grown == -1 ? NULL : grown;
    }
    if (!range->start || range->taken || !pages_map(range->start, size))
        return NULL;
    range->taken = true;
    return range->start;
}

void *pages_remap(void *old, size_t old_size, size_t size) {
    (void)old_size;
    return realloc(old, size);
}

void pages_unmap(void *start, size_t size) {
    (void)size;
    HeapRange *range = range_of(start);
    if (!range)
        free(start);
    else if (start == range->start)
        range->taken = false;
}

/* The pages stay, and are cleared if they are mapped again. */
bool pages_trim(void *start, size_t size) {
    (void)size;
    return range_of(start) != NULL;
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
