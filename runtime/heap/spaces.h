/* What the collectors ask of the heap's spaces, of the stack and of each other. */
#ifndef LAMC_RUNTIME_HEAP_SPACES_H
#define LAMC_RUNTIME_HEAP_SPACES_H

#include "runtime/heap.h"

enum {
    HUGE_WORDS = 1 << 18,  /* of a huge page */
    SMALLEST_OLD = 1 << 16 /* words that the old space grows by between major collections */
};

/* Where size_t is too narrow for the bytes, this gives a size that no mapping can have. */
static inline size_t word_bytes(Word words) {
    return words <= SIZE_MAX / sizeof(Word) ? (size_t)words * sizeof(Word) : SIZE_MAX;
}

size_t heap_round(size_t words);
bool heap_reach(Storage *storage, Word old_words);
void heap_trim(Storage *storage, Word old_words);
void heap_release(Storage *storage, Word touched_end);
bool heap_remember(Spaces *spaces, Word entry);

void stack_hide(Storage *storage, Word *mark);
void stack_reveal(Storage *storage);

bool compact(Storage *storage);
void verify_heap(Storage *storage);

#endif
