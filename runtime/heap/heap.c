/* The machine's memory: one range of addresses for the heap, and how much of it may be used.
 *
 *     machine | infos and static entries | nursery | survivors | survivors | old ...
 */
#include "runtime/machine/machine.h"

#include <sys/mman.h>

enum {
    PAGE_WORDS = 1 << 13, /* a multiple of every page size */
    HUGE_WORDS = 1 << 18,
    SMALLEST_NURSERY = 1 << 10,
    LARGEST_NURSERY = 1 << 19,
    HEAP_PLACES = 64
};

static size_t round_words(size_t words, size_t unit) {
    return (words + unit - 1) / unit * unit;
}

size_t heap_round(size_t words) {
    return round_words(words, words < HUGE_WORDS ? PAGE_WORDS : HUGE_WORDS);
}

/* Gives NULL too if a place is asked for and is taken. */
Word *heap_map(Word *place, size_t words) {
    void *start = mmap(place, words * sizeof(Word), PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    if (!place || start == place)
        return start;
    munmap(start, words * sizeof(Word));
    return NULL;
}

Word *heap_remap(Word *old, size_t old_words, size_t words) {
    void *start = old ? mremap(old, old_words * sizeof(Word), words * sizeof(Word), MREMAP_MAYMOVE)
                      : heap_map(NULL, words);
    if (!start || start == MAP_FAILED)
        return NULL;
    madvise(start, words * sizeof(Word), MADV_HUGEPAGE);
    return start;
}

static void advise_huge_pages(Word *heap, size_t from, size_t to) {
    if (from < to)
        madvise(heap + from, (to - from) * sizeof(Word), MADV_HUGEPAGE);
}

/* The heap cannot move, and `ulimit -v` counts addresses that are only reserved. So it starts small
 * and grows in place, halfway down from the C stack, far from what the system hands out. */
static Word *map_apart(size_t words) {
    uintptr_t halfway =
        round_words((uintptr_t)__builtin_frame_address(0) / 2, HUGE_WORDS * sizeof(Word));
    Word *heap = NULL;
    for (Word place = 0; !heap && place < HEAP_PLACES; place++)
        heap = heap_map((Word *)(halfway + place * CHAIN_LINK * sizeof(Word)), words);
    return heap;
}

Machine *heap_open(size_t max_memory, Word statics_end) {
    size_t cap = max_memory / sizeof(Word);
    Word largest = SMALLEST_NURSERY;
    while (largest < LARGEST_NURSERY && largest < cap / 128)
        largest *= 2;
    Word young_size = largest + HEAP_SLACK;
    Word old = round_words(statics_end + 3 * young_size, PAGE_WORDS);

    size_t words = round_words(old, HUGE_WORDS);
    Word *heap = map_apart(words);
    if (!heap) {
        /* Where the system picks every address, the heap takes all that it may need at once. */
        words = round_words(old + cap + 5 * young_size, HUGE_WORDS);
        words = words < CHAIN_LINK ? words : CHAIN_LINK;
        if (!(heap = heap_map(NULL, words)))
            return NULL;
    }
    /* A short run would only pay for clearing a huge page. */
    advise_huge_pages(heap, round_words(statics_end + 1, HUGE_WORDS), words);

    Machine *machine = machine_of(heap);
    machine->spaces = (Spaces){.mapped = words,
                               .statics_end = statics_end,
                               .nursery = statics_end,
                               .nursery_size = largest < CACHED_NURSERY ? largest : CACHED_NURSERY,
                               .young_size = young_size,
                               .survivors = {statics_end + young_size, statics_end + young_size},
                               .old = {old, old},
                               .old_limit = old + HUGE_WORDS};
    return machine;
}

void heap_close(Machine *machine) {
    ARRAY_FREE(machine->spaces.remembered);
    if (machine->stack.start)
        munmap(machine->stack.start, machine->stack.capacity * sizeof(Word));
    munmap(machine, machine->spaces.mapped * sizeof(Word));
}

size_t heap_bytes(const Machine *machine) {
    const Spaces *spaces = &machine->spaces;
    Word words = spaces->statics_end + 3 * spaces->nursery_size +
                 (spaces->old.end - spaces->old.start) +
                 (Word)(machine->registers.sp - machine->stack.start);
    return words * sizeof(Word) + plans_bytes(&machine->plans);
}

/* Whether the old space may grow by so much, and still be marked. */
bool heap_fits(const Machine *machine, Word old_words) {
    const Spaces *spaces = &machine->spaces;
    Word marks = (spaces->old.end - spaces->old.start) / 16;
    return spaces->old.end + old_words + 4 * spaces->young_size <= CHAIN_LINK &&
           heap_bytes(machine) + (old_words + marks) * sizeof(Word) <= machine->options.max_memory;
}

/* Maps so many words past the old space's end. */
bool heap_reach(Machine *machine, Word old_words) {
    Spaces *spaces = &machine->spaces;
    Word end = round_words(spaces->old.end + old_words + COPY_OVERRUN, HUGE_WORDS);
    if (end <= spaces->mapped)
        return true;
    if (end > CHAIN_LINK || !heap_map(heap_of(machine) + spaces->mapped, end - spaces->mapped))
        return false;
    advise_huge_pages(heap_of(machine), spaces->mapped, end);
    spaces->mapped = end;
    return true;
}

/* Unmaps all but so many words past the old space's end. */
void heap_trim(Machine *machine, Word old_words) {
    Spaces *spaces = &machine->spaces;
    Word end = round_words(spaces->old.end + old_words + COPY_OVERRUN, HUGE_WORDS);
    if (end < spaces->mapped &&
        munmap(heap_of(machine) + end, (spaces->mapped - end) * sizeof(Word)) == 0)
        spaces->mapped = end;
}

/* After a major collection: gives back the pages that the next one will not need. Faulting them in
 * again is slow, so it does that only if they are many or memory is short. */
void heap_release(Machine *machine, Word touched_end) {
    const Spaces *spaces = &machine->spaces;
    Word touched = touched_end - spaces->old.start;
    Word kept = spaces->old_limit + spaces->young_size;
    if (touched > 4 * (kept - spaces->old.start) || !heap_fits(machine, 4 * touched))
        heap_trim(machine, kept - spaces->old.end);
}

bool heap_remember(Spaces *spaces, Word entry) {
    return ARRAY_PUSH(spaces->remembered, (uint32_t)entry);
}

/* Empties the nursery, and makes all the room that code may use before it fills it again. */
bool heap_renew_nursery(Machine *machine) {
    Spaces *spaces = &machine->spaces;
    Word size = machine->stressed ? 0 : spaces->nursery_size;
    machine->registers.hp = spaces->nursery;
    machine->registers.limit = spaces->nursery + size;
    return ARRAY_RESERVE(spaces->remembered, spaces->remembered.count + size + HEAP_SLACK) &&
           stack_reserve(machine, size * STACK_PER_WORD + HEAP_SLACK);
}
