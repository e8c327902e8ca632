/* How many transitions of each kind a run has made. */
#ifndef LAMC_RUNTIME_COUNTS_H
#define LAMC_RUNTIME_COUNTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t m, e, c1, c2, c3, c4, c5, c6;
    bool overflow; /* the total has passed 2^64 - 1; m, e and c1 then mean nothing */

    /* Only summaries count so far that these two are needed. */
    uint8_t too_large;         /* bit k is set if the count of kind k has itself passed 2^64 - 1 */
    const char *const *digits; /* NULL, or all eight and their total; the engine owns them */
} Counts;

/* A kind is the index of a count in the order m, e, c1 to c6. */
enum { COUNT_KINDS = 8, COUNTS_THAT_OVERFLOW = 3 };
extern const char *const count_names[COUNT_KINDS];
uint64_t *counts_field(Counts *counts, size_t kind);

/* The number of all transitions. False if that has passed 2^64 - 1. */
bool counts_total(Counts counts, uint64_t *total);

#endif
