/* The eight counts by number, and their total. */
#include "runtime/counts.h"

const char *const count_names[COUNT_KINDS] = {"m", "e", "c1", "c2", "c3", "c4", "c5", "c6"};

uint64_t *counts_field(Counts *counts, size_t kind) {
    uint64_t *const fields[COUNT_KINDS] = {&counts->m,  &counts->e,  &counts->c1, &counts->c2,
                                           &counts->c3, &counts->c4, &counts->c5, &counts->c6};
    return fields[kind];
}

bool counts_total(Counts counts, uint64_t *total) {
    bool overflow = counts.overflow;
    *total = 0;
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        overflow |= __builtin_add_overflow(*total, *counts_field(&counts, kind), total);
    return !overflow;
}
