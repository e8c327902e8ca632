/* Memory that is freed all at once. Whatever an arena gives lives until arena_close. */
#ifndef LAMC_BASE_ARENA_H
#define LAMC_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Arena Arena;

/* Each gives NULL when memory runs out. */
Arena *arena_open(void);

/* Zeroed room for count items, aligned for any pointer or integer. The count may be 0. */
void *arena_alloc(Arena *arena, size_t count, size_t item_size);

/* A copy of the bytes, with a zero byte after them. */
void *arena_copy(Arena *arena, const void *bytes, size_t size);

/* Takes over a block from malloc, unless memory runs out. */
bool arena_adopt(Arena *arena, void *block);

/* The arena may be NULL. */
void arena_close(Arena *arena);

#endif
