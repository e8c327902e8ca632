/* Sets as sorted arrays. */
#include "summary/base/set.h"

static Set *set_new(Workspace *space, uint32_t count) {
    Set *set = workspace_alloc(space, sizeof *set + count * sizeof(uint32_t));
    set->count = count;
    return set;
}

const Set *set_copy(Workspace *space, SortedSet items) {
    if (!items.count)
        return NULL;
    Set *set = set_new(space, items.count);
    memcpy(set->items, items.items, items.count * sizeof(uint32_t));
    return set;
}

const Set *set_with(Workspace *space, const Set *set, uint32_t item) {
    if (set_has(set, item))
        return set;
    Set *result = set_new(space, set_count(set) + 1);
    sorted_set_union(set_view(set), (SortedSet){&item, 1}, UINT32_MAX, result->items);
    return result;
}

const Set *set_without(Workspace *space, const Set *set, uint32_t item) {
    if (!set_has(set, item))
        return set;
    if (set->count == 1)
        return NULL;
    uint32_t at = sorted_set_rank(set_view(set), item);
    Set *result = set_new(space, set->count - 1);
    for (uint32_t i = 0; i < result->count; i++)
        result->items[i] = set->items[i + (i >= at)];
    return result;
}

const Set *set_union(Workspace *space, const Set *a, const Set *b) {
    if (!a || !b || a == b)
        return a ? a : b;
    uint32_t count = sorted_set_union(set_view(a), set_view(b), UINT32_MAX, NULL);
    space->steps += count / 16;
    if (count == a->count || count == b->count)
        return count == a->count ? a : b;
    Set *result = set_new(space, count);
    sorted_set_union(set_view(a), set_view(b), UINT32_MAX, result->items);
    return result;
}
