/* An arena whose allocations jump when they fail. */
#include "base/pool.h"

bool pool_open(Pool *pool, size_t cap) {
    pool->budget = (Budget){.cap = cap};
    pool->arena = arena_open(&pool->budget);
    return pool->arena;
}

void pool_close(Pool *pool) {
    arena_close(pool->arena);
    pool->arena = NULL;
}

void *pool_grow(Pool *pool, void *items, size_t *capacity, size_t total, size_t item_size) {
    size_t wanted = *capacity + *capacity / 2 + 8;
    wanted = wanted < total ? total : wanted;
    if (wanted > SIZE_MAX / 4 / item_size ||
        !(items = arena_grow(pool->arena, items, *capacity * item_size, wanted * item_size)))
        pool_exhausted(pool);
    *capacity = wanted;
    return items;
}
