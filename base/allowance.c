/* The growth of arrays under a cap. */
#include "base/allowance.h"

bool allowance_fail(Allowance *allowance, Shortage shortage) {
    if (allowance->shortage == SHORTAGE_NONE)
        allowance->shortage = shortage;
    return false;
}

void *allowance_grow(Allowance *allowance, void *items, size_t *capacity, size_t total,
                     size_t item_size) {
    size_t left = allowance->used < allowance->cap ? allowance->cap - allowance->used : 0;
    size_t room = (left < SIZE_MAX / 4 ? left : SIZE_MAX / 4) / item_size;
    size_t needed = total - *capacity, more = *capacity / 2 + 16;
    if (needed > room) {
        allowance_fail(allowance, SHORTAGE_CAP);
        return items;
    }
    /* Near the cap an array leaves half of what is left to the others. */
    if (more > room / 2)
        more = room / 2;
    if (more < needed)
        more = needed;
    void *grown = realloc(items, (*capacity + more) * item_size);
    if (!grown) {
        allowance_fail(allowance, SHORTAGE_SYSTEM);
        return items;
    }
    *capacity += more;
    allowance->used += more * item_size;
    return grown;
}
