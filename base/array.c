/* The growth of arrays. */
#include "base/array.h"

#include <stdint.h>

void *array_grow(void *items, size_t *capacity, size_t total, size_t item_size) {
    if (total > SIZE_MAX / 4 / item_size)
        return items;
    /* By half and not double, so that huge arrays fit under a cap on address space. */
    size_t wanted = *capacity + *capacity / 2 + 16;
    if (wanted < total)
        wanted = total;
    void *grown = realloc(items, wanted * item_size);
    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}
