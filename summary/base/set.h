/* Small sets of numbers, which never change. NULL is the empty set. */
#ifndef LAMC_SUMMARY_BASE_SET_H
#define LAMC_SUMMARY_BASE_SET_H

#include "base/sorted_set.h"
#include "summary/base/workspace.h"

typedef struct {
    uint32_t count;
    uint32_t items[]; /* ascending */
} Set;

static inline uint32_t set_count(const Set *set) {
    return set ? set->count : 0;
}

static inline SortedSet set_view(const Set *set) {
    return (SortedSet){set ? set->items : NULL, set_count(set)};
}

static inline bool set_has(const Set *set, uint32_t item) {
    uint32_t at = sorted_set_rank(set_view(set), item);
    return set && at < set->count && set->items[at] == item;
}

const Set *set_copy(Workspace *space, SortedSet items);

/* Each gives back a set that it was given, where that is the result. */
const Set *set_with(Workspace *space, const Set *set, uint32_t item);
const Set *set_without(Workspace *space, const Set *set, uint32_t item);
const Set *set_union(Workspace *space, const Set *a, const Set *b);

#endif
