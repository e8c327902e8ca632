/* Memory for the passes. None of them could go on without it, so running out does not return: it
 * jumps back to whoever opened the pool, who frees everything at once. */
#ifndef LAMC_BASE_POOL_H
#define LAMC_BASE_POOL_H

#include "base/arena.h"
#include "base/array.h"

#include <setjmp.h>

typedef struct {
    Arena *arena;
    jmp_buf exhausted;
} Pool;

_Noreturn void pool_exhausted(Pool *pool);

/* Zeroed. */
void *pool_alloc(Pool *pool, size_t count, size_t item_size);

#define POOL_NEW(pool, Type, count) ((Type *)pool_alloc(pool, count, sizeof(Type)))

/* Appends to an ARRAY that lives in the pool, and so is never given to ARRAY_FREE. */
#define POOL_PUSH(pool, array, ...)                                                                \
    ((array).items = pool_grow(pool, (array).items, (array).count, &(array).capacity,              \
                               sizeof((array).items[0])), /* NOLINT(bugprone-sizeof-*) */          \
     (array).items[(array).count] = (__VA_ARGS__), (void)(array).count++)

/* For POOL_PUSH: the items, with room for one more. */
void *pool_grow(Pool *pool, void *items, size_t count, size_t *capacity, size_t item_size);

#endif
