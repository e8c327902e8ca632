/* The machine's memory: one mapping for the heap, and how much of it may be used.
 *
 *     machine | infos and static entries | nursery | survivors | survivors | old ...
 */
#include "runtime/machine.h"

#include <sys/mman.h>

enum {
    PAGE_WORDS = 1 << 13, /* a multiple of every page size */
    HUGE_WORDS = 1 << 18,
    SMALLEST_NURSERY = 1 << 10,
    LARGEST_NURSERY = 1 << 19
};

static size_t round_words(size_t words, size_t unit) {
    return (words + unit - 1) / unit * unit;
}

size_t heap_round(size_t words) {
    return round_words(words, words < HUGE_WORDS ? PAGE_WORDS : HUGE_WORDS);
}

Word *heap_map(size_t words) {
    void *start = mmap(NULL, words * sizeof(Word), PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

Word *heap_remap(Word *old, size_t old_words, size_t words) {
    void *start = old ? mremap(old, old_words * sizeof(Word), words * sizeof(Word), MREMAP_MAYMOVE)
                      : heap_map(words);
    if (!start || start == MAP_FAILED)
        return NULL;
    madvise(start, words * sizeof(Word), MADV_HUGEPAGE);
    return start;
}

static void advise_words(Word *start, size_t from, size_t to, int advice) {
    from = round_words(from, PAGE_WORDS);
    if (from < to)
        madvise(start + from, (to - from) * sizeof(Word), advice);
}

Machine *heap_open(size_t max_memory, Word statics_end) {
    size_t cap = max_memory / sizeof(Word);
    Word largest = SMALLEST_NURSERY;
    while (largest < LARGEST_NURSERY && largest < cap / 128)
        largest *= 2;
    Word young_size = largest + HEAP_SLACK;
    Word old = round_words(statics_end + 3 * young_size, PAGE_WORDS);

    Word *heap = NULL;
    size_t words = 0;
    for (size_t room = cap; !heap && room >= SMALLEST_NURSERY; room /= 2) {
        words = round_words(old + room + 5 * young_size, PAGE_WORDS);
        words = words < CHAIN_LINK ? words : CHAIN_LINK;
        heap = heap_map(words);
    }
    if (!heap)
        return NULL;
    advise_words(heap, statics_end + HUGE_WORDS, words, MADV_HUGEPAGE);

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
    return spaces->old.end + old_words + 4 * spaces->young_size <= spaces->mapped &&
           heap_bytes(machine) + (old_words + marks) * sizeof(Word) <= machine->options.max_memory;
}

/* After a major collection: gives back the pages that the next one will not need. Faulting them in
 * again is slow, so it does that only if they are many or memory is short. */
void heap_release(Machine *machine, Word touched_end) {
    const Spaces *spaces = &machine->spaces;
    Word touched = touched_end - spaces->old.start;
    Word kept = spaces->old_limit + spaces->young_size;
    if (touched > 4 * (kept - spaces->old.start) || !heap_fits(machine, 4 * touched))
        advise_words(heap_of(machine), kept, spaces->mapped, MADV_DONTNEED);
}

/* Under `ulimit -v`, the stack can have addresses that the heap has not used. */
bool heap_yield(Machine *machine, size_t words) {
    Spaces *spaces = &machine->spaces;
    if (spaces->old.end + 4 * spaces->young_size + words > spaces->mapped)
        return false;
    spaces->mapped -= words;
    return munmap(heap_of(machine) + spaces->mapped, words * sizeof(Word)) == 0;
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
