/* Sets as sorted arrays. */
#include "summary/base/set.h"

static Set *set_new(Supply *supply, uint32_t count) {
    Set *set = supply_take(supply, sizeof *set + count * sizeof(uint32_t));
    set->count = count;
    return set;
}

const Set *set_with(Supply *supply, const Set *set, uint32_t item) {
    if (set_has(set, item))
        return set;
    uint32_t count = set_count(set), at = set_rank(set, item);
    Set *result = set_new(supply, count + 1);
    for (uint32_t i = 0; i < count; i++)
        result->items[i + (i >= at)] = set->items[i];
    result->items[at] = item;
    return result;
}

const Set *set_without(Supply *supply, const Set *set, uint32_t item) {
    if (!set_has(set, item))
        return set;
    if (set->count == 1)
        return NULL;
    uint32_t at = set_rank(set, item);
    Set *result = set_new(supply, set->count - 1);
    for (uint32_t i = 0; i < result->count; i++)
        result->items[i] = set->items[i + (i >= at)];
    return result;
}

/* Gives the size of the union, and writes it unless `out` is NULL. */
static uint32_t merge(const Set *a, const Set *b, uint32_t *out) {
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < a->count || j < b->count; count++) {
        uint32_t x = i < a->count ? a->items[i] : UINT32_MAX;
        uint32_t y = j < b->count ? b->items[j] : UINT32_MAX;
        i += x <= y;
        j += y <= x;
        if (out)
            out[count] = x < y ? x : y;
    }
    return count;
}

const Set *set_union(Supply *supply, const Set *a, const Set *b) {
    if (!a || !b || a == b)
        return a ? a : b;
    uint32_t count = merge(a, b, NULL);
    supply->work += count / 16;
    if (count == a->count || count == b->count)
        return count == a->count ? a : b;
    Set *result = set_new(supply, count);
    merge(a, b, result->items);
    return result;
}
