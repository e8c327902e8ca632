/* The machine's memory. The heap is one range of addresses, which grows in place:
 *
 *     machine | infos and static entries | nursery | survivors | survivors | old ...
 *
 * New entries go to the nursery, and heap/collector.c moves those that stay alive to the right. The
 * stack is a mapping of its own. This part knows the layout of entries and frames, and nothing of
 * the transitions. A function that gives NULL, 0 or false has run out of memory. */
#ifndef LAMC_RUNTIME_HEAP_H
#define LAMC_RUNTIME_HEAP_H

#include "base/array.h"
#include "runtime/abi.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Sizes in words. */
enum {
    CACHED_NURSERY = 1 << 16, /* a nursery that fits the second-level cache */
    HUGE_WORDS = 1 << 18,     /* a huge page */
    SMALLEST_OLD = 1 << 16    /* the least that the old space grows by between major collections */
};

/* The addresses [start, end). */
typedef struct {
    Word start, end;
} Span;

static inline bool span_has(Span span, Word address) {
    return address - span.start < span.end - span.start;
}

typedef struct {
    size_t mapped;      /* words, from the start of the heap */
    Word statics_end;   /* the static entries grow towards the nursery, and never refer past it */
    Word nursery;       /* its start */
    Word nursery_limit; /* the register `limit` may be lower, to get control back sooner */
    Word nursery_size;  /* for now: the collector adapts it to how much survives */
    Word young_size;    /* the room for the nursery, and for each of the two survivor spaces */
    Span survivors;     /* the entries that have outlived one collection */
    Word tenuring;      /* how many more collections will promote straight to the old space */
    Span old;
    Word allocated;  /* words since the last major collection */
    Word old_limit;  /* the end of the old space at which the next major collection is due */
    bool huge_pages; /* whether the young spaces have them too */

    ARRAY(uint32_t) remembered; /* the old entries that may refer to young ones */
} Spaces;

/* Nothing below the watermark refers to a young entry, so a minor collection need not scan a deep
 * stack. Code must not go below it unnoticed. So the topmost floor under the watermark, be it in
 * the register or in a frame, is replaced by the watermark. Code that gets there seems to have run
 * out of arguments, and the runtime then lowers the watermark. */
typedef struct {
    Word *start;
    size_t capacity;
    Word *watermark;  /* the start, if there is none */
    Word *real_floor; /* the floor that the watermark stands in for */
} Stack;

/* The state of the memory. It is the start of the heap, so no entry has the address 0. */
typedef struct Storage {
    Registers registers;
    Stack stack;
    Spaces spaces;
    size_t max_memory;
    size_t side_bytes; /* what the owner holds outside the heap, which counts towards the cap */
    bool counting;     /* whether chains and the costs of memoized entries are still wanted */
    bool stressed;     /* for tests: collect at every chance */
    void (*verify)(struct Storage *storage); /* for tests: if set, it runs after each collection */
    Word collections;
    bool encodes_stack;    /* whether the collector may hide arguments (heap/run_length.h) */
    Word hidden_arguments; /* how many it has hidden */
} Storage;

/* The info of a memoized entry whose cost takes two words. The collector makes some too. */
enum { INFO_COSTLY = INFO_REPEAT + INFO_SIZE };

static inline Storage *storage_of(Word *heap) {
    return (Storage *)heap;
}

static inline Word *heap_of(Storage *storage) {
    return (Word *)storage;
}

static inline Info *info_at(Word *heap, Word address) {
    return (Info *)(heap + address);
}

static inline Info *info_of(Word *heap, Word reference) {
    return info_at(heap, heap[reference & ADDRESS_MASK] & HEADER_MASK);
}

/* Copies upwards, and at least COPY_OVERRUN words whatever the count, which spares most copies a
 * loop. They go one at a time, as a wider load or store would stall on its narrow neighbours. */
enum { COPY_OVERRUN = 4 };
ALWAYS_INLINE void copy_words(Word *to, const volatile Word *from, Word count) {
    for (Word i = 0; i < COPY_OVERRUN; i++)
        to[i] = from[i];
    for (Word i = COPY_OVERRUN; RARELY(i < count); i++)
        to[i] = from[i];
}

static inline Word *floor_of(const Storage *storage) {
    return (Word *)storage->registers.floor;
}

/* The floor, also where the watermark stands in for it. */
static inline Word *true_floor(const Storage *storage) {
    return floor_of(storage) == storage->stack.watermark ? storage->stack.real_floor
                                                         : floor_of(storage);
}

/* The thunk or the tag of the frame under a floor. */
static inline Word frame_entry(const Word *floor) {
    return floor[FRAME_ENTRY - FRAME_SIZE];
}

/* Pushes a frame of these three words and the floor. Gives the new top of the stack. */
static inline Word *push_frame(Storage *storage, Word *sp, Word entry, Word first, Word second) {
    sp[FRAME_M] = first;
    sp[FRAME_E] = second;
    sp[FRAME_FLOOR] = storage->registers.floor;
    sp[FRAME_ENTRY] = entry;
    storage->registers.floor = (Word)(sp + FRAME_SIZE);
    return sp + FRAME_SIZE;
}

/* Where size_t is too narrow for the bytes, this gives a size that no mapping can have. */
static inline size_t word_bytes(Word words) {
    return words <= SIZE_MAX / sizeof(Word) ? (size_t)words * sizeof(Word) : SIZE_MAX;
}

/* Rounds up to whole pages, which are huge ones for a large size. */
size_t heap_round(size_t words);

/* The infos and static entries may reach up to the address `statics_room`. */
Storage *heap_open(size_t max_memory, Word statics_room);
void heap_close(Storage *storage);

/* The memory in use, as it counts towards the cap. */
size_t heap_bytes(const Storage *storage);

/* Whether the old space may grow by so many words under the cap, and still be collected. */
bool heap_fits(const Storage *storage, Word old_words);

/* The first maps at least so many words past the old space's end, and the second unmaps the rest.
 */
bool heap_map_old(Storage *storage, Word old_words);
void heap_unmap_old(Storage *storage, Word old_words);

/* After a major collection that has found the old space to reach to `touched_end`: gives back the
 * pages that will not be needed soon. */
void heap_release_pages(Storage *storage, Word touched_end);

/* Allocates in the old space, and gives the address. */
Word heap_take_old(Storage *storage, Word size);

/* Starts the nursery afresh, at its current size. */
void heap_empty_nursery(Storage *storage);

/* Adds an old entry to the remembered set. A label uses the second form, and advances hp for each
 * use: room for a nursery's worth has been reserved. */
bool heap_remember(Spaces *spaces, Word entry);

static inline void heap_remember_quickly(Storage *storage, Word entry) {
    storage->spaces.remembered.items[storage->spaces.remembered.count++] = (uint32_t)entry;
}

#endif
