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
    FIRST_NURSERY = 1 << 16, /* fits the second-level cache */
    LARGEST_NURSERY = 1 << 21,
    KEPT_SCRATCH = 1 << 22 /* faulting it in again would cost more than the copy */
};

static size_t round_words(size_t words, size_t unit) {
    return (words + unit - 1) / unit * unit;
}

Word *heap_map(size_t words) {
    void *start = mmap(NULL, words * sizeof(Word), PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start == MAP_FAILED ? NULL : start;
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
    Word old = statics_end + 3 * young_size;

    /* A major collection copies, so the old space can have half. */
    Word *heap = NULL;
    size_t words = 0;
    for (size_t room = cap / 2; !heap && room >= SMALLEST_NURSERY; room /= 2) {
        words = round_words(old + room + 4 * young_size, PAGE_WORDS);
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
                               .nursery_size = largest < FIRST_NURSERY ? largest : FIRST_NURSERY,
                               .young_size = young_size,
                               .survivors = {statics_end + young_size, statics_end + young_size},
                               .old = {old, old},
                               .old_limit = old + HUGE_WORDS};
    return machine;
}

static void drop_scratch(Spaces *spaces) {
    if (spaces->scratch)
        munmap(spaces->scratch, spaces->scratch_size * sizeof(Word));
    spaces->scratch = NULL;
    spaces->scratch_size = 0;
}

void heap_close(Machine *machine) {
    drop_scratch(&machine->spaces);
    ARRAY_FREE(machine->spaces.remembered);
    plans_free(&machine->plans);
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

/* Whether the old space may grow by so much, and still be copied. */
bool heap_fits(const Machine *machine, Word old_words) {
    const Spaces *spaces = &machine->spaces;
    Word copy = spaces->old.end - spaces->old.start + old_words;
    return spaces->old.end + old_words <= spaces->mapped &&
           heap_bytes(machine) + (old_words + copy) * sizeof(Word) <= machine->options.max_memory;
}

bool heap_reserve_scratch(Machine *machine, size_t words) {
    Spaces *spaces = &machine->spaces;
    if (words <= spaces->scratch_size)
        return true;
    drop_scratch(spaces);
    words = round_words(words, words < HUGE_WORDS ? PAGE_WORDS : HUGE_WORDS);
    spaces->scratch = heap_map(words);
    if (!spaces->scratch)
        return false;
    spaces->scratch_size = words;
    advise_words(spaces->scratch, 0, words, MADV_HUGEPAGE);
    return true;
}

/* After a major collection: gives back the pages that the next one will not need. */
void heap_release(Machine *machine) {
    Spaces *spaces = &machine->spaces;
    size_t kept = machine->options.max_memory / sizeof(Word) / 16;
    kept = kept < KEPT_SCRATCH ? kept : KEPT_SCRATCH;
    if (spaces->scratch_size <= kept)
        return;
    drop_scratch(spaces);
    advise_words(heap_of(machine), spaces->old_limit + spaces->nursery_size, spaces->mapped,
                 MADV_DONTNEED);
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
