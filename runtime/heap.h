/* The heap, the stack and their collector. They know the layout of entries and frames, and nothing
 * of the machine. Functions that give NULL or false have run out of memory. */
#ifndef LAMC_RUNTIME_HEAP_H
#define LAMC_RUNTIME_HEAP_H

#include "base/array.h"
#include "runtime/layout.h"

/* Keeps a rare path from costing the label that jumps to it any registers. */
#define APART __attribute__((noinline))

#define IN_LOOP static inline __attribute__((always_inline))

enum { CACHED_NURSERY = 1 << 16 }; /* words; it fits the second-level cache */

/* The addresses [start, end). */
typedef struct {
    Word start, end;
} Span;

static inline bool span_has(Span span, Word address) {
    return address - span.start < span.end - span.start;
}

typedef struct {
    size_t mapped;     /* words, from the storage on */
    Word statics_end;  /* they grow towards the nursery, and refer to nothing that moves */
    Word nursery;      /* its start; it reaches to the registers' limit */
    Word nursery_size; /* now; the collector fits it to how much survives */
    Word young_size;   /* the room of the nursery, and of each of the two spaces after it */
    Span survivors;    /* of one collection, in one of those two spaces */
    Word tenuring;     /* collections that will promote at once, as waiting has not paid */
    Span old;          /* all that lies below its start is young or static */
    Word allocated;    /* since the last major collection */
    Word old_limit;    /* where the next major collection is due */
    bool roomy; /* the program or what it keeps is large, so the young spaces have huge pages too */

    ARRAY(uint32_t) remembered; /* the old entries that may refer to young ones */
} Spaces;

/* Below the mark nothing refers to a young entry, so a minor collection stops there. The one
 * floor that reaches under the mark is hidden and says `mark` instead. So code that digs down to
 * it runs out of arguments, and the runtime lowers the mark. */
typedef struct {
    Word *start;
    size_t capacity;
    Word *mark, *hidden_floor;
} Stack;

/* It is the start of the heap, so the address 0 can stand for nothing. */
typedef struct {
    Registers registers;
    Stack stack;
    Spaces spaces;
    size_t max_memory;
    size_t side_bytes; /* what its owner holds elsewhere, which counts towards the cap */
    bool counting;     /* memoized costs and chains are still wanted */
    bool stressed;     /* collect at every chance, and check the heap */
    Word collections;
} Storage;

/* The info of a memoized entry with a large cost, which the collector makes of a long chain. */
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
IN_LOOP void copy_words(Word *to, const volatile Word *from, Word count) {
    for (Word i = 0; i < COPY_OVERRUN; i++)
        to[i] = from[i];
    for (Word i = COPY_OVERRUN; RARELY(i < count); i++)
        to[i] = from[i];
}

static inline Word *floor_of(const Storage *storage) {
    return (Word *)storage->registers.floor;
}

static inline Word *true_floor(const Storage *storage) {
    return floor_of(storage) == storage->stack.mark ? storage->stack.hidden_floor
                                                    : floor_of(storage);
}

static inline Word frame_entry(const Word *floor) {
    return floor[FRAME_ENTRY - FRAME_SIZE];
}

/* Gives the new top of the stack. */
static inline Word *push_frame(Storage *storage, Word *sp, Word entry, Word first, Word second) {
    sp[FRAME_M] = first;
    sp[FRAME_E] = second;
    sp[FRAME_FLOOR] = storage->registers.floor;
    sp[FRAME_ENTRY] = entry;
    storage->registers.floor = (Word)(sp + FRAME_SIZE);
    return sp + FRAME_SIZE;
}

/* For labels, which have no need of heap_remember: each use advances hp, so there is room. */
static inline void remember(Storage *storage, Word entry) {
    storage->spaces.remembered.items[storage->spaces.remembered.count++] = (uint32_t)entry;
}

/* The statics may grow up to the given address. */
Storage *heap_open(size_t max_memory, Word statics_room);
void heap_close(Storage *storage);
size_t heap_bytes(const Storage *storage);

/* Whether the old space may grow by so much, and still be marked. */
bool heap_fits(const Storage *storage, Word old_words);

/* Gives the address of so many new old words, or 0. */
Word heap_take_old(Storage *storage, Word size);

/* Empties the nursery, and makes all the room that code may use before it fills it again. */
bool heap_renew_nursery(Storage *storage);

/* The roots are the stack and the register self. */
bool heap_collect(Storage *storage);

enum {
    STACK_GAP = 32,   /* the mark is put at least so far under the top */
    STACK_CHUNK = 256 /* and is lowered by so much */
};
bool stack_reserve(Storage *storage, size_t words);
void stack_lower_mark(Storage *storage);

/* Those of the current code and of all the frames. */
Word stack_arguments(const Storage *storage);

#endif
