/* Memory that is freed all at once. Whatever an arena gives lives until arena_close. */
#ifndef LAMC_BASE_ARENA_H
#define LAMC_BASE_ARENA_H

#include "base/budget.h"

typedef struct Arena {
    struct ArenaBlock *blocks;
    char *room; /* the unused rest of the newest shared block */
    size_t room_size;
    Budget *budget;
} Arena;

/* Each function that gives a pointer gives NULL when memory runs out. */

/* The arena's blocks are charged to the budget, which must outlive it. NULL is no cap. */
Arena *arena_open(Budget *budget);

/* For arena_alloc: the same, when the newest block is too full. */
void *arena_alloc_slowly(Arena *arena, size_t size);

/* Zeroed room for count items, aligned for any pointer or integer. The count may be 0. */
static inline void *arena_alloc(Arena *arena, size_t count, size_t item_size) {
    if (item_size != 0 && count > SIZE_MAX / 4 / item_size)
        return arena_alloc_slowly(arena, SIZE_MAX / 2);
    size_t size = (count * item_size + sizeof(uint64_t) - 1) & ~(sizeof(uint64_t) - 1);
    if (size >= arena->room_size)
        return arena_alloc_slowly(arena, size);
    arena->room_size -= size;
    arena->room += size;
    return arena->room - size;
}

/* As realloc, to a larger size, for what this arena has given. The bytes may be NULL if the size is
 * 0. The added room need not be zeroed. */
void *arena_grow(Arena *arena, void *bytes, size_t size, size_t new_size);

/* A copy of the bytes, with a zero byte after them. */
void *arena_copy(Arena *arena, const void *bytes, size_t size);

/* Takes over a block from malloc, to free it with the rest. False when memory runs out. */
bool arena_adopt(Arena *arena, void *block);

/* The arena may be NULL. */
void arena_close(Arena *arena);

#endif
