/* Memory under a cap. */
#include "summary/base/supply.h"

enum { BYTES_PER_WORK = 64 };

_Noreturn void supply_give_up(Supply *supply) {
    longjmp(supply->exhausted, 1);
}

void supply_afford(Supply *supply, size_t bytes) {
    if (supply->used > supply->cap || bytes > supply->cap - supply->used)
        supply_give_up(supply);
}

void *supply_take(Supply *supply, size_t bytes) {
    size_t cost = bytes + bytes / 16; /* with the ends of the arena's blocks, which stay empty */
    supply_afford(supply, cost);
    void *room = arena_alloc(supply->arena, bytes, 1);
    if (!room)
        supply_give_up(supply);
    supply->used += cost;
    supply->work += bytes / BYTES_PER_WORK;
    return room;
}

void *supply_grow(Supply *supply, void *items, size_t *capacity, size_t item_size) {
    size_t before = *capacity;
    supply_afford(supply, (before / 2 + 16) * item_size);
    items = array_grow(items, capacity, before + 1, item_size);
    if (*capacity == before)
        supply_give_up(supply);
    supply->used += (*capacity - before) * item_size;
    return items;
}
