/* Pages through mmap. */
#include "base/os/pages.h"

#include <sys/mman.h>

enum { APART_PLACES = 64 };

void *pages_map(void *place, size_t size) {
    void *start = mmap(place, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    if (place && start != place) {
        pages_unmap(start, size);
        return NULL;
    }
    madvise(start, size, MADV_DONTFORK);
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

void *pages_remap(void *old, size_t old_size, size_t size) {
    void *start = mremap(old, old_size, size, MREMAP_MAYMOVE);
    return start == MAP_FAILED ? NULL : start;
}

void pages_unmap(void *start, size_t size) {
    munmap(start, size);
}

bool pages_trim(void *start, size_t size) {
    return munmap(start, size) == 0;
}

void pages_advise_huge(void *start, size_t size) {
    madvise(start, size, MADV_HUGEPAGE);
}

bool pages_protect(void *start, size_t size, bool executable) {
    if (executable) /* on AArch64, the instruction cache does not see what has been stored */
        __builtin___clear_cache(start, (char *)start + size);
    int access = PROT_READ | (executable ? PROT_EXEC : PROT_WRITE);
    return mprotect(start, size, access) == 0;
}
