/* Memory under a cap. */
#include "summary/base/supply.h"

enum { BLOCK_SIZE = 1 << 15, BLOCK_OVERHEAD = 32, BYTES_PER_WORK = 64 };

_Noreturn void supply_give_up(Supply *supply) {
    longjmp(supply->exhausted, 1);
}

void supply_afford(Supply *supply, size_t bytes) {
    if (supply->used > supply->cap || bytes > supply->cap - supply->used)
        supply_give_up(supply);
}

/* What is large gets a block of its own. */
void *supply_take_block(Supply *supply, size_t bytes) {
    size_t size = bytes < BLOCK_SIZE / 8 ? BLOCK_SIZE : bytes;
    supply_afford(supply, size + BLOCK_OVERHEAD);
    char *block = arena_alloc(supply->arena, size, 1);
    if (!block)
        supply_give_up(supply);
    supply->used += size + BLOCK_OVERHEAD;
    supply->work += size / BYTES_PER_WORK;
    if (size > bytes) {
        supply->room = block + bytes;
        supply->room_size = size - bytes;
    }
    return block;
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
