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
enum { RANGE_WORDS = (JOB_MEMORY + (64 << 20)) / sizeof(Word) };

static Word *range;
static bool range_taken;
static size_t range_used; /* beyond this it has never been mapped, and is still zero */

static bool in_range(const Word *place) {
    return range && place >= range && place < range + RANGE_WORDS;
}

Word *pages_map(Word *place, size_t words) {
    if (!place)
        return calloc(words, sizeof(Word));
    if (!in_range(place) || words > RANGE_WORDS - (size_t)(place - range))
        return NULL;
    size_t start = (size_t)(place - range), end = start + words;
    if (start < range_used)
        memset(place, 0, ((end < range_used ? end : range_used) - start) * sizeof(Word));
    range_used = end > range_used ? end : range_used;
    return place;
}

Word *pages_map_apart(size_t words, size_t alignment) {
    (void)alignment; /* it serves huge pages */
    if (!range) {
        void *fresh = sbrk(RANGE_WORDS * sizeof(Word));
        range = (intptr_t)fresh == -1 ? NULL : fresh;
    }
    if (!range || range_taken || !pages_map(range, words))
        return NULL;
    range_taken = true;
    return range;
}

Word *pages_remap(Word *old, size_t old_words, size_t words) {
    (void)old_words;
    return words <= SIZE_MAX / sizeof(Word) ? realloc(old, words * sizeof(Word)) : NULL;
}

bool pages_unmap(Word *start, size_t words) {
    (void)words;
    if (!in_range(start))
        free(start);
    else if (start == range)
        range_taken = false;
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the header has the type */
void pages_enlarge(Word *start, size_t words) {
    (void)start;
    (void)words;
}

/* No memory can be run as code here. */
/* NOLINTNEXTLINE(readability-non-const-parameter) */
bool pages_protect(Word *start, size_t words, bool executable) {
    (void)start;
    (void)words;
    (void)executable;
    return false;
}
