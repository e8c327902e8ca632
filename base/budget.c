/* The growth of arrays under a cap. */
#include "base/budget.h"

bool budget_fail(Budget *budget, Shortage shortage) {
    if (budget->shortage == SHORTAGE_NONE)
        budget->shortage = shortage;
    return false;
}

bool budget_affords(Budget *budget, size_t bytes) {
    return (budget->used <= budget->cap && bytes <= budget->cap - budget->used) ||
           budget_fail(budget, SHORTAGE_CAP);
}

void *budget_grow(Budget *budget, void *items, size_t *capacity, size_t total, size_t item_size) {
    size_t left = budget->used < budget->cap ? budget->cap - budget->used : 0;
    size_t room = (left < SIZE_MAX / 4 ? left : SIZE_MAX / 4) / item_size;
    /* By half and not double, so that huge arrays fit under a cap on address space. */
    size_t needed = total - *capacity, more = *capacity / 2 + 16;
    if (needed > room) {
        budget_fail(budget, SHORTAGE_CAP);
        return items;
    }
    /* Near the cap an array leaves half of what is left to the others. */
    if (more > room / 2)
        more = room / 2;
    if (more < needed)
        more = needed;
    void *grown = realloc(items, (*capacity + more) * item_size);
    if (!grown) {
        budget_fail(budget, SHORTAGE_SYSTEM);
        return items;
    }
    *capacity += more;
    budget->used += more * item_size;
    return grown;
}
