/* The stack of arguments and frames: its size, and its watermark (see Stack in runtime/heap.h). */
#ifndef LAMC_RUNTIME_HEAP_STACK_H
#define LAMC_RUNTIME_HEAP_STACK_H

#include "runtime/heap.h"

enum {
    STACK_GAP = 32,   /* words that the watermark is at least under the top */
    STACK_CHUNK = 256 /* words that it is lowered by at a time */
};

/* Makes room for so many more words, which may move the stack. False when memory runs out. */
bool stack_reserve(Storage *storage, size_t words);

/* Puts the watermark at the place or, if that is inside a frame, under the frame. There must be no
 * watermark yet. This takes time for each frame above the place. */
void stack_set_watermark(Storage *storage, Word *mark);
void stack_clear_watermark(Storage *storage);
void stack_lower_watermark(Storage *storage);

/* The number of arguments on the whole stack. */
Word stack_arguments(const Storage *storage);

#endif
