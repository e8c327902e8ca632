/* Sets of holes or of binders. A set lives in the workspace and never changes, so thunks can share
 * it, each at the cost of one pointer. NULL is the empty set. */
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
    return set ? (SortedSet){set->items, set->count} : (SortedSet){0};
}

static inline bool set_has(const Set *set, uint32_t item) {
    if (!set)
        return false;
    uint32_t at = sorted_set_rank(set_view(set), item);
    return at < set->count && set->items[at] == item;
}

const Set *set_copy(Workspace *space, SortedSet items);

/* If the result equals a set that was passed in, these return that set and allocate nothing. */
const Set *set_with(Workspace *space, const Set *set, uint32_t item);
const Set *set_without(Workspace *space, const Set *set, SortedSet members);

/* The union of many sets. Uniting them two at a time would leave a set behind for each. A SetUnion
 * starts as all zeros, and can be used again after set_union_end. */
typedef struct {
    const Set *largest;
    ARRAY(uint32_t) others; /* the items of the other sets, in no order and with repeats */
} SetUnion;

void set_union_add(Workspace *space, SetUnion *all, const Set *set);

/* If the union equals a set that was added, this is that set, and nothing is allocated. */
const Set *set_union_end(Workspace *space, SetUnion *all);

#endif
