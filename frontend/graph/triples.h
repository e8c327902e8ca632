/* A set of triples of numbers, themselves numbered from 0 in the order in which they were added. */
#ifndef LAMC_FRONTEND_GRAPH_TRIPLES_H
#define LAMC_FRONTEND_GRAPH_TRIPLES_H

#include "base/budget.h"

#define TRIPLE_NONE UINT32_MAX

typedef struct {
    uint32_t a, b, c;
} Triple;

/* All zeros is the empty set. */
typedef struct {
    ARRAY(Triple) entries;
    ARRAY(uint32_t) slots; /* open addressing: a number plus 1, or 0 */
} Triples;

/* Returns the number of a triple, after adding it if it is new; or TRIPLE_NONE after any
 * shortage. */
uint32_t triples_add(Triples *triples, Budget *budget, Triple triple);

/* Returns the number of a triple, or TRIPLE_NONE if it is not in the set. */
uint32_t triples_find(const Triples *triples, Triple triple);

void triples_free(Triples *triples, Budget *budget);

#endif
