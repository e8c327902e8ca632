/* An arena whose allocations do not fail. */
#include "base/pool.h"

_Noreturn void pool_exhausted(Pool *pool) {
    longjmp(pool->exhausted, 1);
}

void *pool_alloc(Pool *pool, size_t count, size_t item_size) {
    void *items = arena_alloc(pool->arena, count, item_size);
    if (!items)
        pool_exhausted(pool);
    return items;
}

void *pool_grow(Pool *pool, void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity)
        return items;
    *capacity = count ? 2 * count : 8;
    void *grown = pool_alloc(pool, *capacity, item_size);
    return count ? memcpy(grown, items, count * item_size) : grown;
}
