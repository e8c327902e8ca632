/* Maps the heap, and decides how much of it may be used. */
#include "runtime/heap.h"

#include "base/os/pages.h"

enum {
    PAGE_WORDS = 1 << 13, /* a multiple of every page size */
    LARGE_STATICS = 1 << 14,
    SMALLEST_NURSERY = 1 << 10,
    LARGEST_NURSERY = 1 << 19
};

size_t heap_round(size_t words) {
    return round_up(words, words < HUGE_WORDS ? PAGE_WORDS : HUGE_WORDS);
}

/* A huge page is resident as a whole, so a run that keeps next to nothing gets none. */
static void advise_huge_pages(Storage *storage, size_t from, size_t to) {
    const Spaces *spaces = &storage->spaces;
    size_t first = round_up(
        spaces->huge_pages ? spaces->nursery : spaces->old.start + HUGE_WORDS / 2, HUGE_WORDS);
    from = from > first ? from : first;
    if (from < to)
        pages_advise_huge(heap_of(storage) + from, word_bytes(to - from));
}

/* The heap cannot move, and `ulimit -v` counts addresses that are only reserved. So it starts small
 * and grows in place. */
Storage *heap_open(size_t max_memory, Word statics_room) {
    size_t cap = max_memory / sizeof(Word);
    Word largest = SMALLEST_NURSERY;
    while (largest < LARGEST_NURSERY && largest < cap / 128)
        largest *= 2;
    Word young_size = largest + HEAP_SLACK;
    Word old = round_up(statics_room + 3 * young_size, PAGE_WORDS);

    size_t words = round_up(old, HUGE_WORDS);
    Word *heap =
        pages_map_apart(word_bytes(words), word_bytes(HUGE_WORDS), CHAIN_LINK * sizeof(Word));
    if (!heap) {
        /* Where the system picks every address, the heap takes all that it may need at once. */
        words = round_up(old + cap + 5 * young_size, HUGE_WORDS);
        words = words < CHAIN_LINK ? words : CHAIN_LINK;
        if (!(heap = pages_map(NULL, word_bytes(words))))
            return NULL;
    }
    Storage *storage = storage_of(heap);
    storage->spaces = (Spaces){.mapped = words,
                               .statics_end = PROGRAM_BASE,
                               .nursery = statics_room,
                               .nursery_size = largest < CACHED_NURSERY ? largest : CACHED_NURSERY,
                               .young_size = young_size,
                               .survivors = {statics_room + young_size, statics_room + young_size},
                               .old = {old, old},
                               .old_limit = old + SMALLEST_OLD};
    storage->max_memory = max_memory;
    advise_huge_pages(storage, 0, words);
    return storage;
}

void heap_close(Storage *storage) {
    ARRAY_FREE(storage->spaces.remembered);
    if (storage->stack.start)
        pages_unmap(storage->stack.start, word_bytes(storage->stack.capacity));
    pages_unmap(heap_of(storage), word_bytes(storage->spaces.mapped));
}

size_t heap_bytes(const Storage *storage) {
    const Spaces *spaces = &storage->spaces;
    Word words = spaces->statics_end + 3 * spaces->nursery_size +
                 (spaces->old.end - spaces->old.start) +
                 (Word)(storage->registers.sp - storage->stack.start) + storage->hidden_arguments;
    return words * sizeof(Word) + storage->side_bytes;
}

bool heap_fits(const Storage *storage, Word old_words) {
    const Spaces *spaces = &storage->spaces;
    Word marks = (spaces->old.end - spaces->old.start) / 16;
    return spaces->old.end + old_words + 4 * spaces->young_size <= CHAIN_LINK &&
           heap_bytes(storage) + (old_words + marks) * sizeof(Word) <= storage->max_memory;
}

bool heap_map_old(Storage *storage, Word old_words) {
    Spaces *spaces = &storage->spaces;
    Word end = round_up(spaces->old.end + old_words + COPY_OVERRUN, HUGE_WORDS);
    if (end <= spaces->mapped)
        return true;
    if (end > CHAIN_LINK ||
        !pages_map(heap_of(storage) + spaces->mapped, word_bytes(end - spaces->mapped)))
        return false;
    advise_huge_pages(storage, spaces->mapped, end);
    spaces->mapped = end;
    return true;
}

void heap_unmap_old(Storage *storage, Word old_words) {
    Spaces *spaces = &storage->spaces;
    Word end = round_up(spaces->old.end + old_words + COPY_OVERRUN, HUGE_WORDS);
    if (end < spaces->mapped &&
        pages_trim(heap_of(storage) + end, word_bytes(spaces->mapped - end)))
        spaces->mapped = end;
}

/* Faulting pages in again is slow, so they go back only if they are many or memory is short. */
void heap_release_pages(Storage *storage, Word touched_end) {
    const Spaces *spaces = &storage->spaces;
    Word touched = touched_end - spaces->old.start;
    Word kept = spaces->old_limit + spaces->young_size;
    if (touched > 4 * (kept - spaces->old.start) || !heap_fits(storage, 4 * touched))
        heap_unmap_old(storage, kept - spaces->old.end);
}

bool heap_remember(Spaces *spaces, Word entry) {
    return ARRAY_PUSH(spaces->remembered, (uint32_t)entry);
}

Word heap_take_old(Storage *storage, Word size) {
    if (!heap_fits(storage, size) || !heap_map_old(storage, size))
        return 0;
    return (storage->spaces.old.end += size) - size;
}

void heap_empty_nursery(Storage *storage) {
    Spaces *spaces = &storage->spaces;
    if (!spaces->huge_pages &&
        (spaces->nursery_size == LARGEST_NURSERY || spaces->statics_end > LARGE_STATICS)) {
        spaces->huge_pages = true;
        advise_huge_pages(storage, 0, spaces->mapped);
    }
    Word size = storage->stressed ? 0 : spaces->nursery_size;
    storage->registers.hp = spaces->nursery;
    storage->registers.limit = spaces->nursery_limit = spaces->nursery + size;
}
