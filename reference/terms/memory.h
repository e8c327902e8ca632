/* Memory under a cap, for all of reference/. A request that cannot be met marks the Memory as
 * exhausted, so that a caller can go on to a convenient point and ask once. */
#ifndef LAMC_REFERENCE_TERMS_MEMORY_H
#define LAMC_REFERENCE_TERMS_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t used, limit;
    bool exhausted;
} Memory;

/* Small objects that are freed together. It starts as {.memory = memory}. */
typedef struct {
    Memory *memory;
    struct Block *blocks;
    char *next;
    size_t room;
} Region;

/* Uninitialized, aligned for pointers and 64-bit numbers, or NULL. */
void *region_take(Region *region, size_t size);

/* Frees all that was taken. The region can be used again. */
void region_free(Region *region);

/* A stack of items of one size, which stands in for the C stack. Growing it moves the items. */
typedef struct {
    Memory *memory;
    char *items;
    size_t item_size, count, capacity;
} Pile;

#define PILE_OF(type, owner) ((Pile){.memory = (owner), .item_size = sizeof(type)})

/* Makes room for more items. This and the next two give false if there is no memory. */
bool pile_reserve(Pile *pile, size_t more);
bool pile_append(Pile *pile, const void *items, size_t count);

/* Makes it hold count items of zeros, and nothing else. */
bool pile_zero(Pile *pile, size_t count);

/* The pile may be all zeros. */
void pile_free(Pile *pile);

static inline void *pile_at(const Pile *pile, size_t index) {
    return pile->items + index * pile->item_size;
}

static inline void *pile_top(const Pile *pile) {
    return pile_at(pile, pile->count - 1);
}

/* The item stays in place until the next push. */
static inline void *pile_pop(Pile *pile) {
    return pile_at(pile, --pile->count);
}

/* Pushes the value of a type, given as its initializers. False if there is no memory. */
#define PILE_PUSH(pile, type, ...)                                                                 \
    (((pile)->count < (pile)->capacity || pile_reserve(pile, 1)) &&                                \
     (*(type *)pile_at(pile, (pile)->count) = (type){__VA_ARGS__}, ++(pile)->count))

#endif
