/* Regions and piles, charged to a Memory. */
#include "reference/terms/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 16384, FIRST_CAPACITY = 16 };

typedef struct Block {
    struct Block *next;
    size_t size;
} Block;

static void *grow(Memory *memory, void *bytes, size_t size, size_t more) {
    void *grown = more <= memory->limit - memory->used ? realloc(bytes, size + more) : NULL;
    if (grown)
        memory->used += more;
    else
        memory->exhausted = true;
    return grown;
}

void *region_take(Region *region, size_t size) {
    size = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
    if (size > region->room) {
        size_t room = size > BLOCK_SIZE ? size : BLOCK_SIZE;
        Block *block = grow(region->memory, NULL, 0, sizeof *block + room);
        if (!block)
            return NULL;
        *block = (Block){region->blocks, sizeof *block + room};
        *region = (Region){region->memory, block, (char *)(block + 1), room};
    }
    region->next += size;
    region->room -= size;
    return region->next - size;
}

void region_free(Region *region) {
    for (Block *block = region->blocks, *next; block; block = next) {
        next = block->next;
        region->memory->used -= block->size;
        free(block);
    }
    *region = (Region){.memory = region->memory};
}

bool pile_reserve(Pile *pile, size_t more) {
    if (pile->items && more <= pile->capacity - pile->count)
        return true;
    size_t least = pile->capacity / 2 + FIRST_CAPACITY;
    more = more > least ? more : least;
    size_t bytes = more <= SIZE_MAX / pile->item_size ? more * pile->item_size : SIZE_MAX;
    char *items = grow(pile->memory, pile->items, pile->capacity * pile->item_size, bytes);
    if (!items)
        return false;
    pile->items = items;
    pile->capacity += more;
    return true;
}

bool pile_append(Pile *pile, const void *items, size_t count) {
    if (!pile_reserve(pile, count))
        return false;
    memcpy(pile_at(pile, pile->count), items, count * pile->item_size);
    pile->count += count;
    return true;
}

bool pile_zero(Pile *pile, size_t count) {
    pile->count = 0;
    if (!pile_reserve(pile, count))
        return false;
    memset(pile->items, 0, count * pile->item_size);
    pile->count = count;
    return true;
}

void pile_free(Pile *pile) {
    if (pile->items)
        pile->memory->used -= pile->capacity * pile->item_size;
    free(pile->items);
    pile->items = NULL;
    pile->count = pile->capacity = 0;
}
