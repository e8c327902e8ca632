/* Pages through mmap. */
#include "base/os/pages.h"

#include "base/array.h"
#include "base/os/platform.h"

#include <string.h>
#include <sys/mman.h>

enum { APART_PLACES = 64 };

#if USES_LINUX
enum { MAPPING_FLAGS = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE };

static void keep_from_children(void *start, size_t size) {
    madvise(start, size, MADV_DONTFORK);
}

static void note_unmapped(const char *start, size_t size) {
    (void)start, (void)size;
}

void pages_drop_inherited(void) {
}

void *pages_remap(void *old, size_t old_size, size_t size) {
    void *start = mremap(old, old_size, size, MREMAP_MAYMOVE);
    return start == MAP_FAILED ? NULL : start;
}

void pages_advise_huge(void *start, size_t size) {
    madvise(start, size, MADV_HUGEPAGE);
}
#else
enum { MAPPING_FLAGS = MAP_PRIVATE | MAP_ANONYMOUS };

/* A child inherits every mapping, so they are listed for it to unmap. */
typedef struct {
    char *start;
    size_t size;
} PageRange;

static ARRAY(PageRange) mapped_ranges;

static void keep_from_children(void *start, size_t size) {
    (void)ARRAY_PUSH(mapped_ranges, (PageRange){start, size}); /* or else a child keeps them */
}

/* What is unmapped holds the end of each range that it touches. */
static void note_unmapped(const char *start, size_t size) {
    for (size_t i = mapped_ranges.count; i--;) {
        PageRange *range = &mapped_ranges.items[i];
        uintptr_t first = (uintptr_t)range->start, cut = (uintptr_t)start;
        if (first - cut < size)
            *range = ARRAY_POP(mapped_ranges);
        else if (cut - first < range->size)
            range->size = cut - first;
    }
}

void pages_drop_inherited(void) {
    for (size_t i = 0; i < mapped_ranges.count; i++)
        munmap(mapped_ranges.items[i].start, mapped_ranges.items[i].size);
    mapped_ranges.count = 0;
}

void *pages_remap(void *old, size_t old_size, size_t size) {
    if (size <= old_size)
        return size == old_size || pages_trim((char *)old + size, old_size - size) ? old : NULL;
    if (pages_map((char *)old + old_size, size - old_size))
        return old;
    void *start = pages_map(NULL, size);
    if (start) {
        memcpy(start, old, old_size);
        pages_unmap(old, old_size);
    }
    return start;
}

void pages_advise_huge(void *start, size_t size) {
    (void)start, (void)size;
}
#endif

/* FreeBSD may add a random gap to an address that is only a hint. So there the place is demanded,
 * with a flag that keeps whatever is mapped at it already. */
#ifdef MAP_EXCL
enum { PLACING_FLAGS = MAP_FIXED | MAP_EXCL };
#else
enum { PLACING_FLAGS = 0 };
#endif

void *pages_map(void *place, size_t size) {
    int flags = MAPPING_FLAGS | (place ? PLACING_FLAGS : 0);
    void *start = mmap(place, size, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    if (place && start != place) {
        pages_unmap(start, size);
        return NULL;
    }
    keep_from_children(start, size);
    return start;
}

/* Halfway down from the C stack is far from what the system hands out. */
void *pages_map_apart(size_t size, size_t alignment, uint64_t span) {
    uintptr_t halfway = (uintptr_t)__builtin_frame_address(0) / 2;
    halfway -= halfway % alignment;
    void *start = NULL;
    for (uintptr_t place = 0; !start && place < APART_PLACES; place++)
        start = pages_map((void *)(halfway + place * span), size);
    return start;
}

void pages_unmap(void *start, size_t size) {
    pages_trim(start, size);
}

bool pages_trim(void *start, size_t size) {
    note_unmapped(start, size);
    return munmap(start, size) == 0;
}

bool pages_protect(void *start, size_t size, bool executable) {
    if (executable) /* on AArch64, the instruction cache does not see what has been stored */
        __builtin___clear_cache(start, (char *)start + size);
    int access = PROT_READ | (executable ? PROT_EXEC : PROT_WRITE);
    return mprotect(start, size, access) == 0;
}
