/* What a piece of work may spend: memory up to a cap, and time until it is stopped. */
#ifndef LAMC_BASE_ALLOWANCE_H
#define LAMC_BASE_ALLOWANCE_H

#include "base/array.h"

#include <stdint.h>

typedef enum { SHORTAGE_NONE, SHORTAGE_CAP, SHORTAGE_SYSTEM, SHORTAGE_STOPPED } Shortage;

typedef struct {
    size_t cap, used;
    bool (*stopped)(void); /* may be NULL */
    uint32_t ticks;
    Shortage shortage; /* the first, which stays */
} Allowance;

/* Notes a shortage. Gives false. */
bool allowance_fail(Allowance *allowance, Shortage shortage);

/* Counts a small step of work. Gives false if there has been a shortage. */
static inline bool allowance_tick(Allowance *allowance) {
    if (++allowance->ticks % (1U << 14) == 0 && allowance->stopped && allowance->stopped())
        return allowance_fail(allowance, SHORTAGE_STOPPED);
    return allowance->shortage == SHORTAGE_NONE;
}

/* The macros of base/array.h, for arrays that count against an allowance. */
#define ALLOWED_RESERVE(allowance, array, total)                                                   \
    ((total) <= (array).capacity ||                                                                \
     ((array).items = allowance_grow(allowance, (array).items, &(array).capacity, (total),         \
                                     sizeof((array).items[0])),                                    \
      (total) <= (array).capacity))

#define ALLOWED_PUSH(allowance, array, ...)                                                        \
    (ALLOWED_RESERVE(allowance, array, (array).count + 1) &&                                       \
     ((array).items[(array).count] = (__VA_ARGS__), (array).count++, true))

#define ALLOWED_EXTEND(allowance, array, total)                                                    \
    (ALLOWED_RESERVE(allowance, array, total) && ARRAY_EXTEND(array, total))

#define ALLOWED_FREE(allowance, array)                                                             \
    ((allowance)->used -= (array).capacity * sizeof((array).items[0]), ARRAY_FREE(array))

/* For the macros: as array_grow. */
void *allowance_grow(Allowance *allowance, void *items, size_t *capacity, size_t total,
                     size_t item_size);

#endif
