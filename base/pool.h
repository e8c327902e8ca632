/* An arena for work that cannot go on without memory, so that no result needs a check.
 *
 * When memory runs out, the allocation does not return. It jumps back to the owner, who frees
 * everything at once:
 *
 *     if (pool_open(pool, cap) && !setjmp(pool->exhausted))
 *         do_the_work(pool);
 *     pool_close(pool);
 */
#ifndef LAMC_BASE_POOL_H
#define LAMC_BASE_POOL_H

#include "base/arena.h"

#include <setjmp.h>

typedef struct {
    Arena *arena;
    Budget budget; /* its shortage says why the jump was made */
    jmp_buf exhausted;
} Pool;

/* The cap is in bytes. The pool must stay in place, and is to be closed also if this gives false.
 */
bool pool_open(Pool *pool, size_t cap);
void pool_close(Pool *pool);

/* Calls `work`, and returns false if that makes the jump. Code that runs in the playground must use
 * this in place of setjmp. */
bool pool_try(Pool *pool, void (*work)(void *context), void *context);

/* Makes the jump. */
_Noreturn void pool_exhausted(Pool *pool);

/* Zeroed room for count items. */
static inline void *pool_alloc(Pool *pool, size_t count, size_t item_size) {
    void *items = arena_alloc(pool->arena, count, item_size);
    if (!items)
        pool_exhausted(pool);
    return items;
}

#define POOL_NEW(pool, Type, count) ((Type *)pool_alloc(pool, count, sizeof(Type)))

/* The macros of base/array.h, for an ARRAY that lives in the pool and is never given to ARRAY_FREE.
 * Its items may move as it grows. */
#define POOL_RESERVE(pool, array, total)                                                           \
    ((void)((total) <= (array).capacity ||                                                         \
            ((array).items = pool_grow(pool, (array).items, &(array).capacity, (total),            \
                                       ARRAY_ITEM_SIZE(array)))))

#define POOL_PUSH(pool, array, ...)                                                                \
    (POOL_RESERVE(pool, array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),   \
     (void)(array).count++)

#define POOL_EXTEND(pool, array, total)                                                            \
    (POOL_RESERVE(pool, array, total), (void)ARRAY_EXTEND(array, total))

/* For the macros: as array_grow. */
void *pool_grow(Pool *pool, void *items, size_t *capacity, size_t total, size_t item_size);

#endif
