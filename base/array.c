/* The growth of arrays. */
#include "base/array.h"

#include "base/budget.h"

void *array_grow(void *items, size_t *capacity, size_t total, size_t item_size) {
    return budget_grow(&(Budget){.cap = SIZE_MAX}, items, capacity, total, item_size);
}
