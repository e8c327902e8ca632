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

const Set *set_without(Workspace *space, const Set *set, SortedSet members) {
    if (members.count == 0 || members.count == set->count)
        return members.count ? NULL : set;
    Set *result = set_new(space, set->count - members.count);
    for (uint32_t from = 0, skipped = 0; from < set->count; from++)
        if (skipped < members.count && set->items[from] == members.items[skipped])
            skipped++;
        else
            result->items[from - skipped] = set->items[from];
    return result;
}

void set_union_add(Workspace *space, SetUnion *all, const Set *set) {
    if (set_count(set) > set_count(all->largest)) {
        const Set *smaller = all->largest;
        all->largest = set;
        set = smaller;
    }
    if (!set || set == all->largest)
        return;
    space->steps += set->count / 4;
    for (uint32_t i = 0; i < set->count; i++)
        if (!set_has(all->largest, set->items[i]))
            POOL_PUSH(&space->pool, all->others, set->items[i]);
    if (all->others.count > UINT32_MAX / 2)
        pool_exhausted(&space->pool);
}

const Set *set_union_end(Workspace *space, SetUnion *all) {
    const Set *largest = all->largest;
    uint32_t *items = all->others.items, count = (uint32_t)all->others.count;
    all->largest = NULL;
    all->others.count = 0;
    if (!count)
        return largest;
    uint32_t ascending = 1;
    while (ascending < count && items[ascending - 1] < items[ascending])
        ascending++;
    SortedSet others =
        ascending < count ? sorted_set_make(items, count) : (SortedSet){items, count};
    count = sorted_set_union(set_view(largest), others, UINT32_MAX, NULL);
    space->steps += count / 16;
    if (count == set_count(largest))
        return largest;
    Set *result = set_new(space, count);
    sorted_set_union(set_view(largest), others, UINT32_MAX, result->items);
    return result;
}
