/* Sorts numbers into a set. */
#include "base/sorted_set.h"

#include <stdlib.h>

static int compare_items(const void *left, const void *right) {
    uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
    return (first > second) - (first < second);
}

SortedSet sorted_set_make(uint32_t *items, uint32_t count) {
    uint32_t distinct = 0;
    if (count)
        qsort(items, count, sizeof *items, compare_items);
    for (uint32_t i = 0; i < count; i++)
        if (!distinct || items[distinct - 1] != items[i])
            items[distinct++] = items[i];
    return (SortedSet){items, distinct};
}
