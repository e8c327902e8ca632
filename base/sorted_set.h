/* Sets of numbers as ascending arrays. The caller owns the arrays. */
#ifndef LAMC_BASE_SORTED_SET_H
#define LAMC_BASE_SORTED_SET_H

#include <stdint.h>

typedef struct {
    const uint32_t *items;
    uint32_t count;
} SortedSet;

/* How many items of the set are smaller than this one: its index, if it is a member. */
static inline uint32_t sorted_set_rank(SortedSet set, uint32_t item) {
    uint32_t low = 0;
    for (uint32_t high = set.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (set.items[middle] < item)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Writes the smallest items of the union, at most `limit` of them, and gives their number. If `out`
 * is NULL it only counts them. Otherwise `out` must overlap neither set. */
static inline uint32_t sorted_set_union(SortedSet a, SortedSet b, uint32_t limit, uint32_t *out) {
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; count < limit && (i < a.count || j < b.count); count++) {
        uint32_t first = i < a.count ? a.items[i] : UINT32_MAX;
        uint32_t second = j < b.count ? b.items[j] : UINT32_MAX;
        i += first <= second;
        j += second <= first;
        if (out)
            out[count] = first < second ? first : second;
    }
    return count;
}

/* Makes a set of any numbers, in place: sorts them and drops the repeated ones. */
SortedSet sorted_set_make(uint32_t *items, uint32_t count);

#endif
