/* The memory and the work of one summary. Nothing is freed before the end. */
#ifndef LAMC_SUMMARY_BASE_SUPPLY_H
#define LAMC_SUMMARY_BASE_SUPPLY_H

#include "base/arena.h"
#include "base/array.h"

#include <setjmp.h>
#include <stdint.h>

/* When memory runs out, whatever asked for it jumps to `exhausted`. So no result needs a check,
 * and after the jump the summary is good only for reading its counts and for closing. */
typedef struct {
    Arena *arena;
    char *room; /* the rest of the newest block */
    size_t room_size;
    size_t used, cap;
    uint64_t work; /* a step, or the handling of some dozens of bytes, is one unit */
    jmp_buf exhausted;
} Supply;

_Noreturn void supply_give_up(Supply *supply);

/* Gives up unless so many more bytes would fit under the cap. */
void supply_afford(Supply *supply, size_t bytes);

void *supply_take_block(Supply *supply, size_t bytes);

/* Zeroed room, which is never NULL. */
static inline void *supply_take(Supply *supply, size_t bytes) {
    bytes = (bytes + 7) & ~(size_t)7;
    if (bytes >= supply->room_size)
        return supply_take_block(supply, bytes);
    supply->room_size -= bytes;
    supply->room += bytes;
    return supply->room - bytes;
}

/* Appends to an ARRAY, whose room counts against the cap. The owner frees the array. */
#define SUPPLY_PUSH(supply, array, ...)                                                            \
    ((void)((array).count < (array).capacity ||                                                    \
            ((array).items = supply_grow((supply), (array).items, &(array).capacity,               \
                                         SUPPLY_ITEM_SIZE(array)))),                               \
     (array).items[(array).count] = (__VA_ARGS__), (void)(array).count++)

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items may well be pointers */
#define SUPPLY_ITEM_SIZE(array) sizeof((array).items[0])

void *supply_grow(Supply *supply, void *items, size_t *capacity, size_t item_size);

#endif
