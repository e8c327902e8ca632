/* A cap on the memory that one piece of work may hold, and a way to stop that work from outside.
 *
 * Arrays and arenas are charged to a budget as they grow. The first failure is remembered, so the
 * work may go on to a convenient point and ask only there. */
#ifndef LAMC_BASE_BUDGET_H
#define LAMC_BASE_BUDGET_H

#include "base/array.h"

#include <stdint.h>

typedef enum { SHORTAGE_NONE, SHORTAGE_CAP, SHORTAGE_SYSTEM, SHORTAGE_STOPPED } Shortage;

typedef struct {
    size_t cap, used;      /* in bytes */
    bool (*stopped)(void); /* asked now and then by budget_tick; may be NULL */
    uint32_t ticks;
    Shortage shortage; /* the first failure */
} Budget;

/* Records a failure, unless there has been one. Gives false. */
bool budget_fail(Budget *budget, Shortage shortage);

/* Whether so many more bytes would fit under the cap. If not, that is recorded as a failure. */
bool budget_affords(Budget *budget, size_t bytes);

/* Counts a small step of work. Gives false if there has been a shortage. */
static inline bool budget_tick(Budget *budget) {
    if (++budget->ticks % (1U << 14) == 0 && budget->stopped && budget->stopped())
        return budget_fail(budget, SHORTAGE_STOPPED);
    return budget->shortage == SHORTAGE_NONE;
}

/* The macros of base/array.h, for arrays that are charged to a budget. */
#define BUDGET_RESERVE(budget, array, total)                                                       \
    ((total) <= (array).capacity ||                                                                \
     ((array).items =                                                                              \
          budget_grow(budget, (array).items, &(array).capacity, (total), ARRAY_ITEM_SIZE(array)),  \
      (total) <= (array).capacity))

#define BUDGET_PUSH(budget, array, ...)                                                            \
    (BUDGET_RESERVE(budget, array, (array).count + 1) &&                                           \
     ((array).items[(array).count] = (__VA_ARGS__), (array).count++, true))

#define BUDGET_EXTEND(budget, array, total)                                                        \
    (BUDGET_RESERVE(budget, array, total) && ARRAY_EXTEND(array, total))

#define BUDGET_FREE(budget, array)                                                                 \
    ((budget)->used -= (array).capacity * ARRAY_ITEM_SIZE(array), ARRAY_FREE(array))

/* For the macros: as array_grow. */
void *budget_grow(Budget *budget, void *items, size_t *capacity, size_t total, size_t item_size);

#endif
