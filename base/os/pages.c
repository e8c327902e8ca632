/* The heap's system calls. */
#include "base/os/pages.h"

#include <sys/mman.h>

enum { APART_PLACES = 64 };

Word *pages_map(Word *place, size_t words) {
    void *start = mmap(place, words * sizeof(Word), PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    if (!place || start == place)
        return start;
    pages_unmap(start, words);
    return NULL;
}

/* Halfway down from the C stack is far from what the system hands out. */
Word *pages_map_apart(size_t words, size_t alignment) {
    uintptr_t halfway = (uintptr_t)__builtin_frame_address(0) / 2;
    halfway -= halfway % (alignment * sizeof(Word));
    Word *start = NULL;
    for (Word place = 0; !start && place < APART_PLACES; place++)
        start = pages_map((Word *)(halfway + place * CHAIN_LINK * sizeof(Word)), words);
    return start;
}

Word *pages_remap(Word *old, size_t old_words, size_t words) {
    void *start = mremap(old, old_words * sizeof(Word), words * sizeof(Word), MREMAP_MAYMOVE);
    return start == MAP_FAILED ? NULL : start;
}

bool pages_unmap(Word *start, size_t words) {
    return munmap(start, words * sizeof(Word)) == 0;
}

void pages_enlarge(Word *start, size_t words) {
    madvise(start, words * sizeof(Word), MADV_HUGEPAGE);
}

bool pages_protect(Word *start, size_t words, bool executable) {
    int access = PROT_READ | (executable ? PROT_EXEC : PROT_WRITE);
    return mprotect(start, words * sizeof(Word), access) == 0;
}
