/* Growable arrays of any type. All zeros is an empty array, and its owner calls ARRAY_FREE.
 *
 * The macros evaluate their arguments more than once. Those that can grow the array give false
 * when memory runs out, and leave it as it was.
 */
#ifndef LAMC_BASE_ARRAY_H
#define LAMC_BASE_ARRAY_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define ARRAY(Item)                                                                                \
    struct {                                                                                       \
        Item *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items may well be pointers */
#define ARRAY_ITEM_SIZE(array) sizeof((array).items[0])

/* Makes room for a total number of items. */
#define ARRAY_RESERVE(array, total)                                                                \
    ((total) <= (array).capacity || ((array).items = array_grow((array).items, &(array).capacity,  \
                                                                (total), ARRAY_ITEM_SIZE(array)),  \
                                     (total) <= (array).capacity))

/* Appends a value, which may be a compound literal. */
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array).count + 1) &&                                                    \
     ((array).items[(array).count] = (__VA_ARGS__), (array).count++, true))

/* Appends items of all zeros until there is a total number of them. */
#define ARRAY_EXTEND(array, total)                                                                 \
    ((total) <= (array).count ||                                                                   \
     (ARRAY_RESERVE(array, total) && (memset((array).items + (array).count, 0,                     \
                                             ((total) - (array).count) * ARRAY_ITEM_SIZE(array)),  \
                                      (array).count = (total), true)))

#define ARRAY_LAST(array) ((array).items[(array).count - 1])
#define ARRAY_POP(array) ((array).items[--(array).count])
#define ARRAY_FREE(array)                                                                          \
    (free((void *)(array).items), (array).items = NULL, (array).count = (array).capacity = 0)

/* For the macros: the items in a larger block, or in the old one if there is none to be had. */
void *array_grow(void *items, size_t *capacity, size_t total, size_t item_size);

#endif
