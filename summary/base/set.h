/* Small sets of numbers, which never change. NULL is the empty set. */
#ifndef LAMC_SUMMARY_BASE_SET_H
#define LAMC_SUMMARY_BASE_SET_H

#include "summary/base/supply.h"

typedef struct {
    uint32_t count;
    uint32_t items[]; /* ascending */
} Set;

static inline uint32_t set_count(const Set *set) {
    return set ? set->count : 0;
}

/* How many items are smaller. */
static inline uint32_t set_rank(const Set *set, uint32_t item) {
    uint32_t low = 0, high = set_count(set);
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (set->items[middle] < item)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static inline bool set_has(const Set *set, uint32_t item) {
    uint32_t at = set_rank(set, item);
    return set && at < set->count && set->items[at] == item;
}

/* Each gives back a set that it was given, where that is the result. */
const Set *set_with(Supply *supply, const Set *set, uint32_t item);
const Set *set_without(Supply *supply, const Set *set, uint32_t item);
const Set *set_union(Supply *supply, const Set *a, const Set *b);

#endif
